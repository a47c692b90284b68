//! All derivations, by the definition's recurrence: a node yields part of the sentence either by its
//! children alone, or by a tree attached there around what its children yield.

use std::collections::HashMap;

use deduct_tag::NodeKind;
use foldhash::fast::FixedState;
use indexmap::IndexSet;
use smallvec::{SmallVec, smallvec};

use super::{Elementary, Reference, Total};

/// The words `from..to`, less those under the foot.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Part {
    from: usize,
    to: usize,
    foot: Option<(usize, usize)>,
}

/// What yields a part.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Yielder {
    /// A node, with whatever is attached there.
    Node(usize),
    /// So many of a node's children, from the left.
    Children(usize, usize),
}

/// Where two facts must agree in order to make a third.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Seam {
    /// A node begins where its left siblings end.
    Sibling { node: usize, at: usize },
    /// The foot of the tree with this root covers what a node's children yield.
    Foot { root: usize, covers: (usize, usize) },
}

/// One reason for a fact: these other facts hold. If a tree is attached, the first is its root's.
struct Way {
    factors: SmallVec<[usize; 2]>,
    attaches: bool,
}

/// The tree with the node `root` is attached at the node `site`, and has these attachments itself.
#[derive(Clone)]
pub(super) struct Attachment {
    pub(super) site: usize,
    pub(super) root: usize,
    pub(super) below: Vec<Attachment>,
}

/// The least solution of the recurrence for one sentence: what yields which part, and in which ways.
pub(super) struct Solution<'a> {
    reference: &'a Reference,
    facts: IndexSet<(Yielder, Part), FixedState>,
    ways: Vec<SmallVec<[Way; 1]>>,
    seams: HashMap<Seam, [SmallVec<[usize; 2]>; 2], FixedState>,
    /// The facts that a start tree yields the whole sentence, each with its tree.
    goals: Vec<(usize, &'a Elementary)>,
    /// The number of ways.
    work: usize,
}

impl Reference {
    /// Solves the recurrence, unless that has more than `most_work` ways.
    pub(super) fn solve(&self, words: &[&str], most_work: usize) -> Option<Solution<'_>> {
        let mut solution = Solution {
            reference: self,
            facts: IndexSet::default(),
            ways: Vec::new(),
            seams: HashMap::default(),
            goals: Vec::new(),
            work: 0,
        };
        for tree in self.trees.iter().filter(|tree| self.fits(tree, words)) {
            tree.nodes().for_each(|node| solution.begin(node, words));
        }
        let mut next = 0;
        while next < solution.facts.len() {
            solution.follow(next);
            next += 1;
            if solution.work > most_work {
                return None;
            }
        }
        let whole = Part { from: 0, to: words.len(), foot: None };
        for tree in self.start_trees() {
            let goal = solution.facts.get_index_of(&(Yielder::Node(tree.root), whole));
            solution.goals.extend(goal.map(|goal| (goal, tree)));
        }
        Some(solution)
    }

    /// Whether the sentence has the tree's words, in their order.
    fn fits(&self, tree: &Elementary, words: &[&str]) -> bool {
        let mut rest = words.iter();
        let mut own = self.nodes[tree.nodes()].iter().filter(|site| site.kind == NodeKind::Word);
        own.all(|site| rest.any(|word| *word == site.label))
    }
}

impl<'a> Solution<'a> {
    fn add(&mut self, yielder: Yielder, part: Part, way: Way) {
        let (fact, _) = self.facts.insert_full((yielder, part));
        self.ways.resize_with(self.facts.len(), SmallVec::new);
        self.ways[fact].push(way);
        self.work += 1;
    }

    /// Adds what a node yields before any of its children does.
    fn begin(&mut self, node: usize, words: &[&str]) {
        let site = &self.reference.nodes[node];
        let mut add = |from, to, foot| {
            let way = Way { factors: SmallVec::new(), attaches: false };
            self.add(Yielder::Children(node, 0), Part { from, to, foot }, way);
        };
        for from in 0..=words.len() {
            match site.kind {
                NodeKind::Substitution => {}
                NodeKind::Foot => {
                    (from..=words.len()).for_each(|to| add(from, to, Some((from, to))))
                }
                NodeKind::Word if words.get(from) != Some(&site.label.as_str()) => {}
                NodeKind::Word => add(from, from + 1, None),
                _ => add(from, from, None),
            }
        }
    }

    /// Adds what follows from a fact, alone or with an earlier one.
    fn follow(&mut self, fact: usize) {
        let nodes = &self.reference.nodes;
        let alone = |attaches| Way { factors: smallvec![fact], attaches };
        match self.facts[fact] {
            (Yielder::Children(node, done), part) if done < nodes[node].children.len() => {
                self.meet(Seam::Sibling { node: nodes[node].children[done], at: part.to }, 0, fact);
            }
            (Yielder::Children(node, _), part) => {
                if !nodes[node].obligatory {
                    self.add(Yielder::Node(node), part, alone(false));
                }
                for &root in &nodes[node].takes {
                    self.meet(Seam::Foot { root, covers: (part.from, part.to) }, 1, fact);
                }
            }
            (Yielder::Node(node), part) if !nodes[node].address.is_empty() => {
                self.meet(Seam::Sibling { node, at: part.from }, 1, fact);
            }
            (Yielder::Node(root), Part { foot: Some(covers), .. }) => {
                self.meet(Seam::Foot { root, covers }, 0, fact);
            }
            (Yielder::Node(root), part) => {
                for &site in &nodes[root].fills {
                    self.add(Yielder::Node(site), part, alone(true));
                }
            }
        }
    }

    /// Puts a fact on one side of a seam, and joins it with those on the other.
    fn meet(&mut self, seam: Seam, side: usize, fact: usize) {
        let sides = self.seams.entry(seam).or_default();
        sides[side].push(fact);
        for other in sides[1 - side].clone() {
            let factors = if side == 0 { [fact, other] } else { [other, fact] };
            let (yielder, part, attaches) = match factors.map(|factor| self.facts[factor]) {
                [(Yielder::Children(node, done), left), (_, right)] => {
                    let part = Part { to: right.to, foot: left.foot.or(right.foot), ..left };
                    (Yielder::Children(node, done + 1), part, false)
                }
                [(_, around), (site, below)] => {
                    (Yielder::Node(site.node()), Part { foot: below.foot, ..around }, true)
                }
            };
            self.add(yielder, part, Way { factors: factors.into(), attaches });
        }
    }

    pub(super) fn count(&self) -> Total {
        let mut known = vec![None; self.facts.len()];
        let mut total = 0u128;
        for &(goal, _) in &self.goals {
            let Some(count) = self.evaluate(goal, &mut known) else { return Total::Infinite };
            total = total.saturating_add(count);
        }
        Total::Finite(total)
    }

    /// `None` is infinite. A fact has that count while it is being worked on: no count is 0, so what
    /// depends on itself is infinite.
    fn evaluate(&self, fact: usize, known: &mut [Option<Option<u128>>]) -> Option<u128> {
        if let Some(count) = known[fact] {
            return count;
        }
        known[fact] = Some(None);
        let mut total = 0u128;
        for way in &self.ways[fact] {
            let mut product = 1u128;
            for &factor in &way.factors {
                product = product.saturating_mul(self.evaluate(factor, known)?);
            }
            total = total.saturating_add(product);
        }
        known[fact] = Some(Some(total));
        Some(total)
    }

    /// Each derivation, as its first tree and what is attached to that. There must be finitely many.
    pub(super) fn derivations(&self) -> Vec<(&'a Elementary, Vec<Attachment>)> {
        let mut all = Vec::new();
        for &(goal, tree) in &self.goals {
            all.extend(self.attachments(goal).into_iter().map(|attachments| (tree, attachments)));
        }
        all
    }

    /// For each derivation of a fact, what is attached within the fact's own tree.
    fn attachments(&self, fact: usize) -> Vec<Vec<Attachment>> {
        let mut all = Vec::new();
        for way in &self.ways[fact] {
            let mut product = vec![Vec::new()];
            for (k, &factor) in way.factors.iter().enumerate() {
                let mut choices = self.attachments(factor);
                if way.attaches && k == 0 {
                    let (site, root) = (self.facts[fact].0.node(), self.facts[factor].0.node());
                    let attached = |below| vec![Attachment { site, root, below }];
                    choices = choices.into_iter().map(attached).collect();
                }
                product = if k == 0 { choices } else { concatenations(&product, &choices) };
            }
            all.extend(product);
        }
        all
    }
}

impl Yielder {
    fn node(self) -> usize {
        let (Self::Node(node) | Self::Children(node, _)) = self;
        node
    }
}

fn concatenations<T: Clone>(firsts: &[Vec<T>], seconds: &[Vec<T>]) -> Vec<Vec<T>> {
    let mut all = Vec::new();
    for first in firsts {
        all.extend(seconds.iter().map(|second| [&first[..], second].concat()));
    }
    all
}
