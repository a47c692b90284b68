//! Splitting each node of a forest by [`Signature`], from the leaves up. No derivation is ever listed.

use std::ops::Range;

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

/// Makes the forest of the derivations that unify, with labels of type `L`.
pub(super) struct Splitter<'a, L> {
    signatures: Signatures<'a>,
    forest: &'a Forest<Step>,
    builder: ForestBuilder<L>,
    splits: Vec<Split>,
    /// For each old node, where in `splits` those are that it is split into.
    places: Vec<[u32; 2]>,
    /// By signature: the old node that is being worked on, if it has a split with it, and that split.
    current: Vec<Option<(NodeId, NodeId)>>,
    limits: Limits,
    combinations: u64,
    budget: u64,
    first_work: u64,
    next_check: u64,
}

impl<'a, L: Copy + PartialEq> Splitter<'a, L> {
    pub(super) fn new(
        featured: Featured<'a>,
        selection: &'a Selection,
        forest: &'a Forest<Step>,
        limits: &Limits,
        states: &'a mut States,
    ) -> Self {
        Self {
            first_work: states.work(),
            signatures: Signatures::new(featured, selection, states),
            forest,
            builder: ForestBuilder::new(),
            splits: Vec::new(),
            places: vec![[0; 2]; forest.nodes().len()],
            current: Vec::new(),
            limits: limits.holding(forest.bytes()),
            combinations: 0,
            budget: 0,
            next_check: 0,
        }
    }

    /// `label` makes a new edge's label from the old one's number, counted node by node, and its step.
    ///
    /// Each combination of two splits is taken off `budget`, and the work stops when that is spent.
    /// Unlike time or unifications, their number does not depend on what is cached.
    pub(super) fn split(
        mut self,
        budget: &mut u64,
        label: impl Fn(usize, Option<Step>) -> Option<L>,
    ) -> Result<Forest<L>, FilterError> {
        let Some(root) = self.forest.root() else { return Ok(Forest::default()) };
        let _span = tracing::debug_span!("split", edges = self.forest.edge_count()).entered();
        self.budget = *budget;
        let result = self.below(root, label);
        *budget = budget.saturating_sub(self.combinations);
        tracing::debug!(signatures = self.signatures.len(), combinations = self.combinations);
        result?;
        let limits = self.limits.clone();
        let (builder, goals) = self.into_goals(root);
        Ok(builder.finish(&goals, &limits)?)
    }

    /// The new forest's edges, and the splits that are whole derivations.
    fn into_goals(mut self, root: NodeId) -> (ForestBuilder<L>, Vec<NodeId>) {
        let mut goals = Vec::new();
        for goal in self.forest.edges(root).iter().flat_map(Edge::premises) {
            for &(signature, split) in &self.splits[self.place(goal)] {
                goals.extend(self.signatures.may_start(signature).then_some(split));
            }
        }
        (self.builder, goals)
    }

    fn below(
        &mut self,
        root: NodeId,
        label: impl Fn(usize, Option<Step>) -> Option<L>,
    ) -> Result<(), FilterError> {
        let (forest, mut number) = (self.forest, 0);
        for component in forest.components() {
            if component.is_cyclic() {
                self.cycle(&component, |k, step| label(number + k, step))?;
                number += component.nodes().map(|node| forest.edges(node).len()).sum::<usize>();
            } else if let Some(node) = component.nodes().find(|&node| node != root) {
                for edge in forest.edges(node) {
                    self.edge(node, edge, label(number, edge.label()), [0; 2])?;
                    number += 1;
                }
            }
        }
        Ok(())
    }

    fn cycle(
        &mut self,
        component: &Component,
        label: impl Fn(usize, Option<Step>) -> Option<L>,
    ) -> Result<(), FilterError> {
        let forest = self.forest;
        let mut done = vec![[0; 2]; component.nodes().map(|node| forest.edges(node).len()).sum()];
        let known = self.signatures.len();
        for _ in 0..MOST_ROUNDS + component.nodes().len() {
            let (before, mut number) = (self.combinations, 0);
            for node in component.nodes() {
                for &(signature, split) in &self.splits[self.place(node)] {
                    self.current[signature.index()] = Some((node, split));
                }
                for edge in forest.edges(node) {
                    done[number] =
                        self.edge(node, edge, label(number, edge.label()), done[number])?;
                    number += 1;
                }
                if self.signatures.len() - known > MOST_SIGNATURES
                    || self.place(node).len() > MOST_SIGNATURES / 50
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

    #[inline(always)]
    fn place(&self, node: NodeId) -> Range<usize> {
        let [start, end] = self.places[node.index()];
        start as usize..end as usize
    }

    /// Combines the splits of an edge's premises, other than the first `done` of each with each other.
    /// Returns how many each had.
    #[inline(always)]
    fn edge(
        &mut self,
        head: NodeId,
        edge: &Edge<Step>,
        label: Option<L>,
        done: [usize; 2],
    ) -> Result<[usize; 2], Stop> {
        let mut premises = edge.premises();
        let (last, first) = (premises.next_back(), premises.next());
        // A missing premise counts as one split that says nothing.
        let lefts = first.map_or(0..1, |first| self.place(first));
        let rights = last.map_or(0..1, |last| self.place(last));
        let counts = [lefts.len(), rights.len()];
        if lefts.is_empty() || rights.is_empty() {
            return Ok(counts);
        }
        let effect = self.signatures.effect(edge.label());
        let signature = |split: Option<Split>| split.map_or(Signature::EMPTY, |split| split.0);
        for (rank, a) in lefts.enumerate() {
            let left = first.map(|_| self.splits[a]);
            let rights = rights.start + if rank < done[0] { done[1] } else { 0 }..rights.end;
            self.spend(rights.len())?;
            for b in rights {
                let right = last.map(|_| self.splits[b]);
                let Some(concluded) =
                    self.signatures.conclude(effect, signature(left), signature(right))
                else {
                    continue;
                };
                match (left, right) {
                    (Some(left), Some(right)) => {
                        self.add(head, concluded, &[left.1, right.1], label)
                    }
                    (None, Some(only)) => self.add(head, concluded, &[only.1], label),
                    (_, None) => self.add(head, concluded, &[], label),
                }
            }
        }
        Ok(counts)
    }

    /// Adds an edge to the split of `head` that has this signature.
    #[inline(always)]
    fn add(&mut self, head: NodeId, signature: Signature, premises: &[NodeId], label: Option<L>) {
        if self.current.len() <= signature.index() {
            self.current.resize(self.signatures.len(), None);
        }
        let slot = &mut self.current[signature.index()];
        let known = slot.filter(|&(owner, _)| owner == head).map(|(_, split)| split);
        let node = self.builder.add(known, premises, label);
        if known.is_some() {
            return;
        }
        *slot = Some((head, node));
        // On a cycle, other nodes may have been split since this one was.
        let mut place = self.place(head);
        if place.end != self.splits.len() {
            let start = self.splits.len();
            self.splits.extend_from_within(place);
            place = start..self.splits.len();
        }
        self.splits.push((signature, node));
        self.places[head.index()] = [place.start as u32, place.end as u32 + 1];
    }

    #[inline(always)]
    fn spend(&mut self, combinations: usize) -> Result<(), Stop> {
        self.combinations += combinations as u64;
        if self.combinations > self.budget {
            return Err(Stop::Firings);
        }
        let work = self.combinations + (self.signatures.states.work() - self.first_work);
        if work < self.next_check { Ok(()) } else { self.check(work) }
    }

    #[cold]
    fn check(&mut self, work: u64) -> Result<(), Stop> {
        self.next_check = work + (1 << 14);
        // Places are 32 bits wide.
        if self.splits.len() > i32::MAX as usize {
            return Err(Stop::Memory);
        }
        let splits = size_of_val(&*self.splits) + size_of_val(&*self.places);
        self.limits.check(work, self.signatures.bytes() + splits + 2 * self.builder.bytes())
    }
}
