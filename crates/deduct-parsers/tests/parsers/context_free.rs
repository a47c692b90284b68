//! The schema for context-free grammars. `PROPTEST_CASES=5000` makes the long run.

use deduct_parsers::{Cfg, Input, Parser, Plan, nltk, schema_for, schema_named};
use deduct_testing::{Check, Degree, Grammars, Growth};

use crate::grammar;

fn check(share: usize) -> Check {
    let cases = std::env::var("PROPTEST_CASES").map_or(200, |cases| cases.parse().unwrap());
    Check::new().with_cases(cases / share)
}

#[test]
fn it_finds_the_references_derivations_with_productions() {
    let report =
        check(1).with_grammars(Grammars::context_free()).equivalent_to_reference(Cfg).unwrap();
    println!("cfg on context-free grammars: {report}");
    assert_eq!((report.refused(), report.undecided(), report.partial()), (0, 0, 0));
}

/// Without empty words, the look at the word before applies.
#[test]
fn it_finds_them_with_deeper_trees_a_lexicon_and_features() {
    for has_empty_words in [true, false] {
        let grammars = Grammars::any().with_adjunction(false).with_empty_words(has_empty_words);
        let report = check(2).with_grammars(grammars).equivalent_to_reference(Cfg).unwrap();
        println!("cfg on initial trees: {report}");
        assert!((report.refused(), report.undecided()) == (0, 0) && report.with_features() > 0);
    }
}

#[test]
fn its_steps_replay_and_are_distinct() {
    let check = check(10).with_max_length(5).with_grammars(Grammars::any().with_adjunction(false));
    check.replays(Cfg).unwrap();
    check.distinct_steps(Cfg).unwrap();
    check.order_independent(Cfg).unwrap();
}

#[test]
fn it_is_the_default_where_it_applies() {
    let (plain, adjoining) = (r#"tree s = (S "a")"#, r#"tree s = (S "a")  tree more = (S S* "a")"#);
    assert_eq!([plain, adjoining].map(|text| schema_for(&grammar(text)).name()), ["cfg", "cyk"]);
    let refusal = schema_named("cfg").unwrap().admit(&grammar(adjoining)).unwrap_err();
    assert_eq!(refusal.place().map(|place| place.0), Some("more"));
}

#[test]
fn it_is_cubic() {
    let grammar = nltk::parse_cfg("S -> S S S S | S S | 'a' |").unwrap();
    let parser = Parser::new(&grammar, Cfg).unwrap().with_plan(Plan::Agenda);
    let run =
        |n| parser.recognize(Input::from_tokens(vec!["a"; n])).map(|run| run.statistics().clone());
    assert_eq!(Growth::measure(8..=16, run).unwrap().degree(), Degree::Exact(3));
    assert_eq!(parser.inferences().unwrap().iter().filter_map(|rule| rule.degree()).max(), Some(3));
}

#[test]
fn a_grammar_is_prepared_once_for_all_sentences() {
    let parser = Parser::new(&nltk::parse_cfg("S -> 'a' S | 'b'").unwrap(), Cfg).unwrap();
    let made_for =
        |sentence: &'static str| *parser.clone().select(sentence).unwrap().cached(|| sentence);
    assert_eq!(["a b", "b"].map(made_for), ["a b"; 2]);
    assert_eq!(
        ["a b", "b", "a"].map(|sentence| parser.recognize(sentence).unwrap().is_accepted()),
        [true, true, false]
    );
}

#[test]
fn trees_have_the_users_productions() {
    let grammar = nltk::parse_cfg("S -> A 'and' B C B\nA -> 'a'\nB -> 'b' |\nC -> A").unwrap();
    let best = Parser::new(&grammar, Cfg).unwrap().best("a and a b").unwrap();
    let derived = best.value().unwrap().as_ref().unwrap().derived().to_string();
    let by_cyk = Parser::new(&grammar, deduct_parsers::Cyk).unwrap().parse("a and a b").unwrap();
    assert_eq!(derived, by_cyk.best(1).unwrap()[0].derived().to_string());
    assert!(
        derived.starts_with("(S (A a) and (B") && derived.ends_with("(C (A a)) (B b))"),
        "{derived}"
    );
}

#[test]
fn a_rejection_shows_only_some_of_many_labels() {
    let productions = ('A'..='H').map(|label| format!("S -> {label} 'b'\n{label} -> 'a'\n"));
    let grammar = nltk::parse_cfg(&String::from_iter(productions)).unwrap();
    let parse = Parser::new(&grammar, Cfg).unwrap().parse("a").unwrap();
    let rejection = deduct_parsers::Rejection::of(&parse).unwrap().to_string();
    assert!(rejection.ends_with("[A|B|C|D|E|F|… a]"), "{rejection}");
}
