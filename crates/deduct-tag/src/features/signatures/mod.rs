//! What the features of part of a tree's derivation come to.
//!
//! A derivation counts once if any lexical choice unifies. So a signature holds the *set* of states
//! that a part reaches over all choices, and parts with equal signatures are interchangeable.

mod stacks;

use smallvec::SmallVec;

use super::Featured;
use super::choices::is_site;
use super::states::{State, States};
use crate::schema::{Action, Instance, Kind, SelectedNode, Selection, Step, Way};
use crate::{HashMap, IndexSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Signature(pub(super) u32);

impl Signature {
    /// The signature of a part that says nothing about features.
    pub(super) const EMPTY: Self = Self(0);
}

/// A site, with the finished tree that is attached there, or with none.
type Decision = (SelectedNode, Option<Signature>);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Part {
    /// Trees share this part, so its decisions wait until a head leaf says which tree it is in.
    Headless(SmallVec<[Decision; 2]>),
    /// The number of its layout, and its states in order.
    Headed(u32, SmallVec<[State; 5]>),
    /// A part, and the unfinished stack at one of its sites as if that were one tree.
    Stacked { host: Signature, site: SelectedNode, stack: Signature },
    /// A part that waits, and the part of the tree that was entered from it.
    Entered { host: Signature, tree: Signature },
}

/// The roots of a state: so many for the tree as a whole, and two for each of these sites.
type Layout = (usize, SmallVec<[SelectedNode; 8]>);

pub(super) struct Signatures<'a> {
    featured: Featured<'a>,
    selection: &'a Selection,
    pub(super) states: &'a mut States,
    layouts: IndexSet<Layout>,
    parts: IndexSet<Part>,
    heads: HashMap<Instance, Option<Signature>>,
    decisions: HashMap<(Signature, Decision), Option<Signature>>,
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
            layouts: IndexSet::default(),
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
            + 28 * (self.decisions.capacity() + self.joins.capacity() + self.stackings.capacity())
    }

    fn intern(&mut self, part: Part) -> Signature {
        Signature(self.parts.insert_full(part).0 as u32)
    }

    fn headed(&mut self, layout: Layout, mut states: SmallVec<[State; 5]>) -> Option<Signature> {
        states.sort_unstable();
        states.dedup();
        (!states.is_empty()).then(|| {
            let layout = self.layouts.insert_full(layout).0 as u32;
            self.intern(Part::Headed(layout, states))
        })
    }

    /// The signature of an edge's conclusion, unless its features clash. A missing premise is `EMPTY`.
    #[inline]
    pub(super) fn conclude(
        &mut self,
        step: Option<Step>,
        first: Signature,
        last: Signature,
    ) -> Option<Signature> {
        let Some(step) = step else { return self.join(first, last) };
        let mut host = if step.attaches() { first } else { self.join(first, last)? };
        if step.action == Action::Enter {
            host = self.intern(Part::Entered { host, tree: Signature::EMPTY });
        }
        if let Some(instance) = self.selection.head_of(step.node) {
            let head = self.head(instance)?;
            host = self.join(head, host)?;
        }
        match step.action {
            Action::Attach | Action::Interleave => {
                let attached = self.finish(last)?;
                self.decide(host, (step.node, Some(attached)))
            }
            Action::StackOutwards => self.stack(host, step.node, last, Way::Outwards),
            Action::StackInwards => self.stack(host, step.node, last, Way::Inwards),
            Action::LeaveOutwards => self.leave(host, step.node, Way::Outwards),
            Action::LeaveInwards => self.leave(host, step.node, Way::Inwards),
            Action::Pass
                if self.selection.kind(step.node) == Kind::Inner
                    && self.selection.origin(step.node).is_adjoinable() =>
            {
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
        let head = self.headed((1 + usize::from(root.is_on_spine()), sites.collect()), states);
        self.heads.insert(instance, head);
        head
    }

    #[inline]
    fn join(&mut self, a: Signature, b: Signature) -> Option<Signature> {
        if a == Signature::EMPTY || b == Signature::EMPTY {
            return Some(a.max(b));
        }
        if let Some(&joined) = self.joins.get(&(a, b)) {
            return joined;
        }
        let joined = match (&self.parts[a.0 as usize], &self.parts[b.0 as usize]) {
            (&Part::Entered { host, tree }, _) => self.within(host, |this| this.join(tree, b)),
            (_, &Part::Entered { host, tree }) => self.within(host, |this| this.join(a, tree)),
            (_, Part::Headless(decisions)) => decisions
                .clone()
                .into_iter()
                .try_fold(a, |part, decision| self.decide(part, decision)),
            (Part::Headless(decisions), _) => decisions
                .clone()
                .into_iter()
                .try_fold(b, |part, decision| self.decide(part, decision)),
            _ => panic!("the schema's proof of a tree must have one `Step` for each of its leaves"),
        };
        self.joins.insert((a, b), joined);
        joined
    }

    #[inline]
    fn decide(&mut self, part: Signature, decision: Decision) -> Option<Signature> {
        if let Some(&decided) = self.decisions.get(&(part, decision)) {
            return decided;
        }
        let decided = self.decide_anew(part, decision);
        self.decisions.insert((part, decision), decided);
        decided
    }

    fn decide_anew(
        &mut self,
        part: Signature,
        decision @ (site, attached): Decision,
    ) -> Option<Signature> {
        let (layout, states) = match self.parts[part.0 as usize].clone() {
            Part::Headed(layout, states) => (layout, states),
            Part::Headless(mut decisions) => {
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
        let (whole, mut sites) = self.layouts[layout as usize].clone();
        let index = sites
            .iter()
            .position(|&other| other == site)
            .expect("the schema's proof of a tree must decide each site once");
        sites.remove(index);
        let mut next = SmallVec::new();
        for state in states {
            match attached.map(|attached| &self.parts[attached.0 as usize]) {
                Some(Part::Headed(_, trees)) => next.extend(
                    trees
                        .iter()
                        .filter_map(|&tree| self.states.step(state, whole + 2 * index, Some(tree))),
                ),
                _ => next.extend(self.states.step(state, whole + 2 * index, None)),
            }
        }
        self.headed((whole, sites), next)
    }

    /// Attaches nothing at the sites that are left.
    #[inline]
    fn finish(&mut self, part: Signature) -> Option<Signature> {
        if let Some(&Some(finished)) = self.finished.get(part.0 as usize) {
            return finished;
        }
        let Part::Headed(layout, _) = self.parts[part.0 as usize] else {
            panic!("the schema's proof of a tree must have a `Step` for each of its leaves")
        };
        let finished = self.layouts[layout as usize]
            .1
            .clone()
            .into_iter()
            .rev()
            .try_fold(part, |part, site| self.decide(part, (site, None)));
        self.finished.resize(self.parts.len(), None);
        self.finished[part.0 as usize] = Some(finished);
        finished
    }

    /// Whether a tree with this signature may be the root of a derivation.
    pub(super) fn may_start(&mut self, part: Signature) -> bool {
        let Some(Part::Headed(_, states)) =
            self.finish(part).map(|finished| &self.parts[finished.0 as usize])
        else {
            return false;
        };
        states.iter().any(|&state| self.states.start(self.featured, state).is_ok())
    }
}
