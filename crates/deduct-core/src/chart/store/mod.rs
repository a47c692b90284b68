//! The set of items of a running deduction.

mod gather;
mod grid;
mod keys;
mod subsumers;

use grid::Grid;
use hashbrown::HashTable;
use keys::FREE;
pub(crate) use keys::Keys;
pub(crate) use subsumers::{Redundancy, Subsumers};

use crate::model::{Chunks, Id, Item, grow_to, hash, stage_of};

const DENSE_BYTES: usize = 64 << 20;

/// Every item once, in the order of derivation, with the tables that find one.
///
/// An item is found by its [dense index](crate::Schema::dense_index) if it has one, or else by its
/// packed key, or else by its hash. A packed key is in the [`Grid`] if that covers it, and otherwise in
/// `packed`. `packed` and `plain` have a hash table for each stage. When the agenda moves past a stage,
/// it is *retired*: its tables are freed, and rebuilt if a rule concludes an item there.
pub(crate) struct Store<I, D> {
    pub(crate) items: Chunks<I>,
    dense: Vec<u32>,
    /// Dense indexes from this one on are not used, since their table would be too large.
    dense_end: usize,
    /// Most packed items of the current stage, where that is dense.
    grid: Grid,
    packed: Vec<Keys<D>>,
    plain: Vec<HashTable<u32>>,
    /// The tables of the stages below this one are freed.
    retired: usize,
    /// `false` once a retired stage has been rebuilt, so that this happens at most once.
    may_retire: bool,
}

impl<I: Item, D: Id> Store<I, D> {
    /// A store whose two arrays, `dense` and the grid, take only a small share of `memory`.
    pub(crate) fn new(memory: usize) -> Self {
        Self {
            items: Chunks::default(),
            dense: Vec::new(),
            dense_end: DENSE_BYTES.min(memory / 8) / size_of::<u32>() * D::PER_WORD,
            grid: Grid::new(memory / 8),
            packed: Vec::new(),
            plain: Vec::new(),
            retired: 0,
            may_retire: true,
        }
    }

    #[inline(always)]
    fn place(&self, item: &I, dense_index: Option<usize>) -> Place {
        match dense_index.filter(|&slot| slot < self.dense_end) {
            Some(slot) => Place::Dense(slot),
            None => item.pack().filter(|&key| key != FREE).map_or(Place::Plain, Place::Packed),
        }
    }

    /// Finds an item that has a dense index or a key, unless its stage is retired.
    #[inline(always)]
    pub(crate) fn find(&self, item: &I, dense_index: Option<usize>) -> Option<D> {
        let checked = |id: D| {
            debug_assert!(
                id.index().is_none_or(|index| self.items[index] == *item),
                "`Item::pack` or `Schema::dense_index` gave two items the same number"
            );
            id
        };
        if let Some(slot) = dense_index.filter(|&slot| slot < self.dense_end) {
            return D::read(*self.dense.get(slot / D::PER_WORD)?, slot).map(checked);
        }
        let key = item.pack()?;
        if let Some(id) = self.grid.find(key) {
            return Some(checked(id));
        }
        // A miss in the grid may be final. But new items are rare there, so it is not worth a test.
        self.packed.get(stage_of(item)).filter(|_| key != FREE)?.find(key).map(checked)
    }

    /// Finds any other item, unless its stage is retired.
    #[inline(always)]
    pub(crate) fn find_plain(&self, item: &I) -> Option<D> {
        let table = self.plain.get(stage_of(item))?;
        table.find(hash(item), |&index| self.items[index] == *item).copied().map(D::new)
    }

    /// Adds an item that is not there, and returns its index.
    #[inline(always)]
    pub(crate) fn insert(&mut self, item: I, dense_index: Option<usize>) -> u32 {
        let index = self.items.len() as u32;
        self.enter(&item, dense_index, index);
        self.items.push(item);
        index
    }

    #[inline(always)]
    fn enter(&mut self, item: &I, dense_index: Option<usize>, index: u32) {
        match self.place(item, dense_index) {
            Place::Dense(slot) => {
                let word = slot / D::PER_WORD;
                if word >= self.dense.len() {
                    self.dense.resize((word + 1).next_multiple_of(1024), 0);
                }
                D::new(index).write(&mut self.dense[word], slot);
            }
            Place::Packed(key) => {
                if !self.grid.take(key, stage_of(item), D::new(index)) {
                    grow_to(&mut self.packed, stage_of(item)).insert(key, D::new(index));
                }
            }
            Place::Plain => {
                grow_to(&mut self.plain, stage_of(item)).insert_unique(
                    hash(item),
                    index,
                    |&index| hash(&self.items[index]),
                );
            }
        }
    }

    /// Frees the tables of the stages before that of `item`, which most schemata never return to.
    /// `work` counts the run's firings so far, from which the grid judges whether it pays.
    #[inline(always)]
    pub(crate) fn retire_before(&mut self, item: &I, work: u64) {
        if stage_of(item) > self.retired && self.may_retire {
            self.retire(stage_of(item), item.pack(), work);
        }
    }

    #[cold]
    fn retire(&mut self, end: usize, first: Option<u64>, work: u64) {
        self.grid.advance::<D>(end, first, work);
        for (key, id) in grow_to(&mut self.packed, end).iter() {
            self.grid.take(key, end, id);
        }
        for stage in self.retired..end {
            self.plain.get_mut(stage).map(std::mem::take);
            let table = std::mem::take(grow_to(&mut self.packed, stage));
            grow_to(&mut self.packed, end).inherit(table);
        }
        self.retired = end;
    }

    #[inline(always)]
    pub(crate) fn is_retired(&self, item: &I) -> bool {
        stage_of(item) < self.retired
    }

    /// Rebuilds the tables of the retired stages.
    #[cold]
    pub(crate) fn restore(&mut self, dense_index: impl Fn(&I) -> Option<usize>) {
        for index in 0..self.items.len() as u32 {
            let item = self.items[index].clone();
            if self.is_retired(&item) {
                self.enter(&item, dense_index(&item), index);
            }
        }
        (self.retired, self.may_retire) = (0, false);
    }

    pub(crate) fn bytes(&self) -> usize {
        self.items.bytes()
            + size_of_val(self.dense.as_slice())
            + self.grid.bytes()
            + self.packed.iter().skip(self.retired).map(Keys::bytes).sum::<usize>()
            + self.plain.iter().skip(self.retired).map(HashTable::allocation_size).sum::<usize>()
    }
}

impl<I: Item> Store<I, u32> {
    /// Keeps every stage's table, so that any item can be found and the latest removed.
    pub(crate) fn keep_all(&mut self) {
        self.may_retire = false;
    }

    /// Removes the latest item.
    pub(crate) fn pop(&mut self, dense_index: impl Fn(&I) -> Option<usize>) -> Option<I> {
        let item = self.items.pop()?;
        let (stage, index) = (stage_of(&item), self.items.len() as u32);
        match self.place(&item, dense_index(&item)) {
            Place::Dense(slot) => self.dense[slot] = 0,
            Place::Packed(key) => self.packed[stage].remove(key),
            Place::Plain => {
                let entry = self.plain[stage].find_entry(hash(&item), |&old| old == index);
                _ = entry.map(|entry| entry.remove());
            }
        }
        Some(item)
    }
}

enum Place {
    Dense(usize),
    Packed(u64),
    Plain,
}
