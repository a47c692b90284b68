//! Sums a batch whose steps were not fired in topological order, as happens with unary rules within a
//! cell. They are solved as a system of equations, which may have cycles.

use super::nodes::{BestStep, Nodes, OPEN};
use crate::algebra::{Equations, ForestError, Semiring, Step};
use crate::model::{NONE, Stop};

/// The cycles of most grammars weigh so little that iteration converges within this many rounds, which is
/// faster than solving them exactly.
const TRIAL_ROUNDS: usize = 64;

pub(super) struct Unordered<V> {
    equations: Equations<V>,
    /// The node that each unknown stands for.
    unknowns: Vec<u32>,
    /// The memory that the coefficients own.
    heap_bytes: usize,
}

impl<V> Default for Unordered<V> {
    fn default() -> Self {
        Self { equations: Equations::default(), unknowns: Vec::new(), heap_bytes: 0 }
    }
}

impl<V: Semiring> Unordered<V> {
    /// The unknown of a node of this batch, or `NONE` for any other.
    #[inline(always)]
    fn unknown<L>(&mut self, nodes: &mut Nodes<V, L>, node: u32) -> u32 {
        if node == NONE {
            return NONE;
        }
        let state = &mut nodes.states[node];
        if *state == OPEN {
            *state = self.unknowns.len() as u32;
            self.unknowns.push(node);
        }
        if *state < OPEN { *state } else { NONE }
    }

    /// Takes a step, with its index, whose head is in the batch.
    #[inline(always)]
    pub(super) fn add<L: Copy>(
        &mut self,
        nodes: &mut Nodes<V, L>,
        (step, index): (Step<L>, u32),
        weight: V,
    ) -> Result<(), Stop> {
        let factors = [self.unknown(nodes, step.tails[0]), self.unknown(nodes, step.tails[1])];
        let settled = [0, 1].map(|k| if factors[k] == NONE { step.tails[k] } else { NONE });
        let coefficient = nodes.product(weight, settled)?;
        if factors == [NONE; 2] {
            return nodes.add(step.head, &coefficient, step.label, step.tails);
        }
        if coefficient.heap_bytes() > 0 {
            self.heap_bytes += coefficient.heap_bytes();
            nodes.meter.hold(coefficient.heap_bytes())?;
        }
        let head = self.unknown(nodes, step.head);
        self.equations.add(head, coefficient, factors, index);
        Ok(())
    }

    /// Finishes the values of the nodes. The indexes that [`add`](Self::add) got refer to `steps`.
    pub(super) fn solve<L: Copy>(
        &mut self,
        nodes: &mut Nodes<V, L>,
        steps: &[Step<L>],
    ) -> Result<(), ForestError> {
        let so_far = |&node: &u32| std::mem::replace(&mut nodes.values[node], V::zero());
        self.equations.solve(self.unknowns.iter().map(so_far), TRIAL_ROUNDS, &mut nodes.meter)?;
        for (node, (value, chosen)) in self.unknowns.drain(..).zip(self.equations.solution()) {
            nodes.values[node] = value;
            if let Some((best, step)) = nodes.best_steps.as_mut().zip(steps.get(chosen as usize)) {
                best[node] = BestStep { premises: step.tails.into(), label: step.label };
            }
        }
        nodes.meter.release(std::mem::take(&mut self.heap_bytes));
        Ok(())
    }

    pub(super) fn bytes(&self) -> usize {
        self.equations.bytes()
    }
}
