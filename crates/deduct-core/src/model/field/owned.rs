//! Counting the memory that items own.

use std::collections::HashSet;
use std::hash::{Hash, Hasher};

use foldhash::fast::FixedState;

/// The heap memory of a run's items, which counts towards its [`Limits`](crate::Limits).
#[derive(Debug, Default)]
pub struct Owned {
    pub(crate) bytes: usize,
    /// The addresses of the shared values that are counted, as a set and, for `rewind`, in order. The
    /// chart keeps these values alive, so no address is reused.
    shared: HashSet<usize, FixedState>,
    order: Vec<usize>,
}

impl Owned {
    /// Counts one allocation of so many bytes.
    #[inline]
    pub fn add(&mut self, bytes: usize) {
        // An allocator has a header, and rounds up.
        self.bytes += if bytes == 0 { 0 } else { (bytes + 8).next_multiple_of(16).max(32) };
    }

    /// Whether a value behind a shared pointer is met for the first time, and so is still to be counted.
    pub fn is_new<T: ?Sized>(&mut self, shared: &T) -> bool {
        let address = std::ptr::from_ref(shared).addr();
        let is_new = self.shared.insert(address);
        if is_new {
            self.order.push(address);
            self.bytes += 3 * size_of::<usize>();
        }
        is_new
    }

    /// Estimates what a value owns by the number of bytes that it feeds to a hasher.
    #[inline]
    pub fn estimate<T: Hash + ?Sized>(&mut self, value: &T) {
        if std::mem::needs_drop::<T>() {
            let mut hashed = Length(0);
            value.hash(&mut hashed);
            self.add(hashed.0);
        }
    }

    pub(crate) fn mark(&self) -> (usize, usize) {
        (self.bytes, self.order.len())
    }

    pub(crate) fn rewind(&mut self, (bytes, shared): (usize, usize)) {
        self.bytes = bytes;
        self.order.drain(shared..).for_each(|address| _ = self.shared.remove(&address));
    }
}

struct Length(usize);

impl Hasher for Length {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        self.0 += bytes.len();
    }

    fn finish(&self) -> u64 {
        0
    }
}
