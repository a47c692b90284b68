//! The one loop that every run uses: take an item from the agenda, and fire the rules on it.

mod sink;
mod strategy;

pub(crate) use strategy::{Halt, Strategy};

use crate::chart::{Cell, Store, Subsumers};
use crate::join::{Choice, Lanes, Plan};
use crate::model::{
    Chunks, Id, Interrupted, Item, Limits, Owned, RuleStatistics, Statistics, Stop,
};
use crate::rule::{Fire, Inference, Schema, Sink, Switch};

/// The most work between two checks at first, when it is cheapest to begin again on lanes.
const CHECK_EARLY: u64 = 1 << 9;
/// The same in cells, since a sweep may fire nothing.
const CHECK_EVERY_CELLS: u32 = 128;

pub(crate) struct Deduction<'a, S: Schema, T: Strategy<S>> {
    pub(crate) schema: &'a S,
    pub(crate) store: Store<S::Item, T::Id>,
    pub(crate) strategy: T,
    pub(crate) rules: Vec<RuleStatistics>,
    pub(crate) limits: Limits,
    /// Firings, and pairs of premises that came to nothing.
    pub(crate) work: u64,
    /// Results of inner joins. They share the items' limit, since they have ids too.
    pub(crate) partial: usize,
    pub(crate) next_check: u64,
    index_bytes: usize,
    pub(crate) stop: Option<Stop>,
    pub(crate) lanes: Lanes,
    /// How many cells have passed since the last check.
    cells: u32,
    pub(crate) subsumers: Subsumers,
    pub(crate) owned: Owned,
    next_owned_check: usize,
    /// What a copy of the item that has its turn owns.
    current_bytes: usize,
    /// How the run is to begin again.
    retry: Option<Choice>,
}

/// The items of a run that is over, whether it is finished or not.
pub(crate) struct Ended<I, T> {
    pub(crate) items: Chunks<I>,
    pub(crate) strategy: T,
    pub(crate) statistics: Statistics,
    pub(crate) stop: Option<Stop>,
}

/// Runs `schema` until `strategy` has no item left, and returns the items with the strategy.
pub(crate) fn deduce<S: Schema, T: Strategy<S>>(
    schema: &S,
    strategy: T,
    plan: Plan,
    limits: &Limits,
) -> Result<(Chunks<S::Item>, T, Statistics), Interrupted> {
    let Ended { items, strategy, statistics, stop } = deduce_within(schema, strategy, plan, limits);
    match stop {
        None => Ok((items, strategy, statistics)),
        Some(stop) => Err(Interrupted { stop, statistics }),
    }
}

/// The same, but a run that meets a limit keeps what it has.
pub(crate) fn deduce_within<S: Schema, T: Strategy<S>>(
    schema: &S,
    mut strategy: T,
    plan: Plan,
    limits: &Limits,
) -> Ended<S::Item, T> {
    let _span = tracing::debug_span!("deduce", schema = std::any::type_name::<S>()).entered();
    let rules = schema.rules();
    let mut inferences = Vec::with_capacity(rules.rule_count());
    rules.describe(&mut inferences);
    strategy.begin(inferences.iter().any(Inference::has_sides));
    let (limits, mut choice) = (limits.start(), Choice::first(plan));
    let deduction = loop {
        let mut deduction = Deduction::new(schema, strategy, &inferences, choice, &limits);
        rules.start(0, &mut deduction);
        deduction.run(&rules, &mut Default::default());
        let Some(retry) = deduction.retry.take() else { break deduction };
        tracing::debug!(?retry, work = deduction.work, "again");
        (strategy, choice) = (deduction.strategy, retry);
        strategy.restart();
    };

    let bytes = deduction.bytes();
    let Deduction { store, mut strategy, mut rules, stop, mut lanes, .. } = deduction;
    strategy.finish(&mut lanes);
    lanes.rules().for_each(|rule| rules[rule].has_lanes = true);
    let statistics = Statistics { rules, bytes };
    for rule in statistics.rules() {
        tracing::debug!(rule = rule.name, items = rule.items, firings = rule.firings);
    }
    tracing::debug!(
        items = statistics.items(),
        firings = statistics.firings(),
        bytes,
        ?stop,
        "done"
    );
    Ended { items: store.items, strategy, statistics, stop }
}

impl<'a, S: Schema, T: Strategy<S>> Deduction<'a, S, T> {
    pub(crate) fn new(
        schema: &'a S,
        strategy: T,
        rules: &[Inference],
        choice: Choice,
        limits: &Limits,
    ) -> Self {
        let mut lanes = Lanes::new(choice, size_of::<T::Id>() > 0, T::FIRING_COST);
        lanes.slots.may_remove = strategy.needs_cells();
        Self {
            schema,
            store: Store::new(limits.memory),
            strategy,
            rules: rules.iter().map(|rule| RuleStatistics::new(rule.name())).collect(),
            limits: limits.clone(),
            work: 0,
            partial: 0,
            next_check: 0,
            index_bytes: 0,
            stop: None,
            lanes,
            cells: 0,
            subsumers: Subsumers::default(),
            owned: Owned::default(),
            next_owned_check: 0,
            current_bytes: 0,
            retry: None,
        }
    }

    /// Begins a further piece of work, with the whole allowance of time and firings.
    pub(crate) fn start_clock(&mut self, limits: &Limits) {
        // Adding up the memory takes a step for each stage, so it must not be done for each word.
        self.next_check = self.next_check.saturating_sub(self.work);
        (self.limits, self.work, self.next_owned_check) = (limits.start(), 0, self.owned.bytes);
        self.stop = self.limits.check(0, 0).err();
        if self.stop.is_some() {
            self.next_check = 0;
        }
    }

    /// Gives each item its turn, until none is left or the run must end.
    #[inline]
    pub(crate) fn run<R: Fire<S::Item, S::Label>>(
        &mut self,
        rules: &R,
        memory: &mut R::Memory<T::Id>,
    ) {
        let traced = tracing::enabled!(tracing::Level::TRACE);
        loop {
            if self.is_check_due() && !self.check::<R>(memory) {
                return;
            }
            let next = match self.is_by_cells() {
                true if const { T::IS_BATCHED || T::Lanes::IS_ON } => {
                    self.lanes.cells.pop().or_else(|| self.advance(rules, memory))
                }
                _ => self.strategy.next(self.schema, &self.store.items),
            };
            let Some(index) = next else { break };
            if !self.strategy.is_due(index) {
                continue;
            }
            if traced {
                tracing::trace!(item = index, chart = self.store.items.len(), "fire");
            }
            let item = self.store.items[index].clone();
            self.store.retire_before(&item, self.work);
            if self.is_by_cells() {
                self.lanes.cell = Cell::of(&item);
            }
            if std::mem::needs_drop::<S::Item>() {
                // What it shares is counted already, so this is just what a copy owns.
                let before = self.owned.mark();
                Item::count_owned(&item, &mut self.owned);
                self.current_bytes = self.owned.bytes - before.0;
                self.owned.rewind(before);
            }
            rules.fire(0, memory, &item, T::Id::new(index), self);
        }
        self.index_bytes = R::bytes(memory);
        if T::Lanes::IS_ON && self.stop.is_none() && self.lanes.has_failed() {
            self.retry = self.lanes.reconsider(&self.rules);
        }
    }

    #[inline(always)]
    fn is_by_cells(&self) -> bool {
        T::IS_BATCHED || (T::Lanes::IS_ON && self.lanes.choice.has_lanes)
    }

    /// Goes on when every item of the batch has had its turn, and gives the next.
    #[inline(never)]
    fn advance<R: Fire<S::Item, S::Label>>(
        &mut self,
        rules: &R,
        memory: &mut R::Memory<T::Id>,
    ) -> Option<u32> {
        loop {
            if T::Lanes::IS_ON
                && (self.lanes.gather() || std::mem::take(&mut self.lanes.has_results))
            {
                rules.fire_rows(0, memory, self);
                self.strategy.bundled(&self.lanes, self.store.items.len());
                if self.is_check_due() && !self.check::<R>(memory) {
                    return None;
                }
            } else if let Some(index) = self.lanes.cells.pop() {
                return Some(index);
            } else if T::IS_BATCHED
                && let Some(index) = self.strategy.next(self.schema, &self.store.items)
            {
                return Some(index);
            } else if let Err(halt) =
                self.strategy.settle(self.schema, &mut self.lanes, &self.store.items)
            {
                // A whole stage at a time needs less of an order.
                let may_retry = matches!(halt, Halt::OutOfOrder) && self.lanes.choice.has_lanes;
                self.retry = may_retry.then(|| Choice::first(Plan::Agenda));
                return None;
            } else {
                self.lanes.next_cell()?;
                self.cells += 1;
                if self.cells == CHECK_EVERY_CELLS && !self.check::<R>(memory) {
                    return None;
                }
            }
        }
    }

    #[inline(always)]
    fn is_check_due(&self) -> bool {
        self.work + if T::Lanes::IS_ON { self.lanes.filings } else { 0 } >= self.next_check
    }

    /// Whether this attempt goes on.
    #[cold]
    #[inline(never)]
    fn check<R: Fire<S::Item, S::Label>>(&mut self, memory: &R::Memory<T::Id>) -> bool {
        (self.index_bytes, self.cells) = (R::bytes(memory), 0);
        if self.exhausted(0) {
            return false;
        }
        let work = self.work + self.lanes.filings;
        let early = if T::Lanes::IS_ON { (work / 2).max(CHECK_EARLY) } else { u64::MAX };
        self.next_check = work + early.min(self.limits.interval() as u64);
        if T::Lanes::IS_ON {
            self.retry = self.lanes.reconsider(&self.rules);
        }
        self.retry.is_none()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.owned.bytes
            + self.schema.held_bytes()
            + self.subsumers.bytes()
            + self.store.bytes()
            + self.index_bytes
            + self.strategy.bytes()
            + self.lanes.bytes()
    }
}
