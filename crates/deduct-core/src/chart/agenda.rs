//! The agenda: items that wait for their turn to trigger rules.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use crate::model::{Item, scramble, stage_of};

/// The order in which items leave the agenda. It never changes the set of items derived.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// Oldest first.
    Fifo,
    /// Newest first.
    Lifo,
    /// Lowest [`Item::stage`](crate::Item::stage) first, and oldest first within a stage.
    #[default]
    Staged,
    /// Lowest [`Schema::priority`](crate::Schema::priority) first, and oldest first among equals.
    Priority,
    /// At random, by this seed. For testing.
    Shuffled(u64),
}

/// Holds items by their index in the chart.
pub(crate) enum Agenda {
    Fifo { next: u32, end: u32 },
    Lifo(Vec<u32>),
    Staged(Stages),
    Heap { heap: BinaryHeap<Reverse<(u64, u32)>>, seed: Option<u64> },
}

impl Agenda {
    pub(crate) fn new(order: Order) -> Self {
        match order {
            Order::Fifo => Self::Fifo { next: 0, end: 0 },
            Order::Lifo => Self::Lifo(Vec::new()),
            Order::Staged => Self::Staged(Stages::default()),
            Order::Priority => Self::Heap { heap: BinaryHeap::new(), seed: None },
            Order::Shuffled(seed) => {
                Self::Heap { heap: BinaryHeap::new(), seed: Some(scramble(seed)) }
            }
        }
    }

    pub(crate) fn clear(&mut self) {
        match self {
            Self::Staged(stages) => *stages = Stages::default(),
            Self::Fifo { next, end } => (*next, *end) = (0, 0),
            Self::Lifo(stack) => stack.clear(),
            Self::Heap { heap, .. } => heap.clear(),
        }
    }

    #[inline(always)]
    pub(crate) fn push<I: Item>(&mut self, item: &I, index: u32, priority: impl FnOnce() -> u64) {
        match self {
            Self::Staged(stages) => stages.push(stage_of(item), index),
            Self::Fifo { end, .. } => *end = index + 1,
            Self::Lifo(stack) => stack.push(index),
            Self::Heap { heap, seed } => {
                let priority = match seed {
                    Some(seed) => scramble(*seed ^ u64::from(index)),
                    None => priority(),
                };
                heap.push(Reverse((priority, index)));
            }
        }
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<u32> {
        match self {
            Self::Staged(stages) => stages.pop(),
            Self::Fifo { next, end } => (next < end).then(|| std::mem::replace(next, *next + 1)),
            Self::Lifo(stack) => stack.pop(),
            Self::Heap { heap, .. } => heap.pop().map(|Reverse((_, index))| index),
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        match self {
            Self::Staged(stages) => stages.bytes(),
            Self::Fifo { .. } => 0,
            Self::Lifo(stack) => size_of_val(stack.as_slice()),
            Self::Heap { heap, .. } => size_of_val(heap.as_slice()),
        }
    }
}

/// One queue for each stage.
#[derive(Default)]
pub(crate) struct Stages {
    queues: Vec<VecDeque<u32>>,
    /// No queue below this one holds anything.
    lowest: usize,
}

impl Stages {
    #[inline(always)]
    pub(crate) fn push(&mut self, stage: usize, index: u32) {
        if stage >= self.queues.len() {
            self.queues.resize_with(stage + 1, VecDeque::new);
        }
        self.queues[stage].push_back(index);
        self.lowest = self.lowest.min(stage);
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<u32> {
        loop {
            let queue = self.queues.get_mut(self.lowest)?;
            if let Some(index) = queue.pop_front() {
                return Some(index);
            }
            queue.shrink_to(64);
            self.lowest += 1;
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        self.queues.iter().map(|queue| queue.capacity() * size_of::<u32>()).sum()
    }
}
