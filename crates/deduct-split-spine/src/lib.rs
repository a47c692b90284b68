//! The O(n⁵) schema of Satta & Schuler (1998), *Restrictions on Tree Adjoining Languages*.
//!
//! It splits each auxiliary tree along its spine, and recognizes the halves with two positions each.
//! That is exact for a subclass of TAG only, so it refuses other grammars; [`narrow`] forces any
//! grammar into the class. Choose it for long sentences of grammars whose wrapping trees are dense.
//! It does not share nodes between trees.
//!
//! # The class
//!
//! An auxiliary tree is a *left* tree if its foot is its root's last child, a *right* tree if it is
//! the first, and a *wrapping* tree otherwise. A left or right tree is *mixed* if trees of the other
//! side can come onto its spine, directly or through others. A grammar is admitted if:
//!
//! 1. each wrapping tree has at most one spine node that takes wrapping trees, its wrapping node W;
//! 2. the spine of a left or right tree takes no wrapping tree;
//! 3. where a node takes mixed trees, it takes all trees that can come onto their spines, and so do
//!    the roots of all of those; and on their spines no adjunction is obligatory;
//! 4. where a node on the spine of a wrapping tree takes both left and right trees, all are mixed,
//!    and adjunction there is not obligatory.
//!
//! So trees that are not mixed may have any constraints, and tree insertion grammars with short
//! spines are admitted.
//!
//! # Items and rules
//!
//! A wrapping tree is cut at W into the upper parts LU and RU and the lower parts LD and RD.
//! ⟨Nˣ, i, j⟩ is a node or one half of a spine node: before adjunction (B), after a left tree (M), or
//! done (T). ⟨β, i, p, q, j⟩ is a wrapping tree, with ⟨\[β, LD\], …⟩, ⟨\[β, RD\], …⟩ and ⟨\[β, RU\], …⟩
//! on the way to it.
//!
//! In the rules these are `Part`, `Wrapping`, `Ld`, `Rd` and `Ru`. Step 1 runs from Word to Next, Step 2
//! from LD to LU, and Step 3 from Left on. [`deduct_tag::schema`] explains the look-ups.
//!
//! ```text
#![doc = include_str!("rules.txt")]
//! ```
//!
//! # Derivations
//!
//! Where left and right trees adjoin at one node, a proof stands for every way to interleave them.
//! It is read as the one with the right trees outermost, which is a valid derivation. Such a sentence
//! has no count; any other has its whole forest.
//!
//! # Departures from the paper
//!
//! - The spine of a left or right tree takes only trees of its own side. As printed, a right tree on
//!   a left spine puts its words inside the foot: `(S "c")`, `(S "a" S*)` and `(S S* "b")` derive
//!   `a b c`.
//! - p ≤ q replaces p < q, since the foot may cover only empty words.
//! - Conditions 3 and 4 are added. The paper's own two do not make left and right trees independent.
//! - Trees may have any branching, W may be the root or the foot, and a tree with no leaf but its
//!   foot counts as a left tree.

mod class;
mod item;
mod narrow;
mod rules;
mod trees;

use std::sync::Arc;

use class::Classes;
pub use class::{Direction, direction};
use deduct_core::{Rule, Schema};
use deduct_tag::schema::{Deduction, Pos, Run, Selection, Step, TagSchema};
use deduct_tag::{Grammar, Refusal};
use item::{Half, Level, SpineItem};
pub use narrow::{Forbidden, Narrowed, narrow};
use trees::Trees;

/// The split-spine schema.
#[derive(Clone, Copy, Debug, Default)]
pub struct SplitSpine;

fn classes(grammar: &Grammar) -> Arc<Classes> {
    grammar.cached(|| Classes::new(grammar))
}

impl TagSchema for SplitSpine {
    fn name(&self) -> &str {
        "split-spine"
    }

    fn deduce(&self, trees: &Selection, run: Run<'_>) -> Deduction {
        run.schema(&Trees::new(trees, &classes(trees.grammar())))
    }

    fn admit(&self, grammar: &Grammar) -> Result<(), Refusal> {
        classes(grammar).admit(grammar)
    }

    fn admit_whole_forest(&self, grammar: &Grammar) -> Result<(), Refusal> {
        let classes = classes(grammar);
        let site =
            grammar.nodes().find(|node| node.attachable().any(|tree| classes.is_mixed(tree)));
        site.map_or(Ok(()), |node| {
            Err(Refusal::at(
                node,
                "left and right trees stack here, and only one of their orders is kept",
            ))
        })
    }

    fn allows_sharing(&self) -> bool {
        false
    }
}

impl Schema for Trees<'_> {
    type Item = SpineItem;
    type Label = Step;

    fn rules(&self) -> impl Rule<SpineItem, Step> {
        (rules::step_1(self), rules::step_2(self), rules::step_3(self))
    }

    fn is_goal(&self, item: &SpineItem) -> bool {
        matches!(*item, SpineItem::Part(node, Half::Whole, Level::Top, Pos::START, j)
            if j == self.g.end() && self.is_start_root(node))
    }

    fn notation(&self, item: &SpineItem) -> String {
        self.g.notation(item)
    }
}

#[cfg(test)]
mod tests;
