//! The tulipac reader.

use deduct_formats::{Diagnostic, Loaded, ReadError, Reader, dtag};

use crate::encodings::variants;
use crate::{errors, folder};

fn read(files: &[(&str, impl AsRef<[u8]>)]) -> Result<Loaded, ReadError> {
    Reader::new().read(folder(files).path().join(files[0].0))
}

#[test]
fn every_construct_is_read_however_it_was_saved() {
    let text = r#"/* A block
   comment. */ family verbs: { bark, }
tree bark: S @NA [][n=?n] { NP! @NA [n=?n][lost=x] 'V P' @other { V+ [n=?n] } }
tree 'adv': VP { VP* [a=b][lost=x] Adv+ }
word "café": adv
lemma aboyer: <verbs> [t=pres] { word aboie: [n=sg]  word aboyer } // The end."#;
    let expected = r#"start S
tree bark = (S@NA[][n=?n] NP![n=?n] (`V P` V+[n=?n]))
tree adv = (VP VP*@NA[a=b] Adv+)
family verbs = bark
entry "café" = adv
entry "aboie" = <verbs> & +[][t=pres, n=sg]
entry "aboyer" = <verbs> & +[][t=pres]
"#;
    for bytes in variants(text) {
        assert_eq!(dtag::write(read(&[("g.tag", bytes)]).unwrap().grammar()), expected);
    }
}

#[test]
fn includes_are_relative_and_cycles_are_refused() {
    let main = ("main.tag", "tree s: S { A+ B! }\n#include 'parts/b.tag'\n#include 'parts/c.tag'");
    let loaded = read(&[
        main,
        ("parts/b.tag", "#include 'c.tag'\ntree s: S+"),
        ("parts/c.tag", "tree b: B+"),
    ])
    .unwrap();
    assert_eq!(dtag::write(loaded.grammar()), "start S\ntree b = B+\ntree s = (S A+ B!)\n");
    assert_eq!(
        loaded.warnings().iter().map(|warning| warning.message()).collect::<Vec<_>>(),
        ["tree `s` is defined again; this definition replaces the earlier one"]
    );

    let error = read(&[main, ("parts/b.tag", "\n#include '../main.tag'"), ("parts/c.tag", "")])
        .unwrap_err();
    assert!(error.diagnostics()[0].path().ends_with("parts/b.tag"));
    assert_eq!(
        errors(error),
        ["2:1: `../main.tag` is already being read, so the includes form a cycle"]
    );
}

#[test]
fn all_errors_come_at_once() {
    let text = "tree one: S { NP! = V+ }\n}\ntree two: S { V+ }\n}\nword a: <verb>\nword b: twoo\nword c: one\nfamily verbs: { two }\ntree open: S { V+\nword d two";
    let expected = [
        "1:19: expected a category, found `=`",
        "4:1: this `}` closes nothing",
        "5:10: no family is named `verb`; did you mean `verbs`?",
        "6:9: no tree is named `twoo`; did you mean `two`?",
        "9:14: this `{` is not closed",
        "10:8: expected `:`, found `two`",
    ];
    assert_eq!(errors(read(&[("g.tag", text)]).unwrap_err()), expected);
}

fn warnings(loaded: &Loaded) -> Vec<String> {
    let line = |w: &Diagnostic| format!("{}:{}: {}", w.line(), w.column(), w.message());
    loaded.warnings().iter().map(line).collect()
}

#[test]
fn what_has_no_effect_is_told_once() {
    let text = "tree s: S @OA { V+ @SA N! [][a=b] }
tree n: N [a=b, a=c] { N+ }
family unused: { gone }
lemma l: n [k=x] { word w: [k=y] }
word 'two words': n
word '': n";
    let loaded = read(&[("g.tag", text)]).unwrap();
    let expected = [
        "1:11: `@OA` is ignored, as in Alto; only `@NA` has a meaning (the first of 2; also `@SA`)",
        "1:29: a second list on a foot or a substitution node is ignored, as in Alto",
        "2:17: `a` is in this list twice; the later value holds",
        "3:16: no tree is named `gone`; `unused` goes without it",
        "4:25: `w` and its lemma differ in `k`, so it fits no tree",
        "5:19: no token can match `two words`, since sentences are split at white space",
        "6:10: no token can match an empty word in the lexicon",
    ];
    assert_eq!(warnings(&loaded), expected);
    assert!(dtag::write(loaded.grammar()).contains("(N[a=c] N+)"));
}

#[test]
fn an_odd_tree_is_skipped() {
    let text = "tree bare: S { NP V+ }
tree feet: S { S* V+ S* }
tree unlike: S { V+ N* }
tree s: S+
family f: { s, bare, feet }
word a: <f>
word b: unlike";
    let loaded = read(&[("g.tag", text)]).unwrap();
    let expected = [
        "1:16: tree `bare` is skipped: the leaf `NP` has no marker; write NP! for substitution, NP* for a foot or NP+ for an anchor",
        "2:22: tree `feet` is skipped: this is a second foot",
        "3:21: tree `unlike` is skipped: the foot is `N` but the root is `S`",
    ];
    assert_eq!(warnings(&loaded), expected);
    assert_eq!(loaded.grammar().trees().len(), 1);

    let alone = read(&[("g.tag", text.lines().next().unwrap())]).unwrap_err();
    assert!(alone.diagnostics()[0].is_error());
    assert_eq!(errors(alone), expected[..1]);
}

#[test]
fn a_family_is_named_by_all_between_the_brackets() {
    let text = "tree s: S+  family 'a-b c': { s }  word x: <a-b c>  word y: < 'a-b c' >";
    let loaded = read(&[("g.tag", text)]).unwrap();
    let entries = loaded.grammar().entries();
    assert!(entries.len() == 2 && entries.iter().all(|entry| entry.families() == ["a-b c"]));
}

#[test]
fn a_missing_name_is_one_error() {
    let text = format!("tree s: S+\n{}", "word x: <f>\n".repeat(300));
    assert_eq!(
        errors(read(&[("g.tag", text)]).unwrap_err()),
        ["2:10: no family is named `f` (the first of 300)"]
    );
}
