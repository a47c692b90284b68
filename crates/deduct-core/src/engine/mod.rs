//! The seventh layer: what a user calls, and what comes back.

mod beam;
mod best;
mod error;
mod incremental;
mod proofs;
mod released;
mod run;
mod search;
mod stepwise;
mod values;

pub use beam::Beam;
pub use error::EvaluationError;
pub use incremental::{Incremental, Mark};
pub use proofs::Proofs;
pub use released::{BeamOutcome, Evaluation, Pruned};
pub use run::Run;
pub use search::Search;
pub use stepwise::Stepwise;
pub use values::Valuation;

use crate::chart::Order;
use crate::join::Plan;
use crate::model::Limits;
use crate::run::{Runnable, Settings};

/// Runs schemata. It holds only settings, so one engine serves any number of runs and threads.
///
/// Begin with [`run`](Self::run). The other methods that take a schema are shorthands for it.
#[derive(Clone, Debug, Default)]
pub struct Engine {
    settings: Settings,
}

impl Engine {
    /// An engine with a staged agenda and the default [`Limits`].
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the agenda's order.
    #[must_use]
    pub fn with_order(mut self, order: Order) -> Self {
        self.settings.order = order;
        self
    }

    /// Sets how premises are joined. Lanes bring their own order, so by default only a staged agenda
    /// gives way to them. Traces, searches and stepwise runs always use the agenda.
    #[must_use]
    pub fn with_plan(mut self, plan: Plan) -> Self {
        self.settings.plan = plan;
        self
    }

    /// Sets the limits of each run.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.settings.limits = limits;
        self
    }

    /// The limits of each run.
    pub fn limits(&self) -> &Limits {
        &self.settings.limits
    }

    /// Prepares a run of `schema`, which is any [`Schema`](crate::Schema). Nothing is derived until a
    /// method of [`Run`] says what to get.
    pub fn run<'a, S: Runnable + ?Sized>(&self, schema: &'a S) -> Run<'a, S> {
        Run::new(schema, self.settings.clone())
    }
}
