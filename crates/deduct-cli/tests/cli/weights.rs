//! `deduct supertags`, marginals, and ties.

use serde_json::json;

use crate::Folder;

const TAGS: &str = "1\towls\t2:1\t(NP <>):0.5\n2\thoot\t0:1\t(S (NP) <>):1\n\n1\tbad\t\t(S):1\n\n1\towls\t\t(NP <>):1\n";

#[test]
fn supertags_come_as_json_columns_and_trees() {
    let folder = Folder::with(&[("tags.tsv", TAGS)]);
    let run = folder.run("supertags --start S --output jsonl --stats tags.tsv", "");
    assert!(
        run.status == 2
            && run.err.starts_with("tags.tsv:4:8: error: a tree needs exactly one anchor"),
        "{}",
        run.err
    );
    assert_eq!(
        (run.column("status"), run.column("cost")),
        (vec![json!("accepted"), json!("rejected")], vec![json!(2f64.ln()), json!(null)])
    );
    assert_eq!(run.column("derived")[0], "(S (NP owls) hoot)");
    assert_eq!(
        folder.run("supertags --start S --output columns", TAGS).out,
        "1\towls\t2\t(NP <>)\n2\thoot\t0\t(S (NP) <>)\n\n1\towls\t_\t_\n\n"
    );
    assert!(
        folder
            .run("supertags tags.tsv", "")
            .out
            .starts_with("1: owls hoot\n  accepted, cost 0.693147\n")
    );
    let run =
        folder.run("supertags --output jsonl --max-items 3", TAGS.split("\n\n").next().unwrap());
    assert_eq!((run.status, run.column("status")), (1, vec![json!("limit")]));
}

#[test]
fn marginals_share_out_the_total_weight() {
    let folder = Folder::with(&[("g.dtag", "tree x weight 3 = (S \"a\")\ntree y = (S \"a\")")]);
    assert!(
        folder
            .run("parse -g g.dtag --marginals", "a")
            .out
            .contains("\n  total weight 4\n  0.750000  x 1:a\n  0.250000  y 1:a\n")
    );
    let marginals =
        folder.run("parse -g g.dtag --marginals --output jsonl", "a").column("marginals");
    assert_eq!((&marginals[0][1]["tree"], &marginals[0][1]["tokens"]), (&json!("y"), &json!([1])));
}

#[test]
fn partages_form_has_words_in_its_trees() {
    let folder = Folder::with(&[("tags.tsv", TAGS)]);
    assert_eq!(
        folder.run("supertags --start S --output partage tags.tsv", "").out,
        "1\towls\t2\t(NP owls)\n2\thoot\t0\t(S (NP) hoot)\n\n# NO PARSE FOR: owls\n\n"
    );
    let run = folder.run("supertags --output partage --max-items 3 tags.tsv", "");
    assert!(run.out.starts_with("# GAVE UP ON: owls hoot\n"), "{}", run.out);
}

#[test]
fn supertags_tell_what_an_answer_depends_on() {
    let folder = Folder::with(&[]);
    let run = |options: &str, tags: &str| folder.run(&format!("supertags {options}"), tags);
    let two = "1\tv\t\t(S <>):0.5\t(T <>):0.5\n";
    assert!(run("", two).out.contains("among 2 or more parses that are tied"));
    assert_eq!(run("--output jsonl", two).column("tied"), [json!("2")]);
    assert_eq!(run("--output jsonl --start S", two).column("tied"), [json!(null)]);

    let out = run("--start T --top-trees 1", two).out;
    assert!(out.contains("no parse has a start label at its root; the best has `S`"), "{out}");
    assert!(out.contains("--top-trees left out"), "{out}");
    let reason = json!({ "kind": "start-label", "label": "S" });
    assert_eq!(run("--start s --output jsonl", "1\tv\t\t(S <>):1").column("reason"), [reason]);
    assert_eq!(run("--start s", "1\tv\t\t(S (N) <>):1").out, "1: v\n  rejected\n\n");

    let joined = run("", &two.repeat(2));
    assert!(
        joined.err.starts_with("<stdin>:2:1: warning: expected the number 2"),
        "{}",
        joined.err
    );
}

#[test]
fn a_tie_is_told_in_text_json_and_html() {
    let folder =
        Folder::with(&[("g.dtag", "tree x = (S \"a\")\ntree y = (S \"a\")\ntree z = (S \"b\")")]);
    let told =
        "note: #1 is an arbitrary choice among 2 derivations that are tied for the best weight";
    assert_eq!(folder.run("parse -g g.dtag", "a\nb").out.matches(told).count(), 1);
    assert_eq!(
        folder.run("parse -g g.dtag --best 1 --output jsonl", "a\nb").column("ties"),
        [json!([{ "from": 1, "to": 1, "derivations": "2" }]), json!(null)]
    );
    folder.run("parse -g g.dtag --output jsonl --html page.html", "a\nb");
    let page = std::fs::read_to_string(folder.0.path().join("page.html")).unwrap();
    assert_eq!(page.matches(told).count(), 1);
}

#[test]
fn json_has_the_clash_of_each_analysis() {
    let folder = Folder::with(&[("g.dtag", include_str!("../../../../examples/agreement.dtag"))]);
    let reason =
        folder.run("parse -g g.dtag --output jsonl", "she sleep").column("reason").remove(0);
    let second = json!({ "tokens": [2], "analysis": "sleep/V [tensed=-]", "tree": "intransitive", "node": "0", "label": "S", "feature": "tensed", "values": ["-", "+"] });
    assert_eq!(
        (&reason["feature"], &reason["analyses"][0]["feature"]),
        (&json!("agr.num"), &json!("agr.num"))
    );
    assert_eq!(reason["analyses"][1], second);
}
