//! A TAG schema from outside the library: the Earley schema with the valid prefix property, after
//! Alonso, Cabrero, de la Clergerie & Vilares (1999), *Tabular Algorithms for TAG Parsing*.
//!
//! Each item also has the position h at which its tree begins. A foot can then resume only a node that
//! was really left for this tree, so the schema never reads past the first error. The price is O(n⁷).
//! Substitution is added.
//!
//! The property holds on one condition: every tree can be finished. So `Grammar::unusable_trees` may
//! list a tree only as unreachable. Otherwise the schema reads on into a tree that leads nowhere, such as
//! `(S "a" N!)` in a grammar without a tree for N. Features are not looked at. With tree selection it may
//! stop before the first error, since trees whose later words are missing are left out.

use deduct_core::{Item, Rule, Schema, rules};
use deduct_parsers::schema::{Deduction, Dot, Gap, Kind, Pos, Run, Selection, Step, span};
use deduct_parsers::{Earley, GaveUp, Input, Parser, TagSchema, dtag};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Item)]
#[deduct(notation = "[{0}, {1}, {2}, {3} | {4}]")]
struct Dotted(Pos, Dot, Pos, Pos, Gap);

struct PrefixEarley;

impl TagSchema for PrefixEarley {
    fn name(&self) -> &str {
        "prefix-earley"
    }

    fn deduce(&self, trees: &Selection, run: Run<'_>) -> Deduction {
        run.schema(&System(trees))
    }
}

struct System<'a>(&'a Selection);

impl Schema for System<'_> {
    type Item = Dotted;
    type Label = Step;

    fn rules(&self) -> impl Rule<Dotted, Step> {
        let g = self.0;
        rules! {
            Init: &top in g.starts(), d in g.first_dots(top)
                => Dotted(Pos::START, d, Pos::START, Pos::START, Gap::NONE);

            Scan: Dotted(h, d, i, j, f), (step, k) = g.scan(g.wants(d)?, j)?
                => Dotted(h, g.advance(d), i, k, f) @ step;

            Pred: {Dotted(h, d, _, j, _)}, m = g.wants(d)?, if g.is_optional(m), e in g.first_dots(m)
                => Dotted(h, e, j, j, Gap::NONE);

            Comp: Dotted(h, d, i, j, f), m = g.wants(d)?, if g.is_optional(m),
                Dotted(h, e, j, k, below), m = g.completes(e)?
                => Dotted(h, g.advance(d), i, k, f.or(below)) @ Step::pass(m);

            /// A tree that is adjoined or substituted at j begins there.
            TreePred: {Dotted(_, d, _, j, _)}, m = g.wants(d)?, &top in g.attachable(m), e in g.first_dots(top)
                => Dotted(j, e, j, j, Gap::NONE);

            SubstComp: Dotted(h, d, i, j, f), m = g.wants(d)?, if g.kind(m) == Kind::Substitution,
                Dotted(j, e, j, k, Gap::NONE), alpha = g.completes(e)?, if g.is_initial(alpha), if g.takes(m, alpha)
                => Dotted(h, g.advance(d), i, k, f) @ Step::attach(m);

            FootPred: {Dotted(h, d, _, j, _)}, m = g.wants(d)?, if g.is_adjoinable(m),
                {Dotted(j, foot, _, k, _)}, bottom = g.wants(foot)?, if g.kind(bottom) == Kind::Bottom,
                if g.takes(m, bottom), e in g.first_dots(m)
                => Dotted(h, e, k, k, Gap::NONE);

            FootComp: {Dotted(h, d, _, j, _)}, m = g.wants(d)?, if g.is_adjoinable(m),
                {Dotted(j, foot, _, k, _)}, bottom = g.wants(foot)?, if g.kind(bottom) == Kind::Bottom,
                {Dotted(h, e, k, l, _)}, m = g.completes(e)?, if g.takes(m, bottom)
                => Dotted(j, g.advance(foot), k, l, Gap::new(k, l)) @ Step::pass(bottom);

            AdjComp: Dotted(h, d, i, j, f), m = g.wants(d)?, if g.is_adjoinable(m),
                Dotted(h, e, k, l, below), m = g.completes(e)?,
                Dotted(j, b, j, n, Gap::new(k, l)), beta = g.completes(b)?, if g.is_auxiliary(beta),
                if h <= j && g.takes(m, beta)
                => Dotted(h, g.advance(d), i, n, f.or(below)) @ Step::attach(m);
        }
    }

    fn is_goal(&self, &Dotted(_, dot, i, j, _): &Dotted) -> bool {
        let g = self.0;
        (i, j) == (Pos::START, g.end()) && g.completes(dot).is_some_and(|top| g.is_start(top))
    }

    fn notation(&self, item: &Dotted) -> String {
        self.0.notation(item)
    }

    fn span(&self, &Dotted(_, _, i, j, _): &Dotted) -> Option<std::ops::Range<usize>> {
        Some(span(i, j))
    }
}

/// How far into `input` a parser's items reach.
fn words_read(parser: &Parser, input: impl Into<Input>) -> Result<usize, GaveUp> {
    let trace = parser.trace(input)?;
    Ok(trace.items().iter().filter_map(|item| item.span()).map(|span| span.end).max().unwrap_or(0))
}

const GRAMMAR: &str =
    r#"tree ax = (S "a" (N "x"))  tree by = (S "b" (N "y"))  tree wrap = (N@NA "d" N*@NA "e")"#;
/// It goes wrong at its third word.
const SENTENCE: &str = "a d y e";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let grammar = dtag::parse(GRAMMAR)?;
    println!(
        "Earley reads {} words; with the valid prefix property it reads {}.",
        words_read(&Parser::new(&grammar, Earley)?.with_selection(false), SENTENCE)?,
        words_read(&Parser::new(&grammar, PrefixEarley)?.with_selection(false), SENTENCE)?
    );
    Ok(())
}

#[cfg(test)]
#[path = "tests/prefix_earley.rs"]
mod tests;
