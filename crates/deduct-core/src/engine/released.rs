//! The entry points of releases 0.1 and 0.2. Each is a shorthand for a [`Run`].

use std::fmt::Debug;
use std::hash::Hash;

use super::{Beam, Engine, EvaluationError, Incremental, Proofs, Run, Search};
use crate::algebra::{Expectation, LogProbability, Proof, Semiring, Tropical};
use crate::chart::Chart;
use crate::model::{Interrupted, Statistics, Unfinished};
use crate::rule::Schema;
use crate::run::Trace;

impl Engine {
    /// [`Run::verdict`], with the only error that it can have.
    pub fn recognize<S: Schema>(&self, schema: &S) -> Result<Chart<S::Item>, Interrupted> {
        self.run(schema).verdict().map_err(interrupted)
    }

    /// [`Run::verdict`], [keeping the items](Run::keeping_items) if it gives up.
    pub fn explore<S: Schema>(&self, schema: &S) -> Result<Chart<S::Item>, Unfinished<S::Item>> {
        self.keeping_items(schema, |run| run.verdict())
    }

    /// [`Run::proofs`], with the only error that it can have.
    pub fn prove<S: Schema>(&self, schema: &S) -> Result<Proofs<S::Item, S::Label>, Interrupted> {
        self.run(schema).proofs().map_err(interrupted)
    }

    /// [`Run::trace`], with the only error that it can have.
    pub fn trace<S: Schema<Item: Debug>>(&self, schema: &S) -> Result<Trace, Interrupted> {
        self.run(schema).trace().map_err(interrupted)
    }

    /// The total of [`Run::values`].
    pub fn evaluate<S: Schema, V: Semiring>(
        &self,
        schema: &S,
        weight: impl Fn(S::Label) -> V,
    ) -> Result<Evaluation<V>, EvaluationError> {
        let values = self.run(schema).values(weight)?;
        let (is_accepted, statistics) = (values.is_accepted(), values.statistics().clone());
        Ok(Evaluation { value: values.total(), is_accepted, statistics })
    }

    /// [`Run::best`].
    pub fn best<S: Schema>(
        &self,
        schema: &S,
        cost: impl Fn(S::Label) -> f64,
    ) -> Result<Search<S::Item, S::Label>, EvaluationError> {
        self.run(schema).best(cost)
    }

    /// [`Run::expected_counts`].
    pub fn expected_counts<S: Schema<Label: Eq + Hash>>(
        &self,
        schema: &S,
        weight: impl Fn(S::Label) -> LogProbability,
    ) -> Result<Expectation<S::Label>, EvaluationError> {
        self.run(schema).expected_counts(weight)
    }

    /// [`Run::search`], with a heuristic of 0.
    pub fn best_first<S: Schema>(
        &self,
        schema: &S,
        cost: impl Fn(S::Label) -> f64,
    ) -> Result<Search<S::Item, S::Label>, Interrupted> {
        self.a_star(schema, cost, |_| 0.0)
    }

    /// [`Run::search`], with the only error that it can have.
    pub fn a_star<S: Schema>(
        &self,
        schema: &S,
        cost: impl Fn(S::Label) -> f64,
        heuristic: impl Fn(&S::Item) -> f64,
    ) -> Result<Search<S::Item, S::Label>, Interrupted> {
        self.run(schema).search(cost, heuristic).map_err(interrupted)
    }

    /// [`Run::first_proof`], [keeping the items](Run::keeping_items) if it gives up.
    pub fn first_proof<I, L: Copy>(
        &self,
        schema: &impl Schema<Item = I, Label = L>,
    ) -> Result<Search<I, L>, Unfinished<I>> {
        self.keeping_items(schema, |run| run.first_proof())
    }

    /// [`Stepwise::verdict`](crate::Stepwise::verdict).
    pub fn start<'a, S: Schema>(
        &self,
        schema: &'a S,
    ) -> Result<Incremental<'a, S::Item, S::Label>, EvaluationError> {
        self.run(schema).stepwise().verdict()
    }

    /// [`Stepwise::values`](crate::Stepwise::values).
    pub fn start_weighted<'a, S: Schema, V: Semiring + 'a>(
        &self,
        schema: &'a S,
        weight: impl Fn(S::Label) -> V + 'a,
    ) -> Result<Incremental<'a, S::Item, S::Label, V>, EvaluationError> {
        self.run(schema).stepwise().values(weight)
    }

    /// [`Run::best`], [pruned](Run::pruned) by the same costs.
    pub fn best_in_beam<S: Schema>(
        &self,
        schema: &S,
        cost: impl Fn(S::Label) -> f64,
        beam: &Beam<'_, S::Item>,
    ) -> Result<Pruned<Proof<S::Label>>, EvaluationError> {
        let best = self.run(schema).pruned(beam, |label| Tropical::new(cost(label))).best(&cost);
        Pruned::new(best.map(|best| (best.statistics().clone(), best.proof)))
    }

    /// The total of [`Run::values`], [pruned](Run::pruned) by the same weights.
    pub fn total_in_beam<S: Schema>(
        &self,
        schema: &S,
        weight: impl Fn(S::Label) -> LogProbability,
        beam: &Beam<'_, S::Item>,
    ) -> Result<Pruned<LogProbability>, EvaluationError> {
        Pruned::new(self.run(schema).pruned(beam, &weight).values(&weight).map(|values| {
            let (total, statistics) = (values.total(), values.statistics().clone());
            let is_exact = statistics.pruned() == 0 && values.is_accepted();
            (statistics, (is_exact || total != LogProbability::zero()).then_some(total))
        }))
    }

    fn keeping_items<S: Schema, T>(
        &self,
        schema: &S,
        get: impl FnOnce(Run<'_, S>) -> Result<T, EvaluationError>,
    ) -> Result<T, Unfinished<S::Item>> {
        let mut unfinished = None;
        let result = get(self.run(schema).keeping_items(&mut unfinished));
        result.map_err(|error| unfinished.unwrap_or_else(|| unreachable!("{error}")))
    }
}

/// A run without a beam or sums fails only at a limit.
fn interrupted(error: EvaluationError) -> Interrupted {
    let EvaluationError::Interrupted(interrupted) = error else { unreachable!("{error}") };
    interrupted
}

/// The result of [`Engine::evaluate`].
#[derive(Clone, Debug)]
pub struct Evaluation<V> {
    value: V,
    is_accepted: bool,
    statistics: Statistics,
}

impl<V> Evaluation<V> {
    /// Whether a goal was derived, even if all of its proofs weigh nothing.
    pub fn is_accepted(&self) -> bool {
        self.is_accepted
    }

    /// The sum over all proofs of all goals.
    pub fn value(&self) -> &V {
        &self.value
    }

    /// The work that the run did.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }
}

/// The result of [`Engine::best_in_beam`] or [`Engine::total_in_beam`].
#[derive(Clone, Debug)]
pub struct Pruned<T> {
    outcome: BeamOutcome<T>,
    statistics: Statistics,
}

/// What a run within a [`Beam`] came to.
#[derive(Clone, Debug, PartialEq)]
pub enum BeamOutcome<T> {
    /// The best proof or the total weight, among the proofs that the beam has kept.
    Found(T),
    /// There is no proof, and nothing was pruned.
    Rejected,
    /// No proof is left, but one may have been pruned.
    Lost,
}

impl<T> Pruned<T> {
    fn new(run: Result<(Statistics, Option<T>), EvaluationError>) -> Result<Self, EvaluationError> {
        let (outcome, statistics) = match run {
            Ok((statistics, Some(found))) => (BeamOutcome::Found(found), statistics),
            Ok((statistics, None)) if statistics.pruned() == 0 => {
                (BeamOutcome::Rejected, statistics)
            }
            Ok((statistics, None)) | Err(EvaluationError::Lost(statistics)) => {
                (BeamOutcome::Lost, statistics)
            }
            Err(error) => return Err(error),
        };
        Ok(Self { outcome, statistics })
    }

    /// What was found.
    pub fn outcome(&self) -> &BeamOutcome<T> {
        &self.outcome
    }

    /// How many items were pruned. If none was, the outcome is exact.
    pub fn pruned(&self) -> u64 {
        self.statistics.pruned()
    }

    /// The work that the run did.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }
}
