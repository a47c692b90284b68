//! Context-free grammars, and their view as productions.

use std::collections::BTreeSet;

use deduct_tag::{Grammar, Input};
use deduct_testing::{Check, ContextFree, Grammars, Recognizer, Reference, Symbol};

use crate::counterexample;

/// Finds the spans of each nonterminal, going over the productions at most `rounds` times.
fn accepts(grammar: &Grammar, input: &Input, rounds: usize) -> bool {
    let view = ContextFree::of(grammar).unwrap();
    let words = input.tokens().enumerate();
    let mut spans: BTreeSet<_> =
        words.map(|(i, word)| (Symbol::Terminal(word), i, i + 1)).collect();
    for _ in 0..rounds {
        let known = spans.len();
        for i in (0..=input.len()).rev() {
            for production in view.productions() {
                let mut ends = BTreeSet::from([i]);
                for &symbol in production.right() {
                    let next =
                        ends.iter().flat_map(|&k| spans.range((symbol, k, 0)..(symbol, k + 1, 0)));
                    ends = next.map(|span| span.2).collect();
                }
                spans.extend(
                    ends.into_iter().map(|j| (Symbol::Nonterminal(production.left()), i, j)),
                );
            }
        }
        if spans.len() == known {
            break;
        }
    }
    spans.contains(&(Symbol::Nonterminal(view.start()), 0, input.len()))
}

#[test]
fn a_recognizer_is_checked_in_one_call() {
    let check = Check::new().with_cases(60).with_grammars(Grammars::context_free());
    let within = |rounds| {
        Recognizer::from_fn("spans", move |grammar, input| accepts(grammar, input, rounds))
    };
    let report = check.equivalent_to_reference(within(usize::MAX)).unwrap();
    assert!(report.accepted() > 200 && report.reached().branching() > 5, "{report}");

    let found = counterexample(check.equivalent_to_reference(within(1)));
    assert!(ContextFree::of(found.grammar()).unwrap().productions().len() <= 3, "{found}");
}

#[test]
fn there_are_empty_and_unary_productions_and_cycles() {
    let (mut empty, mut unary, mut cyclic) = (0, 0, 0);
    for grammar in (0..200).map(|seed| Grammars::context_free().generate(seed)) {
        let view = ContextFree::of(&grammar).unwrap();
        let distinct: BTreeSet<_> =
            view.productions().iter().map(|p| (p.left(), p.right())).collect();
        assert_eq!(distinct.len(), grammar.trees().len());
        empty += usize::from(distinct.iter().any(|p| p.1.is_empty()));
        unary += usize::from(distinct.iter().any(|p| matches!(p.1, [Symbol::Nonterminal(_)])));
        let reference = Reference::new(&grammar);
        cyclic +=
            usize::from(["a", "b"].iter().any(|&word| reference.answer(word).count().is_none()));
    }
    assert!(empty > 40 && unary > 40 && cyclic > 20, "{empty}, {unary}, {cyclic}");
}

#[test]
fn deeper_and_auxiliary_trees_are_no_productions() {
    for text in [r#"tree a = (S (T "a"))"#, r#"tree a = (S "a")  tree b = (S "b" S*)"#] {
        assert_eq!(ContextFree::of(&deduct_formats::dtag::parse(text).unwrap()), None);
    }
}
