//! Expectation maximisation for a PCFG (Baker 1979; Lari & Young 1990).
//!
//! `inside_outside [GRAMMAR [SENTENCES]]` fits the grammar's weights to the sentences, in five rounds.

#[path = "common/pcfg.rs"]
mod pcfg;

use std::error::Error;

use deduct_core::semiring::LogProbability;
use deduct_core::{Engine, EvaluationError, Item, Position, Schema, rules, schema};

use self::pcfg::{Pcfg, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Item)]
struct Span(Symbol, Position, Position);

/// CKY for a binarised grammar. A step's label is its production's number.
fn cky(g: &Pcfg, input: &[Symbol]) -> impl Schema<Item = Span, Label = usize> {
    let end = Position::new(input.len());
    let rules = rules! {
        Word: (i, &w) in Position::each(input) => Span(w, i, i + 1);
        Empty: (p, a, &[]) in g.numbered(), i in Position::START.through(end) => Span(a, i, i) @ p;
        Unary: Span(b, i, j), (p, a, &[b]) in g.numbered() => Span(a, i, j) @ p;
        Binary: Span(b, i, k), Span(c, k, j), (p, a, &[b, c]) in g.numbered() => Span(a, i, j) @ p;
    };
    schema(rules, move |span| *span == Span(Pcfg::START, Position::START, end))
}

/// The expected count of each production, and the logarithm of each sentence's probability.
fn expect(g: &Pcfg, sentences: &[Vec<Symbol>]) -> Result<(Vec<f64>, Vec<f64>), EvaluationError> {
    let weights = Vec::from_iter(g.productions.iter().map(|own| LogProbability::new(own.weight)));
    let (mut counts, mut totals) = (vec![0.0; weights.len()], Vec::new());
    for sentence in sentences {
        let expectation = Engine::new().run(&cky(g, sentence)).expected_counts(|p| weights[p])?;
        expectation.counts().for_each(|(p, count)| counts[p] += count);
        totals.push(expectation.total().ln());
    }
    Ok((counts, totals))
}

/// Gives each production its share of the counts of its left side, if that was used at all.
fn maximise(g: &mut Pcfg, counts: &[f64]) {
    let mut sums = vec![0.0; g.symbol_count()];
    g.productions.iter().zip(counts).for_each(|(own, count)| sums[own.left.0 as usize] += count);
    for (production, count) in g.productions.iter_mut().zip(counts) {
        let sum = sums[production.left.0 as usize];
        if sum > 0.0 {
            production.weight = count / sum;
        }
    }
}

fn run(arguments: impl Iterator<Item = String>) -> Result<(), Box<dyn Error>> {
    let (grammar, sentences) = pcfg::load(arguments)?;
    let mut grammar = grammar.binarised();
    for round in 1..=5 {
        let (counts, totals) = expect(&grammar, &sentences)?;
        let derived = Vec::from_iter(totals.into_iter().filter(|total| total.is_finite()));
        let likelihood: f64 = derived.iter().sum();
        println!(
            "round {round}: ln likelihood {likelihood:.4}, of the {} sentences that parse",
            derived.len()
        );
        maximise(&mut grammar, &counts);
    }
    Ok(())
}

fn main() -> Result<(), String> {
    run(std::env::args().skip(1)).map_err(|error| error.to_string())
}

#[cfg(test)]
#[path = "tests/inside_outside.rs"]
mod tests;
