//! One side of a join, as rows of lanes.

use std::ops::Range;

use super::slots::{End, Slots};
use super::{BLOCK, NONE};

/// The lanes that a new row has slots for, if the input is that long.
const FIRST_WINDOW: u32 = 32;

/// The premises that differ only in their lanes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    /// The OR of the words of its mask. A mask of one word is stored only here.
    pub(super) fold: u64,
    pub(crate) head: u32,
    /// The range of its head's links.
    links: [u32; 2],
    /// The first and the last of its positions.
    pub(super) first: u32,
    pub(super) last: u32,
    /// The lanes that it has room for.
    low: u32,
    high: u32,
    /// The indexes that the word and the slot of lane 0 would have, if the row began there.
    words: u32,
    slots: u32,
}

impl Row {
    pub(super) fn is_new(&self) -> bool {
        self.high == 0
    }

    #[inline(always)]
    pub(super) fn has_room(&self, lane: u32) -> bool {
        (self.low..self.high).contains(&lane)
    }

    /// The words that it has room for.
    #[inline(always)]
    fn words(&self) -> Range<u32> {
        self.low / 64..self.high.wrapping_add(63) / 64
    }

    #[inline(always)]
    pub(super) fn link_count(&self) -> u32 {
        self.links[1] - self.links[0]
    }

    #[inline(always)]
    fn has_one_word(&self) -> bool {
        (self.low ^ self.high.wrapping_sub(1)) < 64
    }

    #[inline(always)]
    pub(super) fn slot(&self, lane: u32) -> u32 {
        self.slots.wrapping_add(lane)
    }
}

/// What all rows with one head share.
#[derive(Clone, Debug)]
pub(crate) struct Head {
    pub(crate) links: Range<u32>,
    /// The row that was used last, which is most often the next to be.
    pub(crate) recent: u32,
}

/// A premise that waits to enter its row.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub(crate) row: u32,
    pub(crate) id: u32,
    /// The positions of its lane, packed.
    pub(crate) lane: u64,
}

#[derive(Debug, Default)]
pub(crate) struct Rows {
    pub(crate) heads: Vec<Head>,
    /// For each link, the key under which it meets the other side.
    pub(crate) keys: Vec<u32>,
    pub(crate) rows: Vec<Row>,
    pub(crate) queue: Vec<Entry>,
    words: Vec<u64>,
}

/// The words of a mask, from the word with the number `first` on.
#[derive(Clone, Copy)]
pub(super) struct Mask<'a> {
    pub(super) first: u32,
    pub(super) words: &'a [u64],
}

impl Mask<'_> {
    /// Whether it has a lane that it has room for.
    pub(super) fn has(self, lane: u32) -> bool {
        self.words[(lane / 64 - self.first) as usize] >> (lane % 64) & 1 == 1
    }

    /// Each word that both masks have room for, with the lanes that both have there.
    #[inline(always)]
    pub(super) fn and(self, other: Self) -> impl Iterator<Item = (u32, u64)> {
        let first = self.first.max(other.first);
        let [ours, theirs] = [self, other]
            .map(|mask| mask.words.get((first - mask.first) as usize..).unwrap_or_default());
        ours.iter().zip(theirs).enumerate().map(move |(k, (a, b))| (first + k as u32, a & b))
    }

    #[inline(always)]
    pub(super) fn count_shared(self, other: Self) -> u32 {
        // Masks have few words. The filter stops the compiler from vectorising this, which would be slower.
        self.and(other).filter(|&(_, word)| word != 0).map(|(_, word)| word.count_ones()).sum()
    }
}

impl Rows {
    pub(super) fn add(&mut self, (head, first, last): (u32, u32, u32)) {
        let Head { ref links, ref mut recent } = self.heads[head as usize];
        *recent = self.rows.len() as u32;
        let links = [links.start, links.end];
        self.rows.push(Row {
            fold: 0,
            head,
            links,
            first,
            last,
            low: 0,
            high: 0,
            words: 0,
            slots: 0,
        });
    }

    #[inline(always)]
    pub(super) fn row(&self, row: u32) -> &Row {
        &self.rows[row as usize]
    }

    /// The first link of a row, and the keys of all.
    #[inline(always)]
    pub(super) fn links(&self, row: &Row) -> (u32, &[u32]) {
        (row.links[0], &self.keys[row.links[0] as usize..row.links[1] as usize])
    }

    #[inline(always)]
    pub(super) fn mask<'a>(&'a self, row: &'a Row) -> Mask<'a> {
        let Range { start: first, end } = row.words();
        let words = match row.has_one_word() {
            true => std::slice::from_ref(&row.fold),
            false => {
                &self.words[row.words.wrapping_add(first) as usize..][..(end - first) as usize]
            }
        };
        Mask { first, words }
    }

    /// Sets a lane's bit, and says whether it was clear.
    #[inline(always)]
    pub(super) fn set(&mut self, row: u32, lane: u32) -> bool {
        let (row, bit) = (&mut self.rows[row as usize], 1 << (lane % 64));
        let old = match row.has_one_word() {
            true => row.fold,
            false => {
                let word = &mut self.words[row.words.wrapping_add(lane / 64) as usize];
                std::mem::replace(word, *word | bit)
            }
        };
        row.fold |= bit;
        old & bit == 0
    }

    pub(super) fn clear(&mut self, number: u32, lane: u32) {
        let (row, others) = (*self.row(number), !(1 << (lane % 64)));
        self.rows[number as usize].fold = if row.has_one_word() {
            row.fold & others
        } else {
            self.words[row.words.wrapping_add(lane / 64) as usize] &= others;
            self.mask(&row).words.iter().fold(0, |fold, word| fold | word)
        };
    }

    /// Gives a row room for `lane`, and says how many words and slots that took. A front row fills
    /// upwards and a back row downwards.
    pub(super) fn make_room(
        &mut self,
        (number, end): (u32, End),
        lane: u32,
        slots: Option<&mut Slots>,
    ) -> u32 {
        let old = *self.row(number);
        let unit = if slots.is_some() { BLOCK } else { 64 };
        let (below, above) = (lane / unit * unit, lane / unit * unit + unit);
        let (window, size) = (FIRST_WINDOW.max(unit), old.high - old.low);
        let (low, high) = match end {
            End::Front if old.is_new() => (below, below + window),
            End::Back if old.is_new() => (above.saturating_sub(window), above),
            _ if lane < old.low => (below.min(old.low.saturating_sub(size)), old.high),
            _ => (old.low, above.max(old.high + size)),
        };
        let mut row = Row { low, high, ..old };
        let mut size = 0;
        if !row.has_one_word() {
            let start = self.words.len();
            row.words = (start as u32).wrapping_sub(row.words().start);
            self.words.resize(start + row.words().len(), 0);
            for word in old.words() {
                let bits = self.mask(&old).words[(word - old.words().start) as usize];
                self.words[row.words.wrapping_add(word) as usize] = bits;
            }
            size += row.words().len() as u32;
        }
        if let Some(slots) = slots {
            row.slots = slots.take(end, high - low).wrapping_sub(low);
            for lane in old.low..old.high {
                let id = slots.id(end, old.slot(lane));
                if id != NONE {
                    slots.put(end, row.slot(lane), id);
                }
            }
            size += high - low;
        }
        self.rows[number as usize] = row;
        size
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(self.heads.as_slice())
            + size_of_val(self.keys.as_slice())
            + size_of_val(self.rows.as_slice())
            + size_of_val(self.words.as_slice())
            + self.queue.capacity() * size_of::<Entry>()
    }
}
