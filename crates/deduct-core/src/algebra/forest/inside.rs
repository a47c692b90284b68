//! The value of a forest in a semiring.

use std::ops::Index;

use super::{Component, Edge, Forest, ForestError, NONE, NodeId, checked};
use crate::algebra::{Count, Equations, Semiring, Solution};
use crate::model::{Limits, Meter};

/// One value for each node of a [`Forest`], indexed by [`NodeId`].
#[derive(Clone, Debug)]
pub struct Values<S> {
    pub(super) values: Vec<S>,
    /// The first node of each component whose proofs have no finite expected size.
    pub(super) critical: Vec<u32>,
}

impl<S: Semiring> Values<S> {
    /// The root's value, or zero if the forest has no proof.
    pub fn total(&self) -> S {
        self.values.last().cloned().unwrap_or_else(S::zero)
    }
}

impl<S> Index<NodeId> for Values<S> {
    type Output = S;

    fn index(&self, node: NodeId) -> &S {
        &self.values[node.index()]
    }
}

impl<L: Copy> Forest<L> {
    /// The number of proofs.
    pub fn count(&self) -> Count {
        self.count_within(&Limits::none()).unwrap_or_else(|_| unreachable!("there is no limit"))
    }

    /// Like [`count`](Self::count), but gives up at `limits`.
    pub fn count_within(&self, limits: &Limits) -> Result<Count, ForestError> {
        if self.is_cyclic() {
            return Ok(Count::INFINITE);
        }
        Ok(self.evaluate::<Count>(limits, |_| None)?.total())
    }

    /// For each node, the sum over its proofs of the product of their steps' weights.
    ///
    /// `weight` gives the weight of a labelled step. A step without a label weighs one.
    pub fn inside<S: Semiring>(&self, weight: impl Fn(L) -> S) -> Result<Values<S>, ForestError> {
        self.inside_within(&Limits::none(), weight)
    }

    /// Like [`inside`](Self::inside), but gives up at `limits`.
    pub fn inside_within<S: Semiring>(
        &self,
        limits: &Limits,
        weight: impl Fn(L) -> S,
    ) -> Result<Values<S>, ForestError> {
        self.evaluate(limits, |label| Some(weight(label)))
    }

    fn evaluate<S: Semiring>(
        &self,
        limits: &Limits,
        weight: impl Fn(L) -> Option<S>,
    ) -> Result<Values<S>, ForestError> {
        let _span = tracing::debug_span!("inside", edges = self.edges.len()).entered();
        let mut meter = Meter::new(limits);
        let mut bytes = self.bytes() + self.sources.len() * size_of::<S>();
        let mut values: Vec<S> = Vec::with_capacity(self.sources.len());
        let (one, mut critical) = (S::one(), Vec::new());
        for component in self.components() {
            if component.cyclic {
                let solution = self.solve(&component, &values, &weight, &mut meter)?;
                values.extend(solution.values);
                critical.extend(solution.is_critical.then_some(component.nodes.start));
                continue;
            }
            let edges = self.edges(NodeId(component.nodes.start));
            let mut sum = S::zero();
            for &Edge { tails, label } in edges {
                let [left, right] = tails.map(|tail| values.get(tail as usize).unwrap_or(&one));
                match label.and_then(&weight).map(checked).transpose()? {
                    Some(weight) if tails[1] == NONE => sum.add_product(&weight, left),
                    Some(weight) => sum.add_product(&weight.times(left), right),
                    None if tails[1] == NONE => sum.add(left),
                    None => sum.add_product(left, right),
                }
            }
            bytes += sum.heap_bytes();
            meter.tick(edges.len() * (1 + sum.heap_bytes() / 8), || bytes)?;
            values.push(sum);
        }
        Ok(Values { values, critical })
    }

    /// The values of a cyclic component, given those of all earlier nodes.
    fn solve<S: Semiring>(
        &self,
        component: &Component,
        earlier: &[S],
        weight: impl Fn(L) -> Option<S>,
        meter: &mut Meter,
    ) -> Result<Solution<S>, ForestError> {
        let first = component.nodes.start;
        let mut equations = Equations::new(component.nodes.len());
        for (head, node) in component.nodes().enumerate() {
            for edge in self.edges(node) {
                let known = edge.premises().filter_map(|premise| earlier.get(premise.index()));
                let weight = checked(edge.label.and_then(&weight).unwrap_or_else(S::one))?;
                let coefficient = known.fold(weight, |product, value| product.times(value));
                equations.add(
                    head,
                    coefficient,
                    edge.premises().filter_map(|premise| premise.0.checked_sub(first)),
                );
            }
        }
        equations.solve(meter)
    }
}
