//! What a join knows of each lane, for the premises that come too late for their sweep.

use super::found::Linked;
use super::rows::Rows;
use super::{NONE, cost};
use crate::chart::Keys;

#[derive(Debug)]
pub(super) struct Column {
    /// The oldest back row with this lane, and the earliest end of any.
    pub(super) oldest_back: u32,
    pub(super) earliest_end: u32,
    /// The front rows with this lane that are in no bucket yet, and the latest start of any.
    waiting: Vec<u32>,
    latest_start: Option<u32>,
    has_buckets: bool,
}

impl Default for Column {
    fn default() -> Self {
        Self {
            oldest_back: NONE,
            earliest_end: NONE,
            waiting: Vec::new(),
            latest_start: None,
            has_buckets: false,
        }
    }
}

/// A late back premise finds its front rows in buckets, by key and lane. Most runs have few late premises,
/// so a front row is put into its buckets only when one may need it.
#[derive(Default)]
pub(super) struct Columns {
    columns: Vec<Column>,
    /// The first node for each key and lane.
    buckets: Keys<u32>,
    nodes: Vec<(Linked, u32)>,
    fronts: usize,
    /// What filling the buckets has cost.
    pub(super) work: u64,
}

#[inline(always)]
fn name(key: u32, lane: u32) -> u64 {
    u64::from(key) << 32 | u64::from(lane)
}

impl Columns {
    #[inline(always)]
    pub(super) fn of(&mut self, lane: u32) -> &mut Column {
        crate::model::grow_to(&mut self.columns, lane as usize)
    }

    #[inline(always)]
    pub(super) fn add_front(&mut self, lane: u32, row: u32, start: u32) {
        self.fronts += 1;
        let column = self.of(lane);
        column.waiting.push(row);
        column.latest_start = column.latest_start.max(Some(start));
    }

    /// Notes that a back row has `lane`. Puts the lane's front rows that start at `start` or later into
    /// buckets, and says whether any of its front rows is in one.
    #[inline(always)]
    pub(super) fn add_back(
        &mut self,
        lane: u32,
        (row, end): (u32, u32),
        start: u32,
        fronts: &Rows,
    ) -> bool {
        let column = self.of(lane);
        column.oldest_back = column.oldest_back.min(row);
        column.earliest_end = column.earliest_end.min(end);
        if column.latest_start < Some(start) {
            return column.has_buckets;
        }
        self.fill_buckets(lane, start, fronts);
        true
    }

    #[inline(never)]
    fn fill_buckets(&mut self, lane: u32, start: u32, fronts: &Rows) {
        let column = &mut self.columns[lane as usize];
        let (rows, nodes) = (column.waiting.len(), self.nodes.len());
        (column.latest_start, column.has_buckets) = (None, true);
        column.waiting.retain(|&row| {
            let front = fronts.row(row);
            if front.first < start {
                column.latest_start = column.latest_start.max(Some(front.first));
                return true;
            }
            let (first, keys) = fronts.links(front);
            for (link, &key) in (first..).zip(keys) {
                let (name, node) = (name(key, lane), self.nodes.len() as u32);
                let next = match self.buckets.find(name) {
                    Some(first) => std::mem::replace(&mut self.nodes[first as usize].1, node),
                    None => {
                        self.buckets.insert(name, node);
                        NONE
                    }
                };
                self.nodes.push((Linked { row, link }, next));
            }
            false
        });
        self.work += cost::LINK * rows as u64 + cost::FILING * (self.nodes.len() - nodes) as u64;
    }

    /// The front rows in the bucket of `key` and `lane`.
    #[inline(always)]
    pub(super) fn bucket(&self, key: u32, lane: u32) -> impl Iterator<Item = Linked> {
        let mut at = self.buckets.find(name(key, lane)).unwrap_or(NONE);
        std::iter::from_fn(move || {
            let &(linked, next) = self.nodes.get(at as usize)?;
            at = next;
            Some(linked)
        })
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(self.columns.as_slice())
            + self.fronts * size_of::<u32>()
            + self.buckets.bytes()
            + size_of_val(self.nodes.as_slice())
    }
}
