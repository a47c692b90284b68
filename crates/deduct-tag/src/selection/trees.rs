//! The trees selected for one sentence, as a schema sees them.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::lists::Lists;
use super::spellings::Spellings;
use super::{Step, Transitions};
use crate::grammar::{ElementaryNode, Grammar, NodeId, Pool, PoolSet, Symbol};
use crate::support::{Cache, id};
use crate::text::{Anchored, Input, Pos};

id! {
    /// A node of a [`Selection`].
    pub SelectedNode
}
id! {
    /// A node of a [`Selection`] with one list of its children: N → M₁ … Mₖ.
    pub Production
}
id! {
    /// A [`Production`] with a dot in it: N → δ • ν. All productions of a node share their last dot.
    pub Dot
}
id! {
    /// An anchored tree of a [`Selection`].
    pub(crate) Instance
}
id! {
    /// The label of a node, for use in join keys.
    pub Label
}

/// What a [`SelectedNode`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// ⊤, which stands above a tree's root.
    Top,
    /// A node with children. An anchor is one, with its word as its child. So is a foot, with ⊥.
    Inner,
    /// A fixed word, or the word under an anchor.
    Word,
    /// The empty word.
    Empty,
    /// A substitution node.
    Substitution,
    /// ⊥, which stands below a foot.
    Bottom,
}

/// The tokens that a leaf matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Token {
    None,
    At(Pos),
    Spelled(Symbol),
}

impl Token {
    /// Those that match the token with this index.
    pub(super) fn matching(
        index: usize,
        spellings: &[[Option<Symbol>; 2]],
    ) -> impl Iterator<Item = Self> + use<> {
        let spelled = spellings[index].into_iter().flatten().map(Self::Spelled);
        spelled.chain([Self::At(Pos::new(index))])
    }
}

/// All that makes nodes differ, other than their children.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Shape {
    pub(super) kind: Kind,
    pub(super) label: Label,
    pub(super) attaches: PoolSet,
    pub(super) obligatory: bool,
    /// For ⊤ and ⊥, the pool of their trees.
    pub(super) pool: Option<Pool>,
    pub(super) token: Token,
    pub(super) on_spine: bool,
}

/// Every node of every selected tree is hashed, and one word is much cheaper than seven fields.
impl Hash for Shape {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        let token = match self.token {
            Token::None => 0,
            Token::At(position) => position.index() + 1,
            Token::Spelled(word) => word.index() + 1,
        };
        let pool = self.pool.map_or(0, |pool| pool.index() + 1);
        let flags =
            4 * self.kind as usize + 2 * usize::from(self.obligatory) + usize::from(self.on_spine);
        let fields = [self.label.index(), self.attaches.index(), token, pool, flags];
        state.write_u64(
            fields.into_iter().fold(0, |word: u64, field| word.rotate_left(12) ^ field as u64),
        );
    }
}

/// The anchored tree and the node that gave rise to a selected node or a production. ⊤ has the
/// root here, ⊥ the foot, and an anchor's word the anchor.
pub(super) type Origin = (Instance, NodeId);

#[derive(Clone, Copy, Debug)]
pub(super) struct NodeData {
    pub(super) shape: Shape,
    pub(super) origin: Origin,
    pub(super) side: Side,
    /// For a head leaf, the one tree that it belongs to.
    pub(super) head_of: Option<Instance>,
    pub(super) adjoinable: bool,
    pub(super) alike: SelectedNode,
    /// Whether several trees have it.
    pub(super) is_common: bool,
}

/// Where a node lies with respect to the path from its tree's ⊤ to its head leaf.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// To the left of the path.
    Left,
    /// On the path.
    Middle,
    /// To the right of the path.
    Right,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct DotData {
    pub(super) parent: SelectedNode,
    pub(super) wants: Option<SelectedNode>,
    pub(super) next: Dot,
    pub(super) production: Production,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct ProductionData {
    pub(super) parent: SelectedNode,
    pub(super) start: Dot,
    pub(super) origin: Origin,
}

/// The elementary trees for one sentence, written as productions over their nodes.
///
/// Each tree has a node ⊤ above its root, and each foot has a child ⊥, as in Díaz, Carrillo &
/// Alonso (2002) and Nederhof (1998).
///
/// Without sharing, each node belongs to one tree, has one parent and has at most one production.
/// With sharing, trees have nodes in common, so a node may have several parents, or several
/// productions to choose from. A schema that treats the selection as a context-free grammar of
/// nodes works in both cases. What makes this sound is that each tree keeps one leaf to itself, its
/// *head*: its first anchor, or failing that its first word, or some other leaf.
///
/// Methods may panic on the ids of another selection.
#[derive(Clone)]
pub struct Selection {
    pub(super) grammar: Grammar,
    pub(super) input: Input,
    pub(super) spellings: Spellings,
    /// What the trees take, unless all sentences share them.
    pub(super) tree_bytes: usize,
    pub(super) end: Pos,
    /// If the input is a lattice.
    pub(super) transitions: Option<Arc<Transitions>>,
    pub(super) is_shared: bool,
    pub(super) instances: Arc<Vec<Anchored>>,
    /// For each instance, the selected node for each node of its tree.
    pub(super) instance_nodes: Arc<Lists<SelectedNode>>,
    /// For each instance, the numbers of the entries that anchor it.
    pub(super) entries: Arc<Lists<u32>>,
    pub(super) nodes: Arc<[NodeData]>,
    pub(super) productions: Arc<[ProductionData]>,
    /// The last dot of each node comes first, with the node's number.
    pub(super) dots: Arc<[DotData]>,
    pub(super) children: Arc<Lists<SelectedNode>>,
    pub(super) productions_of: Arc<Lists<Production>>,
    pub(super) occurrences: Arc<Lists<Dot>>,
    pub(super) first_in: Arc<Lists<Dot>>,
    pub(super) start_tops: Arc<[SelectedNode]>,
    /// The ⊤ nodes of each [`PoolSet`].
    pub(super) tops: Arc<Lists<SelectedNode>>,
    /// The nodes at which each [`Pool`] attaches.
    pub(super) sites: Arc<Lists<SelectedNode>>,
    pub(super) cache: Arc<Cache>,
}

impl Selection {
    /// The grammar that the trees come from.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The sentence, or the lattice.
    pub fn input(&self) -> &Input {
        &self.input
    }

    /// A value that depends on the trees alone, and not on the sentence. One of each type `T` is kept,
    /// for as many sentences as have [these trees](crate::TagSchema::takes_all_trees). It should not
    /// hold a clone of the selection, or neither is ever freed.
    pub fn cached<T: Send + Sync + 'static>(&self, make: impl FnOnce() -> T) -> Arc<T> {
        self.cache.get(make)
    }

    /// Roughly the memory that it takes for this input alone. Work on it should be
    /// [holding](deduct_core::Limits::holding) that much.
    pub fn bytes(&self) -> usize {
        let transitions = self.transitions.as_ref().map_or(0, |all| all.bytes());
        self.tree_bytes + self.input.len() * Spellings::BYTES + transitions
    }

    /// The position after the last token: *n*. All paths of a lattice end there.
    #[inline]
    pub fn end(&self) -> Pos {
        self.end
    }

    /// The positions from 0 to *n*.
    #[inline]
    pub fn positions(&self) -> impl DoubleEndedIterator<Item = Pos> + Clone + use<> {
        Pos::START.through(self.end())
    }

    /// The number of anchored trees.
    pub fn tree_count(&self) -> usize {
        self.instances.len()
    }

    /// Whether the trees may have nodes in common.
    pub fn is_shared(&self) -> bool {
        self.is_shared
    }

    /// All nodes. A [middle](Side::Middle) node comes after its parent, and any other after its children.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = SelectedNode> + Clone + use<> {
        (0..self.nodes.len()).map(SelectedNode::new)
    }

    /// The nodes of one kind.
    pub fn nodes_of(&self, kind: Kind) -> impl Iterator<Item = SelectedNode> + Clone {
        self.nodes().filter(move |&node| self.kind(node) == kind)
    }

    /// The ⊤ nodes of the initial trees with a start label.
    #[inline]
    pub fn starts(&self) -> &[SelectedNode] {
        &self.start_tops
    }

    /// Whether `node` is one of [`starts`](Self::starts).
    #[inline]
    pub fn is_start(&self, node: SelectedNode) -> bool {
        self.start_tops.binary_search(&node).is_ok()
    }

    #[inline(always)]
    pub(super) fn shape(&self, node: SelectedNode) -> &Shape {
        &self.nodes[node.index()].shape
    }

    /// What `node` is.
    #[inline(always)]
    pub fn kind(&self, node: SelectedNode) -> Kind {
        self.shape(node).kind
    }

    /// The label of `node`. ⊤ and ⊥ have the label of their tree's root.
    #[inline(always)]
    pub fn label(&self, node: SelectedNode) -> Label {
        self.shape(node).label
    }

    /// Whether `node` dominates ⊥. A ⊤ does if its trees are auxiliary.
    #[inline(always)]
    pub fn is_on_spine(&self, node: SelectedNode) -> bool {
        self.shape(node).on_spine
    }

    /// Whether `node` is the ⊤ of initial trees.
    #[inline(always)]
    pub fn is_initial(&self, node: SelectedNode) -> bool {
        self.kind(node) == Kind::Top && !self.is_on_spine(node)
    }

    /// Whether `node` is the ⊤ of auxiliary trees.
    #[inline(always)]
    pub fn is_auxiliary(&self, node: SelectedNode) -> bool {
        self.kind(node) == Kind::Top && self.is_on_spine(node)
    }

    /// Where `node` lies with respect to the path to its tree's head leaf.
    #[inline(always)]
    pub fn side(&self, node: SelectedNode) -> Side {
        self.nodes[node.index()].side
    }

    /// The grammar's node that `node` stands for; with sharing, the first of them. For ⊤ that is the
    /// root, for ⊥ the foot, and for the word under an anchor the anchor.
    #[inline]
    pub fn origin(&self, node: SelectedNode) -> ElementaryNode<'_> {
        self.grammar.node(self.nodes[node.index()].origin.1)
    }

    /// Each node of each anchored tree, with the node that stands for it here.
    pub fn origins(&self) -> impl Iterator<Item = (ElementaryNode<'_>, SelectedNode)> {
        self.instances.iter().enumerate().flat_map(|(index, instance)| {
            let nodes = self.instance_nodes[index].iter().copied();
            self.grammar.root(instance.tree).preorder().zip(nodes)
        })
    }

    /// Whether `node` has children and needs no adjunction: the papers' nil ∈ adj(N).
    #[inline(always)]
    pub fn is_optional(&self, node: SelectedNode) -> bool {
        self.kind(node) == Kind::Inner && !self.shape(node).obligatory
    }

    /// Whether some selected tree may adjoin at `node`.
    #[inline(always)]
    pub fn is_adjoinable(&self, node: SelectedNode) -> bool {
        self.nodes[node.index()].adjoinable
    }

    /// The first node that has the same [`attachable`](Self::attachable) trees and the same
    /// [`sites`](Self::sites) as `node`. A side condition that binds it in place of `node` fires once
    /// for all such nodes.
    #[inline(always)]
    pub fn alike(&self, node: SelectedNode) -> SelectedNode {
        self.nodes[node.index()].alike
    }

    /// The ⊤ nodes of the trees that may be adjoined or substituted at `node`.
    #[inline]
    pub fn attachable(&self, node: SelectedNode) -> &[SelectedNode] {
        &self.tops[self.shape(node).attaches.index()]
    }

    /// Whether the trees with this ⊤ or ⊥ may be attached at `node`: the papers' β ∈ adj(N).
    #[inline(always)]
    pub fn takes(&self, node: SelectedNode, tree: SelectedNode) -> bool {
        let pools = &self.grammar.tables().pool_sets[self.shape(node).attaches.index()];
        self.shape(tree).pool.is_some_and(|pool| pools.binary_search(&pool).is_ok())
    }

    /// The nodes at which the trees with this ⊤ or ⊥ may be attached.
    #[inline]
    pub fn sites(&self, tree: SelectedNode) -> &[SelectedNode] {
        self.shape(tree).pool.map_or(&[], |pool| &self.sites[pool.index()])
    }

    /// The productions of `node`. A leaf has none.
    #[inline]
    pub fn productions(&self, node: SelectedNode) -> &[Production] {
        &self.productions_of[node.index()]
    }

    /// The node on the left of a production.
    #[inline]
    pub fn parent(&self, production: Production) -> SelectedNode {
        self.productions[production.index()].parent
    }

    /// The grammar's node whose children a production lists; with sharing, the first of them. For a
    /// production of ⊤ that is the root.
    #[inline]
    pub fn production_origin(&self, production: Production) -> ElementaryNode<'_> {
        self.grammar.node(self.productions[production.index()].origin.1)
    }

    /// The nodes on the right of a production. There is at least one.
    #[inline]
    pub fn children(&self, production: Production) -> &[SelectedNode] {
        &self.children[production.index()]
    }

    /// N → • γ
    #[inline]
    pub fn first_dot(&self, production: Production) -> Dot {
        self.productions[production.index()].start
    }

    /// N → • γ, for each production of `node`.
    #[inline]
    pub fn first_dots(&self, node: SelectedNode) -> impl Iterator<Item = Dot> {
        self.productions(node).iter().map(|&production| self.first_dot(production))
    }

    /// All dots, in the order of their numbers.
    #[inline]
    pub fn dots(&self) -> impl ExactSizeIterator<Item = Dot> + Clone + use<> {
        (0..self.dots.len()).map(Dot::new)
    }

    /// M, if `dot` is N → δ • M ν.
    #[inline(always)]
    pub fn wants(&self, dot: Dot) -> Option<SelectedNode> {
        self.dots[dot.index()].wants
    }

    /// N → δ M • ν, if `dot` is N → δ • M ν. A last dot stays where it is.
    #[inline(always)]
    pub fn advance(&self, dot: Dot) -> Dot {
        self.dots[dot.index()].next
    }

    /// N, if `dot` is N → γ •.
    #[inline(always)]
    pub fn completes(&self, dot: Dot) -> Option<SelectedNode> {
        (dot.index() < self.nodes.len()).then_some(SelectedNode(dot.0))
    }

    /// The production that `dot` is in, and how many children precede the dot. Nothing for a last dot.
    #[inline]
    pub fn locate(&self, dot: Dot) -> Option<(Production, usize)> {
        let DotData { wants, production, .. } = self.dots[dot.index()];
        wants.map(|_| (production, dot.index() - self.first_dot(production).index()))
    }

    /// Each N → δ • M ν, for M = `node`.
    #[inline]
    pub fn occurrences(&self, node: SelectedNode) -> &[Dot] {
        &self.occurrences[node.index()]
    }

    /// Each N → • M ν, for M = `node`.
    #[inline]
    pub fn first_occurrences(&self, node: SelectedNode) -> &[Dot] {
        &self.first_in[node.index()]
    }

    /// The tree whose head leaf is `node`.
    #[inline]
    pub(crate) fn head_of(&self, node: SelectedNode) -> Option<Instance> {
        self.nodes[node.index()].head_of
    }

    /// The tree at whose head leaf `step` is.
    #[inline]
    pub(crate) fn head(&self, step: Step) -> Option<Instance> {
        step.is_at_node().then(|| self.head_of(step.node))?
    }

    /// The natural logarithm of each step's weight. A tree's weight lies on the step at its head leaf, and
    /// an arc's on the step that scans it.
    #[doc(hidden)]
    pub fn ln_weights(&self) -> impl Fn(Step) -> f64 {
        struct LnWeights(Vec<f64>);
        let weights = self.cached(|| {
            let of_tree = |instance| self.grammar.tree(self.instance(instance).tree).weight().ln();
            LnWeights(self.nodes.iter().map(|node| node.head_of.map_or(0.0, of_tree)).collect())
        });
        move |step| weights.0[step.node.index()] + self.ln_arc_weight(step)
    }

    /// The node of the instance's tree that `node` stands for.
    pub(crate) fn site(&self, instance: Instance, node: SelectedNode) -> NodeId {
        let offset = self.instance_nodes(instance).iter().position(|&other| other == node);
        let offset =
            offset.expect("the last premise of a `Step::attach` must be the attached tree");
        NodeId::new(self.grammar.root(self.instance(instance).tree).id().index() + offset)
    }

    pub(crate) fn instance(&self, instance: Instance) -> &Anchored {
        &self.instances[instance.index()]
    }

    pub(crate) fn entries(&self, instance: Instance) -> &[u32] {
        &self.entries[instance.index()]
    }

    /// The selected node for each node of the instance's tree, in preorder.
    pub(crate) fn instance_nodes(&self, instance: Instance) -> &[SelectedNode] {
        &self.instance_nodes[instance.index()]
    }
}

impl fmt::Debug for Selection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut selection = f.debug_struct("Selection");
        selection
            .field("input", &self.input)
            .field("trees", &self.instances.len())
            .field("nodes", &self.nodes.len());
        selection.finish_non_exhaustive()
    }
}
