//! One proof, unpacked.

use super::NodeId;
use crate::model::{Meter, NONE, Stop};

/// One proof: a tree of steps, kept flat so that its depth cannot overflow the stack.
#[derive(Clone, Debug, PartialEq)]
pub struct Proof<L> {
    pub(crate) steps: Vec<ProofStep<L>>,
    pub(crate) cost: f64,
}

/// One step of a [`Proof`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ProofStep<L> {
    pub(crate) node: NodeId,
    pub(crate) label: Option<L>,
    pub(crate) premises: u8,
}

impl<L: Copy> Proof<L> {
    /// Unpacks the proof of `goal`. `choose` gives the premises and the label of the step that proves a
    /// node. Each node comes with a `T`, such as the rank of the proof that is wanted of it.
    pub(crate) fn read<T>(
        goal: (u32, T),
        cost: f64,
        meter: &mut Meter,
        mut choose: impl FnMut(u32, T) -> ([(u32, T); 2], Option<L>),
    ) -> Result<Self, Stop> {
        let (mut steps, mut stack) = (Vec::new(), vec![goal]);
        while let Some((node, wanted)) = stack.pop() {
            // A proof can be exponentially larger than its forest, and the caller will make trees of it.
            meter.tick(0, || 8 * size_of_val(steps.as_slice()))?;
            let ((tails, label), waiting) = (choose(node, wanted), stack.len());
            stack.extend(tails.into_iter().rev().filter(|tail| tail.0 != NONE));
            let premises = (stack.len() - waiting) as u8;
            steps.push(ProofStep { node: NodeId(node), label, premises });
        }
        Ok(Self { steps, cost })
    }

    /// The steps in preorder: a conclusion, then the proofs of its premises in order.
    pub fn steps(&self) -> &[ProofStep<L>] {
        &self.steps
    }

    /// The labels of the steps, in preorder.
    pub fn labels(&self) -> impl Iterator<Item = L> {
        self.steps.iter().filter_map(|step| step.label)
    }

    /// The sum of the steps' costs.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// Builds a value from the leaves up, without recursion. `combine` takes a step and the values
    /// of its premises.
    pub fn fold<T>(&self, mut combine: impl FnMut(&ProofStep<L>, Vec<T>) -> T) -> T {
        let mut stack = Vec::new();
        for step in self.steps.iter().rev() {
            let premises = stack.drain(stack.len() - usize::from(step.premises)..).rev().collect();
            stack.push(combine(step, premises));
        }
        stack.pop().unwrap_or_else(|| unreachable!("a proof has a step"))
    }
}

impl<L: Copy> ProofStep<L> {
    /// The node that the step proves.
    pub fn node(&self) -> NodeId {
        self.node
    }

    /// The step's label, if the rule gave one.
    pub fn label(&self) -> Option<L> {
        self.label
    }

    /// How many premises the step has.
    pub fn premises(&self) -> usize {
        self.premises.into()
    }
}
