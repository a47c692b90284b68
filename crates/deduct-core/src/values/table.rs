//! Something for each item, each result of an inner join and each merged node.

use std::ops::{Index, IndexMut};

use crate::forest::PARTIAL;
use crate::lanes::MERGED;

/// The upper bits of an id say which of the three it is.
const SHIFT: u32 = PARTIAL.trailing_zeros();
const _: () = assert!(MERGED == 2 << SHIFT);

pub(super) struct Table<T>([Vec<T>; 3]);

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self(Default::default())
    }
}

impl<T: Clone> Table<T> {
    #[inline(always)]
    pub(super) fn grow(&mut self, counts: [usize; 3], blank: &T) {
        for (part, count) in self.0.iter_mut().zip(counts) {
            if part.len() < count {
                part.resize(count, blank.clone());
            }
        }
    }

    /// Gives what is cut off.
    pub(super) fn truncate(&mut self, counts: [usize; 3]) -> impl Iterator<Item = T> {
        self.0.iter_mut().zip(counts).flat_map(|(part, count)| part.drain(count.min(part.len())..))
    }

    #[inline(always)]
    pub(super) fn get(&self, id: u32) -> Option<&T> {
        self.0.get((id >> SHIFT) as usize)?.get((id % PARTIAL) as usize)
    }

    pub(super) fn bytes(&self) -> usize {
        self.0.iter().map(|part| size_of_val(part.as_slice())).sum()
    }
}

impl<T> Index<u32> for Table<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: u32) -> &T {
        match self.0[0].get(id as usize) {
            Some(item) => item,
            None => &self.0[(id >> SHIFT) as usize][(id % PARTIAL) as usize],
        }
    }
}

impl<T> IndexMut<u32> for Table<T> {
    #[inline(always)]
    fn index_mut(&mut self, id: u32) -> &mut T {
        if (id as usize) < self.0[0].len() {
            return &mut self.0[0][id as usize];
        }
        &mut self.0[(id >> SHIFT) as usize][(id % PARTIAL) as usize]
    }
}
