//! Joins on lanes, which take all values of a shared position at once.
//!
//! The terms are those of this rule:
//!
//! ```text
//! Span(b, i, k), (p, (a, b, c)) in grammar, Span(c, k, j) => Span(a, i, j) @ p
//! ```
//!
//! - The position `k` is shared and then dropped. Each of its values is a *lane*.
//! - The premises of one side that differ only in their lanes are a *row*, such as all `Span(NP, 0, _)`.
//!   It has a *mask*, with a bit for each lane that has a premise. Where steps are kept, it also has a
//!   *slot* for each lane, with the id of that premise.
//! - A row's *fold* is the OR of all the 64-bit words of its mask. Two rows whose folds have no bit in
//!   common share no lane.
//! - The side that gives the conclusion its start, here the first, is the *front*. The other is the *back*.
//! - A row's *head* is what the side's loops read, here `b`. Its *rest* is what is only passed on, here `i`.
//! - Each round of those loops is a *link* of the head, here one for each production that begins with `b`.
//!   A link has a *key*, here `c`, and meets the other side's links with the same key.
//!
//! Two rows are joined by one AND, and their values by one dot product. That is done in the cell from the
//! front's start to the back's end, and is called the cell's *sweep*.
//!
//! Nothing here knows the types of a rule. The next layer gives numbers to a join's rows, heads and keys,
//! and fires the rule on the pairs that are found here.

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

/// How a join that could use lanes runs in this [`Attempt`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Place {
    #[default]
    Unknown,
    /// On the agenda, with this number among the [`Candidate`]s.
    Buckets(u32),
    /// On lanes, with this number among the [`LaneJoin`]s.
    Rows(u32),
}

/// The joins on lanes, and the agenda of any run that goes batch by batch, even without lanes.
#[derive(Default)]
pub struct Lanes {
    pub(crate) attempt: Attempt,
    pub(crate) cells: Cells,
    /// The cell of the item that is being worked on.
    pub(crate) cell: Cell,
    pub(crate) joins: Vec<LaneJoin>,
    candidates: Vec<Candidate>,
    /// How often the candidates' loops have filed a premise. That is work, although it fires nothing.
    pub(crate) filings: u64,
    /// How many instructions lanes save for each firing.
    firing_cost: u64,
    has_slots: bool,
    pub(crate) slots: Slots,
    pub(crate) found: Found,
    /// The join whose pairs are in `found`. If it is `None`, a `Sweep` event only makes inner joins
    /// pass on the partial results that they have held back.
    pub(crate) turn: Option<u32>,
    /// Whether some inner join is holding back such results.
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

    /// Registers a join that could use lanes, and says how it is to run.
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

    /// Takes the pruned premises of this batch out of their rows.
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
