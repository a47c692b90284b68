//! The result of a finished run.

use crate::store::Chunks;
use crate::{Schema, Statistics};

/// Every item that a schema derives.
#[derive(Clone, Debug)]
pub struct Chart<I> {
    pub(crate) items: Chunks<I>,
    pub(crate) goals: Vec<u32>,
    statistics: Statistics,
}

/// The indexes of the goals among `items`.
pub(crate) fn goals<S: Schema>(schema: &S, items: &Chunks<S::Item>) -> Vec<u32> {
    let mut goals = Vec::new();
    // `for_each` loops over each chunk in turn, which `for` does not.
    items.iter().enumerate().for_each(|(index, item)| {
        if schema.is_goal(item) {
            goals.push(index as u32);
        }
    });
    goals
}

impl<I> Chart<I> {
    pub(crate) fn new(
        schema: &impl Schema<Item = I>,
        items: Chunks<I>,
        statistics: Statistics,
    ) -> Self {
        Self { goals: goals(schema, &items), items, statistics }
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
