//! CKY within a beam. The figure of merit is each symbol's prior probability (Goodman 1997).
//!
//! `beam [GRAMMAR [SENTENCES]]` shows what each width saves in time, and loses in the best tree's weight.

#[path = "common/pcfg.rs"]
mod pcfg;

use std::error::Error;
use std::time::Instant;

use deduct_core::semiring::Tropical;
use deduct_core::{Beam, Engine, EvaluationError, Item, Position, Schema, rules, schema};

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

/// For each symbol, the logarithm of how often it is expected in the first hundred levels of a tree.
fn ln_priors(g: &Pcfg) -> Vec<f64> {
    let mut counts = vec![0.0; g.symbol_count()];
    for _ in 0..100 {
        let above = std::mem::replace(&mut counts, vec![0.0; g.symbol_count()]);
        counts[Pcfg::START.0 as usize] = 1.0;
        for production in &g.productions {
            let uses = above[production.left.0 as usize] * production.weight;
            production.right.iter().for_each(|symbol| counts[symbol.0 as usize] += uses);
        }
    }
    counts.into_iter().map(f64::ln).collect()
}

fn run(arguments: impl Iterator<Item = String>) -> Result<(), Box<dyn Error>> {
    let (grammar, sentences) = pcfg::load(arguments)?;
    let grammar = grammar.binarised();
    let (priors, engine) = (ln_priors(&grammar), Engine::new());
    let cost = |p: usize| -grammar.productions[p].weight.ln();

    println!("| width | time | trees found | of them the best | mean loss in ln weight |");
    println!("| --: | --: | --: | --: | --: |");
    let mut least = vec![f64::INFINITY; sentences.len()];
    for width in [usize::MAX, 200, 100, 50, 20, 10, 5, 2] {
        let merit = |span: &Span| priors[span.0.0 as usize];
        let (beam, began) =
            (Beam::per_cell().with_width(width).with_ln_merit(merit), Instant::now());
        let mut losses = Vec::new();
        for (sentence, least) in sentences.iter().zip(&mut least) {
            let system = cky(&grammar, sentence);
            let best =
                match engine.run(&system).pruned(&beam, |p| Tropical::new(cost(p))).best(cost) {
                    Err(EvaluationError::Lost(_)) => continue,
                    best => best?,
                };
            if let Some(proof) = best.proof() {
                *least = least.min(proof.cost());
                losses.push(proof.cost() - *least);
            }
        }
        println!(
            "| {} | {:.0} ms | {} of {} | {} | {:.2} |",
            if width == usize::MAX { "∞".into() } else { width.to_string() },
            began.elapsed().as_secs_f64() * 1e3,
            losses.len(),
            sentences.len(),
            losses.iter().filter(|&&loss| loss < 1e-9).count(),
            losses.iter().fold(0.0, |mean, loss| mean + loss / losses.len() as f64),
        );
    }
    Ok(())
}

fn main() -> Result<(), String> {
    run(std::env::args().skip(1)).map_err(|error| error.to_string())
}

#[cfg(test)]
#[path = "tests/beam.rs"]
mod tests;
