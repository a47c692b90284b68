//! The builder that says how to run a schema.

use std::fmt::{self, Debug};
use std::hash::Hash;

use super::{Beam, EvaluationError, Proofs};
use crate::algebra::{Expectation, LogProbability, Score};
use crate::chart::Chart;
use crate::join::Plan;
use crate::model::Unfinished;
use crate::rule::Schema;
use crate::run::{
    Consumer, Ended, Merit, Prune, Pruner, Recording, Runnable, Settings, StepLog, Steps, Trace,
    deduce,
};

/// A run of a [`Schema`] `S` that has not begun. [`Engine::run`](crate::Engine::run) makes one.
///
/// First say how to run, if at all: [`pruned`](Self::pruned), [`stepwise`](Self::stepwise). The last call
/// then says what to get.
///
/// | to get | call |
/// | --- | --- |
/// | a verdict, and the items | [`verdict`](Self::verdict) |
/// | all proofs, to count, weigh or rank | [`proofs`](Self::proofs), then [`Proofs::forest`] |
/// | a total such as a count, and each item's, without storing the proofs | [`values`](Self::values) |
/// | the cheapest proof, without storing the others | [`best`](Self::best) |
/// | how often each label is expected to be used | [`expected_counts`](Self::expected_counts) |
/// | the cheapest proof, without deriving everything | [`search`](Self::search) |
/// | any proof, even among infinitely many items | [`first_proof`](Self::first_proof) |
/// | every step, to read or to check | [`trace`](Self::trace) |
///
/// The last three cannot be pruned, and so exist only where `IS_PRUNED` is false.
#[must_use = "nothing is derived until a method says what to get"]
pub struct Run<'a, S: Runnable + ?Sized, const IS_PRUNED: bool = false> {
    pub(super) schema: &'a S,
    pub(super) settings: Settings,
    pub(super) pruner: Option<Box<dyn Prune<S::Label> + 'a>>,
    pub(super) merit: Merit<'a, S::Item>,
    unfinished: Option<&'a mut Option<Unfinished<S::Item>>>,
}

impl<'a, S: Runnable + ?Sized> Run<'a, S> {
    pub(super) fn new(schema: &'a S, settings: Settings) -> Self {
        Self { schema, settings, pruner: None, merit: None, unfinished: None }
    }

    /// Lets only the items that `beam` keeps take part in later cells or stages. `weight` gives the inside
    /// values by which they compete: [`Viterbi`](crate::semiring::Viterbi) for their best proofs, or
    /// [`LogProbability`] for all of them. It need not be the weight that the last call is given.
    ///
    /// The result is then about the proofs that are left. It is exact if
    /// [nothing was pruned](crate::Statistics::pruned). If something was and no proof is left, the run
    /// fails with [`EvaluationError::Lost`]. An item that rests only on pruned ones may or may not be in
    /// the chart. If it is, its value is zero.
    ///
    /// Like [`values`](Self::values), this needs stages that never decrease. A merit or a threshold that
    /// is not a number is an invalid weight.
    pub fn pruned<V: Score + 'a>(
        self,
        beam: &'a Beam<'_, S::Item>,
        weight: impl Fn(S::Label) -> V + 'a,
    ) -> Run<'a, S, true> {
        let Self { schema, settings, unfinished, .. } = self;
        let pruner = Box::new(Pruner::new(beam.cutoff, weight));
        Run { schema, settings, pruner: Some(pruner), merit: Some(&*beam.ln_merit), unfinished }
    }
}

impl<'a, S: Runnable + ?Sized, const IS_PRUNED: bool> Run<'a, S, IS_PRUNED> {
    /// If a limit is met while items are being derived, puts those so far into `unfinished`. A
    /// [stepwise](Self::stepwise) run keeps them anyway.
    pub fn keeping_items(self, unfinished: &'a mut Option<Unfinished<S::Item>>) -> Self {
        Self { unfinished: Some(unfinished), ..self }
    }

    /// Derives every item, and keeps nothing of how.
    pub fn verdict(mut self) -> Result<Chart<S::Item>, EvaluationError> {
        if IS_PRUNED {
            self.consume(&mut ())
        } else {
            self.chart_or_error(self.schema.derive_items(&self.settings))
        }
    }

    /// Derives every item, and records every step, for a [`Forest`](crate::Forest).
    pub fn proofs(mut self) -> Result<Proofs<S::Item, S::Label>, EvaluationError> {
        self.record()
    }

    /// Derives every item, and gives the [`Forest::expected_counts`](crate::Forest::expected_counts).
    pub fn expected_counts(
        mut self,
        weight: impl Fn(S::Label) -> LogProbability,
    ) -> Result<Expectation<S::Label>, EvaluationError>
    where
        S::Label: Eq + Hash,
    {
        let (proofs, limits) = (self.record()?, &self.settings.limits);
        let expect = || proofs.forest_within(limits)?.expected_counts_within(limits, weight);
        expect().map_err(|error| EvaluationError::new(error, proofs.chart().statistics()))
    }

    pub(super) fn record(&mut self) -> Result<Proofs<S::Item, S::Label>, EvaluationError> {
        let mut log = StepLog::new();
        Ok(Proofs::new(self.consume(&mut log)?, log))
    }

    /// Derives every item, and hands the steps that are not pruned to `kept`. All work from the first call
    /// on shares one clock.
    pub(super) fn consume(
        &mut self,
        kept: &mut dyn Consumer<S::Label>,
    ) -> Result<Chart<S::Item>, EvaluationError> {
        self.settings.limits = self.settings.limits.start();
        let ended = with_consumer(&mut self.pruner, kept, |consumer| {
            self.schema.derive_steps(&self.settings, consumer, self.merit)
        });
        self.chart_or_error(ended)
    }

    pub(super) fn chart_or_error(
        &mut self,
        ended: Ended<S::Item>,
    ) -> Result<Chart<S::Item>, EvaluationError> {
        let Ended { items, goals, statistics, fault } = ended;
        let Some(fault) = fault else {
            EvaluationError::unless_lost(!goals.is_empty(), &statistics)?;
            return Ok(Chart::new(items, goals, statistics));
        };
        let error = EvaluationError::new(fault, &statistics);
        if let Some((unfinished, stop)) = self.unfinished.as_deref_mut().zip(fault.stop()) {
            *unfinished = Some(Unfinished::new(items, stop, statistics));
        }
        Err(error)
    }
}

/// Calls `work` with `kept`, behind the pruner if there is one.
pub(super) fn with_consumer<L, T>(
    pruner: &mut Option<Box<dyn Prune<L> + '_>>,
    kept: &mut dyn Consumer<L>,
    work: impl FnOnce(&mut dyn Consumer<L>) -> T,
) -> T {
    match pruner {
        Some(pruner) => work(&mut *pruner.before(kept)),
        None => work(kept),
    }
}

impl<S: Schema<Item: Debug>> Run<'_, S> {
    /// Derives every item, and writes down each rule application with all of its premises.
    pub fn trace(mut self) -> Result<Trace, EvaluationError> {
        let limits = self.settings.limits.start();
        let steps = Steps::recording(self.settings.order, Recording::new());
        let (ended, steps) = deduce(self.schema, steps, Plan::Agenda, &limits, &mut (), None);
        let Chart { items, goals, statistics } = self.chart_or_error(ended)?;
        let recording = steps.recording.unwrap_or_else(Recording::new);
        let trace = recording.into_trace(self.schema, (items, &goals), &statistics, &limits);
        trace.map_err(|fault| EvaluationError::new(fault, &statistics))
    }
}

impl<S: Runnable + ?Sized, const IS_PRUNED: bool> Debug for Run<'_, S, IS_PRUNED> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut run = f.debug_struct("Run");
        run.field("settings", &self.settings).field("is_pruned", &IS_PRUNED).finish_non_exhaustive()
    }
}
