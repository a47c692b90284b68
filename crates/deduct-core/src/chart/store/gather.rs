//! Moving some bits of a word together with one multiplication.
//!
//! A factor is a set of shifts. If the shifted copies of the bits do not overlap, nothing is carried,
//! and the product is their union. If its top then holds a copy of every bit, it tells all values apart.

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

    /// Gathers `bits` into as few as it can find within so many `tries`, and `most` at most.
    pub(super) fn of(bits: u64, most: u32, tries: usize) -> Option<Self> {
        (bits.count_ones().max(1)..=most).find_map(|width| {
            let runs = runs(bits);
            let factor = Search { bits, window: !(!0 >> width), tries }.place(&runs, 0, 0)?;
            Some(Self { bits, factor, spare: 64 - width })
        })
    }

    /// `value` must have no other bits.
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

struct Search {
    bits: u64,
    /// The top of the product.
    window: u64,
    tries: usize,
}

impl Search {
    /// Adds shifts to `factor`, whose copies lie at `taken`, until each of `runs` has one in the window.
    fn place(&mut self, runs: &[u64], factor: u64, taken: u64) -> Option<u64> {
        let Some((&run, others)) = runs.split_last() else { return Some(factor) };
        let shifts =
            self.window.trailing_zeros().saturating_sub(run.trailing_zeros())..=run.leading_zeros();
        if shifts.clone().any(|shift| factor >> shift & 1 == 1) {
            return self.place(others, factor, taken);
        }
        // The last fields go lowest: they are mostly positions, over which a join sweeps.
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
