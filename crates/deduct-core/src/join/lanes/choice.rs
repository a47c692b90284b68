//! Choosing between the two plans.
//!
//! How full a chart will be shows only once it is being filled. So a run begins on the agenda, and
//! begins again when it finds a join that lanes would have made cheaper. A chart grows as a power of
//! the input, so that happens early or never. A join whose rows then stay empty sends the run back to
//! its beginning once more, to do without them.

use super::{End, JoinName, LaneJoin, Lanes};
use crate::model::RuleStatistics;

/// Roughly, in instructions.
pub(crate) mod cost {
    /// On the agenda: to file a premise, and to fire a rule in recognition and for values. A forest
    /// takes a step for each firing on lanes too, so there they save only filings.
    pub const FILING: u64 = 200;
    pub const RECOGNIZING: u64 = 30;
    pub const EVALUATING: u64 = 120;
    /// On lanes.
    pub const ROW: u64 = 300;
    pub const ENTRY: u64 = 250;
    pub const LINK: u64 = 8;
    pub const PARTNER: u64 = 25;
    pub const PAIR: u64 = 120;
    /// A join is not judged before it has gained or lost this much.
    pub const GRACE: u64 = 400_000;
    /// A run that has done less than this is taken to be at its beginning.
    pub const YOUNG: u64 = 10_000_000;
}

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

/// A join that has a lane, but runs on the agenda.
#[derive(Debug)]
pub(super) struct Candidate {
    name: JoinName,
    entries: u64,
    /// How often a loop has filed a premise, and how often it had filed that row before.
    filings: u64,
    repeated: u64,
    /// The hashes of such rows, one bit each.
    rows: Vec<u64>,
    row_count: u64,
}

impl Candidate {
    pub(super) fn new(name: JoinName) -> Self {
        Self { name, entries: 0, filings: 0, repeated: 0, rows: Vec::new(), row_count: 0 }
    }
}

/// How one attempt at a run goes about it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Attempt {
    plan: Plan,
    /// Whether any join is to have lanes, so that the items go cell by cell.
    pub(crate) has_lanes: bool,
    with: Vec<JoinName>,
    without: Vec<JoinName>,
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

    /// Notes that its loops did so many times, for a row with this hash.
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

    /// Whether a premise was left out, so that the run must begin again.
    pub(crate) fn has_failed(&self) -> bool {
        self.joins.iter().any(|join| join.has_failed)
    }

    /// The choice with which the run should begin again, if it should.
    pub(crate) fn reconsider(&self, rules: &[RuleStatistics]) -> Option<Attempt> {
        if self.slots.len(End::Front).max(self.slots.len(End::Back)) > MOST_SLOTS {
            return Some(Attempt::first(Plan::Agenda));
        }
        // The gain must be worth some of the work that is lost, and the more of it, the less is to come.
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
        // Those that are about to follow go along, since each new beginning has its price.
        let mut next = self.attempt.clone();
        next.with
            .extend(self.candidates.iter().filter(|join| gain(join) > 0).map(|join| join.name));
        next.without.extend(self.joins.iter().filter(|join| loses(join, 0)).map(|join| join.name));
        next.flips
            .extend(self.joins.iter().filter_map(|join| Some((join.name, join.should_flip?))));
        next.has_lanes = next.plan == Plan::Lanes || next.with.iter().any(|&join| next.takes(join));
        Some(next)
    }

    /// What lanes would have saved a join, if it may have them. In a young run duplicates count
    /// double, since they grow faster than the premises.
    fn gain(&self, join: &Candidate, rule: &RuleStatistics, is_young: bool) -> u64 {
        let firings = rule.attempts + if is_young { rule.duplicates() } else { 0 };
        let on_agenda = cost::FILING * (join.entries + join.repeated) + self.firing_cost * firings;
        let rows = cost::ROW * join.row_count + 4 * cost::LINK * join.filings;
        let on_lanes = cost::ENTRY * join.entries + rows + cost::PAIR * rule.items;
        let is_free = self.attempt.plan == Plan::Auto && !self.attempt.without.contains(&join.name);
        if is_free { on_agenda.saturating_sub(on_lanes) } else { 0 }
    }
}
