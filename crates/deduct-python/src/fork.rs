//! Forks. The child has only the thread that forked, so it must never wait for what another one held.
//!
//! A fork does not wait for work, which may take any time. The child leaves alone what the work may
//! have held: this module's channels are [`Local`](crate::local::Local), and the libraries keep
//! their locks in caches that can be abandoned.

use pyo3::panic::PanicException;
use pyo3::prelude::*;

use crate::errors::{LimitError, ReadError, SchemaError, WeightError};
use crate::{crew, threads};

/// Looks up the exceptions. PyO3 would do so at their first use, and let other threads run, and so
/// fork, while it holds their cells.
pub fn prepare(py: Python<'_>) {
    py.get_type::<LimitError>();
    py.get_type::<ReadError>();
    py.get_type::<SchemaError>();
    py.get_type::<WeightError>();
    py.get_type::<PanicException>();
}

/// Python warns of a fork in a process that has several threads.
#[pyfunction]
pub fn before_fork(py: Python<'_>) {
    crew::dismiss_idle(py);
}

/// If no thread was at work, the child keeps the tables that its parent made.
#[pyfunction]
pub fn after_fork_in_child() {
    if threads::write_off() {
        deduct_parsers::abandon_caches();
    }
}
