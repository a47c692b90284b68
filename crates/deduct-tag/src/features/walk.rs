//! Unifying one derivation under all its lexical choices.

use deduct_features::{Clash, Unifier};

use super::Featured;
use super::choices::{Choice, is_site};
use super::demands::Demands;
use super::states::{State, States};
use crate::{Derivation, DerivationNode, ElementaryNode, IndexMap, NodeId};

/// A fault keeps no more of its steps than this.
const STEPS: usize = 32;

/// A clash at a node of a derivation.
#[derive(Clone)]
pub(super) struct Fault {
    /// The index of the tree's use.
    pub(super) user: usize,
    pub(super) node: NodeId,
    pub(super) occasion: Occasion,
    pub(super) clash: Clash,
    /// The steps that fail here under the various choices. `clash` is that of the first.
    steps: Vec<(State, usize, Option<State>)>,
}

impl Fault {
    fn new(user: usize, node: NodeId, occasion: Occasion, clash: Clash) -> Self {
        Self { user, node, occasion, clash, steps: Vec::new() }
    }

    /// The clashes at this node under each lexical choice.
    pub(super) fn variants(&self, states: &mut States) -> Vec<Clash> {
        self.steps.iter().filter_map(|&(state, at, tree)| states.clash(state, at, tree)).collect()
    }
}

impl PartialEq for Fault {
    fn eq(&self, other: &Self) -> bool {
        (self.user, self.node, &self.clash) == (other.user, other.node, &other.clash)
    }
}

/// What has the value that clashes with a node's own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Occasion {
    /// The use of a tree with this index.
    Attached(usize),
    Bottom,
    Start,
    Entry,
}

impl<'a> Featured<'a> {
    /// The choices for each use of a tree.
    pub(super) fn choices_in(self, derivation: &Derivation) -> Vec<Vec<Choice<'a>>> {
        derivation
            .nodes()
            .map(|node| self.choices(derivation.input(), node.anchored(), node.entries()))
            .collect()
    }
}

/// For each state that a use of a tree reaches: the choice, and the state of each attached tree.
type Witnesses = IndexMap<State, (usize, Vec<(usize, State)>)>;

/// A walk through a derivation from the leaves up, which notes each clash and goes on.
pub(super) struct Walk {
    pub(super) finished: Vec<Witnesses>,
    pub(super) faults: Vec<Fault>,
}

impl Walk {
    /// It ends early at a tree that clashes with its own words.
    pub(super) fn new(
        featured: Featured<'_>,
        derivation: &Derivation,
        choices: &[Vec<Choice<'_>>],
        states: &mut States,
    ) -> Self {
        let finished = vec![Witnesses::default(); derivation.nodes().len()];
        let mut walk = Self { finished, faults: Vec::new() };
        for user in derivation.nodes().rev() {
            let choices = &choices[user.index()];
            let mut reached = Witnesses::default();
            for (number, state) in choices
                .iter()
                .enumerate()
                .filter_map(|(number, choice)| Some((number, states.first(featured, choice)?)))
            {
                reached.entry(state).or_insert((number, Vec::new()));
            }
            if reached.is_empty() {
                let clash = choices.first().and_then(|choice| {
                    Demands::new(featured, choice).meet(None, &mut Unifier::new()).err()
                });
                if let Some((node, clash)) = clash {
                    walk.faults.push(Fault::new(user.index(), node, Occasion::Entry, clash));
                }
                return walk;
            }
            let root = featured.grammar.root(user.anchored().tree);
            let sites: Vec<_> = root.preorder().filter(is_site).collect();
            for (index, &site) in sites.iter().enumerate().rev() {
                let at = 1 + usize::from(root.is_on_spine()) + 2 * index;
                reached = walk.decide(states, &reached, user, site, at);
            }
            walk.finished[user.index()] = reached;
        }
        let mut clash = None;
        walk.finished[0].retain(|&state, _| {
            states.start(featured, state).map_err(|found| clash.get_or_insert(found)).is_ok()
        });
        let root = featured.grammar.root(derivation.root().anchored().tree).id();
        if let Some(clash) = clash.filter(|_| walk.finished[0].is_empty()) {
            walk.faults.push(Fault::new(0, root, Occasion::Start, clash));
        }
        walk
    }

    /// The states after `site`, whose top is the root numbered `at`.
    fn decide(
        &mut self,
        states: &mut States,
        before: &Witnesses,
        user: DerivationNode<'_>,
        site: ElementaryNode<'_>,
        at: usize,
    ) -> Witnesses {
        let child = user
            .children()
            .find(|child| child.site().is_some_and(|other| other.id() == site.id()))
            .map(DerivationNode::index);
        let attached: Vec<_> = child.map_or(vec![None], |child| {
            self.finished[child].keys().map(|&state| Some((child, state))).collect()
        });
        let mut after = Witnesses::default();
        for ((&state, (choice, children)), &tree) in
            before.iter().flat_map(|state| attached.iter().map(move |tree| (state, tree)))
        {
            if let Some(next) = states.step(state, at, tree.map(|tree| tree.1)) {
                after
                    .entry(next)
                    .or_insert_with(|| (*choice, children.iter().copied().chain(tree).collect()));
            }
        }
        if after.is_empty() {
            let steps = before.keys().flat_map(|&state| {
                attached.iter().map(move |tree| (state, at, tree.map(|tree| tree.1)))
            });
            let steps: Vec<_> = steps.take(STEPS).collect();
            if let Some(&(state, at, tree)) = steps.first()
                && let Some(clash) = states.clash(state, at, tree)
            {
                let occasion = child.map_or(Occasion::Bottom, Occasion::Attached);
                self.faults.push(Fault {
                    user: user.index(),
                    node: site.id(),
                    occasion,
                    clash,
                    steps,
                });
            }
            after.extend(
                before.iter().map(|(&state, witness)| (states.skip(state, at), witness.clone())),
            );
        }
        after
    }
}
