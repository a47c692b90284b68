//! Long inputs, and giving up.

use std::sync::{Arc, Mutex};

use deduct_parsers::schema::{Deduction, Run, Selection};
use deduct_parsers::{
    Cancellation, Cfg, Earley, Input, Lattice, Limits, MAX_TOKENS, Parser, Stop, TagSchema,
    WeightError, nltk,
};

use crate::{grammar, parsers};

const LIST: &str = r#"tree one = (S "a")  tree more weight 0.5 = (S S! "a")"#;

fn repeat(n: usize) -> Input {
    Input::from_tokens(vec!["a"; n])
}

#[test]
fn giving_up_is_not_a_rejection() {
    for parser in parsers(&grammar(LIST)) {
        let parser = parser.with_limits(Limits::default().with_items(20));
        assert_eq!(parser.parse(repeat(30)).unwrap_err().stop(), Some(Stop::Items));
        assert_eq!(parser.recognize(repeat(30)).unwrap_err().statistics().items(), 20);
        assert_eq!(
            parser.parse(repeat(MAX_TOKENS + 1)).unwrap_err().to_string(),
            "the sentence has more than 65000 tokens"
        );
    }
}

#[test]
fn earley_is_linear_on_a_list_up_to_the_longest_sentence() {
    let parser = Parser::new(&grammar(LIST), Earley).unwrap();
    let firings = |n| parser.recognize(repeat(n)).unwrap().statistics().firings();
    assert_eq!(firings(10_000) - firings(5_000), 5 * (firings(2_000) - firings(1_000)));

    let best = &parser.parse(repeat(MAX_TOKENS)).unwrap().best(2).unwrap()[..];
    let [derivation] = best else { panic!("{} derivations", best.len()) };
    assert_eq!((derivation.nodes().len(), derivation.weight()), (MAX_TOKENS, 0.0));
    assert!((derivation.ln_weight() / 0.5f64.ln() - (MAX_TOKENS - 1) as f64).abs() < 1e-3);
    assert_eq!(derivation.derived().to_string().len(), "(S a) ".len() * MAX_TOKENS - 1);
}

#[test]
fn a_parse_outlives_a_cancellation_with_new_limits() {
    let cancellation = Cancellation::new();
    let limits = Limits::default().with_cancellation(cancellation.clone());
    let parser = Parser::new(&grammar(LIST), Earley).unwrap().with_limits(limits);
    let parse = parser.parse(repeat(3)).unwrap();
    cancellation.cancel();
    assert_eq!(parse.try_derivations().err(), Some(Stop::Cancelled));
    assert_eq!(parse.try_samples(0).err(), Some(WeightError::Stopped(Stop::Cancelled)));

    let parse = parse.with_limits(Limits::default());
    assert!(parse.try_derivations().unwrap().eq(parse.derivations().map(Ok)));
    assert_eq!(parse.try_samples(0).unwrap().next(), parse.derivations().next().map(Ok));
}

#[test]
fn a_derivation_too_large_to_hold_meets_the_limit_on_memory() {
    let double = |n| format!("tree t{n} = (A{n} A{m}! A{m}!) ", m = n + 1);
    let text = format!(r#"start A0 {} tree e = (A60 "")"#, String::from_iter((0..60).map(double)));
    let parse = Parser::new(&grammar(&text), Earley).unwrap().parse("").unwrap();
    let parse = parse.with_limits(Limits::default().with_memory(1 << 20));
    assert!(parse.try_derivations().unwrap().eq([Err(Stop::Memory)]));
    assert_eq!(parse.try_samples(0).unwrap().next(), Some(Err(Stop::Memory)));
}

#[test]
fn a_schema_is_prepared_once_for_sentences_and_once_for_lattices() {
    #[derive(Default)]
    struct Logged(Mutex<Vec<(&'static str, bool)>>);

    impl TagSchema for Logged {
        fn name(&self) -> &str {
            "logged"
        }

        fn admits_lattices(&self) -> bool {
            true
        }

        fn prepare(&self, trees: &Selection) {
            self.0.lock().unwrap().push(("prepare", trees.input().lattice().is_some()));
        }

        fn deduce(&self, trees: &Selection, run: Run<'_>) -> Deduction {
            self.0.lock().unwrap().push(("deduce", trees.input().lattice().is_some()));
            Earley.deduce(trees, run)
        }
    }

    let (schema, mut lattice) = (Arc::new(Logged::default()), Lattice::builder(0));
    lattice.arc(0, 1, "a", 0.0).final_state(1, 0.0);
    let parser = Parser::new(&grammar(LIST), schema.clone()).unwrap();
    for input in [repeat(1), repeat(2), lattice.build().unwrap().into()] {
        assert!(parser.clone().recognize(input).unwrap().is_accepted());
    }
    assert_eq!(
        *schema.0.lock().unwrap(),
        [
            ("prepare", false),
            ("deduce", false),
            ("deduce", false),
            ("prepare", true),
            ("deduce", true)
        ]
    );
}

#[test]
fn the_first_sentence_does_not_pay_for_the_grammars_tables() {
    let words: String = (0..5000).map(|k| format!("W -> 'w{k}'\n")).collect();
    let grammar = nltk::parse_cfg(&format!("S -> W S | W\n{words}")).unwrap();
    let parser = Parser::new(&grammar, Cfg).unwrap();
    let parser = parser.with_limits(Limits::default().with_memory(200_000));
    assert_eq!(parser.parse("w1 w2").unwrap().count(), Some(&1.into()));
    // Its own sets of symbols, one for each position, are another matter.
    let long = Input::from_tokens((0..400).map(|k| format!("w{k}")));
    let gave_up = parser.recognize(long).unwrap_err();
    assert_eq!((gave_up.stop(), gave_up.statistics().items()), (Some(Stop::Memory), 0));
}
