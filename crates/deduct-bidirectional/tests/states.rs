//! The paper's example, and the look-ahead.

use deduct_bidirectional::Bidirectional;
use deduct_formats::dtag;
use deduct_tag::Parser;

/// Section 5 and Figure 3 of Lavelli & Satta (1991).
#[test]
fn the_worked_example_state_by_state() {
    let trees = r#"
        start IP
        tree α = (IP (NP "Gianni") (I' V+ (VP (V' "" (NP "Maria")))))
        tree β = (VP VP*@NA "PP")
        entry "incontra" = α"#;
    let trace = Parser::new(&dtag::parse(trees).unwrap(), Bidirectional)
        .unwrap()
        .trace("Gianni incontra Maria PP")
        .unwrap();
    let numbers = [
        ("IP⟨α[2]:0⟩", "1"),
        ("I'⟨α[2]:2⟩", "4"),
        ("V⟨α[2]:2.1⟩", "5"),
        ("VP⟨α[2]:2.2⟩", "6"),
        ("VP⟨β:0⟩", "11"),
        ("VP*⟨β:1⟩", "12"),
        ("'PP'⟨β:2⟩", "13"),
    ];
    let name = |item: usize| {
        numbers.iter().fold(trace.items()[item].notation().to_owned(), |text, (node, number)| {
            text.replace(node, number)
        })
    };
    // Each state, with a rule that derives it and one of that step's premises.
    let states = [
        ("[4, 5, left, 5, right, -, -] ∈ t(1, 2)", "Completer", "[5, above, -, -] ∈ t(1, 2)"),
        ("[11, 13, left, 13, right, -, -] ∈ t(3, 4)", "Anchor", ""),
        (
            "[11, 12, right, 13, right, -, -] ∈ t(3, 4)",
            "Move-dot-left",
            "[11, 13, left, 13, right, -, -] ∈ t(3, 4)",
        ),
        (
            "[11, 12, left, 13, right, 2, 3] ∈ t(2, 4)",
            "Left-expander 3",
            "[11, 12, right, 13, right, -, -] ∈ t(3, 4)",
        ),
        (
            "[11, 11, left, 13, right, 2, 3] ∈ t(2, 4)",
            "Move-dot-left",
            "[11, 12, left, 13, right, 2, 3] ∈ t(2, 4)",
        ),
        (
            "[11, below, 2, 3] ∈ t(2, 4)",
            "Move-dot-right",
            "[11, 11, left, 13, right, 2, 3] ∈ t(2, 4)",
        ),
        (
            "[4, 5, left, 6, left, -, -] ∈ t(1, 2)",
            "Move-dot-right",
            "[4, 5, left, 5, right, -, -] ∈ t(1, 2)",
        ),
        (
            "[6, 6, left, 6, left, -, -] ∈ t(2, 2)",
            "Right-expander 1.2′",
            "[⊤⟨β⟩, below, 2, 3] ∈ t(2, 4)",
        ),
        ("[6, below, -, -] ∈ t(2, 3)", "Move-dot-right", ""),
        ("[6, above, -, -] ∈ t(2, 4)", "Adjoiner", "[6, below, -, -] ∈ t(2, 3)"),
        ("[1, above, -, -] ∈ t(0, 4)", "Adjoiner′", "[1, below, -, -] ∈ t(0, 4)"),
    ];
    for (state, rule, premise) in states {
        let number = trace
            .useful()
            .into_iter()
            .find(|&item| name(item) == state)
            .unwrap_or_else(|| panic!("{state} is missing"));
        let step = trace.items()[number]
            .steps()
            .iter()
            .find(|step| step.rule() == rule)
            .unwrap_or_else(|| panic!("{state} is not by {rule}"));
        assert!(
            premise.is_empty()
                || step.premises().chain(step.side_conditions()).any(|item| name(item) == premise),
            "{state}"
        );
    }
}

/// The spans that are guessed under a foot.
fn guesses(trees: &str, sentence: &str) -> Vec<String> {
    let parser = Parser::new(&dtag::parse(trees).unwrap(), Bidirectional).unwrap();
    assert_eq!(parser.parse(sentence).unwrap().count().unwrap().to_string(), "1");
    let trace = parser.trace(sentence).unwrap();
    let is_guess = |rule: &str| rule.ends_with("expander 3");
    let guessed =
        trace.items().iter().filter(|item| item.steps().iter().any(|step| is_guess(step.rule())));
    guessed.filter_map(|item| Some(item.notation().rsplit_once("right, ")?.1.into())).collect()
}

#[test]
fn the_foot_is_guessed_only_over_what_a_site_can_span() {
    let site = r#"tree s = (S "a" (N "b" "c"))"#;
    let after = guesses(&format!(r#"{site} tree d = (N N*@NA "d")"#), "a b c d");
    assert_eq!(after, ["1, 3] ∈ t(1, 4)"]);
    let before = guesses(&format!(r#"{site} tree d = (N@NA "d" N*@NA)"#), "a d b c");
    assert_eq!(before, ["2, 4] ∈ t(1, 4)"]);
    let empty = guesses(r#"tree s = (S "a" (N "")) tree d = (N@NA N*@NA "d")"#, "a d");
    assert_eq!(empty, ["1, 1] ∈ t(1, 2)"]);
}

#[test]
fn a_chain_too_long_for_the_look_ahead_is_still_parsed() {
    let chain: String = (0..50).map(|k| format!("tree t{k} = (N{k} N{}!)\n", k + 1)).collect();
    let trees = format!(r#"tree s = (S N0!) {chain} tree a = (N50 "a") tree b = (S@NA S*@NA "b")"#);
    assert_eq!(guesses(&trees, "a b").len(), 2);
}

#[test]
fn a_node_has_one_adjunction() {
    let grammar =
        dtag::parse(r#"tree e = (S "e")  tree wrap = (S@NA "a" (S "b" S*@NA "c") "d")"#).unwrap();
    let parser = Parser::new(&grammar, Bidirectional).unwrap();
    assert!(!parser.recognize("a b a b e c d c d").unwrap().is_accepted());
}
