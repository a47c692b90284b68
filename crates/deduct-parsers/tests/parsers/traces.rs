//! What a trace calls its items, and what it says of those that are missing.

use std::collections::HashSet;

use deduct_parsers::{Cfg, Cyk, Parser, nltk};

use crate::{grammar, parsers};

const COMET: &str =
    "S -> NP 'saw' NP\nNP -> Det N PP | Det N | 'Kim'\nPP -> 'in' NP\nDet -> 'a'\nN -> 'comet'";

/// The items of a goal's proof. Side conditions are no part of it.
fn proof(parser: &Parser, sentence: &str) -> Vec<String> {
    let trace = parser.trace(sentence).unwrap();
    let mut items = vec![trace.items().iter().find(|item| item.is_goal()).unwrap()];
    let mut names = Vec::new();
    while let Some(item) = items.pop() {
        names.push(item.notation().into());
        items.extend(item.steps()[0].premises().map(|premise| &trace.items()[premise]));
    }
    names
}

#[test]
fn the_end_of_a_production_is_named_by_its_children() {
    let parser = Parser::new(&nltk::parse_cfg(COMET).unwrap(), Cfg).unwrap();
    let proof = proof(&parser, "Kim saw a comet");
    assert!(proof.contains(&"[… 'saw' NP↓, 1, 4]".into()), "{proof:#?}");
    assert!(proof.iter().all(|item| !item.contains("PP") && !item.contains('•')), "{proof:#?}");
}

#[test]
fn a_proof_names_no_tree_that_it_does_not_use() {
    let grammar = grammar(
        r#"tree unused1 = (S (VP "a" (X "b") Y!) (Z "z"))
           tree unused2 = (Y "y")
           tree used = (S (VP "a" (X "b")) Y!)
           tree filler = (Y "c")"#,
    );
    for parser in parsers(&grammar) {
        for parser in [true, false].map(|on| parser.clone().with_selection(false).with_sharing(on))
        {
            let (name, proof) = (parser.schema().name(), proof(&parser, "a b c"));
            assert!(proof.iter().all(|item| !item.contains("unused")), "{name}: {proof:#?}");
            let trace = parser.trace("a b c").unwrap();
            let names: HashSet<_> = trace.items().iter().map(|item| item.notation()).collect();
            assert_eq!(names.len(), trace.items().len(), "{name}");
        }
    }
}

#[test]
fn the_filters_are_told() {
    let grammar = nltk::parse_cfg(COMET).unwrap();
    let filters = |parser: Parser| parser.filters("Kim saw a comet").unwrap();
    let [cfg] = &filters(Parser::new(&grammar, Cfg).unwrap())[..] else { panic!() };
    assert!(cfg.contains("the word before or after"));

    let cyk = Parser::new(&grammar, Cyk).unwrap();
    assert_eq!(
        filters(cyk.clone()),
        ["a filter leaves out 1 of the 7 trees, whose words the sentence cannot supply"]
    );
    assert!(filters(cyk.with_selection(false)).is_empty());
}
