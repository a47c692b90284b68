//! States and the moves between them, memoized. Nothing here depends on a sentence, so sentences share it.
//!
//! A state is kept as one [`Projection`] for each strand that is not ignored.

use std::sync::Arc;

use deduct_features::Clash;
use smallvec::SmallVec;

use super::Featured;
use super::bundles::{Bundle, Bundles, CAPACITY, width};
use super::choices::Choice;
use super::firsts::{ChoiceClass, Firsts, Leniency};
use super::moves::{BYTES_PER_MOVE, Move, MoveKey, Moves, Recent};
use super::projections::{Projection, Projections};
use super::sieve::Tally;
use super::strands::Strand;
use crate::support::HashMap;

pub(super) type State = Bundle<Bundle<Projection>>;

/// What a clash takes in a table, roughly.
const BYTES_PER_CLASH: usize = 200;

/// Which features are ignored, and the one strand that is unified if not all are.
type View = (Leniency, Option<Strand>);

#[derive(Debug, Default)]
pub(super) struct States {
    projections: Projections,
    /// The tables for each bundle of a state. Most have few entries, which separate tables keep close in memory.
    places: [Place; CAPACITY],
    states: Bundles<Bundle<Projection>>,
    recent: Recent<State>,
    firsts: Firsts,
    first_states: HashMap<(ChoiceClass, View), Option<State>>,
    clashes: HashMap<MoveKey, Option<Arc<Clash>>>,
    starts: HashMap<(State, View), Result<(), Arc<Clash>>>,
    /// How many moves of bundles were looked up.
    bundle_moves: u64,
    pub(super) tally: Tally,
}

#[derive(Debug, Default)]
struct Place {
    bundles: Bundles<Projection>,
    moves: Moves<Bundle<Projection>>,
}

impl States {
    pub(super) fn bytes(&self) -> usize {
        let place = |place: &Place| place.bundles.bytes() + BYTES_PER_MOVE * place.moves.capacity();
        self.projections.bytes()
            + self.places.iter().map(place).sum::<usize>()
            + self.states.bytes()
            + self.firsts.bytes()
            + 24 * self.first_states.capacity()
            + BYTES_PER_CLASH * (self.clashes.len() + self.starts.len())
    }

    /// A measure of the work that was not found in the cache.
    #[inline]
    pub(super) fn work(&self) -> u64 {
        self.bundle_moves + self.projections.work
    }

    fn view(&mut self, featured: Featured<'_>) -> View {
        (self.firsts.leniency(featured.ignored), featured.only)
    }

    /// The state of a tree before anything is attached, unless the choice clashes with the tree.
    pub(super) fn first(&mut self, featured: Featured<'_>, choice: &Choice<'_>) -> Option<State> {
        let key = (self.firsts.class(choice), self.view(featured));
        *self.first_states.entry(key).or_insert_with(|| {
            let projections = self.firsts.projections(featured, choice, &mut self.projections)?;
            let width = width(featured.unification.strands.len());
            let places = self.places.iter_mut().zip(projections.chunks(width));
            let bundles: SmallVec<[_; CAPACITY]> =
                places.map(|(place, members)| place.bundles.bundle(members)).collect();
            Some(self.states.bundle(&bundles))
        })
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
        let Self { projections, places, states, recent, bundle_moves, .. } = self;
        recent.get_or(action.key(state, site), || {
            *bundle_moves += states.width() as u64;
            states.after(state, action, |place, bundle, action| {
                let (Place { bundles, moves }, key) =
                    (&mut places[place], action.key(bundle, site));
                if let Some(&next) = moves.get(&key) {
                    return next;
                }
                let next = bundles
                    .after(bundle, action, |_, own, action| projections.after(own, site, action));
                moves.insert(key, next);
                next
            })
        })
    }

    /// Why there is no such [`step`](Self::step).
    pub(super) fn clash(
        &mut self,
        state: State,
        site: usize,
        attached: Option<State>,
    ) -> Option<Arc<Clash>> {
        let key = Move::Decide(attached).key(state, site);
        if let Some(clash) = self.clashes.get(&key) {
            return clash.clone();
        }
        let clash = self.clash_anew(state, site, attached).map(Arc::new);
        self.clashes.insert(key, clash.clone());
        clash
    }

    fn clash_anew(&mut self, state: State, site: usize, attached: Option<State>) -> Option<Clash> {
        let others = attached.map(|attached| self.projections_of(attached));
        let (mut host, mut tree) = (Vec::new(), Vec::new());
        for (place, own) in self.projections_of(state).into_iter().enumerate() {
            let other = others.as_ref().map(|others| others[place]);
            if self.projections.after(own, site, Move::Decide(other)).is_none() {
                host.push(own);
                tree.extend(other);
            }
        }
        host.first().and_then(|_| self.projections.clash(&host, site, &tree))
    }

    /// Whether the top of a finished initial tree unifies with the grammar's start features.
    pub(super) fn start(&mut self, featured: Featured<'_>, state: State) -> Result<(), Arc<Clash>> {
        let key = (state, self.view(featured));
        if let Some(verdict) = self.starts.get(&key) {
            return verdict.clone();
        }
        let verdict = self.start_anew(featured, state).map_err(Arc::new);
        self.starts.insert(key, verdict.clone());
        verdict
    }

    fn start_anew(&mut self, featured: Featured<'_>, state: State) -> Result<(), Clash> {
        let terms = featured.grammar.start_features().terms();
        let mentioned: Vec<_> = terms.map(|(path, _)| featured.strand_of(path)).collect();
        let mut tree = Vec::new();
        for (strand, projection) in featured.strands().zip(self.projections_of(state)) {
            if mentioned.iter().any(|other| other.is_none_or(|other| other == strand)) {
                tree.push(projection);
            }
        }
        if tree.is_empty() { Ok(()) } else { self.projections.start(featured, &tree) }
    }

    fn projections_of(&self, state: State) -> SmallVec<[Projection; CAPACITY * CAPACITY]> {
        let places = self.places.iter().zip(self.states.members(state));
        places.flat_map(|(place, bundle)| place.bundles.members(bundle)).collect()
    }
}
