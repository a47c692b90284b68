//! Subsumption as the check for redundancy (Shieber, Schabes & Pereira 1995).

use std::collections::HashMap;

use foldhash::fast::FixedState;

use crate::model::{Chunks, Item};

/// How a new item stands to those in the chart.
pub(crate) enum Redundancy {
    None,
    /// It and the item with this index subsume each other.
    Equivalent(u32),
    Subsumed,
    /// It is strictly more general than one of them.
    Subsumes,
}

/// The indexes of the items by [`Item::subsumption_key`], and their total number.
#[derive(Default)]
pub(crate) struct Subsumers(HashMap<u64, Vec<u32>, FixedState>, usize);

impl Subsumers {
    /// Gives the redundancy of `item`, and the number of items that it was compared with. It is
    /// [`Subsumes`](Redundancy::Subsumes) only if `both_ways`.
    pub(crate) fn judge<I: Item>(
        &self,
        (key, item): (u64, &I),
        items: &Chunks<I>,
        both_ways: bool,
    ) -> (Redundancy, usize) {
        let candidates = self.0.get(&key).map_or(&[][..], Vec::as_slice);
        let judge = |&index: &u32| match I::subsumes(&items[index], item) {
            true if I::subsumes(item, &items[index]) => Some(Redundancy::Equivalent(index)),
            true => Some(Redundancy::Subsumed),
            false => {
                (both_ways && I::subsumes(item, &items[index])).then_some(Redundancy::Subsumes)
            }
        };
        (candidates.iter().find_map(judge).unwrap_or(Redundancy::None), candidates.len())
    }

    pub(crate) fn push(&mut self, key: u64, index: u32) {
        self.0.entry(key).or_default().push(index);
        self.1 += 1;
    }

    /// Removes the latest item with `key`.
    pub(crate) fn pop(&mut self, key: u64) {
        self.1 -= usize::from(self.0.get_mut(&key).and_then(Vec::pop).is_some());
    }

    pub(crate) fn bytes(&self) -> usize {
        self.0.capacity() * size_of::<(u64, Vec<u32>, [u32; 4])>() + self.1 * size_of::<u32>()
    }
}
