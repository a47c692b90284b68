//! The kit must find faults, shrink them, and not pass what it has not tried.

mod bottom_up;
mod checks;
mod context_free;
mod features;
mod formalisms;
mod grammars;
mod growth;
mod languages;
mod mutants;
mod twins;

use deduct_testing::{Counterexample, Failure, Report};

#[track_caller]
fn counterexample(result: Result<Report, Failure>) -> Counterexample {
    match result {
        Err(Failure::Counterexample(counterexample)) => counterexample,
        other => panic!("no counterexample: {other:?}"),
    }
}
