//! A deduction engine for parsers that are written as inference rules, after Shieber, Schabes &
//! Pereira (1995), *Principles and Implementation of Deductive Parsing*.
//!
//! You state a [`Schema`]: its items, its rules and its goals. The [`Engine`] keeps the chart, the
//! indexes and the agenda. It knows nothing of grammars.
//!
//! This is CKY for the grammar `S → S S | a`:
//!
//! ```
//! use deduct_core::{Engine, Item, Rule, Schema, axiom, binary, item};
//!
//! /// [S, i, j]
//! #[derive(Clone, PartialEq, Eq, Hash)]
//! struct S { i: usize, j: usize }
//! impl Item for S {}
//!
//! struct Cky<'a>(&'a str);
//!
//! impl Schema for Cky<'_> {
//!     type Item = S;
//!     type Label = ();
//!
//!     fn rules(&self) -> impl Rule<S> {
//!         // ⊢ [S, i, i+1]   if word i is a
//!         let scan = axiom("Scan", || self.0.match_indices('a').map(|(i, _)| S { i, j: i + 1 }));
//!         // [S, i, k]  [S, k, j] ⊢ [S, i, j]   joined on k
//!         let complete = binary(
//!             "Complete",
//!             item(|left: &S| Some((left.j, left.i))),
//!             item(|right: &S| Some((right.i, right.j))),
//!             |_k, i, j| Some(S { i, j }),
//!         );
//!         (scan, complete)
//!     }
//!
//!     fn is_goal(&self, item: &S) -> bool {
//!         *item == S { i: 0, j: self.0.len() }
//!     }
//! }
//!
//! let engine = Engine::new();
//! assert!(!engine.recognize(&Cky("aaba"))?.is_accepted());
//! assert_eq!(engine.prove(&Cky("aaaaa"))?.forest().count(), 14);
//! # Ok::<(), deduct_core::Interrupted>(())
//! ```
//!
//! | to get | call |
//! | --- | --- |
//! | a verdict, and the items | [`Engine::recognize`] |
//! | all proofs, to count, weigh or rank | [`Engine::prove`], then [`Proofs::forest`] |
//! | one value, such as a count, without storing the proofs | [`Engine::evaluate`] |
//! | the cheapest proof, without deriving everything | [`Engine::a_star`], [`Engine::best_first`] |
//! | every step, to read or to check | [`Engine::trace`] |
//!
//! A run that meets one of its [`Limits`] returns [`Interrupted`], never a rejection. Runs emit
//! [`tracing`](https://docs.rs/tracing) spans and events at the levels `DEBUG` and `TRACE`.

mod agenda;
mod chart;
mod deduce;
mod engine;
mod equations;
mod evaluate;
mod forest;
mod item;
mod limits;
mod random;
mod record;
mod rule;
mod schema;
mod search;
pub mod semiring;
mod statistics;
mod store;
mod trace;

pub use agenda::Order;
pub use chart::Chart;
pub use engine::{Engine, Interrupted};
pub use evaluate::{Evaluation, EvaluationError};
pub use forest::{
    Component, Edge, Forest, ForestBuilder, ForestError, Marginals, NodeId, Proof, ProofStep,
    Ranked, Values,
};
pub use item::{Item, Variant};
pub use limits::{Cancellation, Limits, Stop};
pub use record::Proofs;
pub use rule::{
    Conclusion, Join, Labelled, Premise, Rule, axiom, binary, bit_parallel, each, item, join,
    labelled, side, ternary, unary,
};
pub use schema::Schema;
pub use search::Search;
pub use semiring::{Count, Semiring};
pub use statistics::{RuleStatistics, Statistics};
pub use trace::{Trace, TracedItem, TracedStep};
