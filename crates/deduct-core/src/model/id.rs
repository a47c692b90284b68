//! The numbers by which steps name their premises and conclusions.
//!
//! A *node* is anything that a step can conclude. There are three kinds, which the top two bits of an id
//! tell apart: items, [partial results](PARTIAL) and [merged premises](MERGED).

use std::ops::{Index, IndexMut};

/// No node, as in the place of a premise that a rule does not have.
pub(crate) const NONE: u32 = u32::MAX;
/// Marks a *partial result*. A rule with three premises or more joins them two at a time, and each join
/// but the last concludes such a result in place of an item.
pub(crate) const PARTIAL: u32 = 1 << SHIFT;
/// Marks the sum of two premises that a join on [lanes](crate::Plan) cannot tell apart.
pub(crate) const MERGED: u32 = 2 << SHIFT;
const SHIFT: u32 = 30;

/// How the chart's tables and the joins' indexes refer to an item: by its index, or as `()` in a run
/// for a verdict, which only asks whether it exists.
pub trait Id: Copy + Eq + std::hash::Hash {
    /// How many entries of an array-indexed table share one `u32`. An entry is one bit for `()`, and
    /// otherwise the index plus 1, so 0 means empty.
    const PER_WORD: usize;
    const NONE: Self;

    fn new(index: u32) -> Self;
    fn index(self) -> Option<u32>;
    fn read(word: u32, slot: usize) -> Option<Self>;
    fn write(self, word: &mut u32, slot: usize);
}

impl Id for () {
    const PER_WORD: usize = 32;
    const NONE: Self = ();

    fn new(_: u32) {}

    fn index(self) -> Option<u32> {
        None
    }

    #[inline(always)]
    fn read(word: u32, slot: usize) -> Option<()> {
        (word >> (slot % 32) & 1 == 1).then_some(())
    }

    #[inline(always)]
    fn write(self, word: &mut u32, slot: usize) {
        *word |= 1 << (slot % 32);
    }
}

impl Id for u32 {
    const PER_WORD: usize = 1;
    const NONE: Self = u32::MAX;

    #[inline(always)]
    fn new(index: u32) -> u32 {
        index
    }

    fn index(self) -> Option<u32> {
        Some(self)
    }

    #[inline(always)]
    fn read(word: u32, _: usize) -> Option<u32> {
        word.checked_sub(1)
    }

    #[inline(always)]
    fn write(self, word: &mut u32, _: usize) {
        *word = self + 1;
    }
}

/// A `T` for each node of each kind, indexed by id.
#[derive(Debug)]
pub(crate) struct PerNode<T>([Vec<T>; 3]);

impl<T> Default for PerNode<T> {
    fn default() -> Self {
        Self(Default::default())
    }
}

impl<T: Clone> PerNode<T> {
    #[inline(always)]
    pub(crate) fn grow(&mut self, counts: [usize; 3], blank: &T) {
        for (part, count) in self.0.iter_mut().zip(counts) {
            if part.len() < count {
                part.resize(count, blank.clone());
            }
        }
    }

    /// Adds a node of the kind that these top bits stand for, and gives its id.
    #[inline(always)]
    pub(crate) fn push(&mut self, kind: u32, value: T) -> u32 {
        let part = &mut self.0[(kind >> SHIFT) as usize];
        part.push(value);
        kind | (part.len() - 1) as u32
    }

    pub(crate) fn into_items(self) -> Vec<T> {
        let [items, ..] = self.0;
        items
    }

    /// Keeps the first `counts` nodes of each kind, and returns the others.
    pub(crate) fn truncate(&mut self, counts: [usize; 3]) -> impl Iterator<Item = T> {
        self.0.iter_mut().zip(counts).flat_map(|(part, count)| part.drain(count.min(part.len())..))
    }

    #[inline(always)]
    pub(crate) fn get(&self, id: u32) -> Option<&T> {
        self.0.get((id >> SHIFT) as usize)?.get((id % PARTIAL) as usize)
    }

    pub(crate) fn bytes(&self) -> usize {
        self.0.iter().map(|part| size_of_val(part.as_slice())).sum()
    }
}

impl<T> Index<u32> for PerNode<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: u32) -> &T {
        match self.0[0].get(id as usize) {
            Some(item) => item,
            None => &self.0[(id >> SHIFT) as usize][(id % PARTIAL) as usize],
        }
    }
}

impl<T> IndexMut<u32> for PerNode<T> {
    #[inline(always)]
    fn index_mut(&mut self, id: u32) -> &mut T {
        if (id as usize) < self.0[0].len() {
            return &mut self.0[0][id as usize];
        }
        &mut self.0[(id >> SHIFT) as usize][(id % PARTIAL) as usize]
    }
}

/// The places of a mask's bits, from the lowest.
#[inline(always)]
pub(crate) fn bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (mask != 0).then(|| mask.trailing_zeros() as usize)?;
        mask &= mask - 1;
        Some(place)
    })
}
