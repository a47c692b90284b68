//! The errors of a run that gives up.

use std::fmt;

use crate::model::{Chunks, Statistics, Stop};

/// A run gave up. This says nothing about whether the input is accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interrupted {
    pub(crate) stop: Stop,
    pub(crate) statistics: Statistics,
}

impl Interrupted {
    /// Why the run gave up.
    pub fn stop(&self) -> Stop {
        self.stop
    }

    /// The work done until then.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }
}

impl fmt::Display for Interrupted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "gave up after {} items: {}", self.statistics.items(), self.stop)
    }
}

impl std::error::Error for Interrupted {}

/// A run gave up, and these are the items that it had derived.
#[derive(Clone)]
pub struct Unfinished<I> {
    items: Chunks<I>,
    interrupted: Interrupted,
}

impl<I> Unfinished<I> {
    pub(crate) fn new(items: Chunks<I>, stop: Stop, statistics: Statistics) -> Self {
        Self { items, interrupted: Interrupted { stop, statistics } }
    }

    /// The items, each once, in the order in which they were first derived.
    pub fn items(&self) -> impl DoubleEndedIterator<Item = &I> + Clone {
        self.items.iter()
    }

    /// Why the run gave up.
    pub fn stop(&self) -> Stop {
        self.interrupted.stop
    }

    /// The work done until then.
    pub fn statistics(&self) -> &Statistics {
        &self.interrupted.statistics
    }
}

impl<I> From<Unfinished<I>> for Interrupted {
    fn from(unfinished: Unfinished<I>) -> Self {
        unfinished.interrupted
    }
}

/// It leaves the items out, since they may be millions.
impl<I> fmt::Debug for Unfinished<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut unfinished = f.debug_struct("Unfinished");
        unfinished.field("stop", &self.stop()).field("items", &self.items.len()).finish()
    }
}

impl<I> fmt::Display for Unfinished<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.interrupted.fmt(f)
    }
}

impl<I> std::error::Error for Unfinished<I> {}
