//! What the rules ask about the selected trees.

mod build;

use deduct_tag::schema::{Dot, Gap, Kind, Pos, SelectedNode, Selection, Step};

use crate::item::{At, End, HOME, SpineItem};
use crate::spines::Direction;

/// The selected trees, split.
///
/// Trees share nodes, so what differs between left, right and wrapping trees is kept with the dots.
pub(crate) struct Trees<'a> {
    pub(crate) g: &'a Selection,
    nodes: Vec<NodeInfo>,
    dots: Vec<DotInfo>,
    /// The ⊤, the root and the side of the left or right trees of a production.
    one_sided: Vec<(Direction, End, End)>,
    one_sided_feet: Vec<(SelectedNode, Dot)>,
    wrapping_feet: Vec<(SelectedNode, Dot)>,
    wrappings: Vec<(SelectedNode, SelectedNode)>,
    feet_to_enter: Vec<(SelectedNode, SelectedNode, Dot)>,
    roots_to_enter: Vec<(SelectedNode, SelectedNode)>,
}

#[derive(Clone, Copy)]
struct NodeInfo {
    /// The first node that takes the same trees, and is as optional.
    end: SelectedNode,
    /// For the foot of left or right trees, their side.
    side: Option<Direction>,
    /// Whether it is to the left, and to the right, of some spine that is walked down.
    is_sibling: [bool; 2],
    is_root: bool,
    /// Whether nothing can be adjoined, and nothing must.
    is_closed: bool,
}

#[derive(Clone, Copy, Default)]
struct DotInfo {
    /// Whether the dot is before the spine of a wrapping tree.
    wants_gap: bool,
    /// That spine node, unless it is ⊥.
    spine: Option<SelectedNode>,
    /// Before the last child of a left or right tree's root, a place in `one_sided`.
    ends_one_sided: Option<u32>,
    /// Before a sibling of a wrapping tree's spine: its side, and the dot that is met next going inwards.
    sibling: Option<(Direction, Dot)>,
    /// In the first dot of a production on such a spine, the dot that is met first going inwards.
    way_down: Option<Dot>,
}

impl Trees<'_> {
    #[inline(always)]
    fn node(&self, node: SelectedNode) -> &NodeInfo {
        &self.nodes[node.index()]
    }

    #[inline(always)]
    fn dot(&self, dot: Dot) -> &DotInfo {
        &self.dots[dot.index()]
    }

    /// Each ⊥ of left or right trees, with the dot before it.
    pub(crate) fn one_sided_feet(&self) -> &[(SelectedNode, Dot)] {
        &self.one_sided_feet
    }

    /// Each ⊥ of wrapping trees, with the dot before it.
    pub(crate) fn wrapping_feet(&self) -> &[(SelectedNode, Dot)] {
        &self.wrapping_feet
    }

    /// Each wrapping node, with the ⊤ of each wrapping tree that it can get.
    pub(crate) fn wrappings(&self) -> &[(SelectedNode, SelectedNode)] {
        &self.wrappings
    }

    /// Each other spine node, with the ⊥ of each wrapping tree that it can get, and the dot before that.
    pub(crate) fn feet_to_enter(&self) -> &[(SelectedNode, SelectedNode, Dot)] {
        &self.feet_to_enter
    }

    /// The same nodes, with the roots of those trees.
    pub(crate) fn roots_to_enter(&self) -> &[(SelectedNode, SelectedNode)] {
        &self.roots_to_enter
    }

    #[inline(always)]
    pub(crate) fn wants_gap(&self, dot: Dot) -> bool {
        self.dot(dot).wants_gap
    }

    #[inline(always)]
    pub(crate) fn has_left_sibling(&self, node: SelectedNode) -> bool {
        self.g.occurrences(node).len() > self.g.first_occurrences(node).len()
    }

    /// The end of a stack whose outermost root is `node`, or of the empty stack at `node`.
    #[inline(always)]
    pub(crate) fn end(&self, node: SelectedNode) -> End {
        End::new(self.node(node).end)
    }

    /// The item once the child after `dot` is included.
    #[inline(always)]
    pub(crate) fn past(&self, dot: Dot, i: Pos, j: Pos, gap: Gap, at: At) -> SpineItem {
        let (g, next) = (self.g, self.g.advance(dot));
        let Some(node) = g.completes(next) else {
            return SpineItem::Children(next, i, j, gap, at);
        };
        if let Some(place) = self.dot(dot).ends_one_sided {
            let (side, top, root) = self.one_sided[place as usize];
            SpineItem::OneSided(side, top, root, i, j)
        } else if g.kind(node) == Kind::Top {
            match gap.ends() {
                Some((p, q)) => SpineItem::Wrapping(g.alike(node), i, p, q, j),
                None => SpineItem::Initial(g.alike(node), i, j),
            }
        } else if at != HOME && self.node(node).is_root {
            SpineItem::Children(next, i, j, gap, at)
        } else if self.node(node).is_closed {
            SpineItem::Top(node, i, j, gap, at)
        } else {
            SpineItem::Middle(node, self.end(node), i, j, gap, at)
        }
    }

    /// Whether a tree of this side may join the stack at `node`. The foot of a left or right tree has
    /// no gap, and so takes only trees of its own side.
    #[inline(always)]
    pub(crate) fn may_grow(&self, node: SelectedNode, end: End, gap: Gap, side: Direction) -> bool {
        self.g.is_adjoinable(end.node)
            && (gap != Gap::NONE || self.node(node).side.is_none_or(|own| own == side))
    }

    /// Whether a whole wrapping tree may end the stack at `node`.
    #[inline(always)]
    pub(crate) fn may_wrap(&self, node: SelectedNode, end: End) -> bool {
        self.g.is_adjoinable(end.node) && !self.g.is_on_spine(node)
    }

    /// Whether `node` may be under a stack with this innermost tree, or under none.
    #[inline(always)]
    pub(crate) fn allows(&self, node: SelectedNode, innermost: Option<End>) -> bool {
        match innermost {
            Some(tree) => self.g.takes(node, tree.node),
            None => self.g.is_optional(node),
        }
    }

    #[inline(always)]
    pub(crate) fn outwards(&self, node: SelectedNode, end: End, tree: End) -> Step {
        Step::stack_outwards(node).with_partial(end.mixes(tree))
    }

    #[inline(always)]
    pub(crate) fn inwards(&self, node: SelectedNode, end: Option<End>, tree: End) -> Step {
        Step::stack_inwards(node).with_partial(end.is_some_and(|end| end.mixes(tree)))
    }

    /// For each production of `node` in a wrapping tree, the dot that is met first going inwards.
    #[inline(always)]
    pub(crate) fn ways_down(&self, node: SelectedNode) -> impl Iterator<Item = Dot> {
        self.g.first_dots(node).filter_map(|dot| self.dot(dot).way_down)
    }

    /// The child after `dot`, if it is on this side of the spine.
    #[inline(always)]
    pub(crate) fn sibling(&self, dot: Dot, side: Direction) -> Option<SelectedNode> {
        self.dot(dot).sibling.filter(|&(own, _)| own == side).and(self.g.wants(dot))
    }

    #[inline(always)]
    pub(crate) fn is_sibling(&self, node: SelectedNode, side: Direction) -> bool {
        self.node(node).is_sibling[usize::from(side == Direction::Right)]
    }

    /// Going inwards, the left siblings come first, then the right ones from the last, then the spine.
    #[inline(always)]
    pub(crate) fn next_inwards(&self, dot: Dot) -> Option<Dot> {
        self.dot(dot).sibling.map(|(_, next)| next)
    }

    /// The item on the way down from `w` that is to take the child after `dot` next.
    #[inline(always)]
    pub(crate) fn before(
        &self,
        w: SelectedNode,
        dot: Dot,
        [i, p, q, j]: [Pos; 4],
        at: At,
    ) -> SpineItem {
        match self.dot(dot).spine {
            Some(child) => SpineItem::Above(w, child, None, i, p, q, j, at),
            None => SpineItem::Within(w, dot, i, p, q, j, at),
        }
    }
}
