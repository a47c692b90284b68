//! Counting the derivations of long XTAG sentences, beside a specialised C++ counter, and what
//! features add to that.

use std::fs::File;
use std::hint::black_box;
use std::process::Command;

use deduct_bench::{cases, data, peak_megabytes_of, timed};
use deduct_parsers::{Parser, Reader, default_schema};

const ROUNDS: usize = 3;
const NEWS: &str = "cases/xtag-long/news.tsv";
const PUD: &str = "cases/xtag-long/pud-features.tsv";

/// The baseline's time for counting alone.
fn baseline() -> f64 {
    let mut command = Command::new("python3");
    let output = command
        .arg(data("bench/xtag-baseline/count.py"))
        .stdin(File::open(data(NEWS)).unwrap())
        .output()
        .unwrap();
    assert!(output.status.success(), "the baseline needs python3 and g++");
    String::from_utf8_lossy(&output.stdout)
        .lines()
        .map(|line| line.rsplit('\t').next().unwrap().parse::<f64>().unwrap())
        .sum()
}

fn count(parser: &Parser, path: &str) -> f64 {
    let time = |(sentence, expected): &(String, String)| {
        let (count, seconds) =
            timed(|| parser.parse(sentence).unwrap().count().unwrap().to_string());
        assert_eq!(count, *expected);
        seconds
    };
    cases(path).iter().map(time).sum()
}

/// The seconds to count the derivations of `sentences`, and to explain those that features reject.
fn count_and_explain(sentences: &[String], features: bool) -> [f64; 2] {
    let reader = Reader::new().with_features(features);
    let loaded = reader.read(data("grammars/xtag-english")).unwrap();
    let parser = Parser::new(loaded.grammar(), default_schema()).unwrap();
    let mut seconds = [0.0; 2];
    for sentence in sentences {
        let (parse, counting) = timed(|| parser.parse(sentence).unwrap());
        seconds[0] += counting;
        seconds[1] += timed(|| black_box(parse.clash())).1;
    }
    seconds
}

fn with_and_without_features() {
    let sentences = |path| cases(path).into_iter().map(|case| case.0).collect::<Vec<_>>();
    let news = sentences(NEWS);
    let [.., first, second] = &news[..] else { panic!("the longest news come last") };
    let long = vec![format!("{} , and {second}", first.trim_end_matches(" ."))];
    let tokens = format!("{} tokens", long[0].split(' ').count());

    println!("| sentences | without features | with | ratio | with clashes explained | ratio |");
    println!("| --- | --: | --: | --: | --: | --: |");
    for (name, sentences) in [("news", news), ("PUD", sentences(PUD)), (&*tokens, long)] {
        let mut least = [f64::INFINITY; 3];
        for _ in 0..ROUNDS {
            let [without, _] = count_and_explain(&sentences, false);
            let [with, explaining] = count_and_explain(&sentences, true);
            let round = [without, with, with + explaining];
            least = std::array::from_fn(|k| least[k].min(round[k]));
        }
        let [without, with, explained] = least;
        println!(
            "| {name} | {without:.2} s | {with:.2} s | {:.1} | {explained:.2} s | {:.1} |",
            with / without,
            explained / without
        );
    }
}

pub fn run() {
    against_baseline();
    println!();
    with_and_without_features();
}

fn against_baseline() {
    println!("| sentences | loading | counting | baseline | ratio | peak memory |");
    println!("| --- | --: | --: | --: | --: | --: |");
    for (features, path) in [(false, NEWS), (true, "cases/xtag-long/news-features.tsv")] {
        let mut least = [f64::INFINITY; 3];
        for _ in 0..ROUNDS {
            let reader = Reader::new().with_features(features);
            let (loaded, loading) = timed(|| reader.read(data("grammars/xtag-english")).unwrap());
            // A new grammar and a new thread, so that no round finds the unifications of the last.
            let parser = Parser::new(loaded.grammar(), default_schema()).unwrap();
            let counting = std::thread::spawn(move || count(&parser, path)).join().unwrap();
            let round = [loading, baseline(), counting];
            least = std::array::from_fn(|k| least[k].min(round[k]));
        }
        let [loading, baseline, counting] = least;
        println!(
            "| {path} | {loading:.2} s | {counting:.2} s | {baseline:.2} s | {:.2} | {:.0} MB |",
            counting / baseline,
            peak_megabytes_of(std::process::id())
        );
    }
}
