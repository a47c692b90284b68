//! Outside values and marginals.

use super::{Edge, Forest, ForestError, NodeId, Values};
use crate::algebra::{Equations, LogProbability, Semiring};
use crate::model::{Limits, Meter, NONE};

impl<L: Copy> Forest<L> {
    /// The outside value of each node: the total weight of the root's proofs with one subproof of that
    /// node left out. `inside` must come from [`inside`](Self::inside) with the same `weight`.
    pub fn outside<S: Semiring>(
        &self,
        inside: &Values<S>,
        weight: impl Fn(L) -> S,
    ) -> Result<Values<S>, ForestError> {
        self.outside_metered(inside, weight, &mut Meter::new(&Limits::none()))
    }

    pub(super) fn outside_metered<S: Semiring>(
        &self,
        inside: &Values<S>,
        weight: impl Fn(L) -> S,
        meter: &mut Meter,
    ) -> Result<Values<S>, ForestError> {
        let mut outside = vec![S::zero(); self.sources.len()];
        outside.last_mut().into_iter().for_each(|root| *root = S::one());
        // Each premise of an edge, with the weight of the edge and of its other premise.
        let shares = |edge: &Edge<L>| {
            let (own, edge) = (edge.label.map_or_else(S::one, &weight), *edge);
            edge.premises().enumerate().map(move |(k, premise)| {
                let others = edge.premises().enumerate().filter(|&(other, _)| other != k);
                (
                    premise,
                    others.fold(own.clone(), |product, (_, other)| product.times(&inside[other])),
                )
            })
        };
        for component in self.components().collect::<Vec<_>>().into_iter().rev() {
            let first = component.nodes.start;
            let is_used = || component.nodes().any(|node| outside[node.index()] != S::zero());
            if inside.critical.binary_search(&first).is_ok() && is_used() {
                return Err(ForestError::Diverges);
            }
            if component.cyclic {
                let mut equations = Equations::default();
                for (unknown, node) in (0..).zip(component.nodes()) {
                    for (premise, share) in self
                        .edges(node)
                        .iter()
                        .flat_map(shares)
                        .filter(|(premise, _)| premise.0 >= first)
                    {
                        equations.add(premise.0 - first, share, [unknown, NONE], NONE);
                    }
                }
                let own = &mut outside[first as usize..component.nodes.end as usize];
                equations.solve(own.iter().cloned(), 0, meter)?;
                own.iter_mut().zip(equations.solution()).for_each(|(own, (value, _))| *own = value);
            }
            for node in component.nodes() {
                meter.tick(self.edges(node).len(), || {
                    self.bytes() + 2 * size_of_val(outside.as_slice())
                })?;
                let own = outside[node.index()].clone();
                for (premise, share) in self
                    .edges(node)
                    .iter()
                    .flat_map(shares)
                    .filter(|(premise, _)| premise.0 < first)
                {
                    outside[premise.index()].add_product(&own, &share);
                }
            }
        }
        Values::sound(outside, Vec::new())
    }

    /// How often each node and edge is used, on average, in a proof that is drawn with a probability
    /// in proportion to its weight. Where nothing is used twice in a proof, that is a probability.
    ///
    /// # Errors
    /// [`ForestError::Diverges`] also where the total is finite, but the expected size of a proof is not.
    pub fn marginals(
        &self,
        weight: impl Fn(L) -> LogProbability,
    ) -> Result<Marginals, ForestError> {
        self.marginals_within(&Limits::none(), weight)
    }

    /// Like [`marginals`](Self::marginals), but gives up at `limits`.
    pub fn marginals_within(
        &self,
        limits: &Limits,
        weight: impl Fn(L) -> LogProbability,
    ) -> Result<Marginals, ForestError> {
        let limits = limits.start();
        let inside = self.inside_within(&limits, &weight)?;
        Ok(Marginals {
            outside: self.outside_metered(&inside, weight, &mut Meter::new(&limits))?,
            inside,
        })
    }
}

/// See [`Forest::marginals`]. All are 0 if the proofs weigh nothing together.
#[derive(Clone, Debug)]
pub struct Marginals {
    inside: Values<LogProbability>,
    outside: Values<LogProbability>,
}

impl Marginals {
    /// The inside values. Their total is the weight of all proofs.
    pub fn inside(&self) -> &Values<LogProbability> {
        &self.inside
    }

    /// The expected number of uses of `node`.
    pub fn node(&self, node: NodeId) -> f64 {
        self.share(node, self.inside[node])
    }

    /// The expected number of uses of `edge`, which proves `node` and has the weight `weight`.
    pub fn edge<L: Copy>(&self, node: NodeId, edge: &Edge<L>, weight: LogProbability) -> f64 {
        self.share(
            node,
            edge.premises().fold(weight, |product, premise| product.times(&self.inside[premise])),
        )
    }

    /// The expected number of uses of some proofs of `node`, which together have the weight `part`.
    fn share(&self, node: NodeId, part: LogProbability) -> f64 {
        let total = self.inside.total();
        if total == LogProbability::zero() {
            0.0
        } else {
            (self.outside[node].times(&part).ln() - total.ln()).exp()
        }
    }
}
