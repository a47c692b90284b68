//! One value, computed during deduction, without a forest.

use std::fmt;
use std::hash::Hash;

use crate::algebra::{AsFloat, Expectation, Float, ForestError, LogProbability, Semiring};
use crate::engine::Engine;
use crate::model::{Interrupted, Limits, Statistics};
use crate::rule::Schema;
use crate::run::{AnySchema, Failure, Fault, Ledger, always};

impl Engine {
    /// The value that [`Forest::inside`](crate::Forest::inside) gives the root, without storing the
    /// forest. Only the steps of one [`stage`](crate::Item::stage) are kept at a time.
    ///
    /// That needs stages that never decrease: no conclusion may have a lower stage than a premise or
    /// a side condition. The agenda is staged, whatever order the engine has. `weight` may be called
    /// any number of times for one label.
    pub fn evaluate<S: Schema, V: Semiring>(
        &self,
        schema: &S,
        weight: impl Fn(S::Label) -> V,
    ) -> Result<Evaluation<V>, EvaluationError> {
        self.evaluate_any(schema, &weight)
    }

    #[doc(hidden)]
    pub fn evaluate_any<L: Copy + PartialEq, V: Semiring>(
        &self,
        schema: &dyn AnySchema<L>,
        weight: &impl Fn(L) -> V,
    ) -> Result<Evaluation<V>, EvaluationError> {
        let limits = self.limits().start();
        let in_floats = if const { matches!(V::AS_FLOAT, Some(AsFloat { is_count: true, .. })) } {
            self.in_floats::<true, L, V>(schema, weight, &limits)
        } else if const { V::AS_FLOAT.is_some() } {
            self.in_floats::<false, L, V>(schema, weight, &limits)
        } else {
            None
        };
        let evaluation = in_floats.unwrap_or_else(|| {
            let mut ledger = Ledger::new(weight, always, &limits);
            let (goals, statistics) = schema.run(&mut ledger, self.plan(), &limits)?;
            Ok(Evaluation::new(goals.iter().map(|&goal| ledger.value(goal).clone()), statistics))
        });
        evaluation.map_err(|(fault, statistics)| fault.into_error(statistics))
    }

    /// The same in plain floats, unless they leave any doubt.
    fn in_floats<const IS_COUNT: bool, L: Copy + PartialEq, V: Semiring>(
        &self,
        schema: &dyn AnySchema<L>,
        weight: &impl Fn(L) -> V,
        limits: &Limits,
    ) -> Option<Result<Evaluation<V>, Failure>> {
        let weight = |label| {
            let weight = weight(label);
            let float = V::AS_FLOAT.map_or(f64::NAN, |floats| (floats.to_float)(&weight));
            let is_sound = Float::<IS_COUNT>(float).is_in_range() || weight == V::zero();
            Float::<IS_COUNT>(if is_sound { float } else { f64::NAN })
        };
        let mut ledger = Ledger::new(weight, Float::is_in_range, limits);
        match schema.run(&mut ledger, self.plan(), limits) {
            Ok((goals, statistics)) => {
                let from_float = V::AS_FLOAT?.from_float;
                let values = goals.iter().map(|&goal| from_float(ledger.value(goal).0));
                Some(Ok(Evaluation::new(values, statistics)))
            }
            Err(failure @ (Fault::OutOfOrder | Fault::Forest(ForestError::Stopped(_)), _)) => {
                Some(Err(failure))
            }
            Err(_) => None,
        }
    }
}

impl Fault {
    pub(crate) fn into_error(self, statistics: Statistics) -> EvaluationError {
        match self {
            Self::OutOfOrder => EvaluationError::OutOfOrder,
            Self::Forest(ForestError::Stopped(stop)) => {
                EvaluationError::Interrupted(Interrupted { stop, statistics })
            }
            Self::Forest(ForestError::Diverges) => EvaluationError::Diverges,
            Self::Forest(ForestError::NotConverged) => EvaluationError::NotConverged,
            Self::Forest(ForestError::InvalidWeight) => EvaluationError::InvalidWeight,
        }
    }
}

/// The result of [`Engine::evaluate`].
#[derive(Clone, Debug)]
pub struct Evaluation<V> {
    value: V,
    is_accepted: bool,
    statistics: Statistics,
}

impl<V> Evaluation<V> {
    fn new(goals: impl ExactSizeIterator<Item = V>, statistics: Statistics) -> Self
    where
        V: Semiring,
    {
        let (mut value, is_accepted) = (V::zero(), goals.len() > 0);
        goals.for_each(|goal| value.add(&goal));
        Self { value, is_accepted, statistics }
    }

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

/// Why [`Engine::evaluate`] or [`Engine::best`] has no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EvaluationError {
    /// A limit was met.
    Interrupted(Interrupted),
    /// A step concluded an item of a stage that was finished. A forest can still be evaluated.
    OutOfOrder,
    /// The sum over a cycle is infinite. If no goal rests on it, a forest can still be evaluated.
    Diverges,
    /// The value of a cycle was still changing when the search for it ended. It may well be finite.
    NotConverged,
    /// A step's weight is negative, infinite or not a number.
    InvalidWeight,
}

impl fmt::Display for EvaluationError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Interrupted(interrupted) => interrupted.fmt(f),
            Self::OutOfOrder => {
                f.write_str("a rule concluded an item of a stage that was already finished")
            }
            Self::Diverges => ForestError::Diverges.fmt(f),
            Self::NotConverged => ForestError::NotConverged.fmt(f),
            Self::InvalidWeight => ForestError::InvalidWeight.fmt(f),
        }
    }
}

impl std::error::Error for EvaluationError {}

impl Engine {
    /// Derives every item, and gives the [`Forest::expected_counts`].
    pub fn expected_counts<S: Schema<Label: Eq + Hash>>(
        &self,
        schema: &S,
        weight: impl Fn(S::Label) -> LogProbability,
    ) -> Result<Expectation<S::Label>, EvaluationError> {
        let limits = self.limits().start();
        let proofs = self
            .clone()
            .with_limits(limits.clone())
            .prove(schema)
            .map_err(EvaluationError::Interrupted)?;
        let expect = || proofs.forest_within(&limits)?.expected_counts_within(&limits, weight);
        expect()
            .map_err(|error| Fault::Forest(error).into_error(proofs.chart().statistics().clone()))
    }
}
