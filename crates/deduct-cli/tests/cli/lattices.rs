//! `deduct parse --input lattice`.

use serde_json::{Value, json};

use crate::{Finished, Folder};

const GRAMMAR: &str = r#"
    tree s weight 0.5 = (S "a" X!)  tree b = (X "b")  tree c weight 0.25 = (X "c")  tree e = (S "")
"#;
/// `a b` costs 2 or 2.5, `a c` costs 1, and `a z` is no sentence.
const LATTICE: &str = "5 3 <eps> 0.5\n3 9 a\n5 9 a\n9 1 z\n9 1 b 1\n9 1 c\n1 1\n";

fn run(options: &str, input: &str) -> Finished {
    Folder::with(&[("g.dtag", GRAMMAR)])
        .run(&format!("parse -g g.dtag --input lattice {options}"), input)
}

fn assert_near(value: &Value, expected: f64) {
    assert!((value.as_f64().unwrap() - expected).abs() < 1e-12, "{value} is not {expected}");
}

#[test]
fn each_derivation_says_which_words_it_chose() {
    for schema in deduct_parsers::schemata().iter().map(|schema| schema.name()).chain(["cfg"]) {
        let run = run(&format!("--schema {schema} --best 9 --output jsonl"), LATTICE);
        assert_eq!(
            (run.column("derivations"), run.column("sentence")),
            (vec![json!("4")], vec![json!(null)])
        );
        let best = &run.column("best")[0];
        let chosen: Value = (0..4).map(|k| json!([best[k]["sentence"], best[k]["arcs"]])).collect();
        assert_eq!(
            chosen,
            json!([["a b", [3, 5]], ["a c", [3, 6]], ["a b", [1, 2, 5]], ["a c", [1, 2, 6]]])
        );
        assert_near(&best[2]["weight"], 0.5 * (-2.5f64).exp());
    }
    assert!(run("", LATTICE).out.contains(": (s[1] (2 b[2]))\n  words: a b\n  arcs: 3 5\n"));
    assert!(
        run("--output conllu", LATTICE)
            .out
            .contains("# text = a b\n# status = accepted\n# arcs = 3 5\n")
    );
    let empty = run("--only best --output jsonl", "0").column("best");
    assert_eq!((&empty[0][0]["sentence"], &empty[0][0]["arcs"]), (&json!(""), &json!([])));
}

#[test]
fn every_question_is_answered() {
    let answer =
        |options, field| run(&format!("--output jsonl {options}"), LATTICE).column(field).remove(0);
    let (b, c) = ((-1f64).exp(), 0.25);
    let total = 0.5 * (1.0 + (-0.5f64).exp()) * (b + c) * (-1f64).exp();
    assert_eq!(answer("--recognize", "status"), "accepted");
    assert_eq!(answer("--only count", "derivations"), "4");
    assert_eq!(answer("--only best", "best")[0]["sentence"], "a b");
    assert_near(&answer("--only weight", "total_weight"), total);
    let marginals = answer("--marginals", "marginals");
    let of_b = marginals.as_array().unwrap().iter().find(|each| each["tree"] == "b").unwrap();
    assert_eq!((&of_b["arcs"], &of_b["words"]), (&json!([5]), &json!(["b"])));
    assert_near(&of_b["marginal"], b / (b + c));
    assert!(run("--marginals", LATTICE).out.contains("  b 5:b\n"));
}

#[test]
fn a_capital_that_may_be_first_has_one_marginal() {
    let grammar = r#"lowercase-first  tree s = (S "a")  tree t = (S "A")  tree x = (S "x" S!)"#;
    let folder = Folder::with(&[("g.dtag", grammar)]);
    let run = folder.run(
        "parse -g g.dtag --input lattice --marginals --output jsonl",
        "0 1 x\n0 1 <eps>\n1 2 A\n2",
    );
    let marginals = run.column("marginals").remove(0);
    let of_t: Vec<_> =
        marginals.as_array().unwrap().iter().filter(|each| each["tree"] == "t").collect();
    assert_eq!(of_t.len(), 1);
    assert_near(&of_t[0]["marginal"], 2.0 / 3.0);
}

#[test]
fn a_bad_lattice_keeps_its_place_in_every_output() {
    let input = format!("0 1 a\n1 0 b\n1\n\n0 1 z\n1\n\n0 1 a\n\n{LATTICE}");
    let json = run("--output jsonl --jobs 3", &input);
    assert_eq!(json.column("status"), ["error", "rejected", "error", "accepted"]);
    assert_eq!(json.column("line"), [1, 5, 8, 10]);
    assert!(json.column("error")[0].as_str().unwrap().starts_with("line 2, column 1: this arc"));
    assert!(
        json.err.starts_with("<stdin>:2:1: error: ") && json.err.contains("\n<stdin>:8:1: error: ")
    );
    let (text, brackets, conllu) =
        (run("", &input), run("--output brackets", &input), run("--output conllu", &input));
    assert_eq!(text.out.matches("\n  error: line ").count(), 2);
    assert_eq!(brackets.out, "(-ERROR- )\n(-REJECTED- )\n(-ERROR- )\n(S a (X b))\n");
    assert_eq!(conllu.out.matches("# sent_id").count(), 4);
    let rejected = "# status = rejected\n1\t_\t_\t_\t_\t_\t0\troot\t_\tEmpty=Yes\n\n";
    assert!(conllu.out.contains(rejected), "{}", conllu.out);
    assert_eq!([json, text, brackets, conllu].map(|run| run.status), [2; 4]);
}

#[test]
fn a_rejection_blames_words_only_if_no_path_avoids_them() {
    let run = run("--output jsonl", "0 1 <eps>\n1 2 z\n2\n\n0 1 z\n0 1 a\n1\n\n0 1 a\n2");
    let reasons = run.column("reason");
    let unknown = &reasons[0]["words"][0];
    assert_eq!((&unknown["arc"], &unknown["word"]), (&json!(2), &json!("z")));
    assert_eq!(reasons[1]["kind"], "no-structure");
    assert!(run.column("notes")[2][0].as_str().unwrap().starts_with("no path"));
}

#[test]
fn a_clash_says_on_which_words() {
    let grammar = r#"tree s = (S X![n=sg])  tree b = (X[][n=pl] "b")"#;
    let folder = Folder::with(&[("g.dtag", grammar)]);
    let run = |output| {
        folder.run(&format!("parse -g g.dtag --input lattice --output {output}"), "0 1 z\n0 1 b\n1")
    };
    let reason = run("jsonl").column("reason").remove(0);
    assert_eq!((&reason["sentence"], &reason["arcs"]), (&json!("b"), &json!([2])));
    assert!(run("text").out.contains("in the derivation (s (1 b[1])) of `b`"));
}

#[test]
fn a_page_has_the_chosen_words() {
    let folder = Folder::with(&[("g.dtag", GRAMMAR)]);
    assert_eq!(folder.run("parse -g g.dtag --input lattice --html p.html", LATTICE).status, 0);
    let page = std::fs::read_to_string(folder.0.path().join("p.html")).unwrap();
    assert!(page.contains("<p>words: a b</p>") && !page.contains("<table class=\"chart\""));
}

#[test]
fn lattices_and_sentences_are_not_taken_for_each_other() {
    assert_eq!(run("--keep-blank", LATTICE).status, 2);
    assert_eq!(run("", "a b").status, 2);
    let run = Folder::with(&[("g.dtag", GRAMMAR)]).run("parse -g g.dtag", LATTICE);
    assert!(run.err.contains("--input lattice"), "{}", run.err);
}
