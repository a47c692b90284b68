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
//! An `Open` state names the case of the one procedure that is due, such as `LeftWord`, and has its
//! five first components as `s`. `moves.crosses(s)` is the ldot or rdot that an expander crosses, and
//! `moves.next(s)` has the dots after the move.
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
//!   would depend on the agenda's order. Instead each state has one dot that may move. The left dot
//!   crosses its children first, but leaves the one that leads to the foot until the right dot has
//!   crossed its own. Then both go to n, the left one first. No analysis is built twice, in any order.
//! - Case 3 of the expanders has the look-ahead that section 6 proposes and leaves open. It guesses
//!   only spans that begin and end with tokens that can begin and end the subtree of a node at which
//!   the tree adjoins: `ahead.allows`. With `(S "a" (N "b" "c"))` and `(N N*@NA "d")`, the foot before
//!   the `d` of `a b c d` is guessed over `b c` alone, and not over four spans.
//! - By default it runs on merged trees: what the selected trees have in common is one node, and
//!   one state serves them all. `Parser::with_sharing(false)` gives each tree its own, as in the paper.
//! - A tree starts from its head leaf. That is its first anchor or word, or if it has none, an empty
//!   word, a substitution node or the foot.
//! - Substitution and adjunction at feet are added.

mod dots;
mod look_ahead;
mod moves;
mod rules;
mod state;

use deduct_core::{Meter, Rule, Schema, Stop};
use deduct_tag::schema::{Deduction, Kind, Pos, Run, Selection, Step, TagSchema};
use look_ahead::LookAhead;
use moves::Moves;
use rules::{adjoiner, anchor, completer, left_expander, move_dot, right_expander};
use state::{Matrix, State};

/// The bidirectional schema.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bidirectional;

impl TagSchema for Bidirectional {
    fn name(&self) -> &str {
        "bidirectional"
    }

    fn admits_lattices(&self) -> bool {
        true
    }

    fn filter(&self, trees: &Selection) -> Option<&str> {
        trees.nodes_of(Kind::Bottom).next().map(|_| {
            "a filter keeps out the guesses at a foot's span that its first or last word rules out"
        })
    }

    fn deduce(&self, trees: &Selection, run: Run<'_>) -> Deduction {
        run.build(|meter| System::new(trees, meter))
    }
}

struct System<'a> {
    g: &'a Selection,
    moves: Moves,
    ahead: LookAhead,
    matrix: Option<Matrix>,
}

impl<'a> System<'a> {
    fn new(g: &'a Selection, meter: &mut Meter) -> Result<Self, Stop> {
        let moves = Moves::new(g, meter)?;
        Ok(Self { g, matrix: Matrix::new(g, &moves), moves, ahead: LookAhead::new(g, meter)? })
    }
}

impl Schema for System<'_> {
    type Item = State;
    type Label = Step;

    fn rules(&self) -> impl Rule<State, Step> {
        let Self { g, moves, ahead, .. } = self;
        (
            anchor(g, moves, ahead),
            left_expander(g, moves, ahead),
            right_expander(g, moves, ahead),
            move_dot(moves),
            completer(g, moves),
            adjoiner(g),
        )
    }

    fn is_goal(&self, state: &State) -> bool {
        let g = self.g;
        matches!(*state, State::Below(node, Pos::START, j, _) if j == g.end() && g.is_start(node))
    }

    #[inline(always)]
    fn dense_index(&self, state: &State) -> Option<usize> {
        self.matrix?.slot(state)
    }

    fn notation(&self, state: &State) -> String {
        let State::Open(_, s, i, j, gap) = *state else { return self.g.notation(state) };
        let dots = self.moves.dots(self.g, s).map(|dots| dots.notation(self.g));
        format!("[{}, {gap}] ∈ t({i}, {j})", dots.unwrap_or_default())
    }
}

#[cfg(test)]
mod tests;
