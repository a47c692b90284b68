//! The test kit, on a function in Python.
//!
//! The check runs on a thread of its own and hands each case to the caller. So Rust never calls the
//! function, whose thread Python may end without unwinding.

use std::panic;
use std::sync::mpsc::{self, SyncSender};

use deduct_parsers::{Count, Input};
use deduct_testing::{Failure, Grammars, Recognizer, Report};
use pyo3::exceptions::{PyAssertionError, PyValueError};
use pyo3::prelude::*;

use crate::count;
use crate::crew::Crew;
use crate::grammar::Grammar;
use crate::local::Local;
use crate::results::{Outbox, Results};

/// Compares the answers to its cases with the reference's.
#[pyclass(frozen, module = "deduct._native")]
pub struct Check {
    crew: Crew,
    events: Results<PyResult<Event>>,
}

#[derive(IntoPyObject)]
enum Event {
    Case(Case),
    /// The report, and its numbers of grammars and of passed, accepted, undecided and skipped cases.
    Passed((String, usize, usize, usize, usize, usize)),
    /// The counterexample as text, and its grammar, sentence and seed.
    Failed((String, Grammar, Vec<String>, u64)),
}

#[pymethods]
impl Check {
    /// Without `counts`, only whether an answer is 0 matters.
    #[new]
    fn new(
        name: String,
        counts: bool,
        grammars: &str,
        cases: u64,
        seed: u64,
        max_length: Option<u64>,
    ) -> PyResult<Self> {
        let mut check = deduct_testing::Check::new()
            .with_grammars(class(grammars)?)
            .with_cases(count::size(cases))
            .with_seed(seed);
        if let Some(words) = max_length {
            check = check.with_max_length(count::size(words));
        }
        set_up();
        let crew = Crew::new(1)?;
        let events = crew.stream(1, move |_, events| {
            let cases = events.clone();
            let recognizer = if counts {
                Recognizer::from_count_fn(name, move |grammar, input| ask(&cases, grammar, input))
            } else {
                Recognizer::from_fn(name, move |grammar, input| {
                    ask(&cases, grammar, input).map(|count| !count.is_zero())
                })
            };
            _ = events.send(last_event(check.equivalent_to_reference(recognizer)));
        });
        Ok(Self { crew, events })
    }

    fn wait(&self, py: Python<'_>) -> PyResult<Event> {
        self.events.next(py)?
    }

    /// Lets its thread end, though a traceback may keep the check itself.
    fn close(&self) {
        self.events.close();
        self.crew.dismiss();
    }
}

/// A count, nothing if the case is undecided, or what the function raised.
type Reply = Result<Option<Count>, String>;

/// The check waits until this is answered or dropped.
#[pyclass(frozen, module = "deduct._native")]
pub struct Case {
    grammar: deduct_parsers::Grammar,
    input: Input,
    reply: Local<SyncSender<Reply>>,
}

#[pymethods]
impl Case {
    fn grammar(&self) -> Grammar {
        Grammar(self.grammar.clone())
    }

    fn tokens(&self) -> Vec<&str> {
        self.input.tokens().collect()
    }

    /// `None` leaves it undecided.
    fn answer(&self, count: Option<&Bound<'_, PyAny>>) -> PyResult<()> {
        self.send(Ok(count.map(count::from_python).transpose()?));
        Ok(())
    }

    fn fail(&self, message: String) {
        self.send(Err(message));
    }
}

impl Case {
    fn send(&self, reply: Reply) {
        _ = self.reply.get().map(|sender| sender.try_send(reply));
    }
}

/// The kit sets up its panic hook and its generators at their first use, and other threads wait for
/// that. Here it happens under the interpreter's lock, where no fork can cut it short.
fn set_up() {
    let check = deduct_testing::Check::new().with_grammars(Grammars::context_free());
    let undecided = Recognizer::from_fn("undecided", |_, _| None);
    _ = check.with_cases(1).with_max_length(0).equivalent_to_reference(undecided);
}

/// The kit takes unwinding for a failure. Once the caller has left, every case fails, which shrinks to
/// one tree at once, and so ends the check.
fn ask(
    cases: &Outbox<PyResult<Event>>,
    grammar: &deduct_parsers::Grammar,
    input: &Input,
) -> Option<Count> {
    let (reply, replies) = mpsc::sync_channel(1);
    let reply = Local::new(reply);
    _ = cases.send(Ok(Event::Case(Case { grammar: grammar.clone(), input: input.clone(), reply })));
    match replies.recv() {
        Ok(Ok(count)) => count,
        Ok(Err(message)) => panic::resume_unwind(Box::new(message)),
        Err(left) => panic::resume_unwind(Box::new(left)),
    }
}

fn last_event(outcome: Result<Report, Failure>) -> PyResult<Event> {
    match outcome {
        Ok(report) => Ok(Event::Passed((
            report.to_string(),
            report.grammars(),
            report.cases(),
            report.accepted(),
            report.undecided(),
            report.skipped(),
        ))),
        Err(Failure::Counterexample(found)) => {
            let tokens = found.sentence().tokens().map(String::from).collect();
            let grammar = Grammar(found.grammar().clone());
            Ok(Event::Failed((found.to_string(), grammar, tokens, found.seed())))
        }
        Err(failure) => Err(PyAssertionError::new_err(failure.to_string())),
    }
}

/// Without weights or a lexicon, the trees are all that a function needs to see.
fn class(name: &str) -> PyResult<Grammars> {
    let grammars = match name {
        "any" => Grammars::any(),
        "lexicalized" => Grammars::lexicalized(),
        "tree-insertion" => Grammars::tree_insertion(),
        "context-free" => Grammars::context_free(),
        _ => {
            let names = "'any', 'lexicalized', 'tree-insertion' or 'context-free'";
            return Err(PyValueError::new_err(format!("grammars must be {names}, not '{name}'")));
        }
    };
    Ok(grammars.with_weights(false).with_lexicon(false))
}
