//! The best tree of the example `eisner`, on both plans.

#[path = "../../../../examples/eisner.rs"]
#[expect(dead_code, reason = "the example has a `main` of its own")]
mod example;

use deduct_bench::race;
use deduct_core::{Engine, Plan, Search};
use example::Eisner;

fn main() {
    println!("| words | `best` | `best` on the agenda | ratio | `search` | ratio |");
    println!("| --: | --: | --: | --: | --: | --: |");
    for words in [25, 100, 300] {
        let random = std::iter::successors(Some(1u32), |x| {
            Some(x.wrapping_mul(1_664_525).wrapping_add(1_013_904_223))
        });
        let costs: Vec<_> =
            random.map(|x| f64::from(x >> 8) / 1e6).take((words + 1) * (words + 1)).collect();
        let cost = |(head, dependent): (usize, usize)| costs[head * (words + 1) + dependent];
        let (system, engine) = (Eisner(words), Engine::new());
        let least = engine.run(&system).search(cost, |_| 0.0).unwrap().proof().unwrap().cost();
        let check =
            |search: Search<_, _>| assert!((search.proof().unwrap().cost() - least).abs() < 1e-9);
        let [ours, agenda, best_first] = race(
            if words > 100 { 3 } else { 30 },
            [
                &mut || check(engine.best(&system, cost).unwrap()),
                &mut || check(Engine::new().with_plan(Plan::Agenda).best(&system, cost).unwrap()),
                &mut || check(engine.run(&system).search(cost, |_| 0.0).unwrap()),
            ],
        )
        .map(|seconds| seconds * 1e3);
        println!(
            "| {words} | {ours:.1} ms | {agenda:.1} ms | {:.1}× | {best_first:.1} ms | {:.1}× |",
            agenda / ours,
            best_first / ours
        );
    }
}
