//! The second layer: semirings, and forests of proofs with their values. It knows nothing of rules or runs.

mod components;
mod equations;
mod forest;
pub mod semiring;
mod step;

pub(crate) use components::Components;
pub(crate) use equations::Equations;
pub use forest::{
    Component, Edge, Expectation, Forest, ForestBuilder, ForestError, Marginals, NodeId, Proof,
    ProofStep, Ranked, Values,
};
pub(crate) use forest::{Log, checked};
pub(crate) use semiring::{Count, Float, LogProbability, Score, Semiring, Tropical, metered};
pub(crate) use step::{LabelHash, Repeats, Step};
