//! A vector that grows in chunks of a fixed size.

use std::ops::Index;

pub(crate) const CHUNK: usize = 1 << 12;

/// A vector in pieces of one size. It has little slack, and the allocator reuses the pieces from
/// one run to the next, which spares the page faults of a large vector.
#[derive(Clone, Debug)]
pub(crate) struct Chunks<T> {
    full: Vec<Vec<T>>,
    last: Vec<T>,
}

impl<T> Default for Chunks<T> {
    fn default() -> Self {
        Self { full: Vec::new(), last: Vec::new() }
    }
}

impl<T> Chunks<T> {
    #[inline(always)]
    pub(crate) fn push(&mut self, value: T) {
        if self.last.len() == CHUNK {
            self.next_chunk();
        }
        self.last.push(value);
    }

    pub(crate) fn extend(&mut self, mut values: &[T])
    where
        T: Clone,
    {
        while !values.is_empty() {
            if self.last.len() == CHUNK {
                self.next_chunk();
            }
            let (fitting, rest) = values.split_at(values.len().min(CHUNK - self.last.len()));
            self.last.extend_from_slice(fitting);
            values = rest;
        }
    }

    /// Takes over whole chunks, without copying them. They come before the values of a chunk that is not full.
    pub(crate) fn adopt(&mut self, chunks: &mut Vec<Vec<T>>) {
        debug_assert!(chunks.iter().all(|chunk| chunk.len() == CHUNK));
        self.full.append(chunks);
    }

    /// A `Chunks<()>` of the same length, for a caller that must not know the type.
    pub(crate) fn erased(&self) -> Chunks<()> {
        Chunks { full: vec![vec![(); CHUNK]; self.full.len()], last: vec![(); self.last.len()] }
    }

    pub(crate) fn pop(&mut self) -> Option<T> {
        if self.last.is_empty() {
            self.last = self.full.pop()?;
        }
        self.last.pop()
    }

    #[cold]
    fn next_chunk(&mut self) {
        self.full.push(std::mem::replace(&mut self.last, Vec::with_capacity(CHUNK)));
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.full.len() * CHUNK + self.last.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.len() * size_of::<T>()
    }

    pub(crate) fn chunks(&self) -> impl DoubleEndedIterator<Item = &[T]> + Clone {
        self.full.iter().chain([&self.last]).map(Vec::as_slice)
    }

    /// The values from the index `first` on, in pieces.
    pub(crate) fn chunks_from(&self, first: usize) -> impl Iterator<Item = &[T]> {
        let mut offset = first % CHUNK;
        self.chunks().skip(first / CHUNK).map(move |chunk| &chunk[std::mem::take(&mut offset)..])
    }

    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = &T> + Clone {
        self.chunks().flatten()
    }
}

impl<T> Index<u32> for Chunks<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, index: u32) -> &T {
        &self.full.get(index as usize / CHUNK).unwrap_or(&self.last)[index as usize % CHUNK]
    }
}

/// The entry at `index`, after `entries` has been grown to have one.
#[inline(always)]
pub(crate) fn grow_to<T: Default>(entries: &mut Vec<T>, index: usize) -> &mut T {
    if index >= entries.len() {
        entries.resize_with(index + 1, T::default);
    }
    &mut entries[index]
}
