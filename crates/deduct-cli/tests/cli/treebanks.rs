//! Derivations for other programs: CoNLL-U, brackets, and nodes in JSON.

use deduct_parsers::{Derivation, Input, Parser, brackets, conllu, dtag, schema_for};
use serde_json::{Value, json};

use crate::Folder;

const GRAMMAR: &str = r#"
    tree phrasal = (S NP! (VP (Aux "did") V:verb+ NP! Prt:particle+))
    tree name = (NP (Det "") N+)
    tree often = (VP "very" "often" VP*@NA)
    entry verb:"look" particle:"up" = phrasal
    entry "she" = name
    entry "it" = name
"#;
const SENTENCE: &str = "she very often did look it up";

fn best(grammar: &str, input: impl Into<Input>) -> Derivation {
    let grammar = dtag::parse(grammar).unwrap();
    let parser = Parser::new(&grammar, schema_for(&grammar)).unwrap();
    parser.parse(input).unwrap().best(1).unwrap().remove(0)
}

/// The columns that are filled, with spaces between them.
fn rows(conllu: &str) -> Vec<String> {
    let rows = conllu.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    rows.map(|row| {
        let columns: Vec<_> = row.split('\t').collect();
        assert_eq!(columns.len(), 10, "{row}");
        [0, 1, 4, 6, 7, 9].map(|column| columns[column]).join(" ")
    })
    .collect()
}

fn comments<'a>(conllu: &'a str, key: &str) -> Vec<&'a str> {
    conllu.lines().filter_map(|line| line.strip_prefix(&format!("# {key} = "))).collect()
}

#[test]
fn a_node_tells_its_anchors_from_its_fixed_words() {
    let derivation = best(GRAMMAR, SENTENCE);
    let words: Vec<_> =
        derivation.nodes().map(|node| (node.anchors(), node.fixed_words())).collect();
    assert_eq!(
        words,
        [(vec![4, 6], vec![3]), (vec![0], vec![]), (vec![], vec![1, 2]), (vec![5], vec![])]
    );
}

#[test]
fn the_first_anchor_heads_its_tree() {
    let run = Folder::with(&[("g.dtag", GRAMMAR)]).run("parse -g g.dtag --output conllu", SENTENCE);
    assert_eq!(
        rows(&run.out),
        [
            "1 she N 5 substitution Tree=name|Address=1",
            "2 very VP 5 adjunction Tree=often|Address=2",
            "3 often VP 2 fixed Tree=often",
            "4 did Aux 5 fixed Tree=phrasal",
            "5 look V 0 root Tree=phrasal",
            "6 it N 5 substitution Tree=name|Address=2.3",
            "7 up Prt 5 coanchor Tree=phrasal",
        ]
    );
}

#[test]
fn a_tree_without_words_borrows_a_token() {
    let grammar = r#"
        tree s = (S E! A! P!)  tree e = (E "")  tree p = (P B! B!)
        tree a = (A "a")  tree b = (B "b")  tree x = (S "x" S*@NA)
    "#;
    assert_eq!(
        rows(&conllu::write(&best(grammar, "x a b b"))),
        [
            "1 x S 2 adjunction Tree=x|Address=0|Host=s",
            "2 a A 0 root Tree=a|Top=s",
            "3 b B 2 substitution Tree=b|Address=3|Top=p|Host=s",
            "4 b B 3 substitution Tree=b|Address=2|Host=p",
        ]
    );
    let adjoined = best(r#"tree e = (S "")  tree x = (S "x" S*@NA)"#, "x");
    assert_eq!(rows(&conllu::write(&adjoined)), ["1 x S 0 root Tree=x|Top=e"]);
}

#[test]
fn no_word_or_name_upsets_the_notation() {
    let grammar = "start `S (x)`  tree `a|b=c  5%` = (`S (x)` \"f(x)\" \"[{}]\" \"a\tb\" \"c d\" (E \"\") \"\\\\\")";
    let derivation = best(grammar, Input::from_tokens(["f(x)", "[{}]", "a\tb", "c d", "\\"]));
    assert_eq!(
        brackets::write(&derivation.derived()),
        "(S_-LRB-x-RRB- f-LRB-x-RRB- -LSB--LCB--RCB--RSB- a_b c_d (E ) \\ )\n"
    );
    let text = conllu::write(&derivation);
    assert_eq!(
        rows(&text)[2..4],
        [
            "3 a_b S_(x) 1 fixed Tree=a%7Cb%3Dc%20%205%25|Form=a%09b",
            "4 c d S_(x) 1 fixed Tree=a%7Cb%3Dc%20%205%25",
        ]
    );
    assert_eq!(conllu::comment("note", "a\nb"), "# note = a b\n");
}

#[test]
fn every_line_keeps_its_place() {
    let folder = Folder::with(&[("g.dtag", r#"tree e = (S "")  tree a = (S "a" S!)"#)]);
    let input = format!("a\n(b)\n\n\n{}\na\0\na\n", "a ".repeat(200));
    let run = |output| {
        let options = "--keep-blank --pretokenized --max-items 100";
        folder.run(&format!("parse -g g.dtag {options} --output {output}"), &input)
    };
    let (brackets, conllu) = (run("brackets"), run("conllu"));
    let limit = format!("(-LIMIT-{})", " (X a)".repeat(200));
    let (a, rejected) = ("(S a (S ))", "(-REJECTED- (X -LRB-b-RRB-))");
    assert_eq!(
        brackets.out.lines().collect::<Vec<_>>(),
        [a, rejected, "(S )", "(S )", &limit, "(-ERROR- )", a]
    );
    assert!(brackets.err.starts_with("<stdin>:5:1: note: gave up: "), "{}", brackets.err);
    assert_eq!(
        comments(&conllu.out, "status"),
        ["accepted", "rejected", "accepted", "accepted", "limit", "error", "accepted"]
    );
    assert_eq!(comments(&conllu.out, "sent_id"), ["1", "2", "3", "4", "5", "6", "7"]);
    assert_eq!(conllu.out.split_terminator("\n\n").count(), 7);
    let (rows, empty) = (rows(&conllu.out), "1 _ _ 0 root Empty=Yes");
    assert_eq!(rows[1..6], ["1 (b) _ 0 root _", empty, empty, "1 a _ 0 root _", "2 a _ 1 dep _"]);
    assert_eq!(rows[rows.len() - 2], empty);
    assert_eq!((brackets.status, conllu.status), (2, 2));
}

#[test]
fn a_sentence_without_a_best_derivation_is_not_called_rejected() {
    let folder = Folder::with(&[("g.dtag", r#"tree a = (S "a")  tree up weight 2 = (S S!)"#)]);
    for options in ["", "--only best"] {
        let run = folder.run(&format!("parse -g g.dtag --output brackets {options}"), "a");
        assert_eq!(run.out, "(-ACCEPTED- (X a))\n");
        assert!(run.err.starts_with("<stdin>:1:1: note: "), "{}", run.err);
    }
}

#[test]
fn ranks_and_ties_are_told() {
    let folder = Folder::with(&[("g.dtag", r#"tree x = (S "a")  tree y = (S "a")"#)]);
    let run = folder.run("parse -g g.dtag --output conllu --best 3 --stats", "a\nb");
    assert_eq!(comments(&run.out, "sent_id"), ["1", "1-2", "2"]);
    assert_eq!(comments(&run.out, "derivation"), ["(x[1])", "(y[1])"]);
    assert_eq!((comments(&run.out, "notes").len(), comments(&run.out, "items").len()), (2, 3));
    let run = folder.run("parse -g g.dtag --output brackets", "a\na");
    assert!(run.err.starts_with("note: the best weight is tied in 2 of"), "{}", run.err);
}

#[test]
fn a_flag_that_the_output_cannot_show_is_refused() {
    let folder = Folder::with(&[("g.dtag", GRAMMAR)]);
    let both =
        "--recognize,--only count,--only weight,--marginals,--show-features,--best 0,--show-nodes";
    let both = both.split(',').flat_map(|flag| [("conllu", flag), ("brackets", flag)]);
    let others = [
        ("brackets", "--best 2"),
        ("brackets", "--stats"),
        ("text", "--show-nodes"),
        ("jsonl", "--show-nodes"),
    ];
    for (output, flag) in both.chain(others) {
        let run = folder.run(&format!("parse -g g.dtag --output {output} {flag}"), SENTENCE);
        assert_eq!((run.status, &*run.out), (2, ""), "{output} {flag}");
        assert!(run.err.contains(flag.split(' ').next().unwrap()), "{}", run.err);
    }
}

#[test]
fn the_commands_json_is_the_librarys() {
    let grammar = r#"tree s weight 0.5 = (S[][n=sg] "a" N! "")  tree n = N+  entry "b" = n"#;
    let (folder, derivation) = (Folder::with(&[("g.dtag", grammar)]), best(grammar, "a b"));
    let printed = |flag| {
        let run = folder.run(&format!("parse -g g.dtag --output jsonl --best 1 {flag}"), "a b");
        run.column("best")[0][0].take()
    };
    assert_eq!(printed(""), json!(derivation.record()));
    assert_eq!(printed("--show-features"), json!(derivation.record().with_features(true)));
    assert_eq!(printed("--show-nodes"), json!(derivation));
    let expected = json!({
        "weight": 0.5,
        "ln_weight": 0.5f64.ln(),
        "derivation": "(s[1] (2 n[2]))",
        "derived": "(S a (N b) \"\")",
        "nodes": [
            { "tree": "s", "anchors": [], "fixed_words": [1], "parent": null, "operation": null, "address": null },
            { "tree": "n", "anchors": [2], "fixed_words": [], "parent": 0, "operation": "substitution", "address": "2" },
        ],
        "derived_nodes": [
            { "label": "S", "children": [1, 2, 4], "features": { "n": ["sg"] } },
            { "word": "a" },
            { "label": "N", "children": [3] },
            { "word": "b" },
            { "word": "" },
        ],
    });
    assert_eq!(json!(derivation), expected);
    assert_eq!(json!(derivation.derived()), expected["derived_nodes"]);
}

#[test]
fn a_deep_derivation_is_written_on_a_small_stack() {
    const DEPTH: usize = 5000;
    let grammar = r#"tree a = (S "a" S!)  tree b = (S "b")"#;
    let derivation = best(grammar, &("a ".repeat(DEPTH) + "b"));
    let write = move || {
        let text = serde_json::to_string(&derivation).unwrap();
        let read: Value = serde_json::from_str(&text).unwrap();
        assert_eq!(read["nodes"][DEPTH]["parent"], DEPTH - 1);
        assert_eq!(brackets::write(&derivation.derived()).matches("(S ").count(), DEPTH + 1);
        assert_eq!(
            rows(&conllu::write(&derivation))[DEPTH],
            "5001 b S 5000 substitution Tree=b|Address=2"
        );
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(write).unwrap().join().unwrap();
}
