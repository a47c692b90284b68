//! The one loop that every run uses: take an item from the agenda, and fire the rules on it.

use crate::lanes::{Cell, Choice, Lanes};
use crate::rule::{Fire, Firing, Sink, Switch};
use crate::store::{Chunks, Id, Store};
use crate::{Inference, Interrupted, Limits, Plan, RuleStatistics, Schema, Statistics, Stop};

/// How much work passes between two looks at the clock and at memory.
const CHECK_EVERY: u64 = 1 << 14;
/// The same at first, when it is cheapest to begin again on lanes.
const CHECK_EARLY: u64 = 1 << 9;
/// The same in cells, since a sweep may fire nothing.
const CHECK_EVERY_CELLS: u32 = 128;

/// What differs between kinds of run: the order of items, and what is kept of each firing.
pub(crate) trait Strategy<S: Schema> {
    type Id: Id;
    type Lanes: Switch;
    /// What lanes can save of one firing.
    const FIRING_COST: u64 = 0;
    /// Whether it leaves the order of items to [`Lanes::cells`] even without lanes.
    const IS_BATCHED: bool = false;

    /// Forgets an attempt. Only a strategy with lanes has more than one.
    fn restart(&mut self) {}

    /// Hears that the pairs that `lanes` found have been fired, and how many items there are.
    fn bundled(&mut self, _lanes: &Lanes, _items: usize) {}

    /// Hears that a batch of items has had its turn.
    fn settle(&mut self, _lanes: &Lanes, _items: usize) -> Result<(), Halt> {
        Ok(())
    }

    /// Hears that the run is over.
    fn finish(&mut self, _lanes: &mut Lanes) {}

    /// Hears, before all else, whether some rule has a side condition.
    fn begin(&mut self, _has_sides: bool) {}

    /// Hears of a new item, before the firing that derived it, unless the order is by cells.
    fn added(&mut self, schema: &S, item: &S::Item, index: u32);

    /// Hears of every firing.
    fn derived(&mut self, head: Self::Id, firing: Firing<Self::Id>, label: Option<S::Label>);

    /// See [`Sink::combine`].
    fn combined(
        &mut self,
        firing: Firing<Self::Id>,
        known: Option<Self::Id>,
        label: Option<S::Label>,
    ) -> Option<Self::Id>;

    /// The index of the item to work on next, or nothing to end the run.
    fn next(&mut self, schema: &S, items: &Chunks<S::Item>) -> Option<u32>;

    fn bytes(&self) -> usize;
}

/// Why a strategy ends a run. It keeps the details.
pub(crate) enum Halt {
    /// A conclusion came after its value was needed.
    OutOfOrder,
    Failed,
}

struct Deduction<'a, S: Schema, T: Strategy<S>> {
    schema: &'a S,
    store: Store<S::Item, T::Id>,
    strategy: T,
    rules: Vec<RuleStatistics>,
    limits: Limits,
    /// Firings, and pairs of premises that came to nothing.
    work: u64,
    /// Results of inner joins. They share the items' limit, since they have ids too.
    partial: usize,
    next_check: u64,
    index_bytes: usize,
    stop: Option<Stop>,
    lanes: Lanes,
    /// How many cells have passed since the last check.
    cells: u32,
    /// How the run is to begin again.
    retry: Option<Choice>,
}

/// Runs `schema` until `strategy` has no item left, and returns the items with the strategy.
pub(crate) fn deduce<S: Schema, T: Strategy<S>>(
    schema: &S,
    mut strategy: T,
    plan: Plan,
    limits: &Limits,
) -> Result<(Chunks<S::Item>, T, Statistics), Interrupted> {
    let _span = tracing::debug_span!("deduce", schema = std::any::type_name::<S>()).entered();
    let rules = schema.rules();
    let mut inferences = Vec::with_capacity(rules.rule_count());
    rules.describe(&mut inferences);
    strategy.begin(inferences.iter().any(Inference::has_sides));
    let (limits, mut choice) = (limits.start(), Choice::first(plan));
    let deduction = loop {
        let mut deduction = Deduction {
            schema,
            store: Store::new(),
            strategy,
            rules: inferences.iter().map(|rule| RuleStatistics::new(rule.name())).collect(),
            limits: limits.clone(),
            work: 0,
            partial: 0,
            next_check: 0,
            index_bytes: 0,
            stop: None,
            lanes: Lanes::new(choice, size_of::<T::Id>() > 0, T::FIRING_COST),
            cells: 0,
            retry: None,
        };
        deduction.run(&rules);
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
    match stop {
        None => Ok((store.items, strategy, statistics)),
        Some(stop) => Err(Interrupted { stop, statistics }),
    }
}

impl<S: Schema, T: Strategy<S>> Deduction<'_, S, T> {
    fn run<R: Fire<S::Item, S::Label>>(&mut self, rules: &R) {
        let mut memory = R::Memory::<T::Id>::default();
        let traced = tracing::enabled!(tracing::Level::TRACE);
        rules.start(0, self);
        loop {
            if self.is_check_due() && !self.check::<R>(&memory) {
                return;
            }
            let next = match self.is_by_cells() {
                true => self.lanes.cells.pop().or_else(|| self.advance(rules, &mut memory)),
                false => self.strategy.next(self.schema, &self.store.items),
            };
            let Some(index) = next else { break };
            if traced {
                tracing::trace!(item = index, chart = self.store.items.len(), "fire");
            }
            let item = self.store.items[index].clone();
            self.store.retire_before(&item, self.work);
            if self.is_by_cells() {
                self.lanes.cell = Cell::of(&item);
            }
            rules.fire(0, &mut memory, &item, T::Id::new(index), self);
        }
        self.index_bytes = R::bytes(&memory);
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
        if !T::Lanes::IS_ON {
            return None;
        }
        loop {
            if self.lanes.gather() || std::mem::take(&mut self.lanes.has_results) {
                rules.fire_rows(0, memory, self);
                self.strategy.bundled(&self.lanes, self.store.items.len());
                if self.is_check_due() && !self.check::<R>(memory) {
                    return None;
                }
            } else if let Some(index) = self.lanes.cells.pop() {
                return Some(index);
            } else if let Err(halt) = self.strategy.settle(&self.lanes, self.store.items.len()) {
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
        self.next_check = work + (work / 2).clamp(CHECK_EARLY, CHECK_EVERY);
        if T::Lanes::IS_ON {
            self.retry = self.lanes.reconsider(&self.rules);
        }
        self.retry.is_none()
    }

    fn bytes(&self) -> usize {
        self.store.bytes() + self.index_bytes + self.strategy.bytes() + self.lanes.bytes()
    }

    /// Whether the chart has room for one more item. If not, the run ends.
    #[inline(always)]
    fn has_room(&mut self) -> bool {
        let room = self.store.items.len() + self.partial < self.limits.items;
        if !room {
            self.stop.get_or_insert(Stop::Items);
            self.next_check = 0;
        }
        room
    }

    /// Finds an item that has no key, or adds a new one. Kept out of line, so that the joins' loops
    /// stay small.
    #[inline(never)]
    fn add(&mut self, rule: usize, item: S::Item) -> Option<T::Id> {
        let dense_index = self.schema.dense_index(&item);
        if self.store.is_retired(&item) {
            self.lanes.has_gone_back = true;
            self.store.restore(|item| self.schema.dense_index(item));
            if let Some(id) = self.store.find(&item, dense_index) {
                return Some(id);
            }
        }
        if let Some(id) = self.store.find_plain(&item) {
            return Some(id);
        }
        if !self.has_room() {
            return None;
        }
        self.rules[rule].items += 1;
        let index = self.store.items.len() as u32;
        if self.is_by_cells() {
            let cell = Cell::of(&item);
            let start = if self.lanes.choice.has_lanes { cell.start } else { 0 };
            self.lanes.cells.push(Cell { start, ..cell }, index);
        } else {
            self.strategy.added(self.schema, &item, index);
        }
        Some(T::Id::new(self.store.insert(item, dense_index)))
    }
}

impl<S: Schema, T: Strategy<S>> Sink<S::Item, S::Label> for Deduction<'_, S, T> {
    type Id = T::Id;
    type Lanes = T::Lanes;

    #[inline(always)]
    fn lanes(&mut self) -> &mut Lanes {
        &mut self.lanes
    }

    #[inline(always)]
    fn derive(&mut self, firing: Firing<T::Id>, item: S::Item, label: Option<S::Label>) {
        // Not `or_else`: its closure would be written to the stack at every firing.
        let head = match self.store.find(&item, self.schema.dense_index(&item)) {
            Some(head) => Some(head),
            None => {
                std::hint::cold_path();
                self.add(firing.rule, item)
            }
        };
        if let Some(head) = head {
            self.strategy.derived(head, firing, label);
        }
    }

    #[inline]
    fn combine(
        &mut self,
        firing: Firing<T::Id>,
        known: Option<T::Id>,
        label: Option<S::Label>,
    ) -> Option<T::Id> {
        if known.is_none() {
            if !self.has_room() {
                return None;
            }
            self.partial += 1;
        }
        self.strategy.combined(firing, known, label)
    }

    #[inline(always)]
    fn count(&mut self, rule: usize, firings: usize, tried: usize) {
        self.rules[rule].firings += firings as u64;
        self.rules[rule].attempts += firings.max(tried) as u64;
        self.work += firings.max(tried) as u64;
    }

    #[inline(always)]
    fn count_partial(&mut self, rule: usize, firings: usize) {
        self.rules[rule].partial += firings as u64;
    }

    #[cold]
    fn exhausted(&mut self, firings: usize) -> bool {
        if self.stop.is_none() {
            self.stop = self.limits.check(self.work + firings as u64, self.bytes()).err();
        }
        if self.stop.is_some() {
            self.next_check = 0;
        }
        self.stop.is_some()
    }
}
