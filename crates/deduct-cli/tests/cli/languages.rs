//! `deduct diff` and `deduct generate`.

use crate::Folder;

fn grammars() -> Folder {
    Folder::with(&[
        ("nested.dtag", r#"tree ab = (S "a" "b")  tree w = (S "a" S* "b")"#),
        ("same.dtag", r#"tree ab = (S "a" "b")  tree w = (S "a" S! "b")"#),
        ("more.dtag", r#"tree ab = (S "a" "b")  tree w = (S "a" S! "b")  tree pair = (S S! S!)"#),
    ])
}

#[test]
fn diff_finds_the_shortest_sentence() {
    let run = grammars().run("diff nested.dtag more.dtag --max-length 8", "");
    assert_eq!(
        (run.status, run.out.as_str()),
        (4, "a b a b\n  accepted by more.dtag\n  rejected by nested.dtag\n")
    );
    let run = grammars().run("diff nested.dtag same.dtag --max-length 8", "");
    assert_eq!(
        (run.status, run.out.as_str()),
        (0, "the grammars agree on all sentences of up to 8 words\n")
    );
    let run = grammars().run("diff more.dtag more.dtag --max-length 60 --max-memory 1", "");
    assert!(run.status == 1 && run.out.is_empty() && run.err.contains("gave up"), "{}", run.err);
}

#[test]
fn generate_lists_and_samples() {
    assert_eq!(
        grammars().run("generate -g more.dtag --max-length 4", "").out,
        "a b\na a b b\na b a b\n"
    );
    let sample =
        |seed| grammars().run(&format!("generate -g more.dtag --sample 20 --seed {seed}"), "").out;
    assert!(sample(1) == sample(1) && sample(1) != sample(2));
    assert_eq!(
        grammars().run("parse -g more.dtag --output jsonl", sample(1)).column("status"),
        ["accepted"; 20]
    );
}

#[test]
fn generate_leaves_out_words_that_no_token_matches() {
    let folder = Folder::with(&[
        ("g.dtag", r#"tree a = (S "a")  tree b = (S "b c")  tree n = S+  entry "d e" = n"#),
        ("none.dtag", r#"tree b = (S "b c")"#),
    ]);
    let run = folder.run("generate -g g.dtag", "");
    assert_eq!(run.out, "a\n");
    assert!(run.err.contains("g.dtag:1:32: warning: no token can match `b c`"), "{}", run.err);
    assert!(run.err.contains("(the first of 2; also `d e`)"));
    assert_eq!(folder.run("generate -g g.dtag --sample 3", "").out, "a\na\na\n");
    assert!(folder.run("generate -g none.dtag --sample 1", "").err.contains("gave up"));
}
