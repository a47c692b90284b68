//! The run that notes its steps for a ledger.

use std::ops::DerefMut;

use super::{AnyLedger, Fault, Notes, Step};
use crate::join::{Hit, Lanes, cost};
use crate::model::{Chunks, PARTIAL};
use crate::rule::{Firing, On, Schema};
use crate::run::{Halt, Strategy, next_partial};

/// `B` points to its ledger.
pub(crate) struct Evaluator<L, B> {
    pub(crate) ledger: B,
    notes: Notes<L>,
    /// How many results of inner joins belong to earlier batches.
    settled: u32,
    pub(crate) fault: Option<Fault>,
}

impl<L, B: DerefMut<Target: AnyLedger<L>>> Evaluator<L, B> {
    pub(crate) fn new(ledger: B) -> Self {
        Self { ledger, notes: Notes::default(), settled: 0, fault: None }
    }

    /// How many results of inner joins there are.
    pub(crate) fn partial(&self) -> u32 {
        self.notes.partial
    }

    /// Forgets all that is not settled, and all results of inner joins but so many.
    pub(crate) fn rewind(&mut self, partial: u32) {
        (self.notes, self.settled, self.fault) =
            (Notes { partial, ..Notes::default() }, partial, None);
    }

    /// Ends a batch by `settle`, unless the run has failed.
    #[inline(always)]
    pub(crate) fn settle_by(
        &mut self,
        (lanes, items): (&Lanes, usize),
        settle: impl FnOnce(&mut B, &mut Notes<L>) -> Result<(), Fault>,
    ) -> Result<(), Halt> {
        (self.notes.items, self.settled) = (items, self.notes.partial);
        if lanes.has_gone_back {
            self.fault = Some(Fault::OutOfOrder);
        } else if self.fault.is_none() {
            self.fault = settle(&mut self.ledger, &mut self.notes).err();
        }
        match self.fault {
            None => Ok(()),
            Some(Fault::OutOfOrder) => Err(Halt::OutOfOrder),
            Some(Fault::Forest(_)) => Err(Halt::Failed),
        }
    }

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

impl<S: Schema, B: DerefMut<Target: AnyLedger<S::Label>>> Strategy<S> for Evaluator<S::Label, B> {
    type Id = u32;
    type Lanes = On;
    const FIRING_COST: u64 = cost::EVALUATING;
    const IS_BATCHED: bool = true;

    fn restart(&mut self) {
        self.ledger.clear();
        self.rewind(0);
    }

    fn bundled(&mut self, lanes: &Lanes, items: usize) {
        self.notes.items = items;
        if self.fault.is_none() {
            self.fault = self.ledger.add_hits(&mut self.notes, lanes).err();
        }
        self.notes.hits.clear();
    }

    fn settle(&mut self, _: &S, lanes: &mut Lanes, items: &Chunks<S::Item>) -> Result<(), Halt> {
        self.settle_by((lanes, items.len()), |ledger, notes| ledger.settle(notes, lanes))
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
