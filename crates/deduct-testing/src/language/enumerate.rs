//! All short sentences of a grammar, as the least solution of equations over sets of strings.

use std::collections::{BinaryHeap, VecDeque};
use std::mem::take;

use deduct_tag::{ElementaryNode, Limits, NodeKind, Stop, TreeId};
use foldhash::HashSet;

use super::lengths::needs_tree;
use super::sample::Skeleton;
use super::sites::Site;
use crate::words::Word;

/// Stands for what is under the foot.
const FOOT: Word = Word::MAX;
/// Stands for the word of the tree's next anchor.
const ANCHOR: Word = Word::MAX - 1;
const BYTES_PER_STRING: usize = 128;

/// Strings by their number of words.
type Yields = Vec<HashSet<Vec<Word>>>;

struct Enumeration<'a> {
    skeleton: &'a Skeleton,
    /// What the trees of each site are known to yield.
    sites: Vec<Yields>,
    limits: &'a Limits,
    steps: u64,
    kept: usize,
}

impl Skeleton {
    /// The sentences of exactly `length` words.
    pub(super) fn strings(
        &self,
        length: usize,
        limits: &Limits,
    ) -> Result<HashSet<Vec<Word>>, Stop> {
        let sites = vec![Yields::new(); self.sites.len()];
        let mut work = Enumeration { skeleton: self, sites, limits, steps: 0, kept: 0 };
        let rooms = self.rooms(length);
        let mut agenda = self.bottom_up(&rooms);
        // The trees that can be used, and are not on the agenda.
        let mut is_resting = vec![false; rooms.len()];
        while let Some(tree) = agenda.pop_front() {
            is_resting[tree.index()] = true;
            let yields = work.tree(tree, rooms[tree.index()].unwrap_or(0))?;
            for &site in self.sites.taking(tree) {
                if work.keep(site, &yields) {
                    let owners = self.sites.owners(site).iter();
                    agenda.extend(owners.filter(|tree| take(&mut is_resting[tree.index()])));
                }
            }
        }
        Ok(work.sites.swap_remove(Site::START.0).into_iter().nth(length).unwrap_or_default())
    }

    /// The most words that each tree can yield within a sentence of `length`, if it can be used.
    fn rooms(&self, length: usize) -> Vec<Option<usize>> {
        let mut rooms = vec![None; self.grammar.trees().len()];
        let mut is_new = vec![true; self.sites.len()];
        let mut offers = BinaryHeap::from([(length, Site::START)]);
        while let Some((offer, site)) = offers.pop() {
            if !take(&mut is_new[site.0]) {
                continue;
            }
            for &tree in self.sites.trees(site) {
                let spare = self.lengths.tree(tree).and_then(|least| offer.checked_sub(least.0));
                if let (None, Some(spare)) = (rooms[tree.index()], spare) {
                    rooms[tree.index()] = Some(offer);
                    offers.extend(self.grammar.root(tree).preorder().filter_map(|node| {
                        Some((spare + self.lengths.attached(node), self.sites.at(node)?))
                    }));
                }
            }
        }
        rooms
    }

    /// The trees with room, each after those that attach to it, as far as cycles allow.
    fn bottom_up(&self, rooms: &[Option<usize>]) -> VecDeque<TreeId> {
        enum Task {
            Visit(Site),
            List(TreeId),
        }
        let mut order = VecDeque::new();
        let mut is_new = vec![true; self.sites.len()];
        let mut is_due: Vec<_> = rooms.iter().map(Option::is_some).collect();
        let mut stack = vec![Task::Visit(Site::START)];
        while let Some(task) = stack.pop() {
            match task {
                Task::List(tree) => order.push_back(tree),
                Task::Visit(site) if take(&mut is_new[site.0]) => {
                    let trees = self.sites.trees(site).iter();
                    for &tree in trees.filter(|tree| take(&mut is_due[tree.index()])) {
                        stack.push(Task::List(tree));
                        let nodes = self.grammar.root(tree).preorder();
                        stack.extend(nodes.filter_map(|node| self.sites.at(node)).map(Task::Visit));
                    }
                }
                Task::Visit(_) => {}
            }
        }
        order
    }
}

fn size(yields: &Yields) -> usize {
    yields.iter().map(HashSet::len).sum()
}

impl Enumeration<'_> {
    fn add(&mut self, yields: &mut Yields, length: usize, string: Vec<Word>) -> Result<(), Stop> {
        yields.resize_with(yields.len().max(length + 1), HashSet::default);
        yields[length].insert(string);
        // Making a string is worth some dozens of a parser's firings.
        self.steps += 32;
        if self.steps.is_multiple_of(1 << 15) {
            self.limits.check(self.steps, (self.kept + size(yields)) * 2 * BYTES_PER_STRING)
        } else {
            Ok(())
        }
    }

    /// Adds `yields` to those of `site`, and says whether any is new.
    fn keep(&mut self, site: Site, yields: &Yields) -> bool {
        let (known, before) = (&mut self.sites[site.0], self.kept);
        known.resize_with(known.len().max(yields.len()), HashSet::default);
        for (known, strings) in known.iter_mut().zip(yields) {
            for string in strings {
                if !known.contains(string) {
                    known.insert(string.clone());
                    self.kept += 1;
                }
            }
        }
        self.kept > before
    }

    fn tree(&mut self, tree: TreeId, room: usize) -> Result<Yields, Stop> {
        let skeleton = self.skeleton;
        let mut yields = Yields::new();
        for (length, strings) in self.node(skeleton.grammar.root(tree), room)?.iter().enumerate() {
            for (string, anchors) in strings.iter().flat_map(|string| {
                skeleton.words.tuples(tree).map(move |anchors| (string, anchors))
            }) {
                let mut anchors = anchors.into_iter();
                let filled = string.iter().map(|&word| {
                    if word == ANCHOR { anchors.next().unwrap_or(word) } else { word }
                });
                self.add(&mut yields, length, filled.collect())?;
            }
        }
        Ok(yields)
    }

    /// What `node` yields in at most `room` words, given what the trees are known to yield.
    fn node(&mut self, node: ElementaryNode<'_>, room: usize) -> Result<Yields, Stop> {
        let skeleton = self.skeleton;
        let (length, leaf) = match node.kind() {
            NodeKind::Word => (1, vec![skeleton.words.number(node.label())]),
            NodeKind::Anchor => (1, vec![ANCHOR]),
            NodeKind::Foot => (0, vec![FOOT]),
            _ => (0, Vec::new()),
        };
        let mut below = Yields::new();
        self.add(&mut below, length, leaf)?;
        let least = |node| skeleton.lengths.node(node).map_or(0, |least| least.0);
        let mut later: usize = node.children().map(least).sum();
        let spare = room.saturating_sub(later + skeleton.lengths.attached(node));
        for child in node.children() {
            later -= least(child);
            let next = self.node(child, spare + least(child))?;
            let mut joined = Yields::new();
            self.combine(&mut joined, &below, &next, room.saturating_sub(later), |left, right| {
                [left, right].concat()
            })?;
            below = joined;
        }

        let mut yields = if needs_tree(node) { Yields::new() } else { below.clone() };
        if let Some(site) = skeleton.sites.at(node) {
            let attached = take(&mut self.sites[site.0]);
            let wrap = |outer: &[Word], inner: &[Word]| match outer
                .iter()
                .position(|&word| word == FOOT)
            {
                Some(foot) => [&outer[..foot], inner, &outer[foot + 1..]].concat(),
                None => outer.to_vec(),
            };
            let combined = self.combine(&mut yields, &attached, &below, room, wrap);
            self.sites[site.0] = attached;
            combined?;
        }
        Ok(yields)
    }

    fn combine(
        &mut self,
        into: &mut Yields,
        firsts: &Yields,
        seconds: &Yields,
        room: usize,
        join: impl Fn(&[Word], &[Word]) -> Vec<Word>,
    ) -> Result<(), Stop> {
        for (first_length, firsts) in firsts.iter().enumerate() {
            for (second_length, seconds) in
                seconds.iter().enumerate().filter(|(length, _)| first_length + length <= room)
            {
                for (first, second) in firsts
                    .iter()
                    .flat_map(|first| seconds.iter().map(move |second| (first, second)))
                {
                    self.add(into, first_length + second_length, join(first, second))?;
                }
            }
        }
        Ok(())
    }
}
