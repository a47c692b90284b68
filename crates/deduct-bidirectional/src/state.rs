//! The states.

use deduct_core::{Field, Item};
use deduct_tag::schema::{Gap, Kind, Pos, Production, SelectedNode, Selection, Side};

/// A state with the cell tᵢⱼ that it is in, and its fl and fr.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Item)]
pub(crate) enum State {
    /// Some of n is still to be analysed.
    Open(Dots, Pos, Pos, Gap),
    /// All of n is, before adjunction at n.
    #[deduct(notation = "[{0}, below, {3}] ∈ t({1}, {2})")]
    Below(SelectedNode, Pos, Pos, Gap),
    /// The same after adjunction.
    #[deduct(notation = "[{0}, above, {3}] ∈ t({1}, {2})")]
    Above(SelectedNode, Pos, Pos, Gap),
}

impl State {
    pub(crate) fn notation(&self, g: &Selection) -> String {
        let Self::Open(Dots { production, left, right }, i, j, gap) = *self else {
            return g.notation(self);
        };
        let dot = |stop: u32| {
            let (node, is_left) =
                match g.children(production).get((stop as usize).wrapping_sub(1) / 2) {
                    Some(&child) => (child, stop % 2 == 1),
                    None => (g.parent(production), stop == 0),
                };
            format!("{}, {}", g.node_notation(node), if is_left { "left" } else { "right" })
        };
        format!(
            "[{}, {}, {}, {gap}] ∈ t({i}, {j})",
            g.parent_notation(production),
            dot(left),
            dot(right)
        )
    }
}

/// n, ldot, lpos, rdot and rpos.
///
/// A dot's place counts the stops on a walk round the production: 0 is left of n, 2k + 1 is left of
/// child k, 2k + 2 is right of it, and the last is right of n.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Field)]
pub(crate) struct Dots {
    production: Production,
    left: u32,
    right: u32,
}

impl Dots {
    /// Both dots to the left of a production's parent.
    #[inline(always)]
    pub(crate) fn before(production: Production) -> Self {
        Self { production, left: 0, right: 0 }
    }

    /// Both dots to its right.
    #[inline(always)]
    pub(crate) fn after(g: &Selection, production: Production) -> Self {
        let last = Self::last(g, production);
        Self { production, left: last, right: last }
    }

    /// \[father(n), n, left, n, right\]. A middle node has one father.
    #[inline(always)]
    pub(crate) fn round(g: &Selection, n: SelectedNode) -> Option<Self> {
        let (production, k) = g.locate(*g.occurrences(n).first()?)?;
        Some(Self { production, left: 2 * k as u32 + 1, right: 2 * k as u32 + 2 })
    }

    #[inline(always)]
    fn last(g: &Selection, production: Production) -> u32 {
        2 * g.children(production).len() as u32 + 1
    }

    /// Whether it is the left dot's turn. This stands in for the paper's marker.
    #[inline(always)]
    fn moves_left(self, g: &Selection) -> bool {
        let right_first = || {
            g.side(g.children(self.production)[0]) == Side::Middle
                && self.right < Self::last(g, self.production)
        };
        self.left > 1 || (self.left == 1 && !right_first())
    }

    /// If it is the left dot's turn: the dots after its move, and the child that it crosses, if any.
    #[inline(always)]
    pub(crate) fn leftwards(self, g: &Selection) -> Option<(Self, Option<SelectedNode>)> {
        let Self { production, left, .. } = self;
        let crossed = || (left % 2 == 0).then(|| g.children(production)[left as usize / 2 - 1]);
        self.moves_left(g).then(|| (Self { left: left - 1, ..self }, crossed()))
    }

    /// The same for the right dot.
    #[inline(always)]
    pub(crate) fn rightwards(self, g: &Selection) -> Option<(Self, Option<SelectedNode>)> {
        let Self { production, right, .. } = self;
        let crossed = || (right % 2 == 1).then(|| g.children(production)[right as usize / 2]);
        (!self.moves_left(g)).then(|| (Self { right: right + 1, ..self }, crossed()))
    }

    /// The state with these dots in tᵢⱼ.
    #[inline(always)]
    pub(crate) fn state(self, g: &Selection, i: Pos, j: Pos, gap: Gap) -> State {
        let node = g.parent(self.production);
        // ⊤ is not the paper's, and is done as soon as the root is.
        if g.kind(node) == Kind::Top
            || (self.left, self.right) == (0, Self::last(g, self.production))
        {
            State::Below(node, i, j, gap)
        } else {
            State::Open(self, i, j, gap)
        }
    }
}
