//! Which trees wrap, which nodes are wrapping nodes, and so which grammars are admitted.

use std::collections::HashSet;

use crate::spines::{Auxiliary, Direction, Site, Spines, TreeSet, takes_any};

/// The auxiliary trees, sorted as the front page says.
pub(crate) struct Classes {
    reachable: TreeSet,
    /// The trees of one side by their shape, whose feet can get words on the other side.
    pub(crate) two_sided: TreeSet,
    /// The trees of the free sets that nest at feet, of which only some derivations are found.
    pub(crate) free: TreeSet,
    pub(crate) wrapping: TreeSet,
    pub(crate) productive: TreeSet,
    /// The trees that make a spine node a wrapping node, if it takes one.
    lead_to_productive: TreeSet,
}

impl Classes {
    pub(crate) fn new(spines: &Spines) -> Self {
        let reachable = spines.reachable();
        let two_sided = two_sided_at_foot(spines);
        let free = free_trees(spines, &two_sided, &reachable);
        let wrapping = spines.such_that(|place, tree| {
            tree.direction == Direction::Wrapping || (two_sided[place] && !free[place])
        });
        let lead_to_wrapping = spines.leading_to(wrapping.clone(), Auxiliary::root);
        let productive = spines.such_that(|place, tree| {
            wrapping[place] && takes_any(tree.below_root(), &lead_to_wrapping)
        });
        let lead_to_productive = spines.leading_to(productive.clone(), Auxiliary::root);
        Self { reachable, two_sided, free, wrapping, productive, lead_to_productive }
    }

    pub(crate) fn is_wrapping_node(&self, site: &Site) -> bool {
        !site.takes.is_disjoint(&self.lead_to_productive)
    }

    /// Two wrapping nodes of one tree, if the grammar is not admitted.
    pub(crate) fn conflict<'a>(&self, spines: &'a Spines) -> Option<[&'a Site; 2]> {
        self.wrapping.intersection(&self.reachable).find_map(|place| {
            let spine = spines.trees[place].spine.iter();
            let mut nodes = spine.filter(|site| self.is_wrapping_node(site));
            Some([nodes.next()?, nodes.next()?])
        })
    }
}

fn two_sided_at_foot(spines: &Spines) -> TreeSet {
    let [not_only_left, not_only_right] = [Direction::Left, Direction::Right].map(|side| {
        let others = spines.such_that(|_, tree| tree.direction != side);
        spines.leading_to(others, Auxiliary::whole_spine)
    });
    spines.such_that(|_, tree| match tree.direction {
        Direction::Left => takes_any(tree.below_root(), &not_only_left),
        Direction::Right => takes_any(tree.below_root(), &not_only_right),
        Direction::Wrapping => false,
    })
}

/// The trees of each free set that has a `two_sided` tree.
fn free_trees(spines: &Spines, two_sided: &TreeSet, reachable: &TreeSet) -> TreeSet {
    let mut free = TreeSet::with_capacity(spines.trees.len());
    let mut tried = HashSet::new();
    for place in two_sided.intersection(reachable) {
        let set = &spines.trees[place].spine[0].takes;
        if set[place] && tried.insert(set) && is_free(spines, set, reachable) {
            free.union_with(set);
        }
    }
    free
}

/// Whether any nest of these trees can be made a stack of the same trees, in the same order.
fn is_free(spines: &Spines, set: &TreeSet, reachable: &TreeSet) -> bool {
    let stacks_freely = |tree: &Auxiliary| {
        tree.direction != Direction::Wrapping
            && tree.spine[0].takes == *set
            && tree.spine.iter().all(|site| !site.is_obligatory && site.takes.is_subset(set))
    };
    let other_spines = reachable.difference(set).flat_map(|place| &spines.trees[place].spine);
    let mut others = other_spines.map(|site| &site.takes).chain(&spines.elsewhere);
    set.ones().all(|place| stacks_freely(&spines.trees[place]))
        && others.all(|takes| takes.is_disjoint(set) || takes.is_superset(set))
}
