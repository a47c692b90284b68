//! Top and bottom unification (Vijay-Shanker & Joshi 1988), on whole forests and on one derivation.
//!
//! Both work through a tree's sites one at a time. A *state* is a snapshot of what can still matter:
//! the root's top, the foot's bottom, and the top and bottom of each site that is not yet decided.

mod choices;
mod clash;
mod diagnosis;
mod explain;
mod filter;
mod resolve;
mod signatures;
mod states;
mod walk;

use std::borrow::Cow;
use std::sync::{Mutex, PoisonError};

pub use clash::FeatureClash;
use deduct_features::{Features, Names};
pub(crate) use explain::explain;
pub(crate) use filter::{FilterError, filter};
pub(crate) use resolve::resolve;
use states::States;

use crate::{Equation, Grammar, GrammarBuilder, HashMap};

/// States beyond this much memory are not kept for the next sentence.
const CACHE_BYTES: usize = 48 << 20;

/// What a grammar with features keeps for unification.
#[derive(Debug)]
pub(crate) struct Unification {
    names: Names,
    /// By name, the number of each template.
    templates: HashMap<String, usize>,
    /// By entry, the first entry with the same features.
    entry_classes: Vec<usize>,
    parsing: Caches,
    /// Apart, so that explanations do not crowd out what parsing needs.
    explaining: Caches,
}

/// Caches that no thread is using. Sentences repeat each other's unifications.
#[derive(Debug, Default)]
struct Caches(Mutex<Vec<States>>);

impl Unification {
    /// Nothing, if the grammar has no features.
    pub(crate) fn new(definition: &GrammarBuilder) -> Option<Self> {
        definition.descriptions().find(|features| !features.is_empty())?;
        let mut firsts = HashMap::default();
        let entries = definition.entries.iter().enumerate();
        Some(Self {
            names: definition.descriptions().collect(),
            templates: definition
                .templates
                .iter()
                .enumerate()
                .map(|(number, template)| (template.name().into(), number))
                .collect(),
            entry_classes: entries
                .map(|(number, entry)| {
                    *firsts.entry((entry.equations(), entry.templates())).or_insert(number)
                })
                .collect(),
            parsing: Caches::default(),
            explaining: Caches::default(),
        })
    }
}

impl Caches {
    /// Does `work` with a cache that an earlier sentence has filled, if there is one.
    fn with_states<T>(&self, work: impl FnOnce(&mut States) -> T) -> T {
        let idle = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut states = idle().pop().unwrap_or_default();
        let result = work(&mut states);
        if states.bytes() <= CACHE_BYTES {
            idle().push(states);
        }
        result
    }
}

impl GrammarBuilder {
    /// Every description of features in the grammar.
    pub(crate) fn descriptions(&self) -> impl Iterator<Item = &Features> {
        let nodes = self
            .trees
            .iter()
            .flat_map(|tree| tree.root().preorder())
            .flat_map(|node| [node.top(), node.bottom()]);
        let equations = (self.trees.iter().map(|tree| tree.equations()))
            .chain(self.entries.iter().map(|entry| entry.equations()))
            .chain(self.templates.iter().map(|template| template.equations()));
        let equations =
            equations.flatten().flat_map(|equation: &Equation| [equation.top(), equation.bottom()]);
        nodes
            .chain(equations)
            .chain(self.morphology.values().flatten().map(|analysis| analysis.features()))
            .chain([&self.start_features])
    }
}

/// A grammar with features.
#[derive(Clone, Copy)]
pub(crate) struct Featured<'a> {
    grammar: &'a Grammar,
    unification: &'a Unification,
    /// Outermost features of which the grammar is taken to say nothing.
    ignored: &'a [String],
}

impl<'a> Featured<'a> {
    fn ignoring(self, ignored: &'a [String]) -> Self {
        Self { ignored, ..self }
    }

    /// `features` without those that are ignored.
    fn heeded<'f>(self, features: &'f Features) -> Cow<'f, Features> {
        let is_ignored = |path: &[String]| path.first().is_some_and(|f| self.ignored.contains(f));
        let mut heeded = Cow::Borrowed(features);
        if features.terms().any(|(path, _)| is_ignored(path)) {
            heeded.to_mut().retain(|path, _| !is_ignored(path));
        }
        heeded
    }
}

impl Grammar {
    pub(crate) fn featured(&self) -> Option<Featured<'_>> {
        self.unification().map(|unification| Featured { grammar: self, unification, ignored: &[] })
    }
}
