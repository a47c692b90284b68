//! Forcing a grammar into the class, by forbidding adjunctions.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use deduct_tag::{Address, Constraint, ElementaryNode, Grammar, TreeId};

use crate::class::{Classes, Direction, spine};
use crate::classes;

/// A grammar that [`SplitSpine`](crate::SplitSpine) admits, and what was given up for that.
#[derive(Clone, Debug)]
pub struct Narrowed {
    grammar: Grammar,
    forbidden: Vec<Forbidden>,
}

impl Narrowed {
    /// The narrowed grammar. Each of its derivations is one of the original's.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The nodes that take fewer trees than before.
    pub fn forbidden(&self) -> &[Forbidden] {
        &self.forbidden
    }
}

/// The adjunctions that [`narrow`] forbade at one node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Forbidden {
    tree: String,
    address: Address,
    trees: Vec<String>,
}

impl Forbidden {
    /// The name of the tree that the node is in.
    pub fn tree(&self) -> &str {
        &self.tree
    }

    /// The node's address.
    pub fn address(&self) -> &Address {
        &self.address
    }

    /// The names of the trees that it lost.
    pub fn trees(&self) -> &[String] {
        &self.trees
    }
}

impl fmt::Display for Forbidden {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {}: {}", self.tree, self.address, self.trees.join(" "))
    }
}

/// Forbids adjunctions until the schema admits the grammar. One that it admits is left as it is.
///
/// A wrapping tree keeps the wrapping node that takes the most trees. For each label, a large set of
/// left and right trees goes on stacking freely, and the others stack only with their own side.
pub fn narrow(grammar: &Grammar) -> Narrowed {
    let classes = classes(grammar);
    let mut narrowed = Narrowed { grammar: grammar.clone(), forbidden: Vec::new() };
    if classes.admit(grammar).is_ok() {
        return narrowed;
    }
    let mut by_label = BTreeMap::<_, BTreeSet<_>>::new();
    for tree in grammar.tree_ids().filter(|&tree| classes.is_mixed(tree)) {
        by_label.entry(grammar.root(tree).label()).or_default().insert(tree);
    }
    by_label.values_mut().for_each(|trees| keep_free(grammar, &classes, trees));

    let mut builder = grammar.to_builder();
    for node in grammar.nodes().filter(|node| node.is_adjoinable()) {
        let keeps = keeps(
            grammar,
            &classes,
            node,
            by_label.get(node.label()).unwrap_or(const { &BTreeSet::new() }),
        );
        let (kept, lost): (Vec<_>, Vec<_>) = node.attachable().partition(|&tree| keeps(tree));
        if lost.is_empty() {
            continue;
        }
        let name = |tree| grammar.tree(tree).name().to_owned();
        let (kept, address) = (kept.into_iter().map(name), node.address());
        let root = builder.trees_mut()[node.tree().index()].root_mut();
        let constraint = if node.is_obligatory() {
            Constraint::obligatory_selective(kept)
        } else {
            Constraint::selective(kept)
        };
        address
            .path()
            .iter()
            .fold(root, |node, child| &mut node.children_mut()[child - 1])
            .set_constraint(constraint);
        narrowed.forbidden.push(Forbidden {
            tree: name(node.tree()),
            address,
            trees: lost.into_iter().map(name).collect(),
        });
    }
    narrowed.grammar = builder
        .build()
        .unwrap_or_else(|error| unreachable!("only constraints were narrowed: {error}"));
    narrowed
}

/// Drops trees until each root takes all that are left. Those must have both sides, or none is left.
fn keep_free(grammar: &Grammar, classes: &Classes, trees: &mut BTreeSet<TreeId>) {
    trees.retain(|&tree| !spine(grammar, tree).any(ElementaryNode::is_obligatory));
    loop {
        let lacking = |&host: &TreeId| {
            (trees.iter().filter(|&&tree| !grammar.root(host).takes(tree)).count(), host)
        };
        match trees.iter().map(lacking).max() {
            Some((1.., worst)) => _ = trees.remove(&worst),
            _ => break,
        }
    }
    if trees.iter().all(|&tree| {
        trees.first().is_some_and(|&first| classes.direction(first) == classes.direction(tree))
    }) {
        trees.clear();
    }
}

/// Which of its trees `node` keeps, given the trees of its label that stack `free`ly.
fn keeps<'a>(
    grammar: &Grammar,
    classes: &'a Classes,
    node: ElementaryNode<'_>,
    free: &'a BTreeSet<TreeId>,
) -> impl Fn(TreeId) -> bool + use<'a> {
    let host = node.tree();
    let own = classes.direction(host).filter(|_| node.is_on_spine());
    let count = |node: ElementaryNode<'_>, direction| {
        node.attachable()
            .filter(|tree| classes.direction(*tree) == Some(direction) && !free.contains(tree))
            .count()
    };
    let wrapping_node = spine(grammar, host).max_by_key(|&other| {
        (other.is_obligatory(), count(other, Direction::Wrapping), std::cmp::Reverse(other.id()))
    });
    let wraps = own.is_none()
        || (own == Some(Direction::Wrapping)
            && wrapping_node.is_some_and(|other| other.id() == node.id()));
    let takes_free = !free.is_empty() && free.iter().all(|&tree| node.takes(tree));
    let larger_side = if count(node, Direction::Left) >= count(node, Direction::Right) {
        Direction::Left
    } else {
        Direction::Right
    };
    // Whether the free trees stay, and the sides on which other left and right trees stay.
    let (free_stay, sides) = match own {
        None => (takes_free, vec![Direction::Left, Direction::Right]),
        Some(Direction::Wrapping) if takes_free && !node.is_obligatory() => (true, vec![]),
        Some(Direction::Wrapping) => (false, vec![larger_side]),
        Some(_) if free.contains(&host) => (true, vec![]),
        Some(side) => (false, vec![side]),
    };
    move |tree| match classes.direction(tree) {
        Some(Direction::Wrapping) => wraps,
        _ if free.contains(&tree) => free_stay,
        direction => direction.is_some_and(|direction| sides.contains(&direction)),
    }
}
