//! The steps of proofs, and the filter that counts a repeated step once.

use hashbrown::HashTable;

use crate::model::{Meter, Revision, Stop, Trail, hash};

/// One step of a proof, by the ids of its nodes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Step<L> {
    /// The conclusion.
    pub(crate) head: u32,
    /// The premises other than side conditions, padded with `NONE`.
    pub(crate) tails: [u32; 2],
    pub(crate) label: Option<L>,
}

/// A label need only be `PartialEq`. This is its hash function, if `rules!` has found one.
pub type LabelHash<L> = Option<fn(&L) -> u64>;

/// The steps seen so far, among those that may be fired more than once: axioms, and steps whose side
/// conditions can be met in several ways.
pub(crate) struct Repeats<L> {
    /// Each step with its hash.
    seen: HashTable<(Step<L>, u32)>,
    trail: Trail<(Step<L>, u32)>,
    /// The size from which it is worth looking for steps to forget.
    crowded: usize,
}

impl<L> Default for Repeats<L> {
    fn default() -> Self {
        Self { seen: HashTable::new(), trail: Trail::default(), crowded: 0 }
    }
}

/// Stretches a stored hash to 64 bits, since `HashTable` reads both the lowest and the highest.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl<L: Copy + PartialEq> Repeats<L> {
    /// Moves each step from `steps` to `new`, unless it was seen before.
    pub(crate) fn sift(
        &mut self,
        steps: &mut Vec<Step<L>>,
        label_hash: LabelHash<L>,
        meter: &mut Meter,
        mut new: impl FnMut(Step<L>),
    ) -> Result<(), Stop> {
        for step in steps.drain(..) {
            let label = step.label.as_ref().zip(label_hash).map_or(0, |(label, hash)| hash(label));
            let hash = hash(&(step.head, step.tails[0], step.tails[1], label as u32)) as u32;
            // Without a hash function, a step is compared with all that differ only in their labels.
            let mut compared = 0;
            let is_it = |(old, _): &(Step<L>, u32)| {
                compared += 1;
                *old == step
            };
            if self.seen.find(widen(hash), is_it).is_none() {
                self.seen.insert_unique(widen(hash), (step, hash), |old| widen(old.1));
                self.trail.note(|| (step, hash));
                new(step);
            }
            meter.tick(compared, || self.bytes())?;
        }
        Ok(())
    }

    /// Saves memory by forgetting the steps for conclusions that can get no more.
    pub(crate) fn forget(&mut self, is_finished: impl Fn(u32) -> bool) {
        // Not in a run with marks: after a rewind, a finished conclusion may get steps again.
        if self.seen.len() > self.crowded && !self.trail.has_marks() {
            self.seen.retain(|(step, _)| !is_finished(step.head));
            self.crowded = 2 * self.seen.len() + 1024;
        }
    }

    /// Forgets all steps, in a time that does not depend on how many there once were.
    pub(crate) fn clear(&mut self) {
        self.seen.clear();
        self.seen.shrink_to(64, |old| widen(old.1));
    }

    pub(crate) fn revise(&mut self, revision: Revision) {
        for (step, hash) in self.trail.revise(revision) {
            _ = self.seen.find_entry(widen(hash), |old| old.0 == step).map(|entry| entry.remove());
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        self.seen.allocation_size() + self.trail.bytes()
    }
}
