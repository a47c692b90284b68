//! The index of a join: for each key, the bindings of the items seen on either side.

use std::hash::Hash;

use hashbrown::HashTable;

use crate::model::{Revision, Trail, hash};

/// Consecutive entries in an [`Arena`]. Its capacity is `len` rounded up to a power of two.
#[derive(Clone, Copy, Default)]
struct Bucket {
    start: u32,
    len: u32,
}

/// All buckets of one side in one vector: contiguous to scan, with no allocation of their own.
struct Arena<T> {
    entries: Vec<T>,
    /// The starts of the ranges that buckets have outgrown, by the logarithm of their capacity.
    free: [Vec<u32>; 32],
}

impl<T: Clone> Arena<T> {
    #[inline(always)]
    fn get(&self, bucket: Bucket) -> &[T] {
        &self.entries[bucket.start as usize..][..bucket.len as usize]
    }

    #[inline(always)]
    fn push(&mut self, bucket: &mut Bucket, entry: T) {
        if bucket.len == 0 {
            if let Some(start) = self.free[0].pop() {
                bucket.start = start;
            } else {
                *bucket = Bucket { start: self.entries.len() as u32, len: 1 };
                self.reserve(1);
                return self.entries.push(entry);
            }
        } else if bucket.len.is_power_of_two() {
            self.double(bucket);
        }
        self.entries[(bucket.start + bucket.len) as usize] = entry;
        bucket.len += 1;
    }

    /// Undoes a push, and any doubling that it took.
    fn pop(&mut self, bucket: &mut Bucket) {
        bucket.len -= 1;
        let (old, len) = (bucket.start as usize, bucket.len as usize);
        if len == 0 {
            self.free[0].push(bucket.start);
        } else if len.is_power_of_two() {
            let class = len.ilog2() as usize;
            self.free[class + 1].push(bucket.start);
            if let Some(start) = self.free[class].pop() {
                bucket.start = start;
                (0..len).for_each(|k| self.entries.swap(old + k, start as usize + k));
            } else {
                bucket.start = self.entries.len() as u32;
                self.entries.extend_from_within(old..old + len);
            }
        }
    }

    /// Grows by half and not by doubling, since unused capacity here would be much of a chart's memory.
    #[inline(always)]
    fn reserve(&mut self, more: usize) {
        if self.entries.capacity() - self.entries.len() < more {
            self.entries.reserve_exact((self.entries.len() / 2).max(more).max(64));
        }
    }

    #[inline(never)]
    fn double(&mut self, bucket: &mut Bucket) {
        let (old, len) = (bucket.start as usize, bucket.len as usize);
        let class = len.ilog2() as usize;
        self.free[class].push(bucket.start);
        if let Some(start) = self.free[class + 1].pop() {
            bucket.start = start;
            for k in 0..len {
                self.entries.swap(old + k, start as usize + k);
            }
        } else {
            bucket.start = self.entries.len() as u32;
            self.reserve(2 * len);
            // The second copy only fills the room.
            self.entries.extend_from_within(old..old + len);
            self.entries.extend_from_within(old..old + len);
        }
    }
}

pub struct Index<K, A, B> {
    keys: HashTable<(K, Bucket, Bucket)>,
    left: Arena<A>,
    right: Arena<B>,
    /// The key of each entry, and whether that is on the left.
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

impl<K: Clone + Eq + Hash, A: Clone, B: Clone> Index<K, A, B> {
    #[inline(always)]
    fn buckets<'a>(
        keys: &'a mut HashTable<(K, Bucket, Bucket)>,
        key: &K,
    ) -> &'a mut (K, Bucket, Bucket) {
        keys.entry(hash(key), |entry| entry.0 == *key, |entry| hash(&entry.0))
            .or_insert_with(|| (key.clone(), Bucket::default(), Bucket::default()))
            .into_mut()
    }

    /// Files a left premise, and returns its partners so far.
    #[inline(never)]
    pub(crate) fn add_left(&mut self, key: &K, entry: A) -> &[B] {
        self.trail.note(|| (key.clone(), true));
        let (_, left, right) = Self::buckets(&mut self.keys, key);
        self.left.push(left, entry);
        self.right.get(*right)
    }

    /// Files a right premise, and returns its partners so far.
    #[inline(never)]
    pub(crate) fn add_right(&mut self, key: &K, entry: B) -> &[A] {
        self.trail.note(|| (key.clone(), false));
        let (_, left, right) = Self::buckets(&mut self.keys, key);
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
