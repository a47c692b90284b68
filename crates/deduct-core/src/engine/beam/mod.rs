//! Pruning: only the most promising items of each cell or stage take part in later ones.

mod pruner;

use std::fmt;

use self::pruner::Pruner;
use crate::algebra::{LogProbability, Proof, Semiring, Tropical};
use crate::engine::{Engine, EvaluationError, cheapest};
use crate::join::Plan;
use crate::model::Statistics;
use crate::rule::Schema;
use crate::run::{Ledger, always, deduce, goals};

/// Which items `I` a run keeps.
///
/// An item's score is its inside value times its merit. A cell or a stage is worked on in full, and
/// then the items that fall out of the beam take part in no later one. A goal is never pruned.
pub struct Beam<'a, I> {
    is_per_cell: bool,
    width: usize,
    threshold: f64,
    ln_merit: Box<dyn Fn(&I) -> f64 + 'a>,
}

impl<'a, I> Beam<'a, I> {
    /// A beam, as yet infinite, over the items with one span. It needs rules whose conclusions span
    /// their premises, as bottom-up ones do.
    pub fn per_cell() -> Self {
        Self { is_per_cell: true, width: usize::MAX, threshold: 0.0, ln_merit: Box::new(|_| 0.0) }
    }

    /// The same over the items of one [stage](crate::Item::stage). The run stays on the agenda.
    pub fn per_stage() -> Self {
        Self { is_per_cell: false, ..Self::per_cell() }
    }

    /// Keeps so many items at most. Ties are broken the same way on every run.
    #[must_use]
    pub fn with_width(self, width: usize) -> Self {
        Self { width, ..self }
    }

    /// Keeps only the items whose score is at least this share of the best one's.
    #[must_use]
    pub fn with_threshold(self, threshold: f64) -> Self {
        Self { threshold, ..self }
    }

    /// Sets the natural logarithm of the figure of merit, such as an estimate of the outside value.
    /// By default each item has the merit 1. An item of merit 0 is always pruned.
    #[must_use]
    pub fn with_ln_merit(self, ln_merit: impl Fn(&I) -> f64 + 'a) -> Self {
        Self { ln_merit: Box::new(ln_merit), ..self }
    }
}

impl<I> fmt::Debug for Beam<'_, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Beam")
            .field("is_per_cell", &self.is_per_cell)
            .field("width", &self.width)
            .field("threshold", &self.threshold)
            .finish_non_exhaustive()
    }
}

/// The result of a run within a [`Beam`].
#[derive(Clone, Debug)]
pub struct Pruned<T> {
    outcome: BeamOutcome<T>,
    pruned: u64,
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
    fn new(found: Option<T>, pruned: u64, statistics: Statistics) -> Self {
        let outcome = match found {
            Some(found) => BeamOutcome::Found(found),
            None if pruned == 0 => BeamOutcome::Rejected,
            None => BeamOutcome::Lost,
        };
        Self { outcome, pruned, statistics }
    }

    /// What was found.
    pub fn outcome(&self) -> &BeamOutcome<T> {
        &self.outcome
    }

    /// How many items were pruned. If none was, the outcome is exact.
    pub fn pruned(&self) -> u64 {
        self.pruned
    }

    /// The work that the run did.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }
}

impl Engine {
    /// Like [`best`](Self::best), among the proofs that `beam` keeps. An item's inside value is e to
    /// the minus of its least cost.
    ///
    /// # Errors
    /// As for [`evaluate`](Self::evaluate). A merit or a threshold that is not a number is an invalid weight.
    pub fn best_in_beam<S: Schema>(
        &self,
        schema: &S,
        cost: impl Fn(S::Label) -> f64,
        beam: &Beam<'_, S::Item>,
    ) -> Result<Pruned<Proof<S::Label>>, EvaluationError> {
        let limits = self.limits().start();
        let mut ledger =
            Ledger::new(|label| Tropical::new(cost(label)), always, &limits).keeping_steps();
        let pruner = Pruner::new(&mut ledger, beam, |value| -value.cost());
        let (goals, pruned, statistics) = self.prune(schema, pruner, &limits)?;
        // Pruning may change an inner join's best step after its cell has used it.
        let summed = |proof: Proof<_>| Proof { cost: proof.labels().map(&cost).sum(), ..proof };
        Ok(Pruned::new(cheapest(&mut ledger, &goals, &statistics)?.map(summed), pruned, statistics))
    }

    /// The total weight of the proofs that `beam` keeps, which is never more than that of all.
    ///
    /// # Errors
    /// As for [`best_in_beam`](Self::best_in_beam).
    pub fn total_in_beam<S: Schema>(
        &self,
        schema: &S,
        weight: impl Fn(S::Label) -> LogProbability,
        beam: &Beam<'_, S::Item>,
    ) -> Result<Pruned<LogProbability>, EvaluationError> {
        let limits = self.limits().start();
        let mut ledger = Ledger::new(weight, always, &limits);
        let pruner = Pruner::new(&mut ledger, beam, |value| value.ln());
        let (goals, pruned, statistics) = self.prune(schema, pruner, &limits)?;
        let mut total = LogProbability::zero();
        goals.iter().for_each(|&goal| total.add(ledger.value(goal)));
        // A goal that rests only on pruned items is in the chart too.
        let is_found = total != LogProbability::zero() || (pruned == 0 && !goals.is_empty());
        Ok(Pruned::new(is_found.then_some(total), pruned, statistics))
    }

    /// The goals, and how many items were pruned.
    fn prune<S: Schema, V: Semiring, C: Fn(&V) -> bool>(
        &self,
        schema: &S,
        pruner: Pruner<'_, '_, S::Item, S::Label, V, C>,
        limits: &crate::Limits,
    ) -> Result<(Vec<u32>, u64, Statistics), EvaluationError> {
        let plan = if pruner.beam.is_per_cell { self.plan() } else { Plan::Agenda };
        let (items, pruner, statistics) =
            deduce(schema, pruner, plan, limits).map_err(EvaluationError::Interrupted)?;
        match pruner.evaluator.fault {
            Some(fault) => Err(fault.into_error(statistics)),
            None => Ok((goals(schema, &items), pruner.pruned, statistics)),
        }
    }
}
