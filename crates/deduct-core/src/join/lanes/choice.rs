//! Choosing between the two plans.
//!
//! How dense a chart is shows only while it is being filled. So a run begins on the agenda, and begins
//! again on lanes when it finds a join that they would have made cheaper. The work on a dense chart grows
//! as a power of the input, so that shows early, and little is lost. If a join then turns out to be slower
//! on lanes, the run begins once more, with that join on the agenda.

use super::{End, JoinName, LaneJoin, Lanes};
use crate::model::RuleStatistics;

/// Estimates of work, in instructions.
pub(crate) mod cost {
    /// On the agenda, to put a premise into an index.
    pub const FILING: u64 = 200;
    /// On the agenda, to fire a rule for a verdict, and for values. A forest needs each step on lanes too,
    /// so there lanes save nothing on firings.
    pub const RECOGNIZING: u64 = 30;
    pub const EVALUATING: u64 = 120;
    /// On lanes, to make a row, and to put a premise into one.
    pub const ROW: u64 = 300;
    pub const ENTRY: u64 = 250;
    /// In a sweep: to test a link, to test a row that has its key, and to fire the rule on two rows.
    pub const LINK: u64 = 8;
    pub const PARTNER: u64 = 25;
    pub const PAIR: u64 = 120;
    /// A join does not leave lanes before they have cost it this much more than the agenda would.
    pub const GRACE: u64 = 400_000;
    /// A run that has done less than this is taken to be at its beginning.
    pub const YOUNG: u64 = 10_000_000;
}

/// The size of the bit set that estimates how many rows a candidate would have.
const ROW_WORDS: usize = 512;
const MOST_SLOTS: usize = 1 << 31;

/// How the engine joins premises. The items and the values are the same either way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Plan {
    /// Lanes where the chart turns out to be dense, and the agenda elsewhere.
    #[default]
    Auto,
    /// Each item that leaves the agenda is joined with one partner after another.
    Agenda,
    /// Each join that shares a position and drops it takes all values of that position at once.
    Lanes,
}

/// A join that could use lanes but runs on the agenda, with the counts from which their gain is estimated.
#[derive(Debug)]
pub(super) struct Candidate {
    name: JoinName,
    /// For a side without loops, how many premises it has filed.
    entries: u64,
    /// For a side with loops: how often they have filed a premise, and how often that premise would have
    /// gone into a row that already existed.
    filings: u64,
    repeated: u64,
    /// One bit for the hash of each such row, and how many are set.
    rows: Vec<u64>,
    row_count: u64,
}

impl Candidate {
    pub(super) fn new(name: JoinName) -> Self {
        Self { name, entries: 0, filings: 0, repeated: 0, rows: Vec::new(), row_count: 0 }
    }
}

/// Which joins use lanes in one attempt at a run.
#[derive(Clone, Debug, Default)]
pub(crate) struct Attempt {
    plan: Plan,
    /// Whether any join is to have lanes, so that the items go cell by cell.
    pub(crate) has_lanes: bool,
    /// The joins that have gained by lanes, and those that have lost.
    with: Vec<JoinName>,
    without: Vec<JoinName>,
    /// For the joins of which an earlier attempt has shown it, whether the front is the right side.
    flips: Vec<(JoinName, bool)>,
}

impl Attempt {
    pub(crate) fn first(plan: Plan) -> Self {
        Self { plan, has_lanes: plan == Plan::Lanes, ..Self::default() }
    }

    pub(super) fn takes(&self, join: JoinName) -> bool {
        (self.plan == Plan::Lanes || self.with.contains(&join)) && !self.without.contains(&join)
    }

    pub(super) fn is_flipped(&self, join: JoinName) -> Option<bool> {
        self.flips.iter().find(|flip| flip.0 == join).map(|flip| flip.1)
    }
}

impl Lanes {
    /// Notes that a candidate has filed a premise.
    #[inline(always)]
    pub(crate) fn tally(&mut self, candidate: u32) {
        self.candidates[candidate as usize].entries += 1;
    }

    /// Notes that a candidate's loops have filed one premise so many times. `row` is the hash of its row.
    pub(crate) fn tally_loops(&mut self, candidate: u32, filings: u64, row: u32) {
        self.filings += filings;
        let candidate = &mut self.candidates[candidate as usize];
        if candidate.rows.is_empty() {
            candidate.rows = vec![0; ROW_WORDS];
        }
        let (word, bit) = (&mut candidate.rows[row as usize / 64 % ROW_WORDS], 1 << (row % 64));
        candidate.filings += filings;
        match std::mem::replace(word, *word | bit) & bit {
            0 => candidate.row_count += 1,
            _ => candidate.repeated += filings,
        }
    }

    /// Whether a premise was left out because its position is too large for a lane, so that the run must begin again.
    pub(crate) fn has_failed(&self) -> bool {
        self.joins.iter().any(|join| join.has_failed)
    }

    /// The attempt with which the run should begin again, if it should.
    pub(crate) fn reconsider(&self, rules: &[RuleStatistics]) -> Option<Attempt> {
        if self.slots.len(End::Front).max(self.slots.len(End::Back)) > MOST_SLOTS {
            return Some(Attempt::first(Plan::Agenda));
        }
        // Restarting discards the work done so far, so require a larger predicted gain late in a run.
        let done: u64 = rules.iter().map(|rule| rule.items * 2 * cost::FILING).sum();
        let is_young = done < cost::YOUNG;
        let needed = cost::GRACE / 8 + if is_young { done / 16 } else { done / 2 };
        let gain = |join: &Candidate| self.gain(join, &rules[join.name.0], is_young);
        let is_backwards = |join: &LaneJoin| join.should_flip == Some(!join.is_flipped);
        let loses = |join: &&LaneJoin, grace| {
            let is_slow = join.work + join.columns.work > 2 * join.agenda_work + grace;
            join.has_failed || (is_slow && self.attempt.plan == Plan::Auto && !is_backwards(join))
        };
        if !self.candidates.iter().any(|join| gain(join) > needed)
            && !self.joins.iter().any(|join| is_backwards(join) || loses(&join, cost::GRACE))
        {
            return None;
        }
        // Also switch the joins that gain or lose only a little so far, to save a further restart.
        let mut next = self.attempt.clone();
        next.with
            .extend(self.candidates.iter().filter(|join| gain(join) > 0).map(|join| join.name));
        next.without.extend(self.joins.iter().filter(|join| loses(join, 0)).map(|join| join.name));
        next.flips
            .extend(self.joins.iter().filter_map(|join| Some((join.name, join.should_flip?))));
        next.has_lanes = next.plan == Plan::Lanes || next.with.iter().any(|&join| next.takes(join));
        Some(next)
    }

    /// What lanes would have saved a join, if it may have them. Early in a run, firings that conclude a
    /// known item count double, since their number will grow faster than that of the premises.
    fn gain(&self, join: &Candidate, rule: &RuleStatistics, is_young: bool) -> u64 {
        let firings = rule.attempts + if is_young { rule.duplicates() } else { 0 };
        let on_agenda = cost::FILING * (join.entries + join.repeated) + self.firing_cost * firings;
        let rows = cost::ROW * join.row_count + 4 * cost::LINK * join.filings;
        let on_lanes = cost::ENTRY * join.entries + rows + cost::PAIR * rule.items;
        let is_free = self.attempt.plan == Plan::Auto && !self.attempt.without.contains(&join.name);
        if is_free { on_agenda.saturating_sub(on_lanes) } else { 0 }
    }
}
