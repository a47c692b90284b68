//! Values that are computed during deduction, one batch of items at a time.
//!
//! A batch is a cell on lanes, and a stage without them. The run only notes its steps, and a
//! [`Ledger`] does the sums behind a dynamic call. So a schema is compiled once for all semirings.

mod batch;
mod ledger;
mod table;

pub(crate) use ledger::{Ledger, always};

use crate::chart::goals;
use crate::deduce::{Halt, Strategy, deduce};
use crate::forest::PARTIAL;
use crate::lanes::{Hit, Lanes, cost};
use crate::record::next_partial;
use crate::rule::{Firing, On};
use crate::store::Chunks;
use crate::{ForestError, Limits, Plan, Schema, Statistics};

#[derive(Debug)]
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
    let evaluator = Evaluator { ledger, notes: Notes::default(), settled: 0, fault: None };
    match deduce(schema, evaluator, plan, limits) {
        Ok((items, Evaluator { fault: None, .. }, statistics)) => Ok((items, statistics)),
        Ok((_, Evaluator { fault: Some(fault), .. }, statistics)) => Err((fault, statistics)),
        Err(interrupted) => Err((Fault::Forest(interrupted.stop.into()), interrupted.statistics)),
    }
}

/// A schema whose type is hidden, so that a caller with many schemata compiles its semirings once.
pub trait AnySchema<L> {
    /// Like [`run`], but gives only the indexes of the goals.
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

struct Evaluator<'a, L> {
    ledger: &'a mut dyn AnyLedger<L>,
    notes: Notes<L>,
    /// How many results of inner joins belong to earlier batches.
    settled: u32,
    fault: Option<Fault>,
}

impl<L> Evaluator<'_, L> {
    #[inline(always)]
    fn note(&mut self, head: u32, firing: Firing<u32>, label: Option<L>) {
        if firing.is_bundle() {
            self.notes.hits.push(Hit { head, pair: firing.premises[0], label });
        } else if firing.may_repeat() {
            self.notes.repeatable.push(Step { head, tails: firing.tails(), label });
        } else {
            self.notes.steps.push(Step { head, tails: firing.tails(), label });
        }
    }
}

impl<S: Schema> Strategy<S> for Evaluator<'_, S::Label> {
    type Id = u32;
    type Lanes = On;
    const FIRING_COST: u64 = cost::EVALUATING;
    const IS_BATCHED: bool = true;

    fn restart(&mut self) {
        self.ledger.clear();
        (self.notes, self.settled, self.fault) = (Notes::default(), 0, None);
    }

    fn bundled(&mut self, lanes: &Lanes, items: usize) {
        self.notes.items = items;
        if self.fault.is_none() {
            self.fault = self.ledger.add_hits(&mut self.notes, lanes).err();
        }
        self.notes.hits.clear();
    }

    fn settle(&mut self, lanes: &Lanes, items: usize) -> Result<(), Halt> {
        (self.notes.items, self.settled) = (items, self.notes.partial);
        if lanes.has_gone_back {
            self.fault = Some(Fault::OutOfOrder);
        } else if self.fault.is_none() {
            self.fault = self.ledger.settle(&mut self.notes, lanes).err();
        }
        match self.fault {
            None => Ok(()),
            Some(Fault::OutOfOrder) => Err(Halt::OutOfOrder),
            Some(Fault::Forest(_)) => Err(Halt::Failed),
        }
    }

    fn finish(&mut self, lanes: &mut Lanes) {
        self.ledger.finish(lanes);
    }

    fn added(&mut self, _: &S, _: &S::Item, _: u32) {}

    #[inline(always)]
    fn derived(&mut self, head: u32, firing: Firing<u32>, label: Option<S::Label>) {
        self.note(head, firing, label);
    }

    #[inline]
    fn combined(
        &mut self,
        firing: Firing<u32>,
        known: Option<u32>,
        label: Option<S::Label>,
    ) -> Option<u32> {
        if let Some(premise) = firing.licensed() {
            return known.is_none().then_some(premise);
        }
        // A result whose batch is over has its value, so what comes later goes on apart from it.
        let may_repeat = !firing.is_bundle() && firing.may_repeat();
        let known = known.filter(|&head| head & !PARTIAL >= self.settled || may_repeat);
        let head = known.unwrap_or_else(|| next_partial(&mut self.notes.partial));
        self.note(head, firing, label);
        known.is_none().then_some(head)
    }

    fn next(&mut self, _: &S, _: &Chunks<S::Item>) -> Option<u32> {
        None
    }

    fn bytes(&self) -> usize {
        let steps = self.notes.steps.capacity() + self.notes.repeatable.capacity();
        self.ledger.bytes() + steps * size_of::<Step<S::Label>>()
    }
}
