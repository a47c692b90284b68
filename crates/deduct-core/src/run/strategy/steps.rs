//! The strategy that writes each firing into a buffer, for a [`Consumer`].

use super::{Needs, Strategy};
use crate::algebra::Step;
use crate::chart::{Agenda, Order};
use crate::join::{Hit, Lanes, cost};
use crate::model::{Chunks, PARTIAL, Stop};
use crate::rule::{Description, Firing, On, Schema};
use crate::run::{Batch, Batches, Consumer, Fates, Fault, Fired, Recording, Rival};

pub(crate) struct Steps<L> {
    pub(crate) agenda: Agenda,
    needs: Needs,
    pub(crate) fired: Fired<L>,
    /// The number of partial results that belong to finished batches.
    settled: u32,
    /// In a traced run, every firing with all of its premises.
    pub(crate) recording: Option<Recording<L>>,
    /// Whether the run is pruned or traced, so that each turn and each firing must be looked at.
    pub(crate) is_watched: bool,
}

impl<L: Copy + PartialEq> Steps<L> {
    /// The strategy of a run for `consumer`.
    pub(crate) fn new(order: Order, consumer: &dyn Consumer<L>) -> Self {
        let batches = consumer.batches();
        // Only a ledger can use a whole row of premises at once. Other consumers need each step.
        let firing_cost = if batches == Batches::None { 0 } else { cost::EVALUATING };
        Self {
            agenda: Agenda::new(order),
            needs: Needs { every_item: consumer.needs_every_item(), batches, firing_cost },
            fired: Fired::default(),
            settled: 0,
            recording: None,
            is_watched: batches.are_pruned(),
        }
    }

    /// The strategy of a traced run, which has no consumer.
    pub(crate) fn recording(order: Order, recording: Recording<L>) -> Self {
        Self { recording: Some(recording), is_watched: true, ..Self::new(order, &()) }
    }

    /// Returns to the end of an earlier batch, given its numbers of items and partial results.
    pub(crate) fn rewind(&mut self, items: usize, partial: u32) {
        self.fired.clear();
        (self.fired.items, self.fired.partial) = (items, partial);
        self.settled = self.settled.min(partial);
        self.fired.fates.truncate(items, partial);
    }

    /// Hands the steps so far to `consumer`, and tells it that the chart has `items` items.
    #[inline]
    pub(crate) fn flush(
        &mut self,
        consumer: &mut dyn Consumer<L>,
        lanes: &Lanes,
        items: usize,
    ) -> Result<(), Fault> {
        self.fired.items = items;
        let taken = consumer.take(&mut self.fired, lanes);
        self.fired.hits.clear();
        taken
    }

    /// The same at the end of a batch. `rival` describes an item for a beam.
    #[inline]
    pub(crate) fn settle(
        &mut self,
        consumer: &mut dyn Consumer<L>,
        (lanes, items): (&mut Lanes, usize),
        rival: &dyn Fn(u32) -> Rival,
    ) -> Result<(), Fault> {
        if self.needs.batches == Batches::None {
            return Ok(());
        } else if lanes.has_gone_back {
            return Err(Fault::OutOfOrder);
        } else if self.fired.partial >= PARTIAL / 2 {
            // The pruner may copy each partial result, and the copies need ids too.
            return Err(Stop::Items.into());
        }
        self.fired.items = items;
        let partial = PARTIAL | self.settled..PARTIAL | self.fired.partial;
        let batch = Batch {
            items: lanes.cells.batch(),
            partial,
            stage: lanes.cells.now.stage,
            is_over: true,
            rival,
        };
        consumer.settle(&mut self.fired, batch, lanes)?;
        self.settled = self.fired.partial;
        if self.is_watched {
            lanes.remove(&|id| self.fired.fates.is_dead(id));
        }
        Ok(())
    }

    /// In a watched run, whether an item has its turn now. If not, it may be woken later.
    #[cold]
    pub(crate) fn begin_turn(&mut self, index: u32) -> bool {
        let Some(recording) = &mut self.recording else {
            return self.fired.fates.begin_turn(index);
        };
        recording.begin_turn(index);
        true
    }

    /// In a watched run, whether the conclusion of a firing is to be added to the chart. It is not if a
    /// premise was pruned, or in a trace's replay, which only checks it by `is_item`.
    pub(crate) fn admits(
        &mut self,
        firing: Firing<u32>,
        label: Option<L>,
        is_item: impl Fn(u32) -> bool,
    ) -> bool {
        match &mut self.recording {
            Some(recording) => !recording.replay(firing, label, is_item),
            None => self.fired.fates.admits(firing),
        }
    }

    /// Notes what became of that conclusion.
    pub(crate) fn watch(&mut self, head: Option<u32>, firing: Firing<u32>, label: Option<L>) {
        match &mut self.recording {
            Some(recording) => recording.record(head, firing, label),
            None => head.into_iter().for_each(|head| self.fired.fates.concluded(head)),
        }
    }

    #[inline(always)]
    fn note(&mut self, head: u32, firing: Firing<u32>, label: Option<L>) {
        if firing.is_bundle() {
            self.fired.hits.push(Hit { head, pair: firing.premises[0], label });
        } else if firing.may_repeat() {
            self.fired.repeatable.push(Step { head, tails: firing.tails(), label });
        } else {
            self.fired.push(Step { head, tails: firing.tails(), label });
        }
    }
}

impl<S: Schema> Strategy<S> for Steps<S::Label> {
    type Id = u32;
    type Lanes = On;
    const HAS_STEPS: bool = true;

    fn needs(&self) -> Needs {
        self.needs
    }

    fn begin(&mut self, description: &Description<S::Label>) {
        self.agenda.clear();
        self.rewind(0, 0);
        (self.fired.label_hash, self.fired.fates) = (description.label_hash, Fates::default());
    }

    #[inline(always)]
    fn added(&mut self, schema: &S, item: &S::Item, index: u32) {
        self.agenda.push(item, index, || schema.priority(item));
    }

    #[inline(always)]
    fn next(&mut self, _: &S, _: &Chunks<S::Item>) -> Option<u32> {
        self.agenda.pop()
    }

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
        if self.is_watched {
            std::hint::cold_path();
            if let Some(recording) = &mut self.recording {
                return recording.combined(firing, known, label);
            } else if !self.fired.fates.admits(firing) {
                return None;
            }
        }
        if let Some(premise) = firing.licensed() {
            return known.is_none().then_some(premise);
        }
        // The value of a partial result is final once its batch is over. So a later step makes a new
        // node for the same result, unless it may be a repetition, which the consumer then drops.
        let may_repeat = !firing.is_bundle() && firing.may_repeat();
        let known = known.filter(|&head| head & !PARTIAL >= self.settled || may_repeat);
        let head = known.unwrap_or(PARTIAL | self.fired.partial);
        self.fired.partial += u32::from(known.is_none());
        self.note(head, firing, label);
        known.is_none().then_some(head)
    }

    fn bytes(&self) -> usize {
        let recorded = self.recording.as_ref().map_or(0, Recording::bytes);
        self.agenda.bytes() + self.fired.bytes() + recorded
    }

    #[inline(always)]
    fn steps(&mut self) -> Option<&mut Self> {
        Some(self)
    }

    fn fates(&self) -> Option<&Fates> {
        Some(&self.fired.fates)
    }
}
