//! Outside values, marginals, sampling, search and evaluation without a forest.

use std::collections::HashMap;

use deduct_core::semiring::{LogProbability, Tropical};
use deduct_core::{
    Count, Engine, EvaluationError, Forest, Item, Rule, Schema, Semiring, axiom, item, join,
    labelled, side, ternary, unary,
};
use proptest::prelude::*;

use crate::forest::{GOAL, close, forest};
use crate::horn::{Atom, Program, acyclic_programs, config, programs};

fn probability(program: &Program) -> impl Fn(usize) -> LogProbability {
    |clause| LogProbability::new(program.0[clause].weight)
}

fn cost(program: &Program) -> impl Fn(usize) -> f64 {
    |clause| -program.0[clause].weight.ln()
}

/// The expected uses of each clause.
fn clause_marginals(program: &Program, forest: &Forest<usize>) -> Vec<f64> {
    let (marginals, mut uses) =
        (forest.marginals(probability(program)).unwrap(), vec![0.0; program.0.len()]);
    for (node, edge) in
        forest.nodes().flat_map(|node| forest.edges(node).iter().map(move |edge| (node, edge)))
    {
        edge.label().into_iter().for_each(|clause| {
            uses[clause] += marginals.edge(node, edge, probability(program)(clause))
        });
    }
    uses
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn marginals_agree_with_enumeration(program in acyclic_programs()) {
        let proofs = program.proofs(GOAL, 64);
        let total: f64 = proofs.iter().map(|proof| program.weight(proof)).sum();
        for (clause, uses) in clause_marginals(&program, &forest(&program)).into_iter().enumerate() {
            let expected = proofs.iter().map(|proof| program.weight(proof) / total * proof.iter().filter(|&&other| other == clause).count() as f64);
            prop_assert!(close(uses, expected.sum()));
        }
    }

    #[test]
    fn marginals_on_cycles_are_derivatives_of_the_total(program in programs()) {
        let forest = forest(&program);
        prop_assume!(forest.root().is_some());
        let total = |scaled: usize, by: f64| forest.inside(|c| LogProbability::from_ln(-cost(&program)(c) + if c == scaled { by } else { 0.0 })).unwrap().total().ln();
        for (clause, uses) in clause_marginals(&program, &forest).into_iter().enumerate() {
            prop_assert!((uses - (total(clause, 1e-4) - total(clause, -1e-4)) / 2e-4).abs() < 1e-6);
        }
    }

    #[test]
    fn a_star_equals_exhaustive_viterbi(program in programs(), optimism in prop::array::uniform6(0.0..=1.0f64)) {
        let proofs = Engine::new().prove(&program).unwrap();
        let (forest, weight) = (proofs.forest(), |clause| Tropical::new(cost(&program)(clause)));
        let inside = forest.inside(weight).unwrap();
        let outside = forest.outside(&inside, weight).unwrap();
        // Some fraction of the true cost of the rest: admissible, and seldom consistent.
        let exact: HashMap<_, _> = forest.nodes().filter_map(|node| Some((*proofs.item(&forest, node)?, outside[node].cost()))).collect();
        let heuristic = |atom: &Atom| exact.get(atom).map_or(f64::INFINITY, |rest| rest * optimism[usize::from(atom.0)]);
        for search in [Engine::new().a_star(&program, cost(&program), heuristic), Engine::new().best_first(&program, cost(&program))] {
            let search = search.unwrap();
            prop_assert_eq!(search.proof().is_some(), forest.root().is_some());
            if let Some(proof) = search.proof() {
                prop_assert!(close(proof.cost(), inside.total().cost()) && close(proof.labels().map(cost(&program)).sum(), proof.cost()));
                prop_assert_eq!(search.item(proof.steps()[0].node()), Some(&Atom(GOAL)));
            }
        }
    }

    #[test]
    fn evaluation_without_a_forest_is_right_or_says_why_not(program in programs(), ordered: bool) {
        let mut program = program;
        program.0.iter_mut().for_each(|clause| clause.body.retain(|atom| !ordered || atom / 2 <= clause.head / 2));
        let forest = forest(&program);
        match Engine::new().evaluate(&program, probability(&program)) {
            Ok(evaluation) => {
                prop_assert!(close(evaluation.value().weight(), forest.inside(probability(&program)).unwrap().total().weight()));
                prop_assert_eq!(Engine::new().evaluate(&program, |_| Count::one()).unwrap().value().clone(), forest.count());
            }
            Err(error) => prop_assert!(error == EvaluationError::OutOfOrder && !ordered),
        }
    }
}

#[test]
fn samples_follow_the_weights_and_the_seed() {
    let program = Program::of(&[
        (GOAL, &[0], 1.0),
        (0, &[], 0.5),
        (0, &[0], 0.5),
        (GOAL, &[], 3.0),
        (GOAL, &[], 0.0),
    ]);
    let forest = forest(&program);
    let draw = |seed| {
        forest
            .samples(seed, probability(&program))
            .unwrap()
            .take(8000)
            .map(|proof| proof.labels().collect())
            .collect::<Vec<Vec<_>>>()
    };
    assert!(draw(1) == draw(1) && draw(1) != draw(2));
    for (proof, expected) in [(&[3][..], 0.75), (&[0, 1], 0.125), (&[0, 2, 1], 0.0625), (&[4], 0.0)]
    {
        let share = draw(1).iter().filter(|drawn| *drawn == proof).count() as f64 / 8000.0;
        assert!((share - expected).abs() <= 0.15 * expected, "{proof:?}: {share}");
    }
}

#[test]
#[cfg(debug_assertions)]
#[should_panic = "not admissible"]
fn a_heuristic_that_is_too_high_is_caught() {
    _ = Engine::new().a_star(
        &Program::of(&[(GOAL, &[0], 1.0), (0, &[], 1.0)]),
        |_| 1.0,
        |atom| if atom.0 == 0 { 2.0 } else { 0.0 },
    );
}

/// Ternary trees over `n` leaves, with a side condition that licenses each leaf twice.
struct Ternary(usize);

#[derive(Clone, PartialEq, Eq, Hash)]
struct Span(usize, usize);

impl Item for Span {
    fn stage(&self) -> usize {
        self.1
    }
}

impl Schema for Ternary {
    type Item = Span;
    type Label = u8;

    fn rules(&self) -> impl Rule<Span, u8> {
        let first_two = join(
            item(|s: &Span| Some((s.1, s.0))),
            item(|s: &Span| Some((s.0, s.1))),
            |_, i, k| Some((k, i)),
        );
        (
            axiom("First", || [labelled(Span(0, 1), 1)]),
            unary("Next", side(|s: &Span| (s.1 < self.0).then_some((s.1, s.0 == 0))), |(j, _)| {
                [labelled(Span(j, j + 1), 1)]
            }),
            ternary("Three", first_two, item(|s: &Span| Some((s.0, s.1))), |_, i, j| {
                [labelled(Span(i, j), (i % 3) as u8)]
            }),
        )
    }

    fn is_goal(&self, span: &Span) -> bool {
        *span == Span(0, self.0)
    }
}

#[test]
fn ternary_rules_and_side_conditions_have_the_same_values_every_way() {
    let (engine, schema) = (Engine::new(), Ternary(61));
    let (proofs, counted) =
        (engine.prove(&schema).unwrap(), engine.evaluate(&schema, |_| Count::one()).unwrap());
    assert_eq!(
        (counted.value().to_string(), counted.value()),
        ("11034966795189838872624".into(), &proofs.forest().count())
    );
    // The forest grows as n³ and the chart as n², so the saving shows on a long input.
    let (long, bytes) = (Ternary(161), deduct_core::Statistics::bytes);
    let counted = engine.evaluate(&long, |_| Count::one()).unwrap();
    assert!(
        2 * bytes(counted.statistics()) < bytes(engine.prove(&long).unwrap().chart().statistics())
    );
    let cheapest =
        proofs.forest().inside(|label| Tropical::new(label.into())).unwrap().total().cost();
    assert_eq!(engine.best_first(&schema, f64::from).unwrap().proof().unwrap().cost(), cheapest);
}

/// The goal follows from premises of the kinds 1, 2 and 3, of which the first two are side conditions
/// as the flags say. Each comes in two forms, which the first join keeps apart.
struct Licensed<const FIRST: bool, const SECOND: bool>;

impl<const FIRST: bool, const SECOND: bool> Schema for Licensed<FIRST, SECOND> {
    type Item = (u8, u8);
    type Label = ();

    fn rules(&self) -> impl Rule<(u8, u8)> {
        let is =
            |kind, on: bool| move |&(k, form): &(u8, u8)| (on && k == kind).then_some(((), form));
        let (pair, goal) = (|(), a, b| Some(((), (a, b))), |(), _, _| Some((9, 0)));
        let third = || item(is(3, true));
        (
            axiom("Given", || (1..=3).flat_map(|kind| [(kind, 0), (kind, 1)])),
            ternary("SS", join(side(is(1, FIRST)), side(is(2, SECOND)), pair), third(), goal),
            ternary("SI", join(side(is(1, FIRST)), item(is(2, !SECOND)), pair), third(), goal),
            ternary("IS", join(item(is(1, !FIRST)), side(is(2, SECOND)), pair), third(), goal),
            ternary("II", join(item(is(1, !FIRST)), item(is(2, !SECOND)), pair), third(), goal),
        )
    }

    fn is_goal(&self, item: &(u8, u8)) -> bool {
        item.0 == 9
    }
}

#[test]
fn side_conditions_in_a_first_join_do_not_multiply_proofs() {
    fn check(schema: impl Schema<Item = (u8, u8)>, proofs: u64) {
        let (engine, expected) = (Engine::new(), Count::from(proofs));
        assert_eq!(engine.prove(&schema).unwrap().forest().count(), expected);
        assert_eq!(*engine.evaluate(&schema, |_| Count::one()).unwrap().value(), expected);
        let search = engine.best_first(&schema, |_| 0.0).unwrap();
        assert_eq!(
            1 << search.proof().unwrap().steps().iter().filter(|step| step.premises() == 0).count(),
            proofs
        );
        let trace = engine.trace(&schema).unwrap();
        let steps = trace.items().last().unwrap().steps();
        assert!(!steps.is_empty() && steps.iter().all(|step| step.replays()));
    }
    check(Licensed::<true, true>, 2);
    check(Licensed::<true, false>, 4);
    check(Licensed::<false, true>, 4);
    check(Licensed::<false, false>, 8);
}
