//! A run that can be given more axioms, and can go back to an earlier state.

use crate::join::{Attempt, Plan};
use crate::model::{Chunks, Item, Limits, Memory, NONE, Revision, RuleStatistics, Statistics};
use crate::rule::{Description, Fire, Firing, Role, Schema, Sink, Start};
use crate::run::{Batches, Consumer, Deduction, Fault, Merit, Recording, Steps};

/// Items, each with its label.
pub(crate) type Axioms<'a, I, L> = &'a mut dyn Iterator<Item = (I, Option<L>)>;

/// The sizes and counts at a mark. Indexes and consumers keep their own records of what to undo.
struct Snapshot {
    items: usize,
    goals: usize,
    /// The partial results, as the limits count them and as they are numbered.
    partial: (usize, u32),
    stage: u32,
    owned: (usize, usize),
    recording: Option<(usize, usize, u32)>,
    rules: Vec<RuleStatistics>,
}

pub(crate) struct Resumable<'a, S: Schema, R: Fire<S::Item, S::Label>> {
    deduction: Deduction<'a, S, Steps<S::Label>>,
    rules: R,
    memory: R::Memory<u32>,
    /// The limits of each call.
    pub(crate) limits: Limits,
    pub(crate) goals: Vec<u32>,
    snapshots: Vec<Snapshot>,
}

impl<'a, S: Schema, R: Fire<S::Item, S::Label>> Resumable<'a, S, R> {
    pub(crate) fn new(
        schema: &'a S,
        rules: R,
        steps: Steps<S::Label>,
        limits: &Limits,
        merit: Merit<'a, S::Item>,
    ) -> Self {
        let (description, attempt) = (Description::of(&rules), Attempt::first(Plan::Agenda));
        let mut deduction = Deduction::new(schema, steps, &description, attempt, limits, merit);
        // Always go in batches, since their agenda can be reset to an earlier stage on a rewind.
        if deduction.batches == Batches::None {
            deduction.batches = Batches::Any;
        }
        deduction.progress.rules.push(RuleStatistics::new("Given"));
        deduction.store.keep_all();
        let (memory, goals, snapshots) = Default::default();
        Self { deduction, rules, memory, limits: limits.clone(), goals, snapshots }
    }

    pub(crate) fn schema(&self) -> &'a S {
        self.deduction.schema
    }

    pub(crate) fn items(&self) -> &Chunks<S::Item> {
        &self.deduction.store.items
    }

    pub(crate) fn recording(&self) -> Option<&Recording<S::Label>> {
        self.deduction.strategy.recording.as_ref()
    }

    pub(crate) fn statistics(&self) -> Statistics {
        self.deduction.statistics()
    }

    /// The index of an item that has a proof.
    pub(crate) fn find(&self, item: &S::Item) -> Option<u32> {
        let Deduction { schema, store, strategy, .. } = &self.deduction;
        let index = store.find(item, schema.dense_index(item)).or_else(|| store.find_plain(item));
        index.filter(|&index| strategy.fired.fates.is_derived(index))
    }

    /// Adds these axioms, or else the schema's own, and derives all that follows.
    pub(crate) fn resume(
        &mut self,
        axioms: Option<Axioms<'_, S::Item, S::Label>>,
        consumer: &mut dyn Consumer<S::Label>,
    ) -> Result<(), Fault> {
        let deduction = &mut self.deduction;
        let before = deduction.store.items.len();
        deduction.progress.start_clock(&self.limits);
        consumer.set_limits(&deduction.progress.limits);
        if let Some(axioms) = axioms {
            let rule = deduction.progress.rules.len() - 1;
            let firing = Firing { rule, premises: [NONE; 2], roles: [Role::Absent; 2] };
            for (count, (item, label)) in (1usize..).zip(axioms) {
                deduction.derive(firing, item, label);
                deduction.count(rule, 1, 0);
                if count % 4096 == 0 && deduction.exhausted(0) {
                    break;
                }
            }
        } else {
            self.rules.fire(0, &mut self.memory, Start, deduction);
        }
        deduction.run(&self.rules, &mut self.memory, consumer);
        deduction.lanes.cells.reset(deduction.lanes.cells.now.stage);
        deduction.find_goals(before, &mut self.goals);
        deduction.progress.fault.map_or(Ok(()), Err)
    }

    pub(crate) fn revise(&mut self, revision: Revision, consumer: &mut dyn Consumer<S::Label>) {
        match revision {
            Revision::Mark => self.snapshots.push(self.snapshot()),
            Revision::Rewind(mark) => self.restore(mark),
        }
        self.memory.revise(revision);
        consumer.revise(revision, &self.deduction.strategy.fired);
    }

    fn snapshot(&self) -> Snapshot {
        let Deduction { store, strategy, lanes, progress, .. } = &self.deduction;
        Snapshot {
            items: store.items.len(),
            goals: self.goals.len(),
            partial: (progress.partial, strategy.fired.partial),
            stage: lanes.cells.now.stage,
            owned: progress.owned.mark(),
            recording: strategy.recording.as_ref().map(Recording::extent),
            rules: progress.rules.clone(),
        }
    }

    fn restore(&mut self, mark: usize) {
        self.snapshots.truncate(mark + 1);
        let snapshot = &self.snapshots[mark];
        let Deduction { schema, store, subsumers, strategy, lanes, progress, .. } =
            &mut self.deduction;
        while store.items.len() > snapshot.items {
            let item = store.pop(|item| schema.dense_index(item));
            item.as_ref()
                .and_then(Item::subsumption_key)
                .into_iter()
                .for_each(|key| subsumers.pop(key));
        }
        strategy.rewind(snapshot.items, snapshot.partial.1);
        if let Some((recording, extent)) = strategy.recording.as_mut().zip(snapshot.recording) {
            recording.truncate(extent);
        }
        lanes.cells.reset(snapshot.stage);
        progress.owned.rewind(snapshot.owned);
        progress.rules.clone_from(&snapshot.rules);
        (progress.partial, progress.fault) = (snapshot.partial.0, None);
        self.goals.truncate(snapshot.goals);
    }
}
