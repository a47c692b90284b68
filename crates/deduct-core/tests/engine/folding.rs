//! Rules with three premises or more, against every combination of premises.

use std::collections::BTreeSet;

use deduct_core::semiring::Tropical;
use deduct_core::{Count, Engine, Inference, Item, Order, Position, Rule, Schema, Semiring, rules};
use proptest::prelude::*;

use crate::horn::config;
use crate::notation::schema;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Item)]
enum Edge {
    Arc(u8, Position, Position),
    Path(Position, Position),
}
use Edge::{Arc, Path};

/// Arcs of four kinds, and the rule to try on them. A path's stage is never below an arc's.
#[derive(Debug)]
struct Graph(BTreeSet<(u8, usize, usize)>, usize);

const END: usize = 4;

impl Schema for Graph {
    type Item = Edge;
    type Label = usize;

    fn rules(&self) -> impl Rule<Edge, usize> {
        let (end, is) = (Position::new(END), |rule| self.1 == rule);
        (
            rules!(Given: &(kind, i, j) in &self.0 => Arc(kind, Position::new(i), Position::new(j)) @ i + j),
            is(0).then(|| rules!(Three: Arc(0, i, k), Arc(2, l, _), Arc(1, k, l) => Path(i, end) @ k.index())),
            is(1).then(|| rules!(Four: Arc(3, m, _), Arc(1, k, l), Arc(0, i, k), Arc(2, l, m) => Path(i, end) @ m.index())),
            is(2).then(|| rules!(Middle: Arc(0, i, k), {Arc(1, k, l)}, Arc(2, l, m), Arc(3, m, _) => Path(i, end) @ i.index())),
            is(3).then(|| rules!(Ends: {Arc(0, i, k)}, Arc(1, k, l), Arc(2, l, m), {Arc(3, m, _)} => Path(i, end) @ i.index())),
            is(4).then(|| rules!(Sides: Arc(0, i, k), {Arc(1, k, l)}, {Arc(2, l, m)}, Arc(3, m, _) => Path(i, end))),
        )
    }

    fn is_goal(&self, edge: &Edge) -> bool {
        matches!(edge, Path(..))
    }
}

impl Graph {
    /// The cost of each different step, found by trying every chain of arcs.
    fn costs(&self) -> Vec<usize> {
        let mut chains = vec![Vec::<(u8, usize, usize)>::new()];
        for kind in 0..if self.1 == 0 { 3 } else { 4 } {
            let extend = |chain: &Vec<(u8, usize, usize)>| {
                let fits = |arc: &&(u8, usize, usize)| {
                    arc.0 == kind && chain.last().is_none_or(|last| last.2 == arc.1)
                };
                self.0
                    .iter()
                    .filter(fits)
                    .map(|&arc| [&chain[..], &[arc]].concat())
                    .collect::<Vec<_>>()
            };
            chains = chains.iter().flat_map(extend).collect();
        }
        let sides: &[u8] = [&[][..], &[], &[1], &[0, 3], &[1, 2]][self.1];
        let step = |chain: Vec<(u8, usize, usize)>| {
            let label = [chain[0].2, chain[2].2, chain[0].1, chain[0].1, 0][self.1];
            (
                chain[0].1,
                label,
                Vec::from_iter(chain.into_iter().filter(|arc| !sides.contains(&arc.0))),
            )
        };
        let steps: BTreeSet<_> = chains.into_iter().map(step).collect();
        steps
            .iter()
            .map(|(_, label, arcs)| label + arcs.iter().map(|arc| arc.1 + arc.2).sum::<usize>())
            .collect()
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4 * config().cases, ..config() })]

    #[test]
    fn counts_and_weights_are_those_of_the_whole_rule(
        arcs in prop::collection::btree_set((0..4u8, 0..END, 0..END), 8..40), rule in 0..5usize, seed: u64,
    ) {
        let (graph, engine) = (Graph(arcs, rule), Engine::new().with_order(Order::Shuffled(seed)));
        let (costs, forest) = (graph.costs(), engine.prove(&graph).unwrap().forest());
        let mut expected: Vec<_> = costs.iter().map(|&cost| cost as f64).collect();
        expected.sort_by(f64::total_cmp);
        let cost = |label: usize| label as f64;
        prop_assert_eq!(&Vec::from_iter(forest.ranked(cost).unwrap().map(|proof| proof.cost())), &expected);
        prop_assert_eq!(engine.best_first(&graph, cost).unwrap().proof().map(|proof| proof.cost()), expected.first().copied());
        prop_assert_eq!(engine.recognize(&graph).unwrap().is_accepted(), !costs.is_empty());
        if let Ok(count) = engine.evaluate(&graph, |_| Count::one()) {
            prop_assert_eq!(count.value(), &Count::from(costs.len() as u64));
        } else {
            prop_assert!(rule >= 2);
        }
        if let Ok(least) = engine.evaluate(&graph, |label| Tropical::new(cost(label))) {
            prop_assert_eq!(least.value().cost(), expected.first().copied().unwrap_or(f64::INFINITY));
        }
        let trace = engine.trace(&graph).unwrap();
        let steps = Vec::from_iter(trace.items().iter().filter(|item| item.is_goal()).flat_map(|item| item.steps()));
        prop_assert!(steps.iter().all(|step| step.replays()));
        prop_assert_eq!(steps.iter().filter(|step| !step.is_merged()).count(), costs.len());
        if let (0, Some(step)) = (rule, steps.first()) {
            let kinds = Vec::from_iter(step.premises().map(|premise| &trace.items()[premise].notation()[..5]));
            prop_assert_eq!(kinds, ["Arc[0", "Arc[2", "Arc[1"]);
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Item)]
enum Mixed {
    Left(Position, u32, u32, u32),
    Middle(u32, u32, u32, Position, Position),
    Right(Position, Position, Position),
    Done(Position),
}
use Mixed::{Done, Left, Middle, Right};

#[test]
fn the_order_of_joins_goes_by_positions_and_not_by_variables() {
    let schema = schema!(
        Mixed,
        (),
        Done(_),
        rules! {
            Given: => Left(Position::START, 1, 2, 3), Middle(1, 2, 3, Position::START, Position::START);
            Fold: Left(i, a, b, c), Middle(a, b, c, k, l), Right(k, l, _) => Done(i);
            Chain: Right(i, j, _), Right(m, n, _), Right(k, l, _), Right(j, k, _), Right(l, m, _) => Right(i, n, n);
        }
    );
    let [_, fold, chain] = &Inference::of(&schema)[..] else { panic!("not three rules") };
    assert_eq!((fold.joins(), fold.degree()), (Some("1 (2 3)"), Some(3)));
    assert_eq!(chain.degree(), Some(5));
}
