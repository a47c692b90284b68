//! States and the steps between them, memoized. Nothing here depends on a sentence.

use deduct_features::{Clash, Features, Scope, Structure, Unifier, Value};
use smallvec::SmallVec;

use super::Featured;
use super::choices::Choice;
use crate::{HashMap, IndexSet, TreeId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct State(u32);

/// All that the first state of a choice depends on. Each word has the number of its features, and
/// last comes the number of the list of ignored features.
type ChoiceKey = (TreeId, Option<(usize, usize)>, SmallVec<[(Option<u32>, bool); 2]>, usize);

#[derive(Debug, Default)]
pub(super) struct States {
    structures: IndexSet<Structure>,
    structure_bytes: usize,
    analyses: IndexSet<(Features, Vec<String>)>,
    ignored: IndexSet<Vec<String>>,
    firsts: HashMap<ChoiceKey, Option<State>>,
    steps: HashMap<(State, u32, Option<State>), Option<State>>,
    stacked: HashMap<(State, u32, State), Option<State>>,
    unifier: Unifier,
    roots: Vec<Value>,
    /// The size of the structures that were unified, as a measure of work.
    pub(super) work: u64,
}

#[derive(Hash)]
struct AnalysisKey<'a>(&'a Features, &'a [String]);

impl indexmap::Equivalent<(Features, Vec<String>)> for AnalysisKey<'_> {
    fn equivalent(&self, (features, templates): &(Features, Vec<String>)) -> bool {
        self.0 == features && self.1 == templates
    }
}

impl States {
    pub(super) fn bytes(&self) -> usize {
        self.structure_bytes
            + 24 * (self.steps.capacity() + self.stacked.capacity())
            + size_of::<(ChoiceKey, Option<State>)>() * self.firsts.capacity()
    }

    fn intern(&mut self) -> State {
        let structure = self.unifier.snapshot(&self.roots);
        let bytes = structure.bytes() + 32;
        let (index, new) = self.structures.insert_full(structure);
        self.structure_bytes += if new { bytes } else { 0 };
        State(index as u32)
    }

    /// The state of a tree before anything is attached, unless the choice clashes with the tree.
    pub(super) fn first(&mut self, featured: Featured<'_>, choice: &Choice<'_>) -> Option<State> {
        let mut number = |features: &Features, templates: &[String]| {
            let known = self.analyses.get_index_of(&AnalysisKey(features, templates));
            known.unwrap_or_else(|| {
                self.analyses.insert_full((features.clone(), templates.to_vec())).0
            }) as u32
        };
        let words = choice.words.iter().map(|&(analysis, capital)| {
            (analysis.map(|analysis| number(analysis.features(), analysis.templates())), capital)
        });
        let known = self.ignored.get_index_of(featured.ignored);
        let ignored = known.unwrap_or_else(|| self.ignored.insert_full(featured.ignored.into()).0);
        let key = (choice.tree, choice.entry, words.collect(), ignored);
        if let Some(&state) = self.firsts.get(&key) {
            return state;
        }
        self.unifier.clear();
        let state = featured.instantiate(choice, &mut self.unifier).ok().map(|sides| {
            self.roots = featured.state_roots(choice.tree, &sides);
            self.intern()
        });
        self.firsts.insert(key, state);
        state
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
        let key = (state, site as u32, attached);
        if let Some(&next) = self.steps.get(&key) {
            return next;
        }
        let next = self.unify(state, site, attached).ok().map(|()| self.without(state, site));
        self.steps.insert(key, next);
        next
    }

    /// Adjoins a tree at a site, which stays, and then stands for the tree's root. All of the tree
    /// must be decided, except perhaps that root.
    pub(super) fn stack(&mut self, state: State, site: usize, tree: State) -> Option<State> {
        let key = (state, site as u32, tree);
        if let Some(&next) = self.stacked.get(&key) {
            return next;
        }
        let next = self.unify(state, site, Some(tree)).ok().map(|()| {
            let own = self.structures[state.0 as usize].roots();
            // Once a root is decided, its top is all that a further decision can meet.
            self.roots[site + 1] = self.roots.get(own + 3).copied().unwrap_or(self.roots[own]);
            self.roots.truncate(own);
            self.intern()
        });
        self.stacked.insert(key, next);
        next
    }

    /// Unifies as a step does, and leaves the result in the unifier.
    pub(super) fn unify(
        &mut self,
        state: State,
        site: usize,
        attached: Option<State>,
    ) -> Result<(), Clash> {
        self.restore([state].into_iter().chain(attached));
        let (own, other) = self.roots.split_at(self.structures[state.0 as usize].roots());
        match attached {
            None => self.unifier.unify(own[site], own[site + 1]),
            // A substituted tree has one root, and an adjoined one has two.
            Some(_) => {
                let mut pairs = own[site..site + 2].iter().zip(other);
                pairs.try_for_each(|(&a, &b)| self.unifier.unify(a, b))
            }
        }
    }

    /// Leaves a site out without unifying anything there, in order to go on after a clash.
    pub(super) fn skip(&mut self, state: State, site: usize) -> State {
        self.restore([state]);
        self.without(state, site)
    }

    /// Whether the top of a finished initial tree unifies with the grammar's start features.
    pub(super) fn start(&mut self, featured: Featured<'_>, state: State) -> Result<(), Clash> {
        self.restore([state]);
        self.unifier.describe(
            self.roots[0],
            &featured.heeded(featured.grammar.start_features()),
            &featured.unification.names,
            &mut Scope::default(),
        )
    }

    fn restore(&mut self, states: impl IntoIterator<Item = State>) {
        self.unifier.clear();
        self.roots.clear();
        for structure in states.into_iter().map(|state| &self.structures[state.0 as usize]) {
            self.work += 32 + structure.bytes() as u64 / 8;
            self.unifier.restore(structure, &mut self.roots);
        }
    }

    /// What the unifier has made of `state`, without one site.
    fn without(&mut self, state: State, site: usize) -> State {
        self.roots.truncate(self.structures[state.0 as usize].roots());
        self.roots.drain(site..site + 2);
        self.intern()
    }
}
