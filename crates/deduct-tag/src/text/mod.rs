//! The input: sentences and lattices, their tokens and positions, and the trees that their words anchor.

mod anchoring;
mod input;
mod lattice;
mod position;
mod tokenize;

pub(crate) use anchoring::{Anchored, Entries, anchor, pair, spellings};
pub use input::{Input, MAX_TOKENS};
pub(crate) use lattice::{Graph, State};
pub use lattice::{Lattice, LatticeArc, LatticeBuilder, LatticeError};
pub use position::{Gap, Pos, pack, span};
