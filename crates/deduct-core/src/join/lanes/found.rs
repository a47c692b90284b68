//! Pairs of rows that share lanes, on their way to the rule.

use super::{End, Lanes};
use crate::model::bits;

/// Pairs are fired in chunks of this many, which fit the processor's cache.
const CHUNK: usize = 1 << 8;

/// A row, and one of its links.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Linked {
    pub(crate) row: u32,
    pub(crate) link: u32,
}

/// A front row and a back row that share lanes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair {
    pub(crate) ends: [Linked; 2],
    /// The number of pairs of premises that it stands for.
    pub(crate) firings: u32,
    /// Where slots are kept: of one word of the masks, the lanes that both rows have. It is 0 if the pair
    /// stands for a late premise and one partner.
    pub(crate) mask: u64,
    /// For the front and the back, the slot that the first lane of that word has or would have. If `mask`
    /// is 0, the ids of the two premises instead.
    pub(crate) places: [u32; 2],
}

impl Pair {
    /// A pair in a run that keeps no slots.
    #[inline(always)]
    pub(super) fn counted(ends: [Linked; 2], firings: u32) -> Self {
        Self { ends, firings, mask: 0, places: [0; 2] }
    }

    #[inline(always)]
    pub(super) fn of_premises(ends: [Linked; 2], ids: [u32; 2]) -> Self {
        Self { ends, firings: 1, mask: 0, places: ids }
    }

    #[inline(always)]
    pub(super) fn of_lanes(ends: [Linked; 2], mask: u64, places: [u32; 2]) -> Self {
        Self { ends, firings: mask.count_ones(), mask, places }
    }
}

/// A firing on a pair of rows: its conclusion, the index of the pair, and its label.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hit<L> {
    pub(crate) head: u32,
    pub(crate) pair: u32,
    pub(crate) label: Option<L>,
}

#[derive(Debug, Default)]
pub(crate) struct Found {
    pub(crate) pairs: Vec<Pair>,
    /// Whether the front is the right side of the join.
    pub(crate) is_flipped: bool,
    /// The sum of the pairs' firings.
    pub(crate) firings: u64,
}

impl Found {
    #[inline(always)]
    pub(super) fn is_full(&self) -> bool {
        self.pairs.len() >= CHUNK
    }
}

impl Lanes {
    /// The ids of a front and a back premise, in the order of the rule.
    #[inline(always)]
    pub(crate) fn tails(&self, [front, back]: [u32; 2]) -> [u32; 2] {
        if self.found.is_flipped { [back, front] } else { [front, back] }
    }

    /// The ids in one lane of a pair.
    #[inline(always)]
    pub(crate) fn ids(&self, pair: &Pair, lane: usize) -> [u32; 2] {
        let [front, back] = pair.places.map(|first| first.wrapping_add(lane as u32));
        [self.slots.id(End::Front, front), self.slots.id(End::Back, back)]
    }

    /// Reports the premises of each firing that a pair stands for.
    #[inline(always)]
    pub(crate) fn each_firing(&self, pair: u32, mut each: impl FnMut([u32; 2])) {
        let pair = &self.found.pairs[pair as usize];
        let mut unmerge = |[front, back]: [u32; 2]| {
            for front in self.slots.parts(front) {
                self.slots.parts(back).for_each(|back| each(self.tails([front, back])));
            }
        };
        if pair.mask == 0 {
            unmerge(pair.places);
        }
        bits(pair.mask).for_each(|lane| unmerge(self.ids(pair, lane)));
    }
}
