//! The one loop that every run uses: take an item from the agenda, and fire the rules on it.

mod progress;
mod sink;

use self::progress::Progress;
use crate::chart::{Cell, Order, Store, Subsumers};
use crate::join::{Attempt, Lanes, Plan};
use crate::model::{Chunks, Id, Item, Limits, Memory, Statistics, hash};
use crate::rule::{Description, Fire, Schema, Sink, Start, Sweep, Switch};
use crate::run::{Batches, Consumer, Fault, Rival, Strategy};

/// The limits are checked at least once in so many cells, since a cell's sweep may fire nothing.
const CHECK_EVERY_CELLS: u32 = 128;

/// What an [`Engine`](crate::Engine) holds.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub(crate) order: Order,
    pub(crate) plan: Plan,
    pub(crate) limits: Limits,
}

impl Settings {
    /// The plan of a run that needs no batches. Lanes have an order of their own, so `Auto` avoids them
    /// if the user has chosen another one.
    pub(crate) fn ordered_plan(&self) -> Plan {
        let is_ordered = self.plan == Plan::Auto && self.order != Order::Staged;
        if is_ordered { Plan::Agenda } else { self.plan }
    }

    pub(crate) fn plan_for(&self, batches: Batches) -> Plan {
        match batches {
            Batches::None => self.ordered_plan(),
            Batches::Any | Batches::Cells => self.plan,
            Batches::Stages => Plan::Agenda,
        }
    }
}

/// The logarithm of a beam's figure of merit, if it has one.
pub(crate) type Merit<'a, I> = Option<&'a dyn Fn(&I) -> f64>;

/// A run that is over, whether it is finished or not.
#[derive(Debug)]
pub struct Ended<I> {
    pub(crate) items: Chunks<I>,
    /// The indexes of the goals.
    pub(crate) goals: Vec<u32>,
    pub(crate) statistics: Statistics,
    pub(crate) fault: Option<Fault>,
}

impl<I> Ended<I> {
    pub(crate) fn erased(self) -> Ended<()> {
        let Self { items, goals, statistics, fault } = self;
        Ended { items: items.erased(), goals, statistics, fault }
    }
}

/// Runs `schema` until `strategy` has no item left. A change of plan starts a new [`Attempt`] from an
/// empty chart, with the same clock but a fresh count of firings.
pub(crate) fn deduce<S: Schema, T: Strategy<S>>(
    schema: &S,
    mut strategy: T,
    plan: Plan,
    limits: &Limits,
    consumer: &mut dyn Consumer<S::Label>,
    merit: Merit<'_, S::Item>,
) -> (Ended<S::Item>, T) {
    let _span = progress::enter(std::any::type_name::<S>());
    let rules = schema.rules();
    let description = Description::of(&rules);
    let (limits, mut attempt) = (limits.start(), Attempt::first(plan));
    let mut deduction = loop {
        consumer.clear();
        consumer.set_limits(&limits);
        let mut deduction = Deduction::new(schema, strategy, &description, attempt, &limits, merit);
        let mut memory = Default::default();
        rules.fire(0, &mut memory, Start, &mut deduction);
        deduction.run(&rules, &mut memory, consumer);
        let Some(next) = deduction.progress.next_attempt() else { break deduction };
        (strategy, attempt) = (deduction.strategy, next);
    };

    let (statistics, mut goals) = (deduction.statistics(), Vec::new());
    deduction.find_goals(0, &mut goals);
    if let Some(steps) = deduction.strategy.steps() {
        consumer.finish(&mut steps.fired, &mut deduction.lanes);
    }
    let Deduction { store, strategy, progress, .. } = deduction;
    progress.report(&statistics);
    (Ended { items: store.items, goals, statistics, fault: progress.fault }, strategy)
}

/// One attempt at a run. It is also the [`Sink`] into which the rules put their conclusions.
pub(crate) struct Deduction<'a, S: Schema, T: Strategy<S>> {
    pub(crate) schema: &'a S,
    merit: Merit<'a, S::Item>,
    pub(crate) store: Store<S::Item, T::Id>,
    pub(crate) subsumers: Subsumers,
    pub(crate) strategy: T,
    pub(crate) lanes: Lanes,
    /// Unless `None`, the agenda is [`Lanes::cells`] with these batches, and not the strategy's.
    pub(crate) batches: Batches,
    pub(crate) progress: Progress,
}

impl<'a, S: Schema, T: Strategy<S>> Deduction<'a, S, T> {
    pub(crate) fn new(
        schema: &'a S,
        mut strategy: T,
        description: &Description<S::Label>,
        attempt: Attempt,
        limits: &Limits,
        merit: Merit<'a, S::Item>,
    ) -> Self {
        strategy.begin(description);
        let needs = strategy.needs();
        let batches = if attempt.has_lanes { Batches::Cells } else { needs.batches };
        let mut lanes = Lanes::new(attempt, size_of::<T::Id>() > 0, needs.firing_cost);
        lanes.slots.may_remove = needs.batches.are_pruned();
        let (store, subsumers) = (Store::new(limits.memory), Subsumers::default());
        let progress = Progress::new(&description.rules, limits);
        Self { schema, merit, store, subsumers, strategy, lanes, batches, progress }
    }

    /// Gives each item its turn, until none is left or the run must end.
    ///
    /// All of a schema's rules are inlined here. Giving turns elsewhere would compile them again.
    #[inline(never)]
    pub(crate) fn run<R: Fire<S::Item, S::Label>>(
        &mut self,
        rules: &R,
        memory: &mut R::Memory<T::Id>,
        consumer: &mut dyn Consumer<S::Label>,
    ) {
        let is_logged = progress::logs_turns();
        loop {
            if self.is_check_due() && !self.check(memory, consumer) {
                return;
            }
            let next = match self.is_batched() {
                true if const { T::Lanes::IS_ON } => {
                    self.lanes.cells.pop().or_else(|| self.advance(rules, memory, consumer))
                }
                _ => self.strategy.next(self.schema, &self.store.items),
            };
            let Some(index) = next else { break };
            if T::HAS_STEPS
                && self
                    .strategy
                    .steps()
                    .is_some_and(|steps| steps.is_watched && !steps.begin_turn(index))
            {
                continue;
            }
            if is_logged {
                progress::log_turn(index, self.store.items.len());
            }
            let item = self.store.items[index].clone();
            self.store.retire_before(&item, self.progress.work);
            if self.is_batched() {
                self.lanes.cell = Cell::of(&item);
            }
            if std::mem::needs_drop::<S::Item>() {
                // Measure what a clone of the item would own, for `count_copy`. What it shares is
                // counted already, and adds nothing.
                let owned = &mut self.progress.owned;
                let before = owned.mark();
                Item::count_owned(&item, owned);
                self.progress.current_bytes = owned.bytes - before.0;
                owned.rewind(before);
            }
            rules.fire(0, memory, (&item, T::Id::new(index)), self);
        }
        self.take_stock(memory, consumer);
        if self.progress.fault.is_none() && self.lanes.has_failed() {
            self.progress.reconsider(&self.lanes);
        }
    }

    #[inline(always)]
    fn is_batched(&self) -> bool {
        T::Lanes::IS_ON && self.batches != Batches::None
    }

    /// Called when every item of the batch so far has had its turn. It fires the joins on lanes, which
    /// may add to the batch, or else finishes the batch and turns to the next. Gives the next item.
    #[inline(never)]
    fn advance<R: Fire<S::Item, S::Label>>(
        &mut self,
        rules: &R,
        memory: &mut R::Memory<T::Id>,
        consumer: &mut dyn Consumer<S::Label>,
    ) -> Option<u32> {
        loop {
            if self.lanes.gather() || std::mem::take(&mut self.lanes.has_results) {
                rules.fire(0, memory, Sweep, self);
                self.flush(consumer);
            } else if let Some(index) =
                self.lanes.cells.pop().or_else(|| self.strategy.steps()?.fired.fates.woken.pop())
            {
                return Some(index);
            } else {
                if T::HAS_STEPS {
                    self.settle(consumer)?;
                }
                self.lanes.next_cell()?;
                self.progress.cells += 1;
            }
            let is_check_due = self.is_check_due() || self.progress.cells == CHECK_EVERY_CELLS;
            if is_check_due && !self.check(memory, consumer) {
                return None;
            }
        }
    }

    /// Hands the steps so far to the consumer.
    #[inline(always)]
    fn flush(&mut self, consumer: &mut dyn Consumer<S::Label>) {
        if T::HAS_STEPS
            && let Some(steps) = self.strategy.steps()
            && let Err(fault) = steps.flush(consumer, &self.lanes, self.store.items.len())
        {
            self.progress.fail(fault, &self.lanes);
        }
    }

    /// Tells the consumer that the batch is over. Gives `None` if the run must end.
    #[inline(always)]
    fn settle(&mut self, consumer: &mut dyn Consumer<S::Label>) -> Option<()> {
        let (schema, items, merit) = (self.schema, &self.store.items, self.merit);
        let rival = |index: u32| {
            let item = &items[index];
            let ln_merit = schema.ln_merit(item) + merit.map_or(0.0, |merit| merit(item));
            Rival {
                cell: Cell::of(item),
                ln_merit,
                is_goal: schema.is_goal(item),
                hash: hash(item),
            }
        };
        if self.progress.fault.is_none()
            && let Err(fault) =
                self.strategy.steps()?.settle(consumer, (&mut self.lanes, items.len()), &rival)
        {
            self.progress.fail(fault, &self.lanes);
        }
        self.progress.fault.is_none().then_some(())
    }

    #[inline(always)]
    fn is_check_due(&self) -> bool {
        let filings = if T::Lanes::IS_ON { self.lanes.filings } else { 0 };
        self.progress.work + filings >= self.progress.next_check
    }

    /// Looks at the limits and at the plan, and says whether this attempt goes on.
    #[cold]
    #[inline(never)]
    fn check(&mut self, memory: &impl Memory, consumer: &mut dyn Consumer<S::Label>) -> bool {
        self.take_stock(memory, consumer);
        !self.exhausted(0) && self.progress.schedule_check(&self.lanes)
    }

    /// Hands the steps to the consumer, and measures the memory of that and of the rules' indexes.
    #[inline(never)]
    fn take_stock(&mut self, memory: &impl Memory, consumer: &mut dyn Consumer<S::Label>) {
        self.flush(consumer);
        self.progress.outside_bytes = memory.bytes() + consumer.bytes();
    }

    /// Appends the indexes of the goals, from the item `first` on.
    pub(crate) fn find_goals(&self, first: usize, goals: &mut Vec<u32>) {
        let mut index = first as u32;
        for chunk in self.store.items.chunks_from(first) {
            for item in chunk {
                if self.schema.is_goal(item)
                    && self.strategy.fates().is_none_or(|fates| fates.is_derived(index))
                {
                    goals.push(index);
                }
                index += 1;
            }
        }
    }

    pub(crate) fn statistics(&self) -> Statistics {
        self.progress.statistics(
            &self.lanes,
            self.bytes(),
            self.strategy.fates().map_or(0, |fates| fates.pruned),
        )
    }

    fn bytes(&self) -> usize {
        self.progress.owned.bytes
            + self.progress.outside_bytes
            + self.schema.held_bytes()
            + self.subsumers.bytes()
            + self.store.bytes()
            + self.strategy.bytes()
            + self.lanes.bytes()
    }
}
