//! LR parsing for TAG, after Nederhof (1998), *An Alternative LR Algorithm for TAGs*.
//!
//! - [`Table`] is the LR table of sections 3 and 6. It is built lazily or whole, and shared by all
//!   sentences and threads of a grammar.
//! - [`Automaton`] is the stack automaton of section 4. It is exponential, and need not end.
//! - [`Lr`] is that automaton tabulated as inference rules. It ends on every grammar, in O(n⁶)
//!   firings and O(n⁴) items, with the number of states as a factor of the lower terms.
//!
//! Choose it to study LR parsing, or for a nearly deterministic grammar. It does not share nodes
//! between trees, so on a wide-coverage grammar it is the slowest schema.
//!
//! # Items
//!
//! | item | meaning |
//! | --- | --- |
//! | `Top`: \[q, j\] | after j tokens, some stack has the LR state q on top |
//! | `Popping`: \[τ, M, i, j \| p, q\] | a reduction of the tree or subtree τ, begun at j, has popped back to i, and to the right end of M |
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
//! `popped` moves M to what lies left of the symbol that was popped; at τ's left edge it gives the
//! finished reduction. `target` is the table's goto. The goal is \[α, 0, n \| -, -\] for a start tree.
//! [`deduct_tag::schema`] explains the look-ups.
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
//! - Empty words follow section 6. The tabulation needs no set E, since it tries every cross-section.
//! - In the tabulation, states decide what is shifted, reduced and pushed, but a reduction pops
//!   symbols without the states between them. Checking the cross-section is enough to be sound, and
//!   each derivation then has one proof however many stacks it occurs in.
//! - On a large grammar, many states have the same large [parts](Table#storage). Goto is taken on
//!   those once for all such states, which may add a state with a subset of the items of a true one.

mod automaton;
mod cross_section;
mod item;
mod rules;
mod table;

pub use automaton::{Automaton, Computation, Verdict};
use deduct_tag::schema::{Deduction, Run, Selection, TagSchema};
pub use table::{Table, TableSize, TooLarge};

/// The tabulated LR schema.
#[derive(Clone, Copy, Debug, Default)]
pub struct Lr;

impl TagSchema for Lr {
    fn name(&self) -> &str {
        "lr"
    }

    fn deduce(&self, trees: &Selection, run: Run<'_>) -> Deduction {
        run.schema(&rules::System::new(trees, &Table::of(trees.grammar())))
    }

    fn allows_sharing(&self) -> bool {
        false
    }
}

type Hasher = foldhash::fast::FixedState;
type HashMap<K, V> = std::collections::HashMap<K, V, Hasher>;
type IndexSet<T> = indexmap::IndexSet<T, Hasher>;
