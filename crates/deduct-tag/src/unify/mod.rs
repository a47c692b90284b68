//! Top and bottom unification (Vijay-Shanker & Joshi 1988), on whole forests and on one derivation.
//!
//! Both work through a tree's sites one at a time. A *state* is a snapshot of what can still matter:
//! the root's top, the foot's bottom, and the top and bottom of each site that is not yet decided.

mod bundles;
mod choices;
mod clash;
mod demands;
mod diagnosis;
mod explain;
mod filter;
mod firsts;
mod moves;
mod projections;
mod resolve;
mod sieve;
mod signatures;
mod split;
mod states;
mod strands;
mod walk;

use std::sync::{Mutex, PoisonError};

pub use clash::FeatureClash;
use deduct_core::{Limits, Stop};
use deduct_features::Names;
pub(crate) use explain::explain;
pub(crate) use filter::filter;
pub(crate) use resolve::resolve;
pub(crate) use split::FilterError;
use states::States;
use strands::{Strand, Strands};

use crate::grammar::{Grammar, GrammarBuilder};
use crate::support::HashMap;

/// States beyond this much memory are not kept for the next sentence.
const CACHE_BYTES: usize = 48 << 20;

/// What a grammar with features keeps for unification.
#[derive(Debug)]
struct Unification {
    names: Names,
    strands: Strands,
    /// By name, the number of each template.
    templates: HashMap<String, usize>,
    /// By entry, the first entry with the same features.
    entry_classes: Vec<usize>,
}

/// Caches that no thread is using. Sentences repeat each other's unifications.
#[derive(Debug, Default)]
struct Caches(Mutex<Vec<States>>);

impl Unification {
    fn new(definition: &GrammarBuilder) -> Self {
        let mut firsts = HashMap::default();
        let entries = definition.entries.iter().enumerate();
        Self {
            names: definition.descriptions().collect(),
            strands: Strands::new(definition),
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
        }
    }
}

impl Featured<'_> {
    /// Does `work` with all the features of `grammar`, unless it has none.
    pub(crate) fn with<T>(grammar: &Grammar, work: impl FnOnce(Featured<'_>) -> T) -> Option<T> {
        grammar.has_features().then(|| {
            let unification = &grammar.cached(|| Unification::new(grammar.definition()));
            work(Featured { grammar, unification, ignored: &[], only: None })
        })
    }

    /// Makes the tables that all sentences share.
    pub(crate) fn prepare(grammar: &Grammar) {
        Self::with(grammar, |_| ());
    }

    /// Does `work` with a cache that an earlier sentence has filled, if there is one.
    fn with_states<T>(self, limits: &Limits, work: impl FnOnce(&mut States) -> T) -> T {
        let caches = self.grammar.cached(Caches::default);
        let idle = || caches.0.lock().unwrap_or_else(PoisonError::into_inner);
        // A cache counts towards the limit, and what other sentences left there must not crowd this one out.
        let is_small = |states: &States| limits.check(0, 4 * states.bytes()) != Err(Stop::Memory);
        let kept = idle().pop();
        let mut states = kept.filter(is_small).unwrap_or_default();
        let result = work(&mut states);
        if states.bytes() <= CACHE_BYTES {
            idle().push(states);
        }
        result
    }
}

/// A grammar with features.
#[derive(Clone, Copy)]
pub(crate) struct Featured<'a> {
    grammar: &'a Grammar,
    unification: &'a Unification,
    /// Outermost features of which the grammar is taken to say nothing.
    ignored: &'a [String],
    /// The one strand of which it is taken to speak, if not of all.
    only: Option<Strand>,
}

impl<'a> Featured<'a> {
    fn ignoring(self, ignored: &'a [String]) -> Self {
        Self { ignored, ..self }
    }

    fn only(self, strand: Strand) -> Self {
        Self { only: Some(strand), ..self }
    }

    /// The strands that are heeded.
    fn strands(self) -> impl Iterator<Item = Strand> {
        let all = self.unification.strands.all();
        all.filter(move |&strand| self.only.is_none_or(|only| only == strand))
    }

    fn ignores(self, path: &[String]) -> bool {
        path.first().is_some_and(|feature| self.ignored.contains(feature))
    }

    fn heeds(self, path: &[String]) -> bool {
        let is_elsewhere = |only| self.strand_of(path).is_some_and(|strand| strand != only);
        !self.ignores(path) && !self.only.is_some_and(is_elsewhere)
    }

    fn strand_of(self, path: &[String]) -> Option<Strand> {
        self.unification.strands.of_path(path)
    }
}
