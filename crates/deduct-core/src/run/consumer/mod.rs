//! What a run keeps of its steps.
//!
//! A *batch* is a group of items that get their turns together: those of one cell if the run has lanes
//! or a beam for each cell, and otherwise those of one stage. A batch that is over is *settled*: its
//! values become final, and its worst items may be pruned. So no later step may conclude its items.

mod fates;
mod ledger;
mod log;
mod pruner;

use std::ops::Range;

pub(crate) use fates::Fates;
pub(crate) use ledger::Ledger;
pub(crate) use log::StepLog;
pub(crate) use pruner::{Cutoff, Prune, Pruner, Rival};

use crate::algebra::{ForestError, LabelHash, Repeats, Step};
use crate::join::{Hit, Lanes};
use crate::model::{CHUNK, Limits, Meter, Revision, Stop};

/// Takes the steps of a run whose labels are `L`.
pub trait Consumer<L> {
    fn batches(&self) -> Batches;

    /// Whether its result would change if a subsumed item were left out.
    fn needs_every_item(&self) -> bool {
        true
    }

    /// Forgets everything. Called before each attempt at a run.
    fn clear(&mut self);

    fn set_limits(&mut self, _: &Limits) {}

    /// Called often. It must use `fired.hits` now, since they refer to pairs of rows that are about to
    /// be overwritten. It may leave the other steps until the batch is settled.
    fn take(&mut self, fired: &mut Fired<L>, lanes: &Lanes) -> Result<(), Fault>;

    /// Takes all that is left at the end of a batch.
    fn settle(&mut self, fired: &mut Fired<L>, _: Batch<'_>, lanes: &Lanes) -> Result<(), Fault> {
        self.take(fired, lanes)
    }

    /// Called when the run is over.
    fn finish(&mut self, _: &mut Fired<L>, _: &mut Lanes) {}

    /// Notes its state, or returns to an earlier one. `fired` has the numbers of nodes in that state.
    fn revise(&mut self, revision: Revision, fired: &Fired<L>);

    fn bytes(&self) -> usize;
}

/// The consumer that keeps nothing.
impl<L> Consumer<L> for () {
    fn batches(&self) -> Batches {
        Batches::None
    }

    fn needs_every_item(&self) -> bool {
        false
    }

    fn clear(&mut self) {}

    fn take(&mut self, fired: &mut Fired<L>, _: &Lanes) -> Result<(), Fault> {
        fired.clear();
        Ok(())
    }

    fn revise(&mut self, _: Revision, _: &Fired<L>) {}

    fn bytes(&self) -> usize {
        0
    }
}

/// The batches that a consumer needs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Batches {
    /// It takes steps in any order.
    None,
    /// It sums values, so it needs batches, but either cells or stages will do.
    Any,
    /// It prunes each cell.
    Cells,
    /// It prunes each stage.
    Stages,
}

impl Batches {
    pub(crate) fn are_pruned(self) -> bool {
        matches!(self, Self::Cells | Self::Stages)
    }
}

/// A batch that is over.
#[derive(Clone)]
#[expect(missing_debug_implementations)]
pub struct Batch<'a> {
    pub(crate) items: &'a [u32],
    /// The ids of the partial results that were made during it.
    pub(crate) partial: Range<u32>,
    pub(crate) stage: u32,
    /// Whether these are its last steps. Behind a [`Pruner`], a batch comes in two phases.
    pub(crate) is_over: bool,
    /// Describes an item for a beam.
    pub(crate) rival: &'a dyn Fn(u32) -> Rival,
}

/// The steps that no consumer has taken yet, and the nodes so far.
#[derive(Debug)]
pub struct Fired<L> {
    pub(crate) steps: Vec<Step<L>>,
    /// If the consumer is to keep all steps until the run is over, `steps` is moved here whenever it has
    /// [`CHUNK`] of them, so that they need not be copied.
    pub(crate) chunks: Option<Vec<Vec<Step<L>>>>,
    /// Steps that count only once, however often they are fired. See [`Repeats`].
    pub(crate) repeatable: Vec<Step<L>>,
    /// Firings on lanes. Each stands for one step in each lane that two rows share.
    pub(crate) hits: Vec<Hit<L>>,
    /// The numbers of items and of partial results.
    pub(crate) items: usize,
    pub(crate) partial: u32,
    pub(crate) label_hash: LabelHash<L>,
    /// Empty unless the run is pruned.
    pub(crate) fates: Fates,
}

impl<L> Default for Fired<L> {
    fn default() -> Self {
        let (steps, repeatable, hits, fates) = Default::default();
        Self {
            steps,
            chunks: None,
            repeatable,
            hits,
            items: 0,
            partial: 0,
            label_hash: None,
            fates,
        }
    }
}

impl<L> Fired<L> {
    #[inline(always)]
    pub(crate) fn push(&mut self, step: Step<L>) {
        if self.steps.len() == self.steps.capacity() {
            self.push_into_full(step.head, step.tails, step.label);
        } else {
            self.steps.push(step);
        }
    }

    /// It takes the fields one by one, so that the caller need not build the step on its stack.
    #[cold]
    #[inline(never)]
    fn push_into_full(&mut self, head: u32, tails: [u32; 2], label: Option<L>) {
        if let Some(chunks) = self.chunks.as_mut().filter(|_| self.steps.len() == CHUNK) {
            chunks.push(std::mem::replace(&mut self.steps, Vec::with_capacity(CHUNK)));
        }
        self.steps.push(Step { head, tails, label });
    }

    pub(crate) fn clear(&mut self) {
        self.steps.clear();
        self.chunks.iter_mut().for_each(Vec::clear);
        self.repeatable.clear();
        self.hits.clear();
    }

    pub(crate) fn bytes(&self) -> usize {
        let chunked = self.chunks.as_ref().map_or(0, Vec::len) * CHUNK;
        (chunked + self.steps.capacity() + self.repeatable.capacity()) * size_of::<Step<L>>()
            + self.hits.capacity() * size_of::<Hit<L>>()
            + self.fates.bytes()
    }
}

impl<L: Copy + PartialEq> Fired<L> {
    /// Moves the steps from `repeatable` to `steps`, and drops those that were seen before.
    fn sift(&mut self, repeats: &mut Repeats<L>, meter: &mut Meter) -> Result<(), Stop> {
        repeats.sift(&mut self.repeatable, self.label_hash, meter, |step| self.steps.push(step))
    }
}

/// Why a run ends without a result.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    /// A step concluded a node whose batch was over.
    OutOfOrder,
    /// A limit was met, or the weights have no sum.
    Forest(ForestError),
}

impl Fault {
    pub(crate) fn stop(self) -> Option<Stop> {
        if let Self::Forest(ForestError::Stopped(stop)) = self { Some(stop) } else { None }
    }
}

impl From<ForestError> for Fault {
    fn from(error: ForestError) -> Self {
        Self::Forest(error)
    }
}

impl From<Stop> for Fault {
    fn from(stop: Stop) -> Self {
        Self::Forest(stop.into())
    }
}
