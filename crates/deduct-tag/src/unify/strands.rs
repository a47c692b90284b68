//! Which features can be unified apart from each other.
//!
//! Outermost features are in one *strand* if some variable joins them. No value is in two strands, so
//! a derivation unifies if its features do in each strand.

use deduct_features::{Features, Term};

use super::bundles::CAPACITY;
use crate::grammar::{Equation, GrammarBuilder, Tree, TreeId};
use crate::support::{HashMap, IndexSet, id};

id! {
    /// Outermost features that share no value with any other.
    pub(super) Strand
}

/// A state has room for this many strands. Further ones are merged with earlier ones, which changes no answer.
const MOST_STRANDS: usize = CAPACITY * CAPACITY;

#[derive(Debug)]
pub(super) struct Strands {
    /// Empty if all features are one strand.
    of_feature: HashMap<String, Strand>,
    count: usize,
    /// See [`of_nodes`](Self::of_nodes).
    of_nodes: Vec<Box<[Option<Strand>]>>,
}

impl Strands {
    pub(super) fn new(definition: &GrammarBuilder) -> Self {
        let mut links = Links::new();
        // An entry shares its variables with whichever tree it anchors.
        let entries = definition.entries.iter().flat_map(|entry| sides(entry.equations()));
        let lexical = links.add_scope(entries, &Variables::default());
        for tree in &definition.trees {
            links.add_scope(nodes(tree).chain(sides(tree.equations())), &lexical);
        }
        for template in &definition.templates {
            links.add_scope(sides(template.equations()), &Variables::default());
        }
        let analyses = definition.morphology.values().flatten().map(|analysis| analysis.features());
        for features in analyses.chain([&definition.start_features]) {
            links.add_scope([features], &Variables::default());
        }
        let mut strands = links.into_strands();
        let of_tree = |tree| {
            let paths = nodes(tree).flat_map(Features::terms).map(|(path, _)| path);
            paths.map(|path| strands.of_path(path)).collect()
        };
        strands.of_nodes = definition.trees.iter().map(of_tree).collect();
        strands
    }

    pub(super) fn len(&self) -> usize {
        self.count
    }

    pub(super) fn all(&self) -> impl Iterator<Item = Strand> + use<> {
        (0..self.count).map(Strand::new)
    }

    /// The strand of an outermost feature.
    pub(super) fn of(&self, feature: &str) -> Strand {
        self.of_feature.get(feature).copied().unwrap_or(Strand(0))
    }

    /// The strand of a path. The empty path is in all.
    pub(super) fn of_path(&self, path: &[String]) -> Option<Strand> {
        path.first().map(|feature| self.of(feature))
    }

    /// The strand of each term in the top and then the bottom of each of a tree's nodes, in preorder.
    pub(super) fn of_nodes(&self, tree: TreeId) -> &[Option<Strand>] {
        &self.of_nodes[tree.index()]
    }
}

fn nodes(tree: &Tree) -> impl Iterator<Item = &Features> {
    tree.root().preorder().flat_map(|node| [node.top(), node.bottom()])
}

fn sides(equations: &[Equation]) -> impl Iterator<Item = &Features> {
    equations.iter().flat_map(|equation| [equation.top(), equation.bottom()])
}

/// For each variable, the number of an outermost feature under which it occurs.
type Variables<'a> = HashMap<&'a str, usize>;

/// Stands for the empty path: a whole top or bottom.
const WHOLE: usize = 0;

/// Disjoint sets of outermost features.
struct Links<'a> {
    features: IndexSet<Option<&'a str>>,
    /// For each feature an earlier one of its set, or itself if it is the first.
    parents: Vec<usize>,
    /// Whether a whole top or bottom may be an atom, which clashes with any feature.
    has_atomic_whole: bool,
}

impl<'a> Links<'a> {
    fn new() -> Self {
        Self {
            features: IndexSet::from_iter([None]),
            parents: vec![WHOLE],
            has_atomic_whole: false,
        }
    }

    /// Links what shares a variable, within these descriptions or with `outer`.
    fn add_scope(
        &mut self,
        descriptions: impl IntoIterator<Item = &'a Features>,
        outer: &Variables<'a>,
    ) -> Variables<'a> {
        let mut variables = Variables::default();
        for (path, term) in descriptions.into_iter().flat_map(Features::terms) {
            let (feature, is_new) = self.features.insert_full(path.first().map(String::as_str));
            self.parents.extend(is_new.then_some(feature));
            if let Term::Variable(name) = term {
                let known = outer.get(name.as_str()).copied();
                let other = known.unwrap_or_else(|| *variables.entry(name).or_insert(feature));
                let (a, b) = (self.first(feature), self.first(other));
                self.parents[a.max(b)] = a.min(b);
            } else {
                self.has_atomic_whole |= feature == WHOLE;
            }
        }
        variables
    }

    fn first(&mut self, mut feature: usize) -> usize {
        while self.parents[feature] != feature {
            self.parents[feature] = self.parents[self.parents[feature]];
            feature = self.parents[feature];
        }
        feature
    }

    fn into_strands(mut self) -> Strands {
        let firsts: Vec<_> = (1..self.parents.len()).map(|feature| self.first(feature)).collect();
        // If a whole top or bottom is also the value of a feature, all features are connected through it.
        if self.has_atomic_whole || firsts.contains(&WHOLE) {
            return Strands { of_feature: HashMap::default(), count: 1, of_nodes: Vec::new() };
        }
        let mut sets = IndexSet::default();
        let strands = firsts.iter().map(|first| sets.insert_full(first).0 % MOST_STRANDS);
        let names = self.features.iter().flatten().map(|&name| name.into());
        let of_feature = names.zip(strands.map(Strand::new)).collect();
        Strands { of_feature, count: sets.len().clamp(1, MOST_STRANDS), of_nodes: Vec::new() }
    }
}
