//! A lattice's paths, with their states in order and without the arcs that lie on none.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::LatticeBuilder;
use crate::support::{IndexSet, id};

id! {
    /// A state of a [`Graph`]. Each arc leads to a higher one.
    pub(crate) State
}

/// An arc, or the way from a final state to the graph's one end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub(crate) from: State,
    pub(crate) to: State,
    pub(crate) ln_weight: f64,
    /// The arc's number in the lattice.
    pub(crate) arc: Option<usize>,
}

/// An arc with a word. The first word of a sentence may be looked up without its capital, so an arc with
/// a capital is two tokens if it is first on some paths and not on others.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub(crate) link: Link,
    pub(crate) may_be_first: bool,
    pub(crate) may_follow: bool,
}

#[derive(Debug)]
pub(crate) struct Graph {
    pub(crate) start: State,
    /// The last state, which follows every final one.
    pub(crate) end: State,
    /// In the order of the states that they leave, and so in their order on any path.
    pub(crate) tokens: Vec<Token>,
    /// The links without a word, in the same order.
    pub(crate) skips: Vec<Link>,
}

impl Graph {
    /// Fails with the number of an arc on a cycle.
    pub(super) fn new(lattice: &LatticeBuilder) -> Result<Self, usize> {
        let states = sorted_states(lattice)?;
        let end = State::new(states.len());
        let state = |name: u64| states.get_index_of(&name).map_or(end, State::new);
        let arcs = lattice.arcs.iter().enumerate().map(|(number, arc)| Link {
            from: state(arc.from),
            to: state(arc.to),
            ln_weight: 0.0 - arc.cost.0,
            arc: Some(number),
        });
        let finals = lattice.finals.iter().map(|&(name, cost)| Link {
            from: state(name),
            to: end,
            ln_weight: 0.0 - cost.0,
            arc: None,
        });
        let mut links: Vec<_> = arcs.chain(finals).collect();
        links.sort_by_key(|link| link.from);

        let mut leads_to_end = vec![false; end.index() + 1];
        leads_to_end[end.index()] = true;
        for link in links.iter().rev() {
            leads_to_end[link.from.index()] |= leads_to_end[link.to.index()];
        }
        links.retain(|link| leads_to_end[link.to.index()]);

        let mut graph =
            Self { start: state(lattice.start), end, tokens: Vec::new(), skips: Vec::new() };
        graph.add_reachable(lattice, &links);
        Ok(graph)
    }

    fn add_reachable(&mut self, lattice: &LatticeBuilder, links: &[Link]) {
        // For each state, whether a path gets there without a word, and whether one does with some.
        let mut reached = vec![(false, false); self.end.index() + 1];
        reached[self.start.index()].0 = true;
        for &link in links {
            let (may_be_first, may_follow) = reached[link.from.index()];
            if !may_be_first && !may_follow {
                continue;
            }
            let next = &mut reached[link.to.index()];
            let Some(word) = link.arc.and_then(|arc| lattice.arcs[arc].word()) else {
                *next = (next.0 || may_be_first, next.1 || may_follow);
                self.skips.push(link);
                continue;
            };
            next.1 = true;
            if may_be_first && may_follow && word.starts_with(char::is_uppercase) {
                self.tokens.push(Token { link, may_be_first, may_follow: false });
                self.tokens.push(Token { link, may_be_first: false, may_follow });
            } else {
                self.tokens.push(Token { link, may_be_first, may_follow });
            }
        }
    }

    /// The numbers of the tokens that leave `state`.
    pub(crate) fn tokens_from(&self, state: State) -> std::ops::Range<usize> {
        self.tokens.partition_point(|token| token.link.from < state)
            ..self.tokens.partition_point(|token| token.link.from <= state)
    }

    /// The numbers of the skips that leave `state`.
    pub(crate) fn skips_from(&self, state: State) -> std::ops::Range<usize> {
        self.skips.partition_point(|skip| skip.from < state)
            ..self.skips.partition_point(|skip| skip.from <= state)
    }
}

/// The states in topological order (Kahn 1962), and where that leaves a choice, in the user's.
fn sorted_states(lattice: &LatticeBuilder) -> Result<IndexSet<u64>, usize> {
    let ends = lattice.arcs.iter().flat_map(|arc| [arc.from, arc.to]);
    let finals = lattice.finals.iter().map(|&(state, _)| state);
    let mut names: IndexSet<_> = ends.chain(finals).chain([lattice.start]).collect();
    names.sort_unstable();
    let index = |name: u64| names.get_index_of(&name).unwrap_or_default();
    let arcs: Vec<_> = lattice.arcs.iter().map(|arc| (index(arc.from), index(arc.to))).collect();

    let (mut successors, mut waits_for) = (vec![Vec::new(); names.len()], vec![0; names.len()]);
    for &(from, to) in &arcs {
        successors[from].push(to);
        waits_for[to] += 1;
    }
    let mut ready: BinaryHeap<_> =
        (0..names.len()).filter(|&state| waits_for[state] == 0).map(Reverse).collect();
    let mut sorted = IndexSet::default();
    while let Some(Reverse(state)) = ready.pop() {
        sorted.insert(names[state]);
        for &next in &successors[state] {
            waits_for[next] -= 1;
            if waits_for[next] == 0 {
                ready.push(Reverse(next));
            }
        }
    }
    match waits_for.iter().position(|&arcs| arcs > 0) {
        Some(state) => Err(last_on_cycle(&arcs, &waits_for, state)),
        None => Ok(sorted),
    }
}

/// Finds a cycle: follows arcs backwards from a `state` that could not be sorted, until one repeats.
fn last_on_cycle(arcs: &[(usize, usize)], waits_for: &[usize], mut state: usize) -> usize {
    let mut entering = vec![0; waits_for.len()];
    for (arc, &(from, to)) in arcs.iter().enumerate().rev() {
        if waits_for[from] > 0 {
            entering[to] = arc;
        }
    }
    let mut walked = IndexSet::default();
    loop {
        let (place, is_new) = walked.insert_full(entering[state]);
        if !is_new {
            return walked.into_iter().skip(place).max().unwrap_or_default();
        }
        state = arcs[entering[state]].0;
    }
}
