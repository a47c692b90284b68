//! Unifying one derivation under all its lexical choices.

use std::ops::Range;
use std::sync::Arc;

use deduct_features::{Clash, Unifier};
use smallvec::SmallVec;

use super::Featured;
use super::choices::{Choices, is_site};
use super::demands::Demands;
use super::states::{State, States};
use crate::derivation::{Derivation, DerivationNode};
use crate::grammar::{ElementaryNode, NodeId};
use crate::support::IndexSet;

/// A fault keeps no more of its steps than this.
const STEPS: usize = 32;

/// A clash at a node of a derivation.
#[derive(Clone)]
pub(super) struct Fault {
    /// The index of the tree's use.
    pub(super) user: usize,
    pub(super) node: NodeId,
    pub(super) occasion: Occasion,
    pub(super) clash: Arc<Clash>,
    /// The steps that fail here under the various choices. `clash` is that of the first.
    steps: SmallVec<[(State, usize, Option<State>); 2]>,
}

impl Fault {
    fn new(user: usize, node: NodeId, occasion: Occasion, clash: Arc<Clash>) -> Self {
        Self { user, node, occasion, clash, steps: SmallVec::new() }
    }

    /// The clashes at this node under each lexical choice.
    pub(super) fn variants(&self, states: &mut States) -> Vec<Arc<Clash>> {
        self.steps.iter().filter_map(|&(state, at, tree)| states.clash(state, at, tree)).collect()
    }
}

impl PartialEq for Fault {
    fn eq(&self, other: &Self) -> bool {
        (self.user, self.node, &self.clash) == (other.user, other.node, &other.clash)
    }
}

/// Where the value came from that clashes with a node's own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Occasion {
    /// The use of a tree with this index.
    Attached(usize),
    Bottom,
    Start,
    Entry,
}

/// The first way in which a use of a tree reached a state. States are named by their indexes in the walk.
#[derive(Clone, Copy)]
struct Witness {
    state: State,
    choice: usize,
    /// The state before the last site was decided.
    before: Option<usize>,
    /// The use of a tree that is attached there, and its state.
    attached: Option<(usize, usize)>,
}

/// A walk through a derivation from the leaves up, which notes each clash and goes on.
pub(super) struct Walk {
    reached: Vec<Witness>,
    /// The states that the latest step has reached.
    latest: IndexSet<State>,
    /// For each use of a tree, the places of its last states.
    finished: Vec<Range<usize>>,
    /// The first of the top tree's that may start a sentence.
    start: Option<usize>,
    pub(super) faults: Vec<Fault>,
}

impl Walk {
    /// It ends early at a tree that clashes with its own words.
    pub(super) fn new(
        featured: Featured<'_>,
        derivation: &Derivation,
        choices: &[Choices<'_>],
        states: &mut States,
    ) -> Self {
        let mut walk = Self {
            reached: Vec::with_capacity(8 * choices.len()),
            latest: IndexSet::default(),
            finished: vec![0..0; choices.len()],
            start: None,
            faults: Vec::new(),
        };
        for user in derivation.nodes().rev() {
            let mut reached = walk.begin(featured, user, &choices[user.index()], states);
            if reached.is_empty() {
                return walk;
            }
            let root = featured.grammar.root(user.anchored().tree);
            let sites: SmallVec<[_; 12]> = root.preorder().filter(is_site).collect();
            for (index, &site) in sites.iter().enumerate().rev() {
                let at = 1 + usize::from(root.is_on_spine()) + 2 * index;
                reached = walk.decide(states, reached, user, site, at);
            }
            walk.finished[user.index()] = reached;
        }
        let mut clash = None;
        walk.start = walk.finished[0].clone().find(|&place| {
            let verdict = states.start(featured, walk.reached[place].state);
            verdict.map_err(|found| clash.get_or_insert(found)).is_ok()
        });
        let root = featured.grammar.root(derivation.root().anchored().tree).id();
        if let Some(clash) = clash.filter(|_| walk.start.is_none()) {
            walk.faults.push(Fault::new(0, root, Occasion::Start, clash));
        }
        walk
    }

    /// For each use of a tree, the number of its choice among the first that unify, if any do.
    pub(super) fn unifying_choices(&self) -> Option<Vec<usize>> {
        let start = self.start.filter(|_| self.faults.is_empty())?;
        let mut places = vec![start; self.finished.len()];
        for user in 0..places.len() {
            let mut next = Some(places[user]);
            while let Some(Witness { before, attached, .. }) = next.map(|next| self.reached[next]) {
                attached.iter().for_each(|&(child, place)| places[child] = place);
                next = before;
            }
        }
        Some(places.into_iter().map(|place| self.reached[place].choice).collect())
    }

    fn reach(&mut self, witness: Witness) {
        if self.latest.insert(witness.state) {
            self.reached.push(witness);
        }
    }

    /// The places of the states that were reached since the last call.
    fn end_step(&mut self) -> Range<usize> {
        let places = self.reached.len() - self.latest.len()..self.reached.len();
        self.latest.clear();
        places
    }

    /// The states of `user` before any site is decided.
    fn begin(
        &mut self,
        featured: Featured<'_>,
        user: DerivationNode<'_>,
        choices: &Choices<'_>,
        states: &mut States,
    ) -> Range<usize> {
        for (number, choice) in choices.iter().enumerate() {
            if let Some(state) = states.first(featured, choice) {
                self.reach(Witness { state, choice: number, before: None, attached: None });
            }
        }
        if self.latest.is_empty()
            && let Some(choice) = choices.first()
            && let Err((node, clash)) =
                Demands::new(featured, choice).meet(None, &mut Unifier::new())
        {
            self.faults.push(Fault::new(user.index(), node, Occasion::Entry, Arc::new(clash)));
        }
        self.end_step()
    }

    /// The states after `site`, whose top is the root numbered `at`.
    fn decide(
        &mut self,
        states: &mut States,
        before: Range<usize>,
        user: DerivationNode<'_>,
        site: ElementaryNode<'_>,
        at: usize,
    ) -> Range<usize> {
        let child = user
            .children()
            .find(|child| child.site().is_some_and(|other| other.id() == site.id()))
            .map(DerivationNode::index);
        let trees = child.map_or(0..1, |child| self.finished[child].clone());
        let mut steps = SmallVec::new();
        for place in before.clone() {
            let Witness { state: host, choice, .. } = self.reached[place];
            for attached in trees.clone().map(|tree| child.map(|child| (child, tree))) {
                let tree = attached.map(|(_, tree)| self.reached[tree].state);
                if let Some(state) = states.step(host, at, tree) {
                    self.reach(Witness { state, choice, before: Some(place), attached });
                } else if self.latest.is_empty() && steps.len() < STEPS {
                    steps.push((host, at, tree));
                }
            }
        }
        if self.latest.is_empty() {
            if let Some(&(host, at, tree)) = steps.first()
                && let Some(clash) = states.clash(host, at, tree)
            {
                let occasion = child.map_or(Occasion::Bottom, Occasion::Attached);
                let fault = Fault::new(user.index(), site.id(), occasion, clash);
                self.faults.push(Fault { steps, ..fault });
            }
            for place in before {
                let witness = self.reached[place];
                self.reach(Witness { state: states.skip(witness.state, at), ..witness });
            }
        }
        self.end_step()
    }
}
