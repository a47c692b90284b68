//! The derivation forest of a sentence.

mod anchored;
mod empty_arcs;
mod marginals;
mod packed;
mod rebuild;
mod ties;
mod weights;

use std::sync::Arc;

use anchored::AnchoredForest;
pub use anchored::AnchoredTree;
use deduct_core::{Count, Forest, ForestError, Limits, Meter, Proof, Semiring, Statistics, Stop};
pub use marginals::Marginal;
use once_cell::race::OnceBox;
pub use packed::{Attachment, Choice, PackedForest, PackedNode};
pub use ties::{Ranking, Tie};
pub use weights::WeightError;

use crate::derivation::{Derivation, size, smallest_proofs};
use crate::selection::{Action, Selection, Step};
use crate::text::Input;
use crate::unify::{FeatureClash, Featured, FilterError, explain, filter};

/// All derivations of a sentence or a lattice, packed. Every schema gives one of these.
#[derive(Clone, Debug)]
pub struct Parse {
    selection: Selection,
    forest: Arc<Forest<Step>>,
    /// The forest before features were applied, if they left nothing of it.
    clashing: Arc<Forest<Step>>,
    /// Nothing if the forest is partial.
    count: Option<Count>,
    statistics: Statistics,
    limits: Limits,
    anchored: Arc<OnceBox<AnchoredForest>>,
    /// The logarithm of the user's own weight for each anchored tree. `forest` is then `anchored`'s.
    own_weights: Option<Arc<[f64]>>,
}

impl Parse {
    /// Applies features and counts within `limits`, whose clock is running.
    pub(crate) fn new(
        selection: Selection,
        forest: Forest<Step>,
        statistics: &Statistics,
        may_be_partial: bool,
        limits: &Limits,
    ) -> Result<Self, FilterError> {
        let running = &limits.holding(selection.bytes());
        let filtered = Featured::with(selection.grammar(), |featured| {
            filter(featured, &selection, &forest, running)
        });
        let (forest, clashing) = match filtered.transpose()? {
            None => (forest, Forest::default()),
            Some(filtered) if filtered.root().is_none() => (filtered, forest),
            Some(filtered) => {
                drop(forest);
                (filtered, Forest::default())
            }
        };
        Ok(Self {
            count: count(&forest, may_be_partial, running)?,
            selection,
            forest: Arc::new(forest),
            clashing: Arc::new(clashing),
            statistics: statistics.clone(),
            limits: limits.clone(),
            anchored: Arc::default(),
            own_weights: None,
        })
    }

    /// Adds what the schema does not see of a lattice. `empty_paths` has its proofs of the empty sentence.
    pub(crate) fn with_empty_arcs(
        mut self,
        empty_paths: Forest<Step>,
        may_be_partial: bool,
        running: &Limits,
    ) -> Result<Self, FilterError> {
        let lattice = self.selection.transitions();
        let Some(lattice) = lattice.filter(|all| all.has_choices() || empty_paths.root().is_some())
        else {
            return Ok(self);
        };
        let (trees, beside) = (self.selection.clone(), running.holding(self.forest_bytes()));
        let empty = Self::new(trees, empty_paths, &self.statistics, may_be_partial, &beside)?;
        let beside = beside.holding(self.selection.bytes() + empty.forest_bytes());
        let forest = empty_arcs::spell_out(lattice, &self.forest, &empty.forest, &beside)?;
        if forest.root().is_some() {
            self.clashing = Arc::default();
        } else if !self.is_rejected_by_features() {
            self.clashing = empty.clashing;
        }
        self.forest = Arc::new(forest);
        let running = running.holding(self.selection.bytes());
        self.count = count(&self.forest, may_be_partial, &running)?;
        Ok(self)
    }

    /// What the forests and the count take.
    pub(crate) fn forest_bytes(&self) -> usize {
        self.forest.bytes()
            + self.clashing.bytes()
            + self.count.as_ref().map_or(0, Count::heap_bytes)
    }

    /// The limits for a question that begins now, less what is held beside the forest that it works on.
    fn room(&self) -> Limits {
        let count = self.count.as_ref().map_or(0, Count::heap_bytes);
        self.limits.start().holding(self.selection.bytes() + count)
    }

    /// The trees that the schema was given.
    pub fn selection(&self) -> &Selection {
        &self.selection
    }

    /// The limits for each question: those of the parser that made this, unless others were set.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Sets the limits for each question, as when those of the parser were cancelled.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// The sentence, or the lattice.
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
        smallest_proofs(&self.selection, &self.forest, &Limits::none())
            .map(|proof| self.read(&proof))
    }

    /// Like [`derivations`](Self::derivations), but within the [`limits`](Self::limits). If one is met,
    /// that is the last item.
    pub fn try_derivations(&self) -> Result<impl Iterator<Item = Result<Derivation, Stop>>, Stop> {
        let mut ranked = match self.forest.ranked_within(&self.room(), size(&self.selection)) {
            Err(ForestError::Stopped(stop)) => return Err(stop),
            ranked => ranked.ok(),
        };
        Ok(std::iter::from_fn(move || match ranked.as_mut()?.next() {
            Some(proof) => Some(Ok(self.read(&proof))),
            None => ranked.take()?.stop().map(Err),
        }))
    }

    fn read(&self, proof: &Proof<Step>) -> Derivation {
        let derivation = Derivation::new(&self.selection, proof);
        match self.own_weights {
            Some(_) => derivation.with_ln_weight(proof.labels().map(|s| self.ln_weight(s)).sum()),
            None => derivation,
        }
    }

    /// Whether the trees derive the sentence, and it is rejected only because their features clash.
    pub fn is_rejected_by_features(&self) -> bool {
        self.clashing.root().is_some()
    }

    /// For a sentence that is rejected only for its features: a clash in the derivation that comes
    /// closest to unifying, of those that a bounded search finds.
    pub fn clash(&self) -> Option<FeatureClash> {
        let explain = |featured: Featured<'_>| {
            explain(featured, &self.selection, &self.clashing, &self.room())
        };
        Featured::with(self.selection.grammar(), explain)?
    }
}

/// Nothing if the forest is partial.
fn count(
    forest: &Forest<Step>,
    may_be_partial: bool,
    running: &Limits,
) -> Result<Option<Count>, Stop> {
    if may_be_partial && is_partial(forest, running)? {
        return Ok(None);
    }
    match forest.count_within(running) {
        Ok(count) => Ok(Some(count)),
        Err(ForestError::Stopped(stop)) => Err(stop),
        Err(_) => Ok(Some(Count::INFINITE)),
    }
}

/// The steps of all edges.
fn steps(forest: &Forest<Step>) -> impl Iterator<Item = Step> {
    forest.nodes().flat_map(|node| forest.edges(node)).filter_map(|edge| edge.label())
}

/// Whether some proof may stand for several derivations.
fn is_partial(forest: &Forest<Step>, limits: &Limits) -> Result<bool, Stop> {
    Ok(steps(forest).any(|step| step.is_partial)
        || (steps(forest).any(|step| step.action == Action::Interleave)
            && interleaves(forest, limits)?))
}

/// Whether some proof attaches two trees at one node, and so stands for several derivations.
fn interleaves(forest: &Forest<Step>, limits: &Limits) -> Result<bool, Stop> {
    let mut meter = Meter::new(limits);
    meter.hold(forest.bytes() + forest.nodes().len() * size_of::<[u64; 2]>())?;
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
                meter.tick(1, || 0)?;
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
                        return Ok(true);
                    }
                    seen = [seen[0] | attached, seen[1] | interleaved];
                }
                let old = sites[node.index()];
                sites[node.index()] = [old[0] | seen[0], old[1] | seen[1]];
                changed |= component.is_cyclic() && sites[node.index()] != old;
            }
        }
    }
    Ok(false)
}
