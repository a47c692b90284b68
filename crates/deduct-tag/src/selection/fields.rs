//! Positions, gaps, nodes and dots as fields of items.

use std::any::Any;

use deduct_core::field::{Field, Key, Layout};

use super::{Dot, Label, Production, SelectedNode, Selection};
use crate::text::{Gap, Pos};

impl Field for Pos {
    const LAYOUT: Layout = Layout::POSITION;

    #[inline(always)]
    fn pack_into(&self, key: &mut Key) {
        key.position(self.index());
    }

    #[inline(always)]
    fn visit_positions(&self, each: &mut impl FnMut(usize)) {
        each(self.index());
    }

    fn write_notation(&self, _: &dyn Any, text: &mut String) {
        *text += &self.to_string();
    }
}

/// A gap lies within its item's span, so it does not change that span.
impl Field for Gap {
    const LAYOUT: Layout = Layout::POSITION.and(Layout::POSITION);

    #[inline(always)]
    fn pack_into(&self, key: &mut Key) {
        self.halves().into_iter().for_each(|half| key.position(half.into()));
    }

    fn write_notation(&self, _: &dyn Any, text: &mut String) {
        *text += &self.to_string();
    }
}

/// Each is written by its name if the context is its selection, and otherwise by its number.
macro_rules! numbers {
    ($($id:ty => $name:expr),+) => {$(
        impl Field for $id {
            const LAYOUT: Layout = Layout::NUMBER;

            #[inline(always)]
            fn pack_into(&self, key: &mut Key) {
                key.number(self.0.into());
            }

            fn write_notation(&self, context: &dyn Any, text: &mut String) {
                let name = context.downcast_ref::<Selection>().map(|g| $name(g, *self));
                *text += &name.unwrap_or_else(|| format!("{self:?}"));
            }
        }
    )+};
}

numbers!(
    SelectedNode => Selection::node_notation,
    Dot => Selection::dot_notation,
    Production => Selection::parent_notation,
    Label => |_, label| format!("{label:?}")
);
