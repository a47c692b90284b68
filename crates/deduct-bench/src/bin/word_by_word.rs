//! Earley on an unambiguous grammar: all words at once, and one at a time.

use deduct_bench::race;
use deduct_core::{Count, Engine, Item, Position, Schema, Semiring, rules, schema};

/// Arithmetic, in which capitals are non-terminals.
const GRAMMAR: [(u8, &[u8]); 7] = [
    (b'S', b"E"),
    (b'E', b"E+T"),
    (b'E', b"T"),
    (b'T', b"T*F"),
    (b'T', b"F"),
    (b'F', b"(E)"),
    (b'F', b"n"),
];

#[derive(Clone, Copy, PartialEq, Eq, Hash, Item)]
enum Edge {
    Dotted(usize, usize, Position, Position),
    Done(u8, Position, Position),
}
use Edge::{Done, Dotted};

/// The words are `given`, and the goal spans so many.
fn earley(given: &[u8], length: usize) -> impl Schema<Item = Edge, Label = ()> {
    let next = |p: usize, dot: usize| GRAMMAR[p].1.get(dot).copied();
    let rules = rules! {
        Word: (i, &w) in Position::each(given) => Done(w, i, i + 1) @ ();
        Init: => Dotted(0, 0, Position::START, Position::START);
        Predict: {Dotted(p, dot, _, j)}, b = next(p, dot)?, (q, &(b, _)) in GRAMMAR.iter().enumerate() => Dotted(q, 0, j, j);
        Complete: Dotted(p, dot, i, k), b = next(p, dot)?, Done(b, k, j) => Dotted(p, dot + 1, i, j);
        Finish: Dotted(p, dot, i, j), None = next(p, dot) => Done(GRAMMAR[p].0, i, j);
    };
    schema(rules, move |edge| *edge == Done(b'S', Position::START, Position::new(length)))
}

fn main() {
    println!(
        "| words | kept | at once | one at a time | ratio | with a mark at each word | ratio |"
    );
    println!("| --: | --- | --: | --: | --: | --: | --: |");
    for repeats in [125, 1250] {
        let input = [b"n*(n+n)+".repeat(repeats), b"n".to_vec()].concat();
        let (engine, whole, open) =
            (Engine::new(), earley(&input, input.len()), earley(&[], input.len()));
        let words = || Position::each(&input).map(|(i, &w)| [Done(w, i, i + 1)]);
        let recognize = |marks: bool| {
            let mut run = engine.start(&open).unwrap();
            for word in words() {
                _ = marks.then(|| run.mark());
                run.add(word).unwrap();
            }
            assert!(run.has_goal());
        };
        let count = |marks: bool| {
            let mut run = engine.start_weighted(&open, |()| Count::one()).unwrap();
            for word in words() {
                _ = marks.then(|| run.mark());
                run.add(word).unwrap();
            }
            assert_eq!(
                run.value(&Done(b'S', Position::START, Position::new(input.len()))),
                Some(Count::one())
            );
        };
        let times = race(
            100,
            [
                &mut || assert!(engine.recognize(&whole).unwrap().is_accepted()),
                &mut || recognize(false),
                &mut || recognize(true),
                &mut || assert_eq!(*engine.evaluate(&whole, |()| Count::one()).unwrap().value(), 1),
                &mut || count(false),
                &mut || count(true),
            ],
        )
        .map(|seconds| seconds * 1e3);
        for (kept, &[once, fed, marked]) in
            ["verdict", "counts"].into_iter().zip(times.as_chunks().0)
        {
            println!(
                "| {} | {kept} | {once:.2} ms | {fed:.2} ms | {:.2} | {marked:.2} ms | {:.2} |",
                input.len(),
                fed / once,
                marked / once
            );
        }
    }
}
