//! CKY for context-free grammars in Chomsky normal form. A step's label is its production's number.

use deduct_core::{Engine, Item, Position, Schema, rules, schema};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Item)]
struct Span(char, Position, Position);

fn cky(grammar: &[(char, Vec<char>)], input: &[char]) -> impl Schema<Item = Span, Label = usize> {
    let productions = || grammar.iter().map(|(a, right)| (*a, &right[..])).enumerate();
    let rules = rules! {
        Scan: (i, &w) in Position::each(input), (p, (a, &[w])) in productions()
            => Span(a, i, i + 1) @ p;
        Complete: Span(b, i, k), Span(c, k, j), (p, (a, &[b, c])) in productions()
            => Span(a, i, j) @ p;
    };
    schema(rules, |span| *span == Span('S', Position::START, Position::new(input.len())))
}

fn main() -> Result<(), deduct_core::EvaluationError> {
    let grammar = [('S', vec!['S', 'S']), ('S', vec!['a'])];
    println!("{} parses", Engine::new().run(&cky(&grammar, &['a'; 10])).proofs()?.forest().count());
    Ok(())
}

#[cfg(test)]
#[path = "tests/cky.rs"]
mod tests;
