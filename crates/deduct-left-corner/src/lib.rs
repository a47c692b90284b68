//! The left-corner schema for TAG, from section 4 of Díaz, Carrillo & Alonso (2002), *A Left Corner
//! Parser for Tree Adjoining Grammars*.
//!
//! It is a filter on [Earley](deduct_earley): it has the same items, and derives fewer of them.
//! Where Earley predicts its way down to a tree's first leaf one node at a time, this schema jumps.
//! Choose it over Earley where many nodes forbid adjunction, since a jump ends at the first node
//! that allows it. It takes every grammar, in O(n⁶) firings and O(n⁴) items.
//!
//! # Rules
//!
//! N >ℓ M holds if M is N's first child and takes no adjunction. Ini, Sc, Comp, FootComp and AdjComp
//! are Earley's. Each prediction of a node M becomes a *jump* to each O with M >ℓ* O. …PredLC scans O's
//! first child if that is a word, …Pred′ begins O where the chain stops, and …CompLC climbs from a
//! finished O to its parent.
//!
//! | the paper's steps | trigger | M | here |
//! | --- | --- | --- | --- |
//! | PredLC, Pred′ | \[N → δ • M ν, i, j \| p, q\] | itself, if nil ∈ adj(M) | the same |
//! | AdjPredLC, AdjPred′ | \[N → δ • A ν, i, j \| p, q\] | the ⊤ of each β ∈ adj(A) | CrossPredLC, CrossPred′ |
//! | FootPredLC, FootPred′ | \[Fᵝ → • ⊥, j, j \| -, -\] | each node with β ∈ adj(M) | CrossPredLC, CrossPred′ |
//! | none | \[N → δ • A↓ ν, i, j \| p, q\] | the ⊤ of each α with A's label | CrossPredLC, CrossPred′ |
//! | CompLC, AdjCompLC, FootCompLC | any of these | | CompLC, SharedCompLC |
//!
//! `corners.due(d)` and `chains.may_scan` only turn away early the items from which a rule would
//! conclude nothing.
//! [`deduct_tag::schema`] explains the look-ups.
//!
//! ```text
#![doc = include_str!("rules.txt")]
//! ```
//!
//! # Departures from the paper
//!
//! - Pred′ also stops at ⊥. As printed, FootComp never gets its premise when a word precedes the
//!   foot, so `(S "a")` and `(S "b" S*@NA)` do not derive `b a`.
//! - With that repair, \[F → • ⊥\] is derived wherever the paper's premise E >ℓ* ⊥ holds, so the foot
//!   steps take that one item as their trigger.
//! - Steps that differ only in the nodes M that they jump from are one rule, since each rule is tried on
//!   every item. The node after the dot tells which of the paper's steps it is.
//! - CompLC leaves out its first premise, which says that a jump has passed O at j. Nothing else can
//!   have begun O there. Only a left corner that merged trees share needs that premise, to tell which of
//!   its parents were predicted. That is SharedCompLC.
//! - CompLC skips the ⊤ of a start tree at position 0. Ini has begun that tree, so Comp completes it,
//!   and `(S@NA "a")` would otherwise derive `a` twice.
//! - The relation >ℓ is that of the trees selected for the sentence, so a jump also passes a node whose
//!   auxiliary trees were all left out.
//! - Substitution is added, and all of Earley's departures hold here too. So by default it runs on
//!   merged trees, where a chain of left corners may branch.

mod chains;
mod corners;
mod rules;

use corners::Corners;
use deduct_core::{Rule, Schema};
use deduct_earley::EarleyItem;
use deduct_earley::rules::{adj_comp, foot_comp, ini, sc, subst_comp};
use deduct_tag::schema::{BeamScope, Deduction, Run, Selection, Step, TagSchema};
use rules::{comp, comp_lc, cross_pred, pred, pred_lc};

/// The left-corner schema.
#[derive(Clone, Copy, Debug, Default)]
pub struct LeftCorner;

impl TagSchema for LeftCorner {
    fn name(&self) -> &str {
        "left-corner"
    }

    fn beam_scope(&self) -> Option<BeamScope> {
        Some(BeamScope::Cell)
    }

    fn admits_lattices(&self) -> bool {
        true
    }

    fn deduce(&self, trees: &Selection, run: Run<'_>) -> Deduction {
        run.build(|meter| Ok(System { g: trees, corners: Corners::new(trees, meter)? }))
    }
}

struct System<'a> {
    g: &'a Selection,
    corners: Corners,
}

impl Schema for System<'_> {
    type Item = EarleyItem;
    type Label = Step;

    fn rules(&self) -> impl Rule<EarleyItem, Step> {
        let Self { g, corners } = self;
        let unchanged = (ini(g), sc(g), subst_comp(g), foot_comp(g), adj_comp(g));
        let jumps = (pred_lc(g, corners), pred(g, corners), cross_pred(g, corners));
        (unchanged, comp(g, corners), jumps, comp_lc(g, corners))
    }

    fn is_goal(&self, item: &EarleyItem) -> bool {
        item.is_goal(self.g)
    }

    fn notation(&self, item: &EarleyItem) -> String {
        item.notation(self.g)
    }
}

#[cfg(test)]
mod tests;
