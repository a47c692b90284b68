//! The trees that are selected for one input, as a schema sees them, and the steps that label its proofs.

mod fields;
mod lists;
mod notation;
mod scan;
mod select;
mod share;
mod spellings;
mod step;
mod transitions;
mod trees;

pub(crate) use select::Options;
pub use step::Step;
pub(crate) use step::{Action, Transition, Way};
pub(crate) use transitions::{Transitions, TransitionsError};
pub(crate) use trees::Instance;
pub use trees::{Dot, Kind, Label, Production, SelectedNode, Selection, Side};
