//! Explanations, and sentences as people type them.

use deduct_parsers::{Cancellation, Cyk, FeatureClash, Limits, Parser, Rejection};

use crate::features::AGREEMENT;
use crate::{grammar, parsers};

#[test]
fn the_three_kinds_of_rejection_are_told_apart() {
    let cases = [
        (
            "She sleps",
            "unknown word: `She`; did you mean `she`?\nunknown word: `sleps`; did you mean `sleeps`?",
        ),
        (
            "she sleeps owls can",
            "no structure: the trees of these words do not make a whole sentence\nthe longest pieces that parse, if features are ignored: [S she sleeps] [NP owls]",
        ),
        (
            "owls see she",
            "feature clash: at node 2.2 (`NP`) of tree `transitive`, `case` is `acc`, but the tree `noun` that is attached there has `nom`\n\
             in the derivation (transitive[2] (1 noun[1]) (2.2 noun[3]))",
        ),
    ];
    for parser in parsers(&grammar(AGREEMENT)) {
        assert_eq!(Rejection::of(&parser.parse("she sleeps").unwrap()), None);
        for (sentence, expected) in cases {
            assert_eq!(
                Rejection::of(&parser.parse(sentence).unwrap()).unwrap().to_string(),
                expected
            );
        }
    }
}

#[test]
fn pieces_mention_features_only_if_the_grammar_has_some() {
    let parse =
        Parser::new(&grammar(AGREEMENT).without_features(), Cyk).unwrap().parse("sleeps she");
    let shown = Rejection::of(&parse.unwrap()).unwrap().to_string();
    assert!(shown.ends_with("the longest pieces that parse: [NP she]"), "{shown}");
}

fn clash(text: &str, sentence: &str) -> FeatureClash {
    Parser::new(&grammar(text), Cyk).unwrap().parse(sentence).unwrap().clash().unwrap()
}

#[test]
fn each_analysis_of_a_word_has_its_clash_and_the_closest_is_first() {
    let expected = "feature clash: no analysis of `sleep` fits\n\
        - as sleep/V & plural & tensed: at node 1 (`NP`) of tree `intransitive`, `agr.num` is `pl`, but the tree `noun` that is attached there has `sg`\n\
        - as sleep/V [tensed=-]: at node 0 (`S`) of tree `intransitive`, `tensed` is `-`, but a whole sentence has `+`\n\
        in the derivation (intransitive[2] (0 stop[3]) (1 noun[1]))";
    for parser in parsers(&grammar(AGREEMENT)) {
        let rejection = Rejection::of(&parser.parse("she sleep .").unwrap());
        assert_eq!(rejection.unwrap().to_string(), expected);
    }
}

#[test]
fn a_word_whose_analysis_changes_nothing_is_not_blamed() {
    let found = clash(AGREEMENT, "owls see she");
    assert_eq!((found.feature(), found.analysis(), found.others().len()), ("case", None, 0));
}

#[test]
fn only_three_analyses_are_shown_and_entries_count_as_analyses() {
    let entry = |value| format!("entry \"w\" = t & +[][f={value}]\n");
    let text = ["a", "b", "c", "d"].map(entry).concat()
        + "tree t = (S[f=?f] V+[f=?f])\nstart-features [f=z]";
    let parse = Parser::new(&grammar(&text), Cyk).unwrap().parse("w").unwrap();
    let shown = Rejection::of(&parse).unwrap().to_string();
    assert!(shown.contains("and these 3 come closest\n- as the entry with [f=a]: "), "{shown}");
    assert_eq!((shown.matches("\n- as ").count(), parse.clash().unwrap().others().len()), (3, 3));
}

#[test]
fn the_closest_derivation_has_the_fewest_clashing_features() {
    let text = r#"tree far = (S X![f=a, g=a] "v")
        tree near = (S Y! "v")
        tree between = (Y X![f=a, g=b])
        tree x = (X[f=b, g=b] "x")"#;
    assert_eq!(clash(text, "x v").tree(), "between");
}

/// Each `a` has a small reading that is wrong and a larger one that is right. `z` is always wrong.
const LISTS: &str = r#"tree more = (S A![ok=+] S!)
    tree end = (S Z![agr=[num=sg]])
    tree z = (Z[agr=[num=pl]] "z")
    tree small = (A[ok=-] "a")
    tree large = (A[ok=+] B!)
    tree b = (B "a")"#;

#[test]
fn the_closest_derivation_is_found_among_very_many_smaller_ones() {
    let found = clash(LISTS, &("a ".repeat(40) + "z"));
    assert_eq!(found.feature(), "agr.num");
    assert!(found.derivation().nodes().all(|node| node.tree().name() != "small"));
}

#[test]
fn explaining_stops_at_a_limit() {
    let cancellation = Cancellation::new();
    let limits = Limits::default().with_cancellation(cancellation.clone());
    let parse =
        Parser::new(&grammar(LISTS), Cyk).unwrap().with_limits(limits).parse("a z").unwrap();
    cancellation.cancel();
    assert_eq!(Rejection::of(&parse), Some(Rejection::FeatureClash(None)));
}

#[test]
fn known_punctuation_is_split_off_unknown_tokens() {
    let grammar = grammar(
        r#"lowercase-first
        tree all = (S "dog" "John" "etc." "buy" "out" "it's" "." "..." "," "(" ")" "-" "'s" "'" "\"")"#,
    );
    for (typed, expected) in [
        ("Dog. John's dog, etc.,", "Dog . John 's dog , etc. ,"),
        ("(John’s) “dog”...", "( John 's ) \" dog \" ..."),
        ("buy-out it's it’s", "buy-out it's it's"),
        ("Kim's, dog! . ?", "Kim 's , dog! . ?"),
        ("dog\u{a0}.\t..", "dog . . ."),
    ] {
        assert_eq!(grammar.tokenize(typed).to_string(), expected);
    }
}
