//! Signatures: all that the rest of a derivation needs to know about the features of one part.
//!
//! A derivation counts once if any lexical choice unifies. So a signature holds the *set* of states
//! that a part reaches over all choices, and parts with equal signatures are interchangeable.

mod layouts;
mod stacks;

use std::num::NonZeroU32;

use layouts::{Layout, Layouts};
use smallvec::SmallVec;

use super::Featured;
use super::choices::is_site;
use super::states::{State, States};
use crate::selection::{Action, Instance, Kind, SelectedNode, Selection, Step, Way};
use crate::support::{HashMap, IndexSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Signature(NonZeroU32);

impl Signature {
    /// The signature of a part that says nothing about features.
    pub(super) const EMPTY: Self = Self(NonZeroU32::MIN);

    #[inline(always)]
    pub(super) fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// What an edge's step does to signatures.
#[derive(Clone, Copy)]
pub(super) enum Effect {
    /// It only joins its premises.
    Join,
    /// It attaches nothing at a site.
    Close(SelectedNode),
    /// It attaches its last premise at a site.
    Attach(SelectedNode),
    /// It names a tree, or works on a stack.
    Other(Step),
}

/// What a step at a node means for features: it identifies the tree, decides a site, or neither.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Head,
    Adjoinable,
    Other,
}

impl Role {
    fn of(selection: &Selection, node: SelectedNode) -> Self {
        if selection.head_of(node).is_some() {
            Self::Head
        } else if selection.kind(node) == Kind::Inner && selection.origin(node).is_adjoinable() {
            Self::Adjoinable
        } else {
            Self::Other
        }
    }
}

/// A site, with the finished tree that is attached there, or with none.
type Decision = (SelectedNode, Option<Signature>);
type Decisions = SmallVec<[Decision; 2]>;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Part {
    /// Trees share this part, so its decisions wait until a head leaf says which tree it is in.
    Headless(Decisions),
    /// The tree is known: its undecided sites, and its states in ascending order.
    Headed(Layout, SmallVec<[State; 5]>),
    /// A part, and the unfinished stack at one of its sites as if that were one tree.
    Stacked { host: Signature, site: SelectedNode, stack: Signature },
    /// A part that is suspended, and the part of the tree that was [entered](Step::enter) from it.
    Entered { host: Signature, tree: Signature },
}

pub(super) struct Signatures<'a> {
    featured: Featured<'a>,
    selection: &'a Selection,
    pub(super) states: &'a mut States,
    /// For each selected node.
    roles: Vec<Role>,
    layouts: Layouts,
    parts: IndexSet<Part>,
    heads: HashMap<Instance, Option<Signature>>,
    /// `EMPTY` stands for no tree here, which keeps the key short.
    decisions: HashMap<(Signature, SelectedNode, Signature), Option<Signature>>,
    joins: HashMap<(Signature, Signature), Option<Signature>>,
    stackings: HashMap<(Signature, SelectedNode, Signature, Way), Option<Signature>>,
    /// By signature, that of the finished tree.
    finished: Vec<Option<Option<Signature>>>,
}

impl<'a> Signatures<'a> {
    pub(super) fn new(
        featured: Featured<'a>,
        selection: &'a Selection,
        states: &'a mut States,
    ) -> Self {
        let parts = IndexSet::from_iter([Part::Headless(SmallVec::new())]);
        let (heads, decisions, joins, stackings) = Default::default();
        Self {
            featured,
            selection,
            states,
            roles: selection.nodes().map(|node| Role::of(selection, node)).collect(),
            layouts: Layouts::default(),
            parts,
            heads,
            decisions,
            joins,
            stackings,
            finished: Vec::new(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.parts.len()
    }

    pub(super) fn bytes(&self) -> usize {
        self.states.bytes()
            + 96 * self.parts.len()
            + 20 * (self.decisions.capacity() + self.joins.capacity() + self.stackings.capacity())
    }

    fn intern(&mut self, part: Part) -> Signature {
        Signature(NonZeroU32::MIN.saturating_add(self.parts.insert_full(part).0 as u32))
    }

    fn headed(&mut self, layout: Layout, mut states: SmallVec<[State; 5]>) -> Option<Signature> {
        states.sort_unstable();
        states.dedup();
        (!states.is_empty()).then(|| self.intern(Part::Headed(layout, states)))
    }

    #[inline(always)]
    pub(super) fn effect(&self, step: Option<Step>) -> Effect {
        let Some(step) = step else { return Effect::Join };
        match (step.action, self.roles[step.node.index()]) {
            (_, Role::Head) => Effect::Other(step),
            (Action::Attach | Action::Interleave, _) => Effect::Attach(step.node),
            (Action::Pass, Role::Adjoinable) => Effect::Close(step.node),
            (Action::Pass | Action::Scan, _) => Effect::Join,
            _ => Effect::Other(step),
        }
    }

    /// The signature of an edge's conclusion, unless its features clash. A missing premise is `EMPTY`.
    #[inline(always)]
    pub(super) fn conclude(
        &mut self,
        effect: Effect,
        first: Signature,
        last: Signature,
    ) -> Option<Signature> {
        match effect {
            Effect::Join => self.join(first, last),
            Effect::Close(site) => {
                self.join(first, last).and_then(|host| self.decide(host, (site, None)))
            }
            Effect::Attach(site) => self.attach(first, site, last),
            Effect::Other(step) => self.take(step, first, last),
        }
    }

    #[inline(always)]
    fn attach(
        &mut self,
        host: Signature,
        site: SelectedNode,
        tree: Signature,
    ) -> Option<Signature> {
        let tree = self.finish(tree)?;
        self.decide(host, (site, Some(tree)))
    }

    /// The signature after any step.
    fn take(&mut self, step: Step, first: Signature, last: Signature) -> Option<Signature> {
        let mut host = if step.attaches() { first } else { self.join(first, last)? };
        if step.action == Action::Enter {
            host = self.intern(Part::Entered { host, tree: Signature::EMPTY });
        }
        if let Some(instance) = self.selection.head_of(step.node) {
            let head = self.head(instance)?;
            host = self.join(head, host)?;
        }
        match step.action {
            Action::Attach | Action::Interleave => self.attach(host, step.node, last),
            Action::StackOutwards => self.stack(host, step.node, last, Way::Outwards),
            Action::StackInwards => self.stack(host, step.node, last, Way::Inwards),
            Action::LeaveOutwards => self.leave(host, step.node, Way::Outwards),
            Action::LeaveInwards => self.leave(host, step.node, Way::Inwards),
            Action::Pass if self.roles[step.node.index()] == Role::Adjoinable => {
                self.decide(host, (step.node, None))
            }
            _ => Some(host),
        }
    }

    /// The signature of a tree of which nothing is decided.
    fn head(&mut self, instance: Instance) -> Option<Signature> {
        if let Some(&head) = self.heads.get(&instance) {
            return head;
        }
        let (featured, selection) = (self.featured, self.selection);
        let anchored = selection.instance(instance);
        let choices = featured.choices(selection.input(), anchored, selection.entries(instance));
        let states =
            choices.iter().filter_map(|choice| self.states.first(featured, choice)).collect();
        let root = featured.grammar.root(anchored.tree);
        let sites = root
            .preorder()
            .zip(selection.instance_nodes(instance))
            .filter(|(node, _)| is_site(node))
            .map(|(_, &node)| node);
        let layout = self.layouts.intern((1 + usize::from(root.is_on_spine()), sites.collect()));
        let head = self.headed(layout, states);
        self.heads.insert(instance, head);
        head
    }

    #[inline(always)]
    fn join(&mut self, a: Signature, b: Signature) -> Option<Signature> {
        if a == Signature::EMPTY || b == Signature::EMPTY {
            return Some(a.max(b));
        }
        self.joins.get(&(a, b)).copied().unwrap_or_else(|| self.join_anew(a, b))
    }

    #[inline(never)]
    fn join_anew(&mut self, a: Signature, b: Signature) -> Option<Signature> {
        let joined = match (&self.parts[a.index()], &self.parts[b.index()]) {
            (&Part::Entered { host, tree }, _) => self.within(host, |this| this.join(tree, b)),
            (_, &Part::Entered { host, tree }) => self.within(host, |this| this.join(a, tree)),
            (_, Part::Headless(decisions)) => self.decide_all(a, decisions.clone()),
            (Part::Headless(decisions), _) => self.decide_all(b, decisions.clone()),
            _ => panic!("the schema's proof of a tree must have one `Step` for each of its leaves"),
        };
        self.joins.insert((a, b), joined);
        joined
    }

    fn decide_all(&mut self, part: Signature, decisions: Decisions) -> Option<Signature> {
        match decisions[..] {
            // The caller memoizes the join, so a single decision needs no entry of its own.
            [only] => self.decide_anew(part, only),
            _ => decisions.into_iter().try_fold(part, |part, next| self.decide(part, next)),
        }
    }

    #[inline(always)]
    fn decide(&mut self, part: Signature, (site, attached): Decision) -> Option<Signature> {
        let key = (part, site, attached.unwrap_or(Signature::EMPTY));
        if let Some(&decided) = self.decisions.get(&key) {
            return decided;
        }
        let decided = self.decide_anew(part, (site, attached));
        self.decisions.insert(key, decided);
        decided
    }

    #[inline(never)]
    fn decide_anew(
        &mut self,
        part: Signature,
        decision @ (site, attached): Decision,
    ) -> Option<Signature> {
        let (layout, states) = match self.parts[part.index()] {
            Part::Headed(layout, ref states) => (layout, states),
            Part::Headless(ref decisions) => {
                let mut decisions = decisions.clone();
                decisions.insert(decisions.partition_point(|&other| other < decision), decision);
                return Some(self.intern(Part::Headless(decisions)));
            }
            Part::Stacked { host, site: open, stack } => {
                assert!(site == open, "the schema's proof must end a stack before it goes on");
                return self.end_stack(host, site, stack, attached);
            }
            Part::Entered { host, tree } => {
                return self.within(host, |this| this.decide(tree, decision));
            }
        };
        let (whole, sites) = self.layouts.get(layout);
        let index = sites
            .iter()
            .position(|&other| other == site)
            .expect("the schema's proof of a tree must decide each site once");
        let mut next = SmallVec::new();
        for &state in states {
            match attached.map(|attached| &self.parts[attached.index()]) {
                Some(Part::Headed(_, trees)) => next.extend(
                    trees
                        .iter()
                        .filter_map(|&tree| self.states.step(state, whole + 2 * index, Some(tree))),
                ),
                _ => next.extend(self.states.step(state, whole + 2 * index, None)),
            }
        }
        if next.is_empty() {
            return None;
        }
        let layout = self.layouts.without(layout, index);
        self.headed(layout, next)
    }

    /// Attaches nothing at the sites that are left.
    #[inline(always)]
    fn finish(&mut self, part: Signature) -> Option<Signature> {
        match self.finished.get(part.index()) {
            Some(&Some(finished)) => finished,
            _ => self.finish_anew(part),
        }
    }

    #[inline(never)]
    fn finish_anew(&mut self, part: Signature) -> Option<Signature> {
        let Part::Headed(layout, _) = self.parts[part.index()] else {
            panic!("the schema's proof of a tree must have a `Step` for each of its leaves")
        };
        let finished = self
            .layouts
            .get(layout)
            .1
            .clone()
            .into_iter()
            .rev()
            .try_fold(part, |part, site| self.decide(part, (site, None)));
        self.finished.resize(self.parts.len(), None);
        self.finished[part.index()] = Some(finished);
        finished
    }

    /// Whether a tree with this signature may be the root of a derivation.
    pub(super) fn may_start(&mut self, part: Signature) -> bool {
        let Some(Part::Headed(_, states)) =
            self.finish(part).map(|finished| &self.parts[finished.index()])
        else {
            return false;
        };
        states.iter().any(|&state| self.states.start(self.featured, state).is_ok())
    }
}
