//! The O(n⁵) schema of Satta & Schuler (1998), *Restrictions on Tree Adjoining Languages*, as a parser.
//!
//! General adjunction joins two items of four positions each. This schema never does. It splits an
//! auxiliary tree along its spine, and adds the parts to a four-position item one at a time. That is
//! exact for a subclass of TAG only, so it refuses other grammars; [`narrow`] forces any grammar into
//! the class. Choose it for long sentences of grammars whose wrapping trees are dense.
//!
//! # The class
//!
//! A *stack* is the tree at a node, the tree at that one's root, and so on. A node *can get* the trees
//! that may be in its stack.
//!
//! - A *left* tree has its foot as its root's last child, and a *right* tree as the first. Only trees
//!   of its own side can come to that foot, or onto their spines.
//! - Any other auxiliary tree is a *wrapping* tree. It wraps *productively* if a spine node below its
//!   root can get a wrapping tree.
//! - A spine node that can get a productive tree is a *wrapping node*, W.
//!
//! The class is the paper's condition 1: **each wrapping tree has at most one wrapping node**. Any other
//! constraint is fine, and trees that nothing leads to are not judged. On the class the forest is
//! whole, so counts, weights, marginals and features are those of any other schema.
//!
//! ## Free sets
//!
//! The paper also allows `(S "a" S*)` beside `(S S* "b")`, where both sides nest at both root and foot.
//! Such trees are admitted if they form a *free set*: each root takes just that set, each foot takes
//! only trees of it, neither must, and every other node takes all of the set or none. Any nest of them
//! is then as good as a stack, so verdicts and the best weight are right.
//!
//! But the derivations with a tree of the other side at a foot have no proof, since that is general
//! adjunction. So a sentence that can stack both sides of a free set has no count, features are
//! refused, and [`admit_whole_forest`](TagSchema::admit_whole_forest) says so. `@NA` on the feet puts
//! such a grammar into the class, with the same derived trees.
//!
//! # Items
//!
//! | item | meaning |
//! | --- | --- |
//! | `Children`: ⟨N → δ • ν, i, j \| p, q⟩ | the children δ span i…j, with p…q under the foot of a wrapping tree |
//! | `Middle`: ⟨Nᴹ, H, i, j \| p, q⟩ | N with the inner part of its stack, whose outermost root takes what H takes. With no tree yet it is the paper's Nᴮ |
//! | `Top`: ⟨Nᵀ, i, j \| p, q⟩ | N with all that is attached there |
//! | `Initial`: ⟨α, i, j⟩ | an initial tree |
//! | `OneSided`: ⟨β, side, H, i, j⟩ | a left or right tree with nothing at its root, which takes what H takes |
//! | `Wrapping`: ⟨β, i, p, q, j⟩ | a wrapping tree |
//! | `Above`: ⟨\[W, N, β\], i, p, q, j⟩ | all from W's stack down to N's, as far as its tree β; p…q is what is left |
//! | `Within`: ⟨\[W, N → δ • M ν\], i, p, q, j⟩ | the same down to N's children, of which M is next |
//!
//! An item that ends in "at N" belongs to a tree that is being unfolded at N, in another's spine.
//!
//! # Rules
//!
//! - **Step 1**, Word to Next, builds nodes from their children. It also takes a wrapping tree up
//!   from W to its root, which is the paper's RU and LU, or from its foot if nothing wraps at W.
//! - **Step 2**, Begin to Return, starts from a wrapping tree at W and walks down to the foot. The gap
//!   shrinks by one sibling, or one left or right tree, at a time.
//! - **Step 3**, Left to Wrap, stacks trees outwards. Off the spines, left and right trees take O(n³).
//! - **The extension** of section 4.2, from Enter foot on, unfolds a wrapping tree that is not productive
//!   at a spine node other than W. The same steps walk along its spine, up or down.
//!
//! [`deduct_tag::schema`] explains the look-ups in `g`. Those in `t` say how the trees are split.
//!
//! ```text
#![doc = include_str!("rules.txt")]
//! ```
//!
//! # What is the paper's, and what is not
//!
//! The paper's are left, right and wrapping trees, the one wrapping node, items of two positions for
//! one-sided trees, and composing a wrapping tree around what stands at W, a two-position part at a
//! time. The rest departs from it:
//!
//! - **The four parts of a wrapping tree are not recognized apart.** The paper's recognizer keeps left
//!   and right trees separate, so it cannot tell their orders. Nor do its two conditions make them
//!   independent: it rejects `a c b` for `(S@SA{l} "c")`, `l = (S "a" S*)` and `(S S* "b")`.
//! - **M is any stack so far**, and remembers its outermost root. The paper's M is a node after its
//!   left trees, and before its right ones.
//! - **Condition 2 is dropped.** The root of a left or right tree may take anything. A tree whose foot
//!   takes the other side counts as wrapping here, though [`direction`] goes by the shape alone.
//! - **The foot of a left or right tree takes only its own side.** As printed, a right tree on a left
//!   spine puts its words inside the foot: `(S "c")`, `(S "a" S*)` and `(S S* "b")` derive `a b c`.
//! - **Section 4.2 only sketches its extension**, by features. Here it has rules, and its trees may have
//!   long spines and adjoin at each other's roots.
//! - p ≤ q replaces p < q, since the foot may cover only empty words.
//! - Trees may have any branching, W may be the root or the foot, and a root whose only child is the
//!   foot makes a left tree.
//! - All trees share nodes by default, the wrapping ones too, and finished trees that attach at the
//!   same nodes are one item.

mod analysis;
mod class;
mod item;
mod narrow;
mod rules;
mod spines;
mod trees;

use analysis::Analysis;
use deduct_core::{Rule, Schema};
use deduct_tag::schema::{BeamScope, Deduction, Pos, Run, Selection, Step, TagSchema};
use deduct_tag::{Grammar, Refusal};
use item::SpineItem;
pub use narrow::{Forbidden, Narrowed, narrow};
pub use spines::{Direction, direction};
use trees::Trees;

/// The split-spine schema.
#[derive(Clone, Copy, Debug, Default)]
pub struct SplitSpine;

impl TagSchema for SplitSpine {
    fn name(&self) -> &str {
        "split-spine"
    }

    fn beam_scope(&self) -> Option<BeamScope> {
        Some(BeamScope::Cell)
    }

    fn admits_lattices(&self) -> bool {
        true
    }

    fn deduce(&self, trees: &Selection, run: Run<'_>) -> Deduction {
        run.build(|meter| Trees::new(trees, &Analysis::of(trees.grammar()), meter))
    }

    fn admit(&self, grammar: &Grammar) -> Result<(), Refusal> {
        Analysis::of(grammar).admit(grammar)
    }

    fn admit_whole_forest(&self, grammar: &Grammar) -> Result<(), Refusal> {
        Analysis::of(grammar).admit_whole_forest(grammar)
    }
}

impl Schema for Trees<'_> {
    type Item = SpineItem;
    type Label = Step;

    fn rules(&self) -> impl Rule<SpineItem, Step> {
        (rules::step_1(self), rules::step_2(self), rules::step_3(self), rules::extension(self))
    }

    fn is_goal(&self, item: &SpineItem) -> bool {
        matches!(*item, SpineItem::Initial(alpha, Pos::START, j)
            if j == self.g.end() && self.g.is_start(alpha))
    }

    fn notation(&self, item: &SpineItem) -> String {
        match *item {
            SpineItem::Initial(alpha, i, j) => {
                format!("⟨{}, {i}, {j}⟩", self.g.alike_notation(alpha))
            }
            SpineItem::Wrapping(beta, i, p, q, j) => {
                format!("⟨{}, {i}, {p}, {q}, {j}⟩", self.g.alike_notation(beta))
            }
            _ => self.g.notation(item),
        }
    }
}

#[cfg(test)]
mod tests;
