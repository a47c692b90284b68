//! A chart with the steps that derived it.

use crate::algebra::{Forest, NodeId};
use crate::chart::Chart;
use crate::model::{Limits, Stop};
use crate::run::StepLog;

/// A chart with every step that derived its items.
///
/// A step is one application of a rule, or several that differ only in their side conditions. The
/// manual's page on weights has the exact rule, and [`TracedStep::same_as`](crate::TracedStep::same_as)
/// shows where steps merge or repeat.
#[derive(Clone, Debug)]
pub struct Proofs<I, L> {
    chart: Chart<I>,
    log: StepLog<L>,
}

impl<I, L: Copy + PartialEq> Proofs<I, L> {
    pub(super) fn new(chart: Chart<I>, log: StepLog<L>) -> Self {
        Self { chart, log }
    }

    /// The items.
    pub fn chart(&self) -> &Chart<I> {
        &self.chart
    }

    pub(super) fn into_chart(self) -> Chart<I> {
        self.chart
    }

    /// The proofs of the goals, packed.
    pub fn forest(&self) -> Forest<L> {
        self.forest_within(&Limits::none()).unwrap_or_else(|_| unreachable!("there is no limit"))
    }

    /// Like [`forest`](Self::forest), but gives up at `limits`.
    pub fn forest_within(&self, limits: &Limits) -> Result<Forest<L>, Stop> {
        self.log.pack(&self.chart.goals, &limits.holding(self.chart.items.bytes()))
    }

    /// The item that a node of this chart's `forest` stands for. The root stands for none, nor does
    /// an inner join of a rule with three premises or more.
    pub fn item(&self, forest: &Forest<L>, node: NodeId) -> Option<&I> {
        let items = &self.chart.items;
        forest
            .source(node)
            .filter(|&index| (index as usize) < items.len())
            .map(|index| &items[index])
    }
}
