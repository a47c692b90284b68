//! Acyclic weighted lattices: many sentences, with what they have in common stored once.

mod graph;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

pub(crate) use graph::{Graph, State};

use crate::support::IndexSet;

/// An acyclic weighted acceptor, such as a speech recogniser or a segmenter gives. It converts to an
/// [`Input`](crate::Input). Clones are cheap.
///
/// A derivation of a lattice is a path together with a derivation of that path's words, and weighs what
/// both do. Two paths with the same words are still two. A *cost* is −ln of a weight.
///
/// ```
/// use deduct_tag::Lattice;
///
/// let mut builder = Lattice::builder(0);
/// builder.arc(0, 1, "she", 0.0).arc(1, 2, "sleeps", 0.1).arc(1, 2, "slips", 2.3);
/// builder.final_state(2, 0.0);
/// assert_eq!(builder.build()?.arcs().len(), 3);
/// # Ok::<(), deduct_tag::LatticeError>(())
/// ```
#[derive(Clone)]
pub struct Lattice(Arc<(LatticeBuilder, Graph)>);

/// Collects the arcs and final states of a [`Lattice`]. States are any numbers, in any order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct LatticeBuilder {
    start: u64,
    arcs: Vec<LatticeArc>,
    finals: Vec<(u64, Cost)>,
}

/// An arc of a [`Lattice`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct LatticeArc {
    from: u64,
    to: u64,
    word: Option<String>,
    cost: Cost,
}

/// Compared by its bits, since inputs are keys.
#[derive(Clone, Copy, Debug)]
struct Cost(f64);

impl Lattice {
    /// A builder without arcs, whose paths begin at `start`.
    pub fn builder(start: u64) -> LatticeBuilder {
        LatticeBuilder { start, arcs: Vec::new(), finals: Vec::new() }
    }

    /// The state at which each path begins.
    pub fn start(&self) -> u64 {
        self.0.0.start
    }

    /// The arcs, in the order in which they were added. An arc's *number* is its index here.
    pub fn arcs(&self) -> &[LatticeArc] {
        &self.0.0.arcs
    }

    /// The states at which a path may end, each with the cost of ending there.
    pub fn final_states(&self) -> impl ExactSizeIterator<Item = (u64, f64)> {
        self.0.0.finals.iter().map(|&(state, cost)| (state, cost.0))
    }

    pub(crate) fn graph(&self) -> &Graph {
        &self.0.1
    }
}

impl LatticeBuilder {
    /// Adds an arc with a word. An infinite cost is the weight 0, and the arc's paths still count.
    pub fn arc(&mut self, from: u64, to: u64, word: impl Into<String>, cost: f64) -> &mut Self {
        self.arcs.push(LatticeArc { from, to, word: Some(word.into()), cost: Cost(cost) });
        self
    }

    /// Adds an arc without a word.
    pub fn empty_arc(&mut self, from: u64, to: u64, cost: f64) -> &mut Self {
        self.arcs.push(LatticeArc { from, to, word: None, cost: Cost(cost) });
        self
    }

    /// Lets paths end at `state`.
    pub fn final_state(&mut self, state: u64, cost: f64) -> &mut Self {
        self.finals.push((state, Cost(cost)));
        self
    }

    /// The lattice. If no path leads to a final state, every grammar rejects it.
    pub fn build(self) -> Result<Lattice, LatticeError> {
        if let Some(arc) = self.arcs.iter().position(|arc| !arc.cost.is_of_a_weight()) {
            return Err(LatticeError::ArcCost { arc });
        }
        let mut seen = IndexSet::default();
        for &(state, cost) in &self.finals {
            if !cost.is_of_a_weight() {
                return Err(LatticeError::FinalCost { state });
            } else if !seen.insert(state) {
                return Err(LatticeError::FinalTwice { state });
            }
        }
        let graph = Graph::new(&self).map_err(|arc| LatticeError::Cycle { arc })?;
        if self.finals.is_empty() {
            return Err(LatticeError::NoFinalState);
        }
        Ok(Lattice(Arc::new((self, graph))))
    }
}

impl LatticeArc {
    /// The state that it leaves.
    pub fn from(&self) -> u64 {
        self.from
    }

    /// The state that it enters.
    pub fn to(&self) -> u64 {
        self.to
    }

    /// Its word, unless it is empty.
    pub fn word(&self) -> Option<&str> {
        self.word.as_deref()
    }

    /// −ln of its weight.
    pub fn cost(&self) -> f64 {
        self.cost.0
    }
}

impl Cost {
    fn is_of_a_weight(self) -> bool {
        self.0 > f64::NEG_INFINITY
    }
}

impl PartialEq for Cost {
    fn eq(&self, other: &Self) -> bool {
        self.0.to_bits() == other.0.to_bits()
    }
}

impl Eq for Cost {}

impl Hash for Cost {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.to_bits().hash(state);
    }
}

/// Lattices are equal if they were built alike.
impl PartialEq for Lattice {
    fn eq(&self, other: &Self) -> bool {
        self.0.0 == other.0.0
    }
}

impl Eq for Lattice {}

impl Hash for Lattice {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.0.hash(state);
    }
}

impl fmt::Debug for Lattice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let LatticeBuilder { start, arcs, finals } = &self.0.0;
        let mut lattice = f.debug_struct("Lattice");
        lattice.field("start", start).field("arcs", arcs).field("finals", finals).finish()
    }
}

/// Why some arcs and final states are no [`Lattice`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LatticeError {
    /// A path returns to a state that it has left.
    Cycle {
        /// The number of the cycle's arc that was added last.
        arc: usize,
    },
    /// No state is final.
    NoFinalState,
    /// An arc's cost is not a number, or is −∞.
    ArcCost {
        /// The arc's number.
        arc: usize,
    },
    /// A final state's cost is not a number, or is −∞.
    FinalCost {
        /// The state.
        state: u64,
    },
    /// A state is made final twice.
    FinalTwice {
        /// The state.
        state: u64,
    },
}

impl fmt::Display for LatticeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cycle { arc } => write!(f, "arc {arc} closes a cycle, and a lattice has none"),
            Self::NoFinalState => f.write_str("the lattice has no final state"),
            Self::ArcCost { arc } => write!(f, "the cost of arc {arc} is not that of a weight"),
            Self::FinalCost { state } => {
                write!(f, "the cost of the final state {state} is not that of a weight")
            }
            Self::FinalTwice { state } => write!(f, "the state {state} is made final twice"),
        }
    }
}

impl std::error::Error for LatticeError {}
