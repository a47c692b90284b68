//! Which premise is in which lane, for runs that keep steps.

use crate::model::{MERGED, NONE};

/// Which end of the conclusion a side of a join gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum End {
    Front,
    Back,
}

/// The slots of all rows, one row after another. A ledger keeps their values in the same order.
#[derive(Debug, Default)]
pub(crate) struct Slots {
    ids: [Vec<u32>; 2],
    /// Those that were written in this batch.
    pub(crate) fresh: [Vec<u32>; 2],
    /// The first back slot of this stage. Those before it are never swept again.
    pub(crate) stage_start: u32,
    /// Whether premises may be taken out of their rows again, at the end of their batch.
    pub(crate) may_remove: bool,
    /// If a second premise enters a slot, the slot gets a *merged* node that stands for both. These are the
    /// two parts of each.
    pub(crate) merges: Vec<[u32; 2]>,
}

impl Slots {
    /// The first of `count` new slots.
    pub(super) fn take(&mut self, end: End, count: u32) -> u32 {
        let start = self.len(end);
        self.ids[end as usize].resize(start + count as usize, NONE);
        start as u32
    }

    #[inline(always)]
    pub(crate) fn len(&self, end: End) -> usize {
        self.ids[end as usize].len()
    }

    #[inline(always)]
    pub(crate) fn id(&self, end: End, slot: u32) -> u32 {
        self.ids[end as usize][slot as usize]
    }

    /// Says whether the slot was empty.
    #[inline(always)]
    pub(super) fn put(&mut self, end: End, slot: u32, id: u32) -> bool {
        let place = &mut self.ids[end as usize][slot as usize];
        let was_empty = *place == NONE;
        if was_empty {
            *place = id;
        } else {
            self.merges.push([*place, id]);
            *place = MERGED | (self.merges.len() - 1) as u32;
        }
        self.fresh[end as usize].push(slot);
        was_empty
    }

    /// What a slot that has `id` had when there were so many merged nodes.
    pub(crate) fn unmerged(&self, mut id: u32, merges: u32) -> u32 {
        while id >= MERGED | merges {
            id = self.merges[(id & !MERGED) as usize][0];
        }
        id
    }

    /// The premises that an id stands for: itself, unless it is merged.
    #[inline(always)]
    pub(super) fn parts(&self, id: u32) -> impl Iterator<Item = u32> {
        let mut rest = Some(id);
        std::iter::from_fn(move || {
            let id = rest.take()?;
            if id & MERGED == 0 {
                return Some(id);
            }
            let [older, newest] = self.merges[(id & !MERGED) as usize];
            rest = Some(older);
            Some(newest)
        })
    }

    pub(super) fn bytes(&self) -> usize {
        let ids: usize = self.ids.iter().map(Vec::len).sum();
        (ids + 2 * self.merges.len()) * size_of::<u32>()
    }
}
