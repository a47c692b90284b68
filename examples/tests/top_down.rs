#[path = "language.rs"]
mod language;

use self::language::{check_derivations, first_proof};
use super::*;

#[test]
fn it_finds_a_leftmost_derivation_of_just_the_sentences() {
    check_derivations(true, |grammar, input, items| {
        let proof = first_proof(&top_down(grammar, input), items)?;
        Some(proof.map(|productions| productions.into_iter().rev().collect()))
    });
}

#[test]
fn a_left_recursive_grammar_accepts_its_sentences_and_rejects_none() {
    let grammar = [('S', vec!['S', 'a']), ('S', vec!['b'])];
    let parse = |text: &str| first_proof(&top_down(&grammar, &Vec::from_iter(text.chars())), 2000);
    assert_eq!(parse(&format!("b{}", "a".repeat(20))).flatten().map(|proof| proof.len()), Some(21));
    assert_eq!(parse("ab"), None);
    assert_eq!(first_proof(&top_down(&grammar[1..], &['a']), 10), Some(None));
}

#[test]
fn it_runs() {
    main();
}
