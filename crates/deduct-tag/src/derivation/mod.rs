//! Derivation trees: which elementary trees were used, and where each was attached.

mod read;
mod smallest;
mod words;

use std::fmt;

pub(crate) use smallest::{size, smallest_first, smallest_proofs};
use smallvec::SmallVec;

use crate::grammar::{Address, ElementaryNode, Grammar, NodeId, NodeKind, Tree};
use crate::text::{Anchored, Entries, Input};

/// One use of an elementary tree.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Use {
    pub(crate) anchored: Anchored,
    entries: Entries,
    /// The indexes of the tokens under its words and anchors.
    pub(crate) words: SmallVec<[usize; 2]>,
    /// The use that it is attached to, and the node there.
    pub(crate) site: Option<(usize, NodeId)>,
    pub(crate) children: SmallVec<[usize; 2]>,
}

/// A derivation tree.
///
/// It is written as `(saw[2] (1 she[1]) (2.2 stars[3]))`. Each bracket holds the Gorn address at
/// which a tree is attached, its name, the numbers of its words' tokens counted from 1, and the trees
/// attached to it.
#[derive(Clone)]
pub struct Derivation {
    pub(crate) grammar: Grammar,
    pub(crate) input: Input,
    /// In preorder, and flat, so that depth cannot overflow the stack.
    pub(crate) uses: Vec<Use>,
    path: Vec<usize>,
    /// If the grammar's weights are not all there is to it.
    ln_weight: Option<f64>,
}

/// How a tree is attached to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operation {
    /// It replaces a substitution node.
    Substitution,
    /// It is adjoined.
    Adjunction,
}

/// A node of a [`Derivation`]: one anchored elementary tree.
#[derive(Clone, Copy, Debug)]
pub struct DerivationNode<'a> {
    derivation: &'a Derivation,
    index: usize,
}

impl Derivation {
    /// The sentence. Of a lattice, this is the words that the derivation chose.
    pub fn input(&self) -> &Input {
        &self.input
    }

    /// The numbers of the arcs that it chose in a [`Lattice`](crate::Lattice), from the start on, and
    /// with the empty ones. A sentence has none.
    pub fn path(&self) -> &[usize] {
        &self.path
    }

    /// The initial tree at the top.
    pub fn root(&self) -> DerivationNode<'_> {
        DerivationNode { derivation: self, index: 0 }
    }

    /// All nodes, in preorder.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = DerivationNode<'_>> + ExactSizeIterator {
        (0..self.uses.len()).map(|index| DerivationNode { derivation: self, index })
    }

    /// The product of the trees' weights, and of the path's in a lattice. It is 0 if it is too small for
    /// an `f64`; [`ln_weight`](Self::ln_weight) is not.
    pub fn weight(&self) -> f64 {
        let product: f64 = self.nodes().map(|node| node.tree().weight()).product();
        let is_exact = self.ln_weight.is_none() && product.is_normal();
        if is_exact { product } else { self.ln_weight().exp() }
    }

    /// The natural logarithm of the weight.
    pub fn ln_weight(&self) -> f64 {
        self.ln_weight.unwrap_or_else(|| self.nodes().map(|node| node.tree().weight().ln()).sum())
    }

    pub(crate) fn with_ln_weight(self, ln_weight: f64) -> Self {
        Self { ln_weight: Some(ln_weight), ..self }
    }

    /// Roughly the memory that it takes.
    pub fn bytes(&self) -> usize {
        // On a path, it has its own copy of the words.
        let words = self.input.tokens().take(self.path.len()).map(str::len).sum::<usize>();
        size_of::<Self>() + self.uses.len() * (size_of::<Use>() + 64) + self.path.len() * 48 + words
    }
}

impl<'a> DerivationNode<'a> {
    fn data(self) -> &'a Use {
        &self.derivation.uses[self.index]
    }

    pub(crate) fn anchored(self) -> &'a Anchored {
        &self.data().anchored
    }

    pub(crate) fn entries(self) -> &'a [u32] {
        &self.data().entries
    }

    /// The node's place among [`Derivation::nodes`].
    pub fn index(self) -> usize {
        self.index
    }

    /// The elementary tree.
    pub fn tree(self) -> &'a Tree {
        self.derivation.grammar.tree(self.data().anchored.tree)
    }

    /// The indexes of the tokens under the tree's words and anchors, counted from 0.
    pub fn words(self) -> &'a [usize] {
        &self.data().words
    }

    /// The tree that this one is attached to, unless this is the root.
    pub fn parent(self) -> Option<Self> {
        self.data().site.map(|(index, _)| Self { index, ..self })
    }

    /// The node of the parent's tree at which this one is attached.
    pub fn site(self) -> Option<ElementaryNode<'a>> {
        self.data().site.map(|(_, node)| self.derivation.grammar.node(node))
    }

    /// The Gorn address of the [`site`](Self::site).
    pub fn address(self) -> Option<Address> {
        self.site().map(ElementaryNode::address)
    }

    /// How this tree is attached.
    pub fn operation(self) -> Option<Operation> {
        let substituted = self.site()?.kind() == NodeKind::Substitution;
        Some(if substituted { Operation::Substitution } else { Operation::Adjunction })
    }

    /// The trees attached to this one, in the order of their addresses.
    pub fn children(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator {
        self.data().children.iter().map(move |&index| Self { index, ..self })
    }
}

/// Derivations by one grammar are equal if they attach the same trees in the same places, on the
/// same path.
impl PartialEq for Derivation {
    fn eq(&self, other: &Self) -> bool {
        self.uses == other.uses && self.path == other.path
    }
}

impl Eq for Derivation {}

impl std::hash::Hash for Derivation {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (&self.uses, &self.path).hash(state);
    }
}

impl fmt::Display for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `None` closes a bracket.
        let mut stack = vec![Some(self.root())];
        while let Some(next) = stack.pop() {
            let Some(node) = next else {
                f.write_str(")")?;
                continue;
            };
            match node.address() {
                Some(address) => write!(f, " ({address} ")?,
                None => f.write_str("(")?,
            }
            write_atom(f, node.tree().name())?;
            if !node.words().is_empty() {
                write!(
                    f,
                    "[{}]",
                    node.words()
                        .iter()
                        .map(|word| (word + 1).to_string())
                        .collect::<Vec<_>>()
                        .join(",")
                )?;
            }
            stack.push(None);
            stack.extend(node.children().rev().map(Some));
        }
        Ok(())
    }
}

impl fmt::Debug for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Writes a word or name, in quotes if it would upset the brackets.
pub(crate) fn write_atom(f: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    if text.is_empty() || text.contains(|c: char| c.is_whitespace() || "()\"\\".contains(c)) {
        write!(f, "\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
    } else {
        f.write_str(text)
    }
}
