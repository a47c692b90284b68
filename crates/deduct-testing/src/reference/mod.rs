//! What a grammar derives, straight from the definition.

mod answer;
mod counting;
mod readings;
mod rewriting;
mod unifying;
mod values;

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use answer::Total;
pub use answer::{ReferenceAnswer, ReferenceDerivation};
use deduct_tag::{Features, Grammar, Input, Node, NodeKind, TreeId};
use readings::{Reading, readings};
use rewriting::Sentential;

use crate::words::Words;

/// Where there are too many derivations to list, rewriting lists the smallest until it has this many.
const ENOUGH: usize = 50;

/// The most that the reference does for one sentence.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    /// Steps of the recurrence.
    pub(crate) work: usize,
    /// Derivations, if all are to be listed.
    pub(crate) derivations: usize,
    /// Words, if the smallest of more derivations than that are to be listed.
    pub(crate) rewritten: usize,
}

/// The meaning of a grammar, computed slowly and plainly. It shares no code with the engine, with any
/// schema or with deduct's unifier, and is for small grammars.
///
/// It counts by the definition's recurrence over the parts of the sentence, and builds each derivation
/// by rewriting trees. Where there are thousands, or no end of them, it lists the smallest only.
/// Features are unified on each derivation by itself; see [`ReferenceAnswer::is_exact`].
///
/// It ignores words that are unknown or differ in case.
#[derive(Clone, Debug)]
pub struct Reference {
    start: Vec<String>,
    start_features: Features,
    has_features: bool,
    trees: Vec<Elementary>,
    /// The nodes of all trees.
    nodes: Vec<Site>,
}

/// An elementary tree, with words under its anchors.
#[derive(Clone, Debug)]
struct Elementary {
    name: String,
    weight: f64,
    /// Its nodes are `first..=root`, with children before their parents.
    first: usize,
    root: usize,
    is_auxiliary: bool,
    anchors: Vec<String>,
    depth: usize,
    branching: usize,
    /// None, if the grammar has no features.
    readings: Vec<Reading>,
}

impl Elementary {
    fn nodes(&self) -> RangeInclusive<usize> {
        self.first..=self.root
    }

    /// In how many ways the anchors can be put on the words of a sentence.
    fn anchorings(&self, words: &[&str]) -> usize {
        let mut ways = vec![0usize; self.anchors.len() + 1];
        ways[0] = 1;
        for word in words {
            for k in (0..self.anchors.len()).rev().filter(|&k| self.anchors[k] == *word) {
                ways[k + 1] = ways[k + 1].saturating_add(ways[k]);
            }
        }
        ways[self.anchors.len()]
    }
}

#[derive(Clone, Debug)]
struct Site {
    id: usize,
    kind: NodeKind,
    label: String,
    name: Option<String>,
    /// The top and the bottom.
    features: [Features; 2],
    address: Vec<usize>,
    children: Vec<usize>,
    on_spine: bool,
    /// Whether something must be substituted or adjoined here.
    obligatory: bool,
    /// The names in a selective constraint.
    only: Option<Vec<String>>,
    /// The roots of the trees that may be substituted or adjoined here.
    takes: Vec<usize>,
    /// For the root of an initial tree, the nodes at which it may be substituted.
    fills: Vec<usize>,
}

impl Reference {
    /// The reference for `grammar`.
    pub fn new(grammar: &Grammar) -> Self {
        let words = Words::new(grammar);
        let mut reference = Self {
            start: grammar.start_labels().to_vec(),
            start_features: grammar.start_features().clone(),
            has_features: grammar.has_features(),
            trees: Vec::new(),
            nodes: Vec::new(),
        };
        for id in grammar.tree_ids() {
            for anchors in words.tuples(id).collect::<BTreeSet<_>>() {
                let anchors: Vec<_> = anchors.iter().map(|&word| words.spelling(word)).collect();
                reference.add_tree(grammar, id, &anchors);
            }
        }
        for node in 0..reference.nodes.len() {
            let takes: Vec<_> =
                reference.attachable(&reference.nodes[node]).map(|tree| tree.root).collect();
            if reference.nodes[node].kind == NodeKind::Substitution {
                takes.iter().for_each(|&root| reference.nodes[root].fills.push(node));
            }
            reference.nodes[node].takes = takes;
        }
        reference
    }

    fn add_tree(&mut self, grammar: &Grammar, id: TreeId, anchors: &[&str]) {
        let (tree, first) = (grammar.tree(id), self.nodes.len());
        let root = self.add(tree.root(), Vec::new(), &mut anchors.iter().copied());
        let nodes = &self.nodes[first..];
        let inner = || nodes.iter().filter(|site| site.kind == NodeKind::Inner);
        self.trees.push(Elementary {
            name: tree.name().into(),
            weight: tree.weight(),
            first,
            root,
            is_auxiliary: self.nodes[root].on_spine,
            anchors: anchors.iter().map(|&word| word.into()).collect(),
            depth: inner().map(|site| site.address.len() + 1).max().unwrap_or(0),
            branching: inner().map(|site| site.children.len()).max().unwrap_or(0),
            readings: if self.has_features {
                readings(grammar, id, nodes, anchors)
            } else {
                Vec::new()
            },
        });
    }

    fn add(
        &mut self,
        node: &Node,
        address: Vec<usize>,
        anchors: &mut dyn Iterator<Item = &str>,
    ) -> usize {
        let word = (node.kind() == NodeKind::Anchor)
            .then(|| Node::word(anchors.next().unwrap_or_default()));
        let children = (1..).zip(node.children().iter().chain(&word));
        let children: Vec<_> = children
            .map(|(k, child)| self.add(child, [&address[..], &[k]].concat(), anchors))
            .collect();
        let substitution = node.kind() == NodeKind::Substitution;
        self.nodes.push(Site {
            id: self.nodes.len(),
            name: node.name().map(String::from),
            features: [node.top().clone(), node.bottom().clone()],
            takes: Vec::new(),
            fills: Vec::new(),
            kind: node.kind(),
            label: node.label().into(),
            address,
            on_spine: node.kind() == NodeKind::Foot
                || children.iter().any(|&child| self.nodes[child].on_spine),
            children,
            obligatory: substitution || node.constraint().is_obligatory(),
            only: node.constraint().trees().filter(|_| !substitution).map(<[_]>::to_vec),
        });
        self.nodes.len() - 1
    }

    fn tree_of(&self, root: usize) -> &Elementary {
        &self.trees[self.trees.partition_point(|tree| tree.root < root)]
    }

    /// The trees that a derivation may begin with.
    fn start_trees(&self) -> impl Iterator<Item = &Elementary> {
        self.trees
            .iter()
            .filter(|tree| !tree.is_auxiliary && self.start.contains(&self.nodes[tree.root].label))
    }

    /// The trees that may be substituted or adjoined at `site`.
    fn attachable(&self, site: &Site) -> impl Iterator<Item = &Elementary> {
        self.trees.iter().filter(move |tree| {
            let right_kind = match site.kind {
                NodeKind::Word | NodeKind::Empty => false,
                NodeKind::Substitution => !tree.is_auxiliary,
                _ => tree.is_auxiliary,
            };
            right_kind
                && self.nodes[tree.root].label == site.label
                && site.only.as_ref().is_none_or(|names| names.contains(&tree.name))
        })
    }

    /// What the grammar makes of `input`.
    pub fn answer(&self, input: impl Into<Input>) -> ReferenceAnswer {
        let budget = Budget { work: usize::MAX, derivations: 3_000, rewritten: usize::MAX };
        self.answer_within(&input.into(), budget).expect("no work exceeds usize::MAX")
    }

    /// The answer, unless the sentence is more work than the budget allows.
    pub(crate) fn answer_within(&self, input: &Input, budget: Budget) -> Option<ReferenceAnswer> {
        let words: Vec<_> = input.tokens().collect();
        let anchoring = self.anchoring_work(&words);
        let solution = self.solve(&words, budget.work.checked_sub(anchoring)?)?;
        let total = solution.count();
        let (trees, size) = match total {
            Total::Finite(count) if count <= budget.derivations as u128 => {
                let all = solution.derivations();
                (all.iter().map(|(tree, plan)| self.carry_out(tree, plan)).collect(), usize::MAX)
            }
            _ if words.len() <= budget.rewritten => self.smallest(&words),
            _ => (Vec::new(), 0),
        };

        let (mut derivations, mut clashing) = (Vec::new(), 0);
        let mut work_left = budget.work;
        for tree in &trees {
            if !self.has_features || self.unifies(&tree.history, &mut work_left)? {
                derivations.push(tree.derivation());
            } else {
                clashing += 1;
            }
        }
        derivations.sort_by(|a, b| (a.size, &a.text).cmp(&(b.size, &b.text)));
        Some(ReferenceAnswer {
            count: match total {
                Total::Finite(count) => Total::Finite(count - clashing),
                Total::Infinite => Total::Infinite,
            },
            derivations,
            size,
            is_exact: !self.has_features || total == Total::Finite(trees.len() as u128),
            clashes: clashing > 0,
        })
    }

    /// A parser has a copy of a tree for each way to anchor it, and each copy has items of its own.
    fn anchoring_work(&self, words: &[&str]) -> usize {
        let mut work = 0usize;
        for tree in self.trees.iter().filter(|tree| !tree.anchors.is_empty()) {
            let each = tree.nodes().count()
                * words.len()
                * if tree.is_auxiliary { words.len() / 4 + 1 } else { 1 };
            work = work.saturating_add(tree.anchorings(words).saturating_mul(each));
        }
        work.min(usize::MAX / 2)
    }

    /// All derived trees of up to some number of elementary ones, and that number.
    fn smallest(&self, words: &[&str]) -> (Vec<Sentential<'_>>, usize) {
        let (mut trees, mut size) = (Vec::new(), 0);
        while trees.len() < ENOUGH && size < 2 * words.len() + 12 {
            let Some(more) = self.rewrite(words, size + 1) else { break };
            (trees, size) = (more, size + 1);
        }
        (trees, size)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Grammars;

    #[test]
    fn rewriting_and_the_recurrence_agree() {
        let (mut compared, mut infinite) = (0, 0);
        for seed in 0..250 {
            let reference = Reference::new(&Grammars::any().generate(seed));
            let has_word = |tree: &Elementary| {
                reference.nodes[tree.nodes()].iter().any(|site| site.kind == NodeKind::Word)
            };
            let is_lexicalized = reference.trees.iter().all(has_word);
            for input in crate::strings(&["a", "b"], 4).into_iter().map(Input::from_tokens) {
                let words: Vec<_> = input.tokens().collect();
                let (Some(small), Some(large)) =
                    (reference.rewrite(&words, 7), reference.rewrite(&words, 10))
                else {
                    continue;
                };
                match reference.solve(&words, usize::MAX).unwrap().count() {
                    Total::Infinite => infinite += usize::from(large.len() > small.len()),
                    Total::Finite(count)
                        if is_lexicalized || small.len() == large.len() && count > 0 =>
                    {
                        assert_eq!(large.len() as u128, count, "seed {seed}: {input}");
                        let found: BTreeSet<_> =
                            large.iter().map(|tree| tree.derivation().text).collect();
                        let read =
                            reference.answer(&input).derivations.into_iter().map(|each| each.text);
                        assert_eq!(found, read.collect(), "seed {seed}: {input}");
                        compared += usize::from(count > 0);
                    }
                    Total::Finite(count) => {
                        assert!(large.len() as u128 <= count, "seed {seed}: {input}")
                    }
                }
            }
        }
        assert!(
            compared > 300 && infinite > 3,
            "{compared} finite and {infinite} infinite counts were compared"
        );
    }
}
