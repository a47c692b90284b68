//! Recursive descent as deduction (Shieber, Schabes & Pereira 1995).
//!
//! A left-recursive grammar gives infinitely many items. The run stops at its first goal, and its agenda
//! is fair, so each sentence of the language is still accepted.

use deduct_core::{Engine, Item, Limits, Position, Schema, rules, schema};

/// [• β, j]: after the first j words, β is left to derive.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Item)]
struct Expected(Vec<char>, Position);

/// Capitals are non-terminals, and S is the start symbol. A step's label is its production's number.
fn top_down(
    grammar: &[(char, Vec<char>)],
    input: &[char],
) -> impl Schema<Item = Expected, Label = usize> {
    let rules = rules! {
        Init: => Expected(vec!['S'], Position::START);

        Scan: Expected(form, j), [word, beta @ ..] = &form[..], if word == input.get(j.index())?
            => Expected(beta.to_vec(), j + 1);

        Predict: Expected(form, j), [b, beta @ ..] = &form[..],
            (p, (_, gamma)) in grammar.iter().enumerate().filter(|(_, production)| production.0 == *b)
            => Expected([gamma, beta].concat(), j) @ p;
    };
    schema(rules, |Expected(form, j)| form.is_empty() && j.index() == input.len())
}

fn main() {
    let grammar = [('S', vec!['S', '+', 'n']), ('S', vec!['n'])];
    let engine = Engine::new().with_limits(Limits::default().with_items(1000));
    for sentence in ["n+n+n", "n++n"] {
        let input = Vec::from_iter(sentence.chars());
        let mut unfinished = None;
        match engine.run(&top_down(&grammar, &input)).keeping_items(&mut unfinished).first_proof() {
            Ok(search) => match search.proof() {
                Some(proof) => {
                    // The proof ends with the derivation's first step.
                    let mut productions = Vec::from_iter(proof.labels());
                    productions.reverse();
                    println!("{sentence}: by the productions {productions:?}");
                }
                None => println!("{sentence}: rejected"),
            },
            Err(error) => {
                let items = unfinished.iter().flat_map(|unfinished| unfinished.items());
                let words = items.map(|Expected(_, j)| j.index()).max().unwrap_or(0);
                println!("{sentence}: {error}, and none of them is past word {words}");
            }
        }
    }
}

#[cfg(test)]
#[path = "tests/top_down.rs"]
mod tests;
