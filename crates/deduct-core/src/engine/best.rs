//! The cheapest proof, from the values of all items.

use crate::algebra::{ForestError, NodeId, Proof, Tropical};
use crate::engine::{Engine, EvaluationError, Search};
use crate::model::{Limits, Statistics};
use crate::rule::Schema;
use crate::run::{AnySchema, Fault, Ledger, always, goals, run};

impl Engine {
    /// Finds a cheapest proof of a goal. It derives every item, but keeps only the best step of each, so
    /// on a dense chart it is much faster than [`best_first`](Self::best_first).
    ///
    /// `cost` gives the cost of a labelled step, which may be negative, and other steps are free. A proof
    /// of infinite cost counts as none. Ties are broken the same way on every run. Where
    /// [`evaluate`](Self::evaluate) could not do without a forest, this builds one.
    ///
    /// # Errors
    /// At a limit, if a goal rests on a cycle of negative cost, and if a cost is −∞ or not a number.
    pub fn best<S: Schema>(
        &self,
        schema: &S,
        cost: impl Fn(S::Label) -> f64,
    ) -> Result<Search<S::Item, S::Label>, EvaluationError> {
        let limits = self.limits().start();
        let mut ledger =
            Ledger::new(|label| Tropical::new(cost(label)), always, &limits).keeping_steps();
        match run(schema, &mut ledger, self.plan(), &limits) {
            Ok((items, statistics)) => {
                let proof = cheapest(&mut ledger, &goals(schema, &items), &statistics)?;
                Ok(Search::whole(proof, items, statistics))
            }
            Err((Fault::OutOfOrder | Fault::Forest(ForestError::Diverges), _)) => {
                drop(ledger);
                self.best_in_forest(schema, &cost, &limits)
            }
            Err((fault, statistics)) => Err(fault.into_error(statistics)),
        }
    }

    /// Like [`best`](Self::best), but never builds a forest.
    #[doc(hidden)]
    pub fn best_of_any<L: Copy + PartialEq>(
        &self,
        schema: &dyn AnySchema<L>,
        cost: impl Fn(L) -> f64,
    ) -> Result<(Option<Proof<L>>, Statistics), EvaluationError> {
        let limits = self.limits().start();
        let mut ledger =
            Ledger::new(|label| Tropical::new(cost(label)), always, &limits).keeping_steps();
        let run = schema.run(&mut ledger, self.plan(), &limits);
        let (goals, statistics) =
            run.map_err(|(fault, statistics)| fault.into_error(statistics))?;
        Ok((cheapest(&mut ledger, &goals, &statistics)?, statistics))
    }

    fn best_in_forest<S: Schema>(
        &self,
        schema: &S,
        cost: &dyn Fn(S::Label) -> f64,
        limits: &Limits,
    ) -> Result<Search<S::Item, S::Label>, EvaluationError> {
        let engine = self.clone().with_limits(limits.clone());
        let proofs = engine.prove(schema).map_err(EvaluationError::Interrupted)?;
        let statistics = proofs.chart().statistics().clone();
        let best = || -> Result<_, ForestError> {
            let forest = proofs.forest_within(limits)?;
            let mut ranked = forest.ranked_within(limits, cost)?;
            let mut proof = ranked.next().filter(|proof| proof.cost() < f64::INFINITY);
            for step in proof.iter_mut().flat_map(|proof| &mut proof.steps) {
                step.node = forest.source(step.node).map_or(step.node, NodeId::new);
            }
            ranked.stop().map_or(Ok(proof), |stop| Err(stop.into()))
        };
        match best() {
            Ok(proof) => Ok(Search::whole(proof, proofs.into_chart().items, statistics)),
            Err(error) => Err(Fault::Forest(error).into_error(statistics)),
        }
    }
}

/// The proof of the first of the cheapest goals.
pub(crate) fn cheapest<L: Copy + PartialEq>(
    ledger: &mut Ledger<'_, Tropical, L, impl Fn(&Tropical) -> bool>,
    goals: &[u32],
    statistics: &Statistics,
) -> Result<Option<Proof<L>>, EvaluationError> {
    let costs = goals.iter().map(|&goal| (goal, ledger.value(goal).cost()));
    let best = costs.min_by(|a, b| a.1.total_cmp(&b.1)).filter(|best| best.1 < f64::INFINITY);
    let proof = best.map(|(goal, cost)| ledger.proof(goal, cost)).transpose();
    proof.map_err(|stop| Fault::Forest(stop.into()).into_error(statistics.clone()))
}
