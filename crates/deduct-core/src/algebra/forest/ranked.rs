//! Proofs in order of cost, found lazily (Huang & Chiang 2005, Algorithm 3).

use std::cmp::Ordering;
use std::collections::{BinaryHeap, HashMap};
use std::fmt;

use super::{Edge, Forest, ForestError, NONE, NodeId, Proof};
use crate::model::{Limits, Meter, Stop};

/// A proof of a node: an edge, and the rank of the proof of each of its premises.
#[derive(Clone, Copy)]
struct Candidate {
    cost: f64,
    edge: u32,
    ranks: [u32; 2],
}

/// Greater is better, for the heap. Ties go to the earlier edge, so every run breaks them alike.
impl Ord for Candidate {
    fn cmp(&self, other: &Self) -> Ordering {
        other
            .cost
            .total_cmp(&self.cost)
            .then_with(|| (other.edge, other.ranks).cmp(&(self.edge, self.ranks)))
    }
}

impl PartialOrd for Candidate {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Candidate {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Candidate {}

/// The state of a node of which more than the best proof was asked.
struct Frontier {
    found: Vec<Candidate>,
    candidates: BinaryHeap<Candidate>,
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
        let best = self.cheapest_edges(&cost, &mut meter)?;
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
}

impl<L: Copy> Ranked<'_, L> {
    /// The limit that ended the iterator early, if one did.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }

    /// The proof of `node` with this rank, if it has been found.
    fn found(&self, node: u32, rank: u32) -> Option<Candidate> {
        if rank == 0 {
            let (cost, edge) = self.best[node as usize];
            return Some(Candidate { cost, edge, ranks: [0; 2] });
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

    fn candidate(&self, edge: u32, ranks: [u32; 2]) -> Option<Candidate> {
        let step = &self.forest.edges[edge as usize];
        let mut cost = step.label.map_or(0.0, &self.cost);
        for (premise, rank) in step.premises().zip(ranks) {
            cost += self.found(premise.0, rank)?.cost;
        }
        Some(Candidate { cost, edge, ranks })
    }

    /// The last proof found for `node`, whose frontier is made if it has none.
    fn last(&mut self, node: u32) -> Option<Candidate> {
        if !self.frontiers.contains_key(&node) {
            let best = self.found(node, 0)?;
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

    /// Finds the next proof of `start`. This is the paper's recursion, with an explicit stack. It ends on
    /// cycles too, because it only ever descends into a smaller proof.
    fn advance(&mut self, start: u32) -> Result<(), Stop> {
        let mut stack = vec![start];
        while let Some(&node) = stack.last() {
            self.meter.tick(8, || self.bytes)?;
            let Some(Candidate { edge, ranks, .. }) = self.last(node) else { break };
            let tails = self.forest.edges[edge as usize].tails;
            // Raising the first rank only while the second is 0 reaches each pair of ranks once.
            let raised =
                [0, 1].into_iter().filter(|&k| tails[k] != NONE && (k == 1 || ranks[1] == 0));
            if let Some(k) = raised.clone().find(|&k| !self.is_decided(tails[k], ranks[k] + 1)) {
                stack.push(tails[k]);
                continue;
            }
            let successors: smallvec::SmallVec<[Candidate; 2]> = raised
                .filter_map(|k| {
                    self.candidate(
                        edge,
                        [ranks[0] + u32::from(k == 0), ranks[1] + u32::from(k == 1)],
                    )
                })
                .collect();
            self.bytes += 2 * size_of::<Candidate>();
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
        let Some(top) = self.found(root, self.rank) else { return Ok(None) };
        self.rank += 1;
        let goal = (self.forest.edges[top.edge as usize].tails[0], top.ranks[0]);
        let mut meter = self.meter.clone();
        meter.hold(self.bytes)?;
        let choose = |node, rank| {
            let Some(Candidate { edge, ranks, .. }) = self.found(node, rank) else {
                unreachable!("a proof is found after those of its premises")
            };
            let Edge { tails, label } = self.forest.edges[edge as usize];
            ([0, 1].map(|k| (tails[k], ranks[k])), label)
        };
        let proof = Proof::read(goal, top.cost, &mut meter, choose)?;
        self.meter.tick(proof.steps.len(), || self.bytes)?;
        Ok(Some(proof))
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
