//! Features, explanations, `deduct test` and `deduct convert`.

use serde_json::json;

use crate::Folder;

fn grammars() -> Folder {
    Folder::with(&[
        ("g.dtag", include_str!("../../../../examples/agreement.dtag")),
        ("guess.dtag", "unknown N\ntree n = (S N+)\nentry */N = n"),
        (
            "g.tag",
            "tree s: S { N! [n=?n] V+ [n=?n] }\ntree n: N+\nword dogs: n [n=pl]\nword barks: s [n=sg]\nword bark: s [n=pl]",
        ),
    ])
}

#[test]
fn json_tells_rejections_apart() {
    let reasons = grammars()
        .run("parse -g g.dtag --output jsonl", "she sleps\nshe sees\nthey sleeps\nshe sleeps")
        .column("reason");
    assert_eq!(
        reasons[0],
        json!({ "kind": "unknown-word", "words": [{ "token": 2, "word": "sleps", "suggestion": "sleeps" }] })
    );
    assert_eq!(
        reasons[1],
        json!({ "kind": "no-structure", "features_ignored": true, "pieces": [{ "from": 1, "to": 1, "text": "she", "labels": ["NP"] }] })
    );
    let derivation = "(intransitive[2] (1 noun[1]))";
    let clash = json!({ "kind": "feature-clash", "tree": "intransitive", "node": "1", "label": "NP", "feature": "agr.num", "values": ["sg", "pl"], "derivation": derivation });
    assert_eq!(reasons[2..], [clash, json!(null)]);
}

#[test]
fn options_about_features_and_tokens() {
    let status = |options: &str, sentence| {
        grammars()
            .run(&format!("parse -g g.dtag --output jsonl {options}"), sentence)
            .column("status")
            .remove(0)
    };
    assert_eq!(
        [status("--recognize", "she sleep"), status("--no-features", "she sleep")],
        ["rejected", "accepted"]
    );
    assert_eq!(
        [status("", "she sleeps."), status("--pretokenized", "she sleeps.")],
        ["accepted", "rejected"]
    );
    assert!(
        grammars()
            .run("parse -g g.dtag --show-features", "she sleeps")
            .out
            .contains("\n  1 NP: [agr=[num=sg, third=+], case=nom]\n")
    );
    let best = grammars()
        .run("parse -g g.dtag --show-features --best 1 --output jsonl", "she sleeps")
        .column("best");
    assert_eq!(
        best[0][0]["features"][0],
        json!({ "address": "0", "label": "S", "values": { "tensed": ["+"] } })
    );
}

#[test]
fn a_guess_is_reported() {
    assert!(
        grammars()
            .run("parse -g guess.dtag", "zork")
            .out
            .contains("note: `zork` is unknown, and was taken to be N")
    );
    assert_eq!(
        grammars().run("parse -g guess.dtag --output jsonl", "zork").column("guessed"),
        [json!([{ "token": 1, "word": "zork", "category": "N" }])]
    );
}

#[test]
fn test_checks_verdicts_and_counts() {
    let run = grammars().run(
        "test -g g.dtag",
        "# A comment\nshe sleeps\n* she sleep\n*her sleeps\t0\nowls\tsleep\t1\nowls see\tno",
    );
    assert_eq!((run.status, run.out.as_str()), (0, "5 passed, 0 failed\n"));
    let run = grammars().run("test -g g.dtag", "she sleeps\t2\n*owls sleep\nshe sleep\nowls sleep");
    assert!(run.status == 4 && run.out.ends_with("\n1 passed, 3 failed\n"), "{}", run.out);
    assert!(
        run.out.starts_with(
            "<stdin>:1:1: she sleeps\n  expected the count 2, but: accepted, 1 derivation\n"
        ) && run.out.contains("\n  feature clash: "),
        "{}",
        run.out
    );
    assert_eq!(grammars().run("test -g g.dtag", "* she sleeps\t1").status, 2);
}

#[test]
fn stray_text_and_typos_do_not_pass_a_starred_line() {
    for (line, status, message) in [
        ("*she sleeps\tNO", 4, "expected rejection"),
        ("*she sleeps\t# too much", 4, "expected rejection"),
        ("*she sleeps\t0 # too much", 4, "expected rejection"),
        ("*she sleeps\towls", 2, "<stdin>:1:13: error: `owls` after a tab"),
        ("she sleeps\tfalse\t0", 2, "<stdin>:1:12: error: `false` after a tab"),
        ("*she sleeps # too much", 4, "lacks `#`, `too`, `much`"),
        ("*she slepes", 4, "lacks `slepes`"),
        ("she slepes\tno", 0, "<stdin>:1:1: warning: this passes, but the grammar lacks `slepes`"),
        ("*\tshe sleep\t\t# agreement", 0, "1 passed"),
        ("she sleeps\t01\tany remark", 0, "1 passed"),
        ("# only a comment", 0, "no sentence to test"),
    ] {
        let run = grammars().run("test -g g.dtag", line);
        let said = run.out + &run.err;
        assert!(run.status == status && said.contains(message), "{line}: {said}");
    }
}

#[test]
fn a_converted_grammar_gives_the_same_answers() {
    let converted = Folder::with(&[("g.dtag", &grammars().run("convert -g g.tag", "").out)]);
    let answers = converted.run("parse -g g.dtag --output jsonl --best 1", "dogs bark\ndogs barks");
    assert_eq!(
        answers.out,
        grammars().run("parse -g g.tag --output jsonl --best 1", "dogs bark\ndogs barks").out
    );
    assert_eq!(answers.column("derivations"), ["1", "0"]);
    assert_eq!(grammars().run("generate -g g.tag", "").out, "dogs bark\n");
}

#[test]
fn only_check_points_at_typos_in_features() {
    let folder = Folder::with(&[("g.dtag", r#"tree s = (S[cas=?c] "a")"#)]);
    let check = folder.run("check -g g.dtag", "");
    assert!(check.err.contains("g.dtag:1:13: warning: the feature `cas`"), "{}", check.err);
    assert!(check.err.contains("g.dtag:1:17: warning: the variable `?c`"), "{}", check.err);
    assert_eq!((check.status, &*folder.run("parse -g g.dtag", "a").err), (0, ""));
}

#[test]
fn accents_are_composed_in_every_argument() {
    let files = [("g.cfg", "S -> 'a'\nÉ -> 'é'"), ("tags", "1\té\t0:1.0\t(É <>):1.0\n")];
    let folder = Folder::with(&files);
    for (arguments, expected) in [
        ("parse -g g.cfg --start É", "accepted"),
        ("show -g g.cfg É", "É -> 'é'"),
        ("show -g g.cfg --start É --sentence é", "derived tree"),
        ("trace -g g.cfg --start É --why É é", "É"),
        ("supertags --start É tags", "accepted"),
    ] {
        let run = folder.run(&arguments.replace('É', "E\u{301}").replace('é', "e\u{301}"), "é");
        assert!(run.out.contains(expected), "{arguments}: {}{}", run.out, run.err);
    }
}

#[test]
fn json_says_when_pieces_ignore_features() {
    let grammar = r#"tree s = (S NP! "runs")  tree np = (NP[n=sg][n=pl] "dogs")"#;
    let folder = Folder::with(&[("g.dtag", grammar)]);
    for (flag, expected) in [("", Some(true)), ("--no-features", None)] {
        let run = folder.run(&format!("parse -g g.dtag --output jsonl {flag}"), "runs dogs");
        let reason = run.column("reason").remove(0);
        assert_eq!(reason["pieces"][0]["text"], "dogs");
        assert_eq!(reason["features_ignored"].as_bool(), expected);
    }
}
