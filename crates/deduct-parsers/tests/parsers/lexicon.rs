//! Anchoring and tree selection.

use deduct_parsers::{Earley, Parser};

use crate::{assert_counts, grammar};

#[test]
fn words_pair_with_anchors_by_name_and_keep_the_trees_order() {
    let trees = r#"
        tree early = (S V:v+ P:p+ N!)
        tree late = (S V:v+ N! P:p+)
        tree noun = N+
        entry p:"up" v:"look" = early late noun
        entry "it" = noun early"#;
    assert_counts(
        trees,
        &[("look up it", "1"), ("look it up", "1"), ("up look it", "0"), ("look it", "0")],
    );
}

#[test]
fn the_words_of_different_entries_are_never_mixed() {
    let trees = "tree t = (S V+ P+)\nentry \"look\" \"up\" = t\nentry \"give\" \"in\" = t";
    assert_counts(trees, &[("look up", "1"), ("give in", "1"), ("look in", "0")]);
}

#[test]
fn entries_that_agree_do_not_multiply_derivations() {
    let trees =
        "tree t = S+\nfamily f = t\nentry \"a\" = t <f>\nentry \"b\"/X = t\nform \"a\" = \"b\"/X";
    assert_counts(trees, &[("a", "1"), ("b", "0")]);
}

#[test]
fn defaults_serve_lemmas_without_entries_and_unknown_words() {
    let trees = r#"
        unknown N
        lowercase-first
        tree plain = (S N+)
        tree special = (S N+ "!")
        entry */N = plain
        entry "oh"/N = special
        form "owls" = "owl"/N
        form "ohs" = "oh"/N
        form "ran" = "run"/V"#;
    let cases = [
        ("owls", "1"),
        ("zork", "1"),
        ("ohs", "0"),
        ("ohs !", "1"),
        ("Ohs !", "1"),
        ("Ohs", "0"),
        ("ran", "0"),
    ];
    assert_counts(trees, &cases);
}

#[test]
fn selection_and_sharing_each_save_items() {
    let parser =
        Parser::new(&grammar(include_str!("../../../../examples/english.dtag")), Earley).unwrap();
    let items = |select, share| {
        let parser = parser.clone().with_selection(select).with_sharing(share);
        parser.recognize("she saw the comet with a telescope").unwrap().statistics().items()
    };
    assert!(items(true, true) < items(true, false) && items(true, false) < items(false, false));
    assert!(items(true, true) < items(false, true) && items(false, true) < items(false, false));
}

#[track_caller]
fn assert_tokens(text: &str, cases: &[(&str, &str)]) {
    let grammar = grammar(text);
    for grammar in [grammar.without_features(), grammar.to_builder().build().unwrap()] {
        for (typed, expected) in cases {
            assert_eq!(grammar.tokenize(typed).to_string(), *expected);
        }
    }
}

#[test]
fn any_clitic_that_the_grammar_knows_is_split_off() {
    assert_tokens(
        r#"lowercase-first
        tree t = (S "l'" "eau" "dort" "-il" "she" "s" "he's" "'s" "'d" "'ve" "does" "n't" "." "(")"#,
        &[
            ("L’eau dort-il.", "L' eau dort -il ."),
            ("Kim'd've she's he's", "Kim 'd 've she 's he's"),
            ("(doesn’t DOESN'T KIM'S", "( does n't does n't KIM 's"),
            ("isn't o'clock she'll", "isn't o'clock she'll"),
            ("(She She. She", "( she She . she"),
        ],
    );
}

#[test]
fn spellings_apply_where_they_are_placed() {
    assert_tokens(
        r#"tree t = (S "de" "le" "chat" "." "," "<" ">" "-" "a/b")
        spell "du" = "de" "le"
        spell "p.ex." = "par" "exemple"
        spell prefix "\"" = "<"
        spell suffix "\"" = ">"
        spell infix "/" = "-"
        spell suffix "ci" = "le"
        spell suffix "ci" = "de""#,
        &[
            ("Du chat, du, dudu", "de le chat , de le , dudu"),
            ("\"chat\". \" chat \" \"chat,\"", "< chat > . < chat > < chat , >"),
            ("chat/\"du\"/x a/b", "chat - < de le > - x a/b"),
            ("chatci cichat", "chat de cichat"),
            ("p.ex. chat p.ex.", "par exemple chat par exemple ."),
        ],
    );
}

#[test]
fn a_guessed_word_keeps_the_marks_of_numbers_and_initials() {
    assert_tokens(
        r#"unknown N  tree t = (S "." "," "-" "'" "B")"#,
        &[
            ("-5 .5 3.5, 1,000. '90s $5 6%", "-5 .5 3.5 , 1,000 . '90s $5 6%"),
            ("J. B. Kim. U.S., U.S.", "J. B . Kim . U.S. , U.S ."),
        ],
    );
}
