//! Counts as Python's numbers. They go by way of bytes, since Python limits the digits that it reads.

use deduct_core::{Count, Semiring};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyInt;

/// An `int`, or `math.inf`.
pub fn to_python<'py>(py: Python<'py>, count: &Count) -> PyResult<Bound<'py, PyAny>> {
    match count.to_le_bytes() {
        Some(bytes) => py.get_type::<PyInt>().call_method1("from_bytes", (bytes, "little")),
        None => f64::INFINITY.into_bound_py_any(py),
    }
}

/// `number` is an `int` that is not negative, or `math.inf`.
pub fn from_python(number: &Bound<'_, PyAny>) -> PyResult<Count> {
    if !number.is_instance_of::<PyInt>() {
        return Ok(Count::INFINITE);
    }
    let length = number.call_method0("bit_length")?.extract::<usize>()?.div_ceil(8);
    let mut count = Count::zero();
    for byte in number.call_method1("to_bytes", (length, "big"))?.extract::<Vec<u8>>()? {
        count = count.times(&Count::from(256));
        count.add(&Count::from(u64::from(byte)));
    }
    Ok(count)
}

/// A number that is too large for this machine is as good as its largest.
pub fn size(number: u64) -> usize {
    usize::try_from(number).unwrap_or(usize::MAX)
}
