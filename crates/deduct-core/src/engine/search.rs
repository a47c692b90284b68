//! Best-first and A* search: only as much of the chart as the best proof needs.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use crate::algebra::{NodeId, Proof, ProofStep};
use crate::engine::Engine;
use crate::join::Plan;
use crate::model::{Chunks, Id, Interrupted, Limits, PARTIAL, Statistics, Stop};
use crate::rule::{Firing, Off, Schema};
use crate::run::{Strategy, deduce, next_partial};

/// A gain smaller than this is rounding, and no reason to work on an item again.
const ROUNDING: f64 = 1e-12;
/// How many firings more than the search itself a debug build spends on checking it.
const AUDIT: u64 = 1 << 20;

impl Engine {
    /// Finds a cheapest proof of a goal by working on the cheapest item first (Knuth 1977). It is
    /// [`a_star`](Self::a_star) with a heuristic of 0.
    pub fn best_first<S: Schema>(
        &self,
        schema: &S,
        cost: impl Fn(S::Label) -> f64,
    ) -> Result<Search<S::Item, S::Label>, Interrupted> {
        self.a_star(schema, cost, |_| 0.0)
    }

    /// Finds a cheapest proof of a goal. The next item is always the one with the least sum of its own
    /// cost and its `heuristic`. The agenda's order plays no part.
    ///
    /// `cost` gives the cost of a labelled step, and other steps are free. A proof of infinite cost
    /// counts as none. The heuristic must be admissible: for an item in a cheapest proof it is at most
    /// the cost of the rest of that proof, and so 0 for a goal.
    ///
    /// The search stops at its first goal, and never works on an item whose heuristic is infinite.
    /// But any item, however dear, may be the side condition of a cheaper proof. So with side conditions
    /// it derives every item, unless [`Schema::sides_are_in_proofs`] says that there is no need.
    ///
    /// # Errors
    /// At a limit, and with [`Stop::InvalidCost`] on a cost that is negative or not a number.
    ///
    /// # Panics
    /// Debug builds search a second time without the heuristic, for about a million firings more, and
    /// panic if that shows it to be too high or `sides_are_in_proofs` to be wrong.
    pub fn a_star<S: Schema>(
        &self,
        schema: &S,
        cost: impl Fn(S::Label) -> f64,
        heuristic: impl Fn(&S::Item) -> f64,
    ) -> Result<Search<S::Item, S::Label>, Interrupted> {
        let run = |informed: bool, limits: &Limits| {
            let estimate = |item: &S::Item| if informed { heuristic(item) } else { 0.0 };
            search(schema, &cost, estimate, informed && schema.sides_are_in_proofs(), limits)
        };
        let limits = self.limits().start();
        let found = run(true, &limits)?;
        if cfg!(debug_assertions) && found.is_informed {
            let limits = limits.capped(found.statistics.firings() + AUDIT);
            let exact = run(false, &limits);
            exact.iter().chain([&found]).for_each(|search| search.audit(&cost, &heuristic));
            let least = |search: &Search<_, _>| search.proof().map_or(f64::INFINITY, Proof::cost);
            assert!(
                exact.is_err() || exact.is_ok_and(|exact| is_at_most(least(&found), least(&exact))),
                "`Schema::sides_are_in_proofs` is wrong: a dear side condition leads to a cheaper proof"
            );
        }
        Ok(found)
    }
}

fn is_at_most(a: f64, b: f64) -> bool {
    a <= b + 1e-9 * (1.0 + b.abs())
}

fn search<S: Schema>(
    schema: &S,
    cost: impl Fn(S::Label) -> f64,
    heuristic: impl Fn(&S::Item) -> f64,
    trusts_sides: bool,
    limits: &Limits,
) -> Result<Search<S::Item, S::Label>, Interrupted> {
    let best_first = BestFirst {
        cost,
        heuristic,
        items: Vec::new(),
        partial: Vec::new(),
        count: 0,
        agenda: BinaryHeap::new(),
        goal: None,
        again: None,
        expanded: 0,
        is_exhaustive: !trusts_sides,
        is_invalid: false,
    };
    let (items, best_first, statistics) = deduce(schema, best_first, Plan::Agenda, limits)?;
    if best_first.is_invalid {
        return Err(Interrupted { stop: Stop::InvalidCost, statistics });
    }
    let is_informed = trusts_sides || best_first.items.iter().any(|best| best.heuristic > 0.0);
    let proof = best_first.goal.map(|goal| best_first.proof(goal));
    Ok(Search { proof, items, statistics, expanded: best_first.expanded, is_informed })
}

/// The result of [`Engine::best`], [`Engine::a_star`], [`Engine::best_first`] or [`Engine::first_proof`].
#[derive(Clone, Debug)]
pub struct Search<I, L> {
    proof: Option<Proof<L>>,
    items: Chunks<I>,
    statistics: Statistics,
    expanded: u64,
    /// Whether the result rests on a heuristic, or on a claim about side conditions.
    is_informed: bool,
}

impl<I, L> Search<I, L> {
    /// The result of a run without a heuristic.
    pub(crate) fn new(
        proof: Option<Proof<L>>,
        items: Chunks<I>,
        statistics: Statistics,
        expanded: u64,
    ) -> Self {
        Self { proof, items, statistics, expanded, is_informed: false }
    }

    /// The result of a run that worked on every item.
    pub(crate) fn whole(proof: Option<Proof<L>>, items: Chunks<I>, statistics: Statistics) -> Self {
        let expanded = statistics.items();
        Self::new(proof, items, statistics, expanded)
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

    /// How many items left the agenda.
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

/// The cheapest proof so far of an item or of an inner join.
struct Best<L> {
    cost: f64,
    heuristic: f64,
    tails: [u32; 2],
    label: Option<L>,
    is_expanded: bool,
}

/// An item with its cost plus heuristic. Greater is better; of equals, the older item goes first.
#[derive(PartialEq)]
struct Waiting(f64, u32);

impl Eq for Waiting {}

impl Ord for Waiting {
    fn cmp(&self, other: &Self) -> Ordering {
        other.0.total_cmp(&self.0).then(other.1.cmp(&self.1))
    }
}

impl PartialOrd for Waiting {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

struct BestFirst<L, C, H> {
    cost: C,
    heuristic: H,
    items: Vec<Best<L>>,
    partial: Vec<Best<L>>,
    count: u32,
    agenda: BinaryHeap<Waiting>,
    /// The cheapest goal that has left the agenda.
    goal: Option<u32>,
    /// The item that is being worked on, if this is not its first turn.
    again: Option<u32>,
    expanded: u64,
    /// Whether every item needs a turn, since it may be a side condition.
    is_exhaustive: bool,
    is_invalid: bool,
}

impl<L: Copy, C: Fn(L) -> f64, H> BestFirst<L, C, H> {
    #[inline(always)]
    fn best(&self, id: u32) -> &Best<L> {
        if id & PARTIAL == 0 {
            &self.items[id as usize]
        } else {
            &self.partial[(id & !PARTIAL) as usize]
        }
    }

    /// Keeps the step if it gives a cheaper proof of `head`, and says whether it does.
    #[inline(always)]
    fn improve(&mut self, head: u32, tails: [u32; 2], label: Option<L>) -> bool {
        let own = label.map_or(0.0, &self.cost);
        self.is_invalid |= own < -ROUNDING || own.is_nan();
        let cost = tails
            .into_iter()
            .filter(|&tail| tail != u32::NONE)
            .fold(own.max(0.0), |sum, tail| sum + self.best(tail).cost);
        let best = if head & PARTIAL == 0 {
            &mut self.items[head as usize]
        } else {
            &mut self.partial[(head & !PARTIAL) as usize]
        };
        let improves = cost + ROUNDING * cost.abs() < best.cost;
        if improves {
            *best = Best { cost, tails, label, ..*best };
        }
        improves
    }

    fn proof(&self, goal: u32) -> Proof<L> {
        let mut proof = Proof { steps: Vec::new(), cost: self.best(goal).cost };
        let mut stack = vec![goal];
        while let Some(id) = stack.pop() {
            let &Best { tails, label, .. } = self.best(id);
            let premises = tails.into_iter().filter(|&tail| tail != u32::NONE);
            proof.steps.push(ProofStep {
                node: NodeId::new(id),
                label,
                premises: premises.clone().count() as u8,
            });
            stack.extend(premises.rev());
        }
        proof
    }
}

fn unproved<L>(heuristic: f64) -> Best<L> {
    Best { cost: f64::INFINITY, heuristic, tails: [u32::NONE; 2], label: None, is_expanded: false }
}

impl<S: Schema, C: Fn(S::Label) -> f64, H: Fn(&S::Item) -> f64> Strategy<S>
    for BestFirst<S::Label, C, H>
{
    type Id = u32;
    type Lanes = Off;

    fn begin(&mut self, has_sides: bool) {
        self.is_exhaustive &= has_sides;
    }

    #[inline(always)]
    fn added(&mut self, _: &S, item: &S::Item, index: u32) {
        let heuristic = (self.heuristic)(item);
        self.is_invalid |= heuristic.is_nan();
        // Below 0, a dear goal could leave the agenda first.
        self.items.push(unproved(heuristic.max(0.0)));
        self.agenda.extend(self.is_exhaustive.then_some(Waiting(f64::INFINITY, index)));
    }

    /// An item that gets cheaper after its turn has another, so the heuristic need not be consistent.
    #[inline(always)]
    fn derived(&mut self, head: u32, firing: Firing<u32>, label: Option<S::Label>) {
        if self.improve(head, firing.tails(), label) {
            let Best { cost, heuristic, .. } = self.items[head as usize];
            self.agenda.extend(
                (cost + heuristic < f64::INFINITY).then_some(Waiting(cost + heuristic, head)),
            );
        }
    }

    fn combined(
        &mut self,
        firing: Firing<u32>,
        known: Option<u32>,
        label: Option<S::Label>,
    ) -> Option<u32> {
        if let Some(premise) = firing.licensed() {
            let is_partial = premise & PARTIAL != 0 && premise != u32::NONE;
            let may_be_cheaper = is_partial || self.again == Some(premise);
            return (known.is_none() || may_be_cheaper).then_some(premise);
        }
        let head = known.unwrap_or_else(|| {
            self.partial.push(unproved(0.0));
            next_partial(&mut self.count)
        });
        (self.improve(head, firing.tails(), label) || known.is_none()).then_some(head)
    }

    fn next(&mut self, schema: &S, items: &Chunks<S::Item>) -> Option<u32> {
        loop {
            let bound = self.goal.map_or(f64::INFINITY, |goal| self.items[goal as usize].cost);
            if self.is_invalid || bound == 0.0 {
                return None;
            }
            let Waiting(priority, index) = self.agenda.pop()?;
            let best = &mut self.items[index as usize];
            let may_improve = priority <= best.cost + best.heuristic && priority < bound;
            let is_needed = self.is_exhaustive && !best.is_expanded;
            if !may_improve && !is_needed {
                continue;
            }
            self.again = std::mem::replace(&mut best.is_expanded, true).then_some(index);
            self.expanded += 1;
            if best.cost < bound && schema.is_goal(&items[index]) {
                self.goal = Some(index);
                if !self.is_exhaustive {
                    return None;
                }
            }
            return Some(index);
        }
    }

    fn bytes(&self) -> usize {
        size_of_val(self.items.as_slice())
            + size_of_val(self.partial.as_slice())
            + size_of_val(self.agenda.as_slice())
    }
}
