//! The states found so far, and the parts that they are made of.

use std::sync::Arc;

use deduct_core::Field;
use deduct_tag::Grammar;
use smallvec::SmallVec;

use super::alphabet::{Alphabet, Symbol};
use super::closure::{Empties, Expansion, Item, Passed, Prediction, Tau};
use crate::{HashMap, IndexSet};

/// Parts of up to this many items are merged within a state. Larger ones are shared between states.
const SMALL: usize = 48;

/// An LR state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Field)]
pub(crate) struct StateId(pub(crate) u32);

/// A set of items.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Field)]
pub(crate) struct PartId(pub(super) u32);

pub(crate) type Parts = SmallVec<[PartId; 4]>;

/// The items of a part that is being made. Most have very few, and have been made before.
type Items = SmallVec<[Item; 8]>;

/// The closure of a part within its items' own trees.
pub(super) struct Part {
    /// Sorted by symbol.
    pub(super) moves: Box<[(Symbol, PartId)]>,
    pub(super) reductions: Box<[(Tau, Empties)]>,
    predictions: Box<[Prediction]>,
    id: PartId,
    is_large: bool,
}

impl Part {
    fn goto(&self, symbol: Symbol) -> Option<PartId> {
        self.moves
            .binary_search_by_key(&symbol, |&(symbol, _)| symbol)
            .ok()
            .map(|found| self.moves[found].1)
    }
}

/// The closure of a state: its kernel's parts, and one part with all that they predict.
pub(crate) struct State {
    pub(super) parts: SmallVec<[Arc<Part>; 4]>,
}

impl State {
    /// The parts of goto(self, symbol). There are none if that is undefined.
    #[inline]
    pub(super) fn targets(&self, symbol: Symbol) -> Parts {
        let mut targets: Parts = self.parts.iter().filter_map(|part| part.goto(symbol)).collect();
        targets.sort_unstable();
        targets.dedup();
        targets
    }

    /// The state without its large parts.
    pub(super) fn small_parts(&self) -> Self {
        Self { parts: self.parts.iter().filter(|part| !part.is_large).cloned().collect() }
    }

    pub(super) fn large_ids(&self) -> Parts {
        self.parts.iter().filter(|part| part.is_large).map(|part| part.id).collect()
    }

    /// The symbols on which each part moves.
    pub(super) fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.parts.iter().flat_map(|part| &part.moves).map(|&(symbol, _)| symbol)
    }

    /// The paper's reductions(q), with initial trees too, in order.
    pub(crate) fn reductions(&self) -> Vec<(Tau, Empties)> {
        let mut reductions: Vec<_> =
            self.parts.iter().flat_map(|part| &part.reductions).copied().collect();
        reductions.sort();
        reductions.dedup();
        reductions
    }
}

#[derive(Default)]
pub(super) struct States {
    pub(super) passed: Passed,
    pub(super) items: IndexSet<Box<[Item]>>,
    parts: Vec<Option<Arc<Part>>>,
    /// The kernel of each state: its large parts, and at most one small one.
    pub(super) kernels: IndexSet<Parts>,
    pub(super) closures: Vec<Option<Arc<State>>>,
    /// The state for each list of parts that a goto has given.
    pub(super) unions: HashMap<Parts, StateId>,
    /// The part that holds the closure of each set of predictions.
    predicted: HashMap<Box<[Prediction]>, PartId>,
    seeds: HashMap<Prediction, PartId>,
    pub(super) bytes: usize,
}

impl States {
    /// The initial state alone.
    pub(super) fn new(grammar: &Grammar) -> Self {
        let mut states = Self::default();
        let starts = grammar.tree_ids().filter(|&tree| grammar.is_start(tree));
        let initial =
            states.add_part(starts.map(|tree| Item::start(grammar.root(tree).id())).collect());
        states.state([initial].into_iter().collect());
        states
    }

    fn add_part(&mut self, mut items: Items) -> PartId {
        // They come in sorted runs, which a stable sort merges.
        items.sort();
        items.dedup();
        if let Some(known) = self.items.get_index_of(items.as_slice()) {
            return PartId(known as u32);
        }
        self.bytes += size_of_val(items.as_slice()) + 48;
        self.parts.push(None);
        PartId(self.items.insert_full(items.into_boxed_slice()).0 as u32)
    }

    pub(super) fn part(&mut self, grammar: &Grammar, alphabet: &Alphabet, id: PartId) -> Arc<Part> {
        if let Some(part) = &self.parts[id.0 as usize] {
            return part.clone();
        }
        let (items, mut expansion) = (&self.items[id.0 as usize], Expansion::default());
        items
            .iter()
            .for_each(|item| item.expand(grammar, alphabet, &mut self.passed, &mut expansion));
        let (is_large, Expansion { mut moves, mut reductions, mut predictions }) =
            (items.len() > SMALL, expansion);
        moves.sort_by_key(|&(symbol, _)| symbol);
        let moves = moves.chunk_by(|a, b| a.0 == b.0).map(|moves| {
            (moves[0].0, self.add_part(moves.iter().map(|&(_, item)| item).collect()))
        });
        predictions.sort_unstable();
        predictions.dedup();
        reductions.sort_unstable();
        reductions.dedup();
        let part = Part {
            moves: moves.collect(),
            reductions: reductions.into(),
            predictions: predictions.into(),
            id,
            is_large,
        };
        self.bytes += size_of::<Part>()
            + size_of_val(&*part.moves)
            + size_of_val(&*part.reductions)
            + size_of_val(&*part.predictions);
        self.parts[id.0 as usize].insert(Arc::new(part)).clone()
    }

    /// The state whose kernel is the union of `parts`, which are sorted.
    pub(super) fn state(&mut self, parts: Parts) -> StateId {
        if let Some(&state) = self.unions.get(&parts) {
            return state;
        }
        let items = |part: &PartId| &self.items[part.0 as usize];
        let (mut kernel, small): (Parts, Parts) =
            parts.iter().copied().partition(|part| items(part).len() > SMALL);
        let is_new =
            |item: &Item| kernel.iter().all(|large| items(large).binary_search(item).is_err());
        let rest: Items = small.iter().flat_map(items).copied().filter(is_new).collect();
        kernel.extend((!rest.is_empty()).then(|| self.add_part(rest)));
        kernel.sort_unstable();
        let state = StateId(self.kernels.insert_full(kernel).0 as u32);
        self.closures.resize(self.kernels.len(), None);
        self.unions.insert(parts, state);
        state
    }

    pub(super) fn closure(
        &mut self,
        grammar: &Grammar,
        alphabet: &Alphabet,
        id: StateId,
    ) -> Arc<State> {
        if let Some(state) = &self.closures[id.0 as usize] {
            return state.clone();
        }
        let kernel = self.kernels[id.0 as usize].clone();
        let mut parts: SmallVec<[_; 4]> =
            kernel.into_iter().map(|part| self.part(grammar, alphabet, part)).collect();
        let mut predictions: Vec<_> =
            parts.iter().flat_map(|part| &part.predictions).copied().collect();
        predictions.sort_unstable();
        predictions.dedup();
        let predicted = self.predicted(grammar, alphabet, predictions.into());
        parts.push(self.part(grammar, alphabet, predicted));
        self.bytes += size_of::<State>() + 16;
        self.closures[id.0 as usize].insert(Arc::new(State { parts })).clone()
    }

    /// All items that `first` lead to, by clauses 3 and 4 again and again.
    fn predicted(
        &mut self,
        grammar: &Grammar,
        alphabet: &Alphabet,
        first: Box<[Prediction]>,
    ) -> PartId {
        if let Some(&part) = self.predicted.get(&first) {
            return part;
        }
        let mut all: IndexSet<_> = first.iter().copied().collect();
        let mut seeds = Vec::new();
        while let Some(&prediction) = all.get_index(seeds.len()) {
            let known = self.seeds.get(&prediction).copied();
            let seed =
                known.unwrap_or_else(|| self.add_part(prediction.items(grammar, alphabet).into()));
            self.seeds.insert(prediction, seed);
            all.extend(&self.part(grammar, alphabet, seed).predictions);
            seeds.push(seed);
        }
        all.sort_unstable();
        let all: Box<[_]> = all.into_iter().collect();
        let known = self.predicted.get(&all).copied();
        let part = known.unwrap_or_else(|| {
            self.add_part(
                seeds.iter().flat_map(|seed| &self.items[seed.0 as usize]).copied().collect(),
            )
        });
        self.bytes += size_of_val(&*first) + 32;
        self.predicted.extend([(first, part), (all, part)]);
        part
    }

    /// The entries of the goto functions that are stored.
    pub(super) fn stored_moves(&self) -> usize {
        self.parts.iter().flatten().map(|part| part.moves.len()).sum()
    }

    pub(super) fn bytes(&self) -> usize {
        self.bytes
            + self.kernels.capacity() * (size_of::<Parts>() + 24)
            + self.unions.capacity() * (size_of::<(Parts, StateId)>() + 1)
    }
}
