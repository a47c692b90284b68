use std::collections::BTreeSet;

use deduct_core::{Limits, Order, Stop};
use deduct_testing::{Check, strings};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::terms::Term::{Compound, Variable};
use super::*;

/// Grammars whose arguments are two variables and two constants, so that they stand for context-free ones.
fn grammars() -> impl Strategy<Value = Vec<Vec<Term>>> {
    let heads = "s s p(X) p(0) p(1) q(X, X) q(X, Y) q(0, Y) q(X, 1)";
    let bodies = "a b a b a b p(X) p(Y) p(0) p(1) q(X, Y) q(Y, Y) q(1, X)";
    let clause = (select(terms(heads)), vec(select(terms(bodies)), 0..3));
    vec(clause.prop_map(|(head, body)| [vec![head], body].concat()), 6..12)
}

/// Whether the context-free grammar of all ground instances derives `input`.
fn derives(grammar: &[Vec<Term>], input: &[Term]) -> bool {
    fn ground(term: &Term, values: usize) -> String {
        match term {
            // X and Y are neighbours in the alphabet.
            Variable(number) => format!("{}[]", values >> (number % 2) & 1),
            Compound(name, terms) => {
                format!(
                    "{name}[{}]",
                    String::from_iter(terms.iter().map(|term| ground(term, values)))
                )
            }
        }
    }
    let words = input.iter().enumerate().map(|(i, word)| (ground(word, 0), i, i + 1));
    let mut spans = BTreeSet::from_iter(words);
    loop {
        let before = spans.clone();
        for (clause, values) in
            grammar.iter().flat_map(|clause| (0..4).map(move |values| (clause, values)))
        {
            let empty = Vec::from_iter((0..=input.len()).map(|i| (i, i)));
            let found = clause[1..].iter().fold(empty, |so_far, term| {
                let symbol = ground(term, values);
                let next = before.iter().filter(|span| span.0 == symbol);
                next.flat_map(|&(_, k, j)| {
                    so_far.iter().filter(move |part| part.1 == k).map(move |part| (part.0, j))
                })
                .collect()
            });
            spans.extend(found.into_iter().map(|(i, j)| (ground(&clause[0], values), i, j)));
        }
        if spans == before {
            return spans.contains(&("s[]".into(), 0, input.len()));
        }
    }
}

#[test]
fn it_accepts_the_language_in_any_order_and_with_any_restriction() {
    let accepts = |grammar: &Vec<Vec<Term>>, input: &[Term]| {
        let orders = [(Order::Staged, 2), (Order::Lifo, 1), (Order::Shuffled(1), 2)];
        let runs = orders.map(|(order, depth)| {
            let (engine, system) = (Engine::new().with_order(order), earley(grammar, input, depth));
            let count = engine.prove(&system).map(|proofs| proofs.forest().count());
            (engine.recognize(&system).unwrap().is_accepted(), count.map_err(|error| error.stop()))
        });
        // A count is the same in every order, or else an error in every order.
        assert!(runs[0] == runs[2] && runs[0].0 == runs[1].0, "{runs:?}");
        assert_eq!(
            Engine::new().first_proof(&earley(grammar, input, 2)).unwrap().proof().is_some(),
            runs[0].0
        );
        runs[0].0
    };
    let sentences = |_: &_| strings(&terms("a b"), 3);
    let report = Check::new().with_cases(60).equivalent_on(
        grammars(),
        sentences,
        accepts,
        |grammar, input| derives(grammar, input),
    );
    assert!(report.unwrap().accepted() > 50);
}

/// The same rules over items that are only ever equal.
#[derive(Clone, PartialEq, Eq, Hash, Item)]
struct Plain(Vec<Term>);

#[test]
fn it_ends_where_equality_or_unrestricted_prediction_does_not() {
    let (grammar, engine) =
        (GRAMMAR.map(terms), Engine::new().with_limits(Limits::default().with_items(200)));
    let verdict = |sentence, depth| {
        engine
            .recognize(&earley(&grammar, &terms(sentence), depth))
            .map(|chart| chart.is_accepted())
            .map_err(|error| error.stop())
    };
    assert_eq!([verdict("a b b c", 2), verdict("a c b", 2)], [Ok(true), Ok(false)]);
    assert_eq!(verdict("a b b c", usize::MAX), Err(Stop::Items));

    // These are the items p(…) over `c`, as Scan and Complete derive them.
    let clause = &grammar[4];
    let rules = rules! {
        Scan: => Plain(terms("p(A)")) @ ();
        Complete: Plain(done) => Plain(unified(clause, 1, &done[0])?[..1].to_vec());
    };
    assert_eq!(
        engine.recognize(&schema(rules, |_| false)).err().map(|error| error.stop()),
        Some(Stop::Items)
    );

    let input = terms("a c");
    assert_eq!(engine.prove(&earley(&grammar, &input, 2)).unwrap_err().stop(), Stop::Subsumed);
}

#[test]
fn it_runs() {
    main().unwrap();
}
