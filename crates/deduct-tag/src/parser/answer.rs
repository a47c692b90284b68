//! One answer about a sentence, without a forest where that can be avoided.

use deduct_core::{Count, Statistics};

use super::request::{self, Request};
use super::{GaveUp, Parser};
use crate::derivation::Derivation;
use crate::parse::{Parse, WeightError};
use crate::text::Input;

impl Parser {
    /// The number of derivations of `input`, as [`Parse::count`] gives it.
    ///
    /// This and the two methods after it store no forest, and so need much less time and memory than
    /// [`parse`](Self::parse). They fall back on it for features, for a schema that returns to
    /// positions that it has left, and for a lattice with paths that differ only in their empty arcs.
    pub fn count(&self, input: impl Into<Input>) -> Result<Answer<Count>, GaveUp> {
        let of_forest = |parse: &Parse| parse.count().cloned().ok_or(WeightError::Partial);
        self.only(&input.into(), request::count, of_forest)
    }

    /// A derivation of the highest weight, unless `input` is rejected. Ties are broken the same way on
    /// every run, though not always as [`Parse::best`] breaks them.
    pub fn best(&self, input: impl Into<Input>) -> Result<Answer<Option<Derivation>>, GaveUp> {
        self.only(&input.into(), request::best, |parse| Ok(parse.best(1)?.pop()))
    }

    /// The natural logarithm of the sum of all derivations' weights.
    pub fn ln_total_weight(&self, input: impl Into<Input>) -> Result<Answer<f64>, GaveUp> {
        self.only(&input.into(), request::ln_total_weight, Parse::ln_total_weight)
    }

    /// Answers by `request` if that is possible, and else by `of_forest`.
    fn only<T: Send>(
        &self,
        input: &Input,
        request: Request<(bool, T)>,
        of_forest: fn(&Parse) -> Result<T, WeightError>,
    ) -> Result<Answer<T>, GaveUp> {
        let limits = self.start(input);
        let trees = self.select_within(input, &limits)?;
        // Only a forest tells apart the paths that differ in their empty arcs alone.
        if !self.grammar.has_features()
            && !self.may_be_partial
            && !trees.transitions().is_some_and(|lattice| lattice.has_choices())
            && self.empty_paths(&trees, &limits)?.root().is_none()
        {
            match self.ask(&trees, self.beam, &limits, request) {
                Ok(((is_accepted, value), statistics)) => {
                    return Ok(Answer { is_accepted, value: Ok(value), statistics });
                }
                Err(gave_up) if gave_up.needs_forest() => {}
                Err(gave_up) => return Err(gave_up),
            }
        }
        // One clock for parsing and weighing together.
        let parse = self.parse_within(trees, &limits)?.with_limits(limits);
        let (is_accepted, statistics) = (parse.is_accepted(), parse.statistics().clone());
        match of_forest(&parse) {
            Err(WeightError::Stopped(stop)) => Err(GaveUp::new(stop, &statistics)),
            value => Ok(Answer { is_accepted, value, statistics }),
        }
    }
}

/// A verdict on a sentence, with one thing that was asked of its derivations.
#[derive(Clone, Debug)]
pub struct Answer<T> {
    is_accepted: bool,
    value: Result<T, WeightError>,
    statistics: Statistics,
}

impl<T> Answer<T> {
    /// Whether the grammar derives the sentence.
    pub fn is_accepted(&self) -> bool {
        self.is_accepted
    }

    /// What was asked, or why there is no such thing.
    pub fn value(&self) -> Result<&T, WeightError> {
        self.value.as_ref().map_err(|error| *error)
    }

    /// The work that the schema did.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }
}
