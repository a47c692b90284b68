//! Turning anchored trees into productions, with the parts that they have in common stored once.
//!
//! Off the path to a tree's head leaf, equal subtrees are one node. On that path, nodes with equal
//! contexts are one node with several productions: so all roots with one label and constraint are
//! one, and adjunction there is tried once and not once for each tree. Every way down from a ⊤ ends
//! in one head leaf, and so still spells exactly one elementary tree.

use std::iter::successors;

use deduct_core::{Meter, Stop};
use smallvec::SmallVec;

use super::lists::Lists;
use super::spellings::Spellings;
use super::trees::{DotData, Instance, NodeData, Origin, ProductionData, Shape, Token};
use super::{Dot, Kind, Label, Production, SelectedNode, Selection, Side};
use crate::grammar::{ElementaryNode, Grammar, NodeKind, Pool, PoolSet};
use crate::support::HashMap;
use crate::text::{Anchored, Input, Pos};

type Children = SmallVec<[SelectedNode; 4]>;

/// Marks the place of the next node on the path to the head.
const HOLE: SelectedNode = SelectedNode(u32::MAX);

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Top(Shape),
    /// A node on the path to the head, by its parent and its siblings.
    Context(Shape, SelectedNode, Children),
    Subtree(Shape, Children),
    /// Equal leaves of one tree are numbered, so that no node occurs twice in a tree.
    Leaf(Shape, Side, usize),
}

/// A node of the tree being added, or the extra child of an anchor or a foot.
#[derive(Clone, Copy)]
enum Part<'a> {
    Node(ElementaryNode<'a>),
    Below(ElementaryNode<'a>),
}

impl<'a> Part<'a> {
    fn node(self) -> ElementaryNode<'a> {
        let (Self::Node(node) | Self::Below(node)) = self;
        node
    }

    #[inline(always)]
    fn first_child(self) -> Option<Self> {
        match self {
            Self::Node(node) if matches!(node.kind(), NodeKind::Anchor | NodeKind::Foot) => {
                Some(Self::Below(node))
            }
            Self::Node(node) => node.children().next().map(Self::Node),
            Self::Below(_) => None,
        }
    }

    #[inline(always)]
    fn next_sibling(self) -> Option<Self> {
        match self {
            Self::Node(node) => node.next_sibling().map(Self::Node),
            Self::Below(_) => None,
        }
    }
}

pub(super) struct Sharer<'a> {
    grammar: &'a Grammar,
    share: bool,
    known: HashMap<Key, SelectedNode>,
    instances: Vec<Anchored>,
    instance_nodes: Lists<SelectedNode>,
    entries: Lists<u32>,
    nodes: Vec<NodeData>,
    productions: Vec<(SelectedNode, Origin)>,
    children: Lists<SelectedNode>,
    /// Of the tree being added: its selected nodes, and how often each kind of leaf has occurred.
    placed: Vec<SelectedNode>,
    leaves: HashMap<(Shape, Side), usize>,
}

impl<'a> Sharer<'a> {
    /// `trees` is how many will be added.
    pub(super) fn new(grammar: &'a Grammar, share: bool, trees: usize) -> Self {
        // Reserve room for an estimate of the nodes, so that the tables seldom grow for a short sentence.
        let room = trees.min(1024) * if share { 3 } else { 10 };
        Self {
            grammar,
            share,
            known: HashMap::default(),
            instances: Vec::with_capacity(trees),
            instance_nodes: Lists::with_capacity(room),
            entries: Lists::with_capacity(trees),
            nodes: Vec::with_capacity(room),
            productions: Vec::with_capacity(room),
            children: Lists::with_capacity(room),
            placed: Vec::new(),
            leaves: HashMap::default(),
        }
    }

    /// Roughly the most that is in use until the selection is finished.
    pub(super) fn bytes(&self) -> usize {
        256 * (self.nodes.len() + self.instances.len())
            + 32 * self.children.total()
            + self.instance_nodes.bytes()
            + self.entries.bytes()
    }

    pub(super) fn add(&mut self, tree: Anchored, entries: &[u32]) {
        self.entries.push(entries.iter().copied());
        let instance = Instance::new(self.instances.len());
        let (root, data) =
            (self.grammar.root(tree.tree), &self.grammar.tables().trees[tree.tree.index()]);
        self.instances.push(tree);
        self.placed.clear();
        self.placed.resize(root.preorder().len(), HOLE);
        self.leaves.clear();

        let top = Shape { kind: Kind::Top, pool: Some(data.pool), ..self.bare(root) };
        let (mut parent, _) =
            self.intern(self.share.then_some(Key::Top(top)), top, Side::Middle, Part::Below(root));
        let mut origin = root.id();
        let mut first = Some(Part::Node(root));
        let is_production = root.preorder().len() == root.children().count() + 1;
        let mut rest = Vec::new();
        while first.is_some() {
            let (mut children, mut middle) = (Children::new(), None);
            for part in successors(first, |part| part.next_sibling()) {
                if part.node().dominates(data.head) {
                    middle = Some((children.len(), part));
                    children.push(HOLE);
                } else if middle.is_some() && is_production {
                    rest.push(part);
                } else {
                    let side = if middle.is_none() { Side::Left } else { Side::Right };
                    children.push(self.subtree(part, side));
                }
            }
            let Some((hole, part)) = middle else { break };
            // Equal leaves are numbered from the right here, so that productions share their ends.
            if !rest.is_empty() {
                children.extend(rest.drain(..).rev().map(|part| self.subtree(part, Side::Right)));
                children[hole + 1..].reverse();
            }
            let shape = self.shape(part);
            first = part.first_child();
            // A foot has the shape of an inner node, but must not become one with it.
            let is_shared = self.share && first.is_some() && part.node().kind() != NodeKind::Foot;
            let key =
                is_shared.then(|| Key::Context(shape, parent, Children::from_slice(&children)));
            let (node, new) = self.intern(key, shape, Side::Middle, part);
            if new {
                children[hole] = node;
                self.productions.push((parent, (instance, origin)));
                self.children.push(children.iter().copied());
            }
            (parent, origin) = (node, part.node().id());
        }
        self.nodes[parent.index()].head_of = Some(instance);
        self.instance_nodes.push(self.placed.iter().copied());
    }

    fn subtree(&mut self, part: Part<'a>, side: Side) -> SelectedNode {
        let shape = self.shape(part);
        let mut children = Children::new();
        for child in successors(part.first_child(), |child| child.next_sibling()) {
            children.push(self.subtree(child, side));
        }
        let key = self.share.then(|| self.key(shape, side, &children));
        let (node, new) = self.intern(key, shape, side, part);
        if new && !children.is_empty() {
            self.productions.push((node, self.nodes[node.index()].origin));
            self.children.push(children.iter().copied());
        }
        node
    }

    /// The key of a node off the path to the head.
    fn key(&mut self, shape: Shape, side: Side, children: &[SelectedNode]) -> Key {
        if !children.is_empty() {
            return Key::Subtree(shape, Children::from_slice(children));
        }
        let count = self.leaves.entry((shape, side)).or_default();
        *count += 1;
        Key::Leaf(shape, side, *count)
    }

    /// The node with this key, and whether it is new. Without a key it always is.
    #[inline(always)]
    fn intern(
        &mut self,
        key: Option<Key>,
        shape: Shape,
        side: Side,
        part: Part<'_>,
    ) -> (SelectedNode, bool) {
        let fresh = SelectedNode::new(self.nodes.len());
        let node = key.map_or(fresh, |key| *self.known.entry(key).or_insert(fresh));
        if node == fresh {
            let origin = (Instance::new(self.instances.len() - 1), part.node().id());
            self.nodes.push(NodeData {
                shape,
                origin,
                side,
                head_of: None,
                adjoinable: false,
                alike: node,
                is_common: false,
            });
        } else {
            self.nodes[node.index()].is_common = true;
        }
        if let Part::Node(original) = part {
            self.placed[original.id().index() - self.grammar.root(original.tree()).id().index()] =
                node;
        }
        (node, node == fresh)
    }

    /// The shape of an inner node in the place of `node` that takes no adjunction.
    fn bare(&self, node: ElementaryNode<'_>) -> Shape {
        Shape {
            kind: Kind::Inner,
            label: Label::new(node.data().label.index()),
            attaches: PoolSet::EMPTY,
            obligatory: false,
            pool: None,
            token: Token::None,
            on_spine: node.is_on_spine(),
        }
    }

    #[inline(always)]
    fn shape(&self, part: Part<'_>) -> Shape {
        let (node, bare) = (part.node(), self.bare(part.node()));
        let (data, tree) = (node.data(), &self.grammar.tables().trees[node.tree().index()]);
        match (part, node.kind()) {
            (Part::Below(_), NodeKind::Foot) => {
                Shape { kind: Kind::Bottom, pool: Some(tree.pool), ..bare }
            }
            (Part::Below(_), _) => {
                let anchors = self.instances.last().map_or(&[][..], |instance| &instance.anchors);
                let token = tree
                    .anchors
                    .binary_search(&node.id())
                    .ok()
                    .and_then(|anchor| anchors.get(anchor));
                Shape {
                    kind: Kind::Word,
                    token: token.map_or(Token::None, |&token| Token::At(token)),
                    ..bare
                }
            }
            (_, NodeKind::Word) => {
                Shape { kind: Kind::Word, token: Token::Spelled(data.label), ..bare }
            }
            (_, NodeKind::Empty) => Shape { kind: Kind::Empty, ..bare },
            (_, NodeKind::Substitution) => {
                Shape { kind: Kind::Substitution, attaches: data.attaches, ..bare }
            }
            _ => Shape { attaches: data.attaches, obligatory: data.obligatory, ..bare },
        }
    }

    /// Numbers the dots, and builds the tables in which rules look things up.
    pub(super) fn finish(
        self,
        input: Input,
        spellings: Spellings,
        meter: &mut Meter,
    ) -> Result<Selection, Stop> {
        meter.hold(self.bytes())?;
        let Self { grammar, instances, instance_nodes, entries, mut nodes, children, .. } = self;
        let (tables, count) = (grammar.tables(), nodes.len());
        let last = |node| DotData {
            parent: SelectedNode::new(node),
            wants: None,
            next: Dot::new(node),
            production: Production(0),
        };
        let mut dots = Vec::with_capacity(count + children.total());
        dots.extend((0..count).map(last));
        let mut productions = Vec::with_capacity(self.productions.len());
        for (parent, origin) in self.productions {
            let production = Production::new(productions.len());
            productions.push(ProductionData { parent, start: Dot::new(dots.len()), origin });
            let children = &children[production.index()];
            for (k, &child) in children.iter().enumerate() {
                let next =
                    Dot::new(if k + 1 == children.len() { parent.index() } else { dots.len() + 1 });
                dots.push(DotData { parent, wants: Some(child), next, production });
            }
        }
        let before = |dot: Dot| Some((dots[dot.index()].wants?.index(), dot));
        let all = || (0..count).map(SelectedNode::new);

        let top_pool = |node: SelectedNode| {
            nodes[node.index()].shape.pool.filter(|_| nodes[node.index()].shape.kind == Kind::Top)
        };
        let by_pool = Lists::group(
            tables.pools.len(),
            all().filter_map(|node| Some((top_pool(node)?.index(), node))),
        );
        let mut tops = Lists::with_capacity(tables.pool_sets.len());
        for set in &tables.pool_sets {
            meter.tick(set.len(), || tops.bytes())?;
            tops.push(set.iter().flat_map(|pool| &by_pool[pool.index()]).copied());
        }
        meter.hold(tops.bytes())?;
        let is_start = |node: &SelectedNode| {
            grammar.is_start(grammar.node(nodes[node.index()].origin.1).tree())
        };
        let start_tops = all().filter(|&node| top_pool(node).is_some()).filter(is_start).collect();
        let pools_at = |node: SelectedNode| {
            tables.pool_sets[nodes[node.index()].shape.attaches.index()].iter()
        };
        let sites = all().flat_map(|node| pools_at(node).map(move |pool| (pool.index(), node)));
        let sites = sites.filter(|&(pool, _)| !by_pool[pool].is_empty());
        // Selective constraints make many pools, and an unconstrained node is a site of each, so this can be large.
        for node in all().filter(|&node| pools_at(node).len() > 1) {
            let pools = pools_at(node).filter(|pool| !by_pool[pool.index()].is_empty());
            meter.hold(size_of::<SelectedNode>() * pools.count())?;
            meter.tick(pools_at(node).len(), || 0)?;
        }
        let sites = Lists::group(tables.pools.len(), sites);
        let mut firsts = HashMap::with_capacity_and_hasher(64, Default::default());
        for node in &mut nodes {
            let Shape { kind, attaches, pool, .. } = node.shape;
            // One word is much cheaper to hash than three fields. A node has a pool or takes some, never both.
            let trees = pool.map_or(attaches.index(), Pool::index);
            node.alike = *firsts.entry(trees << 3 | kind as usize).or_insert(node.alike);
            node.adjoinable =
                node.shape.kind == Kind::Inner && !tops[node.shape.attaches.index()].is_empty();
        }

        // The look-ups by node and by dot take four bytes an entry, and those that are cached little more.
        let tree_bytes = (size_of::<NodeData>() + 32) * count
            + (size_of::<DotData>() + 4) * dots.len()
            + (size_of::<ProductionData>() + 8) * productions.len()
            + size_of_val(&*instances)
            + [&instance_nodes, &children, &tops, &sites].map(Lists::bytes).iter().sum::<usize>()
            + entries.bytes();
        Ok(Selection {
            tree_bytes,
            productions_of: Lists::group(
                count,
                productions
                    .iter()
                    .enumerate()
                    .map(|(k, data)| (data.parent.index(), Production::new(k))),
            )
            .into(),
            occurrences: Lists::group(count, (count..dots.len()).map(Dot::new).filter_map(before))
                .into(),
            first_in: Lists::group(count, productions.iter().filter_map(|data| before(data.start)))
                .into(),
            grammar: grammar.clone(),
            cache: Default::default(),
            end: Pos::new(input.len()),
            transitions: None,
            input,
            spellings,
            is_shared: self.share,
            instances: instances.into(),
            instance_nodes: instance_nodes.into(),
            entries: entries.into(),
            nodes: nodes.into(),
            productions: productions.into(),
            dots: dots.into(),
            children: children.into(),
            start_tops,
            tops: tops.into(),
            sites: sites.into(),
        })
    }
}
