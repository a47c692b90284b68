//! Weights at the edge of what floats can hold.

use deduct_core::semiring::{LogProbability, Viterbi};
use deduct_core::{
    Count, Engine, EvaluationError, ForestError, Limits, Semiring, Stop, rules, schema,
};
use proptest::prelude::*;

use crate::horn::config;

proptest! {
    #![proptest_config(config())]

    /// The logarithms on the ring sum to 0, but not in floats.
    #[test]
    fn a_cycle_of_weight_one_is_no_part_of_the_best_proof(exponents in prop::collection::vec(-150..150i32, 1..6)) {
        let last = -exponents.iter().sum::<i32>();
        let costs = Vec::from_iter(exponents.iter().chain([&last]).map(|&k| f64::from(k) * 10f64.ln()));
        let size = costs.len();
        let ring = rules! {
            Start: => (0usize,);
            Turn: (k,) => ((k + 1) % size,) @ k;
        };
        let system = schema(ring, |&(k,)| k == 0);
        let engine = Engine::new().with_limits(Limits::default().with_memory(1 << 20));
        let best = engine.run(&system).best(|k| costs[k]).unwrap();
        prop_assert_eq!(best.proof().map(|proof| (proof.cost(), proof.steps().len())), Some((0.0, 1)));
        let weight = |k: usize| Viterbi::from_ln(-costs[k]);
        prop_assert_eq!(engine.run(&system).values(weight).unwrap().total(), Viterbi::one());
        let forest = engine.run(&system).proofs().unwrap().forest();
        prop_assert_eq!(forest.inside(weight).unwrap().total(), Viterbi::one());
        prop_assert_eq!(forest.ranked(|k| costs[k]).unwrap().next().map(|proof| proof.steps().len()), Some(1));
    }

    #[test]
    fn no_finite_score_gives_a_result_that_is_not_a_number(scores in prop::array::uniform3(prop::sample::select(&[-1e308, -1e3, 0.0, 1e3, 1e308]))) {
        let tower = rules! {
            Start: a in 0..2usize => (0u8,) @ a;
            Square: (k,), (k,), if k < 3, a in 1..3usize => (k + 1,) @ a;
        };
        let (system, engine) = (schema(tower, |&(k,)| k == 3), Engine::new());
        let (weight, cost) = (|a: usize| LogProbability::from_ln(scores[a]), |a: usize| -scores[a]);
        let is_valid = |result: Result<f64, EvaluationError>| {
            result.map_or_else(|error| error == EvaluationError::InvalidWeight, |number| !number.is_nan())
        };
        prop_assert!(is_valid(engine.run(&system).values(weight).map(|values| values.total().ln())));
        prop_assert!(is_valid(engine.run(&system).best(cost).map(|best| best.proof().map_or(0.0, |proof| proof.cost()))));
        prop_assert!(is_valid(engine.run(&system).expected_counts(weight).map(|all| all.counts().map(|count| count.1).sum())));
        let forest = engine.run(&system).proofs().unwrap().forest();
        match forest.ranked(cost) {
            Ok(ranked) => prop_assert!(ranked.take(50).all(|proof| !proof.cost().is_nan())),
            Err(error) => prop_assert_eq!(error, ForestError::InvalidWeight),
        }
    }
}

/// The count is 2^(2³¹), a number of 256 MiB, and all of it is made within one stage.
#[test]
fn squaring_a_count_meets_the_limit_on_memory() {
    // With a cycle, the stage is solved as a system of equations.
    for has_cycle in [true, false] {
        let tower = rules! {
            Start: a in 0..2u8 => (0u8,) @ a;
            Square: (k,), (k,), if k < 31 => (k + 1,);
            Cycle: (31,), if has_cycle => (31,);
        };
        let (system, limits) =
            (schema(tower, |&(k,)| k == 30), Limits::none().with_memory(1 << 16));
        let error = Engine::new().with_limits(limits.clone()).run(&system).values(|_| Count::one());
        assert!(
            matches!(error, Err(EvaluationError::Interrupted(run)) if run.stop() == Stop::Memory)
        );
        let forest = Engine::new().run(&system).proofs().unwrap().forest();
        assert_eq!(forest.count_within(&limits), Err(ForestError::Stopped(Stop::Memory)));
    }
}
