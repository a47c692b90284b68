//! Dropping most of a forest by one strand, before it is split by all.
//!
//! Splitting works from the leaves up, and so cannot know that a part will fit nowhere. With one strand
//! there are few signatures, and it is cheap to find out. The sieve drops only edges that are in no
//! derivation that unifies, and keeps the others in order, so the choice of strand changes no result.

use std::cmp::Reverse;

use deduct_core::{Forest, Limits};

use super::Featured;
use super::choices::{Choice, is_site};
use super::split::{Record, Source, Splitter};
use super::states::States;
use super::strands::Strand;
use crate::selection::{Instance, Selection, Step};
use crate::support::id;

/// How many anchored trees are sampled to choose the strand: at first, and then for each later sentence.
const FIRST_TRIALS: usize = 128;
const LATER_TRIALS: usize = 2;
/// The extra pass is made only if the strand fails on at least one in this many sampled trees.
const LEAST_SHARE: usize = 8;
/// The pass is abandoned beyond this many combinations for each edge, since it then saves nothing.
const COMBINATIONS_PER_EDGE: u64 = 8;

/// For each strand, how many sampled trees clash in it when nothing is adjoined to them. Such a tree
/// needs a particular adjunction, so it fails in most of the places where it fits without features.
#[derive(Debug, Default)]
pub(super) struct Tally {
    trials: usize,
    clashes: Vec<usize>,
}

/// The edges of `forest` that one strand leaves, in order, if it is worth while to find them.
pub(super) fn sieve(
    featured: Featured<'_>,
    selection: &Selection,
    forest: &Forest<Step>,
    limits: &Limits,
    states: &mut States,
) -> Option<Vec<Source>> {
    // On a cycle, one strand may grow without bound where the others would have ended it.
    if featured.unification.strands.len() == 1 || forest.is_cyclic() {
        return None;
    }
    let _span = tracing::debug_span!("sieve").entered();
    let strand = strictest(featured, selection, states)?;
    let featured = featured.only(strand);
    let budget = COMBINATIONS_PER_EDGE * forest.edge_count() as u64;
    let mut splitter = Splitter::<Trail>::new(featured, selection, forest, limits, states, budget);
    // If the budget is not what stops this, the same limit will stop the caller.
    splitter.split_all().ok()?;
    let (trail, goals) = splitter.finish();
    Some(trail.leading_to(&goals))
}

id! {
    /// A node of a [`Trail`].
    Split
}

/// The edges between splits, premises first, each with the edge that it stems from.
#[derive(Default)]
struct Trail {
    /// The head and two premises. The head stands in for a missing one.
    edges: Vec<([Split; 3], Source)>,
    splits: usize,
}

impl Record for Trail {
    type Node = Split;

    #[inline(always)]
    fn add(
        &mut self,
        head: Option<Split>,
        premises: &[Split],
        _: Option<Step>,
        source: Source,
    ) -> Split {
        let is_new = head.is_none();
        let head = head.unwrap_or(Split::new(self.splits));
        self.splits += usize::from(is_new);
        let premise = |k| premises.get(k).copied().unwrap_or(head);
        self.edges.push(([head, premise(0), premise(1)], source));
        head
    }

    fn bytes(&self) -> usize {
        size_of_val(&*self.edges)
    }
}

impl Trail {
    /// The sources of the edges that are in a proof of some goal, each once.
    fn leading_to(self, goals: &[Split]) -> Vec<Source> {
        let mut is_useful = vec![false; self.splits];
        goals.iter().for_each(|goal| is_useful[goal.index()] = true);
        let mut sources = Vec::new();
        for &([head, first, last], source) in self.edges.iter().rev() {
            if is_useful[head.index()] {
                is_useful[first.index()] = true;
                is_useful[last.index()] = true;
                if sources.last() != Some(&source) {
                    sources.push(source);
                }
            }
        }
        sources.reverse();
        sources
    }
}

/// The strand in which the most sampled trees clash, if there are enough of them.
fn strictest(featured: Featured<'_>, selection: &Selection, states: &mut States) -> Option<Strand> {
    let mut tally = std::mem::take(&mut states.tally);
    tally.clashes.resize(featured.unification.strands.len(), 0);
    let trees = selection.tree_count();
    let trials = FIRST_TRIALS.saturating_sub(tally.trials).max(LATER_TRIALS).min(trees);
    tally.trials += trials;
    for instance in (0..trials).map(|k| Instance::new((2 * k + 1) * trees / (2 * trials))) {
        let anchored = selection.instance(instance);
        let choices = featured.choices(selection.input(), anchored, selection.entries(instance));
        for strand in featured.strands() {
            let stands = |choice| stands_alone(featured.only(strand), choice, states);
            if !choices.is_empty() && !choices.iter().any(stands) {
                tally.clashes[strand.index()] += 1;
            }
        }
    }
    let strictest = featured.strands().min_by_key(|strand| Reverse(tally.clashes[strand.index()]));
    let strictest =
        strictest.filter(|strand| LEAST_SHARE * tally.clashes[strand.index()] >= tally.trials);
    states.tally = tally;
    strictest
}

fn stands_alone(featured: Featured<'_>, choice: &Choice<'_>, states: &mut States) -> bool {
    let root = featured.grammar.root(choice.tree);
    let first_site = 1 + usize::from(root.is_on_spine());
    let Some(first) = states.first(featured, choice) else { return false };
    let mut sites = root.preorder().filter(is_site);
    sites.try_fold(first, |state, _| states.step(state, first_site, None)).is_some()
}
