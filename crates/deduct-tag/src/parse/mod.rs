//! The derivation forest of a sentence.

mod marginals;
mod ties;
mod weights;

use deduct_core::{Count, Forest, ForestError, Limits, Statistics};
pub use marginals::Marginal;
pub use ties::{Ranking, Tie};
pub use weights::WeightError;

use crate::features::{explain, filter};
use crate::schema::{Action, Selection, Step};
use crate::{Derivation, FeatureClash, GaveUp, Input, Parser};

/// All derivations of a sentence, packed. Every schema gives one of these.
#[derive(Debug)]
pub struct Parse {
    selection: Selection,
    forest: Forest<Step>,
    /// The forest before features were applied, if they left nothing of it.
    clashing: Forest<Step>,
    /// Nothing if the forest is partial.
    count: Option<Count>,
    statistics: Statistics,
    limits: Limits,
}

impl Parse {
    /// Applies features and counts within `running`, which are the parser's limits with this sentence's clock.
    pub(crate) fn new(
        parser: &Parser,
        selection: Selection,
        forest: Forest<Step>,
        statistics: Statistics,
        running: &Limits,
    ) -> Result<Self, GaveUp> {
        let (forest, clashing) = match parser.grammar().featured() {
            None => (forest, Forest::default()),
            Some(featured) => match filter(featured, &selection, &forest, running) {
                Ok(filtered) if filtered.root().is_none() => (filtered, forest),
                Ok(filtered) => (filtered, Forest::default()),
                Err(error) => return Err(GaveUp::filtering(error, &statistics)),
            },
        };
        let count = match forest.count_within(running) {
            _ if parser.may_be_partial && is_partial(&forest) => None,
            Ok(count) => Some(count),
            Err(ForestError::Stopped(stop)) => return Err(GaveUp::stopped(stop, &statistics)),
            Err(_) => Some(Count::INFINITE),
        };
        Ok(Self { selection, forest, clashing, count, statistics, limits: parser.limits().clone() })
    }

    /// The trees that the schema was given.
    pub fn selection(&self) -> &Selection {
        &self.selection
    }

    /// The limits of the parser that made this.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// The sentence.
    pub fn input(&self) -> &Input {
        self.selection.input()
    }

    /// Whether there is a derivation.
    pub fn is_accepted(&self) -> bool {
        self.forest.root().is_some()
    }

    /// The number of derivations, or `None` if the schema found only some of them. Of this project's
    /// schemata only split-spine does that, on the few grammars that it admits beyond its class.
    pub fn count(&self) -> Option<&Count> {
        self.count.as_ref()
    }

    /// The work that the schema did.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    /// Every derivation once, those with the fewest trees first, each built only when it is asked
    /// for. There may be infinitely many.
    pub fn derivations(&self) -> impl Iterator<Item = Derivation> {
        smallest_first(&self.selection, &self.forest, &Limits::none())
    }

    /// Whether the trees derive the sentence, and it is rejected only because their features clash.
    pub fn is_rejected_by_features(&self) -> bool {
        self.clashing.root().is_some()
    }

    /// For a sentence that is rejected only for its features: a clash in the derivation that comes
    /// closest to unifying, of those that a bounded search finds.
    pub fn clash(&self) -> Option<FeatureClash> {
        let featured = self.selection.grammar().featured()?;
        explain(featured, &self.selection, &self.clashing, &self.limits.start())
    }
}

/// The derivations of `forest`, those with the fewest trees first, until a limit is met.
pub(crate) fn smallest_first<'a>(
    selection: &'a Selection,
    forest: &'a Forest<Step>,
    limits: &Limits,
) -> impl Iterator<Item = Derivation> + use<'a> {
    let size = |step: Step| f64::from(u8::from(selection.head_of(step.node).is_some()));
    let proofs = forest.ranked_within(limits, size).into_iter().flatten();
    proofs.map(|proof| Derivation::new(selection, &proof))
}

/// The steps of all edges.
fn steps(forest: &Forest<Step>) -> impl Iterator<Item = Step> {
    forest.nodes().flat_map(|node| forest.edges(node)).filter_map(|edge| edge.label())
}

/// Whether some proof may stand for several derivations.
fn is_partial(forest: &Forest<Step>) -> bool {
    steps(forest).any(|step| step.is_partial)
        || (steps(forest).any(|step| step.action == Action::Interleave) && interleaves(forest))
}

/// Whether some proof attaches two trees at one node, and so stands for several derivations.
fn interleaves(forest: &Forest<Step>) -> bool {
    // For each node, the sites in its own tree with an attaching and with an interleaving step. Sites
    // 64 apart share a bit, which can cost a count but never falsify one.
    let mut sites = vec![[0u64; 2]; forest.nodes().len()];
    for component in forest.components() {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (node, edge) in component
                .nodes()
                .flat_map(|node| forest.edges(node).iter().map(move |edge| (node, edge)))
            {
                let step = edge.label().filter(|step| step.attaches());
                let mut seen = [0; 2];
                step.iter().for_each(|step| {
                    seen[usize::from(step.action == Action::Interleave)] =
                        1 << (step.node.index() % 64)
                });
                for [attached, interleaved] in edge
                    .premises()
                    .rev()
                    .skip(step.iter().len())
                    .map(|premise| sites[premise.index()])
                {
                    if seen[0] & interleaved != 0 || seen[1] & attached != 0 {
                        return true;
                    }
                    seen = [seen[0] | attached, seen[1] | interleaved];
                }
                let old = sites[node.index()];
                sites[node.index()] = [old[0] | seen[0], old[1] | seen[1]];
                changed |= component.is_cyclic() && sites[node.index()] != old;
            }
        }
    }
    false
}
