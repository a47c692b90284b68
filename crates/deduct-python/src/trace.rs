//! The items and steps of one run.

use std::fmt::{self, Write};
use std::sync::Arc;

use deduct_parsers::{Meter, Stop, TraceTable, TracedStep};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;

use crate::crew::run;
use crate::errors;
use crate::parser::Parser;

/// The rule, the premises and the side conditions.
type StepRow = (&'static str, Vec<usize>, Vec<usize>);

/// The notation, the span, whether it is a goal, and the steps.
type ItemRow<'a> = (&'a str, Option<(usize, usize)>, bool, Vec<StepRow>);

#[pyclass(frozen, module = "deduct._native")]
#[derive(Clone)]
pub struct Trace {
    parser: Parser,
    trace: Arc<deduct_parsers::Trace>,
}

#[pymethods]
impl Trace {
    fn is_accepted(&self) -> bool {
        self.trace.is_accepted()
    }

    fn size(&self) -> usize {
        self.trace.items().len()
    }

    fn item(&self, index: usize) -> PyResult<ItemRow<'_>> {
        let item = &self.trace.items()[self.checked(index)?];
        let row = |step: &TracedStep| {
            (step.rule(), step.premises().collect(), step.side_conditions().collect())
        };
        let span = item.span().map(|span| (span.start, span.end));
        Ok((item.notation(), span, item.is_goal(), item.steps().iter().map(row).collect()))
    }

    fn useful(&self, py: Python<'_>) -> PyResult<Vec<usize>> {
        let trace = self.trace.clone();
        run(py, move |_| trace.useful())
    }

    fn proof(&self, py: Python<'_>, index: usize) -> PyResult<Vec<usize>> {
        let (trace, index) = (self.trace.clone(), self.checked(index)?);
        run(py, move |_| trace.proof(index))
    }

    /// The table can be far larger than the trace, so it is written within the parser's limits.
    fn to_text(&self, py: Python<'_>, indexes: Option<Vec<usize>>) -> PyResult<String> {
        indexes.iter().flatten().try_for_each(|&index| self.checked(index).map(drop))?;
        let Self { parser, trace } = self.clone();
        let text = run(py, move |flag| {
            let table = indexes
                .map_or_else(|| TraceTable::new(&trace), |rows| TraceTable::of(&trace, rows));
            let meter = Meter::new(&parser.limits(flag).start());
            let mut out = Metered { text: String::new(), meter, outcome: Ok(()) };
            _ = write!(out, "{table}");
            out.outcome.map(|()| out.text)
        });
        text?.map_err(errors::stopped)
    }
}

impl Trace {
    pub fn new(parser: Parser, trace: deduct_parsers::Trace) -> Self {
        Self { parser, trace: Arc::new(trace) }
    }

    fn checked(&self, index: usize) -> PyResult<usize> {
        let missing = || PyIndexError::new_err("the trace has no such item");
        (index < self.size()).then_some(index).ok_or_else(missing)
    }
}

/// Collects text until a limit is met.
struct Metered {
    text: String,
    meter: Meter,
    outcome: Result<(), Stop>,
}

impl Write for Metered {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.text.push_str(text);
        self.outcome = self.outcome.and_then(|()| self.meter.tick(0, || self.text.capacity()));
        self.outcome.map_err(|_| fmt::Error)
    }
}
