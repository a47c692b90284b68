//! A lattice as a schema sees it: positions, and words that lead from one to another.
//!
//! A schema sees no empty arcs, and only one final position. So a [`Transition`] is an arc's word, together with the
//! empty arcs before it, and for the last word of a path also with those after it.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use deduct_core::{Limits, Meter, Stop};
use smallvec::SmallVec;

use super::Transition;
use super::trees::Token;
use crate::grammar::Symbol;
use crate::support::HashMap;
use crate::text::{Graph, Lattice, MAX_TOKENS, Pos, State};

/// What a transition takes, with its places in the indexes.
const BYTES_PER_TRANSITION: usize = 400;
/// What the routes from one state take at the least: a node of a B-tree.
const BYTES_PER_SOURCE: usize = 12 * size_of::<(State, Routes)>();

pub(crate) enum TransitionsError {
    Stopped(Stop),
    TooMany,
}

impl From<Stop> for TransitionsError {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

#[derive(Clone, Copy, Debug)]
struct Data {
    token: usize,
    /// The state at which the previous word ended.
    source: State,
    from: Pos,
    to: Pos,
    /// The weight of its arc, and of the empty arcs before or after it where those have only one route.
    ln_weight: f64,
}

/// The ways from one state to another over empty arcs.
#[derive(Clone, Copy, Debug)]
struct Routes {
    are_several: bool,
    /// The weight of the first route, and the number of its last empty arc.
    ln_weight: f64,
    last: Option<usize>,
}

type Moves = SmallVec<[(Transition, Pos); 2]>;

#[derive(Debug)]
pub(crate) struct Transitions {
    lattice: Lattice,
    end: Pos,
    /// In the order of the positions that they leave.
    all: Vec<Data>,
    /// For the start and each state after a word, the states that empty arcs lead to.
    routes: BTreeMap<State, BTreeMap<State, Routes>>,
    matching: HashMap<Token, Vec<Transition>>,
    leaving: HashMap<(Token, Pos), Moves>,
    entering: HashMap<(Token, Pos), Moves>,
    route_bytes: usize,
}

impl Transitions {
    pub(super) fn new(
        lattice: &Lattice,
        spellings: &[[Option<Symbol>; 2]],
        limits: &Limits,
    ) -> Result<Self, TransitionsError> {
        let (graph, mut this) = (lattice.graph(), Self::none(lattice));
        let mut meter = Meter::new(limits);
        for source in graph.tokens.iter().map(|token| token.link.to).chain([graph.start]) {
            if let Entry::Vacant(entry) = this.routes.entry(source) {
                let routes = entry.insert(routes_from(graph, source, &mut meter)?);
                let bytes = BYTES_PER_SOURCE + 2 * routes.len() * size_of::<(State, Routes)>();
                this.route_bytes += bytes;
                meter.hold(bytes)?;
            }
        }
        this.add_all(&mut meter)?;
        meter.hold(this.all.len() * BYTES_PER_TRANSITION)?;
        this.index(spellings);
        Ok(this)
    }

    pub(crate) fn bytes(&self) -> usize {
        self.route_bytes + self.all.len() * BYTES_PER_TRANSITION
    }

    /// The same lattice without transitions, for parsing its paths that have no word.
    pub(super) fn none(lattice: &Lattice) -> Self {
        Self {
            lattice: lattice.clone(),
            end: Pos::START,
            all: Vec::new(),
            routes: BTreeMap::new(),
            matching: HashMap::default(),
            leaving: HashMap::default(),
            entering: HashMap::default(),
            route_bytes: 0,
        }
    }

    fn add_all(&mut self, meter: &mut Meter) -> Result<(), TransitionsError> {
        let graph = self.lattice.graph();
        // A state after which no word can come needs no position.
        let goes_on = |routes: &BTreeMap<_, _>| {
            routes.keys().any(|&state| !graph.tokens_from(state).is_empty())
        };
        let sources = self.routes.iter().filter(|&(&at, to)| at == graph.start || goes_on(to));
        let sources: Vec<_> = sources.map(|(&source, _)| source).collect();
        self.end = Pos::new(sources.len());
        let only = |routes: &Routes| if routes.are_several { 0.0 } else { routes.ln_weight };

        for (from, &source) in sources.iter().enumerate() {
            let from = Pos::new(from);
            for (&state, before) in &self.routes[&source] {
                for token in graph.tokens_from(state) {
                    meter.tick(0, || 2 * size_of_val(&*self.all))?;
                    let word = &graph.tokens[token];
                    if !(if from == Pos::START { word.may_be_first } else { word.may_follow }) {
                        continue;
                    }
                    let ln_weight = only(before) + word.link.ln_weight;
                    if let Ok(to) = sources.binary_search(&word.link.to) {
                        self.all.push(Data { token, source, from, to: Pos::new(to), ln_weight });
                    }
                    if let Some(after) = self.routes[&word.link.to].get(&graph.end) {
                        let ln_weight = ln_weight + only(after);
                        self.all.push(Data { token, source, from, to: self.end, ln_weight });
                    }
                }
            }
            if self.all.len() > MAX_TOKENS {
                return Err(TransitionsError::TooMany);
            }
        }
        Ok(())
    }

    fn index(&mut self, spellings: &[[Option<Symbol>; 2]]) {
        for (number, &Data { token, from, to, .. }) in self.all.iter().enumerate() {
            let transition = Transition::new(number);
            for key in Token::matching(token, spellings) {
                self.matching.entry(key).or_default().push(transition);
                self.leaving.entry((key, from)).or_default().push((transition, to));
                self.entering.entry((key, to)).or_default().push((transition, from));
            }
        }
    }

    pub(crate) fn lattice(&self) -> &Lattice {
        &self.lattice
    }

    pub(super) fn end(&self) -> Pos {
        self.end
    }

    pub(super) fn matching(&self, leaf: Token) -> &[Transition] {
        self.matching.get(&leaf).map_or(&[], Vec::as_slice)
    }

    /// The transitions from `from` that `leaf` matches, each with the position after it.
    pub(super) fn leaving(&self, leaf: Token, from: Pos) -> &[(Transition, Pos)] {
        self.leaving.get(&(leaf, from)).map_or(&[], Moves::as_slice)
    }

    /// The transitions to `to` that `leaf` matches, each with the position before it.
    pub(super) fn entering(&self, leaf: Token, to: Pos) -> &[(Transition, Pos)] {
        self.entering.get(&(leaf, to)).map_or(&[], Moves::as_slice)
    }

    /// All transitions from `from`.
    pub(super) fn from(&self, from: Pos) -> std::ops::Range<usize> {
        self.all.partition_point(|data| data.from < from)
            ..self.all.partition_point(|data| data.from <= from)
    }

    pub(super) fn ends(&self, transition: Transition) -> (Pos, Pos) {
        let Data { from, to, .. } = self.all[transition.index()];
        (from, to)
    }

    pub(super) fn token(&self, transition: Transition) -> usize {
        self.all[transition.index()].token
    }

    pub(super) fn ln_weight(&self, transition: Transition) -> f64 {
        self.all[transition.index()].ln_weight
    }

    /// Whether some path has no word.
    pub(crate) fn has_empty_path(&self) -> bool {
        let graph = self.lattice.graph();
        self.routes.get(&graph.start).is_some_and(|routes| routes.contains_key(&graph.end))
    }

    /// Whether some transition stands for several runs of arcs.
    pub(crate) fn has_choices(&self) -> bool {
        (0..self.all.len()).any(|number| self.choices(Transition::new(number)).next().is_some())
    }

    /// The pairs of states between which a transition may take empty arcs in more than one way.
    pub(crate) fn choices(&self, transition: Transition) -> impl Iterator<Item = (State, State)> {
        let Data { token, source, to, .. } = self.all[transition.index()];
        let graph = self.lattice.graph();
        let link = graph.tokens[token].link;
        let after = (to == self.end).then_some((link.to, graph.end));
        let sides = [(source, link.from)].into_iter().chain(after);
        sides.filter(|(from, to)| self.routes[from][to].are_several)
    }

    /// The numbers of the skips that can follow `source`, each after those that can precede it.
    pub(crate) fn skips_after(&self, source: State) -> impl Iterator<Item = usize> {
        self.routes[&source].keys().flat_map(|&state| self.lattice.graph().skips_from(state))
    }

    /// The arcs of the path with these `tokens`, and its weight. Where empty arcs leave a choice, it
    /// takes those among `skips`.
    pub(crate) fn path(&self, tokens: &[usize], skips: &[usize]) -> (Vec<usize>, f64) {
        let graph = self.lattice.graph();
        let told: HashMap<_, _> = skips.iter().map(|&skip| (graph.skips[skip].to, skip)).collect();
        let (mut links, mut state) = (Vec::new(), graph.end);
        let words = tokens.iter().rev().map(|&token| Some(graph.tokens[token].link));
        for word in words.chain([None]) {
            let routes = &self.routes[&word.map_or(graph.start, |word| word.to)];
            while let Some(first_found) = routes[&state].last {
                let skip = graph.skips[told.get(&state).copied().unwrap_or(first_found)];
                links.push(skip);
                state = skip.from;
            }
            links.extend(word);
            state = word.map_or(state, |word| word.from);
        }
        let arcs = links.iter().rev().filter_map(|link| link.arc).collect();
        (arcs, links.iter().map(|link| link.ln_weight).sum())
    }
}

fn routes_from(
    graph: &Graph,
    source: State,
    meter: &mut Meter,
) -> Result<BTreeMap<State, Routes>, Stop> {
    let stay = Routes { are_several: false, ln_weight: 0.0, last: None };
    let (mut found, mut open) = (BTreeMap::new(), BTreeMap::from([(source, stay)]));
    // The lowest state is entered from no other that is still open.
    while let Some((state, routes)) = open.pop_first() {
        found.insert(state, routes);
        for number in graph.skips_from(state) {
            meter.tick(1, || 2 * (found.len() + open.len()) * size_of::<(State, Routes)>())?;
            let skip = graph.skips[number];
            let ln_weight = routes.ln_weight + skip.ln_weight;
            open.entry(skip.to).and_modify(|known| known.are_several = true).or_insert(Routes {
                ln_weight,
                last: Some(number),
                ..routes
            });
        }
    }
    Ok(found)
}
