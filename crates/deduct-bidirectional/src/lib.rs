//! The bidirectional schema of Lavelli & Satta (1991), *Bidirectional Parsing of Lexicalized Tree
//! Adjoining Grammars*.
//!
//! It starts at each tree's anchor and climbs to the root. What lies to the left and right of that
//! path is predicted from the top down, moving away from the anchor. Choose it for lexicalized
//! grammars, where no work is then done on a tree far from its words. It takes every grammar, in
//! O(n⁶) firings and O(n⁴) items.
//!
//! # Items
//!
//! | item | the paper's state in tᵢⱼ | meaning |
//! | --- | --- | --- |
//! | `Open`: \[n, ldot, lpos, rdot, rpos, fl, fr\] | the same | what lies between the two dots spans i…j |
//! | `Below`: \[n, below, fl, fr\] | \[n, n, left, n, right, fl, fr\] | all children of n span i…j |
//! | `Above`: \[n, above, fl, fr\] | the same | n spans i…j, with whatever is adjoined at n |
//!
//! # Rules
//!
//! | procedure | rules |
//! | --- | --- |
//! | the function F | Anchor, and Anchor′ for a foot as head |
//! | Left-expander | Left-expander 1.1 (a finished node), 1.2 (prediction), 1.2′ (prediction under a foot), 2 (a word), 3 (the foot), 4 (substitution) |
//! | Right-expander | the same, mirrored |
//! | Move-dot-left, Move-dot-right | one each |
//! | Completer | Completer (case 1), Completer′ (a substitution node as head) |
//! | Adjoiner | Adjoiner, and Adjoiner′ for adjoining nothing |
//!
//! The Completer's cases 2 and 3 are the expanders' step 1.1 fired from its other premise, and the
//! Adjoiner's case 2 likewise repeats its case 1 and step 1.2′. The engine fires a rule from either
//! premise, so each is written once. [`deduct_tag::schema`] explains the look-ups.
//!
//! ```text
#![doc = include_str!("rules.txt")]
//! ```
//!
//! # Departures from the paper
//!
//! - A finished node has two items, below and above adjunction. With one, Adjoiner adjoins twice at a
//!   node, so that `(S "e")` and `(S@NA "a" (S "b" S*@NA "c") "d")` derive `a b a b e c d c d`.
//!   Obligatory adjunction needs the distinction too.
//! - There is no marker *m*. It changes a state that is already in the chart, so what is derived
//!   would depend on the agenda's order. Instead each state has one dot that may move: the left one
//!   until it is done, except that a node whose first child leads to the anchor goes right first.
//!   No analysis is then built twice, in any order.
//! - A tree starts from its head leaf. That is its first anchor or word, or if it has none, an empty
//!   word, a substitution node or the foot.
//! - Substitution and adjunction at feet are added.

mod rules;
mod state;

use deduct_core::{Rule, Schema};
use deduct_tag::schema::{Deduction, Pos, Run, Selection, Step, TagSchema};
use rules::{adjoiner, anchor, completer, left_expander, move_dot, right_expander};
use state::State;

/// The bidirectional schema.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bidirectional;

impl TagSchema for Bidirectional {
    fn name(&self) -> &str {
        "bidirectional"
    }

    fn deduce(&self, trees: &Selection, run: Run<'_>) -> Deduction {
        run.schema(&System(trees))
    }
}

struct System<'a>(&'a Selection);

impl Schema for System<'_> {
    type Item = State;
    type Label = Step;

    fn rules(&self) -> impl Rule<State, Step> {
        let g = self.0;
        (anchor(g), left_expander(g), right_expander(g), move_dot(g), completer(g), adjoiner(g))
    }

    fn is_goal(&self, state: &State) -> bool {
        let g = self.0;
        matches!(*state, State::Below(node, Pos::START, j, _) if j == g.end() && g.is_start(node))
    }

    fn notation(&self, state: &State) -> String {
        state.notation(self.0)
    }
}

#[cfg(test)]
mod tests;
