//! An agenda that goes cell by cell: by ascending end, and within that by descending start.

use std::collections::BinaryHeap;

use crate::model::{Item, stage_of};

/// The items with one stage and one start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Cell {
    pub(crate) stage: u32,
    pub(crate) start: u32,
}

impl Cell {
    #[inline(always)]
    pub(crate) fn of<I: Item>(item: &I) -> Self {
        let stage = stage_of(item);
        let start = I::span(item).map_or(0, |span| span.start.min(stage));
        Self { stage: stage as u32, start: start as u32 }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Cells {
    pub(crate) now: Cell,
    /// The items of the current cell. An item that is derived for an earlier cell, as a predicted one is,
    /// joins them.
    batch: Vec<u32>,
    /// How many of them have had their turn.
    done: usize,
    /// The items of this stage's later cells, by start. `starts` lists the cells that are not empty.
    cells: Vec<Vec<u32>>,
    starts: BinaryHeap<u32>,
    /// The items of later stages, by stage, as `(start, index)`.
    stages: Vec<Vec<(u32, u32)>>,
    /// The number of items in `cells` and `stages`.
    waiting: usize,
}

impl Cells {
    #[inline(always)]
    pub(crate) fn push(&mut self, cell: Cell, index: u32) {
        if cell.stage <= self.now.stage && cell.start >= self.now.start {
            self.batch.push(index);
        } else {
            self.push_elsewhere(cell, index);
        }
    }

    #[inline(never)]
    fn push_elsewhere(&mut self, Cell { stage, start }: Cell, index: u32) {
        if stage < self.now.stage {
            return self.batch.push(index);
        }
        self.waiting += 1;
        if stage == self.now.stage {
            self.push_into_stage(start, index);
        } else {
            crate::model::grow_to(&mut self.stages, stage as usize).push((start, index));
        }
    }

    #[inline(always)]
    fn push_into_stage(&mut self, start: u32, index: u32) {
        let cell = crate::model::grow_to(&mut self.cells, start as usize);
        if cell.is_empty() {
            self.starts.push(start);
        }
        cell.push(index);
    }

    /// The next item of the batch.
    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<u32> {
        let index = *self.batch.get(self.done)?;
        self.done += 1;
        Some(index)
    }

    #[inline(always)]
    pub(crate) fn batch(&self) -> &[u32] {
        &self.batch
    }

    /// The start of the next cell of this stage that has an item.
    #[inline(always)]
    pub(crate) fn next_start(&self) -> Option<u32> {
        self.starts.peek().copied()
    }

    /// Turns to the next stage that has an item, and gives the start of its first cell.
    pub(crate) fn next_stage(&mut self) -> Option<u32> {
        let stage = (self.now.stage as usize + 1..self.stages.len())
            .find(|&stage| !self.stages[stage].is_empty())?;
        self.now.stage = stage as u32;
        for (start, index) in std::mem::take(&mut self.stages[stage]) {
            self.push_into_stage(start, index);
        }
        self.next_start()
    }

    /// Makes the cell at `start` the current one. No cell with a greater start may still have items.
    #[inline(always)]
    pub(crate) fn turn_to(&mut self, start: u32) {
        (self.now.start, self.done) = (start, 0);
        self.batch.clear();
        if self.next_start() == Some(start) {
            self.starts.pop();
            self.batch.append(&mut self.cells[start as usize]);
            self.waiting -= self.batch.len();
        }
    }

    /// Empties the agenda, and turns to `stage`.
    pub(crate) fn reset(&mut self, stage: u32) {
        if self.waiting > 0 {
            *self = Self::default();
        }
        self.now.stage = stage;
        self.turn_to(0);
    }

    pub(crate) fn bytes(&self) -> usize {
        (self.batch.capacity() + 2 * self.waiting) * size_of::<u32>()
    }
}
