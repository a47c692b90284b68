//! The second layer: semirings, and forests of proofs with their values. It knows nothing of rules or runs.

mod equations;
mod forest;
pub mod semiring;

pub(crate) use equations::{Equations, Solution};
pub use forest::{
    Component, Edge, Expectation, Forest, ForestBuilder, ForestError, Marginals, NodeId, Proof,
    ProofStep, Ranked, Values,
};
pub(crate) use forest::{Log, checked};
pub(crate) use semiring::{AsFloat, Count, Float, LogProbability, Semiring, Tropical};
