//! The one loop that every run uses: take an item from the agenda, and fire the rules on it.

use crate::rule::{Fire, Firing, Sink};
use crate::store::{Chunks, Id, Store};
use crate::{Inference, Interrupted, Limits, RuleStatistics, Schema, Statistics, Stop};

/// How much work passes between two looks at the clock and at memory.
const CHECK_EVERY: u64 = 1 << 14;

/// What differs between kinds of run: the order of items, and what is kept of each firing.
pub(crate) trait Strategy<S: Schema> {
    type Id: Id;

    /// Hears, before all else, whether some rule has a side condition.
    fn begin(&mut self, _has_sides: bool) {}

    /// Hears of a new item, before the firing that derived it.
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
}

/// Runs `schema` until `strategy` has no item left, and returns the items with the strategy.
pub(crate) fn deduce<S: Schema, T: Strategy<S>>(
    schema: &S,
    strategy: T,
    limits: &Limits,
) -> Result<(Chunks<S::Item>, T, Statistics), Interrupted> {
    let _span = tracing::debug_span!("deduce", schema = std::any::type_name::<S>()).entered();
    let rules = schema.rules();
    let mut inferences = Vec::with_capacity(rules.rule_count());
    rules.describe(&mut inferences);
    let mut deduction = Deduction {
        schema,
        store: Store::new(),
        strategy,
        rules: inferences
            .iter()
            .map(Inference::name)
            .map(|name| RuleStatistics { name, items: 0, firings: 0, attempts: 0, partial: 0 })
            .collect(),
        limits: limits.start(),
        work: 0,
        partial: 0,
        next_check: 0,
        index_bytes: 0,
        stop: None,
    };
    deduction.strategy.begin(inferences.iter().any(Inference::has_sides));
    deduction.run(&rules);

    let bytes = deduction.bytes();
    let Deduction { store, strategy, rules, stop, .. } = deduction;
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
            if self.work >= self.next_check {
                self.index_bytes = R::bytes(&memory);
                if self.exhausted(0) {
                    return;
                }
                self.next_check = self.work + CHECK_EVERY;
            }
            let Some(index) = self.strategy.next(self.schema, &self.store.items) else { break };
            if traced {
                tracing::trace!(item = index, chart = self.store.items.len(), "fire");
            }
            let item = self.store.items[index].clone();
            self.store.retire_before(&item, self.work);
            rules.fire(0, &mut memory, &item, T::Id::new(index), self);
        }
        self.index_bytes = R::bytes(&memory);
    }

    fn bytes(&self) -> usize {
        self.store.bytes() + self.index_bytes + self.strategy.bytes()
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
        self.strategy.added(self.schema, &item, self.store.items.len() as u32);
        Some(T::Id::new(self.store.insert(item, dense_index)))
    }
}

impl<S: Schema, T: Strategy<S>> Sink<S::Item, S::Label> for Deduction<'_, S, T> {
    type Id = T::Id;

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
        self.rules[firing.rule].firings += 1;
        self.rules[firing.rule].partial += 1;
        self.strategy.combined(firing, known, label)
    }

    #[inline(always)]
    fn count(&mut self, rule: usize, firings: usize, tried: usize) {
        self.rules[rule].firings += firings as u64;
        self.rules[rule].attempts += firings.max(tried) as u64;
        self.work += firings.max(tried) as u64;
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
