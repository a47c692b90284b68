//! The classes of a grammar's trees and nodes, by their ids. The grammar keeps this.

use std::collections::HashMap;
use std::sync::Arc;

use deduct_tag::{ElementaryNode, Grammar, NodeId, Refusal, TreeId};

use crate::class::Classes;
use crate::spines::{Auxiliary, Direction, Site, Spines, TreeSet};

pub(crate) struct Analysis {
    spines: Spines,
    classes: Classes,
    /// By tree, its place among the auxiliary ones.
    places: Vec<Option<usize>>,
    /// The spine nodes of wrapping trees that can get wrapping trees.
    hosts: HashMap<NodeId, Host>,
}

/// A spine node that can get wrapping trees.
pub(crate) struct Host {
    pub(crate) is_wrapping_node: bool,
    gets: TreeSet,
}

impl Analysis {
    pub(crate) fn of(grammar: &Grammar) -> Arc<Self> {
        grammar.cached(|| Self::new(grammar))
    }

    fn new(grammar: &Grammar) -> Self {
        let spines = Spines::new(grammar);
        let classes = Classes::new(&spines);
        let mut places = vec![None; grammar.trees().len()];
        for (place, tree) in spines.trees.iter().enumerate() {
            places[tree.id.index()] = Some(place);
        }
        let mut hosts = HashMap::new();
        let mut known = HashMap::new();
        for site in classes.wrapping.ones().flat_map(|place| &spines.trees[place].spine) {
            let gets = known.entry(&site.takes).or_insert_with(|| gets(&spines, site));
            if !gets.is_disjoint(&classes.wrapping) {
                let is_wrapping_node = classes.is_wrapping_node(site);
                hosts.insert(site.node, Host { is_wrapping_node, gets: gets.clone() });
            }
        }
        Self { spines, classes, places, hosts }
    }

    /// The side of a left or right tree.
    pub(crate) fn side(&self, tree: TreeId) -> Option<Direction> {
        let place = self.places[tree.index()].filter(|&place| !self.classes.wrapping[place])?;
        Some(self.spines.trees[place].direction)
    }

    pub(crate) fn is_free(&self, tree: TreeId) -> bool {
        self.is_in(tree, &self.classes.free)
    }

    pub(crate) fn host(&self, node: ElementaryNode<'_>) -> Option<&Host> {
        self.hosts.get(&node.id())
    }

    pub(crate) fn can_get(&self, host: &Host, tree: TreeId) -> bool {
        self.is_in(tree, &host.gets)
    }

    fn is_in(&self, tree: TreeId, set: &TreeSet) -> bool {
        self.places[tree.index()].is_some_and(|place| set[place])
    }

    pub(crate) fn admit(&self, grammar: &Grammar) -> Result<(), Refusal> {
        let Some([first, second]) = self.classes.conflict(&self.spines) else { return Ok(()) };
        let productive = &gets(&self.spines, second) & &self.classes.productive;
        let example = productive.minimum().map(|place| grammar.tree(self.spines.trees[place].id));
        let reason = format!(
            "it can get `{}`, which wraps productively, and so is a second wrapping node on this spine, after node {} (condition 1)",
            example.map_or("", |tree| tree.name()),
            grammar.node(first.node).address()
        );
        Err(Refusal::at(grammar.node(second.node), reason))
    }

    pub(crate) fn admit_whole_forest(&self, grammar: &Grammar) -> Result<(), Refusal> {
        let trees = self.classes.free.intersection(&self.classes.two_sided);
        let Some(foot) = trees.flat_map(|place| self.spines.trees[place].below_root()).next()
        else {
            return Ok(());
        };
        Err(Refusal::at(
            grammar.node(foot.node),
            "left and right trees nest at both this foot and its root, and only some of their derivations are kept",
        ))
    }
}

/// The trees that can be in a stack at `site`.
fn gets(spines: &Spines, site: &Site) -> TreeSet {
    spines.reached_from(site.takes.clone(), Auxiliary::root)
}
