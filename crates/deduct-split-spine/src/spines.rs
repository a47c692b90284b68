//! All that the class depends on: the shapes of the auxiliary trees, and what each node takes.

use std::collections::{HashMap, HashSet};

use deduct_core::Field;
use deduct_tag::{ElementaryNode, Grammar, NodeId, NodeKind, TreeId};
use fixedbitset::FixedBitSet;

/// On which side of its foot an auxiliary tree has its words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Field)]
pub enum Direction {
    /// The foot is the root's last child.
    #[deduct(notation = "left")]
    Left,
    /// The foot is the root's first child, and not its only one.
    #[deduct(notation = "right")]
    Right,
    /// Any other.
    #[deduct(notation = "wrapping")]
    Wrapping,
}

/// The direction of `tree`, unless it is initial.
pub fn direction(grammar: &Grammar, tree: TreeId) -> Option<Direction> {
    let (root, foot) = (grammar.root(tree), grammar.foot(tree)?);
    let is_foot =
        |node: Option<ElementaryNode<'_>>| node.is_some_and(|node| node.id() == foot.id());
    Some(if root.kind() == NodeKind::Foot || is_foot(root.children().last()) {
        Direction::Left
    } else if is_foot(root.children().next()) {
        Direction::Right
    } else {
        Direction::Wrapping
    })
}

/// Auxiliary trees, by their places in [`Spines::trees`].
pub(crate) type TreeSet = FixedBitSet;

/// A node of a spine.
#[derive(Clone)]
pub(crate) struct Site {
    pub(crate) node: NodeId,
    pub(crate) takes: TreeSet,
    pub(crate) is_obligatory: bool,
}

#[derive(Clone)]
pub(crate) struct Auxiliary {
    pub(crate) id: TreeId,
    pub(crate) direction: Direction,
    /// The place of the first tree with the same label.
    pub(crate) label: usize,
    /// From the root to the foot.
    pub(crate) spine: Vec<Site>,
}

impl Auxiliary {
    pub(crate) fn root(&self) -> &[Site] {
        &self.spine[..1]
    }

    pub(crate) fn below_root(&self) -> &[Site] {
        &self.spine[1..]
    }

    pub(crate) fn whole_spine(&self) -> &[Site] {
        &self.spine
    }
}

/// Whether one of `sites` takes one of `trees`.
pub(crate) fn takes_any(sites: &[Site], trees: &TreeSet) -> bool {
    sites.iter().any(|site| !site.takes.is_disjoint(trees))
}

#[derive(Clone)]
pub(crate) struct Spines {
    pub(crate) trees: Vec<Auxiliary>,
    /// What the nodes off the spines take, each set once.
    pub(crate) elsewhere: Vec<TreeSet>,
}

impl Spines {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let auxiliary: Vec<_> =
            grammar.tree_ids().filter_map(|id| Some((id, direction(grammar, id)?))).collect();
        let mut places = vec![0; grammar.trees().len()];
        for (place, (id, _)) in auxiliary.iter().enumerate() {
            places[id.index()] = place;
        }
        let takes = |node: ElementaryNode<'_>| {
            let mut trees = TreeSet::with_capacity(auxiliary.len());
            node.attachable().for_each(|tree| trees.insert(places[tree.index()]));
            trees
        };
        let site = |node: ElementaryNode<'_>| Site {
            node: node.id(),
            takes: takes(node),
            is_obligatory: node.is_obligatory(),
        };
        let mut labels = HashMap::new();
        let tree = |&(id, direction): &(TreeId, _)| {
            let label = *labels.entry(grammar.root(id).label()).or_insert(places[id.index()]);
            let spine = grammar.root(id).preorder().filter(|node| node.is_on_spine());
            Auxiliary { id, direction, label, spine: spine.map(site).collect() }
        };
        let off_spine = grammar.nodes().filter(|node| node.is_adjoinable() && !node.is_on_spine());
        let elsewhere: HashSet<_> = off_spine.map(takes).collect();
        Self {
            trees: auxiliary.iter().map(tree).collect(),
            elsewhere: elsewhere.into_iter().collect(),
        }
    }

    /// The nodes of all spines.
    pub(crate) fn sites(&self) -> impl Iterator<Item = &Site> {
        self.trees.iter().flat_map(|tree| &tree.spine)
    }

    /// The trees that pass `test`, which is given each with its place.
    pub(crate) fn such_that(&self, test: impl Fn(usize, &Auxiliary) -> bool) -> TreeSet {
        let mut trees = TreeSet::with_capacity(self.trees.len());
        for (place, tree) in self.trees.iter().enumerate() {
            trees.set(place, test(place, tree));
        }
        trees
    }

    /// `trees`, and those that lead to them by adjunctions at the nodes that `sites` picks.
    pub(crate) fn leading_to(
        &self,
        mut trees: TreeSet,
        sites: impl Fn(&Auxiliary) -> &[Site],
    ) -> TreeSet {
        let (mut new, mut rest): (Vec<_>, Vec<_>) =
            (0..self.trees.len()).partition(|&place| trees[place]);
        while !new.is_empty() {
            // On a long chain, each round adds a tree or two. Looking those up is cheaper than comparing sets.
            let are_few = new.len() * usize::BITS as usize <= self.trees.len();
            let leads = |&mut place: &mut usize| {
                let sites = sites(&self.trees[place]);
                if are_few {
                    sites.iter().any(|site| new.iter().any(|&tree| site.takes[tree]))
                } else {
                    takes_any(sites, &trees)
                }
            };
            new = rest.extract_if(.., leads).collect();
            trees.extend(new.iter().copied());
        }
        trees
    }

    /// `trees`, and those that they lead to by adjunctions at the nodes that `sites` picks.
    pub(crate) fn reached_from(
        &self,
        mut trees: TreeSet,
        sites: impl Fn(&Auxiliary) -> &[Site],
    ) -> TreeSet {
        let mut new = trees.clone();
        while !new.is_clear() {
            let before = trees.clone();
            for site in new.ones().flat_map(|place| sites(&self.trees[place])) {
                trees.union_with(&site.takes);
            }
            new = &trees ^ &before;
        }
        trees
    }

    /// The trees that some node off the spines leads to. No other is in any derivation.
    pub(crate) fn reachable(&self) -> TreeSet {
        let mut taken = TreeSet::with_capacity(self.trees.len());
        self.elsewhere.iter().for_each(|trees| taken.union_with(trees));
        self.reached_from(taken, Auxiliary::whole_spine)
    }
}
