//! The libraries' errors, as the exceptions of `deduct._errors`.

use std::ffi::OsString;

use deduct_parsers::{Diagnostic, GaveUp, Stop};
use pyo3::prelude::*;

pyo3::import_exception!(deduct._errors, LimitError);
pyo3::import_exception!(deduct._errors, ReadError);
pyo3::import_exception!(deduct._errors, SchemaError);
pyo3::import_exception!(deduct._errors, WeightError);

/// The arguments of a `ReadError` or a `ReadWarning`: message, file, line and column.
pub type Remark = (String, Option<OsString>, Option<usize>, Option<usize>);

pub fn remark(diagnostic: &Diagnostic) -> Remark {
    let (message, path) = (diagnostic.to_string(), diagnostic.path());
    let (line, column) = (Some(diagnostic.line()), Some(diagnostic.column()));
    if path.as_os_str() == "<text>" {
        (message, None, line, column)
    } else if path.exists() {
        (message, Some(path.into()), line, column)
    } else {
        (message, Some(path.into()), None, None)
    }
}

/// All the messages, at the place of the first error.
pub fn read(error: deduct_parsers::ReadError) -> PyErr {
    let first = error.diagnostics().iter().find(|diagnostic| diagnostic.is_error());
    let (_, file, line, column) = first.map(remark).unwrap_or_default();
    ReadError::new_err((error.to_string(), file, line, column))
}

pub fn gave_up(error: GaveUp) -> PyErr {
    match error.stop() {
        Some(stop) => stopped(stop),
        None if error.is_lost() => LimitError::new_err((error.to_string(), "beam")),
        None => LimitError::new_err(error.to_string()),
    }
}

pub fn stopped(stop: Stop) -> PyErr {
    let argument = match stop {
        Stop::Items => Some("max_items"),
        Stop::Firings => Some("max_firings"),
        Stop::Memory => Some("max_memory"),
        Stop::Time => Some("timeout"),
        _ => None,
    };
    LimitError::new_err((stop.to_string(), argument))
}

pub fn weight(error: deduct_parsers::WeightError) -> PyErr {
    match error {
        deduct_parsers::WeightError::Stopped(stop) => stopped(stop),
        deduct_parsers::WeightError::Partial => SchemaError::new_err(error.to_string()),
        _ => WeightError::new_err(error.to_string()),
    }
}
