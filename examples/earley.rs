//! Earley for context-free grammars, empty productions included. They need no special case: the
//! engine fires Complete from whichever premise comes later.

use deduct_core::{Engine, Item, Position, Rule, Schema, rules};
use deduct_parsers::TraceTable;

/// [A → α • β, i, j], by the production's number and the length of α.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Item)]
struct Dotted(usize, usize, Position, Position);

/// Capitals are non-terminals, and S is the start symbol.
struct Earley<'a> {
    grammar: &'a [(char, Vec<char>)],
    input: &'a [char],
}

impl Schema for Earley<'_> {
    type Item = Dotted;
    type Label = ();

    fn rules(&self) -> impl Rule<Dotted> {
        let Self { grammar, input } = *self;
        let heads = || grammar.iter().map(|production| production.0).enumerate();
        let next = |p: usize, dot: usize| grammar[p].1.get(dot).copied();
        rules! {
            Init: (p, 'S') in heads() => Dotted(p, 0, Position::START, Position::START);

            Predict: {Dotted(p, dot, _, j)}, b = next(p, dot)?, (q, b) in heads() => Dotted(q, 0, j, j);

            Scan: Dotted(p, dot, i, j), if next(p, dot)? == *input.get(j.index())?
                => Dotted(p, dot + 1, i, j + 1);

            Complete: Dotted(p, dot, i, k), b = next(p, dot)?,
                Dotted(q, grammar[q].1.len(), k, j), b = grammar[q].0
                => Dotted(p, dot + 1, i, j);
        }
    }

    fn is_goal(&self, &Dotted(p, dot, i, j): &Dotted) -> bool {
        let (left, right) = &self.grammar[p];
        (*left, dot, i.index(), j.index()) == ('S', right.len(), 0, self.input.len())
    }

    fn notation(&self, &Dotted(p, dot, i, j): &Dotted) -> String {
        let (left, right) = &self.grammar[p];
        let [before, after] = [&right[..dot], &right[dot..]].map(String::from_iter);
        format!("[{left} → {before}•{after}, {i}, {j}]")
    }
}

fn main() -> Result<(), deduct_core::EvaluationError> {
    let grammar = [('S', vec!['(', 'S', ')', 'S']), ('S', vec![])];
    let trace = Engine::new().run(&Earley { grammar: &grammar, input: &['(', ')'] }).trace()?;
    print!("{}", TraceTable::of(&trace, trace.useful()));
    Ok(())
}

#[cfg(test)]
#[path = "tests/earley.rs"]
mod tests;
