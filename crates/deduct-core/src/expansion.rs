//! What the macros expand into, and what the project's other crates share. It is public only for them,
//! and may change with any version.

pub use crate::rule::generated::*;
pub use crate::rule::{
    Out, conclude_from_nothing, conclude_from_one, conclude_from_two, direct, distinct, expand,
    fold, joined, leaf, looped, many, one,
};
pub use crate::run::AnySchema;
