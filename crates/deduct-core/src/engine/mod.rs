//! The seventh layer: the engine's entry points.

mod beam;
mod best;
mod evaluate;
mod first;
mod incremental;
mod record;
mod search;

pub use beam::{Beam, BeamOutcome, Pruned};
pub(crate) use best::cheapest;
pub use evaluate::{Evaluation, EvaluationError};
pub use incremental::{Incremental, Mark};
pub use record::Proofs;
pub(crate) use record::Recorder;
pub use search::Search;

use std::fmt::Debug;

use crate::chart::{Agenda, Chart, Order};
use crate::join::{Plan, cost};
use crate::model::{Chunks, Interrupted, Limits, Unfinished};
use crate::rule::{Firing, On, Schema};
use crate::run::{Ended, Strategy, Trace, Tracer, deduce, deduce_within};

/// Runs schemata. It holds only settings, so one engine serves any number of runs and threads.
#[derive(Clone, Debug, Default)]
pub struct Engine {
    order: Order,
    plan: Plan,
    limits: Limits,
}

impl Engine {
    /// An engine with a staged agenda and the default [`Limits`].
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the agenda's order.
    #[must_use]
    pub fn with_order(mut self, order: Order) -> Self {
        self.order = order;
        self
    }

    /// Sets how premises are joined. Lanes bring their own order, so by default only a staged agenda
    /// gives way to them. Traces and searches always use the agenda.
    #[must_use]
    pub fn with_plan(mut self, plan: Plan) -> Self {
        self.plan = plan;
        self
    }

    /// The plan of a run that heeds the agenda's order.
    fn ordered_plan(&self) -> Plan {
        if self.plan == Plan::Auto && self.order != Order::Staged {
            Plan::Agenda
        } else {
            self.plan
        }
    }

    pub(crate) fn plan(&self) -> Plan {
        self.plan
    }

    /// Sets the limits of each run.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// The limits of each run.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Derives every item, and keeps nothing of how.
    pub fn recognize<S: Schema>(&self, schema: &S) -> Result<Chart<S::Item>, Interrupted> {
        Ok(self.explore(schema)?)
    }

    /// Like [`recognize`](Self::recognize), but a run that gives up hands back the items so far.
    pub fn explore<S: Schema>(&self, schema: &S) -> Result<Chart<S::Item>, Unfinished<S::Item>> {
        let recognizer = Recognizer(Agenda::new(self.order));
        let Ended { items, statistics, stop, .. } =
            deduce_within(schema, recognizer, self.ordered_plan(), &self.limits);
        match stop {
            None => Ok(chart(schema, items, statistics)),
            Some(stop) => Err(Unfinished::new(items, stop, statistics)),
        }
    }

    /// Derives every item, and records every step, for a [`Forest`](crate::Forest).
    pub fn prove<S: Schema>(&self, schema: &S) -> Result<Proofs<S::Item, S::Label>, Interrupted> {
        let (items, recorder, statistics) =
            deduce(schema, Recorder::new(self.order), self.ordered_plan(), &self.limits)?;
        Ok(recorder.into_proofs(chart(schema, items, statistics)))
    }

    /// Derives every item, and writes down each rule application with all of its premises.
    pub fn trace<S: Schema<Item: Debug>>(&self, schema: &S) -> Result<Trace, Interrupted> {
        let (items, tracer, statistics) =
            deduce(schema, Tracer::new(self.order), Plan::Agenda, &self.limits)?;
        tracer.into_trace(schema, &items, statistics, &self.limits)
    }
}

/// Keeps an agenda and nothing else.
struct Recognizer(Agenda);

impl<S: Schema> Strategy<S> for Recognizer {
    type Id = ();
    type Lanes = On;
    const FIRING_COST: u64 = cost::RECOGNIZING;

    fn needs_every_item(&self) -> bool {
        false
    }

    fn restart(&mut self) {
        self.0.clear();
    }

    #[inline(always)]
    fn added(&mut self, schema: &S, item: &S::Item, index: u32) {
        self.0.push(item, index, || schema.priority(item));
    }

    #[inline(always)]
    fn derived(&mut self, (): (), _: Firing<()>, _: Option<S::Label>) {}

    #[inline(always)]
    fn combined(&mut self, _: Firing<()>, known: Option<()>, _: Option<S::Label>) -> Option<()> {
        known.is_none().then_some(())
    }

    #[inline(always)]
    fn next(&mut self, _: &S, _: &Chunks<S::Item>) -> Option<u32> {
        self.0.pop()
    }

    fn bytes(&self) -> usize {
        self.0.bytes()
    }
}

fn chart<S: Schema>(
    schema: &S,
    items: Chunks<S::Item>,
    statistics: crate::Statistics,
) -> Chart<S::Item> {
    let goals = crate::run::goals(schema, &items);
    Chart::new(items, goals, statistics)
}
