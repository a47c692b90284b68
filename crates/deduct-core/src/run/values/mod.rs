//! Values that are computed during deduction, one batch of items at a time.
//!
//! A batch is a cell on lanes, and a stage without them. The run only notes its steps, and a
//! [`Ledger`] does the sums behind a dynamic call. So a schema is compiled once for all semirings.

mod batch;
mod evaluator;
mod ledger;
mod nodes;
mod prune;
mod repeats;

pub(crate) use evaluator::Evaluator;
pub(crate) use ledger::{Ledger, always};

use crate::algebra::ForestError;
use crate::join::{Hit, Lanes, Plan};
use crate::model::{Chunks, Limits, Statistics};
use crate::rule::Schema;
use crate::run::{deduce, goals};

#[derive(Clone, Copy, Debug)]
pub enum Fault {
    OutOfOrder,
    Forest(ForestError),
}

impl From<ForestError> for Fault {
    fn from(error: ForestError) -> Self {
        Self::Forest(error)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Step<L> {
    head: u32,
    tails: [u32; 2],
    label: Option<L>,
}

/// What a run has noted since its ledger last looked.
#[derive(Debug)]
pub struct Notes<L> {
    steps: Vec<Step<L>>,
    /// Steps that may be repetitions.
    repeatable: Vec<Step<L>>,
    hits: Vec<Hit<L>>,
    /// How many items and results of inner joins there are.
    items: usize,
    partial: u32,
}

impl<L> Default for Notes<L> {
    fn default() -> Self {
        Self { steps: Vec::new(), repeatable: Vec::new(), hits: Vec::new(), items: 0, partial: 0 }
    }
}

/// A [`Ledger`] of any semiring.
pub trait AnyLedger<L> {
    fn clear(&mut self);

    /// Takes the hits.
    fn add_hits(&mut self, notes: &mut Notes<L>, lanes: &Lanes) -> Result<(), Fault>;

    /// Takes the steps, and finishes the values of the batch.
    fn settle(&mut self, notes: &mut Notes<L>, lanes: &Lanes) -> Result<(), Fault>;

    /// Hears that the run is over.
    fn finish(&mut self, lanes: &mut Lanes);

    fn bytes(&self) -> usize;
}

/// Why a run has no values, and the work that it did.
pub(crate) type Failure = (Fault, Statistics);

/// Derives every item, and leaves its value in `ledger`.
pub(crate) fn run<S: Schema>(
    schema: &S,
    ledger: &mut dyn AnyLedger<S::Label>,
    plan: Plan,
    limits: &Limits,
) -> Result<(Chunks<S::Item>, Statistics), Failure> {
    let evaluator = Evaluator::new(ledger);
    match deduce(schema, evaluator, plan, limits) {
        Ok((items, Evaluator { fault: None, .. }, statistics)) => Ok((items, statistics)),
        Ok((_, Evaluator { fault: Some(fault), .. }, statistics)) => Err((fault, statistics)),
        Err(interrupted) => Err((Fault::Forest(interrupted.stop.into()), interrupted.statistics)),
    }
}

/// A schema whose type is hidden, so that a caller with many schemata compiles its semirings once.
pub trait AnySchema<L> {
    /// Like the function `run`, but gives only the indexes of the goals.
    fn run(
        &self,
        ledger: &mut dyn AnyLedger<L>,
        plan: Plan,
        limits: &Limits,
    ) -> Result<(Vec<u32>, Statistics), Failure>;
}

impl<S: Schema> AnySchema<S::Label> for S {
    fn run(
        &self,
        ledger: &mut dyn AnyLedger<S::Label>,
        plan: Plan,
        limits: &Limits,
    ) -> Result<(Vec<u32>, Statistics), Failure> {
        run(self, ledger, plan, limits).map(|(items, statistics)| (goals(self, &items), statistics))
    }
}
