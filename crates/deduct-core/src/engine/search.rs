//! Searches, which derive only as much of the chart as one proof needs.

use super::{EvaluationError, Run};
use crate::algebra::{NodeId, Proof};
use crate::chart::Chart;
use crate::join::Plan;
use crate::model::{Chunks, Limits, Meter, Statistics, Stop};
use crate::rule::Schema;
use crate::run::{BestFirst, deduce};

/// How many more firings than the search itself a debug build spends on checking it.
const AUDIT: u64 = 1 << 20;

impl<S: Schema> Run<'_, S> {
    /// Finds a cheapest proof of a goal by A*. The next item is always the one with the least sum of its
    /// own cost and its `heuristic`. With a heuristic of 0 that is Knuth's (1977) best-first search. The
    /// agenda's order plays no part.
    ///
    /// `cost` gives the cost of a labelled step, and other steps are free. A proof of infinite cost
    /// counts as none. The heuristic must be admissible: for an item in a cheapest proof it is at most
    /// the cost of the rest of that proof, and so 0 for a goal.
    ///
    /// The search stops at its first goal, and never works on an item whose heuristic is infinite.
    /// But any item, however expensive, may be the side condition of a cheaper proof. So with side
    /// conditions it derives every item, unless [`Schema::sides_are_in_proofs`] says that there is no need.
    ///
    /// # Errors
    /// At a limit, and with [`Stop::InvalidCost`] on a cost that is negative or not a number.
    ///
    /// # Panics
    /// Debug builds search a second time without the heuristic, for about a million firings more, and
    /// panic if that shows it to be too high or `sides_are_in_proofs` to be wrong.
    pub fn search(
        mut self,
        cost: impl Fn(S::Label) -> f64,
        heuristic: impl Fn(&S::Item) -> f64,
    ) -> Result<Search<S::Item, S::Label>, EvaluationError> {
        let (limits, trusts_sides) =
            (self.settings.limits.start(), self.schema.sides_are_in_proofs());
        let (found, is_informed) =
            self.find(BestFirst::cheapest(&cost, &heuristic, trusts_sides), &limits)?;
        if cfg!(debug_assertions) && (is_informed || trusts_sides) {
            let limits = limits.capped(found.statistics.firings() + AUDIT);
            let mut plain = Run::new(self.schema, self.settings);
            let exact = plain
                .find(BestFirst::cheapest(&cost, &|_| 0.0, false), &limits)
                .map(|exact| exact.0);
            exact.iter().chain([&found]).for_each(|search| search.audit(&cost, &heuristic));
            let least = |search: &Search<_, _>| search.proof().map_or(f64::INFINITY, Proof::cost);
            assert!(
                exact.is_err() || exact.is_ok_and(|exact| is_at_most(least(&found), least(&exact))),
                "`Schema::sides_are_in_proofs` is wrong: a dear side condition leads to a cheaper proof"
            );
        }
        Ok(found)
    }

    /// Stops at the first goal, and gives its proof, whose cost is 0.
    ///
    /// The oldest item always has the next turn, whatever order the engine has. So if a goal has a
    /// proof, it is found even among infinitely many items, as long as each item gives finitely many
    /// more. If none has and the items never end, the run meets a limit.
    pub fn first_proof(mut self) -> Result<Search<S::Item, S::Label>, EvaluationError> {
        let limits = self.settings.limits.start();
        Ok(self.find(BestFirst::any(), &limits)?.0)
    }

    /// Runs a search, and says whether its heuristic was ever above 0.
    #[expect(clippy::type_complexity)]
    fn find(
        &mut self,
        search: BestFirst<'_, S::Item, S::Label>,
        limits: &Limits,
    ) -> Result<(Search<S::Item, S::Label>, bool), EvaluationError> {
        let (mut ended, search) = deduce(self.schema, search, Plan::Agenda, limits, &mut (), None);
        if search.has_any_goal() {
            // The item that derived the goal may have met a limit later in its turn.
            ended.fault = None;
        }
        let proof = match search.is_invalid {
            true => Err(Stop::InvalidCost),
            false if ended.fault.is_some() => Ok(None),
            false => search.proof(&mut Meter::new(&limits.without_clock())),
        };
        ended.fault = ended.fault.or(proof.as_ref().err().map(|&stop| stop.into()));
        let chart = self.chart_or_error(ended)?;
        Ok((Search::new(proof.unwrap_or_default(), search.expanded, chart), search.is_informed))
    }
}

fn is_at_most(a: f64, b: f64) -> bool {
    a <= b + 1e-9 * (1.0 + b.abs())
}

/// The result of [`Run::best`], [`Run::search`] or [`Run::first_proof`].
#[derive(Clone, Debug)]
pub struct Search<I, L> {
    pub(super) proof: Option<Proof<L>>,
    items: Chunks<I>,
    statistics: Statistics,
    expanded: u64,
}

impl<I, L> Search<I, L> {
    pub(super) fn new(proof: Option<Proof<L>>, expanded: u64, chart: Chart<I>) -> Self {
        Self { proof, items: chart.items, statistics: chart.statistics, expanded }
    }

    /// The items, each once, in the order in which they were first derived.
    pub fn items(&self) -> impl DoubleEndedIterator<Item = &I> + Clone {
        self.items.iter()
    }

    /// The proof of a goal that was looked for, unless there is no proof.
    pub fn proof(&self) -> Option<&Proof<L>> {
        self.proof.as_ref()
    }

    /// The item that a step of the proof concludes. An inner join of a rule with three premises or more has none.
    pub fn item(&self, node: NodeId) -> Option<&I> {
        (node.index() < self.items.len()).then(|| &self.items[node.index() as u32])
    }

    /// The work that the search did. Its items include those that never left the agenda.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    /// How many items left the agenda. One that got cheaper afterwards and left it again counts twice.
    pub fn expanded(&self) -> u64 {
        self.expanded
    }
}

impl<I, L: Copy> Search<I, L> {
    /// Panics if the heuristic of an item in the proof is above the cost of the rest of it.
    fn audit(&self, cost: impl Fn(L) -> f64, heuristic: impl Fn(&I) -> f64) {
        let Some(proof) = &self.proof else { return };
        proof.fold(|step, premises: Vec<f64>| {
            let inside = step.label().map_or(0.0, &cost) + premises.iter().sum::<f64>();
            let estimate = self.item(step.node()).map_or(0.0, &heuristic);
            assert!(
                is_at_most(inside + estimate, proof.cost),
                "the heuristic is not admissible: it gives {estimate} where {} is enough",
                proof.cost - inside
            );
            inside
        });
    }
}
