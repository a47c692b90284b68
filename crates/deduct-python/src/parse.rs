//! The questions that a finished parse answers.

use deduct_parsers::{Cancellation, Input, Lattice, Rejection, Tie, Tree, WeightError};
use pyo3::prelude::*;

use crate::crew::run;
use crate::derivation::Derivation;
use crate::grammar::guessed;
use crate::parser::Parser;
use crate::{count, errors};

/// The tree's name, and the indexes, texts and arcs of its tokens.
type AnchoredRow = (String, Vec<usize>, Vec<String>, Vec<usize>);

/// The kind, the message, and the unknown words.
type RejectionRow = (&'static str, String, Vec<String>);

/// The start and the end of the indexes that are listed, and how many derivations are tied in all.
type TieRow<'py> = (usize, usize, Option<Bound<'py, PyAny>>);

/// Each call has limits of its own, so that cancelling one leaves the parse fit for the next.
#[pyclass(frozen, module = "deduct._native")]
#[derive(Clone)]
pub struct Parse {
    parser: Parser,
    parse: deduct_parsers::Parse,
}

#[pymethods]
impl Parse {
    fn is_accepted(&self) -> bool {
        self.parse.is_accepted()
    }

    fn count<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let count = self.parse.count().ok_or(WeightError::Partial).map_err(errors::weight)?;
        count::to_python(py, count)
    }

    fn tokens(&self) -> Vec<&str> {
        self.parse.input().tokens().collect()
    }

    fn guessed(&self) -> Vec<usize> {
        guessed(self.parse.selection().grammar(), self.parse.input())
    }

    /// The items and the firings.
    fn work(&self) -> (u64, u64) {
        (self.parse.statistics().items(), self.parse.statistics().firings())
    }

    fn is_pruned(&self) -> bool {
        self.parse.statistics().pruned() > 0
    }

    fn rejection(&self, py: Python<'_>) -> PyResult<Option<RejectionRow>> {
        self.ask(py, |parse| Ok(Rejection::of(parse).map(|why| rejection_row(&why, parse.input()))))
    }

    fn best(&self, py: Python<'_>, k: u64) -> PyResult<Vec<Derivation>> {
        let k = count::size(k);
        self.ask(py, move |parse| Ok(parse.best(k)?.into_iter().map(Into::into).collect()))
    }

    fn ties<'py>(&self, py: Python<'py>, k: u64) -> PyResult<Vec<TieRow<'py>>> {
        let ties = self.ask(py, move |parse| match parse.ranking(count::size(k))?.ties() {
            // The derivations that would show a tie may be among those that were not found.
            [] if k > 0 && parse.count().is_none() => Err(WeightError::Partial),
            ties => Ok(ties.to_vec()),
        })?;
        let row = |tie: &Tie| {
            let count = tie.count().map(|count| count::to_python(py, count)).transpose()?;
            Ok((tie.listed().start, tie.listed().end, count))
        };
        ties.iter().filter(|tie| !tie.listed().is_empty()).map(row).collect()
    }

    fn ln_total_weight(&self, py: Python<'_>) -> PyResult<f64> {
        self.ask(py, deduct_parsers::Parse::ln_total_weight)
    }

    fn marginals(&self, py: Python<'_>) -> PyResult<Vec<(AnchoredRow, f64)>> {
        self.ask(py, |parse| {
            let (grammar, marginals) = (parse.selection().grammar(), parse.marginals()?);
            let rows = marginals.iter().map(|marginal| {
                let tree = grammar.tree(marginal.tree());
                (anchored_row(tree, marginal.words(), parse.input()), marginal.expected_uses())
            });
            Ok(rows.collect())
        })
    }

    fn samples(&self, py: Python<'_>, k: u64, seed: u64) -> PyResult<Vec<Derivation>> {
        self.ask(py, move |parse| {
            let (mut samples, mut bytes) = (Vec::new(), 0usize);
            for (_, sample) in (0..k).zip(parse.try_samples(seed)?) {
                let sample = Derivation::from(sample?);
                bytes = bytes.saturating_add(sample.bytes());
                parse.limits().check(0, bytes)?;
                samples.push(sample);
            }
            Ok(samples)
        })
    }

    /// In the order in which [`Self::ln_weighed`] takes their weights.
    fn anchored_trees(&self, py: Python<'_>) -> PyResult<Vec<AnchoredRow>> {
        self.ask(py, |parse| {
            let mut rows = Vec::new();
            parse.ln_weighed(|tree| {
                rows.push(anchored_row(tree.tree(), tree.words(), parse.input()));
                0.0
            })?;
            Ok(rows)
        })
    }

    fn ln_weighed(&self, py: Python<'_>, ln_weights: Vec<f64>) -> PyResult<Self> {
        let mut ln_weights = ln_weights.into_iter();
        let weighed =
            self.ask(py, move |parse| parse.ln_weighed(|_| ln_weights.next().unwrap_or(f64::NAN)))?;
        Ok(Self::new(self.parser.clone(), weighed))
    }
}

impl Parse {
    pub fn new(parser: Parser, parse: deduct_parsers::Parse) -> Self {
        Self { parser, parse }
    }

    pub fn untimed(self, cancellation: &Cancellation) -> deduct_parsers::Parse {
        self.parse.with_limits(self.parser.untimed_limits(cancellation))
    }

    fn ask<T: Send + 'static>(
        &self,
        py: Python<'_>,
        question: impl FnOnce(&deduct_parsers::Parse) -> Result<T, WeightError> + Send + 'static,
    ) -> PyResult<T> {
        let Self { parser, parse } = self.clone();
        run(py, move |flag| question(&parse.with_limits(parser.limits(flag).start())))?
            .map_err(errors::weight)
    }
}

fn anchored_row(tree: &Tree, words: &[usize], input: &Input) -> AnchoredRow {
    let tokens = words.iter().filter_map(|&word| input.token(word)).map(String::from).collect();
    let arcs = words.iter().filter_map(|&word| input.arc(word)).collect();
    (tree.name().into(), words.into(), tokens, arcs)
}

fn rejection_row(rejection: &Rejection, input: &Input) -> RejectionRow {
    let (kind, unknown) = match rejection {
        Rejection::UnknownWords(words) => ("unknown-word", &words[..]),
        Rejection::FeatureClash(_) => ("feature-clash", &[][..]),
        _ => ("no-structure", &[][..]),
    };
    let mut message = rejection.to_string();
    if let Some(start) = input.lattice().filter(|_| input.is_empty()).map(Lattice::start) {
        message += &format!("\nno path with a word leads from state {start} to a final state");
    }
    (kind, message, unknown.iter().map(|word| word.word().into()).collect())
}
