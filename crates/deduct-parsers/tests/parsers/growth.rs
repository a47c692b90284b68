//! The schemata's polynomial degrees, from exact counts.

use deduct_parsers::{Inference, Input, Parser, SplitSpine, TagSchema, schemata};
use deduct_testing::{Degree, Growth};

use crate::grammar;

#[test]
fn split_spine_has_degree_five_and_the_others_six() {
    for &schema in schemata() {
        let growth = Growth::of_tag_schema(schema).unwrap();
        assert_eq!(
            growth.degree(),
            Degree::Exact(if schema.name() == SplitSpine.name() { 5 } else { 6 }),
            "{schema:?}\n{growth}"
        );
        let parser = Parser::new(&grammar(r#"tree a = (S "a")"#), schema).unwrap();
        assert_degrees(&parser.inferences().unwrap(), &growth);
    }
}

#[test]
fn wrapping_everywhere_stays_at_degree_six() {
    let dense = grammar(
        r#"tree a = (S "a")  tree left = (S "a" S*)  tree right = (S S* "a")  tree wrap = (S "a" (S S* "a"))"#,
    );
    for parser in schemata().iter().filter_map(|&schema| Parser::new(&dense, schema).ok()) {
        let run = |n| {
            parser
                .recognize(Input::from_tokens(vec!["a"; n]))
                .map(|recognition| recognition.statistics().clone())
        };
        assert_eq!(
            Growth::measure(8..18, run).unwrap().degree(),
            Degree::Exact(6),
            "{:?}",
            parser.schema()
        );
    }
}

#[test]
fn the_supertag_parser_has_the_degrees_that_it_states() {
    use deduct_parsers::supertag::{Parser, Sentences, Strategy};

    let parser = Parser::new().with_strategy(Strategy::Exhaustive);
    let trees = [
        "(S <>)",
        "(S (S) <>)",
        "(S <> (S))",
        "(S* (S <>))",
        "(S (S (S) (S (S* ) (S)) <>))",
        "(S <> (S (S) (S* ) (S)))",
    ];
    let growth = Growth::measure(6..18, |n| {
        let trees = trees.map(|tree| format!("\t{tree}:0.1")).concat();
        let text: String = (1..=n).map(|k| format!("{k}\ta\t{trees}\n")).collect();
        let sentence = Sentences::new(text.as_bytes(), "dense").next().unwrap().unwrap();
        parser.parse(&sentence).map(|outcome| outcome.statistics().clone())
    });
    assert_degrees(&parser.inferences(), &growth.unwrap());
}

/// No rule states less than is measured, and the highest are equal.
fn assert_degrees(rules: &[Inference], growth: &Growth) {
    for rule in rules {
        let measured = growth.rule(rule.name()).unwrap().rounded();
        assert!(rule.degree() >= Some(measured), "{rule}\n{growth}");
    }
    let highest = rules.iter().map(Inference::degree).max().flatten();
    assert_eq!(highest, Some(growth.degree().rounded()), "{growth}");
}
