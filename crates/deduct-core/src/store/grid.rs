//! A table without hashing, for the packed items of the stage that is being worked on.
//!
//! The keys of one stage differ in few of their bits, and the stage before foretells which. Those
//! bits, moved together, index an array. Any other key is hashed as usual.

use super::Id;

/// How many runs of bits an index is made of. Each costs a rotation at every firing.
const RUNS: usize = 4;
const MOST_BYTES: usize = 16 << 20;
/// A smaller stage's hash table is in the cache anyway.
const FEWEST_ITEMS: usize = 128;
/// A sparser grid takes longer to page in than it saves. A slot is a bit or a word.
const MOST_SLOTS_AN_ITEM: [usize; 2] = [2048, 256];

pub(super) struct Grid {
    stage: usize,
    /// A key is covered if it has `base` in the bits of `fixed`.
    fixed: u64,
    base: u64,
    /// For each run, how far it is rotated and where it then lies.
    runs: [(u32, u32); RUNS],
    words: Vec<u32>,
    written: Vec<u32>,
    /// How many keys the stage has so far, and the bits that any and that all of them have.
    seen: (usize, u64, u64),
}

impl Grid {
    /// A grid that covers nothing.
    pub(super) fn new() -> Self {
        let (words, written) = (Vec::new(), Vec::new());
        Self { stage: 0, fixed: 0, base: 1, runs: [(0, 0); RUNS], words, written, seen: (0, 0, !0) }
    }

    #[inline(always)]
    fn slot(&self, key: u64) -> usize {
        let gather =
            |slot, &(turn, place): &(u32, u32)| slot | key.rotate_right(turn) as u32 & place;
        self.runs.iter().fold(0, gather) as usize
    }

    #[inline(always)]
    pub(super) fn find<D: Id>(&self, key: u64) -> Option<D> {
        if key & self.fixed != self.base {
            return None;
        }
        let slot = self.slot(key);
        D::read(*self.words.get(slot / D::PER_WORD)?, slot)
    }

    /// Notes a key of any stage, and stores it if it is covered.
    #[inline(always)]
    pub(super) fn take<D: Id>(&mut self, key: u64, stage: usize, id: D) -> bool {
        if stage == self.stage {
            self.seen = (self.seen.0 + 1, self.seen.1 | key, self.seen.2 & key);
        }
        let covers = key & self.fixed == self.base && stage == self.stage;
        if covers {
            let slot = self.slot(key);
            let word = &mut self.words[slot / D::PER_WORD];
            if *word == 0 {
                self.written.push((slot / D::PER_WORD) as u32);
            }
            id.write(word, slot);
        }
        covers
    }

    /// Forgets all keys, and turns to `stage`, of which `first` is a key.
    pub(super) fn advance<D: Id>(&mut self, stage: usize, first: Option<u64>) {
        self.written.drain(..).for_each(|word| self.words[word as usize] = 0);
        let (items, any, all) = std::mem::replace(&mut self.seen, (0, 0, !0));
        (self.stage, self.fixed, self.base) = (stage, 0, 1);
        let Some(first) = first.filter(|_| items >= FEWEST_ITEMS) else { return };
        let varying = in_few_runs(any ^ all);
        let slots = 1usize.checked_shl(varying.count_ones()).unwrap_or(usize::MAX);
        let words = slots.div_ceil(D::PER_WORD);
        if slots > items.saturating_mul(MOST_SLOTS_AN_ITEM[usize::from(D::PER_WORD == 1)])
            || words > MOST_BYTES / size_of::<u32>()
        {
            return;
        }
        if words > self.words.len() {
            self.words = vec![0; words];
        }
        (self.fixed, self.base, self.runs) = (!varying, first & !varying, [(0, 0); RUNS]);
        // The last fields get the lowest bits: they are mostly positions, over which a join sweeps.
        let mut place = varying.count_ones();
        for (run, bits) in self.runs.iter_mut().zip(runs(varying)) {
            place -= bits.count_ones();
            let turn = bits.trailing_zeros().wrapping_sub(place) % 64;
            *run = (turn, bits.rotate_right(turn) as u32);
        }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(self.words.as_slice()) + size_of_val(self.written.as_slice())
    }
}

/// Each run of ones, from the lowest.
fn runs(mut bits: u64) -> impl Iterator<Item = u64> {
    std::iter::from_fn(move || {
        let run = bits & !bits.wrapping_add(bits & bits.wrapping_neg());
        bits ^= run;
        (run != 0).then_some(run)
    })
}

/// Fills the narrowest holes in `bits`, until its runs are few enough.
fn in_few_runs(mut bits: u64) -> u64 {
    while runs(bits).count() > RUNS {
        let holes = runs(!bits).filter(|hole| hole & (1 | 1 << 63) == 0);
        bits |= holes.min_by_key(|hole| hole.count_ones()).unwrap_or(!0);
    }
    bits
}
