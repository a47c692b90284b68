//! Pruning: only the most promising items of each cell or stage take part in later ones.

use std::fmt;

use crate::run::Cutoff;

/// Which items `I` a [pruned](crate::Run::pruned) run keeps.
///
/// An item's score is its inside value times its merit. A cell or a stage is worked on in full, and
/// then the items that fall out of the beam take part in no later one. A goal is never pruned.
pub struct Beam<'a, I> {
    pub(crate) cutoff: Cutoff,
    pub(crate) ln_merit: Box<dyn Fn(&I) -> f64 + 'a>,
}

impl<'a, I> Beam<'a, I> {
    /// A beam, as yet infinite, over the items with one span. It needs rules whose conclusions span
    /// their premises, as bottom-up ones do.
    pub fn per_cell() -> Self {
        let cutoff =
            Cutoff { is_per_cell: true, width: usize::MAX, threshold: 0.0, spares_empty: false };
        Self { cutoff, ln_merit: Box::new(|_| 0.0) }
    }

    /// The same over the items of one [stage](crate::Item::stage). The run stays on the agenda.
    pub fn per_stage() -> Self {
        let mut beam = Self::per_cell();
        beam.cutoff.is_per_cell = false;
        beam
    }

    /// Keeps so many items at most. Ties are broken the same way on every run.
    #[must_use]
    pub fn with_width(mut self, width: usize) -> Self {
        self.cutoff.width = width;
        self
    }

    /// Keeps only the items whose score is at least this share of the best one's.
    #[must_use]
    pub fn with_threshold(mut self, threshold: f64) -> Self {
        self.cutoff.threshold = threshold;
        self
    }

    /// Keeps every item that spans no word, and gives it no place in the beam. Predictions are such items.
    /// They all have the same inside value, so that a beam would choose among them blindly.
    #[must_use]
    pub fn sparing_empty_spans(mut self) -> Self {
        self.cutoff.spares_empty = true;
        self
    }

    /// Sets the natural logarithm of the figure of merit, such as an estimate of the outside value.
    /// By default each item has the merit 1. An item of merit 0 is always pruned.
    #[must_use]
    pub fn with_ln_merit(self, ln_merit: impl Fn(&I) -> f64 + 'a) -> Self {
        Self { ln_merit: Box::new(ln_merit), ..self }
    }
}

impl<I> fmt::Debug for Beam<'_, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Cutoff { is_per_cell, width, threshold, spares_empty } = self.cutoff;
        f.debug_struct("Beam")
            .field("is_per_cell", &is_per_cell)
            .field("width", &width)
            .field("threshold", &threshold)
            .field("spares_empty", &spares_empty)
            .finish_non_exhaustive()
    }
}
