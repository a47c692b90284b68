//! Two ways to make one forest out of another, cycles and all.

use std::hash::Hash;

use deduct_core::{Edge, Forest, ForestBuilder, Limits, Meter, NodeId, Stop};
use smallvec::SmallVec;

use crate::selection::Step;
use crate::support::HashMap;

pub(super) type Premises<N> = SmallVec<[N; 2]>;

/// A node of a new forest: the proofs of an old node that have one `state`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Split<S> {
    pub(super) state: S,
    pub(super) node: NodeId,
}

/// Splits each node by a state that its proofs work out from the leaves up. For an old edge and a split
/// of each premise, `conclude` gives the new state, and the premises and label of the new edge.
pub(super) fn split<S: Clone + Eq + Hash>(
    forest: &Forest<Step>,
    limits: &Limits,
    conclude: impl Conclude<S>,
) -> Result<Forest<Step>, Stop> {
    let Some(root) = forest.root() else { return Ok(Forest::default()) };
    let mut meter = Meter::new(limits);
    meter.hold(forest.bytes() + forest.nodes().len() * size_of::<Vec<Split<S>>>())?;
    let mut splitter = Splitter {
        conclude,
        builder: ForestBuilder::new(),
        splits: vec![Vec::new(); forest.nodes().len()],
        known: HashMap::default(),
        count: 0,
        meter,
    };
    let mut done = Vec::new();
    for component in forest.components().filter(|own| own.nodes().next() != Some(root)) {
        let edges =
            || component.nodes().flat_map(|node| forest.edges(node).iter().map(move |e| (node, e)));
        done.clear();
        done.extend(edges().map(|_| [0; 2]));
        loop {
            let before = splitter.count;
            for ((node, edge), done) in edges().zip(&mut done) {
                splitter.edge(node, edge, done)?;
            }
            if !component.is_cyclic() || splitter.count == before {
                break;
            }
        }
        // A table that one large node has grown would be slow to clear for each small one.
        splitter.known.clear();
        splitter.known.shrink_to(16);
    }
    let goals = forest.edges(root).iter().flat_map(Edge::premises);
    let goals = goals.flat_map(|goal| &splitter.splits[goal.index()]);
    let goals: Vec<_> = goals.map(|goal| goal.node).collect();
    drop(splitter.splits);
    splitter.builder.finish(&goals, &splitter.meter.limits())
}

/// What [`split`] makes of an edge. It may add nodes of its own to the builder.
pub(super) trait Conclude<S>:
    FnMut(&mut ForestBuilder<Step>, Option<Step>, &[&Split<S>]) -> (S, Premises<NodeId>, Option<Step>)
{
}

impl<S, F> Conclude<S> for F where
    F: FnMut(
        &mut ForestBuilder<Step>,
        Option<Step>,
        &[&Split<S>],
    ) -> (S, Premises<NodeId>, Option<Step>)
{
}

struct Splitter<S, C> {
    conclude: C,
    builder: ForestBuilder<Step>,
    splits: Vec<Vec<Split<S>>>,
    /// The splits of the component that is being worked on.
    known: HashMap<(NodeId, S), NodeId>,
    count: usize,
    meter: Meter,
}

impl<S: Clone + Eq + Hash, C: Conclude<S>> Splitter<S, C> {
    /// Combines the splits of an edge's premises, other than the first `done` of each with each other.
    fn edge(&mut self, head: NodeId, edge: &Edge<Step>, done: &mut [usize; 2]) -> Result<(), Stop> {
        let mut counts = [1; 2];
        for (count, premise) in counts.iter_mut().zip(edge.premises()) {
            *count = self.splits[premise.index()].len();
        }
        for a in 0..counts[0] {
            for b in if a < done[0] { done[1] } else { 0 }..counts[1] {
                let bytes = || 2 * self.builder.bytes() + 4 * self.count * size_of::<Split<S>>();
                self.meter.tick(0, bytes)?;
                let (state, premises, label) = {
                    let splits = edge.premises().zip([a, b]);
                    let splits: Premises<_> =
                        splits.map(|(premise, k)| &self.splits[premise.index()][k]).collect();
                    (self.conclude)(&mut self.builder, edge.label(), &splits)
                };
                let key = (head, state);
                let known = self.known.get(&key).copied();
                let node = self.builder.add(known, &premises, label);
                if known.is_none() {
                    self.splits[head.index()].push(Split { state: key.1.clone(), node });
                    self.known.insert(key, node);
                    self.count += 1;
                }
            }
        }
        *done = counts;
        Ok(())
    }
}

/// A node of a [`Draft`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Drafted(u32);

impl From<NodeId> for Drafted {
    /// The copy of an old node, in a draft that began with as many nodes as that forest has.
    fn from(node: NodeId) -> Self {
        Self(node.index() as u32)
    }
}

type DraftEdge<L> = (Drafted, Premises<Drafted>, Option<L>);

/// A forest whose edges come in any order. An edge waits until each of its premises has a proof.
pub(super) struct Draft<L> {
    builder: ForestBuilder<L>,
    proved: Vec<Option<NodeId>>,
    waiting: HashMap<Drafted, Vec<DraftEdge<L>>>,
    waiting_edges: usize,
    meter: Meter,
}

impl<L: Copy + PartialEq> Draft<L> {
    pub(super) fn new(nodes: usize, limits: &Limits) -> Self {
        Self {
            builder: ForestBuilder::new(),
            proved: vec![None; nodes],
            waiting: HashMap::default(),
            waiting_edges: 0,
            meter: Meter::new(limits),
        }
    }

    pub(super) fn node(&mut self) -> Drafted {
        self.proved.push(None);
        Drafted(self.proved.len() as u32 - 1)
    }

    pub(super) fn edge(
        &mut self,
        head: Drafted,
        premises: impl IntoIterator<Item = Drafted>,
        label: Option<L>,
    ) -> Result<(), Stop> {
        let mut ready =
            SmallVec::<[_; 1]>::from_buf([(head, premises.into_iter().collect(), label)]);
        while let Some(edge) = ready.pop() {
            self.meter.tick(0, || {
                // Whoever drafts a node has a table entry for it.
                2 * self.builder.bytes()
                    + 48 * self.proved.len()
                    + 2 * self.waiting_edges * size_of::<DraftEdge<L>>()
            })?;
            let (head, premises, label): &DraftEdge<L> = &edge;
            let proved = premises.iter().map(|&node| self.proved[node.0 as usize].ok_or(node));
            match proved.collect::<Result<Premises<_>, _>>() {
                Ok(premises) => {
                    let known = &mut self.proved[head.0 as usize];
                    if known.replace(self.builder.add(*known, &premises, *label)).is_none()
                        && let Some(freed) = self.waiting.remove(head)
                    {
                        self.waiting_edges -= freed.len();
                        ready.extend(freed.into_iter().rev());
                    }
                }
                Err(missing) => {
                    self.waiting_edges += 1;
                    self.waiting.entry(missing).or_default().push(edge);
                }
            }
        }
        Ok(())
    }

    /// A new node with one edge.
    pub(super) fn step(
        &mut self,
        premises: impl IntoIterator<Item = Drafted>,
        label: Option<L>,
    ) -> Result<Drafted, Stop> {
        let node = self.node();
        self.edge(node, premises, label).map(|()| node)
    }

    pub(super) fn finish(self, goals: &[Drafted]) -> Result<Forest<L>, Stop> {
        let goals: Vec<_> = goals.iter().filter_map(|goal| self.proved[goal.0 as usize]).collect();
        self.builder.finish(&goals, &self.meter.limits())
    }
}

/// The premises of a forest's root.
pub(super) fn goals<L: Copy>(forest: &Forest<L>) -> impl Iterator<Item = NodeId> {
    forest.root().into_iter().flat_map(|root| forest.edges(root)).flat_map(Edge::premises)
}
