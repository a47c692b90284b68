//! Joining a premise with the rows for whose sweep it comes too late.

use super::NONE;
use super::cost;
use super::found::{Found, Linked, Pair};
use super::join::LaneJoin;
use super::rows::{Mask, Rows};
use super::slots::{End, Slots};
use crate::chart::Cell;
use crate::model::grow_to;

/// A row, a lane, and the id of the premise there.
type Premise = (u32, u32, u32);

impl LaneJoin {
    /// Joins a back premise with the front rows from `start` on.
    #[inline(never)]
    pub(super) fn meet_fronts<const HAS_SLOTS: bool>(
        &mut self,
        (row, lane, id): Premise,
        start: u32,
        slots: &Slots,
        found: &mut Found,
    ) {
        let ((first, keys), mut work) = (self.backs.links(self.backs.row(row)), 0);
        for (link, &key) in (first..).zip(keys) {
            work += 2 * cost::PARTNER;
            for linked in self.columns.bucket(key, lane) {
                let (front, ends) = (self.fronts.row(linked.row), [linked, Linked { row, link }]);
                work += cost::PARTNER;
                // A pruned premise leaves its row, but not its bucket.
                let is_there = || self.fronts.mask(front).has(lane);
                if front.first >= start && (!HAS_SLOTS || !slots.may_remove || is_there()) {
                    let partner =
                        if HAS_SLOTS { slots.id(End::Front, front.slot(lane)) } else { 0 };
                    found.pairs.push(Pair::of_premises(ends, [partner, id]));
                }
            }
        }
        self.work += work;
    }

    /// Joins a front premise with the back rows that are past due.
    #[inline(never)]
    pub(super) fn meet_backs(
        &mut self,
        (row, lane, id): Premise,
        now: Cell,
        slots: &Slots,
        found: &mut Found,
    ) {
        let (oldest, bit) = (self.columns.of(lane).oldest_back, 1 << (lane % 64));
        let mask = Mask { first: lane / 64, words: &[bit] };
        self.work += self.meet_late(row, (mask, bit, oldest), now, |ends, backs, _| {
            let partner = slots.id(End::Back, backs.row(ends[1].row).slot(lane));
            found.pairs.push(Pair::of_premises(ends, [id, partner]));
        });
    }

    /// Where no slots are kept, joins all the late lanes of each front row at once. That matters for
    /// adjunction, whose premises are all late.
    #[inline(never)]
    pub(super) fn catch_up(&mut self, now: Cell, found: &mut Found) {
        self.late.sort_by_key(|&(row, _)| row);
        while !found.is_full()
            && let Some(&(row, _)) = self.late.last()
        {
            let (mut low, mut high, mut oldest, mut fold) = (usize::MAX, 0, NONE, 0);
            while let Some((_, lane)) = self.late.pop_if(|late| late.0 == row) {
                let (word, bit) = (lane as usize / 64, 1 << (lane % 64));
                *grow_to(&mut self.late_mask, word) |= bit;
                (low, high, fold) = (low.min(word), high.max(word + 1), fold | bit);
                oldest = oldest.min(self.columns.of(lane).oldest_back);
            }
            let mask = Mask { first: low as u32, words: &self.late_mask[low..high] };
            self.work += self.meet_late(row, (mask, fold, oldest), now, |ends, _, firings| {
                found.pairs.push(Pair::counted(ends, firings));
            });
            self.late_mask[low..high].fill(0);
        }
    }

    /// Reports each back row from the `oldest` on that is past due with a front row, and how many lanes
    /// of `mask` it has. Gives the cost of that.
    #[inline(always)]
    fn meet_late(
        &self,
        row: u32,
        (mask, fold, oldest): (Mask<'_>, u64, u32),
        now: Cell,
        mut report: impl FnMut([Linked; 2], &Rows, u32),
    ) -> u64 {
        let front = self.fronts.row(row);
        let ((first, keys), mut work) = (self.fronts.links(front), 0);
        for (link, &key) in (first..).zip(keys) {
            for linked in self.chains.all(key).take_while(|linked| linked.row >= oldest) {
                let back = self.backs.row(linked.row);
                work += cost::PARTNER;
                if back.fold & fold != 0
                    && (front.first >= now.start || back.last < now.stage)
                    && let firings @ 1.. = mask.count_shared(self.backs.mask(back))
                {
                    report([Linked { row, link }, linked], &self.backs, firings);
                }
            }
        }
        work
    }
}
