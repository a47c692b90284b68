//! Unification on the forest equals unifying each derivation on its own.

use std::collections::BTreeSet;

use deduct_features::{Names, Scope, Unifier};
use deduct_parsers::{
    Cyk, Derivation, Entry, Equation, Features, Grammar, Node, NodeKind, Parser, Term,
};
use deduct_testing::{Grammars, Language};

/// A cheap stream of choices.
struct Dice(u64, Vocabulary);

#[derive(Clone, Copy)]
enum Vocabulary {
    /// Two features that share variables.
    Linked,
    /// Features that seldom share one, and more of them than a state has places.
    Apart,
}

const RARE_FEATURES: u64 = 60;

impl Dice {
    fn roll(&mut self, sides: u64) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        ((self.0 >> 33) % sides) as usize
    }

    fn features(&mut self) -> Features {
        match self.1 {
            Vocabulary::Linked => self.linked_features(),
            Vocabulary::Apart => self.features_apart(),
        }
    }

    fn features_apart(&mut self) -> Features {
        let mut features = Features::new();
        for _ in 0..self.roll(4) {
            let feature = match self.roll(4) {
                common @ 0..2 => ["f", "g"][common].into(),
                _ => format!("k{}", self.roll(RARE_FEATURES)),
            };
            features = match self.roll(40) {
                0 => features.with_variable([""; 0], "whole"),
                1 => features.with_variable([&feature], "link"),
                2..20 => features.with_variable([&feature], &feature),
                _ => features.with_atoms([&feature], [["p", "p", "q"][self.roll(3)]]),
            };
        }
        features
    }

    fn linked_features(&mut self) -> Features {
        let mut features = Features::new();
        for _ in 0..self.roll(5) / 2 {
            let path = [&["f"][..], &["f"], &["g", "h"], &["g"]][self.roll(4)];
            let term = match self.roll(if path == ["g"] { 2 } else { 5 }) {
                variable @ 0..2 => {
                    Term::Variable(format!("{}{variable}", path.len() + usize::from(path == ["f"])))
                }
                atoms => Term::Atoms(
                    [&["p"][..], &["q"], &["p", "q", "r"]][atoms - 2]
                        .iter()
                        .map(|&atom| atom.into())
                        .collect(),
                ),
            };
            features.push(path.iter().copied(), term);
        }
        features
    }

    fn decorate(&mut self, node: &mut Node) {
        if !matches!(node.kind(), NodeKind::Word | NodeKind::Empty) {
            *node = node.clone().with_features(self.features(), self.features());
        }
        node.children_mut().iter_mut().for_each(|child| self.decorate(child));
    }

    /// The grammar with features everywhere, and with two entries for each of its own.
    fn grammar(&mut self, skeleton: &Grammar) -> Grammar {
        let mut builder = Grammar::builder();
        for mut tree in skeleton.trees().iter().cloned() {
            self.decorate(tree.root_mut());
            builder.tree(tree);
        }
        for entry in skeleton.entries().iter().chain(skeleton.entries()) {
            builder.entry(
                entry.clone().with_equation(Equation::of_anchor(self.features(), self.features())),
            );
        }
        builder.start_features(self.features());
        builder.build().unwrap()
    }
}

/// The definition: some choice of an entry for each tree makes everything unify.
fn unifies(
    grammar: &Grammar,
    derivation: &Derivation,
    names: &Names,
    chosen: &mut Vec<Option<Entry>>,
) -> bool {
    let Some(next) = derivation.nodes().nth(chosen.len()) else {
        return unifies_with(grammar, derivation, names, chosen).is_some();
    };
    let leaves = next
        .tree()
        .root()
        .preorder()
        .filter(|node| matches!(node.kind(), NodeKind::Word | NodeKind::Anchor));
    let words: Vec<_> = leaves
        .zip(next.words())
        .filter(|(leaf, _)| leaf.kind() == NodeKind::Anchor)
        .map(|(_, &word)| derivation.input().token(word))
        .collect();
    let fits = |entry: &&Entry| {
        entry.trees() == [next.tree().name()]
            && entry.lexemes().iter().map(|lexeme| lexeme.text()).eq(words.iter().copied())
    };
    let mut choices = grammar
        .entries()
        .iter()
        .filter(fits)
        .cloned()
        .map(Some)
        .chain(words.is_empty().then_some(None));
    choices.any(|choice| {
        chosen.push(choice);
        (unifies(grammar, derivation, names, chosen), chosen.pop()).0
    })
}

fn unifies_with(
    grammar: &Grammar,
    derivation: &Derivation,
    names: &Names,
    chosen: &[Option<Entry>],
) -> Option<()> {
    let mut unifier = Unifier::new();
    let mut sides = Vec::new();
    for (user, entry) in derivation.nodes().zip(chosen) {
        let (mut scope, mut own) = (Scope::default(), Vec::new());
        let mut equation = entry.as_ref().map(|entry| &entry.equations()[0]);
        for node in grammar.tree(grammar.tree_named(user.tree().name())?).root().preorder() {
            let (top, bottom) = (unifier.fresh(), unifier.fresh());
            let lexical = equation
                .take_if(|_| node.kind() == NodeKind::Anchor)
                .map(|equation| [(top, equation.top()), (bottom, equation.bottom())]);
            for (side, features) in [(top, node.top()), (bottom, node.bottom())]
                .into_iter()
                .chain(lexical.into_iter().flatten())
            {
                unifier.describe(side, features, names, &mut scope).ok()?;
            }
            own.push((node.kind(), top, bottom));
        }
        sides.push(own);
    }
    for user in derivation.nodes() {
        let nodes = grammar.root(grammar.tree_named(user.tree().name())?).preorder();
        for (node, &(_, top, bottom)) in nodes.zip(&sides[user.index()]) {
            let Some(child) = user.children().find(|child| child.address() == Some(node.address()))
            else {
                unifier.unify(top, bottom).ok()?;
                continue;
            };
            unifier.unify(top, sides[child.index()][0].1).ok()?;
            for &(_, _, foot) in sides[child.index()].iter().filter(|side| side.0 == NodeKind::Foot)
            {
                unifier.unify(bottom, foot).ok()?;
            }
        }
    }
    unifier.describe(sides[0][0].1, grammar.start_features(), names, &mut Scope::default()).ok()
}

#[test]
fn the_forest_keeps_exactly_the_derivations_that_unify() {
    assert_forests_unify(Vocabulary::Linked);
}

#[test]
fn features_that_share_no_value_unify_apart() {
    assert_forests_unify(Vocabulary::Apart);
}

fn assert_forests_unify(vocabulary: Vocabulary) {
    let common = Features::new().with_atoms(["f", "g", "h"], ["p", "q", "r"]);
    let rare = Features::new().with_variable((0..RARE_FEATURES).map(|k| format!("k{k}")), "x");
    let names = Names::from_iter([&common, &rare]);
    let (mut kept, mut dropped) = (0, 0);
    for seed in 0..std::env::var("PROPTEST_CASES").map_or(300, |cases| cases.parse().unwrap()) {
        let skeleton = Grammars::any().generate(seed);
        let (grammar, plain) =
            (Dice(seed, vocabulary).grammar(&skeleton), Parser::new(&skeleton, Cyk).unwrap());
        for sentence in Language::new(&plain).samples(6, seed).take(4).map(Result::unwrap) {
            let all = plain.parse(&sentence).unwrap();
            let Some(total) =
                all.count().and_then(|count| count.to_u128()).filter(|&count| count <= 200)
            else {
                continue;
            };
            let unifying = all
                .derivations()
                .filter(|derivation| unifies(&grammar, derivation, &names, &mut Vec::new()));
            let expected: BTreeSet<_> = unifying.map(|derivation| derivation.to_string()).collect();
            (kept, dropped) = (kept + expected.len(), dropped + total as usize - expected.len());
            for parser in crate::parsers(&grammar) {
                let (parse, context) = (
                    parser.parse(&sentence).unwrap(),
                    format!("seed {seed}, {:?}: {sentence}", parser.schema()),
                );
                assert_eq!(parse.count().unwrap(), &(expected.len() as u64), "{context}");
                assert_eq!(
                    parse
                        .derivations()
                        .map(|derivation| derivation.to_string())
                        .collect::<BTreeSet<_>>(),
                    expected,
                    "{context}"
                );
                assert_eq!(parse.clash().is_some(), expected.is_empty(), "{context}");
            }
        }
    }
    println!("{kept} derivations kept, {dropped} dropped");
    assert!(kept > 500 && dropped > 500);
}
