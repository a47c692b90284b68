//! Joining the front rows that start at a cell with the back rows that end there.

use super::cost;
use super::found::{Found, Linked, Pair};
use super::join::LaneJoin;
use crate::chart::Cell;
use crate::model::bits;

/// A bit for each of up to 64 keys, which says whether its fold meets `fold`. It has no branch, since
/// the processor could not predict one.
#[inline(never)]
fn sift(keys: &[u32], folds: &[u64], fold: u64) -> u64 {
    let meets = |&key: &u32| u64::from(folds[key as usize] & fold != 0);
    let (fours, rest) = keys.as_chunks::<4>();
    let add = |places: u64, key| 2 * places + meets(key);
    fours.iter().rfold(rest.iter().rfold(0, add), |places, four| four.iter().rfold(places, add))
}

impl LaneJoin {
    #[inline(always)]
    pub(super) fn sweep<const HAS_SLOTS: bool>(&mut self, now: Cell, found: &mut Found) {
        while !found.is_full()
            && let Some(place) = self.due.next()
        {
            let row = self.starts[now.start as usize][place];
            let front = self.fronts.row(row);
            let (first, keys) = self.fronts.links(front);
            let (folds, fold) = (&self.chains.folds[..], front.fold);
            let mut work = cost::LINK * keys.len() as u64 + cost::PARTNER;
            if let &[key] = keys {
                if folds[key as usize] & fold != 0 {
                    work += self.meet::<HAS_SLOTS>(Linked { row, link: first }, key, now, found);
                }
            } else if fold != 0 {
                work += self.sweep_links::<HAS_SLOTS>(row, now, found);
            }
            self.work += work;
        }
    }

    #[inline(never)]
    fn sweep_links<const HAS_SLOTS: bool>(&self, row: u32, now: Cell, found: &mut Found) -> u64 {
        let front = self.fronts.row(row);
        let (first, keys) = self.fronts.links(front);
        let (folds, fold, slot) = (&self.chains.folds[..], front.fold, front.slot(0));
        let latest = &self.chains.latest[..folds.len()];
        // If each key has one back row and all masks are one word, a key's fold is that row's mask.
        let (is_plain, mut work) = (self.lanes <= u64::BITS && !self.chains.has_rivals, 0);
        for (first, keys) in (first..).step_by(64).zip(keys.chunks(64)) {
            let places = sift(keys, folds, fold);
            let links =
                bits(places).map(|place| (Linked { row, link: first + place as u32 }, keys[place]));
            if !is_plain {
                links.for_each(|(linked, key)| {
                    work += self.meet::<HAS_SLOTS>(linked, key, now, found)
                });
                continue;
            }
            for (linked, key) in links {
                let (mask, (back, back_slot)) = (folds[key as usize] & fold, latest[key as usize]);
                found.pairs.push(Pair::of_lanes([linked, back], mask, [slot, back_slot]));
            }
        }
        work
    }

    /// Joins one link with the rows that have its key, and gives the cost of that.
    #[inline(always)]
    fn meet<const HAS_SLOTS: bool>(
        &self,
        linked: Linked,
        key: u32,
        now: Cell,
        found: &mut Found,
    ) -> u64 {
        let front = self.fronts.row(linked.row);
        let (ours, mut work) = (self.fronts.mask(front), 0);
        for partner in self.chains.recent(key) {
            let (back, ends) = (self.backs.row(partner.row), [linked, partner]);
            work += cost::PARTNER;
            if back.fold & front.fold == 0 || back.last != now.stage {
                continue;
            }
            let theirs = self.backs.mask(back);
            if HAS_SLOTS {
                for (word, mask) in ours.and(theirs).filter(|&(_, mask)| mask != 0) {
                    let slots = [front, back].map(|row| row.slot(word * u64::BITS));
                    found.pairs.push(Pair::of_lanes(ends, mask, slots));
                }
            } else if let firings @ 1.. = ours.count_shared(theirs) {
                found.pairs.push(Pair::counted(ends, firings));
            }
        }
        work
    }
}
