#[path = "language.rs"]
mod language;

use self::language::{check_derivations, first_proof};
use super::*;

#[test]
fn it_finds_a_rightmost_derivation_of_just_the_sentences() {
    check_derivations(false, |grammar, input, items| {
        first_proof(&shift_reduce(grammar, input), items)
    });
}

#[test]
fn a_left_recursive_grammar_is_decided() {
    let grammar = [('S', vec!['S', 'a']), ('S', vec!['b'])];
    assert_eq!(
        first_proof(&shift_reduce(&grammar, &['b', 'a', 'a']), 100),
        Some(Some(vec![0, 0, 1]))
    );
    assert_eq!(first_proof(&shift_reduce(&grammar, &['a', 'b']), 100), Some(None));
}

#[test]
fn it_runs() {
    main().unwrap();
}
