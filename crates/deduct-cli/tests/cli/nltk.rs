//! The commands on context-free grammars in NLTK's notation.

use crate::Folder;

const STARS: &str = include_str!("../../../../examples/stars.pcfg");

#[test]
fn a_pcfg_and_its_conversion_give_the_same_answers() {
    let converted = Folder::with(&[("g.pcfg", STARS)]).run("convert --grammar g.pcfg", "");
    assert_eq!((converted.status, &*converted.err), (0, ""));
    let folder = Folder::with(&[("g.pcfg", STARS), ("g.dtag", &converted.out)]);
    for schema in deduct_parsers::schemata().iter().map(|schema| schema.name()).chain(["cfg"]) {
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

#[test]
fn only_gives_one_answer_and_the_status() {
    let folder =
        Folder::with(&[("g.pcfg", STARS), ("g.dtag", r#"tree s = (S "a")  tree b = (S S* "a")"#)]);
    let run = |options: &str| {
        folder.run(
            &format!("parse --grammar g.pcfg {options}"),
            "she saw stars with a comet\nshe saw",
        )
    };
    let whole = run("--output jsonl --best 1 --marginals");
    for schema in ["", "--schema earley"] {
        let [count, best, weight] = ["count", "best", "weight"]
            .map(|only| run(&format!("--output jsonl --only {only} {schema}")));
        for only in [&count, &best, &weight] {
            assert_eq!((only.status, only.column("status")), (0, whole.column("status")));
        }
        assert_eq!(count.column("derivations"), ["2", "0"]);
        assert_eq!(best.column("best")[0][0]["derived"], whole.column("best")[0][0]["derived"]);
        assert_eq!(best.column("best")[1], serde_json::json!([]));
        let [total, expected] =
            [&weight, &whole].map(|run| run.column("ln_total_weight")[0].as_f64().unwrap());
        assert!((total - expected).abs() < 1e-12 && weight.column("total_weight")[1] == 0.0);
        assert!(best.column("derivations")[0].is_null() && !count.out.contains("weight"));
    }
    assert!(run("--only count").out.contains("accepted, 2 derivations\n\n2:"));
    assert!(run("--only weight").out.contains("  accepted\n\n  total weight 0.000"));
    assert_eq!(run("--only best --max-items 3 --output jsonl").column("status")[0], "limit");
    assert_eq!([run("--only best --best 2").status, run("--only all").status], [2, 2]);
    assert_eq!(folder.run("parse --grammar g.dtag --schema cfg", "a").status, 3);
}

#[test]
fn the_default_schema_is_cfg() {
    let folder = Folder::with(&[("g.pcfg", STARS)]);
    let trace = folder.run("trace --grammar g.pcfg she saw stars", "").out;
    assert!(trace.contains("[S, 0, 3]") && trace.contains("Binary"), "{trace}");
    assert!(folder.run("check --grammar g.pcfg", "").out.contains("cfg            admits it"));
    let compared = folder.run("compare --grammar g.pcfg", "she saw stars");
    assert!(compared.status == 0 && compared.out.contains("cfg"));
}
