//! The agenda and lanes give the same items, values and proofs.

use std::collections::HashSet;
use std::time::Duration;

use deduct_core::semiring::{LogProbability, Tropical};
use deduct_core::{
    Cancellation, Count, Engine, EvaluationError, Item, Limits, Plan, Position, Schema, Semiring,
    Statistics, Stop, rules, schema,
};
use proptest::prelude::*;

use crate::horn::config;
use crate::spans::{System, is_near, systems};

fn on(plan: Plan) -> Engine {
    Engine::new().with_plan(plan)
}

fn has_lanes(statistics: &Statistics) -> bool {
    statistics.rules().iter().any(|rule| rule.has_lanes())
}

/// Compares both plans with the agenda's forest, and says whether values were computed on lanes.
fn compare(system: &System) -> Result<bool, TestCaseError> {
    let proofs = on(Plan::Agenda).prove(system).unwrap();
    let (forest, items) = (proofs.forest(), HashSet::<_>::from_iter(proofs.chart().items()));
    let weight = |label: usize| LogProbability::new(0.001 * (1 + label % 7) as f64);
    let cost = |label: usize| (label % 5) as f64;
    let total = forest.inside(weight).map(|values| values.total().ln());
    let least = forest.ranked(cost).unwrap().next().map(|proof| proof.cost());

    let chart = on(Plan::Lanes).recognize(system).unwrap();
    prop_assert_eq!(chart.items().count(), items.len());
    prop_assert_eq!(&HashSet::from_iter(chart.items()), &items);
    let other = on(Plan::Lanes).prove(system).unwrap().forest();
    prop_assert_eq!(other.count(), forest.count());
    let costs = |forest: &deduct_core::Forest<usize>| {
        Vec::from_iter(forest.ranked(cost).unwrap().take(20).map(|proof| proof.cost()))
    };
    prop_assert_eq!(costs(&other), costs(&forest));

    let counts =
        [Plan::Agenda, Plan::Lanes].map(|plan| on(plan).evaluate(system, |_| Count::one()));
    prop_assert!(counts[0].is_err() || counts[1].is_ok());
    for (plan, count) in [Plan::Agenda, Plan::Lanes].into_iter().zip(&counts) {
        match count {
            Ok(count) => prop_assert_eq!(count.value(), &forest.count()),
            Err(error) => prop_assert_eq!(error, &EvaluationError::OutOfOrder),
        }
        if let Ok(found) = on(plan).evaluate(system, weight) {
            prop_assert!(total.is_ok_and(|total| is_near(found.value().ln(), total)));
        }
        let best = on(plan).best(system, cost).unwrap();
        prop_assert_eq!(best.proof().map(|proof| proof.cost()), least);
        if let Some(proof) = best.proof() {
            prop_assert_eq!(proof.labels().map(cost).sum::<f64>(), proof.cost());
            prop_assert!(
                best.item(proof.steps()[0].node()).is_some_and(|item| system.is_goal(item))
            );
            let again = on(plan).best(system, cost).unwrap();
            prop_assert_eq!(Some(proof), again.proof());
        }
    }
    Ok(counts[1]
        .as_ref()
        .is_ok_and(|count| has_lanes(count.statistics()) && !count.value().is_zero()))
}

#[test]
fn both_plans_give_the_same_results_on_random_systems() {
    let config = ProptestConfig { cases: 8 * config().cases, ..config() };
    let (cases, on_lanes) = (config.cases, std::cell::Cell::new(0));
    let compare =
        |system| compare(&system).map(|did| on_lanes.set(on_lanes.get() + u32::from(did)));
    proptest::test_runner::TestRunner::new(config).run(&systems(), compare).unwrap();
    assert!(on_lanes.get() > cases / 3, "only {} of {cases} ran on lanes", on_lanes.get());
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Item)]
struct S(Position, Position);

/// S → S S | a | S, with the labels 0, 1 and 2.
fn cky(n: usize, has_cycle: bool) -> impl Schema<Item = S, Label = u8> {
    let rules = rules! {
        Complete: S(i, k), S(k, j) => S(i, j) @ 0;
        Scan: (i, _) in Position::each(0..n) => S(i, i + 1) @ 1;
        Again: S(i, j), if has_cycle => S(i, j) @ 2;
    };
    schema(rules, move |span| *span == S(Position::START, Position::new(n)))
}

/// The logarithm of the number of binary trees with `n` leaves.
fn ln_catalan(n: usize) -> f64 {
    (2..n).map(|k| ((n - 1 + k) as f64 / k as f64).ln()).sum()
}

#[test]
fn the_engine_takes_lanes_for_a_dense_chart_only() {
    let engine = Engine::new();
    let chart = engine.recognize(&cky(200, false)).unwrap();
    assert!(has_lanes(chart.statistics()));
    assert_eq!((chart.statistics().items(), chart.statistics().firings()), (20_100, 1_333_500));
    assert!(!has_lanes(on(Plan::Agenda).recognize(&cky(200, false)).unwrap().statistics()));

    let list = rules! {
        Scan: (i, _) in Position::each(0..3000) => S(i, i + 1) @ ();
        Extend: S(Position::START, k), S(k, j) => S(Position::START, j);
    };
    let list = schema(list, |span| *span == S(Position::START, Position::new(3000)));
    let count = engine.evaluate(&list, |()| Count::one()).unwrap();
    assert!(*count.value() == 1 && !has_lanes(count.statistics()));
}

#[test]
fn counts_are_exact_beyond_floats_and_machine_integers() {
    for n in [30, 31, 32, 33, 100] {
        let count = on(Plan::Lanes).evaluate(&cky(n, false), |_| Count::one()).unwrap();
        assert_eq!(
            count.value(),
            &on(Plan::Agenda).prove(&cky(n, false)).unwrap().forest().count()
        );
        assert!(has_lanes(count.statistics()));
    }
    let count = Engine::new().evaluate(&cky(100, false), |_| Count::one()).unwrap();
    assert_eq!(
        count.value().to_string(),
        "227508830794229349661819540395688853956041682601541047340"
    );
}

#[test]
fn three_hundred_tokens_neither_underflow_nor_overflow() {
    for (word, cycle) in [(1e-9, 0.0), (1e9, 0.0), (1e-3, 0.5), (0.5, 0.9999)] {
        let weight = |label| LogProbability::new([0.5, word, cycle][usize::from(label)]);
        let n = if cycle > 0.9 { 40 } else { 300 };
        let total = Engine::new().evaluate(&cky(n, cycle > 0.0), weight).unwrap();
        let (words, nodes) = (n as f64, 2.0 * n as f64 - 1.0);
        let tree = (words - 1.0) * 0.5f64.ln() + words * f64::ln(word) - nodes * (1.0 - cycle).ln();
        assert!(is_near(total.value().ln(), ln_catalan(n) + tree), "{word} {cycle}");
        assert!(has_lanes(total.statistics()));
    }
}

#[test]
fn cycles_and_weights_that_have_no_value_are_errors() {
    let (engine, system) = (on(Plan::Lanes), cky(9, true));
    assert!(engine.evaluate(&system, |_| Count::one()).unwrap().value().is_infinite());
    let error = |weight| engine.evaluate(&system, |_| LogProbability::new(weight)).unwrap_err();
    assert_eq!(
        [error(1.0), error(-1.0)],
        [EvaluationError::Diverges, EvaluationError::InvalidWeight]
    );
    assert_eq!(engine.best(&system, |_| -1.0).unwrap_err(), EvaluationError::Diverges);
    assert_eq!(engine.best(&system, |_| f64::NAN).unwrap_err(), EvaluationError::InvalidWeight);
    assert!(engine.best(&system, |_| f64::INFINITY).unwrap().proof().is_none());
    let nothing = engine.evaluate(&system, |_| LogProbability::zero()).unwrap();
    assert!(nothing.is_accepted() && *nothing.value() == LogProbability::zero());
    // A cycle that costs nothing is no part of the best proof.
    let best = engine.best(&system, |label| if label == 2 { 0.0 } else { -1.0 }).unwrap();
    assert_eq!(best.proof().map(|proof| (proof.cost(), proof.steps().len())), Some((-17.0, 17)));
}

#[test]
fn limits_and_cancellation_hold_on_lanes() {
    let cancellation = Cancellation::new();
    cancellation.cancel();
    let limits = [
        (Limits::none().with_items(5000), Stop::Items),
        (Limits::none().with_firings(100_000), Stop::Firings),
        (Limits::none().with_memory(2 << 20), Stop::Memory),
        (Limits::none().with_time(Duration::ZERO), Stop::Time),
        (Limits::none().with_cancellation(cancellation), Stop::Cancelled),
    ];
    for (limits, stop) in limits {
        let (engine, system) = (on(Plan::Lanes).with_limits(limits), cky(5000, false));
        let is_early = |statistics: &Statistics| statistics.items() < 300_000;
        let interrupted = engine.recognize(&system).unwrap_err();
        assert!(interrupted.stop() == stop && is_early(interrupted.statistics()));
        let errors = [
            engine.evaluate(&system, |_| Tropical::one()).err(),
            engine.best(&system, |_| 1.0).err(),
        ];
        for error in errors {
            assert!(
                matches!(error, Some(EvaluationError::Interrupted(i)) if i.stop() == stop && is_early(i.statistics()))
            );
        }
    }
}

#[test]
fn a_join_that_cannot_have_lanes_stays_on_the_agenda() {
    let far = Position::new(1 << 30);
    let rules = rules! {
        Given: => S(Position::START, far) @ (), S(far, far + 1);
        TooFar: S(i, k), S(k, j) => S(i, j);
        Float: S(i, k), weight = i.index() as f64, S(k, j), if weight < j.index() as f64 => S(i, j);
    };
    let system = schema(rules, |span| *span == S(Position::START, far + 1));
    let count = on(Plan::Lanes).evaluate(&system, |()| Count::one()).unwrap();
    assert!(*count.value() == 2 && !has_lanes(count.statistics()));
}
