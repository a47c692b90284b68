//! The sixth layer: the loop that fires the rules, and what is kept of their firings.

mod deduce;
mod trace;
mod values;

pub(crate) use deduce::{Deduction, Ended, Halt, Strategy, deduce, deduce_within};
pub(crate) use trace::Tracer;
pub use trace::{Trace, TracedItem, TracedStep};
pub use values::AnySchema;
pub(crate) use values::{Evaluator, Failure, Fault, Ledger, always, run};

use crate::model::{Chunks, PARTIAL};
use crate::rule::Schema;

/// The indexes of the goals among `items`.
pub(crate) fn goals<S: Schema>(schema: &S, items: &Chunks<S::Item>) -> Vec<u32> {
    let mut goals = Vec::new();
    // `for_each` loops over each chunk in turn, which `for` does not.
    items.iter().enumerate().for_each(|(index, item)| {
        if schema.is_goal(item) {
            goals.push(index as u32);
        }
    });
    goals
}

/// Takes the next id for a result of an inner join.
pub(crate) fn next_partial(count: &mut u32) -> u32 {
    *count += 1;
    PARTIAL | (*count - 1)
}
