//! The search for adjunctions that can stay: forbid all on the spines, and allow them again in turn.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

use crate::class::Classes;
use crate::spines::{Auxiliary, Direction, Spines, TreeSet};

/// The adjunctions of some trees at one depth of the spines of some hosts. Trees that the class cannot
/// tell apart are tried together, since a large grammar has far fewer kinds of trees than trees.
#[derive(Clone, Copy)]
struct Block<'a> {
    hosts: &'a [usize],
    depth: usize,
    trees: &'a [usize],
}

/// What is allowed first.
#[derive(Clone, Copy)]
enum Preference {
    /// Left and right trees, and then wrapping trees at one node of each other's spines, as in the paper.
    OneSided,
    /// All that the roots take.
    Roots,
}

struct Search<'a> {
    all: &'a Spines,
    kept: Spines,
    /// By tree, the depth of the node that would make the best wrapping node.
    favourites: &'a [usize],
    needs_whole_forest: bool,
}

/// The spines with fewer adjunctions, unless they are admitted as they are.
pub(super) fn narrowed(all: &Spines, needs_whole_forest: bool) -> Option<Spines> {
    if is_admitted(all, needs_whole_forest) {
        return None;
    }
    let kinds = kinds(all);
    let blocks = blocks(all, &kinds);
    let favourites = &favourites(all);
    let search = |preference| {
        let mut kept = all.clone();
        kept.trees.iter_mut().flat_map(|tree| &mut tree.spine).for_each(|site| site.takes.clear());
        Search { all, kept, favourites, needs_whole_forest }.run(blocks.clone(), preference)
    };
    let worth = |kept: &Spines| {
        let is_met = kept.sites().filter(|site| site.is_obligatory && !site.takes.is_clear());
        (is_met.count(), kept.sites().map(|site| site.takes.count_ones(..)).sum::<usize>())
    };
    [Preference::Roots, Preference::OneSided].map(search).into_iter().max_by_key(worth)
}

fn is_admitted(spines: &Spines, needs_whole_forest: bool) -> bool {
    let classes = Classes::new(spines);
    classes.conflict(spines).is_none() && (!needs_whole_forest || classes.free.is_clear())
}

/// For each tree, the depth of an obligatory spine node, or of the one that takes the most wrapping trees.
fn favourites(all: &Spines) -> Vec<usize> {
    let wrapping = all.such_that(|_, tree| tree.direction == Direction::Wrapping);
    let favourite = |tree: &Auxiliary| {
        let best = tree.spine.iter().enumerate().max_by_key(|&(depth, site)| {
            let count = site.takes.intersection_count(&wrapping);
            (site.is_obligatory && count > 0, count, Reverse(depth))
        });
        best.map_or(0, |(depth, _)| depth)
    };
    all.trees.iter().map(favourite).collect()
}

/// Groups the trees that have the same shape, take the same trees, and are taken at the same nodes.
fn kinds(all: &Spines) -> Vec<Vec<usize>> {
    let mut numbers = HashMap::<&TreeSet, usize>::new();
    let mut takers = vec![Vec::new(); all.trees.len()];
    for set in all.sites().map(|site| &site.takes).chain(&all.elsewhere) {
        let next = numbers.len();
        if *numbers.entry(set).or_insert(next) == next {
            set.ones().for_each(|tree| takers[tree].push(next));
        }
    }
    let (mut firsts, mut kinds) = (HashMap::new(), BTreeMap::<_, Vec<_>>::new());
    for (place, (tree, takers)) in all.trees.iter().zip(takers).enumerate() {
        let spine: Vec<_> =
            tree.spine.iter().map(|site| (numbers[&site.takes], site.is_obligatory)).collect();
        let first = *firsts.entry((tree.direction, spine, takers)).or_insert(place);
        kinds.entry(first).or_default().push(place);
    }
    kinds.into_values().collect()
}

fn blocks<'a>(all: &Spines, kinds: &'a [Vec<usize>]) -> Vec<Block<'a>> {
    let mut blocks = Vec::new();
    for hosts in kinds {
        for (depth, site) in all.trees[hosts[0]].spine.iter().enumerate() {
            let taken = kinds.iter().filter(|trees| site.takes[trees[0]]);
            blocks.extend(taken.map(|trees| Block { hosts, depth, trees }));
        }
    }
    blocks
}

impl<'a> Block<'a> {
    /// Each adjunction on its own.
    fn singles(self) -> impl Iterator<Item = Self> {
        self.hosts.chunks(1).flat_map(move |hosts| {
            self.trees.chunks(1).map(move |trees| Self { hosts, trees, ..self })
        })
    }

    /// One adjunction that stands for all, of a tree at another if there are two.
    fn sample(self) -> Self {
        Self { hosts: &self.hosts[..1], trees: &self.trees[self.trees.len() - 1..], ..self }
    }
}

impl Search<'_> {
    fn run(mut self, mut blocks: Vec<Block<'_>>, preference: Preference) -> Spines {
        blocks.sort_by_cached_key(|&block| (self.turn(block, preference), self.urgency(block)));
        let mut refused = Vec::new();
        // A free set is admitted only as a whole, so the blocks of one turn are first tried together.
        let turns: Vec<_> = blocks
            .chunk_by(|&a, &b| self.turn(a, preference) == self.turn(b, preference))
            .collect();
        turns.into_iter().for_each(|turn| self.allow(turn, &mut refused));
        // Part of a block may fit where all of it does not.
        loop {
            let fitting = refused.extract_if(.., |block| self.could_allow(block.sample()));
            let fitting: Vec<_> = fitting.collect();
            if fitting.is_empty() {
                return self.kept;
            }
            for block in fitting {
                self.allow(&block.singles().collect::<Vec<_>>(), &mut refused);
            }
        }
    }

    /// When a block is tried: by the directions of its trees, and then label by label.
    fn turn(&self, block: Block<'_>, preference: Preference) -> (u8, usize) {
        let wraps = |trees: &[usize]| self.all.trees[trees[0]].direction == Direction::Wrapping;
        let turn = match (preference, wraps(block.hosts), wraps(block.trees)) {
            (Preference::Roots, ..) if block.depth == 0 => 0,
            (_, false, false) => 1,
            (_, true, false) => 2,
            (_, true, true) if block.depth == self.favourites[block.hosts[0]] => 3,
            (_, true, true) => 4,
            (_, false, true) => 5,
        };
        (turn, self.all.trees[block.trees[0]].label)
    }

    /// Within a turn: obligatory nodes first, and those that take the most, and the highest.
    fn urgency(&self, block: Block<'_>) -> impl Ord + use<> {
        let site = &self.all.trees[block.hosts[0]].spine[block.depth];
        (!site.is_obligatory, Reverse(site.takes.count_ones(..)), block.depth)
    }

    /// Allows as many of `blocks` as it can, the first ones first, and adds the others to `refused`.
    fn allow<'b>(&mut self, blocks: &[Block<'b>], refused: &mut Vec<Block<'b>>) {
        self.set(blocks, true);
        if is_admitted(&self.kept, self.needs_whole_forest) {
            return;
        }
        self.set(blocks, false);
        if let [block] = blocks {
            return refused.push(*block);
        }
        let (first, second) = blocks.split_at(blocks.len() / 2);
        self.allow(first, refused);
        self.allow(second, refused);
    }

    fn could_allow(&mut self, block: Block<'_>) -> bool {
        self.set(&[block], true);
        let is_admitted = is_admitted(&self.kept, self.needs_whole_forest);
        self.set(&[block], false);
        is_admitted
    }

    fn set(&mut self, blocks: &[Block<'_>], is_allowed: bool) {
        for block in blocks {
            for &host in block.hosts {
                let takes = &mut self.kept.trees[host].spine[block.depth].takes;
                block.trees.iter().for_each(|&tree| takes.set(tree, is_allowed));
            }
        }
    }
}
