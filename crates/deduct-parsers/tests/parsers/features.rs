//! Features at work.

use deduct_parsers::{Cyk, Limits, Parser, SplitSpine};

use crate::{assert_counts, grammar, parsers};

pub const AGREEMENT: &str = include_str!("../../../../examples/agreement.dtag");

#[test]
fn features_reject_what_the_skeleton_accepts() {
    let cases = [
        ("she sleeps", "1"),
        ("she sleep", "0"),
        ("she can sleep .", "1"),
        ("she can sleeps", "0"),
        ("owls see her", "1"),
        ("her sees owls", "0"),
    ];
    assert_counts(AGREEMENT, &cases);
    assert!(
        Parser::new(&grammar(AGREEMENT).without_features(), Cyk)
            .unwrap()
            .recognize("her sleep")
            .unwrap()
            .is_accepted()
    );
}

#[test]
fn a_derivation_counts_once_however_many_choices_unify() {
    let trees = "tree t = (S N+[f=?x] N+[f=?x])\nentry \"a\"/N \"a\"/N = t\nform \"a\" = \"a\"/N [f=p]\nform \"a\" = \"a\"/N [f=q]\nform \"b\" = \"a\"/N [f=r]";
    assert_counts(trees, &[("a a", "1"), ("a b", "0"), ("b b", "1")]);
}

#[test]
fn conditions_switch_templates_off() {
    let trees = r#"
        unknown N
        tree t = (S N+[proper=-])
        template proper if-capitalized = +[][proper=+]
        template marked =
        template never unless marked = +[][proper=+]
        entry */N = t & proper
        entry "x"/N = t & never
        form "x" = "x"/N
        form "xs" = "x"/N & marked"#;
    assert_counts(trees, &[("kim", "1"), ("Kim", "0"), ("x", "0"), ("xs", "1")]);
}

#[test]
fn a_derived_tree_shows_resolved_features() {
    for parser in parsers(&grammar(AGREEMENT)) {
        let derived = parser.parse("owls can see her").unwrap().best(1).unwrap()[0].derived();
        let features: Vec<_> = derived
            .nodes()
            .filter(|node| !node.is_word())
            .map(|node| format!("{} {}", node.label(), node.features()))
            .collect();
        let expected = [
            "S [tensed=+]",
            "NP [agr=[num=pl, third=-], case=nom]",
            "N [agr=[num=pl, third=-], case=nom]",
            "VP [agr=[num=pl, third=-], tensed=+]",
            "V []",
            "VP [tensed=-]",
            "V [tensed=-]",
        ];
        assert_eq!(features[..7], expected);
    }
}

#[test]
fn features_can_end_a_cycle_or_grow_without_bound() {
    let looped = |features| format!("tree a = (S[][n=zero] \"a\")\ntree loop = (S[]{features})");
    assert_counts(&looped("[n=one] S![n=zero]"), &[("a", "2")]);
    assert_counts(&looped("[n=?n] S![n=?n]"), &[("a", "infinite")]);
    for parser in parsers(&grammar(&looped("[n=[after=?n]] S![n=?n]"))) {
        assert_eq!(
            parser.recognize("a").unwrap_err().to_string(),
            "trees without words let the feature structures grow without bound"
        );
    }
}

/// Each bracketing of an `L` has its own features, and none is a sentence without `is`.
const CLAUSES: &str = r#"tree clause = (S[mode=ind][mode=nom] L!)
    tree copula = (S[][mode=ind] "is" S*[][mode=nom])
    tree pair = (L[shape=[left=?l, right=?r]] L![shape=?l] L![shape=?r])
    tree leaf = (L[shape=leaf] "a")
    tree plain = (S@NA R!)
    tree more = (R "a" R!)
    tree last = (R "a")"#;

#[test]
fn parts_that_one_feature_rules_out_from_above_are_not_unified() {
    assert_counts(CLAUSES, &[("a a a", "1"), ("is a a a", "2"), ("is a a a a", "5")]);
    // There are 10⁹ bracketings.
    let limits = Limits::default().with_firings(1_000_000);
    for parser in parsers(&grammar(CLAUSES)) {
        let parse = parser.with_limits(limits.clone()).parse("a ".repeat(20).as_str()).unwrap();
        assert_eq!(parse.count().unwrap(), &1);
    }
}

#[test]
fn a_sentence_that_one_feature_rules_out_has_its_clash() {
    let text = CLAUSES.replace("(S@NA R!)", r#"(S@NA "b" R!)"#);
    for parser in parsers(&grammar(&text)) {
        let parse = parser.parse("a a a").unwrap();
        assert!(parse.is_rejected_by_features());
        let clash = parse.clash().unwrap();
        assert_eq!((clash.tree(), clash.feature()), ("clause", "mode"));
    }
}

#[test]
fn words_differ_where_they_put_one_template() {
    let trees = r#"tree t = (S N+[f=p] V+[f=q])
        template p = +[][f=p]
        entry "n"/N "v"/V = t
        form "n" = "n"/N
        form "v" = "v"/V
        form "np" = "n"/N & p
        form "vp" = "v"/V & p"#;
    assert_counts(trees, &[("np v", "1"), ("n vp", "0"), ("n v", "1")]);
}

#[test]
fn an_entry_links_the_features_of_its_tree() {
    let trees = r#"tree t = (S N+[f=?x, f=p, g=q])
        entry "linked" = t & +[g=?x][]
        entry "free" = t & +[g=?y][]"#;
    assert_counts(trees, &[("free", "1"), ("linked", "0")]);
}

#[test]
fn split_spine_refuses_features_where_its_forest_is_partial() {
    let trees = r#"tree c = (S[f=x] "c")  tree l = (S "a" S*)"#;
    assert!(Parser::new(&grammar(trees), SplitSpine).is_ok());
    let refusal =
        Parser::new(&grammar(&format!(r#"{trees}  tree r = (S S* "b")"#)), SplitSpine).unwrap_err();
    assert!(refusal.to_string().starts_with("features need every derivation"), "{refusal}");
}

/// States are laid out by the number of independent features, and beyond 64 some share a place.
#[test]
fn a_clash_is_found_in_any_of_many_independent_features() {
    for features in [1, 2, 5, 10, 37, 64, 70] {
        let all = |odd_one| {
            let value = |k| format!("f{k}={}", if k == odd_one { "no" } else { "yes" });
            (0..features).map(value).collect::<Vec<_>>().join(", ")
        };
        let mut text = format!("tree s = (S A![{}])\n", all(features));
        for k in 0..=features {
            text += &format!("tree a{k} = (A[{}] \"a{k}\")\n", all(k));
        }
        let parser = Parser::new(&grammar(&text), Cyk).unwrap();
        for k in 0..=features {
            let parse = parser.parse(format!("a{k}").as_str()).unwrap();
            assert_eq!(parse.is_rejected_by_features(), k < features, "{k} of {features}");
            assert_eq!(parse.is_accepted(), k == features);
        }
    }
}
