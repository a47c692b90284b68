//! The second plan: joins on lanes.
//!
//! In `[B, i, k] [C, k, j] ⊢ [A, i, j]` the position k is shared and then dropped. So the premises
//! that differ only in k make a *row*, with a *lane* for each k: a bit in a mask, and a slot for a
//! value. Two rows are joined by one AND, and their values by one dot product.
//!
//! Nothing here knows the types of a rule. [`crate::rule`] numbers a join's rows and keys, and fires
//! the pairs that are found here.

mod chains;
mod choice;
mod columns;
mod found;
mod join;
mod late;
mod numbers;
mod rows;
mod slots;
mod sweep;

use std::fmt;

use choice::Candidate;
pub use choice::Plan;
pub(crate) use choice::{Attempt, cost};
pub(crate) use found::{Found, Hit, Linked, Pair};
pub(crate) use join::LaneJoin;
pub(crate) use numbers::{Mixer, Numbers};
pub(crate) use rows::{Entry, Head};
pub(crate) use slots::{End, Slots};

use crate::chart::{Cell, Cells};
use crate::model::NONE;

/// Slots are given out in blocks of so many, for the sake of vector instructions.
pub(crate) const BLOCK: u32 = 4;

/// A rule, and one of its joins.
pub(crate) type JoinName = (usize, u8);

/// How a join that has a lane runs.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Place {
    #[default]
    Unknown,
    /// With this number among the candidates.
    Buckets(u32),
    /// With this number among the joins on lanes.
    Rows(u32),
}

/// The agenda and the joins of a run on lanes.
#[derive(Default)]
pub struct Lanes {
    pub(crate) attempt: Attempt,
    pub(crate) cells: Cells,
    /// The cell of the item that is being worked on.
    pub(crate) cell: Cell,
    pub(crate) joins: Vec<LaneJoin>,
    candidates: Vec<Candidate>,
    /// The sum of the candidates' filings from within loops.
    pub(crate) filings: u64,
    /// What lanes can save of one firing.
    firing_cost: u64,
    has_slots: bool,
    pub(crate) slots: Slots,
    pub(crate) found: Found,
    /// The join whose pairs those are. Without one, it is the turn of the inner joins' results.
    pub(crate) turn: Option<u32>,
    /// Whether an inner join holds back results until no sweep is under way.
    pub(crate) has_results: bool,
    /// Whether an item was concluded for a stage that was over.
    pub(crate) has_gone_back: bool,
}

impl fmt::Debug for Lanes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lanes").field("attempt", &self.attempt).finish_non_exhaustive()
    }
}

impl Lanes {
    pub(crate) fn new(attempt: Attempt, has_slots: bool, firing_cost: u64) -> Self {
        Self { attempt, has_slots, firing_cost, ..Self::default() }
    }

    /// Hears of a join that has a lane, and says how it is to run.
    #[cold]
    pub(crate) fn enrol(&mut self, name: JoinName, is_one_position: bool) -> Place {
        if !self.attempt.takes(name) {
            self.candidates.push(Candidate::new(name));
            return Place::Buckets(self.candidates.len() as u32 - 1);
        }
        let should_flip = self.attempt.is_flipped(name);
        self.joins.push(LaneJoin::new(name, is_one_position, should_flip, self.firing_cost));
        Place::Rows(self.joins.len() as u32 - 1)
    }

    /// Finds some more pairs of one join, and says whether there were any.
    #[inline(always)]
    pub(crate) fn gather(&mut self) -> bool {
        self.turn = None;
        for (number, join) in self.joins.iter_mut().enumerate() {
            if !join.has_work {
                continue;
            }
            let gather =
                if self.has_slots { LaneJoin::gather_with_slots } else { LaneJoin::gather_bits };
            gather(join, self.cells.now, &mut self.slots, &mut self.found);
            if !self.found.pairs.is_empty() {
                self.turn = Some(number as u32);
                return true;
            }
        }
        false
    }

    /// Turns to the next cell that has an item or a sweep, unless the run is over.
    #[inline(always)]
    pub(crate) fn next_cell(&mut self) -> Option<()> {
        self.slots.fresh.iter_mut().for_each(Vec::clear);
        let mut next = self.cells.next_start();
        for join in &mut self.joins {
            next = join.next_start(next, self.cells.now).or(next);
        }
        let start = match next {
            Some(start) => start,
            None => {
                self.joins.iter_mut().for_each(LaneJoin::end_stage);
                self.slots.stage_start = self.slots.len(End::Back) as u32;
                self.cells.next_stage()?
            }
        };
        self.cells.turn_to(start);
        self.cell = self.cells.now;
        self.joins.iter_mut().for_each(|join| join.turn_to(self.cells.now));
        Some(())
    }

    /// Takes the dead premises of this batch out of their rows.
    pub(crate) fn remove(&mut self, is_dead: &dyn Fn(u32) -> bool) {
        self.joins.iter_mut().for_each(|join| join.remove(&self.slots, is_dead));
    }

    /// The rules that have a join on lanes.
    pub(crate) fn rules(&self) -> impl Iterator<Item = usize> {
        self.joins.iter().map(|join| join.name.0)
    }

    pub(crate) fn bytes(&self) -> usize {
        let joins: usize = self.joins.iter().map(LaneJoin::bytes).sum();
        joins + self.cells.bytes() + self.slots.bytes()
    }
}
