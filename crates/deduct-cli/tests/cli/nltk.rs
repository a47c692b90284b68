//! The commands on context-free grammars in NLTK's notation.

use crate::Folder;

const STARS: &str = include_str!("../../../../examples/stars.pcfg");

#[test]
fn a_pcfg_and_its_conversion_give_the_same_answers() {
    let converted = Folder::with(&[("g.pcfg", STARS)]).run("convert --grammar g.pcfg", "");
    assert_eq!((converted.status, &*converted.err), (0, ""));
    let folder = Folder::with(&[("g.pcfg", STARS), ("g.dtag", &converted.out)]);
    for schema in deduct_parsers::schemata().iter().map(|schema| schema.name()) {
        for grammar in ["g.pcfg", "g.dtag"] {
            let command =
                format!("parse --grammar {grammar} --schema {schema} --output jsonl --best 1");
            let parsed = folder.run(&command, "she saw stars\nshe saw stars with a comet\nshe saw");
            assert_eq!(parsed.column("derivations"), ["1", "2", "0"], "{command}");
            let best = &parsed.column("best")[0][0];
            let weight = 0.3 * 0.7 * 0.5 * 0.2 * 0.4;
            assert!((best["weight"].as_f64().unwrap() / weight - 1.0).abs() < 1e-12, "{command}");
            assert!(
                best["derivation"]
                    .as_str()
                    .unwrap()
                    .starts_with(r#"("S -> NP VP" (1 "NP -> 'she'""#)
            );
        }
    }
    assert_eq!(folder.run("diff g.pcfg g.dtag", "").status, 0);
}

#[test]
fn terminals_match_exactly() {
    let grammar = r#"S -> 'S' | 'U.S.' | '(' S ')' | '"' S '"' | S "'s" | S '.'"#;
    let folder = Folder::with(&[("g.cfg", grammar)]);
    let sentences = "S\ns\nU.S.\n( \" S \" )\n(\"S\")\nS's.";
    let counts = |flags| {
        let command = format!("parse --grammar g.cfg --output jsonl {flags}");
        folder.run(&command, sentences).column("derivations")
    };
    assert_eq!(counts(""), ["1", "0", "1", "1", "1", "1"]);
    assert_eq!(counts("--pretokenized"), ["1", "0", "1", "1", "0", "0"]);
}

#[test]
fn a_left_side_shows_its_productions() {
    let folder = Folder::with(&[("g.pcfg", STARS)]);
    let shown = folder.run("show --grammar g.pcfg VP", "").out;
    let titles: Vec<_> = shown.lines().filter(|line| line.contains("->")).collect();
    assert_eq!(titles, ["VP -> V NP", "VP -> VP PP"]);
    assert_eq!(folder.run("show --grammar g.pcfg AP", "").status, 2);
}

/// Repeating a pass over all productions until nothing changes would take 10,000 passes.
#[test]
fn a_long_chain_of_productions_is_checked_and_listed() {
    let chain: String = (0..10_000).map(|k| format!("A{k} -> A{}\n", k + 1)).collect();
    let grammar = chain + "A10000 -> 'a' | 'b' A10000 | Lost\n";
    let folder = Folder::with(&[("g.cfg", &grammar)]);
    let checked = folder.run("check --grammar g.cfg", "");
    assert!(checked.out.contains("never be used: 1\n  A10000 -> Lost: "), "{}", checked.out);
    assert_eq!(checked.err.matches("warning").count(), 1);
    assert_eq!(folder.run("generate --grammar g.cfg --max-length 2", "").out, "a\nb a\n");

    let error = folder.run("check --grammar g.cfg --start B", "").err;
    assert!(error.contains("(initial trees have 10001 other labels)"), "{error}");
}
