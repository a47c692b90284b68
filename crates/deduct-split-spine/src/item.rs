//! The items.

use std::any::Any;

use deduct_core::field::{Key, Layout};
use deduct_core::{Field, Item};
use deduct_tag::schema::{Dot, Gap, Pos, SelectedNode, Selection};

use crate::spines::Direction;

/// The end of a stack at which its next tree goes: a node that takes what its outermost root takes,
/// or the ⊤ or ⊥ of its innermost tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct End {
    pub(crate) node: SelectedNode,
    pub(crate) free: Free,
}

/// The side of a tree that is in a free set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Field)]
pub(crate) enum Free {
    #[deduct(notation = "")]
    No,
    #[deduct(notation = "ᴸ")]
    Left,
    #[deduct(notation = "ᴿ")]
    Right,
}

impl End {
    pub(crate) fn new(node: SelectedNode) -> Self {
        Self { node, free: Free::No }
    }

    /// Whether the trees at these ends might also nest in ways that have no proof.
    #[inline(always)]
    pub(crate) fn mixes(self, other: Self) -> bool {
        matches!((self.free, other.free), (Free::Left, Free::Right) | (Free::Right, Free::Left))
    }
}

/// Its node stands for all that are alike, and so is not named after its own tree.
impl Field for End {
    const LAYOUT: Layout = SelectedNode::LAYOUT.and(Free::LAYOUT);

    #[inline(always)]
    fn pack_into(&self, key: &mut Key) {
        self.node.pack_into(key);
        self.free.pack_into(key);
    }

    fn write_notation(&self, context: &dyn Any, text: &mut String) {
        match context.downcast_ref::<Selection>() {
            Some(g) => *text += &g.alike_notation(self.node),
            None => self.node.write_notation(context, text),
        }
        self.free.write_notation(context, text);
    }
}

/// While a wrapping tree is unfolded on the spine of another, the node there to which it goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct At(pub(crate) Option<SelectedNode>);

/// In the item's own tree.
pub(crate) const HOME: At = At(None);

impl At {
    /// Whichever of the two has a node. It comes with the gap, so never both.
    #[inline(always)]
    pub(crate) fn or(self, other: Self) -> Self {
        Self(self.0.or(other.0))
    }
}

/// Few items have a node here. Those are hashed, which leaves the whole key to the others.
impl Field for At {
    const LAYOUT: Layout = Layout::EMPTY;

    #[inline(always)]
    fn pack_into(&self, key: &mut Key) {
        if self.0.is_some() {
            key.refuse();
        }
    }

    fn write_notation(&self, context: &dyn Any, text: &mut String) {
        if let Some(node) = self.0 {
            *text += " at ";
            node.write_notation(context, text);
        }
    }
}

/// The front page explains each. A tree is given by the first ⊤ that is alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Item)]
pub(crate) enum SpineItem {
    #[deduct(notation = "⟨{0}, {1}, {2} | {3}⟩{4}")]
    Children(Dot, Pos, Pos, Gap, At),
    #[deduct(notation = "⟨{0}ᴹ, {1}, {2}, {3} | {4}⟩{5}")]
    Middle(SelectedNode, End, Pos, Pos, Gap, At),
    #[deduct(notation = "⟨{0}ᵀ, {1}, {2} | {3}⟩{4}")]
    Top(SelectedNode, Pos, Pos, Gap, At),
    Initial(SelectedNode, Pos, Pos),
    #[deduct(notation = "⟨{1}, {0}, {2}, {3}, {4}⟩")]
    OneSided(Direction, End, End, Pos, Pos),
    Wrapping(SelectedNode, Pos, Pos, Pos, Pos),
    #[deduct(notation = "⟨[{0}, {1}, {2}], {3}, {4}, {5}, {6}⟩{7}")]
    Above(SelectedNode, SelectedNode, Option<End>, Pos, Pos, Pos, Pos, At),
    #[deduct(notation = "⟨[{0}, {1}], {2}, {3}, {4}, {5}⟩{6}")]
    Within(SelectedNode, Dot, Pos, Pos, Pos, Pos, At),
}
