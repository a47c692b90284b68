//! States and the steps between them, memoized. Nothing here depends on a sentence.
//!
//! A state is kept as one [`Projection`] for each strand that is heeded.

use std::num::NonZeroU32;

use deduct_features::{Clash, Features};
use smallvec::SmallVec;

use super::Featured;
use super::choices::Choice;
use super::demands::Demands;
use super::projections::{Move, MoveKey, Projection, Projections};
use super::sieve::Tally;
use super::strands::Strand;
use crate::{Analysis, HashMap, IndexSet, TreeId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct State(NonZeroU32);

impl State {
    fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// All that the first state of a choice depends on. Each word has the number of its features.
type ChoiceKey = (TreeId, Option<(usize, usize)>, SmallVec<[(Option<u32>, bool); 2]>);

/// The numbers of a choice and of a list of ignored features, which is 0 for the empty one.
type Reading = (u32, u32);

#[derive(Debug, Default)]
pub(super) struct States {
    projections: Projections,
    states: IndexSet<Box<[Projection]>>,
    state_bytes: usize,
    analyses: IndexSet<(Features, Vec<String>)>,
    /// The number of each analysis's features, by its address in the grammar, which owns this cache.
    analysis_numbers: HashMap<usize, u32>,
    choices: IndexSet<ChoiceKey>,
    ignored: IndexSet<Vec<String>>,
    firsts: HashMap<(Reading, Option<Strand>), Option<State>>,
    first_projections: HashMap<(Reading, Strand), Option<Projection>>,
    moves: HashMap<MoveKey, Option<State>>,
    /// The places in a state, those that clashed last first. Most clashes are in a few strands.
    suspects: Vec<usize>,
    /// The state that is being made.
    next: Vec<Projection>,
    look_ups: u64,
    pub(super) tally: Tally,
}

impl States {
    pub(super) fn bytes(&self) -> usize {
        self.projections.bytes()
            + self.state_bytes
            + 20 * (self.moves.capacity() + self.first_projections.capacity())
            + 24 * (self.firsts.capacity() + self.analysis_numbers.capacity())
            + (16 + size_of::<ChoiceKey>()) * self.choices.capacity()
    }

    /// A measure of the work that was not found in the cache.
    pub(super) fn work(&self) -> u64 {
        self.look_ups + self.projections.work
    }

    /// The state of a tree before anything is attached, unless the choice clashes with the tree.
    pub(super) fn first(
        &mut self,
        featured: Featured<'_>,
        choice: &Choice<'_>,
    ) -> Option<State> {
        let reading = (self.choice_number(choice), self.ignored_number(featured.ignored));
        if let Some(&state) = self.firsts.get(&(reading, featured.only)) {
            return state;
        }
        let state = self.first_anew(featured, choice, reading);
        self.firsts.insert((reading, featured.only), state);
        state
    }

    fn first_anew(
        &mut self,
        featured: Featured<'_>,
        choice: &Choice<'_>,
        (number, ignored): Reading,
    ) -> Option<State> {
        let strands = &featured.unification.strands;
        let changed: SmallVec<[_; 8]> = featured.ignored.iter().map(|f| strands.of(f)).collect();
        let mut demands = None;
        self.next.clear();
        for strand in featured.strands() {
            let reading = (number, if changed.contains(&strand) { ignored } else { 0 });
            let first = self.first_projections.entry((reading, strand)).or_insert_with(|| {
                let demands = demands.get_or_insert_with(|| Demands::new(featured, choice));
                self.projections.first(demands, strand)
            });
            self.next.push((*first)?);
        }
        Some(self.intern())
    }

    fn choice_number(&mut self, choice: &Choice<'_>) -> u32 {
        let words = choice.words.iter().map(|&(analysis, capital)| {
            (analysis.map(|analysis| self.analysis_number(analysis)), capital)
        });
        let key = (choice.tree, choice.entry, words.collect());
        self.choices.insert_full(key).0 as u32
    }

    fn analysis_number(&mut self, analysis: &Analysis) -> u32 {
        *self.analysis_numbers.entry(std::ptr::from_ref(analysis).addr()).or_insert_with(|| {
            let features = (analysis.features().clone(), analysis.templates().to_vec());
            self.analyses.insert_full(features).0 as u32
        })
    }

    fn ignored_number(&mut self, ignored: &[String]) -> u32 {
        if ignored.is_empty() {
            return 0;
        }
        let known = self.ignored.get_index_of(ignored);
        1 + known.unwrap_or_else(|| self.ignored.insert_full(ignored.into()).0) as u32
    }

    /// Decides the site whose top is the root numbered `site`: attaches a finished tree there, or
    /// nothing.
    #[inline]
    pub(super) fn step(
        &mut self,
        state: State,
        site: usize,
        attached: Option<State>,
    ) -> Option<State> {
        self.after(state, site, Move::Decide(attached))
    }

    /// See [`Move::Stack`].
    pub(super) fn stack(&mut self, state: State, site: usize, tree: State) -> Option<State> {
        self.after(state, site, Move::Stack(tree))
    }

    /// See [`Move::Skip`].
    pub(super) fn skip(&mut self, state: State, site: usize) -> State {
        self.after(state, site, Move::Skip).expect("nothing is unified")
    }

    #[inline]
    fn after(&mut self, state: State, site: usize, action: Move<State>) -> Option<State> {
        let key = action.map(|tree| tree.0).key(state.0, site);
        if let Some(&next) = self.moves.get(&key) {
            return next;
        }
        let next = self.after_anew(state, site, action);
        self.moves.insert(key, next);
        next
    }

    #[inline(never)]
    fn after_anew(&mut self, state: State, site: usize, action: Move<State>) -> Option<State> {
        let host = &*self.states[state.index()];
        let action = action.map(|tree| &*self.states[tree.index()]);
        self.look_ups += host.len() as u64;
        self.suspects.extend(self.suspects.len()..host.len());
        self.next.clear();
        self.next.extend(host);
        for (rank, &place) in self.suspects.iter().enumerate() {
            let Some(&own) = host.get(place) else { continue };
            let Some(next) = self.projections.after(own, site, action.map(|tree| tree[place]))
            else {
                self.suspects[..=rank].rotate_right(1);
                return None;
            };
            self.next[place] = next;
        }
        Some(self.intern())
    }

    /// Why there is no such [`step`](Self::step).
    pub(super) fn clash(
        &mut self,
        state: State,
        site: usize,
        attached: Option<State>,
    ) -> Option<Clash> {
        let (mut host, mut tree) = (SmallVec::<[_; 4]>::new(), SmallVec::<[_; 4]>::new());
        for (place, &own) in self.states[state.index()].iter().enumerate() {
            let other = attached.map(|attached| self.states[attached.index()][place]);
            if self.projections.after(own, site, Move::Decide(other)).is_none() {
                host.push(own);
                tree.extend(other);
            }
        }
        host.first().and_then(|_| self.projections.clash(&host, site, &tree))
    }

    /// Whether the top of a finished initial tree unifies with the grammar's start features.
    pub(super) fn start(&mut self, featured: Featured<'_>, state: State) -> Result<(), Clash> {
        let terms = featured.grammar.start_features().terms();
        let mentioned: SmallVec<[_; 8]> = terms.map(|(path, _)| featured.strand_of(path)).collect();
        let mut tree = SmallVec::<[_; 8]>::new();
        for (strand, &projection) in featured.strands().zip(&self.states[state.index()]) {
            if mentioned.iter().any(|other| other.is_none_or(|other| other == strand)) {
                tree.push(projection);
            }
        }
        if tree.is_empty() { Ok(()) } else { self.projections.start(featured, &tree) }
    }

    fn intern(&mut self) -> State {
        let index = self.states.get_index_of(&*self.next).unwrap_or_else(|| {
            self.state_bytes += size_of_val(&*self.next) + 48;
            self.states.insert_full(self.next.as_slice().into()).0
        });
        State(NonZeroU32::MIN.saturating_add(index as u32))
    }
}
