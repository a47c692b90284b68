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
//! assert!(!engine.recognize(&cky("aaba"))?.is_accepted());
//! assert_eq!(engine.prove(&cky("aaaaa"))?.forest().count(), 14);
//! # Ok::<(), deduct_core::Interrupted>(())
//! ```
//!
//! | to get | call |
//! | --- | --- |
//! | a verdict, and the items | [`Engine::recognize`] |
//! | all proofs, to count, weigh or rank | [`Engine::prove`], then [`Proofs::forest`] |
//! | one value, such as a count, without storing the proofs | [`Engine::evaluate`] |
//! | the cheapest proof, without storing the others | [`Engine::best`] |
//! | the cheapest proof, without deriving everything | [`Engine::a_star`], [`Engine::best_first`] |
//! | any proof, even among infinitely many items | [`Engine::first_proof`] |
//! | items and values word by word | [`Engine::start`], [`Engine::start_weighted`] |
//! | a good proof or most of the total, sooner | [`Engine::best_in_beam`], [`Engine::total_in_beam`] |
//! | how often each label is expected to be used | [`Engine::expected_counts`] |
//! | the rules as text, each with its degree | [`Inference::of`] |
//! | every step, to read or to check | [`Engine::trace`] |
//!
//! A run that meets one of its [`Limits`] returns [`Interrupted`], never a rejection. Runs emit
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
    Beam, BeamOutcome, Engine, Evaluation, EvaluationError, Incremental, Mark, Proofs, Pruned,
    Search,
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
