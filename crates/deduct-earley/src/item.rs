//! The items of the Earley schema.

use std::ops::Range;

use deduct_core::{Field, Item, variants};
use deduct_tag::schema::{Dot, Gap, Pos, SelectedNode, Selection, span};

/// \[N → δ • ν, i, j | p, q\]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Field)]
#[deduct(notation = "[{dot}, {i}, {j} | {gap}]")]
pub struct Dotted {
    /// N → δ • ν
    pub dot: Dot,
    /// Where δ begins.
    pub i: Pos,
    /// Where δ ends.
    pub j: Pos,
    /// p, q: the span under the foot, if δ dominates it.
    pub gap: Gap,
}

impl Dotted {
    /// \[N → • γ, j, j | -, -\]
    #[inline(always)]
    pub fn predicted(dot: Dot, j: Pos) -> Self {
        Self { dot, i: j, j, gap: Gap::NONE }
    }
}

/// \[M, i, j | p, q\]: a node with an auxiliary tree adjoined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Field)]
#[deduct(notation = "[{node}, {i}, {j} | {gap}]")]
pub struct Adjoined {
    /// M
    pub node: SelectedNode,
    /// Where the auxiliary tree begins.
    pub i: Pos,
    /// Where the auxiliary tree ends.
    pub j: Pos,
    /// p, q: the span under the foot of M's own tree, if M dominates it.
    pub gap: Gap,
}

/// An item of the Earley schema.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Item)]
#[non_exhaustive]
pub enum EarleyItem {
    /// A dotted production.
    #[deduct(notation = "{0}")]
    Dotted(Dotted),
    /// The result of the first half of AdjComp.
    #[deduct(notation = "{0}")]
    Adjoined(Adjoined),
}

variants!(EarleyItem { Dotted, Adjoined });

impl EarleyItem {
    /// Whether this is \[⊤ → R •, 0, n | -, -\] for an initial tree with a start label.
    #[inline]
    pub fn is_goal(&self, g: &Selection) -> bool {
        matches!(*self, Self::Dotted(Dotted { dot, i: Pos::START, j, .. })
            if j == g.end() && g.completes(dot).is_some_and(|top| g.is_start(top)))
    }

    /// The item as the paper writes it.
    pub fn notation(&self, g: &Selection) -> String {
        g.notation(self)
    }

    /// The tokens from i to j.
    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        let (Self::Dotted(Dotted { i, j, .. }) | Self::Adjoined(Adjoined { i, j, .. })) = *self;
        span(i, j)
    }
}
