//! A table without hashing, for the packed items of the stage that is being worked on.
//!
//! The keys of one stage differ in few of their bits, mostly the same ones as in the stage before. One
//! multiplication moves those bits together, and they index an array. Any other key is hashed as usual.

use super::gather::Gather;
use super::keys::FREE;
use crate::model::Id;

const MOST_BYTES: usize = 16 << 20;
/// A smaller stage's hash table is in the cache anyway.
const FEWEST_ITEMS: usize = 128;
/// A grid only speeds up finding a duplicate, so it pays only with several firings for each item.
const FEWEST_FIRINGS_AN_ITEM: u64 = 3;
/// A sparser grid takes longer to page in than it saves. For slots of one bit, and of one word.
const MOST_SLOTS_AN_ITEM: [usize; 2] = [2048, 512];

pub(super) struct Grid {
    stage: usize,
    most_words: usize,
    /// A key is covered if it agrees with `base` in the bits of `fixed`.
    fixed: u64,
    base: u64,
    gather: Gather,
    words: Vec<u32>,
    /// The indexes of the words that are not 0, so that clearing need not visit the others.
    written: Vec<u32>,
    /// The number of the stage's keys so far, their bitwise OR, and their bitwise AND.
    seen: (usize, u64, u64),
    /// The run's number of firings, failed ones included, when the stage began.
    work: u64,
}

impl Grid {
    /// A grid that covers nothing, and will take `bytes` at most.
    pub(super) fn new(bytes: usize) -> Self {
        let (words, written) = (Vec::new(), Vec::new());
        Self {
            stage: 0,
            most_words: (MOST_BYTES.min(bytes) / size_of::<u32>()).max(1),
            fixed: !0,
            base: FREE,
            gather: Gather::NOTHING,
            words,
            written,
            seen: (0, 0, !0),
            work: 0,
        }
    }

    #[inline(always)]
    fn slot(&self, key: u64) -> Option<usize> {
        let own = key ^ self.base;
        (own & self.fixed == 0).then(|| self.gather.apply(own))
    }

    #[inline(always)]
    pub(super) fn find<D: Id>(&self, key: u64) -> Option<D> {
        let slot = self.slot(key)?;
        D::read(*self.words.get(slot / D::PER_WORD)?, slot)
    }

    /// Stores a key if it is of the current stage and is covered, and says whether it did.
    #[inline(always)]
    pub(super) fn take<D: Id>(&mut self, key: u64, stage: usize, id: D) -> bool {
        if stage != self.stage {
            return false;
        }
        self.seen = (self.seen.0 + 1, self.seen.1 | key, self.seen.2 & key);
        let Some(slot) = self.slot(key) else { return false };
        let word = &mut self.words[slot / D::PER_WORD];
        if *word == 0 {
            self.written.push((slot / D::PER_WORD) as u32);
        }
        id.write(word, slot);
        true
    }

    /// Forgets all keys, and turns to `stage`, of which `first` is a key.
    pub(super) fn advance<D: Id>(&mut self, stage: usize, first: Option<u64>, work: u64) {
        self.written.drain(..).for_each(|word| self.words[word as usize] = 0);
        let (items, any, all) = std::mem::replace(&mut self.seen, (0, 0, !0));
        (self.stage, self.fixed, self.base) = (stage, !0, FREE);
        let firings = work - std::mem::replace(&mut self.work, work);
        let pays = items >= FEWEST_ITEMS && firings >= FEWEST_FIRINGS_AN_ITEM * items as u64;
        let Some(first) = first.filter(|_| pays) else { return };
        let varying = any ^ all;
        let slots = items.saturating_mul(MOST_SLOTS_AN_ITEM[usize::from(D::PER_WORD == 1)]);
        let most_bits = slots.min(self.most_words * D::PER_WORD).ilog2();
        if varying != self.gather.bits {
            let Some(gather) = Gather::of(varying, most_bits, items) else { return };
            self.gather = gather;
        }
        let words = self.gather.slots().div_ceil(D::PER_WORD);
        if words > self.words.len() {
            self.words = vec![0; words];
        }
        (self.fixed, self.base) = (!varying, first & !varying);
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(self.words.as_slice()) + size_of_val(self.written.as_slice())
    }
}
