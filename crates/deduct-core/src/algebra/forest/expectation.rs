//! The expected counts of labels.

use std::collections::HashMap;
use std::hash::Hash;

use foldhash::fast::FixedState;

use super::{Forest, ForestError};
use crate::algebra::LogProbability;
use crate::model::{Limits, Meter};

impl<L: Copy + Eq + Hash> Forest<L> {
    /// How often each label is used, on average, in a proof that is drawn with a probability in
    /// proportion to its weight. That is the derivative of the logarithm of the total weight by the
    /// logarithm of the label's weight.
    ///
    /// # Errors
    /// As for [`marginals`](Self::marginals).
    pub fn expected_counts(
        &self,
        weight: impl Fn(L) -> LogProbability,
    ) -> Result<Expectation<L>, ForestError> {
        self.expected_counts_within(&Limits::none(), weight)
    }

    pub(crate) fn expected_counts_within(
        &self,
        limits: &Limits,
        weight: impl Fn(L) -> LogProbability,
    ) -> Result<Expectation<L>, ForestError> {
        let (marginals, mut meter) = (self.marginals_within(limits, &weight)?, Meter::new(limits));
        let (mut counts, mut places) = (Vec::new(), HashMap::default());
        for node in self.nodes() {
            meter.tick(self.edges(node).len(), || self.bytes())?;
            for edge in self.edges(node) {
                let Some(label) = edge.label() else { continue };
                let place = *places.entry(label).or_insert_with(|| {
                    counts.push((label, 0.0));
                    counts.len() - 1
                });
                counts[place].1 += marginals.edge(node, edge, weight(label));
            }
        }
        Ok(Expectation { counts, places, total: marginals.inside().total() })
    }
}

/// The expected count of each label. All are 0 if there is no proof, or if the proofs weigh nothing.
#[derive(Clone, Debug)]
pub struct Expectation<L> {
    counts: Vec<(L, f64)>,
    places: HashMap<L, usize, FixedState>,
    total: LogProbability,
}

impl<L: Copy + Eq + Hash> Expectation<L> {
    /// The expected count of one label.
    pub fn count(&self, label: L) -> f64 {
        self.places.get(&label).map_or(0.0, |&place| self.counts[place].1)
    }

    /// Each label that some proof has, with its count. The order is the same on every run.
    pub fn counts(&self) -> impl ExactSizeIterator<Item = (L, f64)> {
        self.counts.iter().copied()
    }

    /// The weight of all proofs.
    pub fn total(&self) -> LogProbability {
        self.total
    }
}
