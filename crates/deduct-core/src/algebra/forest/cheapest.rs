//! The cheapest proof of each node of a forest.

use super::{Forest, ForestError, NONE, checked};
use crate::algebra::{Equations, Semiring, Tropical};
use crate::model::Meter;

/// The least cost of a proof, or `None` if there is no proof. [`Tropical`] would take a proof of
/// infinite cost for none, but a ranking must list it.
#[derive(Clone, Copy, PartialEq)]
struct Cost(Option<Tropical>);

impl Semiring for Cost {
    const SELECTIVE: bool = true;

    fn zero() -> Self {
        Self(None)
    }

    fn one() -> Self {
        Self(Some(Tropical::one()))
    }

    fn add(&mut self, other: &Self) {
        if self.0.is_none() || other.0.is_some_and(|other| Some(other) < self.0) {
            *self = *other;
        }
    }

    fn times(&self, other: &Self) -> Self {
        Self(self.0.zip(other.0).map(|(a, b)| a.times(&b)))
    }

    fn is_close(&self, previous: &Self) -> bool {
        self.0.zip(previous.0).map_or(self == previous, |(a, b)| a.is_close(&b))
    }

    fn is_close_beside(&self, previous: &Self, large: &Self) -> bool {
        matches!((self.0, previous.0, large.0), (Some(a), Some(b), Some(c)) if a.is_close_beside(&b, &c))
    }
}

impl<L: Copy> Forest<L> {
    /// For each node, the cost of its cheapest proof and the index of that proof's last edge.
    pub(super) fn cheapest_edges(
        &self,
        cost: impl Fn(L) -> f64,
        meter: &mut Meter,
    ) -> Result<Vec<(f64, u32)>, ForestError> {
        let mut best: Vec<(f64, u32)> = Vec::with_capacity(self.sources.len());
        // The cost of an edge, with that of its premises in earlier components.
        let known = |index: usize, best: &[(f64, u32)]| {
            let edge = &self.edges[index];
            let premises = edge.tails.iter().filter_map(|&tail| best.get(tail as usize));
            let own = edge.label.map_or(0.0, &cost);
            checked(Tropical::new(premises.fold(own, |sum, premise| sum + premise.0)))
        };
        let mut equations = Equations::default();
        for component in self.components() {
            let first = component.nodes.start;
            if !component.cyclic {
                let (edges, mut least) = (self.edge_range(first), (f64::INFINITY, NONE));
                meter.tick(edges.len(), || 0)?;
                for index in edges {
                    let total = known(index, &best)?.cost();
                    if least.1 == NONE || total < least.0 {
                        least = (total, index as u32);
                    }
                }
                best.push(least);
                continue;
            }
            for node in component.nodes.clone() {
                for index in self.edge_range(node) {
                    let factors = self.edges[index].within(&component);
                    let coefficient = Cost(Some(known(index, &best)?));
                    equations.add(node - first, coefficient, factors, index as u32);
                }
            }
            equations.solve(component.nodes.map(|_| Cost::zero()), 0, meter)?;
            for (Cost(least), edge) in equations.solution() {
                best.push((checked(least.unwrap_or_else(Tropical::zero))?.cost(), edge));
            }
        }
        Ok(best)
    }
}
