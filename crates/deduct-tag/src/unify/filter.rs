//! The forest of the derivations whose features unify.

use deduct_core::{Forest, ForestBuilder, Limits, NodeId};

use super::Featured;
use super::sieve::sieve;
use super::split::{FilterError, Record, Source, Splitter};
use super::states::States;
use crate::selection::{Selection, Step};

pub(crate) fn filter(
    featured: Featured<'_>,
    selection: &Selection,
    forest: &Forest<Step>,
    limits: &Limits,
) -> Result<Forest<Step>, FilterError> {
    if forest.root().is_none() {
        return Ok(Forest::default());
    }
    let _span = tracing::debug_span!("features", edges = forest.edge_count()).entered();
    featured.with_states(limits, |states| {
        let sifted = sieve(featured, selection, forest, limits, states);
        let mut splitter = Splitter::new(featured, selection, forest, limits, states, u64::MAX);
        match sifted {
            Some(edges) => splitter.split_only(edges)?,
            None => splitter.split_all()?,
        }
        into_forest(splitter)
    })
}

/// Takes each combination of two splits off `budget`, and stops when that is spent. Unlike time or
/// unifications, their number does not depend on what is cached.
pub(super) fn filter_on_budget(
    featured: Featured<'_>,
    selection: &Selection,
    forest: &Forest<Step>,
    limits: &Limits,
    states: &mut States,
    budget: &mut u64,
) -> Result<Forest<Step>, FilterError> {
    let mut splitter = Splitter::new(featured, selection, forest, limits, states, *budget);
    let result = splitter.split_all();
    *budget = budget.saturating_sub(splitter.combinations());
    result?;
    into_forest(splitter)
}

fn into_forest(splitter: Splitter<'_, ForestBuilder<Step>>) -> Result<Forest<Step>, FilterError> {
    let limits = splitter.limits().clone();
    let (builder, goals) = splitter.finish();
    Ok(builder.finish(&goals, &limits)?)
}

impl Record for ForestBuilder<Step> {
    type Node = NodeId;

    #[inline(always)]
    fn add(
        &mut self,
        head: Option<NodeId>,
        premises: &[NodeId],
        step: Option<Step>,
        _: Source,
    ) -> NodeId {
        self.add(head, premises, step)
    }

    /// The forest that is made of the edges takes as much again.
    fn bytes(&self) -> usize {
        2 * self.bytes()
    }
}
