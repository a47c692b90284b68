//! Derived trees: the phrase structure that a derivation builds.

#[cfg(feature = "serde")]
mod record;

use std::fmt;

use deduct_core::{Limits, Meter, Stop};
use deduct_features::{Features, Term};
#[cfg(feature = "serde")]
pub use record::DerivationRecord;

use crate::derivation::{Derivation, write_atom};
use crate::grammar::{Address, ElementaryNode, NodeKind};
use crate::unify::{Featured, resolve};

impl Derivation {
    /// The phrase structure tree that results from all substitutions and adjunctions, with the
    /// features that its nodes end up with.
    pub fn derived(&self) -> DerivedTree {
        self.derived_freely(true)
    }

    /// Like [`derived`](Self::derived), unless that meets one of `limits`. Features can take far more
    /// than the derivation does, so they are left out unless `with_features` is set.
    pub fn derived_within(
        &self,
        with_features: bool,
        limits: &Limits,
    ) -> Result<DerivedTree, Stop> {
        DerivedTree::new(self, with_features, limits)
    }

    fn derived_freely(&self, with_features: bool) -> DerivedTree {
        let tree = self.derived_within(with_features, &Limits::none());
        tree.unwrap_or_else(|_| unreachable!("there is no limit"))
    }
}

/// A phrase structure tree. It is written in brackets, as `(S (NP she) (VP sleeps))`, with `""` for
/// the empty word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DerivedTree {
    /// In preorder, and flat, so that depth cannot overflow the stack.
    nodes: Vec<Data>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Data {
    label: String,
    /// The parent, and which of its children this is, counted from 1.
    parent: Option<(usize, usize)>,
    is_word: bool,
    features: Features,
    children: Vec<usize>,
}

impl Data {
    /// Without the features, but with its place in its parent's list.
    fn bytes(&self) -> usize {
        size_of::<Self>() + 64 + self.label.len()
    }
}

/// A node of a [`DerivedTree`].
#[derive(Clone, Copy, Debug)]
pub struct DerivedNode<'a> {
    tree: &'a DerivedTree,
    index: usize,
}

impl DerivedTree {
    fn new(derivation: &Derivation, with_features: bool, limits: &Limits) -> Result<Self, Stop> {
        let Derivation { grammar, input, uses, .. } = derivation;
        let mut tree = Self { nodes: Vec::new() };
        let mut meter = Meter::new(limits);
        let mut features = None;
        if with_features {
            let resolved = Featured::with(grammar, |all| resolve(all, derivation, &mut meter));
            features = resolved.transpose()?.flatten();
        }
        let mut words_read = vec![0; uses.len()];
        let mut next_word = |user: usize| {
            words_read[user] += 1;
            uses[user]
                .words
                .get(words_read[user] - 1)
                .and_then(|&token| input.token(token))
                .unwrap_or_default()
        };
        let mut stack = vec![(None, 0, grammar.root(uses[0].anchored.tree))];
        while let Some((parent, user, node)) = stack.pop() {
            let added = tree.nodes.len();
            let (owner, outermost) = enter(derivation, user, node);
            let (user, node) = leave(derivation, owner, outermost);
            match node.kind() {
                NodeKind::Word => _ = tree.add(parent, next_word(user), true),
                NodeKind::Empty => _ = tree.add(parent, "", true),
                kind => {
                    let index = tree.add(parent, node.label(), false);
                    if let Some(features) = &mut features {
                        let offset =
                            outermost.id().index() - grammar.root(outermost.tree()).id().index();
                        tree.nodes[index].features = std::mem::take(&mut features[owner][offset]);
                    }
                    if kind == NodeKind::Anchor {
                        tree.add(Some(index), next_word(user), true);
                    }
                    let first = stack.len();
                    stack.extend(node.children().map(|child| (Some(index), user, child)));
                    stack[first..].reverse();
                }
            }
            meter.hold(tree.nodes[added..].iter().map(Data::bytes).sum())?;
            meter.tick(4, || 0)?;
        }
        Ok(tree)
    }

    /// Roughly the memory that it takes.
    pub fn bytes(&self) -> usize {
        let term = |(path, term): (&[String], &Term)| {
            let atoms = if let Term::Atoms(atoms) = term { &atoms[..] } else { &[] };
            128 + path.iter().chain(atoms).map(|name| 64 + name.len()).sum::<usize>()
        };
        let node = |node: &Data| node.bytes() + node.features.terms().map(term).sum::<usize>();
        self.nodes.iter().map(node).sum()
    }

    fn add(&mut self, parent: Option<usize>, label: &str, is_word: bool) -> usize {
        let index = self.nodes.len();
        self.nodes.push(Data {
            label: label.into(),
            parent: parent.map(|parent| (parent, self.nodes[parent].children.len() + 1)),
            is_word,
            features: Features::new(),
            children: Vec::new(),
        });
        if let Some(parent) = parent {
            self.nodes[parent].children.push(index);
        }
        index
    }

    /// The root.
    pub fn root(&self) -> DerivedNode<'_> {
        DerivedNode { tree: self, index: 0 }
    }

    /// All nodes, in preorder.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = DerivedNode<'_>> + ExactSizeIterator {
        (0..self.nodes.len()).map(|index| DerivedNode { tree: self, index })
    }
}

/// The node that appears in the place of `node`: the root of the outermost tree attached there.
fn enter<'a>(
    derivation: &'a Derivation,
    mut user: usize,
    mut node: ElementaryNode<'a>,
) -> (usize, ElementaryNode<'a>) {
    let Derivation { grammar, uses, .. } = derivation;
    // A use has its children in the order of their sites.
    while let Ok(place) = uses[user]
        .children
        .binary_search_by_key(&Some((user, node.id())), |&child| uses[child].site)
    {
        user = uses[user].children[place];
        node = grammar.root(uses[user].anchored.tree);
    }
    (user, node)
}

/// The node whose children appear under `node`. For a foot, that is the site of its tree.
fn leave<'a>(
    derivation: &'a Derivation,
    mut user: usize,
    mut node: ElementaryNode<'a>,
) -> (usize, ElementaryNode<'a>) {
    let Derivation { grammar, uses, .. } = derivation;
    while let (NodeKind::Foot, Some((parent, site))) = (node.kind(), uses[user].site) {
        (user, node) = (parent, grammar.node(site));
    }
    (user, node)
}

impl<'a> DerivedNode<'a> {
    /// The node's place among [`DerivedTree::nodes`].
    pub fn index(self) -> usize {
        self.index
    }

    /// The node's Gorn address in the derived tree.
    pub fn address(self) -> Address {
        let links = std::iter::successors(self.tree.nodes[self.index].parent, |&(parent, _)| {
            self.tree.nodes[parent].parent
        });
        let mut path: Vec<_> = links.map(|(_, child)| child).collect();
        path.reverse();
        Address(path)
    }

    /// The label, or the token. The empty word has `""`.
    pub fn label(self) -> &'a str {
        &self.tree.nodes[self.index].label
    }

    /// The features that have values here, under the first lexical choices that unify.
    pub fn features(self) -> &'a Features {
        &self.tree.nodes[self.index].features
    }

    /// Whether the node is a token or the empty word.
    pub fn is_word(self) -> bool {
        self.tree.nodes[self.index].is_word
    }

    /// The children, from left to right.
    pub fn children(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator {
        self.tree.nodes[self.index].children.iter().map(move |&index| Self { index, ..self })
    }
}

impl fmt::Display for DerivedTree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `None` closes a bracket.
        let mut stack = vec![Some(self.root())];
        while let Some(next) = stack.pop() {
            let Some(node) = next else {
                f.write_str(")")?;
                continue;
            };
            f.write_str(if node.index == 0 { "" } else { " " })?;
            if !node.is_word() {
                f.write_str("(")?;
                stack.push(None);
                stack.extend(node.children().rev().map(Some));
            }
            write_atom(f, node.label())?;
        }
        Ok(())
    }
}
