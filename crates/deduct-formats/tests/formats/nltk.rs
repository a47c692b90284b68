//! NLTK's `.cfg` and `.pcfg`.

use deduct_formats::{Loaded, ReadError, Reader, dtag, nltk};
use deduct_tag::Grammar;

use crate::{errors, folder};

fn read(name: &str, bytes: impl AsRef<[u8]>) -> Result<Loaded, ReadError> {
    Reader::new().read(folder(&[(name, bytes)]).path().join(name))
}

fn names(grammar: &Grammar) -> Vec<&str> {
    grammar.trees().iter().map(|tree| tree.name()).collect()
}

fn weights(grammar: &Grammar) -> Vec<f64> {
    grammar.trees().iter().map(|tree| tree.weight()).collect()
}

fn warnings(loaded: &Loaded) -> Vec<String> {
    let all = loaded.warnings().iter();
    all.map(|each| format!("{}:{}: {}", each.line(), each.column(), each.message())).collect()
}

#[test]
fn a_production_is_a_tree_of_one_level() {
    let grammar = nltk::parse_pcfg(r#"S -> S 'S' [0.25] | "it's" '"(' [.25] | [0.5]"#).unwrap();
    let expected = r#"start S
tree `S -> S 'S'` weight 0.25 = (S S! "S")
tree `S -> "it's" '"('` weight 0.25 = (S "it's" "\"(")
tree `S ->` weight 0.5 = (S "")
"#;
    assert_eq!(dtag::write(&grammar), expected);
    assert_eq!(dtag::parse(expected).unwrap().trees(), grammar.trees());
}

#[test]
fn productions_are_split_as_nltk_splits_them() {
    let cases: [(&str, &[&str]); 10] = [
        ("S ->'a''b'S\"c\"|S", &["S -> 'a' 'b' S 'c'", "S -> S"]),
        ("S -> | 'a'", &["S ->", "S -> 'a'"]),
        ("S -> '#' '|' '[1]' '\\' '->'", &["S -> '#' '|' '[1]' '\\' '->'"]),
        ("S/NP -> VP^<S> / 1 é_ A->B नाम", &["S/NP -> VP^<S> / 1 é_ A->B नाम"]),
        ("  # a comment \\\n\tS -> 'a'\u{a0}\n\n", &["S -> 'a'"]),
        ("S \\\n -> A\\\n\\\nB \\  \n | C", &["S -> A B", "S -> C"]),
        ("S -> A \\\n\nA -> 'a'", &["S -> A", "A -> 'a'"]),
        ("S -> 'a  \\\n  b'", &["S -> 'a b'"]),
        ("start -> tree\ntree -> '='", &["start -> tree", "tree -> '='"]),
        ("tree/x -> 'a'", &["tree/x -> 'a'"]),
    ];
    for (text, expected) in cases {
        assert_eq!(names(read("g.cfg", text).unwrap().grammar()), expected, "{text}");
    }
}

#[test]
fn the_start_is_the_first_left_side_or_the_last_directive() {
    let start = |text| nltk::parse_cfg(text).unwrap().start_labels().to_vec();
    assert_eq!(start("A -> S\nS -> 'a'"), ["A"]);
    assert_eq!(start("A -> S\nS -> 'a'\n%  start  S"), ["S"]);
    let twice = read("g.cfg", "%start A\n%start S\nA -> S\nS -> 'a'").unwrap();
    assert_eq!(twice.grammar().start_labels(), ["S"]);
    assert_eq!(warnings(&twice), ["2:8: this replaces the start symbol `A`"]);

    let files = folder(&[("g.cfg", "%start Missing\nA -> 'a'")]);
    let path = files.path().join("g.cfg");
    assert!(errors(Reader::new().read(&path).unwrap_err())[0].starts_with("1:8: "));
    let loaded = Reader::new().with_start(["A"]).read(&path).unwrap();
    assert_eq!(loaded.grammar().start_labels(), ["A"]);
}

#[test]
fn errors_are_located() {
    let cases = [
        ("S->A", "1:2: `->` needs a space before it"),
        ("S = A", "1:3: expected `->`, found `=`"),
        ("S", "1:2: expected `->`, found the end of the line"),
        ("'a' -> S", "1:1: expected a non-terminal, found `'`"),
        ("S -> A -> B", "1:8: expected a non-terminal or a quoted terminal, found `->`"),
        ("S -> 'é' \\\n   B 'c", "2:6: this ' is not closed"),
        ("S -> PRP$", "1:9: expected a non-terminal or a quoted terminal, found `$`"),
        ("S -> ‘a’", "1:6: expected a non-terminal or a quoted terminal, found the typographic"),
        ("S -> 'a' # why", "1:10: a comment needs a line of its own"),
        ("S -> 'a' \\\n# why\n", "2:1: a comment needs a line of its own"),
        ("S -> 'a'\n  | 'b'", "2:3: this `|` continues nothing"),
        ("\\\nS -> 'a'", "1:1: this `\\` continues an empty line"),
        ("%begin S\nS -> 'a'", "1:2: unknown directive"),
        ("%start\nS -> 'a'", "1:7: expected the start symbol"),
        ("%start S T\nS -> 'a'", "1:10: expected the end of the line"),
        ("# nothing\n%start S", "1:1: there is no production"),
        ("S -> A [1.0]\nA -> 'a' [1.0]", "1:8: a probability needs a PCFG"),
        ("S -> A[N=?n]\nA[N=sg] -> 'a'", "1:7: this is an NLTK feature grammar"),
    ];
    for (text, expected) in cases {
        let errors = errors(read("g.cfg", text).unwrap_err());
        assert!(errors.len() == 1 && errors[0].starts_with(expected), "{text}: {errors:?}");
    }
    assert_eq!(errors(nltk::parse_cfg("S -> $\nS -> A\nA -> 'a").unwrap_err()).len(), 2);
}

#[test]
fn probabilities_are_checked() {
    let cases = [
        ("S -> 'a' [1.5]", "1:10: the probability 1.5 is greater than 1"),
        ("S -> 'a' [-1]", "1:10: expected a probability"),
        ("S -> 'a' [0.5.]", "1:10: expected a probability"),
        ("S -> 'a' [ 1.0 ]", "1:10: expected a probability"),
        ("S -> 'a' [.5]\nS -> 'b' [0,5]", "2:10: expected a probability"),
        ("S -> A [1]\nA -> [.5]\nA -> A [.49]", "2:1: the probabilities of `A` sum to 0.99,"),
        ("S -> [.5] | S [.51]", "1:1: the probabilities of `S` sum to 1.01,"),
        ("S -> [.5] | S", "1:13: the probabilities of `S` sum to 0.5, and not to 1; `S -> S` has"),
        ("S -> A\nA -> 'a'", "1:6: no production has a probability"),
    ];
    for (text, expected) in cases {
        let errors = errors(read("g.pcfg", text).unwrap_err());
        assert!(errors.len() == 1 && errors[0].starts_with(expected), "{text}: {errors:?}");
    }
}

#[test]
fn odd_probabilities_are_read_with_a_warning() {
    let loaded = read("g.pcfg", "S -> [.495] 'a' | 'b' | 'c' [1.] [0.5] | 'd' [1e-07]").unwrap();
    assert_eq!(weights(loaded.grammar()), [0.495, 0.0, 0.5, 1e-7]);
    assert_eq!(
        warnings(&loaded),
        [
            "1:19: `S -> 'b'` has no probability, so it has 0",
            "1:34: this probability replaces the one before it; is a `|` missing?",
            "1:46: `1e-07` is read, though NLTK would refuse its exponent"
        ]
    );
}

#[test]
fn a_repeated_production_counts_once_unless_it_has_a_probability() {
    let plain = read("g.cfg", "S -> 'S' | S\nS -> \"S\"").unwrap();
    assert_eq!(names(plain.grammar()), ["S -> 'S'", "S -> S"]);
    assert_eq!(warnings(&plain), ["2:6: `S -> 'S'` is repeated, and counts once"]);
    let weighted = read("g.pcfg", "S -> 'a' [0.3] | 'a' [0.7]").unwrap();
    assert_eq!(names(weighted.grammar()), ["S -> 'a'", "S -> 'a' (2)"]);
    assert_eq!(weights(weighted.grammar()), [0.3, 0.7]);
    assert_eq!(weighted.warnings().len(), 1);
}

#[test]
fn what_can_match_nothing_gets_one_warning() {
    let cases = [
        (
            "S -> Nuon V | V 'V' Nuon\nNoun -> 'a'",
            "1:6: the non-terminal `Nuon` has no production; did you mean `Noun`? (the first of 2; \
             also `V`)",
        ),
        ("S -> dog", "1:6: the non-terminal `dog` has no production; a terminal needs quotes"),
        ("S -> 'a' S | ε", "1:14: the non-terminal `ε` has no production; for the empty string"),
        ("S -> 'a' | EPS", "1:12: the non-terminal `EPS` has no production; for the empty string"),
        ("S -> 'a' | 'ε'", "1:12: `'ε'` is a word that a token must match; for the empty string"),
        (
            "S -> 'a' 3",
            "1:10: the non-terminal `3` has no production; a terminal needs quotes, and a",
        ),
        ("S -> 'a' 'New York'", "1:11: no token can match `New York`"),
        ("S -> 'a' | 'b' ''", "1:16: production `S -> 'b' ''` is skipped: no token can match"),
        ("S -> 'a' \\", "1:10: nothing follows this `\\`"),
    ];
    for (text, expected) in cases {
        let warnings = warnings(&read("g.cfg", text).unwrap());
        assert!(warnings.len() == 1 && warnings[0].starts_with(expected), "{text}: {warnings:?}");
    }
    assert_eq!(names(&nltk::parse_cfg("S -> 'a' | ''").unwrap()), ["S -> 'a'"]);
    assert!(errors(nltk::parse_cfg("S -> ''").unwrap_err())[0].contains("empty terminal"));
}

#[test]
fn encodings_and_line_ends_make_no_difference() {
    let text = "# é\nS -> 'café' \\\n  É\nÉ ->\n";
    let expected = nltk::parse_cfg(text).unwrap();
    let latin1 = |text: &str| text.chars().map(|c| c as u8).collect::<Vec<_>>();
    let files = [
        format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes(),
        text.replace('\n', "\r").replace('É', "E\u{301}").into_bytes(),
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        latin1(text),
    ];
    for bytes in files {
        assert_eq!(read("g.CFG", bytes).unwrap().grammar().trees(), expected.trees());
    }
    // The guess at the encoding matters only outside comments.
    assert_eq!(read("g.cfg", latin1(text)).unwrap().warnings().len(), 1);
    assert_eq!(read("g.cfg", latin1("# by Zoë\nS -> 'a'")).unwrap().warnings(), []);
}

#[test]
fn a_file_of_another_name_is_told_what_it_is() {
    let cases = [
        ("g.fcfg", "% start S\nS -> NP[NUM=?n] VP[NUM=?n]", "feature grammar"),
        ("g.fcfg", "S -> 'a'", "feature grammar"),
        ("g.txt", "V[+aux] -> 'can'", "feature grammar"),
        ("g.txt", "# mine\nS -> 'a'", "ends in `.cfg`"),
        ("g.dtag", "S -> 'a' [1.0]", "ends in `.pcfg`"),
        ("g.cfg", "( (S (N a)))", "treebank"),
    ];
    for (name, text, expected) in cases {
        let errors = errors(read(name, text).unwrap_err());
        assert!(errors.len() == 1 && errors[0].contains(expected), "{text}: {errors:?}");
    }
}

#[test]
fn a_dtag_grammar_is_read_under_these_names_too() {
    for name in ["g.cfg", "g.pcfg", "g.fcfg"] {
        let loaded = read(name, "# S -> 'a'\nstart S\ntree `S -> 'a'` = (S \"a\")").unwrap();
        assert_eq!(names(loaded.grammar()), ["S -> 'a'"]);
    }
}

#[test]
fn every_way_to_write_epsilon_is_told_the_right_one() {
    let behind_another = warnings(&read("g.cfg", "S -> A | λ").unwrap());
    assert!(behind_another[1].ends_with("write nothing, as in `A -> 'a' |`"), "{behind_another:?}");
    for text in ["S -> 'a' | <eps>", "S -> ∅|'a'", "S -> \\epsilon"] {
        let errors = errors(nltk::parse_cfg(text).unwrap_err());
        assert!(errors[0].contains("for the empty string write nothing"), "{errors:?}");
    }
    let errors = errors(dtag::parse("tree t = (S ε)").unwrap_err());
    assert!(errors[0].ends_with("write \"\" for the empty word"), "{errors:?}");
    for text in ["S -> 'a' | ε\nε ->", "S -> 'δ' | 'ε'"] {
        assert_eq!(read("g.cfg", text).unwrap().warnings(), []);
    }
}

const PRINTED: &str = r#"Grammar with 11 productions (start state = S+VP)
    # -> '#' [1.0]
    '' -> "''" [1.0]
    S+VP -> `` S|<''-.> [1.0]
    S|<''-.> -> # PRP$ '' % -LRB- [0.99999]
    S|<''-.> ->  [1e-05]
    `` -> '``' [1.0]
    PRP$ -> '3\\/4' [0.5]
    PRP$ -> '\'"' [0.25]
    PRP$ -> 'a\xadb\u200b\\' [0.25]
    % -> '%' [1.0]
    -LRB- -> '|' [1.0]
"#;

#[test]
fn a_printed_grammar_has_any_label_and_pythons_escapes() {
    let loaded = Reader::new().read_text(PRINTED).unwrap();
    let grammar = loaded.grammar();
    assert_eq!((loaded.warnings(), grammar.start_labels()), (&[][..], &["S+VP".to_owned()][..]));
    let labels = |tree: usize| -> Vec<_> {
        grammar.trees()[tree].root().preorder().map(|node| node.label()).collect()
    };
    assert_eq!([labels(0), labels(1)], [["#", "#"], ["''", "''"]]);
    assert_eq!(labels(3), ["S|<''-.>", "#", "PRP$", "''", "%", "-LRB-"]);
    assert_eq!([6, 7, 8].map(|tree| labels(tree)[1]), ["3\\/4", "'\"", "a\u{ad}b\u{200b}\\"]);
    assert_eq!(names(grammar)[7], r#"PRP$ -> '\'"'"#);
    assert_eq!(weights(grammar), [1.0, 1.0, 1.0, 0.99999, 1e-5, 1.0, 0.5, 0.25, 0.25, 1.0, 1.0]);

    let bare = read("g.pcfg", PRINTED.split_once('\n').unwrap().1).unwrap();
    assert_eq!(bare.grammar().trees(), grammar.trees());
    let warnings = warnings(&bare);
    assert!(warnings.len() == 1 && warnings[0].starts_with("1:5: NLTK would refuse the label `#`"));
}

#[test]
fn a_heading_gives_the_start_and_the_number_of_productions() {
    let text = "Grammar with 3 productions (start state = S)\n  NP -> 'she'\n  S -> NP PRP$";
    let loaded = read("g.cfg", text).unwrap();
    assert_eq!(loaded.grammar().start_labels(), ["S"]);
    assert_eq!(
        warnings(&loaded),
        [
            "1:1: this announces 3 productions, but the file has 2",
            "3:11: the non-terminal `PRP$` has no production"
        ]
    );
}

#[test]
fn what_nltk_reads_keeps_its_meaning() {
    let text = "S -> 'a # b' | '3\\/4' | A|B\n# -> 'b'\n#S -> 'c'\nA -> '3\\\\/4'\nB ->";
    let loaded = read("g.cfg", text).unwrap();
    assert_eq!(loaded.grammar().trees().len(), 6);
    assert!(loaded.grammar().knows("3\\/4") && loaded.grammar().knows("3\\\\/4"));
    let warnings = warnings(&loaded);
    assert!(warnings.len() == 2 && warnings[1].starts_with("4:6: `3\\\\/4` is read with every"));
}

#[test]
fn what_is_printed_but_cannot_be_read_is_told_the_next_step() {
    for (text, expected) in [
        ("NP -> PRP$ NN", "from_nltk"),
        ("S -> NP VP .", "from_nltk"),
        ("NP -> -NONE-", "from_nltk"),
        ("S -> '\\'\"'", "from_nltk"),
        ("[S -> NP, NP -> 'a']", "from_nltk"),
        ("$ -> '3\\/4'", "1:8: in a printed grammar a `\\` begins an escape"),
        ("$ -> '\\ud800'", "begins an escape"),
        ("S -> A\n\u{feff}A -> 'a'", "U+FEFF"),
        (
            "Grammar with 1 productions (start state = S[])\n  S[] -> V[N=?n, P=3]",
            "feature grammar",
        ),
    ] {
        let errors = errors(read("g.cfg", text).unwrap_err());
        assert!(errors.len() == 1 && errors[0].contains(expected), "{text}: {errors:?}");
    }
}

#[test]
fn a_label_may_look_like_a_comment_or_features_or_a_terminal() {
    let text = "S -> #+A\n#+A -> #|<B>\n#|<B> -> $[+C\n$[+C -> ''+''\n''+'' ->\n#S -> 'no'";
    let expected = ["S -> #+A", "#+A -> #|<B>", "#|<B> -> $[+C", "$[+C -> ''+''", "''+'' ->"];
    assert_eq!(names(&nltk::parse_cfg(text).unwrap()), expected);
}
