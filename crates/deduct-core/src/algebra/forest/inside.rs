//! The value of a forest in a semiring.

use std::ops::Index;

use super::{Component, Edge, Forest, ForestError, NONE, NodeId, checked};
use crate::algebra::{Count, Equations, Semiring, metered};
use crate::model::{Limits, Meter};

/// One value for each node of a [`Forest`], indexed by [`NodeId`].
#[derive(Clone, Debug)]
pub struct Values<S> {
    pub(super) values: Vec<S>,
    /// The first node of each critical component: its value is finite, but the expected size of its
    /// proofs is not, so its outside values diverge.
    pub(super) critical: Vec<u32>,
}

impl<S: Semiring> Values<S> {
    /// The values, unless one has overflowed.
    pub(super) fn sound(values: Vec<S>, critical: Vec<u32>) -> Result<Self, ForestError> {
        let is_sound = values.iter().all(S::is_sound);
        is_sound.then_some(Self { values, critical }).ok_or(ForestError::InvalidWeight)
    }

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
        meter.hold(self.bytes() + self.sources.len() * size_of::<S>())?;
        let mut values: Vec<S> = Vec::with_capacity(self.sources.len());
        let (one, mut critical, mut equations) = (S::one(), Vec::new(), Equations::default());
        for component in self.components() {
            if component.cyclic {
                self.add_equations(&component, &values, &weight, &mut equations)?;
                if equations.solve(component.nodes().map(|_| S::zero()), 0, &mut meter)? {
                    critical.push(component.nodes.start);
                }
                values.extend(equations.solution().map(|(value, _)| value));
                continue;
            }
            let edges = self.edges(NodeId(component.nodes.start));
            let mut sum = S::zero();
            for &Edge { tails, label } in edges {
                let [left, right] = tails.map(|tail| values.get(tail as usize).unwrap_or(&one));
                match label.and_then(&weight).map(checked).transpose()? {
                    Some(weight) if tails[1] == NONE => {
                        metered::add_product(&mut sum, &weight, left, &mut meter)?
                    }
                    Some(weight) => {
                        metered::add_product(&mut sum, &weight.times(left), right, &mut meter)?
                    }
                    None if tails[1] == NONE => sum.add(left),
                    None => metered::add_product(&mut sum, left, right, &mut meter)?,
                }
            }
            meter.hold(sum.heap_bytes())?;
            meter.tick(edges.len() * (1 + sum.heap_bytes() / 8), || 0)?;
            values.push(sum);
        }
        Values::sound(values, critical)
    }

    /// Adds the terms of a cyclic component, given the values of all earlier nodes.
    fn add_equations<S: Semiring>(
        &self,
        component: &Component,
        earlier: &[S],
        weight: impl Fn(L) -> Option<S>,
        equations: &mut Equations<S>,
    ) -> Result<(), ForestError> {
        for (head, node) in (0..).zip(component.nodes()) {
            for edge in self.edges(node) {
                let known = edge.premises().filter_map(|premise| earlier.get(premise.index()));
                let weight = checked(edge.label.and_then(&weight).unwrap_or_else(S::one))?;
                let coefficient = known.fold(weight, |product, value| product.times(value));
                equations.add(head, coefficient, edge.within(component), NONE);
            }
        }
        Ok(())
    }
}
