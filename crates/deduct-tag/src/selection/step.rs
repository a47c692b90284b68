//! The labels by which a schema's proofs spell out derivations.

use deduct_core::{Labelled, Variant, labelled};

use super::SelectedNode;
use crate::text::Pos;

/// What a rule application does at a node of an elementary tree.
///
/// A TAG schema labels its conclusions with steps, and that is all it does for derivations. In a
/// proof, each use of an elementary tree must have:
///
/// - for each word, a [`scan`](Self::scan);
/// - for each empty word, and for ⊥, a [`pass`](Self::pass);
/// - for each substitution and adjunction, an [`attach`](Self::attach).
///
/// Different proofs must spell different derivations, or counts are too high.
///
/// # Stacks
///
/// A *stack* is the tree at a node, the tree at that one's root, and so on. `attach` takes it whole. A
/// schema may instead add its trees to the node one at a time, all [outwards](Self::stack_outwards)
/// or all [inwards](Self::stack_inwards). The next step in the node's tree must then be its `pass`,
/// or the `attach` of the rest of an outward stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    pub(crate) node: SelectedNode,
    pub(crate) at: Transition,
    pub(crate) action: Action,
    pub(crate) is_partial: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Action {
    Scan,
    Pass,
    Attach,
    Interleave,
    StackOutwards,
    StackInwards,
    Enter,
    LeaveOutwards,
    LeaveInwards,
    /// Takes an empty arc of a lattice. No schema does that: it is added to a finished forest.
    Skip,
    /// Names an anchored tree. That too is added to a finished forest.
    Name,
}

/// A word of the input, between two positions. In a sentence it has the number of its token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Transition(u16);

impl Transition {
    /// An input has no more than [`MAX_TOKENS`](crate::MAX_TOKENS).
    #[inline(always)]
    pub(crate) fn new(index: usize) -> Self {
        Self(index as u16)
    }

    #[inline(always)]
    pub(crate) fn index(self) -> usize {
        self.0.into()
    }
}

// Every edge of a forest has one.
const _: () = assert!(size_of::<Option<Step>>() == 8);

/// The order in which a proof meets the trees of a stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Way {
    Outwards,
    Inwards,
}

impl Step {
    #[inline(always)]
    fn new(node: SelectedNode, action: Action) -> Self {
        Self { node, at: Transition(0), action, is_partial: false }
    }

    /// The word `leaf` is the token that follows position `at` in a sentence. In a lattice a position
    /// does not tell, and the step must come from [`Selection::scans`](super::Selection::scans) or its like.
    #[inline(always)]
    pub fn scan(leaf: SelectedNode, at: Pos) -> Self {
        Self::take(leaf, Transition::new(at.index()))
    }

    #[inline(always)]
    pub(crate) fn take(leaf: SelectedNode, at: Transition) -> Self {
        Self { at, ..Self::new(leaf, Action::Scan) }
    }

    pub(crate) fn skip(number: usize) -> Self {
        Self::new(SelectedNode::new(number), Action::Skip)
    }

    pub(crate) fn name(number: usize) -> Self {
        Self::new(SelectedNode::new(number), Action::Name)
    }

    /// Whether `node` is one. If not, it holds the step's [`number`](Self::number).
    #[inline(always)]
    pub(crate) fn is_at_node(self) -> bool {
        !matches!(self.action, Action::Skip | Action::Name)
    }

    pub(crate) fn number(self) -> usize {
        self.node.index()
    }

    /// `node` is done, with nothing attached. For a node with children this step is optional; it
    /// lets features be unified sooner. At ⊤ it says nothing.
    #[inline(always)]
    pub fn pass(node: SelectedNode) -> Self {
        Self::new(node, Action::Pass)
    }

    /// The tree that the rule's **last** premise proves is substituted or adjoined at `node`. Side
    /// conditions do not count as premises here.
    #[inline(always)]
    pub fn attach(node: SelectedNode) -> Self {
        Self::new(node, Action::Attach)
    }

    /// Like [`attach`](Self::attach), at a node where the same proof may attach another tree too.
    /// If it does, this tree adjoins at the outermost root of the other. That is only one of the
    /// ways to interleave the two, so the forest then counts as partial.
    ///
    /// A schema that uses this step must say so in [`admit_whole_forest`](crate::TagSchema::admit_whole_forest).
    #[inline(always)]
    pub fn interleave(node: SelectedNode) -> Self {
        Self::new(node, Action::Interleave)
    }

    /// The tree that the last premise proves joins the [stack](Self#stacks) at `node`, at the root of
    /// the tree before it. Its own proof has no step at its root.
    #[inline(always)]
    pub fn stack_outwards(node: SelectedNode) -> Self {
        Self::new(node, Action::StackOutwards)
    }

    /// The tree that the last premise proves joins the [stack](Self#stacks) at `node`, and takes the
    /// tree before it at its root. Unless it is the first, its own proof has no step there.
    #[inline(always)]
    pub fn stack_inwards(node: SelectedNode) -> Self {
        Self::new(node, Action::StackInwards)
    }

    /// Begins a tree of a [stack](Self#stacks) that has no premise of its own. The steps that follow
    /// are that tree's, until one leaves it. `node` is its root, or its ⊥, which this step passes.
    #[inline(always)]
    pub fn enter(node: SelectedNode) -> Self {
        Self::new(node, Action::Enter)
    }

    /// Like [`stack_outwards`](Self::stack_outwards), for the tree that was [entered](Self::enter) last.
    #[inline(always)]
    pub fn leave_outwards(node: SelectedNode) -> Self {
        Self::new(node, Action::LeaveOutwards)
    }

    /// Like [`stack_inwards`](Self::stack_inwards), for the tree that was [entered](Self::enter) last.
    #[inline(always)]
    pub fn leave_inwards(node: SelectedNode) -> Self {
        Self::new(node, Action::LeaveInwards)
    }

    /// Says whether a proof with this step may stand for further derivations, which have no proof. A
    /// forest with such a step counts as partial.
    ///
    /// A schema that sets this must say so in [`admit_whole_forest`](crate::TagSchema::admit_whole_forest).
    #[inline(always)]
    #[must_use]
    pub fn with_partial(self, is_partial: bool) -> Self {
        Self { is_partial, ..self }
    }

    /// Whether the last premise is an attached tree.
    #[inline(always)]
    pub(crate) fn attaches(self) -> bool {
        matches!(
            self.action,
            Action::Attach | Action::Interleave | Action::StackOutwards | Action::StackInwards
        )
    }

    /// Whether the last premise joins a stack.
    pub(crate) fn is_stacking(self) -> bool {
        matches!(self.action, Action::StackOutwards | Action::StackInwards)
    }

    /// Concludes `item` by this step.
    #[inline(always)]
    pub fn to<V: Variant>(self, item: V) -> Labelled<V, Self> {
        labelled(item, self)
    }
}
