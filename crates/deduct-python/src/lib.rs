//! `deduct._native`: the Rust libraries as plain functions and handles.
//!
//! The package in `python/deduct` checks the arguments and holds the documentation, and `_native.pyi`
//! there gives the types of all that is here.

mod count;
mod crew;
mod derivation;
mod errors;
mod fork;
mod grammar;
mod kit;
mod lattice;
mod local;
mod parse;
mod parser;
mod pool;
mod results;
mod threads;
mod trace;

#[pyo3::pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        derivation::Derivation, derivation::draw, fork::after_fork_in_child, fork::before_fork,
        grammar::Grammar, grammar::composed, kit::Case, kit::Check, lattice::Lattice, parse::Parse,
        parser::Parser, pool::Pending, pool::Pool, trace::Trace,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_export]
    const MAX_TOKENS: usize = deduct_parsers::MAX_TOKENS;

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        crate::fork::prepare(module.py());
        Ok(())
    }
}
