//! How a parser's question reaches a schema's rules, and how the answer comes back.
//!
//! Only the schema's crate knows the type of its rules, so the parser hands it a [`Run`] to call back.
//! All that is generic here is compiled again for each schema, and does no more than hide that type.

use std::fmt::{self, Debug};
use std::panic::RefUnwindSafe;
use std::sync::{Mutex, PoisonError};

use deduct_core::expansion::AnySchema;
use deduct_core::semiring::{LogProbability, Viterbi};
use deduct_core::{
    Beam, Count, Engine, EvaluationError, Forest, Inference, Meter, Schema, Semiring, Statistics,
    Stop, Trace,
};

use super::gave_up::{GaveUp, Reason};
use super::plugin::{BeamScope, TagSchema};
use crate::derivation::Derivation;
use crate::selection::{Selection, Step};

/// The cost of a tree that weighs 0. Any other derivation is cheaper, and yet one with it is found.
const HIGHEST_COST: f64 = 1e200;

/// A parser's request to a [`TagSchema`]: the engine, and what to keep of the run.
pub struct Run<'a> {
    engine: &'a Engine,
    trees: &'a Selection,
    beam: Option<(BeamScope, usize)>,
    answer: &'a (dyn Fn(&Job<'_>) -> Deduction + Sync + RefUnwindSafe),
}

impl Run<'_> {
    /// Runs the schema that `build` makes within the sentence's limits. What `build` leaves
    /// [held](Meter::hold), such as its tables, counts towards the limit on memory throughout the run.
    pub fn build<S: Schema<Item: Debug, Label = Step>>(
        self,
        build: impl FnOnce(&mut Meter) -> Result<S, Stop>,
    ) -> Deduction {
        let mut meter = Meter::new(self.engine.limits());
        match build(&mut meter) {
            Ok(schema) => self.start(&schema, Some(&meter)),
            Err(stop) => Deduction(Ok(Statistics::default())).cut_short(stop),
        }
    }

    /// Runs `schema`.
    pub fn schema<S: Schema<Item: Debug, Label = Step>>(self, schema: &S) -> Deduction {
        self.start(schema, None)
    }

    fn start(self, system: &dyn System, meter: Option<&Meter>) -> Deduction {
        let Self { engine, trees, beam, answer } = self;
        let rest = meter.map(|meter| engine.clone().with_limits(meter.limits()));
        let beam = beam.map(|(scope, width)| match scope {
            BeamScope::Cell => Beam::per_cell().with_width(width).sparing_empty_spans(),
            BeamScope::Stage => Beam::per_stage().with_width(width).sparing_empty_spans(),
        });
        answer(&Job { engine: rest.as_ref().unwrap_or(engine), trees, system, beam })
    }
}

impl Debug for Run<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut run = f.debug_struct("Run");
        run.field("engine", self.engine).field("beam", &self.beam).finish_non_exhaustive()
    }
}

/// What became of a [`Run`].
#[derive(Debug)]
pub struct Deduction(Result<Statistics, GaveUp>);

impl Deduction {
    /// Takes the outcome back, for a schema whose rules left out conclusions once they met a limit.
    #[must_use]
    #[doc(hidden)]
    pub fn cut_short(self, stop: Stop) -> Self {
        let statistics = self.0.as_ref().unwrap_or_else(|gave_up| gave_up.statistics());
        Self(Err(GaveUp::new(stop, statistics)))
    }
}

/// A deduction system whose type is hidden.
trait System {
    fn rules(&self) -> &dyn AnySchema<Step>;
    fn trace(&self, engine: &Engine) -> Result<Trace, EvaluationError>;
    fn inferences(&self) -> Vec<Inference>;
}

impl<S: Schema<Item: Debug, Label = Step>> System for S {
    fn rules(&self) -> &dyn AnySchema<Step> {
        self
    }

    fn trace(&self, engine: &Engine) -> Result<Trace, EvaluationError> {
        engine.run(self).trace()
    }

    fn inferences(&self) -> Vec<Inference> {
        Inference::of(self)
    }
}

/// A question whose answer is a `T`: one of the functions below.
pub(super) type Request<T> = fn(&Job<'_>) -> Reply<T>;

type Reply<T> = Result<(T, Statistics), GaveUp>;

/// Has `schema` state its deduction system for `trees`, and puts `request` to that.
pub(super) fn ask<T: Send>(
    schema: &dyn TagSchema,
    engine: &Engine,
    trees: &Selection,
    beam: Option<(BeamScope, usize)>,
    request: Request<T>,
) -> Reply<T> {
    // `TagSchema::deduce` cannot be generic, so the value comes back beside its result.
    let slot = Mutex::new(None);
    let answer = &|job: &Job<'_>| {
        Deduction(request(job).map(|(value, statistics)| {
            *slot.lock().unwrap_or_else(PoisonError::into_inner) = Some(value);
            statistics
        }))
    };
    let statistics = schema.deduce(trees, Run { engine, trees, beam, answer }).0?;
    match slot.into_inner().unwrap_or_else(PoisonError::into_inner) {
        Some(value) => Ok((value, statistics)),
        None => Err(GaveUp::new(Reason::NotRun, &statistics)),
    }
}

/// A deduction system for one input, with all that is needed to run it.
pub(super) struct Job<'a> {
    engine: &'a Engine,
    trees: &'a Selection,
    system: &'a dyn System,
    beam: Option<Beam<'a, ()>>,
}

/// Ends a run of the job with the given call, within its beam if it has one. A pruned run has a type
/// of its own, so this cannot be a function.
macro_rules! run {
    ($job:ident.$($call:tt)+) => {{
        let run = $job.engine.run($job.system.rules());
        match &$job.beam {
            None => run.$($call)+,
            Some(beam) => run.pruned(beam, viterbi($job.trees)).$($call)+,
        }
        .map_err(GaveUp::of_run)
    }};
}

fn viterbi(trees: &Selection) -> impl Fn(Step) -> Viterbi {
    let ln_weight = trees.ln_weights();
    move |step| Viterbi::from_ln(ln_weight(step))
}

pub(super) fn verdict(job: &Job<'_>) -> Reply<bool> {
    let chart = run!(job.verdict())?;
    Ok((chart.is_accepted(), chart.statistics().clone()))
}

pub(super) fn forest(job: &Job<'_>) -> Reply<Forest<Step>> {
    let proofs = run!(job.proofs())?;
    let statistics = proofs.chart().statistics();
    let forest = proofs.forest_within(job.engine.limits());
    Ok((forest.map_err(|stop| GaveUp::new(stop, statistics))?, statistics.clone()))
}

/// The verdict, and the number of derivations.
pub(super) fn count(job: &Job<'_>) -> Reply<(bool, Count)> {
    let counts = run!(job.values(|_| Count::one()))?;
    Ok(((counts.is_accepted(), counts.total()), counts.statistics().clone()))
}

/// The verdict, and the logarithm of the total weight.
pub(super) fn ln_total_weight(job: &Job<'_>) -> Reply<(bool, f64)> {
    let ln_weight = job.trees.ln_weights();
    let weight = |step| LogProbability::from_ln(ln_weight(step));
    let weights = run!(job.values(weight))?;
    Ok(((weights.is_accepted(), weights.total().ln()), weights.statistics().clone()))
}

/// The verdict, and a derivation of the highest weight.
pub(super) fn best(job: &Job<'_>) -> Reply<(bool, Option<Derivation>)> {
    let ln_weight = job.trees.ln_weights();
    let cost = |step| HIGHEST_COST.min(-ln_weight(step));
    let search = run!(job.best(cost))?;
    let best = search.proof().map(|proof| Derivation::new(job.trees, proof));
    Ok(((best.is_some(), best), search.statistics().clone()))
}

pub(super) fn trace(job: &Job<'_>) -> Reply<Trace> {
    let trace = job.system.trace(job.engine).map_err(GaveUp::of_run)?;
    let statistics = trace.statistics().clone();
    Ok((trace, statistics))
}

pub(super) fn inferences(job: &Job<'_>) -> Reply<Vec<Inference>> {
    Ok((job.system.inferences(), Statistics::default()))
}
