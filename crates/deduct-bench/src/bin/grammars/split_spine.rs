//! Satta & Schuler's conjecture: is parsing faster in their class? On narrowed XTAG, and on a dense grammar.

use deduct_bench::{cases, race, timed, xtag_sentences, xtag_skeleton};
use deduct_parsers::split_spine::narrow;
use deduct_parsers::{
    Bidirectional, Cyk, Earley, Grammar, Input, Limits, Parser, SplitSpine, TagSchema, dtag,
};

/// The growth probe's grammar, which derives every span and gap of aⁿ.
const DENSE: &str = r#"
    tree a = (S "a")
    tree pair = (S S! S!)
    tree left = (S@SA{left,right} "a" S*@NA)
    tree right = (S@SA{left,right} S*@NA "a")
    tree wrap = (S@SA{left,right} S! (S "a" (S@SA{left,right} S*@NA "a")) "a")"#;

/// Split-spine has overtaken `cyk` once it is faster at so many lengths in a row.
const WINS: usize = 4;

/// How many sentences are accepted, the firings, and the least of three times.
fn recognize(parser: &Parser, sentences: &[String]) -> (usize, u64, f64) {
    let run = || {
        let verdicts = sentences.iter().map(|sentence| parser.recognize(sentence).unwrap());
        verdicts.fold((0, 0), |sum, verdict| {
            (sum.0 + usize::from(verdict.is_accepted()), sum.1 + verdict.statistics().firings())
        })
    };
    let ((accepted, firings), first) = timed(run);
    (accepted, firings, (0..2).map(|_| timed(run).1).fold(first, f64::min))
}

pub fn run() {
    let xtag = xtag_skeleton();
    conjecture(&xtag);
    against_cyk(narrow(&xtag).grammar());
    overtaking("counting", 48, |parser, input| parser.parse(input).unwrap().statistics().firings());
    overtaking("recognition", 100, |parser, input| {
        parser.recognize(input).unwrap().statistics().firings()
    });
}

/// Parsers by `cyk` and by split-spine.
fn rivals(grammar: &Grammar) -> [Parser; 2] {
    [Parser::new(grammar, Cyk), Parser::new(grammar, SplitSpine)]
        .map(|parser| parser.unwrap().with_limits(Limits::none()))
}

/// The time to count the derivations of the test sentences, and of the news of up to 20 tokens.
fn against_cyk(narrowed: &Grammar) {
    let news = cases("cases/xtag-long/news.tsv").into_iter().map(|case| case.0);
    let news = news.filter(|sentence| sentence.split(' ').count() <= 20);
    let sentences: Vec<_> = xtag_sentences().into_iter().map(|case| case.0).chain(news).collect();
    let count = |parser: &Parser| -> Vec<_> {
        sentences.iter().map(|sentence| parser.parse(sentence).unwrap().count().cloned()).collect()
    };
    let [cyk, ours] = rivals(narrowed);
    assert!(count(&cyk) == count(&ours), "the counts differ");
    let [cyk, ours] = race(6, [&mut || drop(count(&cyk)), &mut || drop(count(&ours))]);
    println!(
        "\nCounting {} sentences: cyk {cyk:.2} s, split-spine {ours:.2} s, ratio {:.2}.",
        sentences.len(),
        ours / cyk
    );
}

/// Finds the length of aⁿ from which split-spine is faster. `work` returns its firings.
fn overtaking(task: &str, longest: usize, work: impl Fn(&Parser, &Input) -> u64) {
    let [cyk, ours] = rivals(&dtag::parse(DENSE).unwrap());
    println!("\n| tokens | cyk: firings | time | split-spine: firings | time | ratio |");
    println!("| --: | --: | --: | --: | --: | --: |");
    let mut wins = Vec::new();
    for length in (4..=longest).step_by(2) {
        let input = Input::from_tokens(vec!["a"; length]);
        let (mut many, mut few) = (0, 0);
        let [theirs, own] =
            race(4, [&mut || many = work(&cyk, &input), &mut || few = work(&ours, &input)]);
        let (their_ms, own_ms, ratio) = (1e3 * theirs, 1e3 * own, own / theirs);
        println!("| {length} | {many} | {their_ms:.1} ms | {few} | {own_ms:.1} ms | {ratio:.2} |");
        if own < theirs {
            wins.push(length);
        } else {
            wins.clear();
        }
        if wins.len() == WINS {
            return println!("\nIn {task}, split-spine is faster from {} tokens on.", wins[0]);
        }
    }
    println!("\nIn {task}, split-spine has not overtaken cyk at {longest} tokens.");
}

/// Recognition by several schemata, with sharing and without.
fn conjecture(xtag: &Grammar) {
    let narrowed = narrow(xtag);
    let pairs: usize = xtag
        .nodes()
        .filter(|node| node.is_adjoinable())
        .map(|node| node.attachable().count())
        .sum();
    let lost: usize = narrowed.forbidden().iter().map(|node| node.trees().len()).sum();
    println!(
        "Narrowing forbids {lost} of {pairs} pairs of node and tree, at {} nodes.\n",
        narrowed.forbidden().len()
    );

    let short: Vec<_> =
        xtag_sentences().into_iter().filter(|case| case.1).map(|case| case.0).collect();
    let long: Vec<_> = cases("cases/xtag-long/news.tsv").into_iter().map(|case| case.0).collect();
    println!(
        "| grammar | schema | sharing | {} short: accepted | firings | time | {} long: accepted | firings | time |",
        short.len(),
        long.len()
    );
    println!("| --- | --- | --- | --: | --: | --: | --: | --: | --: |");
    let row = |name: &str, grammar: &Grammar, schema: &'static dyn TagSchema, share: bool| {
        let parser = Parser::new(grammar, schema).unwrap().with_sharing(share);
        let cells = [&short, &long].map(|sentences| {
            let (accepted, firings, seconds) = recognize(&parser, sentences);
            format!("{accepted} | {:.1} M | {seconds:.2} s", firings as f64 / 1e6)
        });
        println!(
            "| {name} | {} | {} | {} |",
            schema.name(),
            if share { "on" } else { "off" },
            cells.join(" | ")
        );
    };
    for share in [false, true] {
        for schema in [&SplitSpine as &dyn TagSchema, &Cyk, &Earley, &Bidirectional] {
            row("narrowed", narrowed.grammar(), schema, share);
        }
    }
    row("whole", xtag, &Cyk, false);
    row("whole", xtag, &Cyk, true);
}
