//! A hash table for packed items.

use crate::model::Id;

/// Marks a free slot, so an item with this key counts as not packed.
pub(super) const FREE: u64 = u64::MAX;

/// Packed to 4 bytes so that a key with an index takes 12 bytes and not 16.
#[derive(Clone, Copy)]
#[repr(Rust, packed(4))]
struct Slot<D> {
    key: u64,
    id: D,
}

/// Linear probing in a sparse table. Most firings find a duplicate, and here that takes one read where
/// `hashbrown`, with its control bytes, takes two.
pub(crate) struct Keys<D> {
    /// Empty, or a power of two.
    slots: Vec<Slot<D>>,
    len: usize,
}

impl<D> Default for Keys<D> {
    fn default() -> Self {
        Self { slots: Vec::new(), len: 0 }
    }
}

#[inline(always)]
fn spread(key: u64) -> usize {
    let product = u128::from(key ^ key >> 32) * 0x9e37_79b9_7f4a_7c15;
    ((product >> 64) as u64 ^ product as u64 >> 32) as usize
}

impl<D: Id> Keys<D> {
    const EMPTY: Slot<D> = Slot { key: FREE, id: D::NONE };

    #[inline(always)]
    pub(crate) fn find(&self, key: u64) -> Option<D> {
        let mask = self.slots.len().checked_sub(1)?;
        let mut at = spread(key);
        loop {
            let Slot { key: found, id } = self.slots[at & mask];
            if found == key {
                return Some(id);
            } else if found == FREE {
                return None;
            }
            at = at.wrapping_add(1);
        }
    }

    #[inline]
    pub(crate) fn insert(&mut self, key: u64, id: D) {
        // A table that fits the cache is kept sparser, since a collision costs a mispredicted branch.
        let sparseness = if self.slots.len() < 1 << 14 { 4 } else { 2 };
        if sparseness * self.len >= self.slots.len() {
            self.move_to(vec![Self::EMPTY; (2 * self.slots.len()).max(16)]);
        }
        self.place(Slot { key, id });
        self.len += 1;
    }

    #[inline(always)]
    fn place(&mut self, slot: Slot<D>) {
        let mask = self.slots.len() - 1;
        let mut at = spread(slot.key);
        while { self.slots[at & mask].key } != FREE {
            at = at.wrapping_add(1);
        }
        self.slots[at & mask] = slot;
    }

    /// Removes a key that is there, and closes the gap in its run of slots.
    pub(super) fn remove(&mut self, key: u64) {
        let (mask, mut at) = (self.slots.len() - 1, spread(key));
        while { self.slots[at & mask].key } != key {
            at = at.wrapping_add(1);
        }
        (self.slots[at & mask], self.len) = (Self::EMPTY, self.len - 1);
        loop {
            at = at.wrapping_add(1);
            match std::mem::replace(&mut self.slots[at & mask], Self::EMPTY) {
                Slot { key: FREE, .. } => return,
                slot => self.place(slot),
            }
        }
    }

    #[cold]
    fn move_to(&mut self, empty: Vec<Slot<D>>) {
        let old = std::mem::replace(&mut self.slots, empty);
        old.into_iter().filter(|slot| { slot.key } != FREE).for_each(|slot| self.place(slot));
    }

    /// Reuses the allocation of the previous stage's table, since this one will grow to about that size.
    pub(super) fn inherit(&mut self, mut previous: Self) {
        if previous.slots.len() > self.slots.len() && 24 * previous.len > previous.slots.len() {
            previous.slots.fill(Self::EMPTY);
            self.move_to(previous.slots);
        }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (u64, D)> {
        self.slots.iter().map(|&Slot { key, id }| (key, id)).filter(|&(key, _)| key != FREE)
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.slots.as_slice())
    }
}
