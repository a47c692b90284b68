//! Questions about the weights of a sentence's derivations.

use std::fmt;

use deduct_core::semiring::LogProbability;
use deduct_core::{Forest, ForestError, Stop};

use super::Parse;
use crate::Derivation;
use crate::schema::Step;

impl Parse {
    /// The `k` derivations of the highest weight, best first. Ties are broken the same way on every
    /// run, and [`ranking`](Self::ranking) tells of them. A forest without a [`count`](Self::count) has
    /// a best derivation, but no second.
    pub fn best(&self, k: usize) -> Result<Vec<Derivation>, WeightError> {
        if k > 1 {
            self.whole()?;
        }
        self.best_found(k)
    }

    /// The `k` best of the derivations that the schema found.
    pub(super) fn best_found(&self, k: usize) -> Result<Vec<Derivation>, WeightError> {
        let mut ranked = self.forest.ranked_within(&self.limits, |step| -self.ln_weight(step))?;
        let mut bytes = 0;
        let mut best = Vec::new();
        for proof in ranked.by_ref().take(k) {
            let derivation = Derivation::new(&self.selection, &proof);
            bytes += derivation.bytes();
            self.limits.check(0, bytes).map_err(WeightError::Stopped)?;
            best.push(derivation);
        }
        ranked.stop().map_or(Ok(best), |stop| Err(WeightError::Stopped(stop)))
    }

    /// The natural logarithm of the sum of all derivations' weights.
    pub fn ln_total_weight(&self) -> Result<f64, WeightError> {
        Ok(self.whole()?.inside_within(&self.limits, |step| self.weight(step))?.total().ln())
    }

    /// Derivations without end, each drawn with a probability in proportion to its weight. The same
    /// seed gives the same derivations. There are none if all weigh 0.
    pub fn samples(&self, seed: u64) -> Result<impl Iterator<Item = Derivation>, WeightError> {
        Ok(self
            .whole()?
            .samples(seed, |step| self.weight(step))
            .map_err(|error| self.without_expectation(error))?
            .map(|proof| Derivation::new(&self.selection, &proof)))
    }

    /// Why there are no marginals or samples.
    pub(super) fn without_expectation(&self, error: ForestError) -> WeightError {
        match error {
            ForestError::Diverges => self.ln_total_weight().err().unwrap_or(WeightError::Critical),
            _ => error.into(),
        }
    }

    pub(super) fn whole(&self) -> Result<&Forest<Step>, WeightError> {
        self.count.as_ref().map(|_| &self.forest).ok_or(WeightError::Partial)
    }

    pub(super) fn weight(&self, step: Step) -> LogProbability {
        LogProbability::from_ln(self.ln_weight(step))
    }

    /// A tree's weight lies on the step at its head leaf.
    #[inline]
    pub(super) fn ln_weight(&self, step: Step) -> f64 {
        let Some(instance) = self.selection.head_of(step.node) else { return 0.0 };
        self.selection.grammar().tree(self.selection.instance(instance).tree).weight().ln()
    }
}

/// Why a question about weights has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WeightError {
    /// Trees without words can be added without end, and the weight grows beyond every bound.
    Unbounded,
    /// The schema found only some of the derivations.
    Partial,
    /// One of the parser's limits was met.
    Stopped(Stop),
    /// The total weight was still changing when the search for it ended. It may well be finite.
    NotConverged,
    /// The total weight is finite, but the expected number of trees in a derivation is not.
    Critical,
}

impl From<ForestError> for WeightError {
    fn from(error: ForestError) -> Self {
        match error {
            ForestError::Stopped(stop) => Self::Stopped(stop),
            ForestError::NotConverged => Self::NotConverged,
            _ => Self::Unbounded,
        }
    }
}

impl fmt::Display for WeightError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unbounded => {
                f.write_str("trees without words raise the weight beyond every bound")
            }
            Self::Partial => f.write_str("the schema found only some of the derivations"),
            Self::Stopped(stop) => stop.fmt(f),
            Self::NotConverged => ForestError::NotConverged.fmt(f),
            Self::Critical => f.write_str("the expected number of trees without words is infinite"),
        }
    }
}

impl std::error::Error for WeightError {}
