//! Hashes and random numbers that are the same on every run.

use std::hash::{BuildHasher, Hash};

#[inline(always)]
pub(crate) fn hash(value: &impl Hash) -> u64 {
    foldhash::fast::FixedState::default().hash_one(value)
}

/// The output function of SplitMix64 (Steele, Lea & Flood 2014). It is the same on every platform and in
/// every release, so a seed always gives the same samples.
pub(crate) fn scramble(state: u64) -> u64 {
    let z = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ (z >> 31)
}
