//! The types that items are made of, and what the derives learn from them.
//!
//! [`#[derive(Field)]`](macro@crate::Field) is all that most types need. Implement the trait by hand
//! for a type that holds positions in a form of its own, or whose name must be looked up.

mod key;
mod owned;
mod standard;

use std::any::Any;

pub use key::{Key, Layout};
pub use owned::Owned;

/// A type that a field of an item may have.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a field of an item yet",
    note = "add `#[derive(deduct_core::Field)]` to it",
    note = "if the type is not yours, mark the field `#[deduct(opaque)]`"
)]
pub trait Field {
    /// The most that [`pack_into`](Self::pack_into) puts into a key.
    const LAYOUT: Layout;

    /// Adds the value to `key`, so that no other value adds the same, or [refuses](Key::refuse).
    fn pack_into(&self, key: &mut Key);

    /// Reports each position that bears on the item's span and stage.
    #[inline(always)]
    fn visit_positions(&self, each: &mut impl FnMut(usize)) {
        let _ = each;
    }

    /// Adds the heap memory that the value owns.
    #[inline(always)]
    fn count_owned(&self, owned: &mut Owned) {
        let _ = owned;
    }

    /// Whether it has positions behind a pointer, which its layout cannot count. `entered` lists the
    /// types visited so far, so that the search ends on a recursive type.
    #[doc(hidden)]
    #[inline]
    fn hides_positions(_entered: &mut Vec<&'static str>) -> bool {
        false
    }

    /// Appends the value to `text`, as a trace shows it. `context` may be where its name is found.
    fn write_notation(&self, context: &dyn Any, text: &mut String);
}
