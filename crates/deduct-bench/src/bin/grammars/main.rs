//! Benchmarks on real grammars. The argument names one.

mod best;
mod context_free;
mod corpus;
mod left_corner;
mod news;
mod pipeline;
mod scale;
mod schemata;
mod split_spine;
mod supertags;

const BENCHMARKS: [(&str, fn()); 10] = [
    ("cfg", context_free::run),
    ("news", news::run),
    ("schemata", schemata::run),
    ("left-corner", left_corner::run),
    ("split-spine", split_spine::run),
    ("best", best::run),
    ("pipeline", pipeline::run),
    ("corpus", corpus::run),
    ("scale", scale::run),
    ("supertags", supertags::run),
];

fn main() {
    let name = std::env::args().nth(1).unwrap_or_default();
    let Some((_, run)) = BENCHMARKS.iter().find(|benchmark| benchmark.0 == name) else {
        eprintln!("name one of: {}", BENCHMARKS.map(|benchmark| benchmark.0).join(", "));
        std::process::exit(2);
    };
    run();
}
