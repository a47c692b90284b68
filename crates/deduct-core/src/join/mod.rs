//! The fourth layer: the two ways in which a join finds the partners of a premise. Neither knows a rule's code.

mod index;
mod lanes;

pub(crate) use index::Index;
pub use lanes::Plan;
pub(crate) use lanes::{
    Attempt, BLOCK, End, Entry, Head, Hit, LaneJoin, Lanes, Linked, Mixer, Numbers, Pair, Place,
    Slots, cost,
};
