//! Questions about the weights of a sentence's derivations.

use std::fmt;

use deduct_core::semiring::LogProbability;
use deduct_core::{Forest, ForestError, Stop};

use super::Parse;
use super::anchored::{AnchoredForest, AnchoredId, AnchoredTree};
use crate::derivation::Derivation;
use crate::selection::Step;

impl Parse {
    /// The same derivations with weights of your own, in the place of the grammar's. `weight` is called
    /// once for each anchored tree that some derivation uses, and a lattice's arcs keep their weights.
    ///
    /// Nothing is parsed again, and this parse stays as it is, so it can be weighed any number of times.
    ///
    /// # Errors
    /// If a weight is negative, infinite or not a number, or one of the parser's limits is met.
    pub fn weighed(
        &self,
        mut weight: impl FnMut(AnchoredTree<'_>) -> f64,
    ) -> Result<Self, WeightError> {
        self.ln_weighed(|tree| weight(tree).ln())
    }

    /// Like [`weighed`](Self::weighed), from the natural logarithms of the weights, such as a model's scores.
    pub fn ln_weighed(
        &self,
        mut ln_weight: impl FnMut(AnchoredTree<'_>) -> f64,
    ) -> Result<Self, WeightError> {
        let (anchored, _) = self.anchored()?;
        let checked = |id| match ln_weight(anchored.tree(&self.selection, id)) {
            ln_weight if ln_weight < f64::INFINITY => Ok(ln_weight),
            _ => Err(WeightError::InvalidWeight),
        };
        let own_weights = Some(anchored.ids().map(checked).collect::<Result<_, _>>()?);
        Ok(Self { forest: anchored.forest.clone(), own_weights, ..self.clone() })
    }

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
        let limits = self.room();
        let mut ranked = self.forest.ranked_within(&limits, |step| -self.ln_weight(step))?;
        let mut bytes = self.forest.bytes();
        let mut best = Vec::new();
        for proof in ranked.by_ref().take(k) {
            let derivation = self.read(&proof);
            bytes += derivation.bytes();
            limits.check(0, bytes).map_err(WeightError::Stopped)?;
            best.push(derivation);
        }
        ranked.stop().map_or(Ok(best), |stop| Err(WeightError::Stopped(stop)))
    }

    /// The natural logarithm of the sum of all derivations' weights.
    pub fn ln_total_weight(&self) -> Result<f64, WeightError> {
        Ok(self.whole()?.inside_within(&self.room(), |step| self.weight(step))?.total().ln())
    }

    /// Derivations without end, each drawn with a probability in proportion to its weight. The same
    /// seed gives the same derivations. There are none if all weigh 0.
    pub fn samples(&self, seed: u64) -> Result<impl Iterator<Item = Derivation>, WeightError> {
        Ok(self
            .whole()?
            .samples(seed, |step| self.weight(step))
            .map_err(|error| self.without_expectation(error))?
            .map(|proof| self.read(&proof)))
    }

    /// Like [`samples`](Self::samples), but within the [`limits`](Self::limits). A derivation that
    /// meets one is an error.
    pub fn try_samples(
        &self,
        seed: u64,
    ) -> Result<impl Iterator<Item = Result<Derivation, Stop>>, WeightError> {
        Ok(self
            .whole()?
            .samples_within(&self.room(), seed, |step| self.weight(step))
            .map_err(|error| self.without_expectation(error))?
            .map(|proof| Ok(self.read(&proof?))))
    }

    /// Why there are no marginals or samples.
    pub(super) fn without_expectation(&self, error: ForestError) -> WeightError {
        match error {
            ForestError::Diverges => self.ln_total_weight().err().unwrap_or(WeightError::Critical),
            _ => error.into(),
        }
    }

    pub(super) fn whole(&self) -> Result<&Forest<Step>, WeightError> {
        self.count.as_ref().map(|_| &*self.forest).ok_or(WeightError::Partial)
    }

    pub(super) fn weight(&self, step: Step) -> LogProbability {
        LogProbability::from_ln(self.ln_weight(step))
    }

    /// The grammar's weight for a tree lies on the step at its head leaf, and the user's on the step that names it.
    #[inline]
    pub(super) fn ln_weight(&self, step: Step) -> f64 {
        let selection = &self.selection;
        let of_tree = match self.own_weights.as_ref().and(self.anchored.get()) {
            Some(all) => all.named_by(selection, step).map(|id| self.ln_tree_weight(all, id)),
            None => selection
                .head(step)
                .map(|head| selection.grammar().tree(selection.instance(head).tree).weight().ln()),
        };
        of_tree.unwrap_or(0.0) + selection.ln_arc_weight(step)
    }

    pub(super) fn ln_tree_weight(&self, anchored: &AnchoredForest, id: AnchoredId) -> f64 {
        match &self.own_weights {
            Some(weights) => weights[id.index()],
            None => anchored.tree(&self.selection, id).tree().weight().ln(),
        }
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
    /// A weight is negative, infinite or not a number.
    InvalidWeight,
}

impl From<Stop> for WeightError {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl From<ForestError> for WeightError {
    fn from(error: ForestError) -> Self {
        match error {
            ForestError::Stopped(stop) => Self::Stopped(stop),
            ForestError::NotConverged => Self::NotConverged,
            ForestError::InvalidWeight => Self::InvalidWeight,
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
            Self::InvalidWeight => ForestError::InvalidWeight.fmt(f),
            Self::Critical => f.write_str("the expected number of trees without words is infinite"),
        }
    }
}

impl std::error::Error for WeightError {}
