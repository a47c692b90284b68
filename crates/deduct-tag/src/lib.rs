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

// The layers, each of which imports only from those before it: support, grammar, text, selection,
// derivation, unify, derived, parse, parser.
mod derivation;
mod derived;
mod grammar;
mod parse;
mod parser;
pub mod schema;
mod selection;
mod support;
mod text;
mod unify;

pub use deduct_core::{
    Cancellation, Count, Inference, Limits, Meter, Order, Plan, RuleStatistics, Statistics, Stop,
    Trace, TracedItem, TracedStep,
};
pub use deduct_features::{Features, Term};
pub use derivation::{Derivation, DerivationNode, Operation};
#[cfg(feature = "serde")]
pub use derived::DerivationRecord;
pub use derived::{DerivedNode, DerivedTree};
pub use grammar::{
    Address, Analysis, Condition, Constraint, ElementaryNode, Entry, Equation, Grammar,
    GrammarBuilder, GrammarError, Lexeme, MAX_DEPTH, Node, NodeId, NodeKind, Place, Placement,
    Problem, Spelling, Template, Tree, TreeId, Unusable, nearest,
};
pub use parse::{
    AnchoredTree, Attachment, Choice, Marginal, PackedForest, PackedNode, Parse, Ranking, Tie,
    WeightError,
};
pub use parser::{Answer, GaveUp, Parser, Recognition, Refusal, TagSchema};
#[doc(hidden)]
pub use support::abandon_caches;
pub use text::{Input, Lattice, LatticeArc, LatticeBuilder, LatticeError, MAX_TOKENS};
pub use unify::FeatureClash;
