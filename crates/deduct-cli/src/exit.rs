//! How the command ends.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use deduct_parsers::{GaveUp, ReadError};
use deduct_testing::LanguageError;

use crate::progress::make_way;

pub const HELP: &str = "\
Exit status:
  0  every sentence was decided (a rejection is no error)
  1  some sentence met a limit, or was lost in the beam
  2  bad usage or a bad file
  3  the schema does not admit the grammar, or takes no beam
  4  answers differ (test, diff and compare)";

/// The exit status. Of several, the greatest counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Done = 0,
    Limit = 1,
    BadInput = 2,
    NotAdmitted = 3,
    Mismatch = 4,
}

/// The command cannot go on.
#[derive(Debug)]
pub struct Failure {
    status: Status,
    message: Option<String>,
}

pub type Outcome = Result<Status, Failure>;

impl Failure {
    pub fn new(status: Status, cause: impl Display) -> Self {
        Self { status, message: Some(format!("error: {cause}")) }
    }

    /// The failure of a command that had already earned `status`.
    pub fn after(self, status: Status) -> Self {
        Self { status: self.status.max(status), ..self }
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        Self { status: Status::BadInput, message: Some(error.to_string()) }
    }
}

impl From<GaveUp> for Failure {
    fn from(gave_up: GaveUp) -> Self {
        Self::new(Status::Limit, format_args!("gave up: {gave_up}"))
    }
}

impl From<LanguageError> for Failure {
    fn from(error: LanguageError) -> Self {
        Self::new(Status::Limit, error)
    }
}

/// An error in writing the answers.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            // Whoever reads our output has what they wanted, so the status is the one earned so far.
            io::ErrorKind::BrokenPipe => Self { status: Status::Done, message: None },
            _ => Self::new(Status::BadInput, format_args!("cannot write the output: {error}")),
        }
    }
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic if that is closed.
pub fn tell(message: impl Display) {
    _ = make_way(|| writeln!(io::stderr(), "{message}"));
}

pub fn finish(outcome: Outcome) -> ExitCode {
    let status = outcome.unwrap_or_else(|failure| {
        failure.message.into_iter().for_each(tell);
        failure.status
    });
    ExitCode::from(status as u8)
}
