//! Drawing a context-free grammar at random.

use deduct_tag::{Grammar, Node, NodeKind, Tree};

use super::class::{Draft, same_production};
use super::generate::LABELS;
use super::{Grammars, Shape};
use crate::random::Random;

impl Grammars {
    pub(super) fn productions(&self, shape: Shape, random: &mut Random) -> Grammar {
        loop {
            let labels = &LABELS
                [..self.labels - random.below(self.labels.div_ceil(2) + 1).min(self.labels - 1)];
            // With empty productions, most counts are infinite. So many grammars go without.
            let empty = self.empty_words && self.wordless_trees && random.percent(50);
            let mut trees: Vec<Tree> = Vec::new();
            for number in 0..shape.trees(self, random).max(self.trees.usual * 2 / 3) {
                let left =
                    labels.get(number).copied().unwrap_or(labels[random.below(labels.len())]);
                let length = if shape == Shape::Wide && random.percent(30) {
                    self.branching.large(random)
                } else {
                    self.branching.small(random)
                };
                let right = if empty && random.percent(20) {
                    vec![Node::word("")]
                } else {
                    self.symbols(length, labels, random)
                };
                let root = Node::inner(left, right);
                if !trees.iter().any(|tree| same_production(tree.root(), &root)) {
                    trees.push(
                        Tree::new(format!("p{number}"), root).with_weight(self.weight(random)),
                    );
                }
            }
            if let Some(grammar) = self.assemble(Draft { trees, ..Draft::default() }) {
                return grammar;
            }
        }
    }

    fn symbols(&self, length: usize, labels: &[&str], random: &mut Random) -> Vec<Node> {
        loop {
            let mut symbols = Vec::new();
            for _ in 0..length {
                symbols.push(
                    if self.substitution && random.percent(if length > 3 { 30 } else { 50 }) {
                        Node::substitution(labels[random.below(labels.len())])
                    } else {
                        Node::word(&self.alphabet[random.below(self.alphabet.len())])
                    },
                );
            }
            if self.wordless_trees || symbols.iter().any(|node| node.kind() == NodeKind::Word) {
                return symbols;
            }
        }
    }
}
