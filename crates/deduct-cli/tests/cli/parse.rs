//! `deduct parse`.

use std::io::{BufRead, BufReader, Write};

use serde_json::{Value, json};

use crate::Folder;

fn catalan() -> Folder {
    Folder::with(&[
        ("g.dtag", "tree a weight 0.5 = (S \"a\")\ntree pair = (S S! S!)"),
        ("bad.dtag", "\ntree a = (S a)"),
    ])
}

#[test]
fn json_has_the_documented_fields() {
    let run = catalan().run("parse -g g.dtag --output jsonl --best 2", "a \t a\n\n");
    let best = r#"{"weight":0.25,"ln_weight":-1.3862943611198906,"derivation":"(pair (1 a[1]) (2 a[2]))","derived":"(S (S a) (S a))"}"#;
    assert_eq!(
        run.out,
        format!(
            "{{\"line\":1,\"sentence\":\"a a\",\"status\":\"accepted\",\"derivations\":\"1\",\"best\":[{best}]}}\n"
        )
    );
    let run = catalan().run("parse -g g.dtag --output jsonl --stats", "b\n \na a a");
    assert_eq!(
        (run.status, run.column("line"), run.column("derivations")),
        (0, vec![json!(1), json!(3)], vec![json!("0"), json!("2")])
    );
    assert!(
        ["items", "firings", "seconds"]
            .iter()
            .all(|field| run.column(field)[1].as_f64().unwrap() > 0.0)
    );
    assert_eq!(
        catalan().run("parse -g g.dtag --output jsonl --recognize", "a\nb").column("derivations"),
        [Value::Null, Value::Null]
    );
}

#[test]
fn text_shows_verdict_count_and_tree() {
    let expected = "1: a a\n  accepted, 1 derivation\n\n  #1 weight 0.25: (pair (1 a[1]) (2 a[2]))\n\n   S\n  ┌┴─┐\n  S  S\n  │  │\n  a  a\n\n";
    assert_eq!(catalan().run("parse -g g.dtag", "a a").out, expected);
}

#[test]
fn answers_keep_the_order_of_the_input() {
    let lengths = (0..200).map(|k| if k % 50 == 0 { 40 } else { k % 7 + 1 });
    let input: String = lengths.map(|n| "a ".repeat(n) + "\n").collect();
    let outputs = ["1", "4"].map(|jobs| {
        catalan().run(&format!("parse -g g.dtag --output jsonl --jobs {jobs}"), &input)
    });
    assert_eq!(outputs[0].out, outputs[1].out);
    assert_eq!(outputs[1].column("line"), (1..=200).collect::<Vec<_>>());
}

#[test]
fn a_limit_is_no_rejection_and_the_next_sentence_is_parsed() {
    for limit in ["--max-items 500", "--max-firings 500", "--max-memory 1"] {
        let run = catalan()
            .run(&format!("parse -g g.dtag --output jsonl {limit}"), "a ".repeat(100) + "\na");
        assert_eq!(
            (run.status, run.column("status")),
            (1, vec![json!("limit"), json!("accepted")]),
            "{limit}"
        );
        assert_eq!(run.column("derivations")[0], Value::Null);
    }
    assert_eq!(
        catalan().run("parse -g g.dtag --output jsonl --timeout 0", "a").column("limit"),
        ["the time ran out"]
    );
}

#[test]
fn bad_files_and_bad_usage_end_with_status_2() {
    for (arguments, message) in [
        ("parse -g bad.dtag", "bad.dtag:2:13: error: the leaf `a` has no mark"),
        ("parse -g none.dtag", "none.dtag:1:1: error: cannot read the file"),
        ("parse -g g.dtag none.txt", "cannot read none.txt"),
        (
            "parse -g g.dtag --start s",
            "no initial tree has the start label `s` (initial trees have `S`)",
        ),
        ("parse -g g.dtag --schema early", "earley"),
        ("parse -g g.dtag --timeout soon", "expected a number of seconds"),
    ] {
        let run = catalan().run(arguments, "a");
        assert!(
            run.status == 2 && run.out.is_empty() && run.err.contains(message),
            "{arguments}: {}",
            run.err
        );
    }
}

#[test]
fn a_bad_line_is_reported_and_the_rest_is_parsed() {
    let run = catalan().run("parse -g g.dtag --output jsonl", b"a a a a a a\na \0\na a");
    assert_eq!((run.status, run.column("line")), (2, vec![json!(1), json!(3)]));
    assert!(run.err.starts_with("<stdin>:2:3: error"), "{}", run.err);
}

#[test]
fn answers_stream_and_a_closed_pipe_ends_the_command_quietly() {
    let folder = catalan();
    let mut child = folder.spawn("parse -g g.dtag --output jsonl");
    let mut input = child.stdin.take().unwrap();
    input.write_all(b"a\n").unwrap();
    let mut answer = String::new();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut answer).unwrap();
    assert!(answer.contains("accepted"));
    while input.write_all(b"a\n").is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_closed_pipe_keeps_the_status_earned_so_far() {
    let folder =
        Folder::with(&[("a.dtag", r#"tree t = (S "a")"#), ("b.dtag", r#"tree t = (S "b")"#)]);
    for (arguments, input, status) in [
        ("test -g a.dtag", "a a", 4),
        ("test -g a.dtag", "a", 0),
        ("diff a.dtag b.dtag", "", 4),
        ("parse -g a.dtag --max-items 0", "a", 1),
        ("parse -g a.dtag", "\0\na", 2),
        ("compare -g a.dtag --max-items 0", "a", 1),
        ("lr-table -g a.dtag --lazy --max-items 0", "a", 1),
        ("supertags --max-items 0", "1\ta\t0:1\t\t(S <>):1\n", 1),
    ] {
        let closed = std::io::pipe().unwrap().1;
        let mut child = folder.command(arguments).stdout(closed).spawn().unwrap();
        _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(status), "{arguments}");
        assert_eq!(output.stderr.is_empty(), status != 2, "{arguments}");
    }
}

#[test]
fn a_blank_line_is_the_empty_sentence_on_request() {
    let folder = Folder::with(&[("g.dtag", r#"tree t = (S "")"#)]);
    let run = folder.run("parse -g g.dtag --output jsonl --keep-blank", "\na\n \n");
    assert_eq!(run.column("derivations"), [json!("1"), json!("0"), json!("1")]);
    assert_eq!(folder.run("parse -g g.dtag --output jsonl", "\na\n \n").column("line"), [json!(2)]);
}

#[test]
fn a_corpus_of_another_format_is_named() {
    for (text, status, message) in [
        ("1\ta\ta\tX\tX\t_\t0\troot\t_\t_\na\n", 2, "<stdin>:1:1: error: this is CoNLL-U"),
        ("\n1\ta\t0:1\t\t(S <>):1\n", 2, "<stdin>:2:1: error: this is a supertagger's"),
        ("(S (X a) (X a))\n", 0, "<stdin>:1:1: warning: this looks like a treebank's"),
        ("{\"text\": \"a\"}\n", 0, "<stdin>:1:1: warning: this looks like JSON"),
    ] {
        let run = catalan().run("parse -g g.dtag", text);
        assert!(run.status == status && run.err.starts_with(message), "{}", run.err);
        assert_eq!(run.out.is_empty(), status == 2);
    }
    assert_eq!(catalan().run("parse -g g.dtag", "1\ta\ta\n( ( a ) )\n").err, "");
}
