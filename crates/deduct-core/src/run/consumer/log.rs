//! The consumer that keeps every step, for a forest.

use super::{Batches, Consumer, Fault, Fired};
use crate::algebra::{Forest, LabelHash, Log, Step};
use crate::join::{Hit, Lanes};
use crate::model::{Limits, Revision, Stop};

#[derive(Clone, Debug)]
pub(crate) struct StepLog<L> {
    log: Log<L>,
    /// The numbers of items and of partial results.
    nodes: (usize, usize),
    label_hash: LabelHash<L>,
    /// The log's length at each mark.
    marks: Vec<usize>,
}

impl<L: Copy + PartialEq> StepLog<L> {
    pub(crate) fn new() -> Self {
        Self { log: Log::default(), nodes: (0, 0), label_hash: None, marks: Vec::new() }
    }

    pub(crate) fn pack(&self, goals: &[u32], limits: &Limits) -> Result<Forest<L>, Stop> {
        self.log.pack(self.nodes, goals, self.label_hash, limits)
    }
}

impl<L: Copy + PartialEq> Consumer<L> for StepLog<L> {
    fn batches(&self) -> Batches {
        Batches::None
    }

    fn clear(&mut self) {
        *self = Self::new();
    }

    fn take(&mut self, fired: &mut Fired<L>, lanes: &Lanes) -> Result<(), Fault> {
        (self.nodes, self.label_hash) = ((fired.items, fired.partial as usize), fired.label_hash);
        match &mut fired.chunks {
            Some(chunks) => self.log.0.adopt(chunks),
            None => {
                self.log.0.extend(&fired.steps);
                fired.steps.clear();
            }
        }
        self.log.add_repeatable(&mut fired.repeatable);
        for &Hit { head, pair, label } in &fired.hits {
            lanes.each_firing(pair, |tails| self.log.0.push(Step { head, tails, label }));
        }
        fired.repeatable.clear();
        Ok(())
    }

    fn finish(&mut self, fired: &mut Fired<L>, _: &mut Lanes) {
        self.log.0.extend(&fired.steps);
    }

    fn revise(&mut self, revision: Revision, fired: &Fired<L>) {
        match revision {
            Revision::Mark => self.marks.push(self.log.0.len()),
            Revision::Rewind(mark) => {
                self.marks.truncate(mark + 1);
                (self.marks[mark]..self.log.0.len()).for_each(|_| _ = self.log.0.pop());
                self.nodes = (fired.items, fired.partial as usize);
            }
        }
    }

    fn bytes(&self) -> usize {
        self.log.0.bytes()
    }
}
