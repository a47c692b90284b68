//! Taking pruned items out of a ledger.

use std::ops::Range;

use super::nodes::{OPEN, SETTLED};
use super::{Ledger, Step};
use crate::algebra::{ForestError, Semiring};
use crate::model::PARTIAL;

/// From the values of a batch's items to those that are pruned.
pub(crate) type Prune<'a, V> =
    &'a mut dyn FnMut(&dyn Fn(u32) -> V) -> Result<Vec<u32>, ForestError>;

/// The nodes of a batch other than items, each with its value before the batch's steps, and their steps.
type Inner<V, L> = (Vec<(u32, V)>, Vec<Step<L>>);

impl<V: Semiring, L: Copy + PartialEq, C: Fn(&V) -> bool> Ledger<'_, V, L, C> {
    /// Whether a node has a value other than zero so far.
    #[inline]
    pub(crate) fn has_value(&self, id: u32) -> bool {
        self.nodes.values.get(id).is_some_and(|value| *value != V::zero())
    }

    /// Whether a node is settled, and its value is zero.
    #[inline]
    pub(crate) fn is_void(&self, id: u32) -> bool {
        self.nodes.states.get(id) == Some(&SETTLED) && !self.has_value(id)
    }

    pub(super) fn inner(&self, nodes: &[Range<u32>; 2], steps: &[Step<L>]) -> Inner<V, L> {
        let values =
            nodes.iter().cloned().flatten().map(|node| (node, self.nodes.values[node].clone()));
        (values.collect(), steps.iter().filter(|step| step.head >= PARTIAL).copied().collect())
    }

    /// Takes items out, also from the inner nodes that stand for them in later batches.
    pub(super) fn prune(
        &mut self,
        items: &[u32],
        (nodes, steps): Inner<V, L>,
    ) -> Result<(), ForestError> {
        if items.is_empty() {
            return Ok(());
        }
        items.iter().for_each(|&item| self.nodes.values[item] = V::zero());
        for (node, value) in &nodes {
            (self.nodes.values[*node], self.nodes.states[*node]) = (value.clone(), OPEN);
        }
        for step in steps {
            let weight = self.weigh(step.label)?;
            self.batch.add(&mut self.nodes, step, weight);
        }
        self.batch.solve(&mut self.nodes, &mut self.meter)?;
        nodes.iter().for_each(|&(node, _)| self.nodes.states[node] = SETTLED);
        Ok(())
    }
}
