//! The proof forest: all proofs of the goals, packed into a hypergraph.

mod builder;
mod cheapest;
mod expectation;
mod inside;
mod log;
mod outside;
mod proof;
mod ranked;
mod sample;

use std::fmt;
use std::ops::Range;

pub use builder::ForestBuilder;
pub use expectation::Expectation;
pub use inside::Values;
pub(crate) use log::Log;
pub use outside::Marginals;
pub use proof::{Proof, ProofStep};
pub use ranked::Ranked;

use crate::algebra::Semiring;
use crate::model::{NONE, Stop};

/// A node of a [`Forest`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(u32);

impl NodeId {
    pub(crate) fn new(index: u32) -> Self {
        Self(index)
    }

    /// The node's place among [`Forest::nodes`].
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// One way to prove a node: a step from at most two premises.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Edge<L> {
    tails: [u32; 2],
    label: Option<L>,
}

impl<L: Copy> Edge<L> {
    /// The premises, in the order in which the rule states them. Side conditions are not among them.
    #[inline]
    pub fn premises(&self) -> impl DoubleEndedIterator<Item = NodeId> + use<L> {
        self.tails.into_iter().filter(|&tail| tail != NONE).map(NodeId)
    }

    /// The label, if the rule gave one.
    #[inline]
    pub fn label(&self) -> Option<L> {
        self.label
    }

    /// The places within `component` of the premises that lie in it, and `NONE` for the others.
    fn within(&self, component: &Component) -> [u32; 2] {
        let nodes = &component.nodes;
        self.tails.map(|tail| if nodes.contains(&tail) { tail - nodes.start } else { NONE })
    }
}

/// All proofs of a run's goals, with shared parts stored once.
///
/// Every node has a proof and is part of a proof of the root, which stands for "some goal". Nodes
/// are numbered so that premises come before conclusions, except within a cycle.
#[derive(Clone, Debug)]
pub struct Forest<L> {
    /// Where the edges of each node begin, and where the last ones end.
    offsets: Vec<u32>,
    edges: Vec<Edge<L>>,
    /// Each node's number in the chart or builder that it came from.
    sources: Vec<u32>,
    /// The strongly connected components that hold a cycle.
    cycles: Vec<Range<u32>>,
}

/// The forest without a proof.
impl<L> Default for Forest<L> {
    fn default() -> Self {
        Self { offsets: vec![0], edges: Vec::new(), sources: Vec::new(), cycles: Vec::new() }
    }
}

impl<L> Forest<L> {
    /// The node whose premises are the goals, unless there is no proof at all.
    pub fn root(&self) -> Option<NodeId> {
        self.nodes().next_back()
    }

    /// All nodes, premises first.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator + use<L> {
        (0..self.sources.len() as u32).map(NodeId)
    }

    /// The ways to prove `node`.
    ///
    /// # Panics
    /// If the node is another forest's, and this one has none with its number.
    #[inline]
    pub fn edges(&self, node: NodeId) -> &[Edge<L>] {
        &self.edges[self.edge_range(node.0)]
    }

    /// The number of edges of all nodes.
    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// Whether some node is part of its own proof, so that there are infinitely many proofs.
    pub fn is_cyclic(&self) -> bool {
        !self.cycles.is_empty()
    }

    /// The strongly connected components, premises first.
    pub fn components(&self) -> impl Iterator<Item = Component> {
        let mut cycles = self.cycles.iter().peekable();
        let mut next = 0;
        std::iter::from_fn(move || {
            let component = match cycles.next_if(|cycle| cycle.start == next) {
                Some(cycle) => Component { nodes: cycle.clone(), cyclic: true },
                None if (next as usize) < self.sources.len() => {
                    Component { nodes: next..next + 1, cyclic: false }
                }
                None => return None,
            };
            next = component.nodes.end;
            Some(component)
        })
    }

    /// The memory that the forest takes.
    pub fn bytes(&self) -> usize {
        size_of_val(self.edges.as_slice()) + 2 * size_of_val(self.offsets.as_slice())
    }

    #[inline]
    fn edge_range(&self, node: u32) -> Range<usize> {
        self.offsets[node as usize] as usize..self.offsets[node as usize + 1] as usize
    }

    pub(crate) fn source(&self, node: NodeId) -> Option<u32> {
        self.sources.get(node.index()).copied()
    }
}

/// Nodes that are part of each other's proofs, or one node on its own.
#[derive(Clone, Debug)]
pub struct Component {
    nodes: Range<u32>,
    cyclic: bool,
}

impl Component {
    /// The component's nodes.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator + use<> {
        self.nodes.clone().map(NodeId)
    }

    /// Whether the nodes lie on a cycle.
    pub fn is_cyclic(&self) -> bool {
        self.cyclic
    }
}

/// Why a forest has no value, or no best proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ForestError {
    /// The sum over a cycle is infinite, or each turn round a cycle gives a better proof.
    Diverges,
    /// A limit was met.
    Stopped(Stop),
    /// The value of a cycle was still changing when the search for it ended. It may well be finite.
    NotConverged,
    /// A step's weight is negative, infinite or not a number, or its cost is that of such a weight. Or
    /// the weights are so large that even the logarithm of a product overflows.
    InvalidWeight,
}

/// `weight`, if a step may have it.
#[inline(always)]
pub(crate) fn checked<S: Semiring>(weight: S) -> Result<S, ForestError> {
    if weight.is_weight() { Ok(weight) } else { Err(ForestError::InvalidWeight) }
}

impl From<Stop> for ForestError {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl fmt::Display for ForestError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Diverges => f.write_str("the weights of a cycle diverge"),
            Self::NotConverged => f.write_str("the value of a cycle did not converge in time"),
            Self::InvalidWeight => f.write_str("a weight is negative, infinite or not a number"),
            Self::Stopped(stop) => stop.fmt(f),
        }
    }
}

impl std::error::Error for ForestError {}
