//! Linear context-free rewriting systems of fan-out 2, in binary normal form.

use deduct_core::{Engine, Item, Position, Rule, Schema, rules};

/// A string of the first or the second child: (child, component).
type Variable = (usize, usize);

#[derive(Clone, Debug)]
enum Production {
    /// A(a)
    Word(char, char),
    /// A(…) → B(…) C(…). Each of A's one or two components joins some of the children's, and each of
    /// theirs is used once.
    Binary(char, Vec<Vec<Variable>>, [char; 2]),
}

/// [A, ρ], with a range of the input for each component. A second one is absent at fan-out 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Item)]
struct Ranges(char, Tuple);
type Tuple = [Option<(Position, Position)>; 2];

struct Lcfrs<'a> {
    grammar: &'a [Production],
    input: &'a [char],
}

/// The position at which this child must meet its sibling, if `components` put them side by side.
fn seam(components: &[Vec<Variable>], child: usize, ranges: Tuple) -> Option<Position> {
    let mut neighbours = components.iter().flat_map(|component| component.windows(2));
    match neighbours.find(|pair| pair[0].0 != pair[1].0)? {
        &[(first, k), _] if first == child => Some(ranges[k]?.1),
        pair => Some(ranges[pair[1].1]?.0),
    }
}

/// The parent's ranges, if those that `components` join are adjacent.
fn compose(components: &[Vec<Variable>], children: [Tuple; 2]) -> Option<Tuple> {
    let mut ranges = [None; 2];
    for (range, component) in ranges.iter_mut().zip(components) {
        let mut parts = component.iter().map(|&(child, k)| children[child][k]);
        let first = parts.next()??;
        *range = Some(parts.try_fold(first, |(i, k), next| {
            next.filter(|next| next.0 == k).map(|next| (i, next.1))
        })?);
    }
    Some(ranges)
}

impl Schema for Lcfrs<'_> {
    type Item = Ranges;
    /// The number of the production.
    type Label = usize;

    fn rules(&self) -> impl Rule<Ranges, usize> {
        let Self { grammar, input } = *self;
        let function = |p: usize| match &grammar[p] {
            Production::Binary(_, components, _) => &components[..],
            Production::Word(..) => &[],
        };
        rules! {
            Scan: (i, &w) in Position::each(input), (p, &Production::Word(a, w)) in grammar.iter().enumerate()
                => Ranges(a, [Some((i, i + 1)), None]) @ p;

            Complete: Ranges(b, rho), (p, &Production::Binary(a, _, [b, _])) in grammar.iter().enumerate(),
                Ranges(c, sigma), (p, &Production::Binary(_, _, [_, c])) in grammar.iter().enumerate(),
                seam(function(p), 0, rho) = seam(function(p), 1, sigma)
                => Ranges(a, compose(function(p), [rho, sigma])?) @ p;
        }
    }

    fn is_goal(&self, item: &Ranges) -> bool {
        *item == Ranges('S', [Some((Position::START, Position::new(self.input.len()))), None])
    }
}

fn main() -> Result<(), deduct_core::EvaluationError> {
    // The copy language ww, for w of two letters or more. P derives the pairs (w, w).
    let pair = || vec![vec![(0, 0)], vec![(1, 0)]];
    let grammar = [
        Production::Word('A', 'a'),
        Production::Word('B', 'b'),
        Production::Binary('P', pair(), ['A', 'A']),
        Production::Binary('P', pair(), ['B', 'B']),
        Production::Binary('P', vec![vec![(0, 0), (1, 0)], vec![(0, 1), (1, 1)]], ['P', 'P']),
        Production::Binary('S', vec![vec![(0, 0), (1, 0), (0, 1), (1, 1)]], ['P', 'P']),
    ];
    for sentence in ["abbabb", "abbbba"] {
        let input: Vec<_> = sentence.chars().collect();
        println!(
            "{sentence}: {}",
            Engine::new().run(&Lcfrs { grammar: &grammar, input: &input }).verdict()?.is_accepted()
        );
    }
    Ok(())
}

#[cfg(test)]
#[path = "tests/lcfrs.rs"]
mod tests;
