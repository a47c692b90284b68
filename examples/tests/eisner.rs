use deduct_core::Plan;
use deduct_testing::{Check, Level, Outcome};
use proptest::collection::vec;

use super::*;

/// Every projective tree, as its arcs: all choices of heads that have no cycle and no crossing.
fn trees(n: usize) -> impl Iterator<Item = Vec<(usize, usize)>> {
    let choices = (0..(n + 1).pow(n as u32)).map(move |code| {
        Vec::from_iter((1..=n).map(|word| (code / (n + 1).pow(word as u32 - 1) % (n + 1), word)))
    });
    choices.filter(move |arcs| {
        let reaches_root = |word| {
            (0..n).fold(word, |word: usize, _| word.checked_sub(1).map_or(0, |k| arcs[k].0)) == 0
        };
        let ends = || arcs.iter().map(|&(a, b)| (a.min(b), a.max(b)));
        (1..=n).all(reaches_root)
            && !ends().any(|(a, b)| ends().any(|(c, d)| a < c && c < b && b < d))
    })
}

/// The number of trees, the logarithm of their total weight, and the least cost.
#[derive(Debug)]
struct Summary(u128, f64, f64);

impl PartialEq for Summary {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0 && (self.1 - other.1).abs() < 1e-9 && (self.2 - other.2).abs() < 1e-9
    }
}

impl Outcome for Summary {
    const LEVEL: Level = Level::Count;

    fn verdict(&self) -> Option<bool> {
        Some(self.0 > 0)
    }
}

#[test]
fn it_finds_every_tree_once_and_the_cheapest_first() {
    let parsed = |costs: &Vec<Vec<f64>>, words: &[()]| {
        let cost = |(head, dependent): (usize, usize)| costs[head][dependent];
        let forest = Engine::new().prove(&Eisner(words.len())).unwrap().forest();
        let total = forest.inside(|arc| LogProbability::from_ln(-cost(arc))).unwrap().total().ln();
        let search = Engine::new().best_first(&Eisner(words.len()), cost).unwrap();
        Summary(forest.count().to_u128().unwrap(), total, search.proof().unwrap().cost())
    };
    let on_lanes = |costs: &Vec<Vec<f64>>, words: &[()]| {
        let cost = |(head, dependent): (usize, usize)| costs[head][dependent];
        let (engine, system) = (Engine::new().with_plan(Plan::Lanes), Eisner(words.len()));
        let count = engine.evaluate(&system, |_| Count::one()).unwrap();
        let total = engine.evaluate(&system, |arc| LogProbability::from_ln(-cost(arc))).unwrap();
        let best = engine.best(&system, cost).unwrap();
        assert!(best.statistics().rules()[1..].iter().all(|rule| rule.has_lanes()));
        let least = best.proof().unwrap().labels().map(cost).sum();
        Summary(count.value().to_u128().unwrap(), total.value().ln(), least)
    };
    let listed = |costs: &Vec<Vec<f64>>, words: &[()]| {
        let cost = |(head, dependent): (usize, usize)| costs[head][dependent];
        let all: Vec<f64> =
            trees(words.len()).map(|arcs| arcs.into_iter().map(cost).sum()).collect();
        let total: f64 = all.iter().map(|cost| (-cost).exp()).sum();
        Summary(all.len() as u128, total.ln(), all.into_iter().fold(f64::INFINITY, f64::min))
    };
    let sentences = |_: &_| (1..6).map(|n| vec![(); n]).collect();
    let (check, costs) = (Check::new().with_cases(60), vec(vec(0.0..9.0, 6), 6));
    check.equivalent_on(costs.clone(), sentences, parsed, listed).unwrap();
    check.equivalent_on(costs, sentences, on_lanes, listed).unwrap();
}

#[test]
fn it_runs() {
    main().unwrap();
}
