//! The sixth layer: the loop that fires the rules, and what is kept of their firings.
//!
//! A [`Deduction`] is that loop. It is compiled, with all of a schema's rules, once for each
//! [strategy]. Whatever a run keeps beyond its items is the job of a [`Consumer`], which is called
//! dynamically, so that it costs no further copy of the rules.

mod consumer;
mod deduction;
mod runnable;
mod stepwise;
mod strategy;
mod trace;

pub(crate) use consumer::{
    Batch, Batches, Consumer, Cutoff, Fates, Fault, Fired, Ledger, Prune, Pruner, Rival, StepLog,
};
pub(crate) use deduction::{Deduction, Ended, Merit, Settings, deduce};
pub use runnable::AnySchema;
pub(crate) use runnable::Runnable;
pub(crate) use stepwise::{Axioms, Resumable};
pub(crate) use strategy::{BestFirst, Steps, Strategy, Verdict};
pub(crate) use trace::Recording;
pub use trace::{Trace, TracedItem, TracedStep};
