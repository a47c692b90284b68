//! The trees that no derivation can use.

use std::fmt;

use super::{ElementaryNode, Grammar, NodeKind, TreeId};

/// Why a tree is in no derivation.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Unusable<'a> {
    /// It has anchors, and no entry of the lexicon fills them.
    Unanchored,
    /// A tree must be attached at this node, and none that may be can itself be finished.
    Unfinishable(ElementaryNode<'a>),
    /// It is no start tree, and fits into no tree that is used.
    Unreachable,
}

impl fmt::Display for Unusable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unanchored => f.write_str("no entry of the lexicon anchors it"),
            Self::Unfinishable(node) => write!(
                f,
                "node {} (`{}`) needs a tree, and none can be finished there",
                node.address(),
                node.label()
            ),
            Self::Unreachable => {
                f.write_str("it is no start tree, and fits into no tree that is used")
            }
        }
    }
}

impl Grammar {
    /// The trees that no derivation can use, whatever their features say, each with the reason.
    pub fn unusable_trees(&self) -> Vec<(TreeId, Unusable<'_>)> {
        let mut anchored: Vec<_> =
            self.tables().trees.iter().map(|tree| tree.anchors.is_empty()).collect();
        self.entries()
            .iter()
            .flat_map(|entry| self.anchorings(entry))
            .for_each(|(tree, _)| anchored[tree.index()] = true);

        let (finished, filled) = self.finished_trees(&anchored);
        let open_node =
            |tree| self.needy_nodes(tree).find(|node| !filled[node.data().attaches.index()]);

        let mut used = vec![false; anchored.len()];
        let mut followed = vec![false; self.tables().pool_sets.len()];
        let mut stack: Vec<_> = self.tree_ids().filter(|&tree| self.is_start(tree)).collect();
        while let Some(tree) = stack.pop() {
            if finished[tree.index()] && !std::mem::replace(&mut used[tree.index()], true) {
                let new = self.root(tree).preorder().filter(|node| {
                    !std::mem::replace(&mut followed[node.data().attaches.index()], true)
                });
                stack.extend(new.flat_map(ElementaryNode::attachable));
            }
        }

        let reason = |tree: TreeId| match open_node(tree) {
            _ if !anchored[tree.index()] => Unusable::Unanchored,
            Some(node) => Unusable::Unfinishable(node),
            None => Unusable::Unreachable,
        };
        self.tree_ids()
            .filter(|tree| !used[tree.index()])
            .map(|tree| (tree, reason(tree)))
            .collect()
    }

    /// The nodes of `tree` at which a tree must be attached.
    fn needy_nodes(&self, tree: TreeId) -> impl Iterator<Item = ElementaryNode<'_>> {
        let nodes = self.root(tree).preorder();
        nodes.filter(|node| node.is_obligatory() || node.kind() == NodeKind::Substitution)
    }

    /// Whether each tree can be finished, and whether each set of pools has such a tree.
    fn finished_trees(&self, anchored: &[bool]) -> (Vec<bool>, Vec<bool>) {
        let tables = self.tables();
        let mut sets_of = vec![Vec::new(); tables.pools.len()];
        for (set, pools) in tables.pool_sets.iter().enumerate() {
            pools.iter().for_each(|pool| sets_of[pool.index()].push(set));
        }
        let mut open = vec![0_usize; anchored.len()];
        let mut waiting = vec![Vec::new(); tables.pool_sets.len()];
        let mut ready = Vec::new();
        for tree in self.tree_ids().filter(|tree| anchored[tree.index()]) {
            for node in self.needy_nodes(tree) {
                open[tree.index()] += 1;
                waiting[node.data().attaches.index()].push(tree);
            }
            if open[tree.index()] == 0 {
                ready.push(tree);
            }
        }

        let (mut finished, mut filled) = (vec![false; anchored.len()], vec![false; waiting.len()]);
        while let Some(tree) = ready.pop() {
            finished[tree.index()] = true;
            for set in std::mem::take(&mut sets_of[tables.trees[tree.index()].pool.index()]) {
                filled[set] = true;
                for user in std::mem::take(&mut waiting[set]) {
                    open[user.index()] -= 1;
                    if open[user.index()] == 0 {
                        ready.push(user);
                    }
                }
            }
        }
        (finished, filled)
    }
}
