//! What a run did, rule by rule.

use std::fmt;

/// Counts of the work of one run.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Statistics {
    pub(crate) rules: Vec<RuleStatistics>,
    pub(crate) bytes: usize,
    pub(crate) pruned: u64,
}

impl Statistics {
    /// The items in the chart.
    pub fn items(&self) -> u64 {
        self.rules.iter().map(RuleStatistics::items).sum()
    }

    /// The applications of all rules.
    pub fn firings(&self) -> u64 {
        self.rules.iter().map(RuleStatistics::firings).sum()
    }

    /// The memory that chart, indexes, agenda and recorded steps took when the run ended.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// How many items fell out of the run's [`Beam`](crate::Beam). If none did, its result is exact.
    pub fn pruned(&self) -> u64 {
        self.pruned
    }

    /// The counts of each rule, in the schema's order.
    pub fn rules(&self) -> &[RuleStatistics] {
        &self.rules
    }

    /// The counts of the rule with this name.
    pub fn rule(&self, name: &str) -> Option<&RuleStatistics> {
        self.rules.iter().find(|rule| rule.name == name)
    }
}

/// A table with one row for each rule, and the totals.
impl fmt::Display for Statistics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let total = RuleStatistics {
            name: "total",
            items: self.items(),
            firings: self.firings(),
            attempts: 0,
            partial: self.rules.iter().map(|rule| rule.partial).sum(),
            has_lanes: false,
        };
        let width = self.rules.iter().map(|rule| rule.name.chars().count()).fold(5, usize::max);
        write!(f, "{:width$} {:>10} {:>12} {:>12}", "rule", "items", "firings", "duplicates")?;
        for rule in self.rules.iter().chain([&total]) {
            let RuleStatistics { name, items, firings, .. } = rule;
            write!(f, "\n{name:width$} {items:>10} {firings:>12} {:>12}", rule.duplicates())?;
        }
        Ok(())
    }
}

/// Counts of the work of one rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleStatistics {
    pub(crate) name: &'static str,
    pub(crate) items: u64,
    pub(crate) firings: u64,
    pub(crate) attempts: u64,
    /// Firings of an inner join of a rule with three premises or more, which conclude no item.
    pub(crate) partial: u64,
    pub(crate) has_lanes: bool,
}

impl RuleStatistics {
    pub(crate) fn new(name: &'static str) -> Self {
        Self { name, items: 0, firings: 0, attempts: 0, partial: 0, has_lanes: false }
    }

    /// The rule's name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The items that this rule derived first. This depends on the agenda's order.
    pub fn items(&self) -> u64 {
        self.items
    }

    /// The rule's applications. A rule with three premises or more counts all of its joins.
    pub fn firings(&self) -> u64 {
        self.firings
    }

    /// The firings, and the pairs of premises with equal keys that the rule turned down. This is what
    /// the rule's time depends on. If it is far above the firings, the keys leave too much out.
    pub fn attempts(&self) -> u64 {
        self.attempts
    }

    /// Whether one of the rule's joins ran on [lanes](crate::Plan). Premises that such a join cannot
    /// tell apart count as one there.
    pub fn has_lanes(&self) -> bool {
        self.has_lanes
    }

    /// The applications whose conclusion was in the chart already.
    pub fn duplicates(&self) -> u64 {
        self.firings.saturating_sub(self.items + self.partial)
    }
}
