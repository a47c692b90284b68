//! `deduct check`, `deduct compare`, and grammars that a schema does not admit.

use serde_json::json;

use crate::Folder;

fn grammars() -> Folder {
    let wrapping = r#"
        tree e = (S "e")
        tree w = (S@NA "a" (S "b" (S S*@NA "c")))
        tree stuck = (S "s" (T@OA "t"))
        tree lost = (U "u")
        tree bare = (S V+)"#;
    Folder::with(&[
        ("wrapping.dtag", wrapping),
        ("sides.dtag", r#"tree c = (S "c")  tree l = (S "a" S*)  tree r = (S S* "b")"#),
    ])
}

#[test]
fn check_lists_sizes_unusable_trees_and_refusals() {
    let out = grammars().run("check -g wrapping.dtag", "").out;
    for line in [
        "trees: 5 (4 initial; 0 left, 0 right and 1 wrapping auxiliary)\n",
        "trees that can never be used: 3\n  stuck: node 2 (`T`) needs a tree",
        "\n  lost: it is no start tree",
        "\n  bare: no entry of the lexicon anchors it\n",
        "\n  earley         admits it\n",
        "\n  split-spine    refuses: node 2.2 (`S`) of tree `w`",
    ] {
        assert!(out.contains(line), "{line}\n{out}");
    }
    let out = grammars().run("check -g wrapping.dtag --narrow", "").out;
    assert!(
        out.contains("\n  w at 2.2: w\n") && out.contains("split-spine    admits it\n"),
        "{out}"
    );
}

#[test]
fn split_spine_refuses_with_status_3() {
    let run = grammars().run("parse -g wrapping.dtag --schema split-spine", "e");
    assert!(
        run.status == 3
            && run.err.contains("node 2.2 (`S`) of tree `w`")
            && run.err.contains("condition 1"),
        "{}",
        run.err
    );
    assert_eq!(
        grammars()
            .run("parse -g wrapping.dtag --schema split-spine --narrow --output jsonl", "a b e c")
            .column("derivations"),
        ["1"]
    );
    assert_eq!(grammars().run("parse -g sides.dtag --schema split-spine --best 1", "c").status, 3);
    assert_eq!(
        grammars()
            .run("parse -g sides.dtag --schema split-spine --output jsonl", "a c\na c b")
            .column("derivations"),
        [json!("1"), json!(null)]
    );
}

#[test]
fn compare_tabulates_the_schemata_that_admit_the_grammar() {
    let run = grammars().run("compare -g wrapping.dtag", "a b e c");
    assert!(run.status == 0 && run.err.starts_with("split-spine is left out"), "{}", run.err);
    assert!(
        run.out.contains("accepted, 1 derivation\n  earley ")
            && run.out.ends_with("sentences with a disagreement: 0\n"),
        "{}",
        run.out
    );
    let run = grammars()
        .run("compare -g sides.dtag --schema cyk --schema split-spine --output jsonl", "a c b");
    let answers = &run.column("schemata")[0];
    assert_eq!(
        (run.column("agree"), &answers[0]["derivations"], &answers[1]["derivations"]),
        (vec![json!(true)], &json!("4"), &json!(null))
    );
}

#[test]
fn lr_table_measures_draws_and_runs() {
    let out = grammars().run("lr-table -g sides.dtag", "").out;
    assert!(
        ["states: ", "goto entries: ", "states with conflicts: ", "bytes: ", "seconds: "]
            .iter()
            .all(|line| out.contains(line)),
        "{out}"
    );
    assert!(grammars().run("lr-table -g sides.dtag --dot", "").out.starts_with("digraph lr {"));
    let run = grammars().run("lr-table -g sides.dtag --max-states 3", "");
    assert!(
        run.status == 1 && run.err.contains("more than 3 states") && run.err.contains("--lazy"),
        "{}",
        run.err
    );
    assert!(
        grammars()
            .run("lr-table -g sides.dtag --lazy", "c")
            .out
            .starts_with("sentences: 1\nstates: ")
    );
    let out = grammars().run("lr-table -g sides.dtag --run", "c b").out;
    assert!(
        out.contains("shift b\n") && out.contains("reduce r\n") && out.contains("accept\n"),
        "{out}"
    );
}

#[test]
fn a_trace_tells_of_a_filter_where_an_item_may_be_missed() {
    let folder = Folder::with(&[("g.cfg", "S -> A 'b' | A 'c'\nA -> 'a'")]);
    let notes = |options: &str| {
        let run = folder.run(&format!("trace -g g.cfg {options} a b"), "");
        assert!(run.status == 0 && !run.out.contains("filter"));
        run.err.matches("note: a filter").count()
    };
    let missing = ["", "--span 0..1", "--why [X,0,1]", "--output jsonl", "--schema cyk"];
    assert_eq!(missing.map(notes), [1; 5]);
    assert_eq!(["--useful", "--why 1", "--schema cyk --no-selection"].map(notes), [0; 3]);
}
