//! Earley for definite clause grammars (Shieber, Schabes & Pereira 1995).
//!
//! Prediction is restricted (Shieber 1985), so that it ends. Subsumption stops an item from being added
//! if the chart has a more general one, which ends some runs that equality would not.

#[path = "common/terms.rs"]
mod terms;

use deduct_core::{Engine, Item, Position, Schema, rules, schema};

use self::terms::{Term, terms, unified};

/// [A → α • β, i, j], as A and β.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Item)]
#[deduct(subsumes = Edge::is_as_general, subsumption_key = Edge::skeleton)]
struct Edge(Vec<Term>, Position, Position);

impl Edge {
    fn is_as_general(&self, other: &Self) -> bool {
        (self.1, self.2) == (other.1, other.2) && terms::subsumes(&self.0, &other.0)
    }

    fn skeleton(&self) -> (Vec<Option<&str>>, Position, Position) {
        (self.0.iter().map(Term::name).collect(), self.1, self.2)
    }
}

/// A clause is its head and its body, and a word is a term without a clause. The start symbol is `s`.
/// Prediction looks so far into a term as `depth` says.
fn earley(
    grammar: &[Vec<Term>],
    input: &[Term],
    depth: usize,
) -> impl Schema<Item = Edge, Label = ()> {
    let advance = |clause: Vec<Term>, found: Term| {
        unified(&clause, 1, &found).map(|clause| [&clause[..1], &clause[2..]].concat())
    };
    let rules = rules! {
        Init: => Edge(terms("goal s"), Position::START, Position::START) @ ();

        Predict: {Edge(clause, _, j)}, b = clause.get(1)?.restricted(depth), other in grammar
            => Edge(unified(other, 0, &b)?, j, j);

        Scan: Edge(clause, i, j) => Edge(advance(clause, input.get(j.index())?.clone())?, i, j + 1);

        Complete: Edge(clause, i, k), name = clause.get(1)?.name(),
            Edge(done, k, j), if done.len() == 1, name = done[0].name()
            => Edge(advance(clause, done[0].clone())?, i, j);
    };
    schema(rules, |Edge(clause, _, j)| j.index() == input.len() && *clause == terms("goal"))
}

/// Unrestricted prediction would go on with r(s(0), N), r(s(s(0)), N) and so on. Without subsumption,
/// completion would go on with p(f(X)), p(f(f(X))) and so on.
const GRAMMAR: [&str; 5] =
    ["s r(0, N) p(Y)", "r(X, N) r(s(X), N) b", "r(N, N) a", "p(X) c", "p(f(X)) p(X)"];

fn main() -> Result<(), deduct_core::EvaluationError> {
    for sentence in ["a b b c", "a c b"] {
        let chart =
            Engine::new().run(&earley(&GRAMMAR.map(terms), &terms(sentence), 2)).verdict()?;
        let verdict = if chart.is_accepted() { "accepted" } else { "rejected" };
        println!("{sentence}: {verdict}, with {} items", chart.statistics().items());
    }
    Ok(())
}

#[cfg(test)]
#[path = "tests/dcg.rs"]
mod tests;
