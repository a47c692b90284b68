//! Adding random features to a grammar.

use deduct_tag::{Analysis, Entry, Equation, Features, Grammar, Lexeme, Node, NodeKind, Term};

use super::Grammars;
use super::class::Draft;
use crate::random::Random;

/// Paths that end in atoms. `g` itself is a structure.
const PATHS: [&[&str]; 6] = [&["f"], &["f"], &["f"], &["g", "h"], &["g", "h"], &["g", "k", "f"]];
const ATOMS: [&[&str]; 7] = [&["p"], &["p"], &["q"], &["q"], &["p", "q"], &["q", "r"], &["p", "r"]];
/// Names for nodes. A tree may have one twice, or not at all.
const NAMES: [&str; 2] = ["m", "n"];
const CATEGORY: &str = "C";

struct Decorator {
    random: Random,
    /// The percentage of descriptions that say something.
    density: usize,
    /// Whether a variable may stand for an atom in one place and a structure in another, or for a
    /// structure and a part of it.
    untyped: bool,
}

impl Grammars {
    /// `skeleton` with the features for this seed.
    pub(crate) fn decorated(&self, skeleton: &Grammar, seed: u64) -> Grammar {
        let mut random = Random(seed.rotate_left(32) ^ 0xfea7);
        // With as many features on each node, a large tree would nearly always clash.
        let largest = skeleton.trees().iter().map(|tree| tree.root().preorder().count()).max();
        let density = (20 + random.below(45)) * 12 / largest.unwrap_or(0).max(12);
        let mut decorator = Decorator { density, untyped: random.percent(20), random };
        self.assemble(decorator.draft(Draft::of(skeleton))).unwrap_or_else(|| skeleton.clone())
    }
}

impl Decorator {
    fn draft(&mut self, mut draft: Draft) -> Draft {
        for tree in &mut draft.trees {
            self.node(tree.root_mut(), !draft.entries.is_empty());
        }
        let by_lemma = self.random.percent(40);
        for entry in std::mem::take(&mut draft.entries) {
            // Two entries for the same words are a choice, of which one must unify.
            for _ in 0..1 + self.random.below(2) {
                draft.entries.push(self.entry(&entry, by_lemma));
            }
        }
        let lexemes = draft.entries.iter().flat_map(Entry::lexemes).filter(|_| by_lemma);
        for word in lexemes.filter_map(Lexeme::text).collect::<indexmap::IndexSet<_>>() {
            for _ in 0..1 + self.random.below(2) {
                let analysis = Analysis::new(word, CATEGORY).with_features(self.features());
                draft.forms.push((word.into(), analysis));
            }
        }
        draft.start = self.features();
        draft
    }

    fn node(&mut self, node: &mut Node, named: bool) {
        if matches!(node.kind(), NodeKind::Word | NodeKind::Empty) {
            return;
        }
        *node = node.clone().with_features(self.features(), self.features());
        if named && self.random.percent(30) {
            *node = node.clone().with_name(NAMES[self.random.below(NAMES.len())]);
        }
        node.children_mut().iter_mut().for_each(|child| self.node(child, named));
    }

    fn entry(&mut self, plain: &Entry, by_lemma: bool) -> Entry {
        let lexeme = |plain: &Lexeme| match plain.text() {
            Some(word) if by_lemma => Lexeme::lemma(word, CATEGORY),
            _ => plain.clone(),
        };
        let entry = Entry::new(lexeme(&plain.lexemes()[0]));
        let entry = plain.lexemes()[1..].iter().map(lexeme).fold(entry, Entry::with_lexeme);
        let (top, bottom) = (self.features(), self.features());
        let equation = match NAMES.get(self.random.below(2 * NAMES.len())) {
            Some(&name) => Equation::new(name, top, bottom),
            None => Equation::of_anchor(top, bottom),
        };
        plain.trees().iter().fold(entry, Entry::with_tree).with_equation(equation)
    }

    fn features(&mut self) -> Features {
        let mut features = Features::new();
        while features.terms().len() < 3 && self.random.percent(self.density) {
            let path = PATHS[self.random.below(PATHS.len())];
            let (path, term) = match self.random.below(10) {
                0 => (&["g"][..], self.variable(["s", "t"])),
                1..5 => (path, self.variable(["x", "y"])),
                _ => (path, self.atoms()),
            };
            // Two demands on one path would mostly rule the tree out by themselves.
            if features.terms().all(|(other, _)| other != path) {
                features.push(path.iter().copied(), term);
            }
        }
        features
    }

    fn variable(&mut self, typed: [&str; 2]) -> Term {
        let names = if self.untyped { ["x", "y"] } else { typed };
        Term::Variable(names[usize::from(self.random.percent(25))].into())
    }

    fn atoms(&mut self) -> Term {
        Term::Atoms(ATOMS[self.random.below(ATOMS.len())].iter().map(|&atom| atom.into()).collect())
    }
}
