//! The third layer: the set of a run's items, and the orders in which they get their turns.

mod agenda;
mod cells;
mod store;

pub(crate) use agenda::Agenda;
pub use agenda::Order;
pub(crate) use cells::{Cell, Cells};
pub(crate) use store::{Keys, Redundancy, Store, Subsumers};

use crate::model::{Chunks, Statistics};

/// Every item that a schema derives.
#[derive(Clone, Debug)]
pub struct Chart<I> {
    pub(crate) items: Chunks<I>,
    pub(crate) goals: Vec<u32>,
    pub(crate) statistics: Statistics,
}

impl<I> Chart<I> {
    pub(crate) fn new(items: Chunks<I>, goals: Vec<u32>, statistics: Statistics) -> Self {
        Self { items, goals, statistics }
    }

    /// Whether a goal was derived.
    pub fn is_accepted(&self) -> bool {
        !self.goals.is_empty()
    }

    /// The items, each once, in the order in which they were first derived.
    pub fn items(&self) -> impl DoubleEndedIterator<Item = &I> + Clone {
        self.items.iter()
    }

    /// The goals among the items.
    pub fn goals(&self) -> impl ExactSizeIterator<Item = &I> {
        self.goals.iter().map(|&index| &self.items[index])
    }

    /// The work that the run did.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }
}
