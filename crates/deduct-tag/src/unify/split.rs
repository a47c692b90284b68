//! Splitting each node of a forest by [`Signature`], from the leaves up. No derivation is ever listed.
//!
//! A *split* is a node of the new forest: the proofs of an old node that have one signature.

use std::ops::Range;

use deduct_core::{Component, Edge, Forest, Limits, NodeId, Stop};

use super::Featured;
use super::signatures::{Signature, Signatures};
use super::states::States;
use crate::selection::{Selection, Step};

/// A cycle's features are taken to grow without bound after this many rounds, or this many new signatures.
const MOST_ROUNDS: usize = 200;
const MOST_SIGNATURES: usize = 100_000;

/// Combinations are looked up in batches of about this size, and then recorded together.
const BATCH: usize = 256;

pub(crate) enum FilterError {
    Stopped(Stop),
    Unbounded,
}

impl From<Stop> for FilterError {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// An edge of the old forest: its head, and its place among that node's edges.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Source(NodeId, u32);

/// Where the edges between splits are kept.
pub(super) trait Record: Default {
    type Node: Copy;

    /// Adds an edge to `head`, or to a new node if there is none, and returns that node.
    fn add(
        &mut self,
        head: Option<Self::Node>,
        premises: &[Self::Node],
        step: Option<Step>,
        source: Source,
    ) -> Self::Node;

    fn bytes(&self) -> usize;
}

/// Records the edges of the derivations that unify, and of the parts that do as far as they go.
pub(super) struct Splitter<'a, R: Record> {
    signatures: Signatures<'a>,
    forest: &'a Forest<Step>,
    record: R,
    /// The nodes of the record, each with its signature.
    splits: Vec<(Signature, R::Node)>,
    /// For each old node, where in `splits` those are that it is split into.
    places: Vec<[u32; 2]>,
    /// By signature: its rank among the splits of the node that is being worked on, if it is there.
    ranks: Vec<u32>,
    /// Combinations that unify and are not yet recorded: the signature, and the places of two splits.
    found: Vec<(Signature, u32, u32)>,
    limits: Limits,
    combinations: u64,
    budget: u64,
    first_work: u64,
    next_check: u64,
}

impl<'a, R: Record> Splitter<'a, R> {
    /// It will stop after `budget` combinations of two splits.
    pub(super) fn new(
        featured: Featured<'a>,
        selection: &'a Selection,
        forest: &'a Forest<Step>,
        limits: &Limits,
        states: &'a mut States,
        budget: u64,
    ) -> Self {
        Self {
            first_work: states.work(),
            signatures: Signatures::new(featured, selection, states),
            forest,
            record: R::default(),
            splits: Vec::new(),
            places: vec![[0; 2]; forest.nodes().len()],
            ranks: Vec::new(),
            found: Vec::new(),
            limits: limits.holding(forest.bytes()),
            combinations: 0,
            budget,
            next_check: 0,
        }
    }

    pub(super) fn combinations(&self) -> u64 {
        self.combinations
    }

    /// The limits, less the memory of the old forest.
    pub(super) fn limits(&self) -> &Limits {
        &self.limits
    }

    pub(super) fn split_all(&mut self) -> Result<(), FilterError> {
        let forest = self.forest;
        let _span = tracing::debug_span!("split", edges = forest.edge_count()).entered();
        for component in forest.components() {
            if component.is_cyclic() {
                self.cycle(&component)?;
            } else if let Some(node) = component.nodes().find(|&node| Some(node) != forest.root()) {
                for (place, edge) in (0..).zip(forest.edges(node)) {
                    self.edge(Source(node, place), edge, [0; 2])?;
                }
            }
        }
        Ok(())
    }

    /// Splits the forest as if it had only these edges. They must be in order, and on no cycle.
    pub(super) fn split_only(&mut self, sources: Vec<Source>) -> Result<(), Stop> {
        let _span = tracing::debug_span!("split", edges = sources.len()).entered();
        for source @ Source(node, place) in sources {
            self.edge(source, &self.forest.edges(node)[place as usize], [0; 2])?;
        }
        Ok(())
    }

    /// The record, and the splits that are whole derivations.
    pub(super) fn finish(mut self) -> (R, Vec<R::Node>) {
        tracing::debug!(signatures = self.signatures.len(), combinations = self.combinations);
        let edges = self.forest.root().map_or(&[][..], |root| self.forest.edges(root));
        let mut goals = Vec::new();
        for goal in edges.iter().flat_map(Edge::premises) {
            for &(signature, split) in &self.splits[self.place(goal)] {
                goals.extend(self.signatures.may_start(signature).then_some(split));
            }
        }
        (self.record, goals)
    }

    fn cycle(&mut self, component: &Component) -> Result<(), FilterError> {
        let forest = self.forest;
        let mut done = vec![[0; 2]; component.nodes().map(|node| forest.edges(node).len()).sum()];
        let known = self.signatures.len();
        for _ in 0..MOST_ROUNDS + component.nodes().len() {
            let (before, mut number) = (self.combinations, 0);
            for node in component.nodes() {
                for (rank, (signature, _)) in (0..).zip(&self.splits[self.place(node)]) {
                    self.ranks[signature.index()] = rank;
                }
                for (place, edge) in (0..).zip(forest.edges(node)) {
                    done[number] = self.edge(Source(node, place), edge, done[number])?;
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
        source: Source,
        edge: &Edge<Step>,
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
        for (rank, a) in lefts.enumerate() {
            let left = first.map_or(Signature::EMPTY, |_| self.splits[a].0);
            let rights = rights.start + if rank < done[0] { done[1] } else { 0 }..rights.end;
            self.spend(rights.len())?;
            for b in rights {
                let right = last.map_or(Signature::EMPTY, |_| self.splits[b].0);
                let concluded = self.signatures.conclude(effect, left, right);
                // With no branch on the result, the processor can do several look-ups at once.
                let length = self.found.len() + usize::from(concluded.is_some());
                self.found.push((concluded.unwrap_or(Signature::EMPTY), a as u32, b as u32));
                self.found.truncate(length);
            }
            if self.found.len() > BATCH {
                self.record_found(source, edge);
            }
        }
        self.record_found(source, edge);
        Ok(counts)
    }

    /// Gives each combination's edge to the split of the source's head that has its signature.
    #[inline(always)]
    fn record_found(&mut self, source @ Source(head, _): Source, edge: &Edge<Step>) {
        if self.ranks.len() < self.signatures.len() {
            self.ranks.resize(self.signatures.len() + BATCH, 0);
        }
        let (step, premises) = (edge.label(), edge.premises().count());
        let mut place = self.place(head);
        for &(signature, a, b) in &self.found {
            let rank = &mut self.ranks[signature.index()];
            let known = self.splits[place.clone()].get(*rank as usize);
            let known = known.filter(|split| split.0 == signature).map(|split| split.1);
            let node = |place: u32| self.splits[place as usize].1;
            let split = match premises {
                2 => self.record.add(known, &[node(a), node(b)], step, source),
                1 => self.record.add(known, &[node(b)], step, source),
                _ => self.record.add(known, &[], step, source),
            };
            if known.is_some() {
                continue;
            }
            // On a cycle, other nodes may have been split since this one was.
            if place.end != self.splits.len() {
                let start = self.splits.len();
                self.splits.extend_from_within(place);
                place = start..self.splits.len();
            }
            *rank = place.len() as u32;
            self.splits.push((signature, split));
            place.end += 1;
        }
        self.places[head.index()] = [place.start as u32, place.end as u32];
        self.found.clear();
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
        self.next_check = work + (1 << 11);
        // Places are 32 bits wide.
        if self.splits.len() > i32::MAX as usize {
            return Err(Stop::Memory);
        }
        let splits = size_of_val(&*self.splits) + size_of_val(&*self.places);
        self.limits.check(work, self.signatures.bytes() + splits + self.record.bytes())
    }
}
