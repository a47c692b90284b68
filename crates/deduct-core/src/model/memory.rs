//! What rules remember of the items that they have seen, and how that is undone.

/// The state that one or more rules keep during a run, such as the indexes of their joins.
pub trait Memory: Default {
    fn revise(&mut self, revision: Revision);

    fn bytes(&self) -> usize;
}

impl Memory for () {
    fn revise(&mut self, _: Revision) {}

    fn bytes(&self) -> usize {
        0
    }
}

impl<A: Memory, B: Memory> Memory for (A, B) {
    fn revise(&mut self, revision: Revision) {
        self.0.revise(revision);
        self.1.revise(revision);
    }

    fn bytes(&self) -> usize {
        self.0.bytes() + self.1.bytes()
    }
}

impl<M: Memory> Memory for Vec<M> {
    fn revise(&mut self, revision: Revision) {
        self.iter_mut().for_each(|memory| memory.revise(revision));
    }

    fn bytes(&self) -> usize {
        self.iter().map(M::bytes).sum()
    }
}

/// What a [stepwise](crate::Incremental) run asks of each memory.
#[derive(Clone, Copy, Debug)]
pub enum Revision {
    /// Set a checkpoint, or *mark*. Marks are numbered from 0.
    Mark,
    /// Return to the mark with this number, and forget the later ones.
    Rewind(usize),
}

/// The changes to one table since the first mark, so that they can be undone. Without a mark it keeps nothing.
#[derive(Debug)]
pub struct Trail<T> {
    changes: Vec<T>,
    marks: Vec<usize>,
}

impl<T> Default for Trail<T> {
    fn default() -> Self {
        Self { changes: Vec::new(), marks: Vec::new() }
    }
}

impl<T> Trail<T> {
    #[inline(always)]
    pub(crate) fn has_marks(&self) -> bool {
        !self.marks.is_empty()
    }

    #[inline(always)]
    pub(crate) fn note(&mut self, change: impl FnOnce() -> T) {
        if self.has_marks() {
            std::hint::cold_path();
            self.changes.push(change());
        }
    }

    /// Sets a mark or returns to one. The caller must undo the changes that this returns, latest first.
    pub(crate) fn revise(&mut self, revision: Revision) -> impl Iterator<Item = T> {
        match revision {
            Revision::Mark => self.marks.push(self.changes.len()),
            Revision::Rewind(mark) => self.marks.truncate(mark + 1),
        }
        self.changes.drain(self.marks.last().copied().unwrap_or(0)..).rev()
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.changes.as_slice())
    }
}
