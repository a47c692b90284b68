//! A perfect hash for words that differ only in some given bits: one multiplication and one shift.
//!
//! Multiplying adds up shifted copies of the word, one for each bit of the factor. If the copies of the
//! given bits do not overlap, nothing is carried. If the product's top bits then hold a copy of each
//! given bit, they tell all the words apart.

use smallvec::SmallVec;

#[derive(Clone, Copy)]
pub(super) struct Gather {
    pub(super) bits: u64,
    factor: u64,
    /// How many low bits of the product are dropped.
    spare: u32,
}

impl Gather {
    pub(super) const NOTHING: Self = Self { bits: 0, factor: 0, spare: 63 };

    /// The narrowest hash of `bits`, of `most` bits at most, that `tries` steps for each width find.
    pub(super) fn of(bits: u64, most: u32, tries: usize) -> Option<Self> {
        (bits.count_ones().max(1)..=most).find_map(|width| {
            let runs = runs(bits);
            let factor = FactorSearch { bits, window: !(!0 >> width), tries }.place(&runs, 0, 0)?;
            Some(Self { bits, factor, spare: 64 - width })
        })
    }

    /// `value` must have no bit set outside `self.bits`.
    #[inline(always)]
    pub(super) fn apply(self, value: u64) -> usize {
        (value.wrapping_mul(self.factor) >> self.spare) as usize
    }

    pub(super) fn slots(self) -> usize {
        1 << (64 - self.spare)
    }
}

/// Each run of ones, from the lowest.
fn runs(mut bits: u64) -> SmallVec<[u64; 8]> {
    let mut runs = SmallVec::new();
    while bits != 0 {
        let run = bits & !bits.wrapping_add(bits & bits.wrapping_neg());
        runs.push(run);
        bits ^= run;
    }
    runs
}

struct FactorSearch {
    bits: u64,
    /// The mask of the product's top bits, which are the hash.
    window: u64,
    tries: usize,
}

impl FactorSearch {
    /// Adds shifts to `factor` until each of `runs` has a copy in the window. `taken` has the bits that
    /// the copies so far occupy.
    fn place(&mut self, runs: &[u64], factor: u64, taken: u64) -> Option<u64> {
        let Some((&run, others)) = runs.split_last() else { return Some(factor) };
        let shifts =
            self.window.trailing_zeros().saturating_sub(run.trailing_zeros())..=run.leading_zeros();
        if shifts.clone().any(|shift| factor >> shift & 1 == 1) {
            return self.place(others, factor, taken);
        }
        // The key's last fields get the lowest bits of the hash. They are mostly positions, which vary
        // fastest in a join's loop, so its look-ups stay close together.
        for shift in shifts {
            self.tries = self.tries.checked_sub(1)?;
            let copy = self.bits << shift;
            if copy & taken == 0
                && let Some(factor) = self.place(others, factor | 1 << shift, taken | copy)
            {
                return Some(factor);
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::model::scramble;

    #[test]
    fn no_two_values_have_one_slot() {
        let mut found = 0;
        for seed in 0..300u64 {
            let run = |k: u64| (scramble(4 * seed + k) % 8) << (scramble(!(4 * seed + k)) % 64);
            let bits = (0..4).map(run).fold(0, |bits, run| bits | run);
            let Some(gather) = Gather::of(bits, 24, 1000) else { continue };
            let values =
                std::iter::successors(Some(bits), |&value| Some(value.checked_sub(1)? & bits));
            let slots: HashSet<_> = values.map(|value| gather.apply(value)).collect();
            assert_eq!(slots.len(), 1 << bits.count_ones(), "{bits:#b}");
            assert!(slots.iter().all(|&slot| slot < gather.slots()));
            found += 1;
        }
        assert!(found > 200, "{found}");
    }
}
