//! Forests that are made by hand.

use super::{Edge, Forest, Log, NONE, NodeId};
use crate::algebra::Step;
use crate::model::{Limits, Meter, PARTIAL, Stop};

/// Makes a [`Forest`] edge by edge, as a filter or a transformation of another forest does.
///
/// A node is made together with its first edge, so every node has a proof. It is quickest to give each
/// node all its edges before it, or any later node, is used as a premise.
#[derive(Clone, Debug)]
pub struct ForestBuilder<L> {
    log: Log<L>,
    nodes: u32,
    /// One more than the latest node that has been a premise.
    used: u32,
    /// Whether the edges are in topological order: none was added to a node below `used`.
    is_in_order: bool,
}

impl<L> Default for ForestBuilder<L> {
    fn default() -> Self {
        Self { log: Log::default(), nodes: 0, used: 0, is_in_order: true }
    }
}

impl<L: Copy + PartialEq> ForestBuilder<L> {
    /// A builder without nodes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a step from `premises` to `head`, or to a new node if `head` is `None`, and returns the
    /// node that it proves.
    ///
    /// # Panics
    /// If there are more than two premises, or a node is not this builder's.
    #[inline]
    pub fn add(&mut self, head: Option<NodeId>, premises: &[NodeId], label: Option<L>) -> NodeId {
        assert!(
            premises.iter().chain(&head).all(|node| node.0 < self.nodes),
            "the node is another builder's"
        );
        let mut tails = [NONE; 2];
        assert!(premises.len() <= tails.len(), "an edge has at most two premises");
        tails.iter_mut().zip(premises).for_each(|(tail, premise)| *tail = premise.0);
        let head = head.unwrap_or_else(|| {
            self.nodes = self.nodes.saturating_add(1);
            NodeId(self.nodes - 1)
        });
        self.used = premises.iter().fold(self.used, |used, premise| used.max(premise.0 + 1));
        self.is_in_order &= head.0 >= self.used;
        self.log.0.push(Step { head: head.0, tails, label });
        head
    }

    /// The memory that the edges take so far.
    pub fn bytes(&self) -> usize {
        self.log.0.bytes()
    }

    /// The forest of the proofs of `goals`. It numbers its nodes afresh.
    ///
    /// # Panics
    /// If a goal is not this builder's.
    pub fn finish(self, goals: &[NodeId], limits: &Limits) -> Result<Forest<L>, Stop> {
        if self.nodes > PARTIAL {
            return Err(Stop::Items);
        }
        let goals: Vec<_> = goals.iter().map(|goal| goal.0).collect();
        if self.is_in_order && !goals.is_empty() {
            return self.keep_reachable(&goals, limits);
        }
        self.log.pack((self.nodes as usize, 0), &goals, None, limits)
    }

    /// Keeps what `goals` reach. The nodes are in order already, so this takes no search.
    fn keep_reachable(&self, goals: &[u32], limits: &Limits) -> Result<Forest<L>, Stop> {
        let (log, nodes) = (&self.log.0, self.nodes as usize);
        let _span = tracing::debug_span!("sweep", edges = log.len()).entered();
        if log.len() + goals.len() >= NONE as usize {
            return Err(Stop::Memory);
        }
        let mut meter = Meter::new(&limits.holding(log.bytes() + 16 * nodes));

        // For each node that is reached, the number of its edges; later, its number in the forest.
        let mut marks = vec![NONE; nodes];
        goals.iter().for_each(|&goal| marks[goal as usize] = 0);
        for chunk in log.chunks().rev() {
            meter.tick(chunk.len(), || 0)?;
            for &Step { head, tails, label } in chunk.iter().rev() {
                if marks[head as usize] != NONE {
                    marks[head as usize] += 1;
                    Edge { tails, label }.premises().for_each(|premise| marks[premise.index()] = 0);
                }
            }
        }

        // `offsets[n + 1]` moves from the start of node `n` to its end as its edges are placed.
        let (mut forest, mut edges) = (Forest::default(), 0);
        for (node, mark) in (0..).zip(&mut marks).filter(|(_, mark)| **mark != NONE) {
            forest.offsets.push(edges);
            edges += std::mem::replace(mark, forest.sources.len() as u32);
            forest.sources.push(node);
        }
        let edges = edges as usize + goals.len();
        meter.hold(edges * size_of::<Edge<L>>())?;
        forest.edges = vec![Edge { tails: [NONE; 2], label: None }; edges];
        let number = |node: u32| marks.get(node as usize).copied().unwrap_or(NONE);
        for chunk in log.chunks() {
            meter.tick(chunk.len(), || 0)?;
            for &Step { head, tails, label } in chunk {
                if number(head) != NONE {
                    let end = &mut forest.offsets[number(head) as usize + 1];
                    forest.edges[*end as usize] = Edge { tails: tails.map(number), label };
                    *end += 1;
                }
            }
        }
        for (edge, &goal) in forest.edges[edges - goals.len()..].iter_mut().zip(goals) {
            edge.tails[0] = number(goal);
        }
        forest.offsets.push(edges as u32);
        forest.sources.push(NONE);
        Ok(forest)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn proofs(forest: &Forest<char>) -> Vec<String> {
        forest.ranked(|_| 0.0).unwrap().map(|proof| proof.labels().collect()).collect()
    }

    #[test]
    fn a_sweep_keeps_what_the_search_keeps() {
        let mut builder = ForestBuilder::new();
        let a = builder.add(None, &[], Some('a'));
        let unused = builder.add(None, &[], Some('u'));
        builder.add(Some(a), &[], Some('b'));
        builder.add(None, &[unused, a], Some('v'));
        let goal = builder.add(None, &[a, a], Some('g'));
        builder.add(Some(goal), &[a], Some('h'));
        assert!(builder.is_in_order);

        let searched = builder.log.pack((4, 0), &[goal.0, a.0], None, &Limits::none()).unwrap();
        let swept = builder.finish(&[goal, a], &Limits::none()).unwrap();
        assert_eq!((swept.nodes().len(), swept.edge_count(), proofs(&swept).len()), (3, 6, 8));
        assert_eq!(proofs(&swept), proofs(&searched));
    }

    #[test]
    fn an_edge_for_a_node_that_is_in_use_needs_the_search() {
        let mut builder = ForestBuilder::new();
        let a = builder.add(None, &[], Some('a'));
        let goal = builder.add(None, &[a], Some('g'));
        builder.add(Some(a), &[goal], Some('c'));
        assert!(builder.finish(&[goal], &Limits::none()).unwrap().is_cyclic());
    }
}
