//! A parser, and the questions that it answers about a sentence.

use std::time::Duration;

use deduct_parsers::{
    Answer, Cancellation, Cfg, Count, GaveUp, Input, Limits, Refusal, TagSchema, compose,
    schema_for, schema_named, schemata,
};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::crew::run;
use crate::derivation::Derivation;
use crate::errors::{self, SchemaError};
use crate::{count, grammar::Grammar, lattice::Lattice, parse::Parse, trace::Trace};

#[pyclass(frozen, module = "deduct._native")]
#[derive(Clone)]
pub struct Parser {
    parser: deduct_parsers::Parser,
    timeout: Option<Duration>,
}

#[pymethods]
impl Parser {
    #[new]
    fn new(
        py: Python<'_>,
        grammar: &Grammar,
        schema: Option<&str>,
        beam: Option<u64>,
        limits: (Option<u64>, Option<u64>, Option<u64>, Option<f64>),
    ) -> PyResult<Self> {
        let (grammar, schema) = (grammar.0.clone(), schema.map(named).transpose()?);
        let parser = run(py, move |_| {
            let schema = schema.unwrap_or_else(|| schema_for(&grammar));
            deduct_parsers::Parser::new(&grammar, schema).map_err(|refusal| {
                let name = schema.name();
                format!("the schema `{name}` does not admit this grammar: {refusal}")
            })
        })?;
        let mut parser = parser.map_err(SchemaError::new_err)?;
        if let Some(width) = beam {
            let refused = |refusal: Refusal| SchemaError::new_err(refusal.to_string());
            parser = parser.with_beam(count::size(width)).map_err(refused)?;
        }

        let (items, firings, bytes, seconds) = limits;
        let mut limits = Limits::default();
        if let Some(items) = items {
            limits = limits.with_items(count::size(items));
        }
        if let Some(firings) = firings {
            limits = limits.with_firings(firings);
        }
        if let Some(bytes) = bytes {
            limits = limits.with_memory(count::size(bytes));
        }
        // A time too long to represent is no limit.
        let timeout = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        Ok(Self { parser: parser.with_limits(limits), timeout })
    }

    fn schema(&self) -> &str {
        self.parser.schema().name()
    }

    fn ask(&self, py: Python<'_>, question: Question, sentence: Sentence) -> PyResult<Value> {
        let parser = self.clone();
        run(py, move |cancellation| parser.answer(question, &sentence, cancellation))?
    }
}

impl Parser {
    pub fn answer(
        &self,
        question: Question,
        sentence: &Sentence,
        cancellation: &Cancellation,
    ) -> PyResult<Value> {
        let input = match sentence {
            Sentence::Text(text) => self.parser.grammar().tokenize(&compose(text)),
            Sentence::Tokens(tokens) => Input::from_tokens(tokens.iter().map(compose)),
            Sentence::Lattice(lattice) => lattice.into(),
        };
        let parser = self.parser.clone().with_limits(self.limits(cancellation));
        Ok(match question {
            Question::Parse => {
                let parse = parser.parse(input).map_err(errors::gave_up)?;
                Value::Parse(Box::new(Parse::new(self.clone(), parse)))
            }
            Question::Trace => Value::Trace(Trace::new(
                self.clone(),
                parser.trace(input).map_err(errors::gave_up)?,
            )),
            Question::Recognize => {
                Value::Verdict(parser.recognize(input).map_err(errors::gave_up)?.is_accepted())
            }
            Question::Count => Value::Count(value_of(parser.count(input))?),
            Question::Best => Value::Derivation(value_of(parser.best(input))?.map(Into::into)),
            Question::LnTotalWeight => Value::LnWeight(value_of(parser.ln_total_weight(input))?),
        })
    }

    /// The limits for one call.
    pub fn limits(&self, cancellation: &Cancellation) -> Limits {
        let limits = self.untimed_limits(cancellation);
        match self.timeout {
            Some(timeout) => limits.with_time(timeout),
            None => limits,
        }
    }

    /// The limits for work that waits for its reader.
    pub fn untimed_limits(&self, cancellation: &Cancellation) -> Limits {
        self.parser.limits().clone().with_cancellation(cancellation.clone())
    }
}

fn named(name: &str) -> PyResult<&'static dyn TagSchema> {
    schema_named(name).ok_or_else(|| {
        let names: Vec<_> = schemata().iter().map(|schema| schema.name()).collect();
        let (names, last) = (names.join(", "), Cfg.name());
        SchemaError::new_err(format!("no schema is named `{name}`; there are {names} and {last}"))
    })
}

fn value_of<T: Clone>(answer: Result<Answer<T>, GaveUp>) -> PyResult<T> {
    answer.map_err(errors::gave_up)?.value().cloned().map_err(errors::weight)
}

pub enum Sentence {
    Text(String),
    Tokens(Vec<String>),
    Lattice(deduct_parsers::Lattice),
}

impl FromPyObject<'_, '_> for Sentence {
    type Error = PyErr;

    fn extract(sentence: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if let Ok(lattice) = sentence.cast::<Lattice>() {
            Ok(Self::Lattice(lattice.get().0.clone()))
        } else if sentence.is_instance_of::<PyString>() {
            sentence.extract().map(Self::Text)
        } else {
            sentence.extract().map(Self::Tokens)
        }
    }
}

/// In Python, the name of a method of `Parser`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    Parse,
    Trace,
    Recognize,
    Count,
    Best,
    LnTotalWeight,
}

impl FromPyObject<'_, '_> for Question {
    type Error = PyErr;

    fn extract(name: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        match name.extract()? {
            "parse" => Ok(Self::Parse),
            "trace" => Ok(Self::Trace),
            "recognize" => Ok(Self::Recognize),
            "count" => Ok(Self::Count),
            "best" => Ok(Self::Best),
            "ln_total_weight" => Ok(Self::LnTotalWeight),
            other => Err(PyValueError::new_err(format!("a parser has no method `{other}`"))),
        }
    }
}

/// The answer to a [`Question`].
pub enum Value {
    Parse(Box<Parse>),
    Trace(Trace),
    Verdict(bool),
    Count(Count),
    Derivation(Option<Derivation>),
    LnWeight(f64),
}

impl<'py> IntoPyObject<'py> for Value {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        match self {
            Self::Parse(parse) => (*parse).into_bound_py_any(py),
            Self::Trace(trace) => trace.into_bound_py_any(py),
            Self::Verdict(accepted) => accepted.into_bound_py_any(py),
            Self::Count(count) => count::to_python(py, &count),
            Self::Derivation(derivation) => derivation.into_bound_py_any(py),
            Self::LnWeight(ln_weight) => ln_weight.into_bound_py_any(py),
        }
    }
}
