//! The share of a sentence's weight that each anchored tree has.

use deduct_core::Meter;

use super::{Parse, WeightError};
use crate::grammar::TreeId;

impl Parse {
    /// Each anchored tree that some derivation uses, with its share of the total weight, in the order
    /// of the trees' words.
    pub fn marginals(&self) -> Result<Vec<Marginal>, WeightError> {
        self.whole()?;
        let (selection, (anchored, limits)) = (&self.selection, self.anchored()?);
        let forest = &anchored.forest;
        let marginals = forest.marginals_within(&limits, |step| self.weight(step));
        let marginals = marginals.map_err(|error| self.without_expectation(error))?;

        let unused = anchored.ids().map(|id| anchored.tree(selection, id)).map(|tree| Marginal {
            tree: tree.tree_id(),
            words: tree.words().to_vec(),
            expected_uses: 0.0,
        });
        let (mut all, mut meter): (Vec<_>, _) = (unused.collect(), Meter::new(&limits));
        for node in forest.nodes() {
            for edge in forest.edges(node) {
                meter.tick(0, || forest.bytes())?;
                if let Some(step) = edge.label()
                    && let Some(id) = anchored.named_by(selection, step)
                {
                    all[id.index()].expected_uses += marginals.edge(node, edge, self.weight(step));
                }
            }
        }
        all.sort_unstable_by(|a, b| (&a.words, a.tree).cmp(&(&b.words, b.tree)));
        Ok(all)
    }
}

/// An anchored tree, and how much of a sentence's weight lies in derivations that use it.
#[derive(Clone, Debug, PartialEq)]
pub struct Marginal {
    tree: TreeId,
    words: Vec<usize>,
    expected_uses: f64,
}

impl Marginal {
    /// The elementary tree.
    pub fn tree(&self) -> TreeId {
        self.tree
    }

    /// The indexes of the tokens under its words and anchors, in [`Parse::input`].
    pub fn words(&self) -> &[usize] {
        &self.words
    }

    /// How often a derivation uses it, on average by weight. A tree with a word is used at most once,
    /// so for such a tree this is a probability.
    pub fn expected_uses(&self) -> f64 {
        self.expected_uses
    }
}
