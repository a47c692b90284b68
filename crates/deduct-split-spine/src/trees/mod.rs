//! What the rules ask about the selected trees.

use deduct_tag::schema::{Dot, Kind, Pos, SelectedNode, Selection};

use crate::class::{Classes, Direction};
use crate::item::{Half, Level, SpineItem};

/// The selected trees, split.
pub(crate) struct Trees<'a> {
    pub(crate) g: &'a Selection,
    nodes: Vec<Info>,
}

/// What the rules ask about a node and its tree.
#[derive(Clone, Copy)]
struct Info {
    /// The tree's ⊤.
    top: SelectedNode,
    direction: Option<Direction>,
    is_mixed: bool,
    is_root: bool,
    is_wrapping_node: bool,
    /// By `Half`: whether that half can do without adjunction.
    nil: [bool; 3],
}

impl<'a> Trees<'a> {
    pub(crate) fn new(g: &'a Selection, classes: &Classes) -> Self {
        let parent = |node| Some(g.parent(g.locate(*g.occurrences(node).first()?)?.0));
        let info = |node| {
            let (origin, is_inner) = (g.origin(node), g.kind(node) == Kind::Inner);
            // An obligatory adjunction on a spine that is split is up to the half that takes trees.
            let other_half = |side| {
                origin.is_obligatory()
                    && classes.direction(origin.tree()) == Some(Direction::Wrapping)
                    && classes.takes(origin, side)
            };
            Info {
                top: std::iter::successors(Some(node), |&node| parent(node)).last().unwrap_or(node),
                direction: classes.direction(origin.tree()),
                is_mixed: classes.is_mixed(origin.tree()),
                is_root: parent(node).is_some_and(|parent| g.kind(parent) == Kind::Top),
                is_wrapping_node: is_inner
                    && classes.wrapping_node(origin.tree()) == Some(origin.id()),
                nil: [false, other_half(Direction::Right), other_half(Direction::Left)]
                    .map(|spared| spared || g.is_optional(node)),
            }
        };
        Self { g, nodes: g.nodes().map(info).collect() }
    }

    #[inline(always)]
    fn info(&self, node: SelectedNode) -> &Info {
        &self.nodes[node.index()]
    }

    pub(crate) fn is_start_root(&self, node: SelectedNode) -> bool {
        self.info(node).is_root && self.g.is_start(self.info(node).top)
    }

    /// Whether a node at `level` is finished, as a child or as the root of an upper part.
    #[inline(always)]
    fn is_done(&self, node: SelectedNode, level: Level) -> bool {
        level == if self.info(node).is_wrapping_node { Level::Foot } else { Level::Top }
    }

    /// Whether a node at `level` is ready to be taken into its parent.
    #[inline(always)]
    pub(crate) fn is_child(&self, node: SelectedNode, level: Level) -> bool {
        self.is_done(node, level) && !self.info(node).is_root
    }

    /// For the finished root of a tree of this direction, or of an initial tree: the tree's ⊤.
    #[inline(always)]
    pub(crate) fn root(
        &self,
        node: SelectedNode,
        level: Level,
        direction: Option<Direction>,
    ) -> Option<SelectedNode> {
        let info = self.info(node);
        (info.is_root && info.direction == direction && self.is_done(node, level))
            .then_some(info.top)
    }

    /// For a wrapping node, which is the root of LD and RD: its tree's ⊤.
    #[inline(always)]
    pub(crate) fn lower(&self, node: SelectedNode) -> Option<SelectedNode> {
        self.info(node).is_wrapping_node.then_some(self.info(node).top)
    }

    pub(crate) fn is_mixed(&self, top: SelectedNode) -> bool {
        self.info(top).is_mixed
    }

    /// Whether this half of a node can do without adjunction.
    pub(crate) fn is_optional(&self, node: SelectedNode, half: Half) -> bool {
        self.info(node).nil[half as usize]
    }

    /// The first half of the tree of this ⊥. A tree's steps must name ⊥ once, and do so there.
    pub(crate) fn first_half(&self, bottom: SelectedNode) -> Half {
        if self.info(bottom).direction == Some(Direction::Right) { Half::Right } else { Half::Left }
    }

    /// The feet of a wrapping tree's parts, other than LD's.
    pub(crate) fn further_feet(&self) -> impl Iterator<Item = (SelectedNode, Half, Level)> {
        let lower = self.g.nodes_of(Kind::Bottom);
        let lower = lower.filter(|&node| self.info(node).direction == Some(Direction::Wrapping));
        let upper = self.g.nodes().filter(|&node| self.info(node).is_wrapping_node);
        let upper =
            upper.flat_map(|node| [Half::Left, Half::Right].map(|half| (node, half, Level::Foot)));
        lower.map(|node| (node, Half::Right, Level::Top)).chain(upper)
    }

    /// If this half of `child` begins a half of its parent: the dot before it, and that half. The right
    /// half begins at the spine.
    #[inline(always)]
    pub(crate) fn begun_by(&self, child: SelectedNode, half: Half) -> Option<(Dot, Half)> {
        let g = self.g;
        let dots =
            if half == Half::Right { g.occurrences(child) } else { g.first_occurrences(child) };
        let dot = *dots.first()?;
        let on_spine = g.is_on_spine(g.parent(g.locate(dot)?.0));
        Some((dot, if half == Half::Whole && on_spine { Half::Left } else { half }))
    }

    /// The item once the child after `dot` is included. The left half ends at the spine.
    #[inline(always)]
    pub(crate) fn past(&self, dot: Dot, half: Half, i: Pos, j: Pos) -> Option<SpineItem> {
        let g = self.g;
        let node = g.parent(g.locate(dot)?.0);
        let is_last = g.completes(g.advance(dot)).is_some()
            || (half == Half::Left && g.is_on_spine(g.wants(dot)?));
        Some(if is_last {
            SpineItem::Part(node, half, Level::Bottom, i, j)
        } else {
            SpineItem::Children(g.advance(dot), half, i, j)
        })
    }
}
