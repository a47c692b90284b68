//! The share of a sentence's weight that each anchored tree has.

use std::collections::BTreeMap;

use deduct_core::semiring::LogProbability;
use deduct_core::{Edge, Limits, Semiring, Stop, Values};
use smallvec::SmallVec;

use super::{Parse, WeightError, steps};
use crate::schema::{Action, Instance, Pos, Step};
use crate::{IndexMap, NodeKind, TreeId};

/// Part of one use of a tree: the tree, if the part has its head leaf, and the part's fixed words.
#[derive(Clone, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Piece {
    instance: Option<Instance>,
    words: SmallVec<[Pos; 4]>,
    /// If the tree was entered, the part that waits for it.
    host: Option<Box<Piece>>,
}

impl Piece {
    /// Two parts of one tree, together.
    fn join(&self, other: &Self) -> Self {
        Self {
            instance: self.instance.or(other.instance),
            words: self.words.iter().chain(&other.words).copied().collect(),
            host: self.host.as_ref().or(other.host.as_ref()).cloned(),
        }
    }

    /// This part after a step that adds `own`.
    fn after(self, action: Option<Action>, own: &Self) -> Self {
        match action {
            Some(Action::Enter) => Self { host: Some(Box::new(self)), ..own.clone() },
            Some(Action::LeaveOutwards | Action::LeaveInwards) => {
                self.host.map(|host| *host).unwrap_or_default()
            }
            _ => own.join(&self),
        }
    }
}

type Pieces = Vec<(Piece, LogProbability)>;

impl Parse {
    /// Each anchored tree that some derivation uses, with its share of the total weight, in the order
    /// of the trees' words.
    pub fn marginals(&self) -> Result<Vec<Marginal>, WeightError> {
        let (forest, limits) = (self.whole()?, self.limits.start());
        let marginals = forest.marginals_within(&limits, |step| self.weight(step));
        let marginals = marginals.map_err(|error| self.without_expectation(error))?;
        let mut watch = Watch { limits: limits.holding(forest.bytes()), work: 0, bytes: 0 };
        let pieces = self.pieces(marginals.inside(), &mut watch).map_err(WeightError::Stopped)?;

        let mut shares = BTreeMap::<(Instance, &[Pos]), f64>::new();
        // How often each node is a whole tree: one that is attached, or a goal.
        let mut finished = vec![None; pieces.len()];
        for node in forest.nodes() {
            for edge in forest.edges(node) {
                watch.tick().map_err(WeightError::Stopped)?;
                let step = edge.label();
                let weight = step.map_or(LogProbability::one(), |step| self.weight(step));
                if let Some(instance) = step.and_then(|step| self.selection.head_of(step.node))
                    && !self.has_fixed_words(instance)
                {
                    *shares.entry((instance, &[])).or_default() +=
                        marginals.edge(node, edge, weight);
                }
                let ends_tree = |step: Step| {
                    step.attaches()
                        || matches!(step.action, Action::LeaveOutwards | Action::LeaveInwards)
                };
                if (step.is_some_and(ends_tree) || Some(node) == forest.root())
                    && let Some(tree) = edge.premises().next_back()
                {
                    let uses: &mut Option<f64> = &mut finished[tree.index()];
                    *uses.get_or_insert(0.0) += marginals.edge(node, edge, weight);
                }
            }
        }
        for tree in forest.nodes() {
            let Some(uses) = finished[tree.index()] else { continue };
            for (Piece { instance, words, .. }, part) in &pieces[tree.index()] {
                watch.tick().map_err(WeightError::Stopped)?;
                let Some(instance) = *instance else { continue };
                // Where nothing is used, the inside weight may be 0.
                let fraction = if uses > 0.0 {
                    (part.ln() - marginals.inside()[tree].ln()).exp()
                } else {
                    0.0
                };
                *shares.entry((instance, words)).or_default() += uses * fraction;
            }
        }

        let mut sorted = BTreeMap::<_, f64>::new();
        for ((instance, fixed), share) in shares {
            let anchored = self.selection.instance(instance);
            let mut words: Vec<_> =
                anchored.anchors.iter().chain(fixed).map(|word| word.index()).collect();
            words.sort_unstable();
            *sorted.entry((words, anchored.tree)).or_default() += share;
        }
        let marginal = |((words, tree), expected_uses)| Marginal { tree, words, expected_uses };
        Ok(sorted.into_iter().map(marginal).collect())
    }

    /// A fixed word may stand in several places, and each place makes another anchored tree. So this
    /// divides each node's inside weight by where the fixed words of its own tree are.
    fn pieces(
        &self,
        inside: &Values<LogProbability>,
        watch: &mut Watch,
    ) -> Result<Vec<Pieces>, Stop> {
        let mut pieces = vec![Pieces::new(); self.forest.nodes().len()];
        let mut sums = IndexMap::<Piece, LogProbability>::default();
        let nothing = [(Piece::default(), LogProbability::one())];
        // A tree without fixed words needs no pieces, unless it has to carry those of another.
        let keeps_all = steps(&self.forest).any(|step| step.action == Action::Enter);
        for component in self.forest.components() {
            // Within one tree only a stack of trees without words makes a cycle, and its sum converges.
            let mut changed = true;
            while std::mem::take(&mut changed) {
                for node in component.nodes() {
                    for edge in self.forest.edges(node) {
                        watch.tick()?;
                        let Some((own, weight)) = self.own_piece(edge, inside, keeps_all) else {
                            continue;
                        };
                        let action = edge.label().map(|step| step.action);
                        let attached = edge.label().is_some_and(Step::attaches);
                        let mut parts = edge.premises().rev().skip(attached.into());
                        let [right, left] = [(); 2].map(|()| {
                            parts.next().map_or(&nothing[..], |part| &pieces[part.index()])
                        });
                        for (first, x) in left {
                            for (second, y) in right {
                                watch.tick()?;
                                let sum = sums.entry(first.join(second).after(action, &own));
                                let sum = sum.or_insert(LogProbability::zero());
                                sum.add(&weight.times(x).times(y));
                            }
                        }
                    }
                    sums.sort_unstable_keys();
                    let new: Pieces = sums.drain(..).collect();
                    let old = std::mem::replace(&mut pieces[node.index()], new);
                    watch.bytes += size_of_val(&pieces[node.index()][..]) - size_of_val(&old[..]);
                    changed |= component.is_cyclic() && has_grown(&old, &pieces[node.index()]);
                }
            }
        }
        Ok(pieces)
    }

    /// What the step itself adds, with the tree that it attaches. Nothing if its tree has no fixed
    /// word, and need not be kept.
    fn own_piece(
        &self,
        edge: &Edge<Step>,
        inside: &Values<LogProbability>,
        keeps_all: bool,
    ) -> Option<(Piece, LogProbability)> {
        let Some(step) = edge.label() else {
            return Some((Piece::default(), LogProbability::one()));
        };
        let head = self.selection.head_of(step.node);
        let instance = head.filter(|&instance| self.has_fixed_words(instance));
        if instance != head && !keeps_all {
            return None;
        }
        let is_fixed = step.action == Action::Scan
            && self.selection.origin(step.node).kind() == NodeKind::Word;
        let attached = edge.premises().next_back().filter(|_| step.attaches());
        let attached = attached.map_or(LogProbability::one(), |tree| inside[tree]);
        let words = is_fixed.then_some(step.at).into_iter().collect();
        Some((Piece { instance, words, host: None }, self.weight(step).times(&attached)))
    }

    fn has_fixed_words(&self, instance: Instance) -> bool {
        let root = self.selection.grammar().root(self.selection.instance(instance).tree);
        root.preorder().any(|node| node.kind() == NodeKind::Word)
    }
}

/// Whether `new` has more pieces than `old`, or one that weighs more by more than rounding.
fn has_grown(old: &Pieces, new: &Pieces) -> bool {
    old.len() < new.len() || old.iter().zip(new).any(|(old, new)| new.1.ln() - old.1.ln() > 1e-15)
}

/// Looks at the limits now and then.
struct Watch {
    limits: Limits,
    work: u64,
    bytes: usize,
}

impl Watch {
    #[inline]
    fn tick(&mut self) -> Result<(), Stop> {
        self.work += 1;
        if self.work.is_multiple_of(4096) {
            self.limits.check(self.work, self.bytes)
        } else {
            Ok(())
        }
    }
}

/// An anchored tree, and how much of a sentence's weight lies in derivations that use it.
#[derive(Clone, Debug, PartialEq)]
pub struct Marginal {
    tree: TreeId,
    words: Vec<usize>,
    expected_uses: f64,
}

impl Marginal {
    /// The elementary tree.
    pub fn tree(&self) -> TreeId {
        self.tree
    }

    /// The indexes of the tokens under its words and anchors, counted from 0.
    pub fn words(&self) -> &[usize] {
        &self.words
    }

    /// How often a derivation uses it, on average by weight. A tree with a word is used at most once,
    /// so for such a tree this is a probability.
    pub fn expected_uses(&self) -> f64 {
        self.expected_uses
    }
}
