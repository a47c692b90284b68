//! Why no derivation of a sentence unifies: the search for the one that comes closest.
//!
//! The candidates are the smallest derivations, and then those that unify if one feature is
//! ignored. All bounds are counts, so that every run gives the same answer.

use std::cmp::Reverse;

use deduct_core::{Forest, Limits};

use super::choices::Chooser;
use super::diagnosis::{Examiner, Gravity};
use super::filter::filter_on_budget;
use super::walk::{Fault, Occasion, Walk};
use super::{FeatureClash, Featured};
use crate::derivation::{Derivation, smallest_first};
use crate::grammar::NodeKind;
use crate::selection::{Selection, Step};
use crate::support::IndexMap;

/// The most tokens that the smallest derivations that are tried may have together.
const TOKENS: usize = 5_000;
/// The most of those derivations.
const DERIVATIONS: usize = 500;
/// How many features are ignored, one at a time, to find further candidates.
const SUSPECTS: usize = 5;
/// The most pairs of signatures that those searches may combine together.
const COMBINATIONS: u64 = 200_000;
/// How many candidates have all their faults counted.
const SHORTLIST: usize = 40;
/// How many of those are tried with each analysis of their words.
const FINALISTS: usize = 4;

/// Derivations with their faults.
type Candidates = IndexMap<Derivation, Vec<Fault>>;

/// How far a derivation is from unifying. The fields are compared in order, and less is closer.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Distance {
    faults: usize,
    /// Of two near misses, the one without a trace or an elided word is likelier to be meant.
    empty_words: usize,
    gravity: Option<Gravity>,
    trees: usize,
}

struct Search<'a> {
    examiner: Examiner<'a>,
    selection: &'a Selection,
}

/// The clash that best explains why nothing in `forest` unifies. At a limit it is the best so far.
pub(crate) fn explain(
    featured: Featured<'_>,
    selection: &Selection,
    forest: &Forest<Step>,
    limits: &Limits,
) -> Option<FeatureClash> {
    featured.with_states(limits, |states| {
        let examiner = Examiner { featured, limits, states, chooser: Chooser::new(featured) };
        let mut search = Search { examiner, selection };
        let shortlist = search.shortlist(forest);
        let finalists = search.finalists(shortlist);
        search.closest(finalists)
    })
}

impl Search<'_> {
    fn distance(&self, derivation: &Derivation, faults: &[Fault]) -> Distance {
        let nodes = derivation.nodes().flat_map(|user| user.tree().root().preorder());
        Distance {
            faults: faults.len(),
            empty_words: nodes.filter(|node| node.kind() == NodeKind::Empty).count(),
            gravity: faults.first().map(|fault| self.examiner.gravity(fault)),
            trees: derivation.nodes().len(),
        }
    }

    /// The derivations with the fewest faulty nodes.
    fn shortlist(&mut self, forest: &Forest<Step>) -> Candidates {
        let wanted = (TOKENS / self.selection.input().len().max(1)).clamp(1, DERIVATIONS);
        let mut candidates = self.smallest(forest, wanted);
        // The smallest derivations of a long sentence are much alike, and may all be far off.
        if candidates.len() == wanted {
            let mut budget = COMBINATIONS;
            for feature in self.suspects(&candidates).into_iter().take(SUSPECTS) {
                if let Some(lenient) = self.unifying_without(feature, forest, &mut budget) {
                    candidates.extend(self.smallest(&lenient, wanted.div_ceil(SUSPECTS)));
                }
            }
        }
        // A walk stops at a tree that clashes with its own words, so later faults are not counted.
        let is_cut_short = |faults: &[Fault]| faults.iter().any(|f| f.occasion == Occasion::Entry);
        candidates.sort_by_cached_key(|derivation, faults| {
            (is_cut_short(faults), self.distance(derivation, faults))
        });
        candidates.truncate(SHORTLIST.min(wanted));
        candidates
    }

    /// The `most` smallest derivations, each with a fault for each of its faulty nodes.
    fn smallest(&mut self, forest: &Forest<Step>, most: usize) -> Candidates {
        let Examiner { featured, limits, .. } = self.examiner;
        let (mut candidates, mut bytes) = (Candidates::default(), forest.bytes());
        for derivation in smallest_first(self.selection, forest, limits).take(most) {
            bytes += derivation.bytes();
            let choices = self.examiner.chooser.choices_in(&derivation);
            let walk = Walk::new(featured, &derivation, &choices, self.examiner.states);
            candidates.insert(derivation, walk.faults);
            if !self.examiner.may_go_on() || limits.check(0, bytes).is_err() {
                break;
            }
        }
        candidates
    }

    /// The outermost features that clash, those with the least grave fault first, and then the most frequent.
    fn suspects(&self, candidates: &Candidates) -> Vec<String> {
        let mut suspects = IndexMap::default();
        for fault in candidates.values().flatten() {
            let (feature, gravity) = (self.examiner.feature(fault), self.examiner.gravity(fault));
            let (least, count) = suspects.entry(feature).or_insert((gravity, 0));
            (*least, *count) = (gravity.min(*least), *count + 1);
        }
        suspects.sort_by_cached_key(|_, &(least, count)| (least, Reverse(count)));
        suspects.into_keys().flatten().map(String::from).collect()
    }

    /// The derivations that unify if `feature` is ignored, unless they cost too much to find.
    fn unifying_without(
        &mut self,
        feature: String,
        forest: &Forest<Step>,
        budget: &mut u64,
    ) -> Option<Forest<Step>> {
        if *budget < forest.edge_count() as u64 || !self.examiner.may_go_on() {
            return None;
        }
        let (Examiner { featured, limits, states, .. }, ignored) = (&mut self.examiner, [feature]);
        let lenient = featured.ignoring(&ignored);
        filter_on_budget(lenient, self.selection, forest, limits, states, budget).ok()
    }

    /// Those of `shortlist` that are closest when their hidden faults are counted too.
    fn finalists(&mut self, shortlist: Candidates) -> Candidates {
        let (mut finalists, mut fewest) = (Candidates::default(), usize::MAX);
        for derivation in shortlist.into_keys() {
            let choices = self.examiner.chooser.choices_in(&derivation);
            let faults = self.examiner.faults(&derivation, &choices, fewest);
            fewest = fewest.min(faults.len());
            finalists.insert(derivation, faults);
            if !self.examiner.may_go_on() {
                break;
            }
        }
        finalists.retain(|_, faults| faults.len() == fewest);
        finalists.sort_by_cached_key(|derivation, faults| self.distance(derivation, faults));
        finalists.truncate(FINALISTS);
        finalists
    }

    /// The clash of the finalist that has the closest analysis.
    fn closest(&mut self, finalists: Candidates) -> Option<FeatureClash> {
        let mut examined = Vec::new();
        for (derivation, faults) in finalists {
            let diagnoses = self.examiner.diagnose(&derivation, faults);
            examined.push((
                self.distance(&derivation, &diagnoses[0].faults),
                derivation,
                diagnoses,
            ));
        }
        let (_, derivation, diagnoses) = examined.into_iter().min_by(|a, b| a.0.cmp(&b.0))?;
        self.examiner.report(&derivation, &diagnoses)
    }
}
