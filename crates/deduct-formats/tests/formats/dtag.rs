//! The `.dtag` reader and writer.

use deduct_formats::Reader;
use deduct_formats::dtag::{parse, write};

use crate::{errors, folder};

/// All of the syntax, as the writer puts it. Users keep such files, so lines are only ever added.
const EVERYTHING: &str = r#"start S `odd label`
start-features [mode=ind|imp, wh=?x, link=?x]
unknown N
lowercase-first
spell "won't" = "will" "not"
spell prefix "\"" = "``"
spell suffix "n't" = "not"
spell infix "—" = "--"
tree saw weight 0.5 = (S NP! (VP@OA{has,très} V:verb+@NA NP:object!))
tree has weight 1e-9 = (VP@NA "\"has\\" VP*@SA{has})
tree très = (VP@OA "" VP*)
tree `tree \`one\`` = `odd label`+
tree tree = (NP tree! start+)
tree featured = (S[?whole, a=[b=+, c=[d=`x y`]], e=|] N![][f=?whole]) & gone[g=1] & +[]
family verbs = saw has
template plain = object[case=acc] & +[][num=sg]
template proper if-capitalized =
template rare unless plain = +[rare=+]
entry verb:"see"/V "it" = saw <verbs> & verb[][tense=?t] & plain & rare
entry */N = tree
form "saw" = "see"/V[tense=past] & plain
"#;

#[test]
fn what_is_written_reads_back_the_same() {
    let grammar = parse(EVERYTHING).unwrap();
    assert_eq!(write(&grammar), EVERYTHING);
    let english = parse(include_str!("../../../../examples/english.dtag")).unwrap();
    assert_eq!(parse(&write(&english)).unwrap().to_builder(), english.to_builder());
}

#[test]
fn layout_and_comments_are_free() {
    let loose = "# A comment\ntree\ta  weight 2=\n  ( S @SA{ b ,\n b }  # another\n    \"#\"\n )\ntree b=(S\u{a0}S*\"b\")";
    assert_eq!(
        write(&parse(loose).unwrap()),
        "start S\ntree a weight 2 = (S@SA{b,b} \"#\")\ntree b = (S S* \"b\")\n"
    );
}

#[test]
fn all_errors_come_at_once_with_line_and_column() {
    let text = r#"tree open = (S "a" (T "b")
tree bare = (S word)
tre typo = (S "a")
tree heavy weight 0,5 = (S "a")
tree mark = (S@na "a")
tree quote = (S “a”)
tree uses = (S@SA{open,wrpa} "é" (T))
tree wrap = (S "a" T*)
entry "a" = typo <none>
tree extra = (S "a"))
tree cut = (S "a)"#;
    let expected = [
        "1:13: this `(` is not closed",
        "2:16: the leaf `word` has no mark; write \"word\" for a word, word! for substitution, word* for a foot or word+ for an anchor",
        "3:1: unknown declaration `tre`; did you mean `tree`?",
        "4:19: expected a weight such as 0.5 or 1e-3, found `0,5`",
        "5:15: unknown constraint `@na` (there are @NA, @OA, @SA{…} and @OA{…}); did you mean `@NA`?",
        "6:17: expected a child: `(`, a word in double quotes, or a label, found the typographic quote `“`; use a straight one",
        "7:24: no tree is named `wrpa`; did you mean `wrap`?",
        "7:35: tree `uses` has a node `T` without children; give it the empty word, or mark it for substitution",
        "8:20: tree `wrap` has the foot `T` but the root `S`; they need the same label",
        "9:19: no family is named `none`",
        "10:21: expected a declaration such as `tree`, found `)`",
        "11:15: this \" is not closed on its line",
    ];
    assert_eq!(errors(parse(text).unwrap_err()), expected);
}

#[test]
fn an_error_shows_its_line() {
    let error = parse("start s\n\ttree t = (S \"猫\" S)").unwrap_err().to_string();
    assert!(error.starts_with("<text>:2:18: error: the leaf `S` has no mark"), "{error}");
    assert!(error.ends_with("\n  |  tree t = (S \"猫\" S)\n  |                   ^"), "{error}");
}

#[test]
fn nesting_is_limited() {
    let text = format!("tree t = {}", "(S ".repeat(100_000));
    assert_eq!(errors(parse(&text).unwrap_err()), ["1:610: the tree is more than 200 levels deep"]);
}

#[test]
fn declarations_may_share_a_line() {
    assert_eq!(write(&parse(&EVERYTHING.replace('\n', " ")).unwrap()), EVERYTHING);
    let text = r#"tree n = S+ entry "a" = n start S unknown N family f = n lowercase-first entry "b" = <f>"#;
    let expected = "start S\nunknown N\nlowercase-first\ntree n = S+\nfamily f = n\nentry \"a\" = n\nentry \"b\" = <f>\n";
    assert_eq!(write(&parse(text).unwrap()), expected);
}

#[test]
fn a_declaration_may_span_lines() {
    let text = "start\nS\n T\ntree\nn\n=\nS+\n[a=b]\ntree m = T+\nfamily\nf\n=\nn\nm\ntemplate t =\n+[c=d]\nentry\n\"a\"\n=\nn\n<f>\n& t\nform\n\"b\"\n=\n\"a\"/X\n[e=f]\nspell\n\"c\"\n=\n\"a\"\n\"b\"";
    assert_eq!(write(&parse(text).unwrap()), write(&parse(&text.replace('\n', " ")).unwrap()));
}

#[test]
fn a_keyword_can_name_a_tree() {
    let text = r#"start S
tree start = S+
tree entry = S+
tree spell = S+
tree unknown weight 2 = S+
family f = entry start spell unknown entry
template t = start-features[a=b]
entry "a" = start unknown entry
"#;
    assert_eq!(write(&parse(text).unwrap()), text);
}

#[test]
fn what_is_missing_or_misspelt_does_not_swallow_the_next_line() {
    let text = "start S\nversion 2\nunknown\ntree n = S+\nentry \"a\" = n\nentyr \"b\" = n\nspell \"a b\" = \"c\"\nspell final \"a\" = \"b\"";
    let expected = [
        "2:1: unknown declaration `version`",
        "3:8: expected a category, found the end of the line",
        "6:1: unknown declaration `entyr`; did you mean `entry`?",
        "7:7: a word of a spelling is not empty, and has no white space",
        "8:7: expected `prefix`, `suffix`, `infix` or a word in double quotes, found `final`",
    ];
    assert_eq!(errors(parse(text).unwrap_err()), expected);
}

#[test]
fn what_has_no_effect_gets_a_warning() {
    let text = r#"start S unknown
unknown N
unknown V
start-features
tree n weight 1e-999 = (S N:head+)
tree u = (unknown "u")
entry "a" "b" = n
entry hed:"c" = n
entry "d" = n & haed[x=y]
entry "" = n
entry head:"e" = n & head[x=y]"#;
    let loaded = Reader::new().read(folder(&[("g.dtag", text)]).path().join("g.dtag")).unwrap();
    let expected = [
        (1, "`unknown` is read as a start label"),
        (3, "`unknown` is declared again"),
        (4, "`start-features` has no list"),
        (5, "the weight 1e-999 is too small"),
        (7, "(the first of 2; also `c`)"),
        (9, "has a node named `haed`"),
        (10, "no token is the empty word"),
    ];
    assert_eq!(loaded.warnings().len(), expected.len(), "{:#?}", loaded.warnings());
    for (warning, (line, cause)) in loaded.warnings().iter().zip(expected) {
        assert!(warning.line() == line && warning.message().contains(cause), "{warning}");
    }
}
