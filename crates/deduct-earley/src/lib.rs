//! The Earley schema for TAG, as in section 3 of Díaz, Carrillo & Alonso (2002), *A Left Corner
//! Parser for Tree Adjoining Grammars*.
//!
//! It reads the sentence from left to right, and predicts from the top down. Choose it for long
//! sentences of grammars with little ambiguity, where prediction can make it linear. It takes every
//! grammar, in O(n⁶) firings and O(n⁴) items. It does not have the valid prefix property.
//!
//! # Items
//!
//! | item | meaning |
//! | --- | --- |
//! | [`Dotted`]: \[N → δ • ν, i, j \| p, q\] | δ spans i…j, with p…q under the foot if δ dominates it |
//! | [`Adjoined`]: \[M, i, j \| p, q\] | M with a tree adjoined spans i…j |
//!
//! The goal is \[⊤ → R •, 0, n \| -, -\] for an initial tree with a start label.
//!
//! # Rules
//!
//! The [`rules`](mod@rules) are public, so that a filter on this schema can reuse those that it leaves unchanged.
//! [`deduct_tag::schema`] explains the look-ups.
//!
//! ```text
#![doc = include_str!("rules.txt")]
//! ```
//!
//! # Departures from the paper
//!
//! - Ini and the goal take only initial trees with a start label.
//! - AdjComp has seven free positions as printed. It is two rules here, which meet in [`Adjoined`].
//! - The premises of the predictions and of FootComp are side conditions. As ordinary premises they
//!   would inflate counts and weights.
//! - SubstPred and SubstComp add substitution.
//! - By default it sees only the trees that the sentence can use. `Parser::with_selection(false)` gives
//!   it the whole grammar, as in the paper.
//! - By default it runs on merged trees: what the selected trees have in common is one node, and
//!   one item serves them all. `Parser::with_sharing(false)` gives each tree its own, as in the paper.

mod item;
pub mod rules;

use deduct_core::{Rule, Schema};
use deduct_tag::schema::{BeamScope, Deduction, Run, Selection, Step, TagSchema};

pub use item::{Adjoined, Dotted, EarleyItem};

/// The Earley schema.
#[derive(Clone, Copy, Debug, Default)]
pub struct Earley;

impl TagSchema for Earley {
    fn name(&self) -> &str {
        "earley"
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

struct System<'a>(&'a Selection);

impl Schema for System<'_> {
    type Item = EarleyItem;
    type Label = Step;

    fn rules(&self) -> impl Rule<EarleyItem, Step> {
        use rules::*;
        let g = self.0;
        (
            ini(g),
            sc(g),
            pred(g),
            comp(g),
            subst_pred(g),
            subst_comp(g),
            adj_pred(g),
            foot_pred(g),
            foot_comp(g),
            adj_comp(g),
        )
    }

    fn is_goal(&self, item: &EarleyItem) -> bool {
        item.is_goal(self.0)
    }

    fn notation(&self, item: &EarleyItem) -> String {
        item.notation(self.0)
    }
}

#[cfg(test)]
mod tests;
