//! The class, and narrowing.

use deduct_formats::dtag;
use deduct_split_spine::{Forbidden, SplitSpine, narrow};
use deduct_tag::{Constraint, Grammar, Parser, Refusal, TagSchema, WeightError};
use deduct_testing::{Grammars, Reference, strings};

const BOTH_SIDES: &str = r#"tree c = (S "c")  tree l = (S "a" S*)  tree r = (S S* "b")"#;

fn parser(trees: &str) -> Result<Parser, Refusal> {
    Parser::new(&dtag::parse(trees).unwrap(), SplitSpine)
}

/// Checks the count of `sentence`, and compares those of all short ones with the reference's.
#[track_caller]
fn assert_exact(trees: &str, sentence: &str, count: u64) {
    let parser = parser(trees).unwrap();
    assert_eq!(SplitSpine.admit_whole_forest(parser.grammar()), Ok(()));
    let reference = Reference::new(parser.grammar());
    assert_eq!(reference.answer(sentence).count(), Some(count.into()));
    let words: Vec<_> = parser.grammar().vocabulary().collect();
    for parser in [parser.clone(), parser.clone().with_sharing(false)] {
        assert_eq!(parser.parse(sentence).unwrap().count(), Some(&count.into()));
        for short in strings(&words, 3).iter().map(|words| words.join(" ")) {
            let count = parser.parse(&*short).unwrap().count().unwrap().to_u128();
            assert_eq!(count, reference.answer(&*short).count(), "{short}");
        }
    }
}

#[test]
fn a_refusal_names_both_wrapping_nodes() {
    let cases = [
        (
            r#"tree e = (S "e")  tree w = (S@NA "a" (S "b" (S S*@NA "c")))"#,
            "node 2.2 (`S`) of tree `w`: it can get `w`",
            "after node 2 ",
        ),
        (
            r#"tree e = (S "e")  tree l = (S "a" S*@NA)  tree w = (S@SA{l} "a" (S "b" S*@NA) "c")"#,
            "node 2 (`S`) of tree `w`: it can get `w`",
            "after node 0 ",
        ),
        (
            r#"tree c = (S@SA{l} "c")  tree l = (S "a" S*)  tree r = (S S* "b")"#,
            "node 2 (`S`) of tree `l`: it can get `l`",
            "after node 0 ",
        ),
    ];
    for (trees, second, first) in cases {
        let message = parser(trees).unwrap_err().to_string();
        assert!(message.starts_with(second) && message.contains(first), "{message}");
    }
}

#[test]
fn every_order_of_left_and_right_trees_counts() {
    let trees = r#"tree c = (S "c")  tree l = (S "a" S*@NA)  tree r = (S S*@NA "b")"#;
    assert_exact(trees, "a a c b b", 6);
}

#[test]
fn left_and_right_trees_may_constrain_each_other() {
    let alternating = r#"
        tree c = (S "c")  tree l = (S@SA{r} "a" S*@NA)  tree r = (S@SA{l} S*@NA "b")"#;
    assert_exact(alternating, "a a c b b", 2);
    let below_the_wrapping_node = r#"
        tree c = (S "c")  tree w = (S@NA "x" (S (T@OA S*@NA)))
        tree l = (T@SA{r} "a" T*@NA)  tree r = (T@SA{l} T*@NA "b")"#;
    assert_exact(below_the_wrapping_node, "x x a a c b b", 8);
}

#[test]
fn feet_take_trees_of_their_own_side() {
    assert_exact(r#"tree c = (S "c")  tree l = (S "a" S*)"#, "a a a c", 5);
}

#[test]
fn a_foot_that_takes_the_other_side_makes_a_wrapping_tree() {
    let trees = r#"tree c = (S "c")  tree l = (S@NA "a" S*)  tree r = (S@NA S* "b")"#;
    assert_exact(trees, "a a c b", 3);
}

#[test]
fn a_wrapping_tree_may_stand_on_a_left_one() {
    let trees = r#"tree c = (S "c")  tree l = (S "a" S*@NA)  tree w = (S@NA "b" (S S*@NA) "b")"#;
    assert_exact(trees, "b b a c b b", 3);
}

#[test]
fn trees_that_cannot_wrap_each_other_adjoin_anywhere() {
    let trees = r#"
        tree c = (S "c")
        tree w = (V@NA "x" V*@NA "y")
        tree s = (S@NA (V "a" (S (V "b" S*@NA))))"#;
    assert_exact(trees, "x a a b x b c y y", 1);
}

#[test]
fn the_foot_may_cover_no_word() {
    let trees = r#"tree e = (S "")  tree wrap = (S@NA "a" (S "b" S*@NA "c") "d")"#;
    assert_exact(trees, "a a b b c c d d", 1);
}

#[test]
fn a_tree_that_is_only_a_foot_shares_no_node_with_a_wrapping_one() {
    let trees = r#"
        tree c = (S "c")  tree bare = (S@NA S*@NA)  tree deep = (S@NA (S@NA "a" S*@NA))"#;
    assert_exact(trees, "a c", 1);
}

#[test]
fn a_free_set_has_an_exact_count_or_none() {
    let parser = parser(BOTH_SIDES).unwrap();
    assert_eq!(parser.parse("a a c").unwrap().count(), Some(&2.into()));
    let parse = parser.parse("a c b").unwrap();
    assert_eq!(parse.count(), None);
    let mut found: Vec<_> = parse.derivations().map(|derivation| derivation.to_string()).collect();
    found.sort();
    assert_eq!(found, ["(c[2] (0 l[1] (0 r[3])))", "(c[2] (0 r[3] (0 l[1])))"]);
    assert!(found.contains(&parse.best(1).unwrap()[0].to_string()));
    assert_eq!(parse.best(2), Err(WeightError::Partial));
}

#[test]
fn trees_that_nothing_takes_are_not_judged() {
    let trees = r#"tree c = (S "c")  tree l = (T@OA "a" T*)  tree r = (T T* "b")"#;
    assert_exact(trees, "c", 1);
}

/// The narrowed grammar, with one forbidden adjunction allowed again.
fn restored(narrowed: &Grammar, forbidden: &Forbidden, tree: &str) -> Grammar {
    let mut builder = narrowed.to_builder();
    let mut hosts = builder.trees_mut().iter_mut();
    let mut node = hosts.find(|host| host.name() == forbidden.tree()).unwrap().root_mut();
    for child in forbidden.address().path() {
        node = &mut node.children_mut()[child - 1];
    }
    let mut trees = node.constraint().trees().unwrap().to_vec();
    trees.push(tree.into());
    node.set_constraint(if node.constraint().is_obligatory() {
        Constraint::obligatory_selective(trees)
    } else {
        Constraint::selective(trees)
    });
    builder.build().unwrap()
}

#[test]
fn narrowing_forbids_enough_and_nothing_that_could_stay() {
    let mut changed = 0;
    for seed in 0..std::env::var("PROPTEST_CASES").map_or(300, |cases| cases.parse().unwrap()) {
        let original = Grammars::any().with_features(seed % 4 == 0).generate(seed);
        let (narrowed, text) = (narrow(&original), dtag::write(&original));
        let is_admitted = |grammar: &Grammar| Parser::new(grammar, SplitSpine).is_ok();
        assert!(is_admitted(narrowed.grammar()), "{text}");
        assert_eq!(narrowed.forbidden().is_empty(), is_admitted(&original));
        changed += usize::from(!narrowed.forbidden().is_empty());

        let mut lost = 0;
        for (old, new) in original.nodes().zip(narrowed.grammar().nodes()) {
            assert!(new.attachable().all(|tree| old.takes(tree)));
            assert_eq!(old.is_obligatory(), new.is_obligatory());
            lost += old.attachable().count() - new.attachable().count();
        }
        let forbidden = narrowed.forbidden().iter();
        let pairs: Vec<_> =
            forbidden.flat_map(|node| node.trees().iter().map(move |tree| (node, tree))).collect();
        assert_eq!(pairs.len(), lost);
        for (node, tree) in pairs.iter().step_by(lost / 40 + 1) {
            let restored = restored(narrowed.grammar(), node, tree);
            assert!(!is_admitted(&restored), "{tree} in {node}\n{text}");
        }
    }
    assert!(changed > 50, "{changed}");
}

fn forbidden(trees: &str) -> Vec<String> {
    narrow(&dtag::parse(trees).unwrap()).forbidden().iter().map(Forbidden::to_string).collect()
}

#[test]
fn narrowing_spares_an_obligatory_node() {
    let trees = r#"tree e = (S "e")  tree w = (S "a" (S@OA "b" S*@NA) "c")"#;
    assert_eq!(forbidden(trees), ["w at 0: w"]);
}

#[test]
fn narrowing_gives_each_tree_one_node_before_it_gives_any_a_second() {
    let trees = r#"
        tree e = (S "e")  tree v = (S (S "a" S*@NA))  tree w = (S@NA (T (T "b" S*)))"#;
    assert_eq!(forbidden(trees), ["v at 1: v w"]);
}

#[test]
fn no_right_tree_adjoins_on_a_left_spine() {
    assert!(!parser(BOTH_SIDES).unwrap().recognize("a b c").unwrap().is_accepted());
}
