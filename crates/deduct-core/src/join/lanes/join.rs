//! One join on lanes.
//!
//! A front row and a back row are *due* in the cell from the start of the one to the end of the other.
//! The sweep of that cell joins all their lanes at once. A premise that enters its row after that is
//! *late*, and is joined with that partner by itself. So each two premises meet exactly once. If the rule
//! concludes an item of some other cell, that costs only time.

use std::ops::Range;

use super::chains::Chains;
use super::columns::Columns;
use super::found::Found;
use super::rows::{Entry, Rows};
use super::slots::{End, Slots};
use super::{JoinName, NONE, cost};
use crate::chart::{Cell, Keys};
use crate::model::{MOST_STAGES, grow_to};

#[derive(Default)]
pub(crate) struct LaneJoin {
    pub(super) name: JoinName,
    pub(super) fronts: Rows,
    pub(super) backs: Rows,
    /// Whether the front is the right side.
    pub(super) is_flipped: bool,
    /// Whether it should be, once the first rows have shown that.
    pub(super) should_flip: Option<bool>,
    /// Where a lane is several positions, as a gap is, the number of each.
    lane_numbers: Option<Keys<u32>>,
    /// No lane is as high as this.
    pub(super) lanes: u32,
    /// Whether some premise had positions too large for a lane.
    pub(super) has_failed: bool,
    /// The front rows, by start.
    pub(super) starts: Vec<Vec<u32>>,
    pub(super) chains: Chains,
    /// How many back rows have been added to `chains`.
    chained: u32,
    pub(super) columns: Columns,
    /// Whether a back row ends at this stage.
    has_backs: bool,
    pub(crate) has_work: bool,
    /// The front rows of this cell that are yet to be swept.
    pub(super) due: Range<usize>,
    /// Rows and lanes of late front premises, where no slots are kept.
    pub(super) late: Vec<(u32, u32)>,
    pub(super) late_mask: Vec<u64>,
    /// The rows and lanes of this batch's premises, if a beam may remove them.
    entered: Vec<(End, u32, u32)>,
    /// What the join has cost, and what it would have cost on the agenda.
    pub(super) work: u64,
    pub(super) agenda_work: u64,
    firing_cost: u64,
}

impl LaneJoin {
    pub(super) fn new(
        name: JoinName,
        is_one_position: bool,
        should_flip: Option<bool>,
        firing_cost: u64,
    ) -> Self {
        Self {
            firing_cost,
            name,
            is_flipped: should_flip == Some(true),
            should_flip,
            lane_numbers: (!is_one_position).then(Keys::default),
            ..Self::default()
        }
    }

    /// The left side, which is 0, or the right.
    #[inline(always)]
    pub(crate) fn side(&mut self, side: usize) -> &mut Rows {
        if side == usize::from(self.is_flipped) { &mut self.fronts } else { &mut self.backs }
    }

    pub(crate) fn add_key(&mut self) {
        self.chains.add_key();
    }

    /// Adds a row by its head and its first and last position. Its `entry` is of an item in `cell`.
    pub(crate) fn add_row(&mut self, side: usize, row: (u32, u32, u32), entry: Entry, cell: Cell) {
        (self.work, self.has_work) = (self.work + cost::ROW, true);
        self.side(side).add(row);
        self.side(side).queue.push(entry);
        // If the row lacks its item's start, then that is the lane, and so this side is the back.
        if self.should_flip.is_none() && cell.start < cell.stage && row.1 > cell.start {
            self.should_flip = Some(side == 0);
            if side == 0 && self.lanes == 0 {
                self.is_flipped = true;
                std::mem::swap(&mut self.fronts, &mut self.backs);
            }
        }
    }

    /// The start of the next cell of this stage that has a sweep, if that comes before `other`.
    #[inline(always)]
    pub(super) fn next_start(&mut self, other: Option<u32>, now: Cell) -> Option<u32> {
        let end = if self.has_backs { self.starts.len().min(now.start as usize) } else { 0 };
        for start in (other.map_or(0, |other| other as usize + 1)..end).rev() {
            if !self.starts[start].is_empty() {
                return Some(start as u32);
            }
            self.work += cost::LINK;
        }
        None
    }

    #[inline(always)]
    pub(super) fn turn_to(&mut self, now: Cell) {
        if let Some(rows) = self.starts.get(now.start as usize).filter(|_| self.has_backs) {
            (self.due, self.has_work) = (0..rows.len(), !rows.is_empty());
        }
    }

    pub(super) fn end_stage(&mut self) {
        self.chains.end_stage(&self.backs);
        self.has_backs = false;
    }

    // These two fix the constant, so that `gather` is compiled here and not in each schema's crate.
    pub(super) fn gather_bits(&mut self, now: Cell, slots: &mut Slots, found: &mut Found) {
        self.gather::<false>(now, slots, found);
    }

    pub(super) fn gather_with_slots(&mut self, now: Cell, slots: &mut Slots, found: &mut Found) {
        self.gather::<true>(now, slots, found);
    }

    /// Sweeps, and puts the queued premises into their rows, until `found` is full or nothing is left.
    #[inline(always)]
    fn gather<const HAS_SLOTS: bool>(&mut self, now: Cell, slots: &mut Slots, found: &mut Found) {
        found.pairs.clear();
        if !self.due.is_empty() {
            self.sweep::<HAS_SLOTS>(now, found);
        }
        if !self.backs.queue.is_empty() {
            self.enter_backs::<HAS_SLOTS>(now, slots, found);
        }
        if !self.fronts.queue.is_empty() && !found.is_full() {
            self.enter_fronts::<HAS_SLOTS>(now, slots, found);
        }
        if !HAS_SLOTS && !self.late.is_empty() && !found.is_full() {
            self.catch_up(now, found);
        }
        self.has_work = found.is_full();
        if !found.pairs.is_empty() {
            found.is_flipped = self.is_flipped;
            found.firings = match &found.pairs[..] {
                [only] => only.firings.into(),
                pairs => pairs.iter().map(|pair| u64::from(pair.firings)).sum(),
            };
            self.agenda_work += self.firing_cost * found.firings;
            self.work += cost::PAIR * found.pairs.len() as u64;
        }
    }

    #[inline(always)]
    fn lane(&mut self, packed: u64) -> Option<u32> {
        match &self.lane_numbers {
            None if packed < u64::from(self.lanes) => Some(packed as u32),
            Some(numbers) if packed != u64::MAX => {
                numbers.find(packed).or_else(|| self.new_lane(packed))
            }
            _ => self.new_lane(packed),
        }
    }

    #[cold]
    fn new_lane(&mut self, packed: u64) -> Option<u32> {
        match &mut self.lane_numbers {
            None if packed <= MOST_STAGES as u64 => self.lanes = packed as u32,
            Some(numbers) if packed != u64::MAX => numbers.insert(packed, self.lanes),
            _ => {
                self.has_failed = true;
                return None;
            }
        }
        self.lanes += 1;
        Some(self.lanes - 1)
    }

    #[inline(always)]
    fn enter_backs<const HAS_SLOTS: bool>(
        &mut self,
        now: Cell,
        slots: &mut Slots,
        found: &mut Found,
    ) {
        let (mut entries, mut links) = (0, 0);
        while let Some(Entry { row, id, lane }) = self.backs.queue.pop() {
            let Some(lane) = self.lane(lane) else { continue };
            if !self.backs.row(row).has_room(lane) {
                self.make_back_room(row, lane, now, HAS_SLOTS.then_some(slots));
            }
            let was_empty = self.backs.set(row, lane);
            let back = self.backs.row(row);
            (entries, links) = (entries + 1, links + u64::from(back.link_count()));
            if HAS_SLOTS {
                slots.put(End::Back, back.slot(lane), id);
                self.entered.extend(slots.may_remove.then_some((End::Back, row, lane)));
            } else if !was_empty {
                continue;
            }
            let mut late_from = 0;
            if back.last == now.stage {
                for &key in self.backs.links(back).1 {
                    self.chains.folds[key as usize] |= 1 << (lane % 64);
                }
                late_from = now.start;
            }
            if self.columns.add_back(lane, (row, back.last), late_from, &self.fronts) {
                self.meet_fronts::<HAS_SLOTS>((row, lane, id), late_from, slots, found);
                if found.is_full() {
                    break;
                }
            }
        }
        self.work += cost::ENTRY * entries;
        self.agenda_work += cost::FILING * links;
    }

    #[inline(never)]
    fn make_back_room(&mut self, row: u32, lane: u32, now: Cell, slots: Option<&mut Slots>) {
        // Chains must list rows in the order of their numbers, so add all up to the newest.
        for row in self.chained..self.backs.rows.len() as u32 {
            let back = &mut self.backs.rows[row as usize];
            back.last = back.last.min(now.stage);
            self.chains.add(row, self.backs.links(self.backs.row(row)));
        }
        self.chained = self.backs.rows.len() as u32;
        self.work += u64::from(self.backs.make_room((row, End::Back), lane, slots));
        let back = self.backs.row(row);
        if back.last == now.stage {
            self.chains.locate(row, self.backs.links(back), back.slot(0));
            self.has_backs = true;
        }
    }

    #[inline(always)]
    fn enter_fronts<const HAS_SLOTS: bool>(
        &mut self,
        now: Cell,
        slots: &mut Slots,
        found: &mut Found,
    ) {
        let (mut entries, mut links) = (0, 0);
        while let Some(Entry { row, id, lane }) = self.fronts.queue.pop() {
            let Some(lane) = self.lane(lane) else { continue };
            if !self.fronts.row(row).has_room(lane) {
                self.make_front_room(row, lane, now, HAS_SLOTS.then_some(slots));
            }
            let mut was_empty = self.fronts.set(row, lane);
            let front = self.fronts.row(row);
            (entries, links) = (entries + 1, links + u64::from(front.link_count()));
            if HAS_SLOTS {
                was_empty = slots.put(End::Front, front.slot(lane), id);
                self.entered.extend(slots.may_remove.then_some((End::Front, row, lane)));
            }
            if was_empty {
                self.columns.add_front(lane, row, front.first);
            }
            let end = self.columns.of(lane).earliest_end;
            if end == NONE || (end == now.stage && front.first < now.start) {
                continue;
            }
            if HAS_SLOTS {
                self.meet_backs((row, lane, id), now, slots, found);
                if found.is_full() {
                    break;
                }
            } else if was_empty {
                self.late.push((row, lane));
            }
        }
        self.work += cost::ENTRY * entries;
        self.agenda_work += cost::FILING * links;
    }

    #[inline(never)]
    fn make_front_room(&mut self, row: u32, lane: u32, now: Cell, slots: Option<&mut Slots>) {
        let front = &mut self.fronts.rows[row as usize];
        if front.is_new() && front.first > now.stage {
            front.first = NONE;
        } else if front.is_new() {
            grow_to(&mut self.starts, front.first as usize).push(row);
        }
        self.work += u64::from(self.fronts.make_room((row, End::Front), lane, slots));
    }

    /// Takes the dead premises of this batch out of their rows.
    pub(super) fn remove(&mut self, slots: &Slots, is_dead: &dyn Fn(u32) -> bool) {
        // Where each key has one back row of at most 64 lanes, the sweep takes the key's fold for that
        // row's mask, so it must be exact. Otherwise the fold is only a filter, and may keep stale bits.
        let has_exact_folds = self.lanes <= u64::BITS && !self.chains.has_rivals;
        for (end, row, lane) in self.entered.drain(..) {
            let rows = if end == End::Front { &mut self.fronts } else { &mut self.backs };
            if !slots.parts(slots.id(end, rows.row(row).slot(lane))).all(is_dead) {
                continue;
            }
            rows.clear(row, lane);
            if end == End::Back && has_exact_folds {
                for &key in rows.links(rows.row(row)).1 {
                    if self.chains.latest[key as usize].0.row == row {
                        self.chains.folds[key as usize] = rows.row(row).fold;
                    }
                }
            }
        }
    }

    pub(super) fn bytes(&self) -> usize {
        let lanes = self.lane_numbers.as_ref().map_or(0, Keys::bytes);
        self.fronts.bytes()
            + self.backs.bytes()
            + lanes
            + self.chains.bytes()
            + self.columns.bytes()
    }
}
