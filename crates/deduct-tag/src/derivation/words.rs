//! Which of a tree's tokens are its anchors, and which its fixed words.

use super::DerivationNode;
use crate::grammar::{ElementaryNode, NodeKind};

impl<'a> DerivationNode<'a> {
    /// Those of the [`words`](Self::words) that the lexicon put under the tree's anchors.
    pub fn anchors(self) -> Vec<usize> {
        self.words_at(NodeKind::Anchor)
    }

    /// Those of the [`words`](Self::words) that are written in the tree itself.
    pub fn fixed_words(self) -> Vec<usize> {
        self.words_at(NodeKind::Word)
    }

    /// Each of the [`words`](Self::words), with the anchor or fixed word of the tree that it fills.
    pub fn leaves(self) -> impl Iterator<Item = (usize, ElementaryNode<'a>)> {
        let nodes = self.derivation.grammar.root(self.anchored().tree).preorder();
        // Attaching trees never changes the order of a tree's own words.
        let leaves = nodes.filter(|node| matches!(node.kind(), NodeKind::Anchor | NodeKind::Word));
        self.words().iter().copied().zip(leaves)
    }

    fn words_at(self, kind: NodeKind) -> Vec<usize> {
        self.leaves().filter(|(_, leaf)| leaf.kind() == kind).map(|(token, _)| token).collect()
    }
}
