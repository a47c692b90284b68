//! The shortest things that trees and nodes can yield.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use deduct_tag::{ElementaryNode, Grammar, NodeKind, TreeId};

use super::sites::Sites;
use crate::words::Words;

/// The least words, and then the least trees, that a part of a derivation needs.
pub(crate) type Least = (usize, usize);

#[derive(Debug)]
pub(crate) struct Lengths {
    /// By tree, unless it can never be finished.
    trees: Vec<Option<Least>>,
    /// By node: the best tree to attach there, if one must be.
    attached: Vec<Option<Least>>,
}

fn plus(a: Least, b: Least) -> Least {
    (a.0.saturating_add(b.0), a.1.saturating_add(b.1))
}

pub(crate) fn needs_tree(node: ElementaryNode<'_>) -> bool {
    node.is_obligatory() || node.kind() == NodeKind::Substitution
}

impl Lengths {
    /// Knuth's (1977) generalization of Dijkstra's algorithm: trees are settled shortest first.
    pub(crate) fn new(grammar: &Grammar, words: &Words, sites: &Sites) -> Self {
        let attached = grammar.nodes().map(|node| (!needs_tree(node)).then_some((0, 0))).collect();
        let mut lengths = Self { trees: vec![None; grammar.trees().len()], attached };
        let offer = |lengths: &Self, tree| {
            let least = lengths.node(grammar.root(tree))?;
            (!words.fillings(tree).is_empty()).then_some(Reverse((plus(least, (0, 1)), tree)))
        };
        let mut waiting = vec![Vec::new(); sites.len()];
        let mut open = vec![0_usize; grammar.trees().len()];
        for node in grammar.nodes().filter(|&node| needs_tree(node)) {
            open[node.tree().index()] += 1;
            if let Some(site) = sites.at(node) {
                waiting[site.0].push(node);
            }
        }
        let mut offers: BinaryHeap<_> =
            grammar.tree_ids().filter_map(|tree| offer(&lengths, tree)).collect();
        while let Some(Reverse((least, tree))) = offers.pop() {
            lengths.trees[tree.index()] = Some(least);
            let sites = sites.taking(tree).iter();
            for node in sites.flat_map(|site| std::mem::take(&mut waiting[site.0])) {
                lengths.attached[node.id().index()] = Some(least);
                open[node.tree().index()] -= 1;
                if open[node.tree().index()] == 0 {
                    offers.extend(offer(&lengths, node.tree()));
                }
            }
        }
        lengths
    }

    pub(crate) fn tree(&self, tree: TreeId) -> Option<Least> {
        self.trees[tree.index()]
    }

    /// The least words that attaching at `node` adds.
    pub(crate) fn attached(&self, node: ElementaryNode<'_>) -> usize {
        self.attached[node.id().index()].map_or(0, |least| least.0)
    }

    pub(crate) fn node(&self, node: ElementaryNode<'_>) -> Option<Least> {
        node.preorder().try_fold((0, 0), |sum, node| {
            let own = usize::from(matches!(node.kind(), NodeKind::Word | NodeKind::Anchor));
            Some(plus(plus(sum, (own, 0)), self.attached[node.id().index()]?))
        })
    }
}
