//! The forest of the derivations whose features unify.
//!
//! Each node is split by [`Signature`], from the leaves up. No derivation is ever listed.

use deduct_core::{Component, Edge, Forest, ForestBuilder, Limits, NodeId, Stop};

use super::Featured;
use super::signatures::{Signature, Signatures};
use super::states::States;
use crate::schema::{Selection, Step};

/// A cycle whose signatures have not settled after so many rounds, or are so many, grows without bound.
const MOST_ROUNDS: usize = 200;
const MOST_SIGNATURES: usize = 100_000;

pub(crate) enum FilterError {
    Stopped(Stop),
    Unbounded,
}

impl From<Stop> for FilterError {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// A node of the new forest, with its signature.
type Split = (Signature, NodeId);

struct Filter<'a> {
    signatures: Signatures<'a>,
    forest: &'a Forest<Step>,
    builder: ForestBuilder<Step>,
    /// What each old node is split into.
    splits: Vec<Vec<Split>>,
    /// By signature: the old node that is being worked on, if it has a split with it, and that split.
    current: Vec<Option<(NodeId, NodeId)>>,
    limits: Limits,
    combinations: u64,
    budget: u64,
    first_work: u64,
    next_check: u64,
}

pub(crate) fn filter(
    featured: Featured<'_>,
    selection: &Selection,
    forest: &Forest<Step>,
    limits: &Limits,
) -> Result<Forest<Step>, FilterError> {
    featured.unification.parsing.with_states(|states| {
        filter_on_budget(featured, selection, forest, limits, states, &mut { u64::MAX })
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
    let Some(root) = forest.root() else { return Ok(Forest::default()) };
    let _span = tracing::debug_span!("features", edges = forest.edge_count()).entered();
    let limits = limits.holding(forest.bytes());
    let mut filter = Filter {
        first_work: states.work,
        signatures: Signatures::new(featured, selection, states),
        forest,
        builder: ForestBuilder::new(),
        splits: vec![Vec::new(); forest.nodes().len()],
        current: Vec::new(),
        limits: limits.clone(),
        combinations: 0,
        budget: *budget,
        next_check: 0,
    };
    let result = forest
        .components()
        .filter(|component| component.nodes().next() != Some(root))
        .try_for_each(|component| filter.component(&component));
    *budget = budget.saturating_sub(filter.combinations);
    result?;
    let (builder, goals) = filter.into_goals(root);
    Ok(builder.finish(&goals, &limits)?)
}

impl Filter<'_> {
    /// The new forest's edges, and the splits that are whole derivations.
    fn into_goals(mut self, root: NodeId) -> (ForestBuilder<Step>, Vec<NodeId>) {
        let tops = self.forest.edges(root).iter().flat_map(Edge::premises);
        let goals = tops
            .flat_map(|goal| &self.splits[goal.index()])
            .filter(|split| self.signatures.may_start(split.0))
            .map(|split| split.1)
            .collect();
        tracing::debug!(signatures = self.signatures.len(), combinations = self.combinations);
        (self.builder, goals)
    }

    fn component(&mut self, component: &Component) -> Result<(), FilterError> {
        let forest = self.forest;
        if !component.is_cyclic() {
            for node in component.nodes() {
                forest
                    .edges(node)
                    .iter()
                    .try_for_each(|edge| self.edge(node, edge, &mut [0; 2]))?;
            }
            return Ok(());
        }
        let mut done: Vec<_> =
            component.nodes().map(|node| vec![[0; 2]; forest.edges(node).len()]).collect();
        let known = self.signatures.len();
        for _ in 0..MOST_ROUNDS + component.nodes().len() {
            let before = self.combinations;
            for (node, done) in component.nodes().zip(&mut done) {
                for &(signature, split) in &self.splits[node.index()] {
                    self.current[signature.0 as usize] = Some((node, split));
                }
                forest
                    .edges(node)
                    .iter()
                    .zip(done)
                    .try_for_each(|(edge, done)| self.edge(node, edge, done))?;
                if self.signatures.len() - known > MOST_SIGNATURES
                    || self.splits[node.index()].len() > MOST_SIGNATURES / 50
                {
                    return Err(FilterError::Unbounded);
                }
            }
            if self.combinations == before {
                return Ok(());
            }
        }
        Err(FilterError::Unbounded)
    }

    /// Combines the splits of an edge's premises, other than the first `done` of each with each other.
    #[inline]
    fn edge(&mut self, head: NodeId, edge: &Edge<Step>, done: &mut [usize; 2]) -> Result<(), Stop> {
        let mut premises = edge.premises();
        let (last, first) = (premises.next_back(), premises.next());
        let counts = [first, last]
            .map(|premise| premise.map_or(1, |premise| self.splits[premise.index()].len()));
        let split = |splits: &[Vec<Split>], premise: Option<NodeId>, k: usize| {
            premise.map(|premise| splits[premise.index()][k])
        };
        let signature = |split: Option<Split>| split.map_or(Signature::EMPTY, |split| split.0);
        for a in 0..counts[0] {
            let left = split(&self.splits, first, a);
            for b in if a < done[0] { done[1] } else { 0 }..counts[1] {
                let right = split(&self.splits, last, b);
                self.check()?;
                let Some(concluded) =
                    self.signatures.conclude(edge.label(), signature(left), signature(right))
                else {
                    continue;
                };
                if self.current.len() <= concluded.0 as usize {
                    self.current.resize(self.signatures.len(), None);
                }
                let slot = &mut self.current[concluded.0 as usize];
                let known = slot.filter(|&(owner, _)| owner == head).map(|(_, split)| split);
                let node = match (left, right) {
                    (Some(left), Some(right)) => {
                        self.builder.add(known, &[left.1, right.1], edge.label())
                    }
                    (_, only) => {
                        self.builder.add(known, only.map(|only| only.1).as_slice(), edge.label())
                    }
                };
                if known.is_none() {
                    *slot = Some((head, node));
                    self.splits[head.index()].push((concluded, node));
                }
            }
        }
        *done = counts;
        Ok(())
    }

    #[inline]
    fn check(&mut self) -> Result<(), Stop> {
        self.combinations += 1;
        if self.combinations > self.budget {
            return Err(Stop::Firings);
        }
        let work = self.combinations + (self.signatures.states.work - self.first_work);
        if work < self.next_check {
            return Ok(());
        }
        self.next_check = work + (1 << 14);
        self.limits.check(work, self.signatures.bytes() + 2 * self.builder.bytes())
    }
}
