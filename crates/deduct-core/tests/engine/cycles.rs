//! Totals on cycles against closed forms, and weights that are none.

use deduct_core::semiring::{LogProbability, Tropical, Viterbi};
use deduct_core::{Engine, EvaluationError, ForestBuilder, ForestError, Limits, Semiring, Stop};
use proptest::prelude::*;

use crate::forest::{GOAL, forest};
use crate::horn::{Program, config, programs};

/// The total of the forest, which must be that of a run without one too.
fn total(program: &Program) -> Result<f64, ForestError> {
    let weight = |clause: usize| LogProbability::new(program.0[clause].weight);
    let total = forest(program).inside(weight).map(|values| values.total().weight());
    match Engine::new().evaluate(program, weight) {
        Ok(evaluation) => assert!(near(evaluation.value().weight(), total.unwrap(), 1e-6)),
        Err(error) => assert!(error == EvaluationError::OutOfOrder || total.is_err()),
    }
    total
}

fn near(a: f64, b: f64, tolerance: f64) -> bool {
    (a - b).abs() <= tolerance * b
}

/// x = c + b x + a x²
fn quadratic(a: f64, b: f64, c: f64) -> Program {
    Program::of(&[(GOAL, &[], c), (GOAL, &[GOAL], b), (GOAL, &[GOAL, GOAL], a)])
}

/// Plain numbers, as a user would first write them.
#[derive(Clone, Debug, PartialEq)]
struct Real<const STAR: bool>(f64);

impl<const STAR: bool> Semiring for Real<STAR> {
    fn zero() -> Self {
        Self(0.0)
    }

    fn one() -> Self {
        Self(1.0)
    }

    fn add(&mut self, other: &Self) {
        self.0 += other.0;
    }

    fn times(&self, other: &Self) -> Self {
        Self(self.0 * other.0)
    }

    fn star(&self) -> Option<Self> {
        (STAR && self.0 < 1.0).then(|| Self(1.0 / (1.0 - self.0)))
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn linear_cycles_have_their_closed_form(digits in 0.1..9.0f64, share in 0.01..0.99f64, exit in -200.0..200.0f64) {
        // x = c + a x + b y and y = x, where a + b is just below 1.
        let (gap, c) = (10f64.powf(-digits), exit.exp());
        let (a, b) = ((1.0 - gap) * share, (1.0 - gap) * (1.0 - share));
        let program = Program::of(&[(GOAL, &[], c), (GOAL, &[GOAL], a), (GOAL, &[4], b), (4, &[GOAL], 1.0)]);
        prop_assert!(near(total(&program).unwrap(), c / gap, 1e-12 + 1e-15 / gap));
    }

    #[test]
    fn quadratic_cycles_have_their_closed_form(b in 0.0..0.999f64, digits in 0.0..9.0f64, scale in -20.0..20.0f64) {
        // The discriminant is (1 - b)² times `gap`.
        let (gap, c) = (10f64.powf(-digits), scale.exp());
        let a = |gap: f64| (1.0 - b).powi(2) * (1.0 - gap) / (4.0 * c);
        let least_root = 2.0 * c / ((1.0 - b) * (1.0 + gap.sqrt()));
        prop_assert!(near(total(&quadratic(a(gap), b, c)).unwrap(), least_root, 1e-7));
        prop_assert_eq!(total(&quadratic(a(-gap.max(1e-7)), b, c)), Err(ForestError::Diverges));
    }

    #[test]
    fn critical_cycles_have_a_total_and_no_marginals(b in 0.0..0.9f64, share in 0.01..0.99f64) {
        // x = c + b x + a x y and y = x, with a = c and a + b + c = 1: one child on average.
        let a = (1.0 - b) / 2.0;
        let program = Program::of(&[
            (GOAL, &[], a), (GOAL, &[GOAL], b), (4, &[GOAL], 1.0),
            (GOAL, &[GOAL, 4], a * share), (GOAL, &[4, 4], a * (1.0 - share)),
        ]);
        prop_assert!(near(total(&program).unwrap(), 1.0, 1e-6));
        let marginals = forest(&program).marginals(|c| LogProbability::new(program.0[c].weight));
        prop_assert_eq!(marginals.err(), Some(ForestError::Diverges));
    }

    #[test]
    fn solving_agrees_with_iteration(program in programs()) {
        let iterated = forest(&program).inside(|c| Real::<false>(program.0[c].weight)).unwrap();
        prop_assert!(near(total(&program).unwrap(), iterated.total().0, 1e-12));
    }
}

#[test]
fn a_cycle_that_sums_to_one_diverges_however_it_is_rounded() {
    for [a, b, c] in [[0.1, 0.2, 0.7], [0.3, 0.6, 0.1], [1.0 / 3.0; 3]] {
        let cycle: [(u8, &[u8], f64); 4] =
            [(GOAL, &[], 1.0), (GOAL, &[GOAL], a), (GOAL, &[GOAL], b), (GOAL, &[GOAL], c)];
        assert_eq!(total(&Program::of(&cycle)), Err(ForestError::Diverges));
    }
}

#[test]
fn a_slow_cycle_is_solved_with_a_star_and_not_called_divergent_without() {
    let program = quadratic(0.0, 0.99999, 0.00001);
    let forest = forest(&program);
    let iterated = forest.inside(|c| Real::<false>(program.0[c].weight));
    assert_eq!(iterated.err(), Some(ForestError::NotConverged));
    assert!(near(
        forest.inside(|c| Real::<true>(program.0[c].weight)).unwrap().total().0,
        1.0,
        1e-9
    ));
}

#[test]
fn a_long_ring_is_solved() {
    // Each node has weight 1: it stays, steps on round the ring, or, rarely, ends.
    let (mut builder, end) = (ForestBuilder::new(), 1e-7);
    let nodes: Vec<_> = (0..20_000).map(|_| builder.add(None, &[], Some(end))).collect();
    for (k, &node) in nodes.iter().enumerate() {
        builder.add(Some(node), &[node], Some(0.5));
        builder.add(Some(node), &[nodes[(k + 1) % nodes.len()]], Some(0.5 - end));
    }
    let forest = builder.finish(&nodes[..1], &Limits::none()).unwrap();
    assert!(near(forest.inside(LogProbability::new).unwrap().total().weight(), 1.0, 1e-7));
}

#[test]
fn a_weight_that_is_none_is_an_error_everywhere() {
    let invalid = Some(ForestError::InvalidWeight);
    for (weight, body) in [(-0.5, &[][..]), (f64::NAN, &[]), (f64::INFINITY, &[]), (-0.5, &[GOAL])]
    {
        let program = Program::of(&[(GOAL, body, weight), (GOAL, &[], 0.5)]);
        let (forest, weight) = (forest(&program), |clause: usize| program.0[clause].weight);
        let (probability, cost) = (|c| LogProbability::new(weight(c)), |c| -weight(c).ln());
        assert_eq!(forest.inside(probability).err(), invalid);
        assert_eq!(forest.inside(|c| Viterbi::new(weight(c))).err(), invalid);
        assert_eq!(forest.inside(|c| Tropical::new(cost(c))).err(), invalid);
        assert_eq!(forest.marginals(probability).err(), invalid);
        assert_eq!(forest.samples(0, probability).err(), invalid);
        assert_eq!(forest.ranked(cost).err(), invalid);
        let evaluation = Engine::new().evaluate(&program, probability);
        assert_eq!(evaluation.err(), Some(EvaluationError::InvalidWeight));
        if body.is_empty() {
            assert_eq!(
                Engine::new().best_first(&program, cost).unwrap_err().stop(),
                Stop::InvalidCost
            );
        }
    }
}
