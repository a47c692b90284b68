//! The limits hold until the answer is written.

use serde_json::json;

use crate::Folder;

const WRITING: &str = "the limit on memory was met while writing the derivations";

#[test]
fn what_is_shown_of_the_derivations_counts_towards_the_limit() {
    let folder = Folder::with(&[("g.cfg", "S -> S S | 'a'")]);
    let (parse, input) =
        ("parse -g g.cfg --best 150 --max-memory 1", "a a a a a a a a a a a a\na\n");
    let plain = folder.run(&format!("{parse} --output jsonl"), input);
    assert_eq!((plain.status, plain.column("best")[0].as_array().unwrap().len()), (0, 150));

    let nodes = folder.run(&format!("{parse} --output jsonl --show-nodes"), input);
    assert_eq!(
        (nodes.status, nodes.column("status")),
        (1, vec![json!("limit"), json!("accepted")])
    );
    assert_eq!(nodes.column("limit")[0], WRITING);
    assert_eq!(nodes.column("derivations")[0], "58786");
    assert_eq!(nodes.column("best")[0], json!([]));

    let page = folder.run(&format!("{parse} --output jsonl --html page.html"), input);
    assert_eq!(page.out, plain.out);
    let page = std::fs::read_to_string(folder.0.path().join("page.html")).unwrap();
    assert_eq!(page.matches("The trees are not drawn: the limit on memory was met").count(), 1);
    assert_eq!(page.matches("<h3>Derivation").count(), 1);
}

/// A structure of 40 shared values has 2⁴⁰ paths.
#[test]
fn features_are_spelled_out_only_on_demand_and_within_the_limit() {
    let grammar = r#"start R
        tree top = (R S!)
        tree leaf = (S[f=x] "a")
        tree more = (S[f=[l=?v, r=?v]] "a" S![f=?v])"#;
    let (folder, input) = (Folder::with(&[("g.dtag", grammar)]), "a ".repeat(40));
    for output in ["text", "jsonl", "brackets", "conllu"] {
        let parse = format!("parse -g g.dtag --best 1 --max-memory 2 --output {output}");
        let plain = folder.run(&parse, &input);
        assert_eq!((plain.status, plain.err.as_str()), (0, ""));
        if ["text", "jsonl"].contains(&output) {
            let shown = folder.run(&format!("{parse} --show-features"), &input);
            assert!(shown.status == 1 && shown.out.contains(WRITING), "{}", shown.out);
        }
    }
}

/// The empty sentence has 2^(2²¹ + 2¹⁷) derivations. That number fits, but writing it in decimal does not.
#[test]
fn the_digits_of_a_count_count_towards_the_limit() {
    let squares: String = (0..21).map(|n| format!("N{n} -> N{0} N{0}\n", n + 1)).collect();
    let folder = Folder::with(&[("g.cfg", &format!("S -> N0 N4\n{squares}N21 -> | M\nM ->\n"))]);
    for only in ["", "--only count"] {
        let parse = format!("parse -g g.cfg --keep-blank --max-memory 3 --output jsonl {only}");
        let run = folder.run(&parse, "\n");
        assert_eq!((run.status, run.column("derivations")), (1, vec![json!(null)]));
        assert_eq!(run.column("limit"), ["the limit on memory was met while writing the count"]);
    }
}
