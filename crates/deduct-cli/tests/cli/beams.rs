//! `parse --beam`.

use serde_json::{Value, json};

use crate::Folder;

/// Only the rarest reading of `a` goes with `c`.
const GRAMMAR: &str = "
S -> A 'b' [0.3] | B 'b' [0.2] | C 'b' [0.09] | C 'c' [0.01]
S -> A 'c' 'c' [0.2] | B 'c' 'c' [0.2]
A -> 'a' [1.0]
B -> 'a' [1.0]
C -> 'a' [1.0]
";
const INPUT: &str = "a b\na c\n";

#[test]
fn a_failure_in_a_beam_is_a_loss() {
    let folder = Folder::with(&[("g.pcfg", GRAMMAR)]);
    for question in ["", "--recognize", "--only count", "--only best", "--only weight"] {
        let parse = format!("parse -g g.pcfg --output jsonl {question}");
        let narrow = folder.run(&format!("{parse} --beam 3"), INPUT);
        assert_eq!(
            (narrow.status, narrow.column("status")),
            (1, vec![json!("accepted"), json!("lost")])
        );
        assert_eq!(narrow.column("pruned"), [true, true]);
        assert_eq!(narrow.column("reason")[1], Value::Null);

        let input = "a b\na c\nb a\n";
        let wide = folder.run(&format!("{parse} --beam 99"), input);
        assert_eq!(wide.column("status"), ["accepted", "accepted", "rejected"]);
        assert_eq!((wide.status, wide.out), (0, folder.run(&parse, input).out));
    }
}

#[test]
fn every_output_tells_of_the_beam() {
    let folder = Folder::with(&[("g.pcfg", GRAMMAR)]);
    let run = |flags: &str| folder.run(&format!("parse -g g.pcfg --beam 3 {flags}"), INPUT);
    let (text, conllu) = (run("--html page.html").out, run("--output conllu").out);
    let page = std::fs::read_to_string(folder.0.path().join("page.html")).unwrap();
    for shown in [&text, &page] {
        assert!(shown.contains("accepted, 2 derivations within the beam"), "{shown}");
        assert!(shown.contains("lost: no derivation is left in the beam"));
    }
    assert!(page.contains("<p class=\"lost\">") && page.contains("a run without the beam"));
    assert_eq!(conllu.matches("# pruned = true").count(), 2);
    assert!(conllu.contains("# status = lost") && !(text + &conllu).contains("rejected"));

    let brackets = run("--output brackets");
    assert_eq!((brackets.status, &*brackets.out), (1, "(S (A a) b)\n(-LOST- (X a) (X c))\n"));
    assert!(
        brackets.err.contains(":2:1: note: lost") && brackets.err.contains("pruned items in 2")
    );
}

#[test]
fn a_beam_that_cannot_be_had_is_refused() {
    let folder = Folder::with(&[("g.pcfg", GRAMMAR)]);
    let refused = folder.run("parse -g g.pcfg --schema bidirectional --beam 3", INPUT);
    assert_eq!((refused.status, &*refused.out), (3, ""));
    assert!(refused.err.contains("the schema `bidirectional` takes no beam"));
    assert_eq!(folder.run("parse -g g.pcfg --beam 0", INPUT).status, 2);
}
