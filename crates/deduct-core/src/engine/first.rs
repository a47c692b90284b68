//! The first proof of a goal, for systems that may have infinitely many items.

use crate::algebra::{NodeId, Proof, ProofStep};
use crate::engine::{Engine, Search};
use crate::join::Plan;
use crate::model::{Chunks, Id, PARTIAL, Unfinished};
use crate::rule::{Firing, Off, Schema};
use crate::run::{Ended, Strategy, deduce_within, next_partial};

impl Engine {
    /// Stops at the first goal, and gives its proof, whose cost is 0.
    ///
    /// The oldest item always has the next turn, whatever order the engine has. So if a goal has a
    /// proof, it is found even among infinitely many items, as long as each item gives finitely many
    /// more. If none has and the items never end, the run meets a limit.
    pub fn first_proof<I, L: Copy>(
        &self,
        schema: &impl Schema<Item = I, Label = L>,
    ) -> Result<Search<I, L>, Unfinished<I>> {
        let first = First { steps: Default::default(), partial: 0, turns: 0, goal: None };
        let Ended { items, strategy: first, statistics, stop } =
            deduce_within(schema, first, Plan::Agenda, self.limits());
        match (first.goal, stop) {
            (None, Some(stop)) => Err(Unfinished::new(items, stop, statistics)),
            (goal, _) => Ok(Search::new(
                goal.map(|goal| first.proof(goal)),
                items,
                statistics,
                first.turns.into(),
            )),
        }
    }
}

type Step<L> = ([u32; 2], Option<L>);

struct First<L> {
    /// The first step of each item, and of each result of an inner join.
    steps: [Vec<Step<L>>; 2],
    partial: u32,
    turns: u32,
    goal: Option<u32>,
}

impl<L: Copy> First<L> {
    fn proof(&self, goal: u32) -> Proof<L> {
        let (mut steps, mut stack) = (Vec::new(), vec![goal]);
        while let Some(id) = stack.pop() {
            let (tails, label) =
                self.steps[usize::from(id & PARTIAL != 0)][(id & !PARTIAL) as usize];
            let premises = tails.into_iter().filter(|&tail| tail != u32::NONE);
            steps.push(ProofStep {
                node: NodeId::new(id),
                label,
                premises: premises.clone().count() as u8,
            });
            stack.extend(premises.rev());
        }
        Proof { steps, cost: 0.0 }
    }
}

impl<S: Schema> Strategy<S> for First<S::Label> {
    type Id = u32;
    type Lanes = Off;

    fn needs_every_item(&self) -> bool {
        false
    }

    fn added(&mut self, schema: &S, item: &S::Item, index: u32) {
        self.goal = self.goal.or_else(|| schema.is_goal(item).then_some(index));
    }

    #[inline(always)]
    fn derived(&mut self, head: u32, firing: Firing<u32>, label: Option<S::Label>) {
        if head as usize == self.steps[0].len() {
            self.steps[0].push((firing.tails(), label));
        }
    }

    fn combined(
        &mut self,
        firing: Firing<u32>,
        known: Option<u32>,
        label: Option<S::Label>,
    ) -> Option<u32> {
        known.is_none().then(|| {
            firing.licensed().unwrap_or_else(|| {
                self.steps[1].push((firing.tails(), label));
                next_partial(&mut self.partial)
            })
        })
    }

    fn next(&mut self, _: &S, items: &Chunks<S::Item>) -> Option<u32> {
        let goes_on = self.goal.is_none() && (self.turns as usize) < items.len();
        self.turns += u32::from(goes_on);
        goes_on.then(|| self.turns - 1)
    }

    fn bytes(&self) -> usize {
        self.steps.iter().map(|steps| size_of_val(steps.as_slice())).sum()
    }
}
