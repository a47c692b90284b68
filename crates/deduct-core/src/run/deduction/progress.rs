//! How far a run has come, and whether it may go on. Nothing here is generic, so it is compiled once.

use crate::join::{Attempt, Lanes, Plan};
use crate::model::{Limits, Owned, RuleStatistics, Statistics, Stop};
use crate::rule::Inference;
use crate::run::Fault;

/// The least work between two checks. They are frequent early in a run, when it is cheapest to begin
/// again on lanes.
const CHECK_EARLY: u64 = 1 << 9;

pub(crate) struct Progress {
    pub(crate) rules: Vec<RuleStatistics>,
    pub(crate) limits: Limits,
    /// Firings, and pairs of premises that a rule turned down.
    pub(crate) work: u64,
    /// The number of partial results. They count towards the limit on items.
    pub(crate) partial: usize,
    /// The work at which the limits are checked next.
    pub(crate) next_check: u64,
    /// How many cells have passed since the last check.
    pub(crate) cells: u32,
    /// The memory of the rules' indexes and of the consumer, at the last check.
    pub(crate) outside_bytes: usize,
    /// The heap memory that items own, and the amount at which the limits are checked next.
    pub(crate) owned: Owned,
    pub(crate) next_owned_check: usize,
    /// The heap memory of one copy of the item that has its turn.
    pub(crate) current_bytes: usize,
    /// Why the run must end.
    pub(crate) fault: Option<Fault>,
    /// The plan with which the run must begin again.
    retry: Option<Attempt>,
}

impl Progress {
    pub(super) fn new(rules: &[Inference], limits: &Limits) -> Self {
        Self {
            rules: rules.iter().map(|rule| RuleStatistics::new(rule.name())).collect(),
            limits: limits.clone(),
            work: 0,
            partial: 0,
            next_check: 0,
            cells: 0,
            outside_bytes: 0,
            owned: Owned::default(),
            next_owned_check: 0,
            current_bytes: 0,
            fault: None,
            retry: None,
        }
    }

    /// Begins a call of a stepwise run, with the whole allowance of time and firings.
    pub(crate) fn start_clock(&mut self, limits: &Limits) {
        // Keep the distance to the next full check. That visits each stage's tables, which would take
        // quadratic time if each word caused one.
        self.next_check = self.next_check.saturating_sub(self.work);
        (self.limits, self.work, self.next_owned_check) = (limits.start(), 0, self.owned.bytes);
        self.check_limits(0, 0);
    }

    /// Says whether the run must end, given `firings` that are not counted yet.
    pub(super) fn check_limits(&mut self, firings: usize, bytes: usize) -> bool {
        if let Err(stop) = self.limits.check(self.work + firings as u64, bytes) {
            self.stop(stop);
        }
        self.fault.is_some()
    }

    /// Ends the run before the next item's turn.
    #[cold]
    pub(super) fn stop(&mut self, stop: Stop) {
        self.fault.get_or_insert(stop.into());
        self.next_check = 0;
    }

    /// The same for a fault that a consumer has found.
    #[cold]
    pub(super) fn fail(&mut self, fault: Fault, lanes: &Lanes) {
        // Try again without lanes, where a ledger lets a stage's cells come in any order.
        if self.fault.is_none() && fault == Fault::OutOfOrder && lanes.attempt.has_lanes {
            self.retry = Some(Attempt::first(Plan::Agenda));
        }
        self.fault.get_or_insert(fault);
        self.next_check = 0;
    }

    /// Sets the time of the next check. Says whether the attempt goes on with its present plan.
    pub(super) fn schedule_check(&mut self, lanes: &Lanes) -> bool {
        let work = self.work + lanes.filings;
        let pause = (work / 2).max(CHECK_EARLY).min(self.limits.interval() as u64);
        (self.next_check, self.cells) = (work + pause, 0);
        self.reconsider(lanes);
        self.retry.is_none()
    }

    pub(super) fn reconsider(&mut self, lanes: &Lanes) {
        self.retry = lanes.reconsider(&self.rules);
    }

    pub(super) fn next_attempt(&mut self) -> Option<Attempt> {
        let retry = self.retry.take()?;
        tracing::debug!(?retry, work = self.work, "again");
        Some(retry)
    }

    pub(super) fn statistics(&self, lanes: &Lanes, bytes: usize, pruned: u64) -> Statistics {
        let mut rules = self.rules.clone();
        lanes.rules().for_each(|rule| rules[rule].has_lanes = true);
        Statistics { rules, bytes, pruned }
    }

    pub(super) fn report(&self, statistics: &Statistics) {
        for rule in statistics.rules() {
            tracing::debug!(rule = rule.name, items = rule.items, firings = rule.firings);
        }
        let stop = self.fault.and_then(Fault::stop);
        tracing::debug!(
            items = statistics.items(),
            firings = statistics.firings(),
            bytes = statistics.bytes(),
            ?stop,
            "done"
        );
    }
}

pub(super) fn enter(schema: &str) -> tracing::span::EnteredSpan {
    tracing::debug_span!("deduce", schema).entered()
}

pub(super) fn logs_turns() -> bool {
    tracing::enabled!(tracing::Level::TRACE)
}

#[cold]
pub(super) fn log_turn(item: u32, chart: usize) {
    tracing::trace!(item, chart, "fire");
}
