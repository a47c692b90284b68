//! The types of a rule's variables, which the macro cannot see but the compiler infers.

use std::marker::PhantomData;

use super::statement::Positions;
use crate::model::{Field, Item, Variant};

/// Stands for the type of one variable, wherever the rule binds it.
#[derive(Debug)]
pub struct Slot<T>(PhantomData<fn() -> T>);

impl<T> Clone for Slot<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Slot<T> {}

impl<T> Slot<T> {
    /// A slot whose type is yet to be inferred.
    pub const NEW: Self = Self(PhantomData);

    /// Says that `value` has the variable's type, with a clear error if it has another.
    #[inline(always)]
    pub fn is<U: Same<T>>(self, value: &U) -> &T {
        value.same()
    }

    /// The same where the variable is bound only once, so that no such error can arise.
    #[inline(always)]
    pub fn holds(self, value: &T) -> &T {
        value
    }

    /// A value, in code that is only there for its types.
    pub fn any<'a>(self) -> &'a T {
        super::never()
    }
}

#[diagnostic::on_unimplemented(
    message = "this is a `{Self}` here, but a `{T}` elsewhere in the rule",
    label = "a variable has one type, wherever the rule binds it",
    note = "a look-up or an iteration may give a reference; `&x in …` binds the value"
)]
pub trait Same<T> {
    fn same(&self) -> &T;
}

#[diagnostic::do_not_recommend]
impl<T> Same<T> for T {
    #[inline(always)]
    fn same(&self) -> &T {
        self
    }
}

/// A type that stands for a number of positions.
pub trait Count {
    const POSITIONS: u32;
}

impl Count for () {
    const POSITIONS: u32 = 0;
}

impl<T: Field> Count for Slot<T> {
    const POSITIONS: u32 = T::LAYOUT.positions();
}

/// The most positions in an item of which `V` is a variant.
#[derive(Debug)]
pub struct WholeItem<V>(pub Slot<V>);

impl<V: Variant> Count for WholeItem<V> {
    const POSITIONS: u32 = V::Item::POSITIONS;
}

/// A list of [`Count`]s, as `(((), first), second)`.
pub trait Counts {
    const LENGTH: usize;
    const POSITIONS: Positions;
}

impl Counts for () {
    const LENGTH: usize = 0;
    const POSITIONS: Positions = [0; _];
}

impl<Before: Counts, Last: Count> Counts for (Before, Last) {
    const LENGTH: usize = Before::LENGTH + 1;
    const POSITIONS: Positions = {
        let mut positions = Before::POSITIONS;
        positions[Before::LENGTH] = Last::POSITIONS;
        positions
    };
}

/// Method resolution prefers this to [`Uncounted`] for a `&Slot<T>`, if `T` is a field.
pub trait Counted<T> {
    /// Stands for the number of positions that a value has.
    fn position_count(&self) -> Slot<T> {
        Slot::NEW
    }

    /// The last of them.
    fn last_position(&self, value: &T) -> usize;
}

impl<T: Field> Counted<T> for Slot<T> {
    #[inline(always)]
    fn last_position(&self, value: &T) -> usize {
        super::stage(value)
    }
}

/// A variable of any other type has no positions.
pub trait Uncounted<T> {
    /// See [`Counted`].
    fn position_count(&self) {}

    /// See [`Counted`].
    #[inline(always)]
    fn last_position(&self, _: &T) -> usize {
        0
    }
}

impl<T> Uncounted<T> for &Slot<T> {}
