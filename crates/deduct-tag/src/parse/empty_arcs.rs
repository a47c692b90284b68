//! Giving each run of a lattice's empty arcs a proof of its own.
//!
//! A schema takes a word together with all the ways over empty arcs that lead to it. There may be
//! exponentially many, so they join the forest as a forest of their own.

use deduct_core::{Forest, Limits, Stop};

use super::rebuild::{Draft, Drafted, goals};
use crate::selection::{Action, Step, Transitions};
use crate::support::HashMap;
use crate::text::State;

/// The forest of all paths, from that of the paths with words and that of the empty sentence.
/// `limits` must be holding those.
pub(super) fn spell_out(
    lattice: &Transitions,
    with_words: &Forest<Step>,
    without_words: &Forest<Step>,
    limits: &Limits,
) -> Result<Forest<Step>, Stop> {
    let draft = Draft::new(0, limits);
    let mut paths = Paths { lattice, draft, routes: HashMap::default() };
    let mut all = paths.copy(with_words)?;
    for goal in paths.copy(without_words)? {
        let graph = lattice.lattice().graph();
        let routes = paths.routes(graph.start, graph.end)?;
        all.push(paths.draft.step([goal, routes], None)?);
    }
    paths.draft.finish(&all)
}

struct Paths<'a> {
    lattice: &'a Transitions,
    draft: Draft<Step>,
    /// The node for the ways from one state to another.
    routes: HashMap<(State, State), Drafted>,
}

impl Paths<'_> {
    /// Adds `forest` with the empty arcs at each word, and gives its goals.
    fn copy(&mut self, forest: &Forest<Step>) -> Result<Vec<Drafted>, Stop> {
        let copies: Vec<_> = forest.nodes().map(|_| self.draft.node()).collect();
        for node in forest.nodes() {
            for edge in forest.edges(node) {
                let mut premises: Vec<_> = edge.premises().map(|old| copies[old.index()]).collect();
                let mut label = edge.label();
                let scan = label.filter(|step| step.action == Action::Scan);
                for (from, to) in scan.into_iter().flat_map(|scan| self.lattice.choices(scan.at)) {
                    premises =
                        vec![self.draft.step(premises, label.take())?, self.routes(from, to)?];
                }
                self.draft.edge(copies[node.index()], premises, label)?;
            }
        }
        Ok(goals(forest).map(|goal| copies[goal.index()]).collect())
    }

    fn routes(&mut self, source: State, target: State) -> Result<Drafted, Stop> {
        if !self.routes.contains_key(&(source, target)) {
            for number in self.lattice.skips_after(source) {
                let skip = self.lattice.lattice().graph().skips[number];
                let before = self.routes.get(&(source, skip.from)).copied();
                let head =
                    *self.routes.entry((source, skip.to)).or_insert_with(|| self.draft.node());
                self.draft.edge(head, before, Some(Step::skip(number)))?;
            }
        }
        Ok(self.routes[&(source, target)])
    }
}
