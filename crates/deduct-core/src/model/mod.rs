//! The first layer: items and their fields, the limits and statistics of a run, and a few containers.

mod chunks;
pub mod field;
mod hash;
mod id;
mod interrupted;
mod item;
mod limits;
mod memory;
mod meter;
mod position;
mod statistics;

pub(crate) use chunks::{CHUNK, Chunks, grow_to};
pub(crate) use field::{Field, Key, Layout, Owned};
pub(crate) use hash::{hash, scramble};
pub(crate) use id::{Id, MERGED, NONE, PARTIAL, PerNode, bits};
pub use interrupted::{Interrupted, Unfinished};
pub use item::{Item, Variant};
pub(crate) use item::{MOST_STAGES, stage_of};
pub use limits::{Cancellation, Limits, Stop};
pub(crate) use memory::{Memory, Revision, Trail};
pub use meter::Meter;
pub use position::Position;
pub use statistics::{RuleStatistics, Statistics};
