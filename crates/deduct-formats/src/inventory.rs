//! The trees and families read so far, against which a reader checks its entries.

use deduct_tag::{Entry, Equation, Node, NodeKind, Tree};
use foldhash::{HashMap, HashSet};

/// What an entry can refer to in a tree.
struct Outline {
    /// The names of the anchors.
    anchors: Vec<Option<String>>,
    /// The names of the nodes, and those that only the tree's equations have.
    nodes: Vec<String>,
}

#[derive(Default)]
pub(crate) struct Inventory {
    trees: HashMap<String, Outline>,
    families: HashMap<String, Vec<String>>,
    anchor_labels: HashSet<String>,
}

impl Inventory {
    pub(crate) fn add_tree(&mut self, tree: &Tree) {
        let mut anchors = Vec::new();
        for anchor in tree.root().preorder().filter(|node| node.kind() == NodeKind::Anchor) {
            anchors.push(anchor.name().map(String::from));
            self.anchor_labels.insert(anchor.label().into());
        }
        let named = tree.root().preorder().filter_map(Node::name);
        let nodes = named.chain(tree.equations().iter().filter_map(Equation::node));
        let outline = Outline { anchors, nodes: nodes.map(String::from).collect() };
        self.trees.insert(tree.name().into(), outline);
    }

    pub(crate) fn add_family(&mut self, name: &str, trees: &[String]) {
        self.families.insert(name.into(), trees.to_vec());
    }

    pub(crate) fn has_tree(&self, name: &str) -> bool {
        self.trees.contains_key(name)
    }

    pub(crate) fn has_family(&self, name: &str) -> bool {
        self.families.contains_key(name)
    }

    pub(crate) fn has_anchor_label(&self, label: &str) -> bool {
        self.anchor_labels.contains(label)
    }

    pub(crate) fn has_anchor(&self, tree: &str, name: &str) -> bool {
        let mut anchors = self.trees.get(tree).into_iter().flat_map(|tree| &tree.anchors);
        anchors.any(|anchor| anchor.as_deref() == Some(name))
    }

    /// Whether any tree has a node of this name.
    pub(crate) fn has_node(&self, name: &str) -> bool {
        self.trees.values().any(|tree| tree.nodes.iter().any(|node| node == name))
    }

    /// Whether `entry` names a tree with one anchor for each of its words.
    pub(crate) fn anchors_any(&self, entry: &Entry) -> bool {
        let names = || entry.lexemes().iter().filter_map(|lexeme| lexeme.anchor());
        self.trees_of(entry).any(|tree| {
            let has_enough = |name| {
                let anchors = tree.anchors.iter().filter(|anchor| anchor.as_deref() == Some(name));
                anchors.count() >= names().filter(|&other| other == name).count()
            };
            tree.anchors.len() == entry.lexemes().len() && names().all(has_enough)
        })
    }

    /// A node that an equation of `entry` names, and that none of its trees has.
    pub(crate) fn absent_node<'a>(&self, entry: &'a Entry) -> Option<&'a str> {
        let mut names = entry.equations().iter().filter_map(Equation::node);
        names.find(|&name| !self.trees_of(entry).flat_map(|tree| &tree.nodes).any(|n| n == name))
    }

    fn trees_of<'a>(&'a self, entry: &'a Entry) -> impl Iterator<Item = &'a Outline> {
        let families = entry.families().iter().filter_map(|family| self.families.get(family));
        entry.trees().iter().chain(families.flatten()).filter_map(|tree| self.trees.get(tree))
    }
}
