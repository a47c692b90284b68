//! Proofs drawn at random.

use super::{Edge, Forest, ForestError, NodeId, Proof, Values};
use crate::algebra::{LogProbability, Semiring};
use crate::model::{Limits, Meter, NONE, Stop, scramble};

impl<L: Copy> Forest<L> {
    /// Proofs without end, each drawn with a probability in proportion to its weight. The same seed
    /// gives the same proofs. There are none if all proofs weigh 0.
    ///
    /// A proof's [`cost`](Proof::cost) is the negated logarithm of its weight.
    pub fn samples(
        &self,
        seed: u64,
        weight: impl Fn(L) -> LogProbability,
    ) -> Result<impl Iterator<Item = Proof<L>>, ForestError> {
        Ok(self.samples_within(&Limits::none(), seed, weight)?.flatten())
    }

    /// Like [`samples`](Self::samples), but gives up at `limits`. A proof that meets one is an error.
    pub fn samples_within<W: Fn(L) -> LogProbability>(
        &self,
        limits: &Limits,
        seed: u64,
        weight: W,
    ) -> Result<impl Iterator<Item = Result<Proof<L>, Stop>> + use<'_, L, W>, ForestError> {
        let mut meter = Meter::new(limits);
        let inside = self.inside_within(&meter.limits(), &weight)?;
        if !inside.critical.is_empty() {
            // Fail if a proof's expected size is infinite, which is when the outside values diverge.
            self.outside_metered(&inside, &weight, &mut meter)?;
        }
        let root = self.root().filter(|_| inside.total() != LogProbability::zero());
        let mut draws = scramble(seed);
        Ok(std::iter::from_fn(move || {
            let mut draw = |node| {
                draws = draws.wrapping_add(1);
                self.draw(
                    node,
                    (scramble(draws) >> 11) as f64 / (1u64 << 53) as f64,
                    &inside,
                    &weight,
                )
            };
            let (goal, mut cost) = (draw(root?)?.tails[0], 0.0);
            let proof = Proof::read((goal, ()), 0.0, &mut meter, |node, ()| {
                let Some(edge) = draw(NodeId(node)) else { return ([(NONE, ()); 2], None) };
                cost -= edge.label.map_or(0.0, |label| weight(label).ln());
                (edge.tails.map(|tail| (tail, ())), edge.label)
            });
            Some(proof.map(|proof| Proof { cost, ..proof }))
        }))
    }

    /// The edge at `point`, between 0 and 1, if a node's edges are laid side by side by weight.
    fn draw(
        &self,
        node: NodeId,
        mut point: f64,
        inside: &Values<LogProbability>,
        weight: impl Fn(L) -> LogProbability,
    ) -> Option<&Edge<L>> {
        let mut last = None;
        for edge in self.edges(node) {
            let ln = edge.label.map_or(0.0, |label| weight(label).ln())
                + edge.premises().map(|premise| inside[premise].ln()).sum::<f64>();
            if ln > f64::NEG_INFINITY {
                last = Some(edge);
                point -= (ln - inside[node].ln()).exp();
                if point < 0.0 {
                    break;
                }
            }
        }
        last
    }
}
