//! All six schemata on XTAG, by sentence length, and each paper's against the one that it sets out to improve on.

use deduct_bench::{cases, race, timed, xtag_sentences, xtag_skeleton};
use deduct_parsers::split_spine::narrow;
use deduct_parsers::{
    Bidirectional, Cyk, Earley, Grammar, LeftCorner, Lr, Parser, SplitSpine, TagSchema, schemata,
};

const ROUNDS: usize = 5;

pub fn run() {
    let xtag = xtag_skeleton();
    let narrowed = narrow(&xtag);
    let long = cases("cases/xtag-long/news.tsv").into_iter().map(|case| case.0);
    let all: Vec<_> = xtag_sentences().into_iter().map(|case| case.0).chain(long).collect();
    by_length(&xtag, narrowed.grammar(), &all);
    side_by_side(&xtag, narrowed.grammar());
}

/// The short sentences and the news of up to 20 tokens. Two schemata take turns on each sentence.
fn side_by_side(xtag: &Grammar, narrowed: &Grammar) {
    let news = cases("cases/xtag-long/news.tsv").into_iter().map(|case| case.0);
    let news = news.filter(|sentence| sentence.split(' ').count() <= 20);
    let sentences: Vec<_> = xtag_sentences().into_iter().map(|case| case.0).chain(news).collect();
    let pairs: [(&str, &Grammar, [&'static dyn TagSchema; 2]); 4] = [
        ("whole", xtag, [&LeftCorner, &Earley]),
        ("whole", xtag, [&Bidirectional, &Cyk]),
        ("narrowed", narrowed, [&SplitSpine, &Cyk]),
        ("whole", xtag, [&Lr, &Earley]),
    ];
    println!("\n| {} sentences | grammar | times | ratio |", sentences.len());
    println!("| --- | --- | --: | --: |");
    for (name, grammar, pair) in pairs {
        let [one, other] = pair.map(|schema| Parser::new(grammar, schema).unwrap());
        let (mut above, mut below) = (0.0, 0.0);
        for sentence in &sentences {
            let parse = |parser: &Parser| _ = parser.parse(sentence).unwrap();
            let least = race(ROUNDS, [&mut || parse(&one), &mut || parse(&other)]);
            (above, below) = (above + least[0], below + least[1]);
        }
        let [one, other] = pair.map(|schema| schema.name());
        println!(
            "| {one} ÷ {other} | {name} | {above:.2} s ÷ {below:.2} s | {:.2} |",
            above / below
        );
    }
}

fn by_length(xtag: &Grammar, narrowed: &Grammar, all: &[String]) {
    println!(
        "| tokens | sentences | schema | items | firings | time |\n| --- | --: | --- | --: | --: | --: |"
    );
    for (shortest, longest) in [(1, 7), (8, 15), (16, 30), (40, 40)] {
        let has_length =
            |sentence: &&String| (shortest..=longest).contains(&sentence.split(' ').count());
        let sentences: Vec<_> = all.iter().filter(has_length).collect();
        for &schema in schemata() {
            let parser =
                Parser::new(xtag, schema).or_else(|_| Parser::new(narrowed, schema)).unwrap();
            let count = || {
                sentences.iter().fold([0, 0], |[items, firings], sentence| {
                    let parse = parser.parse(*sentence).unwrap();
                    [items + parse.statistics().items(), firings + parse.statistics().firings()]
                })
            };
            // The first round also builds the LR states.
            let ((sums, first), (_, second)) = (timed(count), timed(count));
            let [items, firings] = sums.map(|sum| sum / sentences.len() as u64);
            let milliseconds = 1e3 * first.min(second) / sentences.len() as f64;
            println!(
                "| {shortest}–{longest} | {} | {} | {items} | {firings} | {milliseconds:.1} ms |",
                sentences.len(),
                schema.name()
            );
        }
    }
}
