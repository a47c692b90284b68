//! The index of a join: for each key, the bindings of the items seen on either side.

use std::hash::Hash;

use hashbrown::HashTable;

use crate::model::{Revision, Trail, grow_to, hash};

/// Consecutive entries in an [`Arena`]. Its capacity is `len` rounded up to a power of two.
#[derive(Clone, Copy, Default)]
struct Bucket {
    start: u32,
    len: u32,
}

/// All buckets of one side in one vector: contiguous to scan, with no allocation of their own.
struct Arena<T> {
    entries: Vec<T>,
    free: Free,
}

/// Free lists: the starts of the ranges that buckets have moved out of, by the logarithm of their size.
#[derive(Default)]
struct Free(Vec<Vec<u32>>);

impl Free {
    #[inline(always)]
    fn take(&mut self, capacity: u32) -> Option<u32> {
        self.0.get_mut(capacity.ilog2() as usize)?.pop()
    }

    fn give(&mut self, start: u32, capacity: u32) {
        grow_to(&mut self.0, capacity.ilog2() as usize).push(start);
    }
}

impl<T: Clone> Arena<T> {
    #[inline(always)]
    fn get(&self, bucket: Bucket) -> &[T] {
        &self.entries[bucket.start as usize..][..bucket.len as usize]
    }

    #[inline(always)]
    fn push(&mut self, bucket: &mut Bucket, entry: T) {
        if bucket.len == 0 {
            if let Some(start) = self.free.take(1) {
                bucket.start = start;
            } else {
                *bucket = Bucket { start: self.entries.len() as u32, len: 1 };
                self.reserve(1);
                return self.entries.push(entry);
            }
        } else if bucket.len.is_power_of_two() {
            self.relocate(bucket, bucket.len, 2 * bucket.len);
        }
        self.entries[(bucket.start + bucket.len) as usize] = entry;
        bucket.len += 1;
    }

    /// Undoes a push, and any doubling that it took.
    fn pop(&mut self, bucket: &mut Bucket) {
        bucket.len -= 1;
        if bucket.len == 0 {
            self.free.give(bucket.start, 1);
        } else if bucket.len.is_power_of_two() {
            self.relocate(bucket, 2 * bucket.len, bucket.len);
        }
    }

    /// Grows by half and not by doubling, since unused capacity here would be much of a chart's memory.
    #[inline(always)]
    fn reserve(&mut self, more: usize) {
        if self.entries.capacity() - self.entries.len() < more {
            self.entries.reserve_exact((self.entries.len() / 2).max(more).max(64));
        }
    }

    /// Moves a bucket from its range of capacity `old` to one of capacity `new`.
    #[inline(never)]
    fn relocate(&mut self, bucket: &mut Bucket, old: u32, new: u32) {
        let (from, end) = (bucket.start as usize, self.entries.len());
        self.free.give(bucket.start, old);
        let entries = from..from + bucket.len as usize;
        if let Some(start) = self.free.take(new) {
            bucket.start = start;
            entries.zip(start as usize..).for_each(|(from, to)| self.entries.swap(from, to));
        } else {
            bucket.start = end as u32;
            self.reserve(new as usize);
            // A further copy is only padding, since `T` has no default value to fill the range with.
            while self.entries.len() < end + new as usize {
                self.entries.extend_from_within(entries.clone());
            }
        }
    }
}

pub struct Index<K, A, B> {
    keys: HashTable<(K, Bucket, Bucket)>,
    left: Arena<A>,
    right: Arena<B>,
    /// For undoing: the key of each entry that was added, and whether it is a left premise.
    trail: Trail<(K, bool)>,
}

impl<K, A, B> Default for Index<K, A, B> {
    fn default() -> Self {
        Self {
            keys: HashTable::new(),
            trail: Trail::default(),
            left: Arena { entries: Vec::new(), free: Default::default() },
            right: Arena { entries: Vec::new(), free: Default::default() },
        }
    }
}

/// The two buckets of `key`.
#[inline(always)]
fn buckets<'a, K: Clone + Eq + Hash>(
    keys: &'a mut HashTable<(K, Bucket, Bucket)>,
    key: &K,
) -> &'a mut (K, Bucket, Bucket) {
    keys.entry(hash(key), |entry| entry.0 == *key, |entry| hash(&entry.0))
        .or_insert_with(|| (key.clone(), Bucket::default(), Bucket::default()))
        .into_mut()
}

impl<K: Clone + Eq + Hash, A: Clone, B: Clone> Index<K, A, B> {
    /// Files a left premise, and returns its partners so far.
    #[inline(never)]
    pub(crate) fn add_left(&mut self, key: &K, entry: A) -> &[B] {
        self.trail.note(|| (key.clone(), true));
        let (_, left, right) = buckets(&mut self.keys, key);
        self.left.push(left, entry);
        self.right.get(*right)
    }

    /// Files a right premise, and returns its partners so far.
    #[inline(never)]
    pub(crate) fn add_right(&mut self, key: &K, entry: B) -> &[A] {
        self.trail.note(|| (key.clone(), false));
        let (_, left, right) = buckets(&mut self.keys, key);
        self.right.push(right, entry);
        self.left.get(*left)
    }

    pub(crate) fn revise(&mut self, revision: Revision) {
        for (key, is_left) in self.trail.revise(revision) {
            let Ok(mut entry) = self.keys.find_entry(hash(&key), |entry| entry.0 == key) else {
                continue;
            };
            let (_, left, right) = entry.get_mut();
            if is_left {
                self.left.pop(left);
            } else {
                self.right.pop(right);
            }
            if left.len + right.len == 0 {
                entry.remove();
            }
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        self.keys.allocation_size()
            + self.trail.bytes()
            + self.left.entries.capacity() * size_of::<A>()
            + self.right.entries.capacity() * size_of::<B>()
    }
}
