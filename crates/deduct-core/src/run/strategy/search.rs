//! The strategy that always works on the most promising item (Knuth 1977), and stops at a goal.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::{Needs, Strategy};
use crate::algebra::Proof;
use crate::model::{Chunks, Meter, NONE, PARTIAL, PerNode, Stop};
use crate::rule::{Description, Firing, Inference, Off, Schema};
use crate::run::Batches;

/// A relative gain smaller than this is rounding, and no reason to work on an item again.
const ROUNDING: f64 = 1e-12;

/// The cheapest proof so far of an item or a partial result.
#[derive(Clone, Copy)]
struct Best<L> {
    cost: f64,
    heuristic: f64,
    tails: [u32; 2],
    label: Option<L>,
    is_expanded: bool,
}

impl<L> Best<L> {
    fn unproved(heuristic: f64) -> Self {
        Self { cost: f64::INFINITY, heuristic, tails: [NONE; 2], label: None, is_expanded: false }
    }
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

pub(crate) struct BestFirst<'a, I, L> {
    cost: &'a dyn Fn(L) -> f64,
    heuristic: &'a dyn Fn(&I) -> f64,
    nodes: PerNode<Best<L>>,
    agenda: BinaryHeap<Waiting>,
    /// The cheapest goal so far.
    goal: Option<u32>,
    /// The item that is being worked on, if this is not its first turn.
    again: Option<u32>,
    /// Whether any proof will do. A goal then ends the search as soon as it is derived.
    takes_any: bool,
    /// Whether every item needs a turn, since it may be a side condition of a cheaper proof.
    is_exhaustive: bool,
    /// How many turns items have had.
    pub(crate) expanded: u64,
    /// Whether some item's heuristic was above 0.
    pub(crate) is_informed: bool,
    /// Whether a cost was negative, or a cost or a heuristic was not a number.
    pub(crate) is_invalid: bool,
}

impl<'a, I, L: Copy> BestFirst<'a, I, L> {
    /// A search for a cheapest proof. See [`Schema::sides_are_in_proofs`] for `trusts_sides`.
    pub(crate) fn cheapest(
        cost: &'a dyn Fn(L) -> f64,
        heuristic: &'a dyn Fn(&I) -> f64,
        trusts_sides: bool,
    ) -> Self {
        Self {
            cost,
            heuristic,
            nodes: PerNode::default(),
            agenda: BinaryHeap::new(),
            goal: None,
            again: None,
            takes_any: false,
            is_exhaustive: !trusts_sides,
            expanded: 0,
            is_informed: false,
            is_invalid: false,
        }
    }

    /// A search for any proof. All steps are free, so the oldest item always has the next turn.
    pub(crate) fn any() -> Self {
        Self { takes_any: true, ..Self::cheapest(&|_| 0.0, &|_| 0.0, true) }
    }

    /// Whether any proof will do, and one is found.
    pub(crate) fn has_any_goal(&self) -> bool {
        self.takes_any && self.goal.is_some()
    }

    pub(crate) fn proof(&self, meter: &mut Meter) -> Result<Option<Proof<L>>, Stop> {
        let choose = |id, ()| (self.nodes[id].tails.map(|tail| (tail, ())), self.nodes[id].label);
        self.goal
            .map(|goal| Proof::read((goal, ()), self.nodes[goal].cost, meter, choose))
            .transpose()
    }

    /// Keeps the step if it gives a cheaper proof of `head`, and says whether it does.
    #[inline(always)]
    fn improve(&mut self, head: u32, tails: [u32; 2], label: Option<L>) -> bool {
        let own = label.map_or(0.0, self.cost);
        self.is_invalid |= own < -ROUNDING || own.is_nan();
        let premises = tails.into_iter().filter(|&tail| tail != NONE);
        let cost = premises.fold(own.max(0.0), |sum, tail| sum + self.nodes[tail].cost);
        let best = &mut self.nodes[head];
        let improves = cost + ROUNDING * cost < best.cost;
        if improves {
            *best = Best { cost, tails, label, ..*best };
        }
        improves
    }
}

impl<S: Schema> Strategy<S> for BestFirst<'_, S::Item, S::Label> {
    type Id = u32;
    type Lanes = Off;

    fn needs(&self) -> Needs {
        Needs { every_item: !self.takes_any, batches: Batches::None, firing_cost: 0 }
    }

    fn begin(&mut self, description: &Description<S::Label>) {
        self.is_exhaustive &= description.rules.iter().any(Inference::has_sides);
    }

    #[inline(always)]
    fn added(&mut self, schema: &S, item: &S::Item, index: u32) {
        let heuristic = (self.heuristic)(item);
        self.is_invalid |= heuristic.is_nan();
        self.is_informed |= heuristic > 0.0;
        // With a negative heuristic, an expensive goal could leave the agenda before a cheap one.
        self.nodes.push(0, Best::unproved(heuristic.max(0.0)));
        self.agenda.extend(self.is_exhaustive.then_some(Waiting(f64::INFINITY, index)));
        if self.takes_any && self.goal.is_none() && schema.is_goal(item) {
            self.goal = Some(index);
        }
    }

    fn next(&mut self, schema: &S, items: &Chunks<S::Item>) -> Option<u32> {
        loop {
            let bound = self.goal.map_or(f64::INFINITY, |goal| self.nodes[goal].cost);
            if self.is_invalid || bound == 0.0 {
                return None;
            }
            let Waiting(priority, index) = self.agenda.pop()?;
            let best = &mut self.nodes[index];
            // An entry is stale if its item has become cheaper since it was pushed.
            let may_improve = priority <= best.cost + best.heuristic && priority < bound;
            let is_needed = self.is_exhaustive && !best.is_expanded;
            if !may_improve && !is_needed {
                continue;
            }
            self.again = std::mem::replace(&mut best.is_expanded, true).then_some(index);
            self.expanded += 1;
            if !self.takes_any && best.cost < bound && schema.is_goal(&items[index]) {
                self.goal = Some(index);
                if !self.is_exhaustive {
                    return None;
                }
            }
            return Some(index);
        }
    }

    /// An item that gets cheaper after its turn has another turn, and is indexed again. So the
    /// heuristic need not be consistent.
    #[inline(always)]
    fn derived(&mut self, head: u32, firing: Firing<u32>, label: Option<S::Label>) {
        if self.improve(head, firing.tails(), label) {
            let priority = self.nodes[head].cost + self.nodes[head].heuristic;
            self.agenda.extend((priority < f64::INFINITY).then_some(Waiting(priority, head)));
        }
    }

    fn combined(
        &mut self,
        firing: Firing<u32>,
        known: Option<u32>,
        label: Option<S::Label>,
    ) -> Option<u32> {
        if let Some(premise) = firing.licensed() {
            // The result has its premise's cost, so it must go on again if that may have fallen.
            let is_partial = premise & PARTIAL != 0 && premise != NONE;
            let may_be_cheaper = !self.takes_any && (is_partial || self.again == Some(premise));
            return (known.is_none() || may_be_cheaper).then_some(premise);
        }
        let head = known.unwrap_or_else(|| self.nodes.push(PARTIAL, Best::unproved(0.0)));
        (self.improve(head, firing.tails(), label) || known.is_none()).then_some(head)
    }

    fn bytes(&self) -> usize {
        self.nodes.bytes() + size_of_val(self.agenda.as_slice())
    }
}
