//! Proofs in order of cost, found lazily (Huang & Chiang 2005, Algorithm 3).

use std::cmp::Ordering;
use std::collections::{BinaryHeap, HashMap};
use std::fmt;

use super::{Component, Forest, ForestError, NONE, NodeId, Proof, ProofStep, checked};
use crate::algebra::Tropical;
use crate::model::{Limits, Meter, Stop};

/// A proof of a node: an edge, and the rank of the proof of each of its premises.
#[derive(Clone, Copy)]
struct Choice {
    cost: f64,
    edge: u32,
    ranks: [u32; 2],
}

/// Greater is better, for the heap. Ties go to the earlier edge, so every run breaks them alike.
impl Ord for Choice {
    fn cmp(&self, other: &Self) -> Ordering {
        other
            .cost
            .total_cmp(&self.cost)
            .then_with(|| (other.edge, other.ranks).cmp(&(self.edge, self.ranks)))
    }
}

impl PartialOrd for Choice {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Choice {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Choice {}

/// The state of a node of which more than the best proof was asked.
struct Frontier {
    found: Vec<Choice>,
    candidates: BinaryHeap<Choice>,
    exhausted: bool,
}

/// The proofs of a forest, cheapest first. See [`Forest::ranked`].
pub struct Ranked<'a, L> {
    forest: &'a Forest<L>,
    cost: Box<dyn Fn(L) -> f64 + 'a>,
    /// The cost and edge of each node's best proof.
    best: Vec<(f64, u32)>,
    frontiers: HashMap<u32, Frontier, foldhash::fast::FixedState>,
    rank: u32,
    meter: Meter,
    bytes: usize,
    stop: Option<Stop>,
}

impl<L> fmt::Debug for Ranked<'_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Ranked").field("rank", &self.rank).finish_non_exhaustive()
    }
}

impl<L: Copy> Forest<L> {
    /// Every proof, cheapest first, each found only when it is asked for.
    ///
    /// `cost` gives the cost of a labelled step, such as the negated logarithm of its probability.
    /// A step without a label is free. Ties are broken the same way on every run.
    ///
    /// # Errors
    /// [`ForestError::Diverges`] if a cycle has a negative cost, so that no proof is the best,
    /// and [`ForestError::InvalidWeight`] if a cost is −∞ or not a number.
    pub fn ranked<'a>(
        &'a self,
        cost: impl Fn(L) -> f64 + 'a,
    ) -> Result<Ranked<'a, L>, ForestError> {
        self.ranked_within(&Limits::none(), cost)
    }

    /// Like [`ranked`](Self::ranked), but gives up at `limits`. If that happens while proofs are
    /// being listed, the iterator ends and [`Ranked::stop`] says why.
    pub fn ranked_within<'a>(
        &'a self,
        limits: &Limits,
        cost: impl Fn(L) -> f64 + 'a,
    ) -> Result<Ranked<'a, L>, ForestError> {
        let mut meter = Meter::new(limits);
        let mut best = vec![(f64::INFINITY, NONE); self.sources.len()];
        for component in self.components() {
            let mut rounds = 0;
            while self.relax(&component, &mut best, &cost, &mut meter)? && component.cyclic {
                rounds += 1;
                if rounds > component.nodes.len() + 1 {
                    return Err(ForestError::Diverges);
                }
            }
        }
        let bytes = self.bytes() + size_of_val(best.as_slice());
        Ok(Ranked {
            forest: self,
            cost: Box::new(cost),
            best,
            frontiers: HashMap::default(),
            rank: 0,
            meter,
            bytes,
            stop: None,
        })
    }

    /// One round of Bellman–Ford. Says whether a best proof changed.
    #[inline]
    fn relax(
        &self,
        component: &Component,
        best: &mut [(f64, u32)],
        cost: impl Fn(L) -> f64,
        meter: &mut Meter,
    ) -> Result<bool, ForestError> {
        // On a cycle, a gain that is only rounding would make a proof part of itself.
        let margin = if component.cyclic { 1e-12 } else { 0.0 };
        let mut changed = false;
        for node in component.nodes.clone() {
            let edges = self.edge_range(node);
            meter.tick(edges.len(), || 0)?;
            'edges: for index in edges {
                let edge = &self.edges[index];
                let mut total = checked(Tropical::new(edge.label.map_or(0.0, &cost)))?.cost();
                for premise in edge.premises() {
                    match best[premise.index()] {
                        (_, NONE) => continue 'edges,
                        (cost, _) => total += cost,
                    }
                }
                let (old, old_edge) = best[node as usize];
                if old_edge == NONE || total + margin * (1.0 + total.abs()) < old {
                    best[node as usize] = (total, index as u32);
                    changed = true;
                }
            }
        }
        Ok(changed)
    }
}

impl<L: Copy> Ranked<'_, L> {
    /// The limit that ended the iterator early, if one did.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }

    /// The proof of `node` with this rank, if it has been found.
    fn choice(&self, node: u32, rank: u32) -> Option<Choice> {
        if rank == 0 {
            let (cost, edge) = self.best[node as usize];
            return Some(Choice { cost, edge, ranks: [0; 2] });
        }
        self.frontiers.get(&node)?.found.get(rank as usize).copied()
    }

    /// Whether it is known if `node` has a proof with this rank.
    fn is_decided(&self, node: u32, rank: u32) -> bool {
        rank == 0
            || self
                .frontiers
                .get(&node)
                .is_some_and(|frontier| frontier.exhausted || frontier.found.len() > rank as usize)
    }

    fn candidate(&self, edge: u32, ranks: [u32; 2]) -> Option<Choice> {
        let step = &self.forest.edges[edge as usize];
        let mut cost = step.label.map_or(0.0, &self.cost);
        for (premise, rank) in step.premises().zip(ranks) {
            cost += self.choice(premise.0, rank)?.cost;
        }
        Some(Choice { cost, edge, ranks })
    }

    /// The last proof found for `node`, whose frontier is made if it has none.
    fn last(&mut self, node: u32) -> Option<Choice> {
        if !self.frontiers.contains_key(&node) {
            let best = self.choice(node, 0)?;
            let others = self
                .forest
                .edge_range(node)
                .map(|edge| edge as u32)
                .filter(|&edge| edge != best.edge);
            let candidates: BinaryHeap<_> =
                others.filter_map(|edge| self.candidate(edge, [0; 2])).collect();
            self.bytes += size_of::<Frontier>() + size_of_val(candidates.as_slice());
            self.frontiers
                .insert(node, Frontier { found: vec![best], candidates, exhausted: false });
        }
        self.frontiers.get(&node)?.found.last().copied()
    }

    /// Finds the next proof of `start`. The paper's recursion runs on a stack of its own. It ends
    /// on cycles too, because it only ever descends into a smaller proof.
    fn advance(&mut self, start: u32) -> Result<(), Stop> {
        let mut stack = vec![start];
        while let Some(&node) = stack.last() {
            self.meter.tick(8, || self.bytes)?;
            let Some(Choice { edge, ranks, .. }) = self.last(node) else { break };
            let tails = self.forest.edges[edge as usize].tails;
            // Raising the first rank only while the second is 0 reaches each pair of ranks once.
            let raised =
                [0, 1].into_iter().filter(|&k| tails[k] != NONE && (k == 1 || ranks[1] == 0));
            if let Some(k) = raised.clone().find(|&k| !self.is_decided(tails[k], ranks[k] + 1)) {
                stack.push(tails[k]);
                continue;
            }
            let successors: smallvec::SmallVec<[Choice; 2]> = raised
                .filter_map(|k| {
                    self.candidate(
                        edge,
                        [ranks[0] + u32::from(k == 0), ranks[1] + u32::from(k == 1)],
                    )
                })
                .collect();
            self.bytes += 2 * size_of::<Choice>();
            if let Some(frontier) = self.frontiers.get_mut(&node) {
                frontier.candidates.extend(successors);
                let next = frontier.candidates.pop();
                frontier.exhausted = next.is_none();
                frontier.found.extend(next);
            }
            stack.pop();
        }
        Ok(())
    }

    fn try_next(&mut self) -> Result<Option<Proof<L>>, Stop> {
        let Some(NodeId(root)) = self.forest.root() else { return Ok(None) };
        if !self.is_decided(root, self.rank) {
            self.advance(root)?;
        }
        let Some(top) = self.choice(root, self.rank) else { return Ok(None) };
        self.rank += 1;
        let mut steps = Vec::new();
        let mut stack = vec![(self.forest.edges[top.edge as usize].tails[0], top.ranks[0])];
        while let Some((node, rank)) = stack.pop() {
            self.meter.tick(0, || self.bytes + 8 * size_of_val(steps.as_slice()))?;
            let Some(Choice { edge, ranks, .. }) = self.choice(node, rank) else { return Ok(None) };
            let edge = &self.forest.edges[edge as usize];
            steps.push(ProofStep {
                node: NodeId(node),
                label: edge.label,
                premises: edge.premises().count() as u8,
            });
            stack.extend(edge.tails.into_iter().zip(ranks).rev().filter(|&(tail, _)| tail != NONE));
        }
        Ok(Some(Proof { steps, cost: top.cost }))
    }
}

impl<L: Copy> Iterator for Ranked<'_, L> {
    type Item = Proof<L>;

    fn next(&mut self) -> Option<Proof<L>> {
        if self.stop.is_some() {
            return None;
        }
        self.try_next().unwrap_or_else(|stop| {
            self.stop = Some(stop);
            None
        })
    }
}
