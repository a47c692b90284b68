//! Nodes that take the same trees. What can stand at them is worked out once for all.

use std::collections::HashMap;

use deduct_tag::{ElementaryNode, Grammar, NodeKind, TreeId};

/// A class of nodes, by its number in [`Sites`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Site(pub(super) usize);

impl Site {
    /// Where the start trees stand.
    pub(super) const START: Self = Self(0);
}

#[derive(Debug)]
pub(crate) struct Sites {
    /// By node, unless no tree attaches there.
    of_node: Vec<Option<Site>>,
    /// By tree, the sites that take it.
    of_tree: Vec<Vec<Site>>,
    /// By site, the trees that it takes.
    trees: Vec<Vec<TreeId>>,
    /// By site, the trees that have it, each once.
    owners: Vec<Vec<TreeId>>,
}

impl Sites {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let starts = grammar.tree_ids().filter(|&tree| grammar.is_start(tree));
        let (mut trees, mut owners) = (vec![Vec::from_iter(starts)], vec![Vec::new()]);
        let (mut known, mut of_node) = (HashMap::new(), vec![None; grammar.nodes().len()]);
        let written = grammar.trees().iter().flat_map(|tree| tree.root().preorder());
        for (node, written) in grammar.nodes().zip(written) {
            if node.attachable().next().is_none() {
                continue;
            }
            let key =
                (node.kind() == NodeKind::Substitution, node.label(), written.constraint().trees());
            let site = *known.entry(key).or_insert_with(|| {
                trees.push(node.attachable().collect());
                owners.push(Vec::new());
                Site(trees.len() - 1)
            });
            of_node[node.id().index()] = Some(site);
            if owners[site.0].last() != Some(&node.tree()) {
                owners[site.0].push(node.tree());
            }
        }
        let mut of_tree = vec![Vec::new(); grammar.trees().len()];
        for (site, trees) in trees.iter().enumerate() {
            trees.iter().for_each(|tree| of_tree[tree.index()].push(Site(site)));
        }
        Self { of_node, of_tree, trees, owners }
    }

    pub(super) fn len(&self) -> usize {
        self.trees.len()
    }

    pub(super) fn at(&self, node: ElementaryNode<'_>) -> Option<Site> {
        self.of_node[node.id().index()]
    }

    pub(super) fn taking(&self, tree: TreeId) -> &[Site] {
        &self.of_tree[tree.index()]
    }

    pub(super) fn trees(&self, site: Site) -> &[TreeId] {
        &self.trees[site.0]
    }

    pub(super) fn owners(&self, site: Site) -> &[TreeId] {
        &self.owners[site.0]
    }
}
