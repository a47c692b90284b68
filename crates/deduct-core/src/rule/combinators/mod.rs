//! Functions that make a rule from closures. The notation expands into their more general forms.

mod axiom;
mod binary;
mod bit_parallel;
mod boxed;
mod ternary;
mod unary;

pub use axiom::{axiom, conclude_from_nothing};
pub use binary::{binary, conclude_from_two};
pub use bit_parallel::bit_parallel;
pub use boxed::{BoxedRule, boxed};
pub use ternary::{Join, join, ternary};
pub use unary::{conclude_from_one, unary};
