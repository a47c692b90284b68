//! Lattices on XTAG, and what it costs to weigh a parse anew or to pack its forest.

use deduct_bench::{cases, peak_megabytes_of, race, xtag_skeleton};
use deduct_parsers::{Input, Lattice, Parser, default_schema};

const POSITIONS: usize = 30;

/// At each position, the word that each sentence has there. An empty arc at every fifth may stand in for it.
fn lattice(sentences: &[Vec<&str>], with_empty_arcs: bool) -> Input {
    let mut builder = Lattice::builder(0);
    for k in 0..POSITIONS {
        let (from, to) = (k as u64, k as u64 + 1);
        for (rank, sentence) in sentences.iter().enumerate() {
            builder.arc(from, to, sentence[k], rank as f64);
        }
        if with_empty_arcs && k % 5 == 2 {
            builder.empty_arc(from, to, 1.0);
        }
    }
    builder.final_state(POSITIONS as u64, 0.0);
    builder.build().unwrap().into()
}

pub fn run() {
    let news = cases("cases/xtag-long/news.tsv");
    let long = news.iter().map(|case| case.0.split(' ').collect::<Vec<_>>());
    let long: Vec<_> = long.filter(|words| words.len() >= POSITIONS).take(3).collect();
    let inputs = [
        ("one sentence", Input::from_tokens(long[0].clone())),
        ("3 words at each position", lattice(&long, false)),
        ("and 6 empty arcs", lattice(&long, true)),
    ];
    let parser = Parser::new(&xtag_skeleton(), default_schema()).unwrap();
    println!(
        "| input | derivations | `parse` | peak memory | `weighed`, `best` | `forest` | its nodes |"
    );
    println!("| --- | --: | --: | --: | --: | --: | --: |");
    let parsed = inputs.map(|(name, input)| {
        let [parsing] = race(3, [&mut || drop(parser.parse(&input).unwrap())]);
        (name, input, parsing, peak_megabytes_of(std::process::id()))
    });
    for (name, input, parsing, megabytes) in parsed {
        let parse = parser.parse(&input).unwrap();
        let (count, mut nodes) = (parse.count().unwrap().to_string(), 0);
        let mut weigh = || {
            let weighed = parse.weighed(|tree| 1.0 / (1 + tree.tree_id().index()) as f64);
            assert_eq!(weighed.unwrap().best(1).unwrap().len(), 1);
        };
        let [weighing, packing] =
            race(2, [&mut weigh, &mut || nodes = parse.forest().unwrap().nodes().len()]);
        println!(
            "| {name} | {:.1e} | {parsing:.2} s | {megabytes:.0} MB | {weighing:.3} s | {packing:.2} s | {nodes} |",
            count.parse::<f64>().unwrap()
        );
    }
}
