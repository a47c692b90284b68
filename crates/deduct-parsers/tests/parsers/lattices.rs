//! Lattices as input. `PROPTEST_CASES=5000` makes the long run.

use deduct_parsers::lr::Automaton;
use deduct_parsers::schema::{Deduction, Run, Selection};
use deduct_parsers::{
    Cfg, Cyk, Earley, Input, Lattice, LatticeBuilder, LatticeError, Limits, Parser, Rejection,
    SplitSpine, Stop, TagSchema, schemata,
};
use deduct_testing::{Check, Failure, Grammars, Report};

use crate::packed::assert_packs_its_derivations;
use crate::{cases, grammar, parsers};

/// Arcs as `FROM TO WORD COST`, with `-` for no word, and final states as `STATE COST`. The start is 0.
fn builder(lines: &str) -> LatticeBuilder {
    let mut builder = Lattice::builder(0);
    for line in lines.split(',').filter(|line| !line.is_empty()) {
        let fields: Vec<_> = line.split_whitespace().collect();
        let (state, cost) = (|k: usize| fields[k].parse().unwrap(), |k: usize| fields[k].parse());
        match fields[..] {
            [_, _] => builder.final_state(state(0), cost(1).unwrap()),
            [_, _, "-", _] => builder.empty_arc(state(0), state(1), cost(3).unwrap()),
            _ => builder.arc(state(0), state(1), fields[2], cost(3).unwrap()),
        };
    }
    builder
}

fn lattice(lines: &str) -> Lattice {
    builder(lines).build().unwrap()
}

/// A row of states, with these words from each to the next.
fn sausage(length: u64, words: &[&str], cost: f64) -> Lattice {
    let arcs =
        (0..length).flat_map(|k| words.iter().map(move |w| format!("{k} {} {w} {cost},", k + 1)));
    lattice(&format!("{}{length} 0", arcs.collect::<String>()))
}

fn assert_exact(schema: &'static dyn TagSchema, grammars: Grammars, seed: u64) -> Report {
    let check = Check::new().with_grammars(grammars).with_seed(seed);
    let report = check.with_cases(cases(300) as usize / 10).exact_on_lattices(schema).unwrap();
    println!("{schema:?} on lattices: {report}");
    assert_eq!((report.refused(), report.undecided(), report.partial()), (0, 0, 0));
    report
}

#[test]
fn each_general_schema_finds_on_a_lattice_what_it_finds_on_its_paths() {
    let general = schemata().iter().filter(|schema| schema.name() != SplitSpine.name());
    for (k, &schema) in general.enumerate() {
        assert!(assert_exact(schema, Grammars::any(), 100_000 * k as u64).with_clash() > 0);
    }
}

#[test]
fn so_do_the_others_on_their_classes() {
    assert!(assert_exact(&SplitSpine, Grammars::wide_split_spine(), 0).with_clash() > 0);
    assert!(assert_exact(&Cfg, Grammars::any().with_adjunction(false), 0).with_features() > 0);
    assert_exact(&Cfg, Grammars::context_free(), 0);
    // Only without empty words does it look at the words before.
    assert_exact(&Cfg, Grammars::context_free().with_empty_words(false), 100_000);
}

/// A schema that says nothing of lattices.
struct Released;

impl TagSchema for Released {
    fn name(&self) -> &str {
        "released"
    }

    fn deduce(&self, trees: &Selection, run: Run<'_>) -> Deduction {
        Earley.deduce(trees, run)
    }
}

#[test]
fn a_schema_that_does_not_admit_lattices_is_given_none() {
    let (grammar, input) = (grammar("tree a = (S \"a\")"), lattice("0 1 a 0, 1 0"));
    let parser = Parser::new(&grammar, Released).unwrap();
    let refusals = [
        parser.parse(&input).err(),
        parser.recognize(&input).err(),
        parser.count(&input).err(),
        parser.trace(&input).err(),
        parser.select(&input).err(),
        Automaton::new(&grammar).run(&input).err(),
    ];
    for refusal in refusals {
        assert_eq!(refusal.unwrap().to_string(), "the schema parses sentences, but no lattices");
    }
    let check = Check::new().with_cases(3).exact_on_lattices(Released);
    assert!(matches!(check, Err(Failure::Vacuous(report)) if report.refused() == 3));
}

#[test]
fn a_derivation_says_which_words_and_arcs_it_chose() {
    let trees =
        "tree s weight 0.5 = (S N! \"sleeps\")\ntree n = N+\nentry \"she\" = n\nentry \"Kim\" = n";
    let input = lattice("2 3 sleeps 1, 0 1 she 2, 0 1 Kim 0.5, 1 2 - 0.25, 0 2 who 0, 3 4");
    for parser in parsers(&grammar(trees)) {
        let parse = parser.parse(&input).unwrap();
        let best = parse.best(5).unwrap();
        let sentences: Vec<_> = best.iter().map(|found| found.input().to_string()).collect();
        assert_eq!(sentences, ["Kim sleeps", "she sleeps"]);
        assert_eq!(best[0].path(), [2, 3, 0]);
        assert_eq!(best[0].to_string(), "(s[2] (1 n[1]))");
        assert_eq!(best[0].derived().to_string(), "(S (N Kim) sleeps)");
        assert!((best[0].ln_weight() - (0.5f64.ln() - 5.75)).abs() < 1e-12);
        assert!(parse.samples(1).unwrap().take(20).all(|sample| best.contains(&sample)));
        assert!(parse.ranking(1).unwrap().ties().is_empty());
        assert_packs_its_derivations(&parse, "");
    }
}

#[test]
fn exponentially_many_paths_are_counted() {
    let trees = "tree end = (S \"a\")\ntree a = (S \"a\" S!)\ntree b = (S \"b\" S!)";
    for parser in parsers(&grammar(trees)) {
        let count = |input: &Lattice| parser.count(input).unwrap().value().unwrap().to_u128();
        assert_eq!(count(&sausage(40, &["a", "b", "c"], 0.0)), Some(1 << 39));
        // Each path with a word ends in `a`, and each empty arc has a twin.
        let empty = sausage(30, &["a", "-", "-"], 0.0);
        assert_eq!(count(&empty), Some(3u128.pow(30) - (1 << 30)));
    }
}

#[test]
fn paths_without_words_are_the_empty_sentence() {
    let input = lattice("0 1 - 1, 0 1 - 2, 0 1 a 0, 1 0, 0 3");
    for parser in parsers(&grammar("tree none = (S \"\")\ntree a = (S \"a\")")) {
        let parse = parser.parse(&input).unwrap();
        let best = parse.best(9).unwrap();
        let found: Vec<_> = best.iter().map(|own| (own.path(), own.ln_weight())).collect();
        assert_eq!(found, [(&[2][..], 0.0), (&[0], -1.0), (&[1], -2.0), (&[], -3.0)]);
        assert_packs_its_derivations(&parse, "");
    }
}

#[test]
fn large_costs_do_not_underflow() {
    let trees = "tree a = (S \"a\")\ntree two = (S S! S!)";
    for cost in [5e3, -5e3] {
        for parser in [&Cfg as &dyn TagSchema, &Cyk].map(|own| Parser::new(&grammar(trees), own)) {
            let (parser, input) = (parser.unwrap(), sausage(40, &["a", "a"], cost));
            let parse = parser.parse(&input).unwrap();
            let trees = parser.ln_total_weight("a ".repeat(40).as_str()).unwrap();
            let expected = trees.value().unwrap() + 40.0 * (2f64.ln() - cost);
            let alone = *parser.ln_total_weight(&input).unwrap().value().unwrap();
            for total in [alone, parse.ln_total_weight().unwrap()] {
                assert!((total - expected).abs() < 1e-6, "{total} is not {expected}");
            }
        }
    }
}

#[test]
fn only_the_first_word_of_a_path_loses_its_capital() {
    let mut builder = grammar(
        "tree one = (S \"go\")\ntree two = (S \"now\" \"go\")\ntree v = S+\nentry \"go\" = v\ntree so = (S \"now\" S!)",
    )
    .to_builder();
    builder.lowercase_first(true);
    let input = lattice("0 1 - 0, 0 1 now 0, 1 2 Go 0, 2 0");
    for parser in parsers(&builder.build().unwrap()) {
        let all: Vec<_> = parser.parse(&input).unwrap().derivations().collect();
        assert!(all.len() == 2 && all.iter().all(|own| own.path() == [0, 2]), "{all:?}");
    }
}

#[test]
fn what_is_no_lattice_is_refused() {
    for (lines, error) in [
        ("0 1 a 0, 1 2 a 0, 2 1 - 0, 2 3 a 0, 3 0", LatticeError::Cycle { arc: 2 }),
        ("0 1 a 0, 7 7 a 0, 1 0", LatticeError::Cycle { arc: 1 }),
        ("0 1 a 0", LatticeError::NoFinalState),
        ("0 1 a 0, 0 1 a NaN, 1 0", LatticeError::ArcCost { arc: 1 }),
        ("0 1 a 0, 1 -inf", LatticeError::FinalCost { state: 1 }),
        ("0 1 a 0, 1 0, 1 2", LatticeError::FinalTwice { state: 1 }),
    ] {
        assert_eq!(builder(lines).build().err(), Some(error), "{lines}");
    }
}

#[test]
fn unknown_words_are_blamed_only_if_each_path_has_one() {
    for parser in parsers(&grammar("tree a = (S \"a\" \"a\")")) {
        let why = |lines| Rejection::of(&parser.parse(lattice(lines)).unwrap()).unwrap();
        assert_eq!(why("0 1 a 0, 0 1 x 0, 1 0"), Rejection::NoStructure(Vec::new()));
        assert_eq!(why("0 1 a 0, 1 2 a 0, 5 0"), Rejection::NoStructure(Vec::new()));
        let unknown = why("0 1 a 0, 1 2 xx 0, 1 2 yy 0, 2 0").to_string();
        assert!(unknown.contains("word: `xx`") && unknown.contains("word: `yy`"), "{unknown}");
    }
}

#[test]
fn a_lattice_that_is_too_large_is_given_up_on() {
    let parser = Parser::new(&grammar("tree a = (S \"a\")"), Cyk).unwrap();
    let input = Input::from(sausage(400, &["a", "-"], 0.0));
    assert!(parser.parse(&input).unwrap_err().to_string().contains("more than 65000 arcs"));
    let small = parser.with_limits(Limits::none().with_memory(1 << 20));
    assert_eq!(small.parse(&input).unwrap_err().stop(), Some(Stop::Memory));
}
