//! The cheapest proof, from the values of all items.

use super::{EvaluationError, Run, Search};
use crate::algebra::{ForestError, NodeId, Proof, Tropical};
use crate::model::{Limits, Stop};
use crate::run::{Ledger, Runnable};

impl<S: Runnable + ?Sized, const IS_PRUNED: bool> Run<'_, S, IS_PRUNED> {
    /// Finds a cheapest proof of a goal. It derives every item, but keeps only the best step of each, so
    /// on a dense chart it is much faster than a [`search`](Run::search).
    ///
    /// `cost` gives the cost of a labelled step, which may be negative, and other steps are free. A
    /// proof of infinite cost counts as none. Ties are broken the same way on every run. If stages
    /// decrease, or some cycle has a negative cost, it runs again and builds a forest.
    ///
    /// # Errors
    /// At a limit, if a goal rests on a cycle of negative cost, and if a cost is −∞ or not a number.
    pub fn best(
        mut self,
        cost: impl Fn(S::Label) -> f64,
    ) -> Result<Search<S::Item, S::Label>, EvaluationError> {
        let mut ledger = cost_ledger(&cost);
        let (chart, proof) = match self.consume(&mut ledger) {
            Ok(chart) => {
                let proof = cheapest(&ledger, &chart.goals, &self.settings.limits);
                (chart, proof.map_err(ForestError::from))
            }
            Err(EvaluationError::OutOfOrder | EvaluationError::Diverges) => {
                drop(ledger);
                let (proofs, limits) = (self.record()?, &self.settings.limits);
                let rank = || {
                    let forest = proofs.forest_within(limits)?;
                    let mut ranked = forest.ranked_within(limits, &cost as &dyn Fn(_) -> f64)?;
                    let mut proof = ranked.next().filter(|proof| proof.cost() < f64::INFINITY);
                    for step in proof.iter_mut().flat_map(|proof| &mut proof.steps) {
                        step.node = forest.source(step.node).map_or(step.node, NodeId::new);
                    }
                    ranked.stop().map_or(Ok(proof), |stop| Err(stop.into()))
                };
                let proof = rank();
                (proofs.into_chart(), proof)
            }
            Err(error) => return Err(error),
        };
        let proof = proof.map_err(|error| EvaluationError::new(error, chart.statistics()))?;
        EvaluationError::unless_lost(proof.is_some(), chart.statistics())?;
        Ok(Search::new(proof, chart.statistics().items(), chart))
    }
}

/// A ledger that keeps the cheapest step of each node.
pub(super) fn cost_ledger<'a, L: Copy + PartialEq>(
    cost: impl Fn(L) -> f64 + 'a,
) -> Ledger<'a, Tropical, L> {
    Ledger::new(move |label| Tropical::new(cost(label))).keeping_steps()
}

/// The proof of the first of the cheapest goals.
pub(super) fn cheapest<L: Copy + PartialEq>(
    ledger: &Ledger<'_, Tropical, L>,
    goals: &[u32],
    limits: &Limits,
) -> Result<Option<Proof<L>>, Stop> {
    let costs = goals.iter().map(|&goal| (goal, ledger.value(goal).cost()));
    let best = costs.min_by(|a, b| a.1.total_cmp(&b.1)).filter(|best| best.1 < f64::INFINITY);
    best.map(|(goal, cost)| ledger.proof(goal, cost, limits)).transpose()
}
