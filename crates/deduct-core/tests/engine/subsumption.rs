//! Subsumption, and the first proof among infinitely many items.

use deduct_core::semiring::LogProbability;
use deduct_core::{
    Beam, Count, Engine, EvaluationError, Item, Limits, Order, Schema, Semiring, Stop, rules,
    schema,
};
use proptest::prelude::*;

use crate::horn::{ATOMS, config, programs};

/// A town that is reached with so much fuel. More is more general, and the last field is of no account.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Item)]
#[deduct(subsumes = At::is_as_good, subsumption_key = At::town, notation = "{0} with {1}")]
struct At(u8, u8, bool);

impl At {
    fn is_as_good(&self, other: &Self) -> bool {
        self.0 == other.0 && self.1 >= other.1
    }

    fn town(&self) -> u8 {
        self.0
    }
}

/// From town 0 to town 4, on roads that each take some fuel.
fn journey(roads: &[(u8, u8, u8)]) -> impl Schema<Item = At, Label = usize> {
    let rules = rules! {
        Start: => At(0, 4, false);
        Drive: At(from, fuel, _), (road, &(from, to, cost)) in roads.iter().enumerate()
            => At(to, fuel.checked_sub(cost)?, road % 2 == 0) @ road;
    };
    schema(rules, |at| at.0 == 4)
}

/// Each town with each amount of fuel that it can be reached with.
fn states(roads: &[(u8, u8, u8)]) -> Vec<(u8, u8)> {
    let mut states = vec![(0, 4u8)];
    for k in 0.. {
        let Some(&(town, fuel)) = states.get(k) else { break };
        for &(_, to, cost) in roads.iter().filter(|road| road.0 == town && road.2 <= fuel) {
            states.extend((!states.contains(&(to, fuel - cost))).then_some((to, fuel - cost)));
        }
    }
    states
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn verdicts_are_exact_and_no_number_depends_on_the_order(
        roads in prop::collection::vec((0..4u8, 1..5u8, 0..3u8), 2..9), seed: u64,
    ) {
        let (system, states) = (journey(&roads), states(&roads));
        let arrives = states.iter().any(|state| state.0 == 4);
        let is_strict = states.iter().any(|a| states.iter().any(|b| a.0 == b.0 && a.1 != b.1));
        let first = Engine::new().prove(&system).map(|proofs| proofs.forest().count()).map_err(|error| error.stop());
        prop_assert_eq!(first.as_ref().err(), is_strict.then_some(&Stop::Subsumed));
        for order in [Order::Fifo, Order::Lifo, Order::Shuffled(seed)] {
            let engine = Engine::new().with_order(order);
            let chart = engine.recognize(&system).unwrap();
            prop_assert!(chart.is_accepted() == arrives && chart.items().count() <= states.len());
            prop_assert_eq!(&engine.prove(&system).map(|proofs| proofs.forest().count()).map_err(|error| error.stop()), &first);
            prop_assert_eq!(engine.trace(&system).unwrap().items().len(), chart.items().count());
        }
        let engine = Engine::new();
        prop_assert_eq!(engine.first_proof(&system).unwrap().proof().is_some(), arrives);
        prop_assert_eq!(engine.start(&system).unwrap().has_goal(), arrives);
        let is_refused = |error: Option<EvaluationError>| {
            matches!(error, Some(EvaluationError::Interrupted(run)) if run.stop() == Stop::Subsumed)
        };
        let count = engine.evaluate(&system, |_| Count::one());
        prop_assert_eq!(count.as_ref().ok().map(|count| count.value()), first.as_ref().ok());
        prop_assert_eq!(is_refused(engine.best(&system, |_| 1.0).err()), is_strict);
        prop_assert_eq!(is_refused(engine.best_in_beam(&system, |_| 1.0, &Beam::per_stage()).err()), is_strict);
        prop_assert_eq!(is_refused(engine.expected_counts(&system, |_| LogProbability::new(0.1)).err()), is_strict);
    }

    #[test]
    fn a_first_proof_is_a_proof(program in programs()) {
        let search = Engine::new().first_proof(&program).unwrap();
        prop_assert_eq!(search.proof().is_some(), program.model().contains(&(ATOMS - 1)));
        if let Some(proof) = search.proof() {
            let head = proof.fold(|step, premises: Vec<u8>| {
                let clause = &program.0[step.label().unwrap()];
                assert_eq!((clause.head, &clause.body), (search.item(step.node()).unwrap().0, &premises));
                clause.head
            });
            prop_assert_eq!(head, ATOMS - 1);
        }
    }
}

#[test]
fn the_first_goal_ends_an_infinite_run_in_any_order() {
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Item)]
    struct Number(u64);

    let system = |goal: u64| {
        let rules = rules! {
            One: => Number(1);
            Next: Number(n) => Number(n + 2) @ "add", Number(n.checked_mul(3)?) @ "triple";
        };
        schema(rules, move |number| number.0 == goal)
    };
    let engine = Engine::new().with_order(Order::Lifo).with_limits(Limits::none().with_items(500));
    let search = engine.first_proof(&system(29)).unwrap();
    assert_eq!(search.proof().unwrap().labels().count(), 4);
    assert!(search.items().count() < 20 && search.expanded() < 12);
    let unfinished = engine.first_proof(&system(28)).unwrap_err();
    assert_eq!((unfinished.stop(), unfinished.items().count()), (Stop::Items, 500));
    assert!(engine.explore(&system(29)).unwrap_err().items().all(|number| number.0 % 2 == 1));
}
