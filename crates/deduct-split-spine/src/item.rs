//! The items.

use deduct_core::{Field, Item};
use deduct_tag::schema::{Dot, Pos, SelectedNode};

/// How much of a node an item is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Field)]
pub(crate) enum Half {
    /// All of a node that is not on a spine.
    #[deduct(notation = "")]
    Whole,
    /// What a spine node has to the left of the foot.
    #[deduct(notation = ", left")]
    Left,
    /// What it has to the right.
    #[deduct(notation = ", right")]
    Right,
}

/// The paper's X.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Field)]
pub(crate) enum Level {
    #[deduct(notation = "ᴮ")]
    Bottom,
    #[deduct(notation = "ᴹ")]
    Middle,
    #[deduct(notation = "ᵀ")]
    Top,
    /// The wrapping node as the foot of LU or RU. Its other levels are the root of LD or RD.
    #[deduct(notation = " as foot")]
    Foot,
}

/// A tree is given by its ⊤.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Item)]
pub(crate) enum SpineItem {
    #[deduct(notation = "⟨{0}{2}{1}, {3}, {4}⟩")]
    Part(SelectedNode, Half, Level, Pos, Pos),
    /// Some of a node's children, on the way to its bottom.
    #[deduct(notation = "⟨{0}{1}, {2}, {3}⟩")]
    Children(Dot, Half, Pos, Pos),
    #[deduct(notation = "⟨[{0}, LD], {1}, {2}, {3}, {4}⟩")]
    Ld(SelectedNode, Pos, Pos, Pos, Pos),
    #[deduct(notation = "⟨[{0}, RD], {1}, {2}, {3}, {4}⟩")]
    Rd(SelectedNode, Pos, Pos, Pos, Pos),
    #[deduct(notation = "⟨[{0}, RU], {1}, {2}, {3}, {4}⟩")]
    Ru(SelectedNode, Pos, Pos, Pos, Pos),
    #[deduct(notation = "⟨{0}, {1}, {2}, {3}, {4}⟩")]
    Wrapping(SelectedNode, Pos, Pos, Pos, Pos),
}
