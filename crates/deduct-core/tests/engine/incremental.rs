//! Axioms that come a few at a time, and are taken back.

use std::collections::HashMap;

use deduct_core::{
    Count, Engine, EvaluationError, Incremental, Item, Limits, Position, Rule, Schema, Semiring,
    Stop, boxed, labelled, rules,
};
use proptest::prelude::*;

use crate::horn::{Atom, Program, config};

#[derive(Clone, Debug, PartialEq, Eq, Hash, Item)]
enum Edge {
    Span(u8, Position, Position),
    /// It has no packed key.
    Named(String, Position),
}
use Edge::{Named, Span};

/// Rules with every kind of memory, and these words as axioms.
struct System<'a>(&'a [u8]);

impl Schema for System<'_> {
    type Item = Edge;
    type Label = u8;

    fn rules(&self) -> impl Rule<Edge, u8> {
        (
            rules! {
                Word: (i, &w) in Position::each(self.0) => Span(w, i, i + 1) @ w;
                Pair: Span(a, i, k), Span(b, k, j), if i < k && k < j => Span((a + b) % 3, i, j);
                Three: Span(0, i, k), Span(_, k, l), Span(1, l, j), if i < k && l < j => Span(2, i, j);
                Note: {Span(a, _, j)} => Named(a.to_string(), j) @ a;
            },
            vec![boxed(
                rules!(Link: Named(name, j), if name == "1", Span(2, j, k) => Named("far".into(), k)),
            )],
        )
    }

    fn is_goal(&self, edge: &Edge) -> bool {
        matches!(edge, Span(2, Position::START, _))
    }

    fn dense_index(&self, edge: &Edge) -> Option<usize> {
        if let Span(0, i, j) = edge { Some(32 * i.index() + j.index()) } else { None }
    }
}

fn weight(label: u8) -> Count {
    Count::from(u64::from(label) + 1)
}

fn values(run: &Incremental<'_, Edge, u8, Count>) -> HashMap<Edge, Count> {
    run.items().map(|item| (item.clone(), run.value(item).unwrap())).collect()
}

proptest! {
    #![proptest_config(config())]

    /// A number below 3 is a word, and any other takes some back.
    #[test]
    fn any_way_to_a_prefix_gives_what_one_run_gives(moves in prop::collection::vec(prop_oneof![4 => 0..3u8, 1 => 3..7u8], 1..20)) {
        let (engine, open) = (Engine::new(), System(&[]));
        let (mut run, mut bare) = (engine.start_weighted(&open, weight).unwrap(), engine.start(&open).unwrap());
        let (mut words, mut marks) = (Vec::new(), vec![(run.mark(), bare.mark())]);
        for next in moves {
            if next < 3 {
                let (i, before) = (Position::new(words.len()), run.items().count());
                run.add([labelled(Span(next, i, i + 1), next)]).unwrap();
                bare.add([Span(next, i, i + 1)]).unwrap();
                prop_assert!(run.latest().eq(run.items().skip(before)));
                words.push(next);
                marks.push((run.mark(), bare.mark()));
            } else {
                words.truncate(words.len().saturating_sub(usize::from(next) - 3));
                let dropped = marks.split_off(words.len() + 1);
                prop_assert!(run.rewind(marks[words.len()].0) && bare.rewind(marks[words.len()].1));
                prop_assert!(dropped.iter().all(|mark| !run.rewind(mark.0)) && !run.rewind(marks[0].1));
            }
            let whole = System(&words);
            let proofs = engine.prove(&whole).unwrap();
            prop_assert_eq!(values(&run), values(&engine.start_weighted(&whole, weight).unwrap()));
            prop_assert!(proofs.chart().items().all(|item| bare.value(item) == Some(true)));
            prop_assert_eq!(bare.items().count(), proofs.chart().items().count());
            prop_assert_eq!([run.has_goal(), bare.has_goal()], [proofs.chart().is_accepted(); 2]);
            prop_assert_eq!(run.statistics().firings(), engine.start_weighted(&whole, weight).unwrap().statistics().firings());
            let mut total = Count::zero();
            proofs.chart().goals().for_each(|goal| total.add(&run.value(goal).unwrap()));
            prop_assert_eq!(&total, &proofs.forest().inside(weight).unwrap().total());
        }
    }
}

#[test]
fn going_back_and_forth_takes_no_more_memory() {
    let open = System(&[0, 1, 2, 0, 1, 1, 0, 2]);
    let mut run = Engine::new().start_weighted(&open, weight).unwrap();
    let (mark, end) = (run.mark(), Position::new(8));
    let mut bytes_after = |rounds| {
        for _ in 0..rounds {
            run.add([Span(1, end, end + 1), Span(0, end + 1, end + 2)]).unwrap();
            assert!(run.rewind(mark));
        }
        run.statistics().bytes()
    };
    assert_eq!(bytes_after(50), bytes_after(500));
}

#[test]
fn a_failure_lasts_until_the_run_is_rewound() {
    let (open, at) = (System(&[0, 1]), Position::new);
    let engine = Engine::new().with_limits(Limits::none().with_items(60));
    let mut run = engine.start_weighted(&open, weight).unwrap();
    let (mark, before) = (run.mark(), values(&run));

    // This would add to the value of an item that has one.
    assert_eq!(run.add([Span(1, at(0), at(2))]), Err(EvaluationError::OutOfOrder));
    assert_eq!(run.add([Span(1, at(2), at(3))]), Err(EvaluationError::OutOfOrder));
    assert!(run.value(&Span(0, at(0), at(1))).is_none() && run.rewind(mark));

    let error = run.add((2..30).map(|i| Span(0, at(i), at(i + 1)))).unwrap_err();
    assert!(matches!(error, EvaluationError::Interrupted(run) if run.stop() == Stop::Items));
    assert!(run.items().count() > before.len() && run.rewind(mark));
    assert_eq!(values(&run), before);
    run.add([labelled(Span(2, at(2), at(3)), 2)]).unwrap();
    assert_eq!(values(&run), values(&engine.start_weighted(&System(&[0, 1, 2]), weight).unwrap()));
}

#[test]
fn without_values_axioms_may_come_in_any_order() {
    let program = Program::of(&[(0, &[4], 1.0), (5, &[0, 2], 1.0)]);
    let mut run = Engine::new().start(&program).unwrap();
    run.add([Atom(4)]).unwrap();
    assert!(!run.has_goal() && run.latest().eq(&[Atom(4), Atom(0)]));
    run.add([Atom(2), Atom(0)]).unwrap();
    assert!(run.has_goal());
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn best_proofs_forests_and_traces_are_those_of_one_run(words in prop::collection::vec(0..3u8, 1..7)) {
        let (engine, open, cost) = (Engine::new(), System(&[]), |label| f64::from(label));
        let begin = || engine.run(&open).stepwise();
        let mut runs = (begin().best(cost).unwrap(), begin().proofs().unwrap(), begin().trace().unwrap());
        for (i, &word) in Position::each(&words) {
            let axiom = |word| [labelled(Span(word, i, i + 1), word)];
            let marks = (runs.0.mark(), runs.1.mark(), runs.2.mark());
            for word in [(word + 1) % 3, word] {
                prop_assert!(runs.0.rewind(marks.0) && runs.1.rewind(marks.1) && runs.2.rewind(marks.2));
                runs.0.add(axiom(word)).and(runs.1.add(axiom(word))).and(runs.2.add(axiom(word))).unwrap();
            }
        }
        let whole = System(&words);
        let least = engine.run(&whole).best(cost).unwrap().proof().map(|proof| proof.cost());
        let best = runs.0.result().unwrap();
        prop_assert_eq!(best.as_ref().map(|proof| proof.cost()), least);
        prop_assert!(best.is_none_or(|proof| runs.0.item(proof.steps()[0].node()).is_some_and(|item| whole.is_goal(item))));

        for (item, count) in engine.run(&whole).values(|_| Count::one()).unwrap().iter() {
            prop_assert_eq!(runs.1.value(item).map(|proofs| proofs.forest().count()), Some(count));
        }

        let shape = |trace: deduct_core::Trace| {
            assert!(trace.items().iter().flat_map(|item| item.steps()).all(|step| step.replays()));
            let items = trace.items().iter();
            HashMap::<_, _>::from_iter(items.map(|item| (item.notation().to_owned(), (item.is_goal(), item.steps().len()))))
        };
        prop_assert_eq!(shape(runs.2.result().unwrap().unwrap()), shape(engine.run(&whole).trace().unwrap()));
    }
}
