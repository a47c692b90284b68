//! Shift-reduce parsing as deduction (Shieber, Schabes & Pereira 1995).
//!
//! An empty production gives infinitely many items. The run stops at its first goal, and its agenda is
//! fair, so each sentence of the language is still accepted.

use deduct_core::{Engine, Item, Position, Schema, rules, schema};

/// [α •, j]: the first j words reduce to α.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Item)]
struct Stack(Vec<char>, Position);

/// Capitals are non-terminals, and S is the start symbol. A step's label is its production's number.
fn shift_reduce(
    grammar: &[(char, Vec<char>)],
    input: &[char],
) -> impl Schema<Item = Stack, Label = usize> {
    let rules = rules! {
        Init: => Stack(Vec::new(), Position::START);

        Shift: Stack(alpha, j), &word = input.get(j.index())? => Stack([alpha, vec![word]].concat(), j + 1);

        Reduce: Stack(form, j), (p, (b, gamma)) in grammar.iter().enumerate()
            => Stack([form.strip_suffix(&gamma[..])?, &[*b]].concat(), j) @ p;
    };
    schema(rules, |Stack(form, j)| *form == ['S'] && j.index() == input.len())
}

fn main() -> Result<(), deduct_core::EvaluationError> {
    let grammar = [('S', vec!['S', '(', 'S', ')']), ('S', vec![])];
    let search = Engine::new().run(&shift_reduce(&grammar, &['(', ')', '(', ')'])).first_proof()?;
    // A proof goes from the goal down, so it gives a rightmost derivation.
    for step in search.proof().iter().flat_map(|proof| proof.steps()) {
        if let Some(Stack(form, j)) = search.item(step.node()) {
            println!("[{} •, {j}]", String::from_iter(form));
        }
    }
    Ok(())
}

#[cfg(test)]
#[path = "tests/shift_reduce.rs"]
mod tests;
