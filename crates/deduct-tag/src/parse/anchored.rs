//! Which anchored trees a forest uses, and at which steps.
//!
//! A selection knows where a tree's anchors are, but a fixed word may stand in several places, and each
//! place makes another anchored tree. If that word is the tree's only one, its step tells. Otherwise the
//! forest is split by where the words are, and a step of its own names the tree once all are known.

use std::fmt;
use std::sync::Arc;

use deduct_core::{Forest, ForestBuilder, Limits, Meter, NodeId, Stop};
use smallvec::{SmallVec, smallvec};

use super::rebuild::{Premises, Split, split};
use super::{Parse, steps};
use crate::grammar::{NodeKind, Tree, TreeId};
use crate::selection::{Action, Instance, Selection, Step};
use crate::support::{IndexSet, id};

id! {
    /// An anchored tree of an [`AnchoredForest`].
    pub(super) AnchoredId
}

/// What an anchored tree takes, with its words and its marginal.
const BYTES_PER_TREE: usize = 256;

/// The indexes of the tokens under a tree's fixed words.
type Fixed = SmallVec<[usize; 2]>;

/// A forest in which each use of an anchored tree has one step that names it.
#[derive(Debug)]
pub(super) struct AnchoredForest {
    pub(super) forest: Arc<Forest<Step>>,
    trees: Trees,
    /// For each anchored tree, the tokens under its words and anchors.
    words: Vec<Vec<usize>>,
}

#[derive(Debug)]
struct Trees {
    fixed_words: Arc<FixedWords>,
    found: IndexSet<(Instance, Fixed)>,
}

/// For each instance: how many fixed words it has, and whether the step at its head leaves one unknown.
#[derive(Debug)]
struct FixedWords(Vec<(usize, bool)>);

impl FixedWords {
    fn of(selection: &Selection) -> Arc<Self> {
        selection.cached(|| Self::new(selection))
    }

    fn new(selection: &Selection) -> Self {
        let of_instance = |instance| {
            let anchored = selection.instance(instance);
            let nodes = selection.grammar().root(anchored.tree).preorder();
            let count = nodes.filter(|node| node.kind() == NodeKind::Word).count();
            (count, count > usize::from(anchored.anchors.is_empty()))
        };
        Self((0..selection.tree_count()).map(Instance::new).map(of_instance).collect())
    }

    fn count(&self, instance: Instance) -> usize {
        self.0[instance.index()].0
    }

    fn are_spread(&self, instance: Instance) -> bool {
        self.0[instance.index()].1
    }
}

/// What a part of one use of a tree has found of that tree, until all of it is known.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Piece {
    instance: Option<Instance>,
    words: Fixed,
    /// If the tree was entered, the part that waits for it.
    host: Option<Box<Piece>>,
}

impl AnchoredForest {
    fn new(
        selection: &Selection,
        forest: &Arc<Forest<Step>>,
        limits: &Limits,
    ) -> Result<Self, Stop> {
        let fixed_words = FixedWords::of(selection);
        let mut trees = Trees { fixed_words, found: IndexSet::default() };
        let (mut is_spread, mut meter) = (false, Meter::new(limits));
        for step in steps(forest) {
            meter.tick(0, || forest.bytes() + BYTES_PER_TREE * trees.found.len())?;
            match trees.named_by(selection, step) {
                Some(tree) => _ = trees.found.insert(tree),
                None => is_spread |= selection.head(step).is_some(),
            }
        }
        let forest = if is_spread {
            let conclude = |builder: &mut _, step, premises: &[&_]| {
                trees.conclude(selection, builder, step, premises)
            };
            Arc::new(split(forest, limits, conclude)?)
        } else {
            forest.clone()
        };
        meter.hold(BYTES_PER_TREE * trees.found.len())?;
        let words = trees.found.iter().map(|(instance, fixed)| {
            let anchors = selection.instance(*instance).anchors.iter().map(|token| token.index());
            let mut words: Vec<_> = anchors.chain(fixed.iter().copied()).collect();
            words.sort_unstable();
            words
        });
        Ok(Self { forest, words: words.collect(), trees })
    }

    pub(super) fn ids(&self) -> impl ExactSizeIterator<Item = AnchoredId> + use<> {
        (0..self.words.len()).map(AnchoredId::new)
    }

    /// The anchored tree that `step` names.
    #[inline]
    pub(super) fn named_by(&self, selection: &Selection, step: Step) -> Option<AnchoredId> {
        if step.action == Action::Name {
            return Some(AnchoredId::new(step.number()));
        }
        self.trees.found.get_index_of(&self.trees.named_by(selection, step)?).map(AnchoredId::new)
    }

    pub(super) fn instance(&self, id: AnchoredId) -> Instance {
        self.trees.found[id.index()].0
    }

    pub(super) fn tree<'a>(&'a self, selection: &'a Selection, id: AnchoredId) -> AnchoredTree<'a> {
        let words = &self.words[id.index()];
        AnchoredTree { selection, id: selection.instance(self.instance(id)).tree, words }
    }
}

impl Trees {
    /// The anchored tree whose head `step` is at, if that is enough to tell.
    #[inline]
    fn named_by(&self, selection: &Selection, step: Step) -> Option<(Instance, Fixed)> {
        let instance = selection.head(step).filter(|&own| !self.fixed_words.are_spread(own))?;
        let word = (self.fixed_words.count(instance) == 1).then(|| selection.token(step.at));
        Some((instance, word.into_iter().collect()))
    }

    fn conclude(
        &mut self,
        selection: &Selection,
        builder: &mut ForestBuilder<Step>,
        step: Option<Step>,
        premises: &[&Split<Piece>],
    ) -> (Piece, Premises<NodeId>, Option<Step>) {
        // An attached tree is whole, and so adds nothing.
        let mut piece = Piece::default();
        for Split { state: part, .. } in premises {
            piece.instance = piece.instance.or(part.instance);
            piece.words.extend_from_slice(&part.words);
            piece.host = piece.host.or_else(|| part.host.clone());
        }
        if let Some(step) = step {
            piece = piece.crossing(step);
            if self.named_by(selection, step).is_none() {
                piece.add(selection, step);
            }
        }
        piece.words.sort_unstable();

        let nodes: Premises<_> = premises.iter().map(|premise| premise.node).collect();
        match piece.instance {
            Some(instance) if piece.words.len() == self.fixed_words.count(instance) => {
                let (id, _) = self.found.insert_full((instance, piece.words));
                let unnamed = builder.add(None, &nodes, step);
                let rest = Piece { host: piece.host, ..Piece::default() };
                (rest, smallvec![unnamed], Some(Step::name(id)))
            }
            _ => (piece, nodes, step),
        }
    }
}

impl Piece {
    /// The piece that `step` goes on with.
    fn crossing(self, step: Step) -> Self {
        match step.action {
            Action::Enter => Self { host: Some(Box::new(self)), ..Self::default() },
            Action::LeaveOutwards | Action::LeaveInwards => {
                self.host.map(|host| *host).unwrap_or_default()
            }
            _ => self,
        }
    }

    fn add(&mut self, selection: &Selection, step: Step) {
        self.instance = self.instance.or(selection.head(step));
        if step.action == Action::Scan && selection.origin(step.node).kind() == NodeKind::Word {
            self.words.push(selection.token(step.at));
        }
    }
}

impl Parse {
    /// Makes the tables that all parses with these trees share.
    pub(crate) fn prepare(trees: &Selection) {
        FixedWords::of(trees);
    }

    /// It is made when it is first needed, and serves each parse that is weighed from this one.
    /// With it come the limits for work on its forest.
    pub(super) fn anchored(&self) -> Result<(&AnchoredForest, Limits), Stop> {
        let limits = self.room();
        let anchored = self.anchored.get_or_try_init(|| {
            AnchoredForest::new(&self.selection, &self.forest, &limits).map(Box::new)
        })?;
        let other =
            if Arc::ptr_eq(&anchored.forest, &self.forest) { 0 } else { self.forest.bytes() };
        Ok((anchored, limits.holding(other + BYTES_PER_TREE * anchored.words.len())))
    }
}

/// An elementary tree, with the tokens under its words and anchors.
#[derive(Clone, Copy)]
pub struct AnchoredTree<'a> {
    selection: &'a Selection,
    id: TreeId,
    words: &'a [usize],
}

impl<'a> AnchoredTree<'a> {
    /// The elementary tree.
    pub fn tree(self) -> &'a Tree {
        self.selection.grammar().tree(self.id)
    }

    /// The number of the elementary tree in its grammar.
    pub fn tree_id(self) -> TreeId {
        self.id
    }

    /// The indexes of its tokens in [`Parse::input`], from left to right.
    pub fn words(self) -> &'a [usize] {
        self.words
    }

    /// Those tokens.
    pub fn tokens(self) -> impl DoubleEndedIterator<Item = &'a str> + ExactSizeIterator {
        self.words.iter().map(move |&word| self.selection.input().token(word).unwrap_or_default())
    }
}

impl fmt::Debug for AnchoredTree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut tree = f.debug_struct("AnchoredTree");
        tree.field("tree", &self.tree().name()).field("words", &self.words).finish()
    }
}
