//! Taking back what a rule has remembered.

/// What an [incremental](crate::Incremental) run asks of its rules' memories.
#[derive(Clone, Copy, Debug)]
pub enum Revision {
    /// Note the present state.
    Mark,
    /// Return to the mark with this number, and forget the later ones.
    Rewind(usize),
}

/// The changes to one table since the first mark. Without a mark it keeps nothing.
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

    /// Gives the changes that are to be undone, the latest first.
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
