//! Numbering values that are stored elsewhere.

use std::hash::Hasher;

use super::NONE;

/// Gives distinct values the numbers 0, 1, 2, …. It knows only their hashes, so one copy of the code
/// serves every rule.
#[derive(Debug, Default)]
pub struct Numbers {
    /// Empty, or a power of two and at most a quarter full.
    slots: Vec<u32>,
    hashes: Vec<u32>,
}

impl Numbers {
    /// The number of the value with this hash of which `is_it` holds.
    #[inline(always)]
    pub(crate) fn find(&self, hash: u32, is_it: impl Fn(usize) -> bool) -> Option<u32> {
        let (mask, mut at) = (self.slots.len().checked_sub(1)?, hash as usize);
        loop {
            match self.slots[at & mask] {
                NONE => return None,
                number if is_it(number as usize) => return Some(number),
                _ => at += 1,
            }
        }
    }

    /// The next number, for a value that was not found.
    #[inline(never)]
    pub(crate) fn add(&mut self, hash: u32) -> u32 {
        let number = self.hashes.len();
        if 4 * number >= self.slots.len() {
            self.slots = vec![NONE; (4 * self.slots.len()).min(8 * number.max(1 << 12)).max(64)];
            (0..number).for_each(|old| self.place(old));
        }
        self.hashes.push(hash);
        self.place(number);
        number as u32
    }

    #[inline(always)]
    fn place(&mut self, number: usize) {
        let (mask, mut at) = (self.slots.len() - 1, self.hashes[number] as usize);
        while self.slots[at & mask] != NONE {
            at += 1;
        }
        self.slots[at & mask] = number as u32;
    }

    pub(crate) fn bytes(&self) -> usize {
        (self.slots.len() + self.hashes.len()) * size_of::<u32>()
    }
}

/// One multiplication for each field, since the fields of a row are few and small.
#[derive(Default)]
pub(crate) struct Mixer(u64);

impl Mixer {
    #[inline(always)]
    pub(crate) fn hash(&self) -> u32 {
        (self.0 >> 32) as u32
    }
}

macro_rules! words {
    ($($method:ident: $word:ty),+) => {$(
        #[inline(always)]
        fn $method(&mut self, word: $word) {
            self.0 = (self.0.rotate_left(26) ^ word as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        }
    )+};
}

impl Hasher for Mixer {
    words!(write_u8: u8, write_u16: u16, write_u32: u32);

    #[inline(always)]
    fn write_u64(&mut self, word: u64) {
        self.write_u32(word as u32);
        self.write_u32((word >> 32) as u32);
    }

    #[inline(always)]
    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        self.write_u32(crate::model::hash(&bytes) as u32);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
