//! A beam combines with all that a run can give.

use std::cell::Cell;
use std::collections::{BTreeMap, HashSet};

use deduct_core::semiring::{LogProbability, Viterbi};
use deduct_core::{
    Beam, BeamOutcome, Count, Engine, EvaluationError, Forest, Item, Plan, Position, Semiring,
    labelled, rules, schema,
};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use crate::horn::config;
use crate::spans::Edge::{self, Span};
use crate::spans::{System, is_near, systems};

fn weight(label: usize) -> LogProbability {
    LogProbability::new(0.001 * (label % 7) as f64)
}

fn score(label: usize) -> Viterbi {
    Viterbi::from_ln(weight(label).ln())
}

fn cost(label: usize) -> f64 {
    (label % 5) as f64
}

fn best_costs(forest: &Forest<usize>) -> Vec<f64> {
    forest.ranked(cost).unwrap().take(20).map(|proof| proof.cost()).collect()
}

/// Compares each result of a run within `beam` with the exact one. Says whether there was a proof.
fn is_exact(system: &System, beam: &Beam<'_, Edge>, plan: Plan) -> Result<bool, TestCaseError> {
    let engine = Engine::new().with_plan(plan);
    let (exact, pruned) = (|| engine.run(system), || engine.run(system).pruned(beam, score));
    let chart = match pruned().verdict() {
        Err(EvaluationError::OutOfOrder) => return Ok(false),
        chart => chart.unwrap(),
    };
    let proofs = exact().proofs().unwrap();
    let (forest, items) = (proofs.forest(), HashSet::<_>::from_iter(proofs.chart().items()));
    prop_assert_eq!(&HashSet::from_iter(chart.items()), &items);
    prop_assert_eq!(
        (chart.goals().len(), chart.statistics().pruned()),
        (proofs.chart().goals().len(), 0)
    );

    let other = pruned().proofs().unwrap().forest();
    prop_assert_eq!((other.count(), best_costs(&other)), (forest.count(), best_costs(&forest)));
    prop_assert_eq!(pruned().values(|_| Count::one()).unwrap().total(), forest.count());
    let (inside, values) = (forest.inside(weight), pruned().values(weight));
    if let (Ok(inside), Ok(values)) = (inside, values) {
        for node in forest.nodes() {
            let value = proofs.item(&forest, node).map(|item| values.value(item).unwrap());
            prop_assert!(value.is_none_or(|value| is_near(value.ln(), inside[node].ln())));
        }
    }
    let least = best_costs(&forest).first().copied();
    prop_assert_eq!(pruned().best(cost).unwrap().proof().map(|proof| proof.cost()), least);
    match (exact().expected_counts(weight), pruned().expected_counts(weight)) {
        (Ok(all), Ok(kept)) => {
            prop_assert!(all.counts().all(|(label, count)| is_near(kept.count(label), count)))
        }
        (all, kept) => prop_assert_eq!(all.err(), kept.err()),
    }

    // The same, with the axioms given one stage at a time.
    let open = System { given: Default::default(), ..system.clone() };
    let at = |k: usize| Position::new(k * system.stride);
    let mut stages = BTreeMap::<_, Vec<_>>::new();
    for &(a, i, j) in &system.given {
        stages.entry(j).or_default().push(labelled(Span(a, at(i), at(j)), i + j));
    }
    macro_rules! stepwise {
        ($($last:tt)+) => {{
            let mut run = engine.run(&open).pruned(beam, score).stepwise().$($last)+.unwrap();
            for axioms in stages.values() {
                // Going there twice shows that going back leaves nothing behind.
                let mark = run.mark();
                _ = run.add(axioms.clone());
                prop_assert!(run.rewind(mark));
                if let Err(error) = run.add(axioms.clone()) {
                    prop_assert_eq!(error, EvaluationError::OutOfOrder);
                    return Ok(false);
                }
            }
            run.result().unwrap()
        }};
    }
    prop_assert_eq!(stepwise!(verdict()).is_some(), chart.is_accepted());
    prop_assert_eq!(stepwise!(values(|_| Count::one())).unwrap_or(Count::zero()), forest.count());
    prop_assert_eq!(stepwise!(best(cost)).map(|proof| proof.cost()), least);
    let other = stepwise!(proofs()).map(|proofs| proofs.forest()).unwrap_or_default();
    prop_assert_eq!((other.count(), best_costs(&other)), (forest.count(), best_costs(&forest)));
    Ok(chart.is_accepted())
}

#[test]
fn an_unbounded_beam_equals_the_exact_run_in_each_combination() {
    let (cases, compared) = (config().cases, [const { Cell::new(0) }; 3]);
    let compare = |system| {
        let (cell, stage) = (Beam::per_cell(), Beam::per_stage());
        let runs = [(&cell, Plan::Agenda), (&cell, Plan::Lanes), (&stage, Plan::Auto)];
        for ((beam, plan), compared) in runs.into_iter().zip(&compared) {
            compared.set(compared.get() + u32::from(is_exact(&system, beam, plan)?));
        }
        Ok(())
    };
    TestRunner::new(config()).run(&systems(), compare).unwrap();
    assert!(compared.iter().all(|compared| compared.get() > cases / 4), "{compared:?} of {cases}");
}

/// The total weight, if each cell keeps its two lowest symbols and each labelled step weighs 0.02. It is
/// worked out from the steps of the exact run.
fn total_by_hand(system: &System) -> f64 {
    let engine = Engine::new().with_plan(Plan::Agenda);
    let (trace, chart) =
        (engine.run(system).trace().unwrap(), engine.run(system).verdict().unwrap());
    let mut cells = BTreeMap::<_, Vec<_>>::new();
    for (number, item) in chart.items().enumerate() {
        let &Span(symbol, i, j) = item else { panic!("these shapes have no gaps") };
        cells.entry((j, std::cmp::Reverse(i))).or_default().push((symbol, number));
    }
    let mut values = vec![0.0; trace.items().len()];
    for mut cell in cells.into_values() {
        for &(_, number) in cell.iter().cycle().take(60 * cell.len()) {
            let value = |step: &deduct_core::TracedStep| {
                let own = if step.is_labelled() { 0.02 } else { 1.0 };
                step.premises().fold(own, |product, premise| product * values[premise])
            };
            values[number] = trace.items()[number].steps().iter().map(value).sum();
        }
        cell.retain(|&(_, number)| values[number] > 0.0);
        cell.sort();
        for &(_, number) in cell.iter().skip(2).filter(|loser| !trace.items()[loser.1].is_goal()) {
            values[number] = 0.0;
        }
    }
    trace.items().iter().zip(values).filter(|(item, _)| item.is_goal()).map(|goal| goal.1).sum()
}

#[test]
fn a_narrow_beam_keeps_just_the_proofs_of_the_items_that_stay() {
    let merit = |edge: &Edge| if let Span(symbol, ..) = edge { -f64::from(*symbol) } else { 0.0 };
    let (beam, changed) = (Beam::per_cell().with_width(2).with_ln_merit(merit), Cell::new(0));
    let weight = |_| LogProbability::new(0.02);
    let compare = |mut system: System| {
        // The shapes whose conclusions span their premises, and always that with three of them.
        system.shapes = system.shapes.iter().map(|shape| shape % 4).chain([0, 5]).collect();
        let expected = total_by_hand(&system).ln();
        for plan in [Plan::Agenda, Plan::Lanes] {
            let engine = Engine::new().with_plan(plan);
            let pruned = || engine.run(&system).pruned(&beam, |_| Viterbi::one());
            let totals = [
                pruned().values(weight).map(|values| values.total()),
                pruned().proofs().map(|proofs| proofs.forest().inside(weight).unwrap().total()),
            ];
            for total in totals {
                match total {
                    Err(EvaluationError::Lost(_)) => prop_assert_eq!(expected, f64::NEG_INFINITY),
                    total => prop_assert!(is_near(total.unwrap().ln(), expected)),
                }
            }
        }
        let exact = Engine::new().run(&system).values(weight).unwrap().total();
        changed.set(changed.get() + u32::from(!is_near(exact.ln(), expected)));
        Ok(())
    };
    TestRunner::new(config()).run(&systems(), compare).unwrap();
    assert!(changed.get() > config().cases / 8, "the beam changed only {changed:?} totals");
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Item)]
struct Phrase(char, Position, Position);

#[test]
fn an_item_of_weight_zero_is_not_taken_for_a_pruned_one() {
    let given = [('A', 0, 1, 5), ('C', 1, 2, 0), ('C', 2, 4, 5), ('C', 4, 5, 5), ('B', 5, 6, 5)];
    let rivals = [('X', 1, 3, 9), ('Y', 1, 3, 1)];
    let rules = rules! {
        Given: &(a, i, j, tenths) in given.iter().chain(&rivals) => Phrase(a, Position::new(i), Position::new(j)) @ tenths;
        Join: Phrase('C', i, k), Phrase('C', k, j) => Phrase('C', i, j);
        Skip: Phrase('A', i, k), {Phrase('C', k, l)}, Phrase('B', l, j) => Phrase('S', i, j);
    };
    let system = schema(rules, |phrase: &Phrase| phrase.0 == 'S');
    for plan in [Plan::Agenda, Plan::Lanes] {
        let weight = |tenths: u8| LogProbability::new(f64::from(tenths) / 10.0);
        let beam = Beam::per_cell().with_width(1);
        let total = Engine::new().with_plan(plan).total_in_beam(&system, weight, &beam).unwrap();
        assert!(
            matches!(total.outcome(), BeamOutcome::Found(total) if is_near(total.weight(), 0.25))
        );
        assert_eq!(total.pruned(), 1);
    }
}

#[test]
fn a_failure_within_a_beam_is_no_rejection() {
    let rules = rules! {
        Word: (i, a) in Position::each("ab".chars()) => Phrase(a, i, i + 1) @ ();
        Join: Phrase('a', i, k), Phrase('b', k, j) => Phrase('S', i, j);
    };
    let (system, engine) = (schema(rules, |phrase: &Phrase| phrase.0 == 'S'), Engine::new());
    let beam = Beam::per_cell().with_width(0);
    let pruned = || engine.run(&system).pruned(&beam, |()| Viterbi::one());
    let errors = [
        pruned().verdict().err(),
        pruned().proofs().err(),
        pruned().values(|()| true).err(),
        pruned().best(|()| 0.0).err(),
        pruned().expected_counts(|()| LogProbability::one()).err(),
        pruned().stepwise().verdict().unwrap().result().err(),
    ];
    for error in errors {
        assert!(matches!(error, Some(EvaluationError::Lost(work)) if work.pruned() == 2));
    }
}

#[test]
fn predictions_can_be_spared() {
    let rules = rules! {
        Predict: a in ['a', 'b', 'c'] => Phrase(a, Position::START, Position::START) @ ();
        Scan: Phrase(a, i, i) => Phrase(a, i, i + 1);
    };
    let system = schema(rules, |&Phrase(_, i, j)| i < j);
    let goals = |beam: Beam<'_, Phrase>| {
        let chart = Engine::new().run(&system).pruned(&beam, |()| Viterbi::one()).verdict();
        chart.unwrap().goals().len()
    };
    let beam = || Beam::per_cell().with_width(1);
    assert_eq!([goals(beam()), goals(beam().sparing_empty_spans())], [1, 3]);
}
