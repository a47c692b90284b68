//! What becomes of a rule's conclusions.

use super::Deduction;
use crate::chart::{Cell, Redundancy};
use crate::join::Lanes;
use crate::model::{Id, Item, Stop};
use crate::rule::{Firing, Schema, Sink};
use crate::run::{Batches, Strategy};

/// The limits are checked whenever items have come to own this much more heap memory.
const CHECK_EVERY_BYTES: usize = 1 << 16;

impl<S: Schema, T: Strategy<S>> Deduction<'_, S, T> {
    /// Finds or adds an item in a run that is pruned or traced, where the strategy sees each firing.
    #[cold]
    #[inline(never)]
    fn add_watched(
        &mut self,
        firing: Firing<T::Id>,
        item: S::Item,
        label: Option<S::Label>,
    ) -> Option<T::Id> {
        let (with_ids, items) = (firing.map(|id| id.index().unwrap_or(0)), &self.store.items);
        self.strategy.steps()?.admits(with_ids, label, |head| items[head] == item).then_some(())?;
        let known = self.store.find(&item, self.schema.dense_index(&item));
        let head = known.or_else(|| self.add(firing.rule, item));
        self.strategy.steps()?.watch(head.and_then(Id::index), with_ids, label);
        head
    }

    /// The slow path, after `Store::find` has missed: finds an item that is hashed or in a retired
    /// stage, or adds a new one. Gives no id if that is subsumed, or meets a limit. Kept out of line,
    /// so that the joins' loops stay small.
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
        let key = Item::subsumption_key(&item);
        if let Some(Err(equivalent)) = key.map(|key| self.check_subsumption(key, &item)) {
            return equivalent;
        }
        let owns = std::mem::needs_drop::<S::Item>();
        if !self.has_room() || (owns && self.progress.fault.is_some()) {
            return None;
        }
        self.progress.rules[rule].items += 1;
        let index = self.store.items.len() as u32;
        key.into_iter().for_each(|key| self.subsumers.push(key, index));
        if owns {
            Item::count_owned(&item, &mut self.progress.owned);
            self.check_owned();
        }
        if self.is_batched() {
            let cell = Cell::of(&item);
            let start = if self.batches == Batches::Cells { cell.start } else { 0 };
            self.lanes.cells.push(Cell { start, ..cell }, index);
        } else {
            self.strategy.added(self.schema, &item, index);
        }
        Some(T::Id::new(self.store.insert(item, dense_index)))
    }

    /// Whether the chart has room for one more item. If not, the run ends.
    #[inline(always)]
    fn has_room(&mut self) -> bool {
        let room = self.store.items.len() + self.progress.partial < self.progress.limits.items;
        if !room {
            self.progress.stop(Stop::Items);
        }
        room
    }

    /// Gives `Err` if a new item is not to be added, with the item that stands for it, if any.
    fn check_subsumption(&mut self, key: u64, item: &S::Item) -> Result<(), Option<T::Id>> {
        let needs_all = self.strategy.needs().every_item;
        let (redundancy, compared) =
            self.subsumers.judge((key, item), &self.store.items, needs_all);
        self.progress.work += compared as u64;
        match redundancy {
            Redundancy::None => return Ok(()),
            Redundancy::Equivalent(index) => return Err(Some(T::Id::new(index))),
            Redundancy::Subsumed | Redundancy::Subsumes if needs_all => {
                self.progress.stop(Stop::Subsumed)
            }
            Redundancy::Subsumed | Redundancy::Subsumes => {}
        }
        Err(None)
    }

    /// A single item may be large enough to fill the memory, so this check cannot wait for more firings.
    #[inline]
    fn check_owned(&mut self) {
        if self.progress.owned.bytes >= self.progress.next_owned_check {
            self.progress.next_owned_check = self.progress.owned.bytes + CHECK_EVERY_BYTES;
            self.exhausted(0);
        }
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
        let is_watched = self.strategy.steps().is_some_and(|steps| steps.is_watched);
        if !is_watched && let Some(head) = self.store.find(&item, self.schema.dense_index(&item)) {
            return self.strategy.derived(head, firing, label);
        }
        std::hint::cold_path();
        let head = if T::HAS_STEPS && is_watched {
            self.add_watched(firing, item, label)
        } else {
            self.add(firing.rule, item)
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
        if known.is_none() && !self.has_room() {
            return None;
        }
        let id = self.strategy.combined(firing, known, label)?;
        self.progress.partial += usize::from(known.is_none());
        Some(id)
    }

    #[inline(always)]
    fn count(&mut self, rule: usize, firings: usize, tried: usize) {
        let (statistics, attempts) = (&mut self.progress.rules[rule], firings.max(tried) as u64);
        statistics.firings += firings as u64;
        statistics.attempts += attempts;
        self.progress.work += attempts;
    }

    #[inline(always)]
    fn count_partial(&mut self, rule: usize, firings: usize) {
        self.progress.rules[rule].partial += firings as u64;
    }

    #[inline]
    fn count_copy(&mut self) {
        self.progress.owned.bytes += self.progress.current_bytes;
        self.check_owned();
    }

    #[cold]
    #[inline(never)]
    fn exhausted(&mut self, firings: usize) -> bool {
        self.progress.fault.is_some() || self.progress.check_limits(firings, self.bytes())
    }
}
