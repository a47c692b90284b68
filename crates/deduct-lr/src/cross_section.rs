//! The finite automata of the paper's Figure 3, which read a cross-section from right to left.
//!
//! A shared node has one automaton for all the trees that it stands for. They go through the same
//! states while they agree on what has been read, and again, once past their heads, if they agree on
//! what is left. Each path still spells one cross-section of one tree.
//!
//! CS(R) is R and CS⁺(R). So where a shared root R has an automaton as a subtree, its trees use that
//! one and have no copy of it.

use deduct_core::{Field, Meter, Stop};
use deduct_tag::schema::{Kind, SelectedNode, Selection, Side};

use crate::HashMap;
use crate::chains::Chains;

/// A state of an automaton: a boundary between two leaves, or at either end of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Field)]
pub(crate) struct Boundary(u32);

impl Boundary {
    fn index(self) -> usize {
        self.0 as usize
    }
}

/// A node that can be read, and the state after it.
type Transition = (SelectedNode, Boundary);

/// Where a state lies in its tree or subtree.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Initial,
    LeftOf(SelectedNode),
    RightOf(SelectedNode),
    Final,
}

struct State {
    tau: SelectedNode,
    place: Place,
    has_heads: bool,
}

#[derive(Default)]
pub(crate) struct CrossSections {
    /// By node, the initial state of its automaton.
    starts: Vec<Boundary>,
    states: Vec<State>,
    /// The transitions by state, for each kind of node.
    words: Chains<Transition>,
    substitutions: Chains<Transition>,
    feet: Chains<Transition>,
    nodes: Chains<Transition>,
    /// The transitions by node, for those on the path to a head.
    heads: Chains<(Boundary, Boundary)>,
    /// By ⊤, the roots whose automata it uses.
    roots: Chains<SelectedNode>,
    /// By such a root: the initial and the final state of its ⊤.
    tops: Chains<(Boundary, Boundary)>,
}

impl CrossSections {
    pub(crate) fn new(g: &Selection, meter: &mut Meter) -> Result<Self, Stop> {
        let sections =
            Self { starts: vec![Boundary::default(); g.nodes().len()], ..Self::default() };
        let mut builder = Builder { g, sections, neighbours: HashMap::default(), meter };
        for tau in g.nodes() {
            let reduced = match g.kind(tau) {
                Kind::Top => g.alike(tau),
                _ if g.is_adjoinable(tau) => tau,
                _ => continue,
            };
            let start = builder.state(tau, Place::Initial);
            let end = builder.state(reduced, Place::Final);
            builder.sections.starts[tau.index()] = start;
            builder.add_children(start, tau, end)?;
            // Automata have no state in common, and a small map stays in the cache.
            builder.neighbours.clear();
            builder.neighbours.shrink_to(256);
        }
        builder.meter.hold(builder.sections.bytes())?;
        Ok(builder.sections)
    }

    fn bytes(&self) -> usize {
        let transitions = [&self.words, &self.substitutions, &self.feet, &self.nodes];
        size_of_val(&*self.starts)
            + size_of::<State>() * self.states.capacity()
            + transitions.map(Chains::bytes).iter().sum::<usize>()
            + self.heads.bytes()
            + self.roots.bytes()
            + self.tops.bytes()
    }

    /// The initial state for the tree under a ⊤, or the subtree under a node that takes adjunction.
    #[inline]
    pub(crate) fn start(&self, tau: SelectedNode) -> Boundary {
        self.starts[tau.index()]
    }

    /// The [`start`](Self::start) of `tau`, and of each root whose automaton it uses.
    #[inline]
    pub(crate) fn starts(&self, tau: SelectedNode) -> impl Iterator<Item = Boundary> {
        std::iter::once(tau).chain(self.roots.get(tau.index())).map(|tau| self.start(tau))
    }

    /// The initial and the final state of the ⊤ that uses the automaton of `root`.
    #[inline]
    pub(crate) fn above(&self, root: SelectedNode) -> Option<(Boundary, Boundary)> {
        self.tops.get(root.index()).next()
    }

    /// Whether `state` is the initial state of a ⊤ that uses the automaton of a root.
    #[inline]
    pub(crate) fn has_roots(&self, state: Boundary) -> bool {
        let State { tau, place, .. } = self.states[state.index()];
        place == Place::Initial && self.roots.get(tau.index()).next().is_some()
    }

    /// The root of the tree or subtree that `state` reads.
    pub(crate) fn tau(&self, state: Boundary) -> SelectedNode {
        self.states[state.index()].tau
    }

    /// What has been read, if `state` is final. Trees that attach at the same nodes have one ⊤ here.
    #[inline]
    pub(crate) fn reduces(&self, state: Boundary) -> Option<SelectedNode> {
        let State { tau, place, .. } = self.states[state.index()];
        (place == Place::Final).then_some(tau)
    }

    /// The state's number, and a dot beside one of its nodes: `s4: • NP↓`.
    pub(crate) fn notation(&self, g: &Selection, state: Boundary) -> String {
        let dotted = match self.states[state.index()].place {
            Place::Initial => "… •".into(),
            Place::LeftOf(node) => format!("• {}", g.symbol(node)),
            Place::RightOf(node) => format!("{} •", g.symbol(node)),
            Place::Final => "• …".into(),
        };
        format!("s{}: {dotted}", state.0)
    }

    /// The transitions on words and empty words.
    #[inline]
    pub(crate) fn words(&self, state: Boundary) -> impl Iterator<Item = Transition> {
        self.words.get(state.index())
    }

    /// The transitions on substitution nodes.
    #[inline]
    pub(crate) fn substitutions(&self, state: Boundary) -> impl Iterator<Item = Transition> {
        self.substitutions.get(state.index())
    }

    /// The transitions on ⊥.
    #[inline]
    pub(crate) fn feet(&self, state: Boundary) -> impl Iterator<Item = Transition> {
        self.feet.get(state.index())
    }

    /// The transitions on nodes that take adjunction, and are not above a head.
    #[inline]
    pub(crate) fn nodes(&self, state: Boundary) -> impl Iterator<Item = Transition> {
        self.nodes.get(state.index())
    }

    /// The states before and after `node`, if it takes adjunction and is above a head. A state has
    /// many such transitions and a node has few, so these are found by node.
    #[inline]
    pub(crate) fn heads(&self, node: SelectedNode) -> impl Iterator<Item = (Boundary, Boundary)> {
        self.heads.get(node.index())
    }

    /// Whether `state` has a transition among the [`heads`](Self::heads).
    #[inline]
    pub(crate) fn has_heads(&self, state: Boundary) -> bool {
        self.states[state.index()].has_heads
    }
}

struct Builder<'a> {
    g: &'a Selection,
    sections: CrossSections,
    /// By a state and a node next to it, the state on that node's other side.
    neighbours: HashMap<(Boundary, Place), Boundary>,
    meter: &'a mut Meter,
}

impl Builder<'_> {
    fn state(&mut self, tau: SelectedNode, place: Place) -> Boundary {
        self.sections.states.push(State { tau, place, has_heads: false });
        Boundary(self.sections.states.len() as u32 - 1)
    }

    /// The paper's make_fa. There is no way past a node at which adjunction is obligatory.
    fn add(&mut self, from: Boundary, node: SelectedNode, to: Boundary) -> Result<(), Stop> {
        let (g, sections) = (self.g, &mut self.sections);
        match g.kind(node) {
            Kind::Word | Kind::Empty => sections.words.push(from.index(), (node, to)),
            Kind::Substitution => sections.substitutions.push(from.index(), (node, to)),
            Kind::Bottom => sections.feet.push(from.index(), (node, to)),
            _ if !g.is_adjoinable(node) => {}
            _ if g.side(node) == Side::Middle => {
                sections.states[from.index()].has_heads = true;
                sections.heads.push(node.index(), (from, to));
            }
            _ => sections.nodes.push(from.index(), (node, to)),
        }
        if !g.is_optional(node) {
            return Ok(());
        }
        if g.is_shared() && g.is_adjoinable(node) && g.origin(node).parent().is_none() {
            sections.roots.push(sections.tau(from).index(), node);
            sections.tops.push(node.index(), (from, to));
            Ok(())
        } else {
            self.add_children(from, node, to)
        }
    }

    /// The paper's make_fa_list, for each production, from both ends towards the head.
    fn add_children(
        &mut self,
        from: Boundary,
        node: SelectedNode,
        to: Boundary,
    ) -> Result<(), Stop> {
        let g = self.g;
        for &production in g.productions(node) {
            let children = g.children(production);
            let neighbours =
                size_of::<((Boundary, Place), Boundary)>() * self.neighbours.capacity();
            self.meter.tick(children.len(), || self.sections.bytes() + neighbours)?;
            let head =
                children.iter().position(|&child| g.side(child) == Side::Middle).unwrap_or(0);
            let (mut from, mut to) = (from, to);
            for &child in children[head + 1..].iter().rev() {
                from = self.left_of(child, from)?;
            }
            for &child in &children[..head] {
                to = self.right_of(child, to)?;
            }
            self.add(from, children[head], to)?;
        }
        Ok(())
    }

    /// The state that reading `node` leads to.
    fn left_of(&mut self, node: SelectedNode, from: Boundary) -> Result<Boundary, Stop> {
        let (to, is_new) = self.neighbour(from, Place::LeftOf(node));
        if is_new {
            self.add(from, node, to)?;
        }
        Ok(to)
    }

    /// The state from which reading `node` leads to `to`.
    fn right_of(&mut self, node: SelectedNode, to: Boundary) -> Result<Boundary, Stop> {
        let (from, is_new) = self.neighbour(to, Place::RightOf(node));
        if is_new {
            self.add(from, node, to)?;
        }
        Ok(from)
    }

    fn neighbour(&mut self, state: Boundary, place: Place) -> (Boundary, bool) {
        if let Some(&known) = self.neighbours.get(&(state, place)) {
            return (known, false);
        }
        let new = self.state(self.sections.tau(state), place);
        self.neighbours.insert((state, place), new);
        (new, true)
    }
}
