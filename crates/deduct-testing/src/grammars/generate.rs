//! Drawing a grammar at random.

use deduct_tag::{Constraint, Entry, Grammar, Lexeme, Node, NodeKind, Tree};

use super::class::{Class, Draft};
use super::{Grammars, Shape};
use crate::random::Random;

pub(super) const LABELS: [&str; 8] = ["S", "T", "U", "V", "W", "X", "Y", "Z"];

/// Among large trees, the one with this number is small and initial, to fill substitution nodes.
const FILLER: usize = 3;

/// On which sides of its foot an auxiliary tree may have leaves.
#[derive(Clone, Copy, PartialEq)]
enum Sides {
    Left,
    Right,
    Both,
}

struct Generator<'a> {
    settings: &'a Grammars,
    shape: Shape,
    random: Random,
    /// The name, the label, and whether it is auxiliary, of each tree.
    plan: Vec<(String, &'static str, bool)>,
    /// What this grammar has. One that had everything would hardly derive anything.
    constrained: bool,
    anchored: bool,
    /// Whether most words of the tree at hand are empty, so that a large tree fits a short sentence.
    sparse: bool,
    /// The percentage of nodes that are closed to adjunction before constraints are drawn.
    strictness: usize,
}

impl Grammars {
    /// The grammar for this seed.
    pub fn generate(&self, seed: u64) -> Grammar {
        let skeleton = self.skeleton(seed);
        if self.features == Some(true) { self.decorated(&skeleton, seed) } else { skeleton }
    }

    /// The grammar for this seed, without its features.
    pub(crate) fn skeleton(&self, seed: u64) -> Grammar {
        let (mut random, shape) = (Random(seed), Shape::of(seed));
        if self.class == Class::ContextFree {
            return self.productions(shape, &mut random);
        }
        let mut attempts = 0;
        loop {
            attempts += 1;
            let (constrained, anchored) = (random.percent(70), self.lexicon && random.percent(25));
            let generator = Generator {
                settings: self,
                shape,
                random: Random(random.next()),
                plan: Vec::new(),
                constrained,
                anchored,
                sparse: false,
                strictness: shape.strictness(&mut random),
            };
            // A large grammar is dear, so all of it should be of use. The settings may rule that out.
            let is_picky = shape != Shape::Small && attempts < 50;
            let is_wanted = |grammar: &Grammar| {
                !is_picky || grammar.unusable_trees().len() <= grammar.trees().len() / 6
            };
            if let Some(grammar) = generator.grammar().filter(is_wanted) {
                return grammar;
            }
        }
    }

    pub(super) fn weight(&self, random: &mut Random) -> f64 {
        if self.weights && random.percent(50) { (1 + random.below(9)) as f64 / 10.0 } else { 1.0 }
    }
}

impl Generator<'_> {
    fn grammar(mut self) -> Option<Grammar> {
        let settings = self.settings;
        let count = self.shape.trees(settings, &mut self.random);
        for number in 0..count {
            let auxiliary = settings.adjunction
                && match number {
                    0 | 1 => number == 1,
                    _ if self.shape.has_large_trees() => number != FILLER,
                    _ => self.random.percent(60),
                };
            let label = if number == 0 { "S" } else { self.label() };
            self.plan.push((
                format!("{}{number}", if auxiliary { "b" } else { "a" }),
                label,
                auxiliary,
            ));
        }
        let wordless =
            settings.wordless_trees && self.random.percent(self.shape.wordless_percent());
        let trees: Vec<_> = (0..count).map(|number| self.tree(number, wordless)).collect();
        let mut entries = Vec::new();
        for tree in &trees {
            let anchors =
                tree.root().preorder().filter(|node| node.kind() == NodeKind::Anchor).count();
            for _ in 0..if anchors == 0 { 0 } else { 1 + self.random.below(2) } {
                let entry = Entry::new(Lexeme::word(self.word())).with_tree(tree.name());
                entries.push(
                    (1..anchors)
                        .fold(entry, |entry, _| entry.with_lexeme(Lexeme::word(self.word()))),
                );
            }
        }
        settings.assemble(Draft { trees, entries, ..Draft::default() })
    }

    fn tree(&mut self, number: usize, wordless: bool) -> Tree {
        let (name, label, auxiliary) = self.plan[number].clone();
        let is_large = self.shape.has_large_trees()
            && number != FILLER
            && self.random.percent(if auxiliary { 85 } else { 40 });
        self.sparse = is_large && self.settings.empty_words && self.random.percent(60);
        let root = loop {
            let sides = [Sides::Left, Sides::Right, Sides::Both, Sides::Both][self.random.below(4)];
            let sides = if is_large && self.random.percent(50) { Sides::Both } else { sides };
            let foot = auxiliary.then_some((label, sides));
            let root = if is_large {
                let widths = self.shape.widths(self.settings, &mut self.random);
                self.large(label, &widths, self.settings.depth.most, foot)
            } else {
                self.inner(label, self.settings.depth.usual, foot)
            };
            let words = root
                .preorder()
                .filter(|node| matches!(node.kind(), NodeKind::Word | NodeKind::Anchor))
                .count();
            // Short trees leave room for others in a short sentence.
            let wanted = match words {
                0 => wordless,
                _ => is_large || self.shape == Shape::Long || self.random.below(words * words) < 3,
            };
            if wanted && self.settings.class.allows(&root) {
                break root;
            }
        };
        Tree::new(name, root).with_weight(self.settings.weight(&mut self.random))
    }

    /// A node from which a path leads down, whose nodes have these numbers of children.
    fn large(
        &mut self,
        label: &'static str,
        widths: &[usize],
        depth: usize,
        foot: Option<(&'static str, Sides)>,
    ) -> Node {
        let (count, below) = (widths[0], &widths[1..]);
        // A late child is rarer than an early one, since few nodes have it. So the spine leans right.
        let spine = foot.map(|(_, sides)| self.spine(sides, count).max(self.spine(sides, count)));
        let path = spine.filter(|_| self.random.percent(85)).unwrap_or(self.random.below(count));
        let mut children = Vec::new();
        for k in 0..count {
            let foot = foot.filter(|_| spine == Some(k));
            children.push(if k == path && !below.is_empty() {
                let label = self.label();
                self.large(label, below, depth - 1, foot)
            } else {
                self.child(depth.min(2), foot)
            });
        }
        Node::inner(label, children).with_constraint(self.constraint(label))
    }

    /// Which of `count` children is on the spine.
    fn spine(&mut self, sides: Sides, count: usize) -> usize {
        match sides {
            Sides::Left => count - 1,
            Sides::Right => 0,
            Sides::Both => self.random.below(count),
        }
    }

    /// `foot` has the foot's label if the node is on a spine.
    fn inner(
        &mut self,
        label: &'static str,
        depth: usize,
        foot: Option<(&'static str, Sides)>,
    ) -> Node {
        let count = self.settings.branching.small(&mut self.random);
        let spine = foot.map(|(_, sides)| self.spine(sides, count));
        let children: Vec<_> =
            (0..count).map(|k| self.child(depth, foot.filter(|_| spine == Some(k)))).collect();
        Node::inner(label, children).with_constraint(self.constraint(label))
    }

    fn child(&mut self, depth: usize, foot: Option<(&'static str, Sides)>) -> Node {
        let (settings, label) = (self.settings, self.label());
        if depth > 1 && self.random.percent(if foot.is_some() { 40 } else { 22 }) {
            return self.inner(label, depth - 1, foot);
        }
        if let Some((label, _)) = foot {
            let open = settings.foot_adjunction && self.random.percent(35);
            return Node::foot(label).with_constraint(if open {
                self.constraint(label)
            } else {
                Constraint::null()
            });
        }
        let initial: Vec<_> = self
            .plan
            .iter()
            .filter(|(.., auxiliary)| !auxiliary)
            .map(|&(_, label, _)| label)
            .collect();
        match self.random.below(100) {
            0..14 if settings.substitution => {
                Node::substitution(initial[self.random.below(initial.len())])
            }
            14..26 if settings.empty_words => Node::word(""),
            26..70 if self.sparse && self.random.percent(85) => Node::word(""),
            26..70 if self.anchored => Node::anchor(label).with_constraint(self.constraint(label)),
            _ => Node::word(self.word()),
        }
    }

    fn constraint(&mut self, label: &str) -> Constraint {
        let settings = self.settings;
        // Where few nodes take adjunction, one that is missed changes the verdict and not just the count.
        if settings.null && self.strictness > 0 && self.random.percent(self.strictness) {
            return Constraint::null();
        }
        let candidates: Vec<_> = self
            .plan
            .iter()
            .filter(|&&(_, other, auxiliary)| auxiliary && other == label)
            .map(|tree| tree.0.clone())
            .collect();
        let some: Vec<_> = candidates.iter().filter(|_| self.random.percent(55)).cloned().collect();
        match if self.constrained { self.random.below(100) } else { 100 } {
            0..24 if settings.null => Constraint::null(),
            24..29 if settings.obligatory && !candidates.is_empty() => Constraint::obligatory(),
            29..33 if settings.obligatory && settings.selective && !some.is_empty() => {
                Constraint::obligatory_selective(some)
            }
            33..50 if settings.selective && !some.is_empty() => Constraint::selective(some),
            _ => Constraint::default(),
        }
    }

    /// `S` is the most frequent, so that trees fit into each other.
    fn label(&mut self) -> &'static str {
        if self.random.percent(45) { "S" } else { LABELS[self.random.below(self.settings.labels)] }
    }

    fn word(&mut self) -> String {
        self.random.pick(&self.settings.alphabet).cloned().unwrap_or_default()
    }
}
