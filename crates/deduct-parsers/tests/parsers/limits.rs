//! Long inputs, and giving up.

use deduct_parsers::{Cancellation, Earley, Input, Limits, MAX_TOKENS, Parser, Stop, WeightError};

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
