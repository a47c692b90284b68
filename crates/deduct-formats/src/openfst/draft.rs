//! A lattice that is being read, with the lines that its errors point to.

use std::collections::HashMap;
use std::io::Read;

use deduct_tag::{Lattice, LatticeBuilder, LatticeError};

use super::foreign::KALDI;
use super::labels;
use super::line::{Statement, fields};
use crate::{Diagnostic, Line, Lines};

pub(super) struct Draft {
    builder: LatticeBuilder,
    first: Line,
    arcs: Vec<Line>,
    /// The line that says whether each state is final.
    finals: HashMap<u64, usize>,
}

impl Draft {
    pub fn new(first: Line, file: &Lines<impl Read>) -> Result<Self, Diagnostic> {
        let builder = Lattice::builder(statement(&first, file)?.first_state());
        Self { builder, first: first.clone(), arcs: Vec::new(), finals: HashMap::new() }
            .with(first, file)
    }

    pub fn with(mut self, line: Line, file: &Lines<impl Read>) -> Result<Self, Diagnostic> {
        match statement(&line, file)? {
            Statement::Arc { from, to, word, cost } => {
                match word {
                    Some(word) => self.builder.arc(from, to, word, cost),
                    None => self.builder.empty_arc(from, to, cost),
                };
                self.arcs.push(line);
            }
            Statement::Final { state, cost } => {
                if let Some(earlier) = self.finals.insert(state, line.number()) {
                    let cause = format!(
                        "line {earlier} has the final cost of state {state} already; only a blank line ends a lattice"
                    );
                    return Err(error(&line, file, cause));
                }
                // OpenFst prints an infinite cost for a state that is not final and has no arcs.
                if cost.is_finite() {
                    self.builder.final_state(state, cost);
                }
            }
        }
        Ok(self)
    }

    /// Warnings that the lines may mean something else, each with a key for its cause.
    pub fn doubts(
        &self,
        file: &Lines<impl Read>,
    ) -> impl Iterator<Item = (&'static str, Diagnostic)> {
        let label = labels::first_label(&self.arcs)
            .map(|label| ("labels", error_at(&self.arcs[0], label, file, labels::NOTICE)));
        let state = |line: &Line| fields(line.text()).next()?.parse::<u64>().ok();
        let is_stranded = !self.arcs.is_empty()
            && fields(self.first.text()).count() == 1
            && self.arcs.iter().all(|arc| state(arc) != state(&self.first));
        let id = is_stranded.then(|| {
            let cause = format!(
                "this is read as the start state, though no arc leaves it; if this is a Kaldi archive, {KALDI}"
            );
            ("id", error(&self.first, file, cause))
        });
        id.into_iter().chain(label).map(|(cause, doubt)| (cause, doubt.into_warning()))
    }

    pub fn finish(self, file: &Lines<impl Read>) -> Result<Lattice, Diagnostic> {
        self.builder.build().map_err(|fault| match fault {
            LatticeError::Cycle { arc } => {
                error(&self.arcs[arc], file, "this arc closes a cycle, and a lattice may have none")
            }
            LatticeError::NoFinalState => {
                let cause = "the lattice that begins here has no final state, which is a line `STATE [COST]`";
                error(&self.first, file, cause)
            }
            other => error(&self.first, file, other.to_string()),
        })
    }
}

fn statement<'a>(line: &'a Line, file: &Lines<impl Read>) -> Result<Statement<'a>, Diagnostic> {
    Statement::read(line.text()).map_err(|(field, cause)| error_at(line, field, file, cause))
}

/// An error at `field`, a slice of the line.
fn error_at(
    line: &Line,
    field: &str,
    file: &Lines<impl Read>,
    cause: impl Into<String>,
) -> Diagnostic {
    file.error(line, field.as_ptr() as usize - line.text().as_ptr() as usize, cause)
}

/// An error at the line's first field.
pub(super) fn error(line: &Line, file: &Lines<impl Read>, cause: impl Into<String>) -> Diagnostic {
    file.error(line, line.text().len() - line.text().trim_start().len(), cause)
}
