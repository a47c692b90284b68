//! LR parsing for TAG, after Nederhof (1998), *An Alternative LR Algorithm for TAGs*.
//!
//! - [`Table`] is the LR table of sections 3 and 6. It is built lazily or whole, and shared by all
//!   sentences and threads of a grammar.
//! - [`Automaton`] is the stack automaton of section 4. It is exponential, and need not end.
//! - [`Lr`] is that automaton tabulated as inference rules. It ends on every grammar, in O(n⁶)
//!   firings and O(n⁴) items, with the number of states as a factor of the lower terms.
//!
//! Choose it to study LR parsing, or for a nearly deterministic grammar. On a wide-coverage grammar
//! nearly every state has a conflict, and it is slower than Earley.
//!
//! # Items
//!
//! | item | meaning |
//! | --- | --- |
//! | `Top`: \[q, j\] | after j tokens, some stack has the LR state q on top |
//! | `Top`: \[r, j\] | the same for some state that has the large [part](Table#storage) r |
//! | `Popping`: \[τ, s, i, j \| p, q\] | a reduction of the tree or subtree τ, begun at j, has popped back to i, and τ's automaton for cross-sections is in the state s |
//! | `Reduced`: \[(t, N), i, j \| p, q\] | the subtree under N was reduced |
//! | `Reduced`: \[t, i, j \| p, q\] | an elementary tree was reduced |
//! | `Foot`: \[⊥, p, q\] | (⊥, \[N \| L\]) was pushed, for some N that spans p…q |
//! | `Adjoined`: \[N, i, j \| p, q\] | the stack symbol N, or (N, L), spans i…j |
//!
//! A stack L of spine nodes is stood for by the span p…q of its top node. The node itself, and the
//! rest of the stack, are found again in \[(t, N), p, q \| p′, q′\] when they are needed.
//!
//! # Rules
//!
//! `table` is the LR table, as far as it concerns the sentence's trees. `sections` has the automata of
//! the paper's Figure 3, which read a cross-section from right to left; in a final state, `popped` gives
//! the finished reduction. PopHead is PopNode for the nodes above a tree's head leaf, and differs only
//! in its index. By PopRoot, a tree and the subtree under its shared root pop their cross-section once
//! for both. The goal is \[α, 0, n \| -, -\] for a start tree. [`deduct_tag::schema`] explains the other
//! look-ups.
//!
//! ```text
#![doc = include_str!("rules.txt")]
//! ```
//!
//! # Departures from the paper
//!
//! - A final state does not mean acceptance, because of substitution: `(S "a")` and `(S "b" S! "c")`
//!   reach one after `b a`. A start tree must be reduced over the whole stack.
//! - The anchors' categories are terminals, and a token is each category that the lexicon gives it.
//!   Only the trees that the sentence selects are reduced.
//!
//! The table and the automaton have no others, and treat empty words as section 6 does. The paper
//! leaves tabulation open. [`Lr`] departs from the automaton as follows.
//!
//! - States decide what is shifted, reduced and pushed, but a reduction pops symbols without the states
//!   between them. Checking the cross-section is enough to be sound, and each derivation then has one
//!   proof however many stacks it occurs in.
//! - Its LR items have no set E, since it tries every cross-section. With E, the states of
//!   `(S "a" (A "") … (A ""))` double with each A that takes adjunction.
//! - Its closure passes every node that may span no token, and not only empty words. So goto is taken
//!   only on symbols that span a token, and empty trees cannot multiply the states at a position.
//! - By default it runs on trees that share nodes. A reduction then stands for those of all trees with
//!   that node, and pops for them together. A shared node above a head leaf is also one symbol of the
//!   table, whose goto is the union of those of its nodes. Without sharing, each node has its own.
//! - On a large grammar, many states have the same large [parts](Table#storage). Split gives each of
//!   those an item, so that it acts once for all such states. Goto then leads to several states, whose
//!   union is the true one.

mod actions;
mod automaton;
mod chains;
mod cross_section;
mod instances;
mod item;
mod rules;
mod table;

use std::cell::Cell;

pub use automaton::{Automaton, Computation, Verdict};
use deduct_tag::schema::{BeamScope, Deduction, Run, Selection, TagSchema};
pub use table::{Table, TableSize, TooLarge};

/// The tabulated LR schema.
#[derive(Clone, Copy, Debug, Default)]
pub struct Lr;

impl TagSchema for Lr {
    fn name(&self) -> &str {
        "lr"
    }

    /// Now and then a step concludes an item of a cell that is finished.
    fn beam_scope(&self) -> Option<BeamScope> {
        Some(BeamScope::Stage)
    }

    fn admits_lattices(&self) -> bool {
        true
    }

    fn prepare(&self, trees: &Selection) {
        Table::for_tabulation(trees).prepare();
    }

    fn deduce(&self, trees: &Selection, run: Run<'_>) -> Deduction {
        let (table, stop) = (Table::for_tabulation(trees), Cell::new(None));
        let deduction = run.build(|meter| rules::System::new(trees, &table, &stop, meter));
        match stop.get() {
            Some(stop) => deduction.cut_short(stop),
            None => deduction,
        }
    }
}

type Hasher = foldhash::fast::FixedState;
type HashMap<K, V> = std::collections::HashMap<K, V, Hasher>;
type HashSet<T> = std::collections::HashSet<T, Hasher>;
type IndexSet<T> = indexmap::IndexSet<T, Hasher>;
