//! Dropping most of a forest by one strand, before it is split by all.
//!
//! Splitting works from the leaves up, and so cannot know that a part will fit nowhere. With one strand
//! there are few signatures, and it is cheap to find out. The sieve drops only edges that are in no
//! derivation that unifies, and keeps the others in order, so the strand does not show in the result.

use std::cmp::Reverse;

use deduct_core::{Edge, Forest, ForestBuilder, Limits, NodeId};
use smallvec::SmallVec;

use super::Featured;
use super::choices::{Choice, is_site};
use super::split::Splitter;
use super::states::States;
use super::strands::Strand;
use crate::schema::{Instance, Selection, Step};

/// A cache tries so many anchored trees at first, and then a few of each sentence.
const FIRST_TRIALS: usize = 128;
const LATER_TRIALS: usize = 2;
/// A strand is worth a pass if it stops one tree in so many.
const LEAST_SHARE: usize = 8;
/// A sieve that needs more combinations for each edge is no short cut.
const COMBINATIONS_PER_EDGE: u64 = 8;

/// How often each strand has kept an anchored tree from standing as it is, with nothing adjoined. Such a
/// tree needs a particular helper, and is useless in most of the places where its skeleton fits.
#[derive(Debug, Default)]
pub(super) struct Tally {
    trials: usize,
    clashes: Vec<usize>,
}

/// `forest` without the edges that one strand rules out, if that is worth while.
pub(super) fn sieve(
    featured: Featured<'_>,
    selection: &Selection,
    forest: &Forest<Step>,
    limits: &Limits,
    states: &mut States,
) -> Option<Forest<Step>> {
    // On a cycle, one strand may grow without bound where the others would have ended it.
    if featured.unification.strands.len() == 1 || forest.is_cyclic() || forest.root().is_none() {
        return None;
    }
    let _span = tracing::debug_span!("sieve").entered();
    let strand = strictest(featured, selection, states)?;
    sift(featured.only(strand), selection, forest, limits, states)
}

/// Nothing at a limit. If that is not one which only the sieve meets, the caller will meet it too.
fn sift(
    featured: Featured<'_>,
    selection: &Selection,
    forest: &Forest<Step>,
    limits: &Limits,
    states: &mut States,
) -> Option<Forest<Step>> {
    let mut budget = COMBINATIONS_PER_EDGE * forest.edge_count() as u64;
    let splitter = Splitter::new(featured, selection, forest, limits, states);
    let numbers = splitter.split(&mut budget, |number, _| Some(number as u32)).ok()?;
    let mut is_kept = vec![false; forest.edge_count()];
    for number in numbers.nodes().flat_map(|node| numbers.edges(node)).filter_map(Edge::label) {
        is_kept[number as usize] = true;
    }
    drop(numbers);

    let (mut builder, mut is_kept) = (ForestBuilder::new(), is_kept.into_iter());
    let mut copies: Vec<Option<NodeId>> = vec![None; forest.nodes().len()];
    for node in forest.nodes() {
        for (edge, _) in forest.edges(node).iter().zip(&mut is_kept).filter(|&(_, kept)| kept) {
            let premises: SmallVec<[_; 2]> =
                edge.premises().filter_map(|premise| copies[premise.index()]).collect();
            copies[node.index()] = Some(builder.add(copies[node.index()], &premises, edge.label()));
        }
    }
    let goals = forest.edges(forest.root()?).iter().flat_map(Edge::premises);
    let goals: Vec<_> = goals.filter_map(|goal| copies[goal.index()]).collect();
    builder.finish(&goals, &limits.holding(forest.bytes())).ok()
}

/// The strand that has stopped the most trees, if those are enough.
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
