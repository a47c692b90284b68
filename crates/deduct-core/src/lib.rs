//! A deduction engine for parsers that are written as inference rules, after Shieber, Schabes &
//! Pereira (1995), *Principles and Implementation of Deductive Parsing*.
//!
//! You state a [`Schema`]: its items, its [`rules!`] and its goals. The [`Engine`] keeps the chart, the
//! indexes and the agenda. It knows nothing of grammars.
//!
//! This is CKY for the grammar `S → S S | a`:
//!
//! ```
//! use deduct_core::{Engine, Item, Position, Schema, rules, schema};
//!
//! #[derive(Clone, PartialEq, Eq, Hash, Item)]
//! struct S(Position, Position);
//!
//! fn cky(input: &str) -> impl Schema<Item = S, Label = ()> {
//!     let rules = rules! {
//!         Scan: (i, 'a') in Position::each(input.chars()) => S(i, i + 1);
//!         Complete: S(i, k), S(k, j) => S(i, j);
//!     };
//!     schema(rules, |item| *item == S(Position::START, Position::new(input.len())))
//! }
//!
//! let engine = Engine::new();
//! assert!(!engine.run(&cky("aaba")).verdict()?.is_accepted());
//! assert_eq!(engine.run(&cky("aaaaa")).proofs()?.forest().count(), 14);
//! # Ok::<(), deduct_core::EvaluationError>(())
//! ```
//!
//! [`Run`] lists all that a run can give: forests, values, best proofs, gradients and traces, within a
//! [`Beam`] or word by word. [`Inference::of`] gives the rules as text, each with its degree.
//!
//! A run that meets one of its [`Limits`] returns an [error](EvaluationError), never a rejection. Runs emit
//! [`tracing`](https://docs.rs/tracing) spans and events at the levels `DEBUG` and `TRACE`.

// The layers, from the lowest. Each uses only those before it.
mod model;

mod algebra;

mod chart;

mod join;

mod rule;

mod run;

mod engine;

#[doc(hidden)]
pub mod expansion;

pub use algebra::semiring::{self, Count, Semiring};
pub use algebra::{
    Component, Edge, Expectation, Forest, ForestBuilder, ForestError, Marginals, NodeId, Proof,
    ProofStep, Ranked, Values,
};
pub use chart::{Chart, Order};
pub use deduct_macros::{Field, Item};
pub use engine::{
    Beam, BeamOutcome, Engine, Evaluation, EvaluationError, Incremental, Mark, Proofs, Pruned, Run,
    Search, Stepwise, Valuation,
};
pub use join::Plan;
pub use model::field::{self, Field};
pub use model::{
    Cancellation, Interrupted, Item, Limits, Meter, Position, RuleStatistics, Statistics, Stop,
    Unfinished, Variant,
};
pub use rule::{
    BoxedRule, Conclusion, Inference, Join, Labelled, Premise, Rule, Schema, axiom, binary,
    bit_parallel, boxed, each, item, join, labelled, schema, side, ternary, unary,
};
pub use run::{Trace, TracedItem, TracedStep};
