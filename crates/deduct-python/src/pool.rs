//! Work whose answers a generator reads later: many sentences, or the derivations of a parse.

use std::num::NonZeroUsize;
use std::thread;

use deduct_parsers::WeightError;
use pyo3::prelude::*;

use crate::crew::Crew;
use crate::parse::Parse;
use crate::parser::{Parser, Question, Sentence, Value};
use crate::results::{Outbox, Results};
use crate::{errors, threads};

const MOST_THREADS: u64 = 1024;

/// How many derivations may be built before they are asked for.
const AHEAD: usize = 8;

#[pyclass(frozen, module = "deduct._native")]
pub struct Pool {
    crew: Crew,
    #[pyo3(get)]
    size: usize,
}

#[pymethods]
impl Pool {
    /// Without a `size`, it has a thread for each core.
    #[new]
    fn new(size: Option<u64>) -> PyResult<Self> {
        let size = match size {
            Some(size) => size.min(MOST_THREADS) as usize,
            None => thread::available_parallelism().map_or(1, NonZeroUsize::get),
        };
        Ok(Self { crew: Crew::new(size)?, size })
    }

    fn ask(&self, parser: &Parser, question: Question, sentence: Sentence) -> Pending {
        let parser = parser.clone();
        Pending(self.crew.start(move |flag| parser.answer(question, &sentence, flag)))
    }

    /// Each derivation, and then `None`. The library's iterator borrows its parse, so it stays on one
    /// thread.
    fn derivations(&self, parse: &Parse) -> Pending {
        let parse = parse.clone();
        Pending(self.crew.stream(AHEAD, move |cancellation, results| {
            if let Err(error) = send_derivations(&parse.untimed(cancellation), &results) {
                _ = results.send(Err(errors::weight(error)));
            }
        }))
    }

    fn close(&self, py: Python<'_>) {
        self.crew.dismiss();
        threads::join_dismissed(py);
    }
}

#[pyclass(frozen, module = "deduct._native")]
pub struct Pending(Results<PyResult<Value>>);

#[pymethods]
impl Pending {
    fn wait(&self, py: Python<'_>) -> PyResult<Value> {
        self.0.next(py)?
    }

    fn close(&self) {
        self.0.close();
    }
}

fn send_derivations(
    parse: &deduct_parsers::Parse,
    results: &Outbox<PyResult<Value>>,
) -> Result<(), WeightError> {
    parse.count().ok_or(WeightError::Partial)?;
    for derivation in parse.try_derivations()? {
        if !results.send(Ok(Value::Derivation(Some(derivation?.into())))) {
            return Ok(());
        }
    }
    _ = results.send(Ok(Value::Derivation(None)));
    Ok(())
}
