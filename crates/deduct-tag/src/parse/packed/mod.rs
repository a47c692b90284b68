//! The packed forest as users read it: in trees and attachments, whichever schema made it.

mod choices;
mod contract;
mod stacks;

use std::fmt;

use deduct_core::{Edge, Forest};

use super::anchored::{AnchoredForest, AnchoredId};
use super::rebuild::goals;
use super::{AnchoredTree, Parse, WeightError};
use crate::derivation::Operation;
use crate::grammar::{ElementaryNode, NodeId, NodeKind};

/// All derivations of a [`Parse`], with what they have in common stored once.
///
/// To read off a derivation, take one [`Choice`] of the root, then one of each node that this leads to,
/// and so on. Each derivation is found in exactly one way, and every choice is part of some.
///
/// There are two kinds of node. At the root, and at each node that is [attached](Choice::attachment),
/// every choice is an anchored [tree](Choice::tree). The [parts](Choice::parts) of such a choice say what
/// is attached to that tree, a few sites at a time. How the sites are grouped depends on the schema.
pub struct PackedForest<'a> {
    parse: &'a Parse,
    anchored: &'a AnchoredForest,
    forest: Forest<Mark>,
}

/// What a choice adds to a derivation.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Mark {
    tree: Option<AnchoredId>,
    /// The last premise is attached here.
    site: Option<NodeId>,
    ln_weight: f64,
}

/// A node of a [`PackedForest`].
#[derive(Clone, Copy)]
pub struct PackedNode<'a> {
    forest: &'a PackedForest<'a>,
    node: deduct_core::NodeId,
}

/// One of the alternatives at a [`PackedNode`].
#[derive(Clone, Copy)]
pub struct Choice<'a> {
    forest: &'a PackedForest<'a>,
    edge: &'a Edge<Mark>,
}

/// A site, and the choice among what is attached there.
#[derive(Clone, Copy, Debug)]
pub struct Attachment<'a> {
    site: ElementaryNode<'a>,
    node: PackedNode<'a>,
}

impl Parse {
    /// The packed forest. It is built for the asking, and may be many times larger than the schema's own,
    /// in which trees share their parts.
    ///
    /// # Errors
    /// If the schema found only some of the derivations, or one of the parser's limits is met.
    pub fn forest(&self) -> Result<PackedForest<'_>, WeightError> {
        self.whole()?;
        let (anchored, limits) = self.anchored()?;
        let unstacked = stacks::detach(&anchored.forest, &limits)?;
        let proofs = unstacked.as_ref().unwrap_or(&anchored.forest);
        let choices = choices::of(self, anchored, proofs, &limits)?;
        let forest = contract::contract(&choices, &limits.holding(proofs.bytes()))?;
        Ok(PackedForest { parse: self, anchored, forest })
    }
}

impl PackedForest<'_> {
    /// The choice among the trees at the top, unless the sentence is rejected.
    pub fn root(&self) -> Option<PackedNode<'_>> {
        goals(&self.forest).next().map(|node| PackedNode { forest: self, node })
    }

    /// All nodes. Unless the forest is cyclic, each comes after those that it leads to.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = PackedNode<'_>> + ExactSizeIterator {
        // The last one is the engine's, above the root.
        let count = self.forest.nodes().len().saturating_sub(1);
        self.forest.nodes().take(count).map(|node| PackedNode { forest: self, node })
    }

    /// Whether a node leads back to itself, so that there are infinitely many derivations.
    pub fn is_cyclic(&self) -> bool {
        self.forest.is_cyclic()
    }
}

impl<'a> PackedNode<'a> {
    /// The node's place among [`PackedForest::nodes`].
    pub fn index(self) -> usize {
        self.node.index()
    }

    /// The alternatives. There is at least one.
    pub fn choices(self) -> impl ExactSizeIterator<Item = Choice<'a>> {
        let edges = self.forest.forest.edges(self.node);
        edges.iter().map(move |edge| Choice { forest: self.forest, edge })
    }
}

impl<'a> Choice<'a> {
    fn mark(self) -> Mark {
        self.edge.label().unwrap_or_default()
    }

    /// The anchored tree that this begins. If there is none, it goes on with the tree that it is a part of.
    pub fn tree(self) -> Option<AnchoredTree<'a>> {
        let PackedForest { parse, anchored, .. } = self.forest;
        self.mark().tree.map(|id| anchored.tree(&parse.selection, id))
    }

    /// What this attaches to that tree.
    pub fn attachment(self) -> Option<Attachment<'a>> {
        let site = self.forest.parse.selection.grammar().node(self.mark().site?);
        Some(Attachment { site, node: self.nodes().next_back()? })
    }

    /// The nodes that say what else is attached to that tree.
    pub fn parts(self) -> impl Iterator<Item = PackedNode<'a>> {
        let mut nodes = self.nodes();
        if self.mark().site.is_some() {
            nodes.next_back();
        }
        nodes
    }

    /// The nodes that this leads to: its parts, and what it attaches. There are at most two.
    pub fn nodes(self) -> impl DoubleEndedIterator<Item = PackedNode<'a>> {
        self.edge.premises().map(move |node| PackedNode { forest: self.forest, node })
    }

    /// The natural logarithm of its weight: that of its tree, or of some arcs of a lattice. A derivation
    /// weighs the product of its choices.
    pub fn ln_weight(self) -> f64 {
        self.mark().ln_weight
    }
}

impl<'a> Attachment<'a> {
    /// The node of the elementary tree at which something is attached.
    pub fn site(self) -> ElementaryNode<'a> {
        self.site
    }

    /// How it is attached.
    pub fn operation(self) -> Operation {
        match self.site.kind() {
            NodeKind::Substitution => Operation::Substitution,
            _ => Operation::Adjunction,
        }
    }

    /// The choice among the trees that are attached.
    pub fn node(self) -> PackedNode<'a> {
        self.node
    }
}

impl fmt::Debug for PackedForest<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PackedForest").field("nodes", &self.nodes().len()).finish_non_exhaustive()
    }
}

impl fmt::Debug for PackedNode<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("PackedNode").field(&self.index()).finish()
    }
}

impl fmt::Debug for Choice<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Choice")
            .field("tree", &self.tree())
            .field("attachment", &self.attachment())
            .field("parts", &self.parts().collect::<Vec<_>>())
            .field("ln_weight", &self.ln_weight())
            .finish()
    }
}
