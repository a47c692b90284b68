//! Prefix probabilities, word by word, after Stolcke (1995).
//!
//! His inner probability is the value of a `Dotted` item, and his forward probability that of a `Wanted`
//! one. Left recursion and unary cycles are cycles among those, which the engine solves.
//!
//! `surprisal [GRAMMAR [SENTENCES]]` gives each word's surprisal in bits, and the word that was likeliest
//! in its place. The grammar must be consistent: the probabilities of its sentences sum to 1.

#[path = "common/pcfg.rs"]
mod pcfg;

use std::error::Error;

use deduct_core::semiring::LogProbability;
use deduct_core::{Engine, EvaluationError, Incremental, Item, Position, Schema, rules, schema};

use self::Edge::{Done, Dotted, Wanted};
use self::pcfg::{Pcfg, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Item)]
enum Edge {
    /// [A → α • β, i, j], by the production's number and the length of α.
    Dotted(usize, usize, Position, Position),
    Done(Symbol, Position, Position),
    /// The words so far, and then this symbol.
    Wanted(Symbol, Position),
}

/// The words are to come as axioms `Done(w, i, i + 1)`. A step's label is its production's number.
fn earley(g: &Pcfg) -> impl Schema<Item = Edge, Label = usize> {
    let left = |p: usize| g.productions[p].left;
    let next = |p: usize, dot: usize| g.productions[p].right.get(dot).copied();
    let rules = rules! {
        Init: => Wanted(Pcfg::START, Position::START);
        Predict: {Wanted(b, j)}, (p, b, _) in g.numbered() => Dotted(p, 0, j, j) @ p;
        Forward: Wanted(a, i), Dotted(p, dot, i, j), a = left(p), b = next(p, dot)? => Wanted(b, j);
        Complete: Dotted(p, dot, i, k), b = next(p, dot)?, Done(b, k, j) => Dotted(p, dot + 1, i, j);
        Finish: Dotted(p, dot, i, j), None = next(p, dot) => Done(left(p), i, j);
    };
    schema(rules, |edge| matches!(edge, Done(Pcfg::START, Position::START, _)))
}

type Run<'a> = Incremental<'a, Edge, usize, LogProbability>;

/// A word, or `None` for the end, with a number.
type Next = (Option<Symbol>, f64);

/// For each word that may come next: ln of the probability of the words so far and it.
fn continuations(g: &Pcfg, run: &Run<'_>) -> Vec<Next> {
    let continuation = |edge: &Edge| match *edge {
        Wanted(word, _) if g.is_word(word) => Some((Some(word), run.value(edge)?.ln())),
        Done(Pcfg::START, Position::START, _) => Some((None, run.value(edge)?.ln())),
        _ => None,
    };
    run.latest().filter_map(continuation).collect()
}

/// The distribution of the next word at each position of `sentence`. It is empty where nothing can come.
fn distributions(
    g: &Pcfg,
    run: &mut Run<'_>,
    sentence: &[Symbol],
) -> Result<Vec<Vec<Next>>, EvaluationError> {
    let (mut all, mut ln_prefix) = (Vec::new(), 0.0);
    for (i, word) in Position::each(sentence.iter().copied().map(Some).chain([None])) {
        let next = continuations(g, run);
        all.push(next.iter().map(|&(word, ln)| (word, (ln - ln_prefix).exp())).collect());
        ln_prefix =
            next.iter().find(|next| next.0 == word).map_or(f64::NEG_INFINITY, |next| next.1);
        run.add(word.map(|word| Done(word, i, i + 1)))?;
    }
    Ok(all)
}

fn run(arguments: impl Iterator<Item = String>) -> Result<(), Box<dyn Error>> {
    let (grammar, sentences) = pcfg::load(arguments)?;
    let (system, name) = (earley(&grammar), |word: Option<Symbol>| {
        word.map_or("⟨end⟩", |word| grammar.name(word))
    });
    let mut run = Engine::new()
        .run(&system)
        .stepwise()
        .values(|p| LogProbability::new(grammar.productions[p].weight))?;
    let beginning = run.mark();
    for sentence in &sentences {
        let words = sentence.iter().copied().map(Some).chain([None]);
        for (word, next) in words.zip(distributions(&grammar, &mut run, sentence)?) {
            let own = next.iter().find(|next| next.0 == word).map_or(0.0, |next| next.1);
            let likeliest =
                next.iter().max_by(|a, b| a.1.total_cmp(&b.1)).map_or("-", |next| name(next.0));
            println!("{:12} {:6.2}  {likeliest}", name(word), own.log2().abs());
        }
        println!();
        assert!(run.rewind(beginning));
    }
    Ok(())
}

fn main() -> Result<(), String> {
    run(std::env::args().skip(1)).map_err(|error| error.to_string())
}

#[cfg(test)]
#[path = "tests/surprisal.rs"]
mod tests;
