//! The reference's unification, and who is given features.

use deduct_cyk::Cyk;
use deduct_formats::dtag;
use deduct_tag::schema::{Deduction, Run, Selection};
use deduct_tag::{Grammar, Parser, Refusal, TagSchema};
use deduct_testing::{Check, Failure, Grammars, Recognizer, Reference};

use crate::counterexample;

#[test]
fn the_reference_unifies_each_derivation() {
    let forced = r#"tree a = (S[t=+][t=-] "a")  tree b = (S[t=+] "b" S*@NA[][t=-])"#;
    let agreeing = r#"tree s = (S N![n=?x] N![n=?x])  tree a = (N[n=p|q] "a")
        tree b = (N[n=q|r] "b")  tree c = (N[n=r] "c")  tree d = (N[n=[m=p]] "d")"#;
    let started = r#"start-features [f=p]  tree a = (S[f=p] "a")  tree b = (S[][f=q] "a")"#;
    let cyclic = r#"tree a = (S[f=?x, g=p][?x] "a")  tree b = (S[f=?x, g=p][f=[g=q], ?x] "b")"#;
    let lexical = r#"tree t = (S[][f=p] V:v+[f=p])
        template bad if-capitalized = v[][f=q]
        template worse unless bad = +[][f=q]
        entry "a" = t & v[][f=q]
        entry "a" = t & v[][f=p]
        entry "b" = t & gone[f=q][] & gone[f=r][]
        entry */V = t & worse
        form "c" = "c"/V & bad
        form "d" = "D"/V & bad
        form "e" = "e"/V"#;
    for (text, cases) in [
        (forced, &[("a", 0), ("b a", 1)][..]),
        (agreeing, &[("a b", 1), ("a c", 0), ("d d", 1), ("a d", 0)]),
        (started, &[("a", 1)]),
        (cyclic, &[("a", 1), ("b", 0)]),
        (lexical, &[("a", 1), ("b", 0), ("c", 1), ("d", 0), ("e", 0)]),
    ] {
        let grammar = dtag::parse(text).unwrap();
        for &(sentence, count) in cases {
            let answer = Reference::new(&grammar).answer(sentence);
            assert_eq!(
                (answer.count(), answer.is_exact()),
                (Some(count), true),
                "{text}: {sentence}"
            );
            let parse = Parser::new(&grammar, Cyk).unwrap().parse(sentence).unwrap();
            assert_eq!(parse.count().unwrap().to_u128(), Some(count), "{text}: {sentence}");
        }
    }
}

#[test]
fn the_reference_says_when_it_cannot_unify_them_all() {
    let grammar = dtag::parse(r#"tree a = (S[f=p] "a")  tree again = (S S![f=q])"#).unwrap();
    let answer = Reference::new(&grammar).answer("a");
    assert_eq!((answer.is_exact(), answer.derivations().len()), (false, 1));
}

#[test]
fn a_function_gets_features_only_on_request() {
    let blind = Recognizer::from_fn("blind", |grammar, input| {
        Parser::new(&grammar.without_features(), Cyk)
            .unwrap()
            .recognize(input)
            .unwrap()
            .is_accepted()
    });
    let check = Check::new().with_cases(20).with_max_length(6);
    assert_eq!(check.equivalent(blind.clone(), Cyk).unwrap().with_features(), 0);
    let asked = check.with_grammars(Grammars::any().with_features(true));
    assert!(counterexample(asked.equivalent_to_reference(blind)).grammar().has_features());
    assert!((0..50).all(|seed| !Grammars::any().generate(seed).has_features()));
}

#[test]
fn a_schema_that_refuses_features_is_tested_on_the_rest() {
    struct Plain;
    impl TagSchema for Plain {
        fn name(&self) -> &str {
            "plain"
        }

        fn deduce(&self, trees: &Selection, run: Run<'_>) -> Deduction {
            Cyk.deduce(trees, run)
        }

        fn admit(&self, grammar: &Grammar) -> Result<(), Refusal> {
            if grammar.has_features() { Err(Refusal::new("features")) } else { Ok(()) }
        }
    }
    let check = Check::new().with_cases(10).with_max_length(6);
    let report = check.equivalent_to_reference(Plain).unwrap();
    assert!(report.refused() == 0 && report.features_refused() > 0 && report.with_features() == 0);
    let asked = check.with_grammars(Grammars::any().with_features(true));
    assert!(matches!(asked.equivalent_to_reference(Plain), Err(Failure::Vacuous(_))));
}
