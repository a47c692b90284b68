//! What becomes of a rule's conclusions.

use super::{Deduction, Strategy};
use crate::chart::{Cell, Redundancy};
use crate::join::Lanes;
use crate::model::{Id, Item, Stop};
use crate::rule::{Firing, Schema, Sink};

/// The limits are looked at whenever items have come to own so much more.
const CHECK_EVERY_BYTES: usize = 1 << 16;

impl<S: Schema, T: Strategy<S>> Deduction<'_, S, T> {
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
        let key = Item::subsumption_key(&item);
        if let Some(Err(variant)) = key.map(|key| self.admit(key, &item)) {
            return variant;
        }
        let owns = std::mem::needs_drop::<S::Item>();
        if !self.has_room() || (owns && self.stop.is_some()) {
            return None;
        }
        self.rules[rule].items += 1;
        let index = self.store.items.len() as u32;
        key.into_iter().for_each(|key| self.subsumers.push(key, index));
        if owns {
            Item::count_owned(&item, &mut self.owned);
            self.check_owned();
        }
        if self.is_by_cells() {
            let cell = Cell::of(&item);
            let start = if self.lanes.choice.has_lanes || self.strategy.needs_cells() {
                cell.start
            } else {
                0
            };
            self.lanes.cells.push(Cell { start, ..cell }, index);
        } else {
            self.strategy.added(self.schema, &item, index);
        }
        Some(T::Id::new(self.store.insert(item, dense_index)))
    }

    /// Checks a new item for subsumption. If it is not to be added, gives the item that stands for it, if any.
    fn admit(&mut self, key: u64, item: &S::Item) -> Result<(), Option<T::Id>> {
        let needs_all = self.strategy.needs_every_item();
        let (redundancy, compared) =
            self.subsumers.judge((key, item), &self.store.items, needs_all);
        self.work += compared as u64;
        match redundancy {
            Redundancy::None => return Ok(()),
            Redundancy::Variant(index) => return Err(Some(T::Id::new(index))),
            Redundancy::Subsumed | Redundancy::Subsumes if needs_all => {
                self.stop.get_or_insert(Stop::Subsumed);
                self.next_check = 0;
            }
            Redundancy::Subsumed | Redundancy::Subsumes => {}
        }
        Err(None)
    }

    /// One large item may be all that the memory has room for, so this cannot wait for more firings.
    #[inline]
    fn check_owned(&mut self) {
        if self.owned.bytes >= self.next_owned_check {
            self.next_owned_check = self.owned.bytes + CHECK_EVERY_BYTES;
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
        if !self.strategy.admits(firing) {
            return;
        }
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
        if !self.strategy.admits(firing) {
            return None;
        }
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

    #[inline]
    fn count_copy(&mut self) {
        self.owned.bytes += self.current_bytes;
        self.check_owned();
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
