//! One answer without a forest is the answer that the forest gives.

use deduct_parsers::{
    Cfg, Count, Cyk, Grammar, Input, Limits, Parser, Plan, Stop, TagSchema, WeightError, schemata,
};
use deduct_testing::{Check, Grammars, Recognizer};

use crate::{grammar, parsers};

pub fn is_near(a: Result<f64, WeightError>, b: Result<f64, WeightError>) -> bool {
    // A critical total has only half of its digits.
    a == b || a.is_ok_and(|a| b.is_ok_and(|b| (a - b).abs() < 1e-6))
}

/// The count without a forest, once the other two answers have been compared with the forest's.
fn count(parser: &Parser, input: &Input) -> Option<Count> {
    let parse = parser.parse(input).ok()?;
    let (best, total) = (parser.best(input).ok()?, parser.ln_total_weight(input).ok()?);
    assert_eq!([best.is_accepted(), total.is_accepted()], [parse.is_accepted(); 2]);
    assert!(is_near(total.value().copied(), parse.ln_total_weight()), "{total:?}");
    let found =
        best.value().map(|best| best.as_ref().map_or(f64::NEG_INFINITY, |best| best.ln_weight()));
    let first =
        parse.best(1).map(|best| best.first().map_or(f64::NEG_INFINITY, |best| best.ln_weight()));
    assert!(is_near(found, first), "{found:?} {first:?}");
    if let (Ok(Some(best)), Some(..=50)) = (best.value(), parse.count().and_then(Count::to_u128)) {
        assert!(parse.derivations().any(|other| other.to_string() == best.to_string()));
    }
    parser.count(input).ok()?.value().ok().cloned()
}

fn without_forest(schema: &'static dyn TagSchema) -> Recognizer {
    Recognizer::all([Plan::Agenda, Plan::Lanes].map(|plan| {
        let count = move |grammar: &Grammar, input: &Input| {
            let parser = Parser::new(grammar, schema).ok()?;
            count(&parser.with_plan(plan), input)
        };
        Recognizer::from_count_fn(format!("{schema:?} on {plan:?}"), count)
    }))
}

fn check() -> Check {
    let cases = std::env::var("PROPTEST_CASES").map_or(200, |cases| cases.parse().unwrap());
    Check::new().with_cases(cases / 5).with_max_length(6)
}

#[test]
fn every_schema_answers_alike_on_both_plans() {
    for &schema in schemata() {
        let grammars =
            if schema.name() == "split-spine" { Grammars::split_spine() } else { Grammars::any() };
        check().with_grammars(grammars).equivalent_to_reference(without_forest(schema)).unwrap();
    }
    for grammars in [Grammars::context_free(), Grammars::any().with_adjunction(false)] {
        let report = check().with_grammars(grammars).equivalent_to_reference(without_forest(&Cfg));
        assert_eq!(report.unwrap().undecided(), 0);
    }
}

#[test]
fn a_derivation_of_no_weight_is_still_the_best() {
    for parser in parsers(&grammar(r#"tree s weight 0 = (S "a")"#)) {
        let (best, total) = (parser.best("a").unwrap(), parser.ln_total_weight("a").unwrap());
        assert_eq!(best.value().unwrap().as_ref().map(|best| best.weight()), Some(0.0));
        assert!(total.is_accepted() && total.value() == Ok(&f64::NEG_INFINITY));
        assert!(
            parser
                .best("a a")
                .is_ok_and(|best| !best.is_accepted() && best.value().unwrap().is_none())
        );
    }
}

#[test]
fn only_a_cycle_within_a_derivation_spoils_the_weights() {
    let text =
        r#"tree s = (S "a")  tree t = (S "b" X!)  tree x = (X "a")  tree up weight 2 = (X X!)"#;
    for parser in parsers(&grammar(text)) {
        assert_eq!(parser.ln_total_weight("a").unwrap().value(), Ok(&0.0));
        assert!(parser.best("a").unwrap().value().unwrap().is_some());
        assert_eq!(parser.count("a").unwrap().value(), Ok(&1.into()));
        assert_eq!(parser.ln_total_weight("b a").unwrap().value(), Err(WeightError::Unbounded));
        assert_eq!(parser.best("b a").unwrap().value().err(), Some(WeightError::Unbounded));
        assert_eq!(parser.count("b a").unwrap().value(), Ok(&Count::INFINITE));
    }
}

#[test]
fn features_are_applied() {
    let grammar = grammar(include_str!("../../../../examples/agreement.dtag"));
    let parser = Parser::new(&grammar, Cyk).unwrap();
    assert_eq!(parser.count("she sleeps").unwrap().value(), Ok(&1.into()));
    assert!(!parser.count("she sleep").unwrap().is_accepted());
    assert!(!parser.best("she sleep").unwrap().is_accepted());
}

#[test]
fn no_forest_is_stored() {
    let grammar = grammar(r#"tree two weight 0.5 = (S S! S!)  tree one weight 0.001 = (S "a")"#);
    let parser =
        Parser::new(&grammar, Cfg).unwrap().with_limits(Limits::none().with_memory(16 << 20));
    let input = Input::from_tokens(vec!["a"; 300]);
    assert_eq!(parser.parse(&input).unwrap_err().stop(), Some(Stop::Memory));
    let ln_weight = 299.0 * 0.5f64.ln() + 300.0 * 0.001f64.ln();
    let best = parser.best(&input).unwrap();
    assert!(is_near(Ok(best.value().unwrap().as_ref().unwrap().ln_weight()), Ok(ln_weight)));
    let ln_trees: f64 = (2..300).map(|k| f64::from(299 + k).ln() - f64::from(k).ln()).sum();
    assert!(is_near(
        parser.ln_total_weight(&input).unwrap().value().copied(),
        Ok(ln_weight + ln_trees)
    ));

    let hurried = parser.with_limits(Limits::none().with_items(1000));
    assert_eq!(hurried.count(&input).unwrap_err().stop(), Some(Stop::Items));
}
