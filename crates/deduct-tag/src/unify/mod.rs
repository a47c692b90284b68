//! Top and bottom unification (Vijay-Shanker & Joshi 1988), on whole forests and on one derivation.
//!
//! Both work through a tree's sites one at a time. The terms of this module:
//!
//! | term | meaning |
//! | --- | --- |
//! | site | a node where a tree may be substituted or adjoined; to *decide* it is to attach a tree there, or none |
//! | choice | a lexical entry for a tree, with a morphological analysis of each of its anchors |
//! | demand | one feature equation that a tree, its entry or its words impose on a node |
//! | state | the feature structures of a partly decided tree that can still matter. Its *roots* are the top of the tree's root, the bottom of its foot, and the top and bottom of each undecided site |
//! | move | what is done to a state at one site |
//! | part | a node of the forest, which covers some of the nodes of one elementary tree |
//! | signature | the set of states that a part reaches, over all choices |
//! | strand | a group of features that shares no variable with the others, and so can be unified apart |
//! | projection | the features of one strand in a state |
//! | fault | a clash at a node of one derivation |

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
        // The cache counts towards the limit on memory, so drop it if it would leave this sentence little room.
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
    /// Outermost features that are left out of unification, as when a clash is being explained.
    ignored: &'a [String],
    /// The one strand that is unified, if not all are.
    only: Option<Strand>,
}

impl<'a> Featured<'a> {
    fn ignoring(self, ignored: &'a [String]) -> Self {
        Self { ignored, ..self }
    }

    fn only(self, strand: Strand) -> Self {
        Self { only: Some(strand), ..self }
    }

    /// The strands that are unified.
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
