//! Steps that differ only in their side conditions, which count once.

use hashbrown::HashTable;

use super::{Notes, Step};
use crate::model::{Revision, Trail, hash};

pub(super) struct Repeats<L> {
    seen: HashTable<Step<L>>,
    /// How many there may be before the old ones are dropped, and the stage that was sifted last.
    most: usize,
    stage: u32,
    /// From the first mark on, none is ever dropped.
    trail: Trail<Step<L>>,
}

impl<L> Default for Repeats<L> {
    fn default() -> Self {
        Self { seen: HashTable::new(), most: 0, stage: 0, trail: Trail::default() }
    }
}

fn key<L>(step: &Step<L>) -> u64 {
    hash(&(step.head, step.tails))
}

impl<L: Copy + PartialEq> Repeats<L> {
    /// Moves the steps that are no repetitions among the others.
    pub(super) fn sift(
        &mut self,
        notes: &mut Notes<L>,
        stage: u32,
        is_settled: impl Fn(u32) -> bool,
    ) {
        // Within a stage, a step may still be repeated after its conclusion is settled.
        let is_new_stage = std::mem::replace(&mut self.stage, stage) != stage;
        if is_new_stage && !self.trail.has_marks() && self.seen.len() > self.most {
            self.seen.retain(|step| !is_settled(step.head));
            self.most = 2 * self.seen.len() + 1024;
        }
        for step in notes.repeatable.drain(..) {
            if self.seen.find(key(&step), |old| *old == step).is_none() {
                self.seen.insert_unique(key(&step), step, key);
                self.trail.note(|| step);
                notes.steps.push(step);
            }
        }
    }

    pub(super) fn revise(&mut self, revision: Revision) {
        for step in self.trail.revise(revision) {
            _ = self.seen.find_entry(key(&step), |old| *old == step).map(|entry| entry.remove());
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.seen.allocation_size() + self.trail.bytes()
    }
}
