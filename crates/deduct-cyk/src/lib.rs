//! The CYK schema for TAG (Vijay-Shanker & Joshi 1985), for trees of any branching.
//!
//! It works from the words up, with no prediction, and guesses the span under each foot. Choose it
//! for lexicalized grammars, where tree selection has already done what prediction would. It takes
//! every grammar, in O(n⁶) firings and O(n⁴) items.
//!
//! # Items
//!
//! | item | meaning |
//! | --- | --- |
//! | `Dotted`: \[N → δ • ν, i, j \| p, q\] | the children δ span i…j, with p…q under the foot if they dominate it |
//! | `Done`: \[N, i, j \| p, q\] | N spans i…j, with whatever is attached at N |
//!
//! The goal is \[⊤ → R •, 0, n \| -, -\] for an initial tree with a start label.
//!
//! # Rules
//!
//! [`deduct_tag::schema`] explains the look-ups.
//!
//! ```text
#![doc = include_str!("rules.txt")]
//! ```
//!
//! # Departures from the paper
//!
//! - The paper's trees are binary. Dotted items take the children one at a time.
//! - A node has separate items before and after adjunction, so that at most one tree adjoins, and
//!   one must where that is obligatory.
//! - Substitution and empty words are added.
//! - By default it sees only the trees that the sentence can use. `Parser::with_selection(false)` gives
//!   it the whole grammar, as in the paper.
//! - By default it runs on merged trees: what the selected trees have in common is one node, and
//!   one item serves them all. `Parser::with_sharing(false)` gives each tree its own, as in the paper.

use std::ops::Range;

use deduct_core::{Engine, Interrupted, Item, Limits, Rule, Schema, rules};
use deduct_tag::schema::{
    BeamScope, Deduction, Dot, Gap, Kind, Pos, Run, SelectedNode, Selection, Step, TagSchema, span,
};

use self::CykItem::{Done, Dotted};

/// The CYK schema.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cyk;

impl Cyk {
    /// The tokens that initial trees of any label derive, each span with its label. Only a bottom-up
    /// schema finds all of these, so they are what explains a rejection.
    pub fn constituents<'a>(
        trees: &'a Selection,
        limits: &Limits,
    ) -> Result<Vec<(Range<usize>, &'a str)>, Interrupted> {
        let chart =
            Engine::new().with_limits(limits.holding(trees.bytes())).recognize(&System(trees))?;
        let constituent = |item: &CykItem| {
            let Dotted(dot, i, j, _) = *item else { return None };
            let top = trees.completes(dot).filter(|&top| trees.is_initial(top))?;
            Some((span(i, j), trees.origin(top).label()))
        };
        Ok(chart.items().filter_map(constituent).collect())
    }
}

impl TagSchema for Cyk {
    fn name(&self) -> &str {
        "cyk"
    }

    fn beam_scope(&self) -> Option<BeamScope> {
        Some(BeamScope::Cell)
    }

    fn admits_lattices(&self) -> bool {
        true
    }

    fn deduce(&self, trees: &Selection, run: Run<'_>) -> Deduction {
        run.schema(&System(trees))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Item)]
enum CykItem {
    #[deduct(notation = "[{0}, {1}, {2} | {3}]")]
    Dotted(Dot, Pos, Pos, Gap),
    #[deduct(notation = "[{0}, {1}, {2} | {3}]")]
    Done(SelectedNode, Pos, Pos, Gap),
}

struct System<'a>(&'a Selection);

impl Schema for System<'_> {
    type Item = CykItem;
    type Label = Step;

    fn rules(&self) -> impl Rule<CykItem, Step> {
        let g = self.0;
        let has_left_sibling = |m| g.occurrences(m).len() > g.first_occurrences(m).len();
        rules! {
            Scan: v in g.nodes_of(Kind::Word).chain(g.nodes_of(Kind::Empty)), (step, i, j) in g.matches(v)
                => Done(v, i, j, Gap::NONE) @ step;

            Foot: bottom in g.nodes_of(Kind::Bottom), p in g.positions(), q in p.through(g.end())
                => Done(bottom, p, q, Gap::new(p, q)) @ Step::pass(bottom);

            First: Done(m, i, j, f), &d in g.first_occurrences(m) => Dotted(g.advance(d), i, j, f);

            Next: Dotted(d, i, k, f), m = g.wants(d)?, next = g.advance(d),
                Done(m, k, j, h), if has_left_sibling(m)
                => Dotted(next, i, j, f.or(h));

            NoAdjoin: Dotted(d, i, j, f), n = g.completes(d)?, if g.is_optional(n)
                => Done(n, i, j, f) @ Step::pass(n);

            Adjoin: Dotted(d, k, l, f), n = g.completes(d)?, if g.is_adjoinable(n),
                Dotted(e, i, j, Gap::new(k, l)), beta = g.completes(e)?, if g.is_auxiliary(beta),
                g.label(n) = g.label(beta), if g.takes(n, beta)
                => Done(n, i, j, f) @ Step::attach(n);

            Substitute: Dotted(d, i, j, Gap::NONE), alpha = g.completes(d)?, if g.is_initial(alpha),
                &n in g.sites(alpha)
                => Done(n, i, j, Gap::NONE) @ Step::attach(n);
        }
    }

    fn is_goal(&self, item: &CykItem) -> bool {
        let g = self.0;
        matches!(*item, Dotted(dot, Pos::START, j, _)
            if j == g.end() && g.completes(dot).is_some_and(|top| g.is_start(top)))
    }

    fn notation(&self, item: &CykItem) -> String {
        self.0.notation(item)
    }
}
