//! Positions in the sentence, and the spans of TAG items.

use std::fmt;
use std::ops::Range;

/// A position between tokens: 0 before the first, *n* after the last.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Pos(u16);

impl Pos {
    /// The position before the first token.
    pub const START: Self = Self(0);

    /// Sentences longer than [`MAX_TOKENS`](crate::MAX_TOKENS) are refused before any is made.
    #[inline(always)]
    pub(crate) fn new(index: usize) -> Self {
        debug_assert!(index <= super::MAX_TOKENS + 1);
        Self(index as u16)
    }

    /// The number of tokens before this position.
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0.into()
    }

    /// The position one token to the left, unless this is the start.
    #[inline(always)]
    pub fn previous(self) -> Option<Self> {
        self.0.checked_sub(1).map(Self)
    }

    /// The positions from this one up to and including `last`.
    #[inline(always)]
    pub fn through(self, last: Self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        (self.0..last.0 + 1).map(Self)
    }
}

impl fmt::Display for Pos {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

impl fmt::Debug for Pos {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The span *p*, *q* under a foot, or none.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[repr(Rust, packed(2))]
pub struct Gap(u32);

impl Gap {
    /// The gap of an item that does not dominate a foot: `-, -`.
    pub const NONE: Self = Self(0);

    /// The gap from `p` to `q`.
    #[inline(always)]
    pub fn new(p: Pos, q: Pos) -> Self {
        Self(u32::from(p.0) << 16 | (u32::from(q.0) + 1))
    }

    /// *p* and *q*, unless there is no gap.
    #[inline(always)]
    pub fn ends(self) -> Option<(Pos, Pos)> {
        Some((Pos((self.0 >> 16) as u16), Pos((self.0 as u16).checked_sub(1)?)))
    }

    /// Two numbers that are both small if the gap's ends are.
    #[inline(always)]
    pub(crate) fn halves(self) -> [u16; 2] {
        [self.0 as u16, (self.0 >> 16) as u16]
    }

    /// Whichever of the two is a gap: the papers' ∪. Two parts of one tree never both have one.
    #[inline(always)]
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl fmt::Display for Gap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.ends() {
            Some((p, q)) => write!(f, "{p}, {q}"),
            None => f.write_str("-, -"),
        }
    }
}

impl fmt::Debug for Gap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Packs the fields of a typical TAG item, for an [`Item::pack`](deduct_core::Item::pack) that is not derived.
///
/// They fit if `case` is below 8, `id` below 2²¹ and the positions below 1023.
#[inline(always)]
pub fn pack(case: u8, id: usize, i: Pos, j: Pos, gap: Gap) -> Option<u64> {
    let (ends, gap) = (u32::from(i.0) << 16 | u32::from(j.0), gap.0);
    let fits = (ends | gap) & 0xfc00_fc00 == 0 && id < 1 << 21 && case < 8;
    let squeeze = |pair: u32| u64::from(pair >> 6 & 0xffc00 | pair & 0x3ff);
    fits.then(|| u64::from(case) << 61 | (id as u64) << 40 | squeeze(ends) << 20 | squeeze(gap))
}

/// The tokens from `i` to `j`, for [`Schema::span`](deduct_core::Schema::span).
pub fn span(i: Pos, j: Pos) -> Range<usize> {
    i.index()..j.index()
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn packing_is_injective_and_refuses_what_does_not_fit() {
        let positions = [0, 1, 63, 64, 1022, 1023, 1024, 65_000].map(Pos::new);
        let gaps =
            positions.iter().flat_map(|&p| positions.map(|q| Gap::new(p, q))).chain([Gap::NONE]);
        let mut keys = HashSet::new();
        for gap in gaps {
            for (i, j) in positions.iter().flat_map(|&i| positions.map(|j| (i, j))) {
                for (case, id) in [(0, 0), (0, 1), (7, 0), (0, (1 << 21) - 1), (0, 1 << 21), (8, 0)]
                {
                    assert!(pack(case, id, i, j, gap).is_none_or(|key| keys.insert(key)));
                }
            }
        }
        assert_eq!(keys.len(), (6 * 5 + 1) * 6 * 6 * 4);
    }
}
