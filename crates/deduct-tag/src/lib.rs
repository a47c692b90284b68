//! Tree Adjoining Grammar on the deduct engine: everything that TAG schemata have in common.
//!
//! - [`Grammar`] and its [`GrammarBuilder`]: elementary trees, constraints, weights and a lexicon.
//! - [`Parser`]: selects the trees for a sentence or a [`Lattice`], and runs a schema on them.
//! - [`Parse`]: the derivation forest, which counts, ranks and lists [`Derivation`]s.
//! - [`schema`]: what you need to write a schema of your own.
//!
//! This crate holds no schema and reads no file. Applications depend on `deduct-parsers`, which
//! brings both.
//!
//! ```
//! use deduct_tag::{Constraint, Grammar, Node, Tree};
//!
//! let mut builder = Grammar::builder();
//! builder.tree(Tree::new("sleeps", Node::inner("S", [
//!     Node::substitution("NP"),
//!     Node::inner("VP", [Node::word("sleeps")]),
//! ])));
//! builder.tree(Tree::new("she", Node::inner("NP", [Node::word("she")])));
//! builder.tree(Tree::new("often", Node::inner("VP", [
//!     Node::word("often"),
//!     Node::foot("VP").with_constraint(Constraint::null()),
//! ])));
//! let grammar = builder.build()?;
//! assert_eq!(grammar.trees().len(), 3);
//! # Ok::<(), deduct_tag::GrammarError>(())
//! ```

mod anchoring;
mod cache;
mod derivation;
mod features;
mod grammar;
mod input;
mod lattice;
mod parse;
mod parser;
pub mod schema;
mod tokenize;

#[doc(hidden)]
pub use cache::abandon_caches;
pub use deduct_core::{
    Cancellation, Count, Inference, Limits, Meter, Order, Plan, RuleStatistics, Statistics, Stop,
    Trace, TracedItem, TracedStep,
};
pub use deduct_features::{Features, Term};
#[cfg(feature = "serde")]
pub use derivation::DerivationRecord;
pub use derivation::{Derivation, DerivationNode, DerivedNode, DerivedTree, Operation};
pub use features::FeatureClash;
pub use grammar::{
    Address, Analysis, Condition, Constraint, ElementaryNode, Entry, Equation, Grammar,
    GrammarBuilder, GrammarError, Lexeme, MAX_DEPTH, Node, NodeId, NodeKind, Place, Placement,
    Problem, Spelling, Template, Tree, TreeId, Unusable, nearest,
};
pub use input::{Input, MAX_TOKENS};
pub use lattice::{Lattice, LatticeArc, LatticeBuilder, LatticeError};
pub use parse::{
    AnchoredTree, Attachment, Choice, Marginal, PackedForest, PackedNode, Parse, Ranking, Tie,
    WeightError,
};
pub use parser::{Answer, GaveUp, Parser, Recognition, Refusal, TagSchema};

type Hasher = foldhash::fast::FixedState;
type HashMap<K, V> = std::collections::HashMap<K, V, Hasher>;
type IndexMap<K, V> = indexmap::IndexMap<K, V, Hasher>;
type IndexSet<T> = indexmap::IndexSet<T, Hasher>;

/// Declares an index into one of this crate's tables.
macro_rules! id {
    ($(#[$doc:meta])* $visibility:vis $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        $visibility struct $name(pub(crate) u32);

        impl $name {
            #[inline(always)]
            pub(crate) fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// Its number. Numbers run from 0 without gaps, so they can index a table.
            #[inline(always)]
            $visibility fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
use id;
