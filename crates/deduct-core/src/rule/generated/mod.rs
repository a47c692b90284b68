//! Support for the code that the macros generate, other than the rules and joins themselves.

mod kind;
mod label;
mod planned;
mod statement;
mod table;
mod variable;

use std::any::Any;
use std::fmt::Debug;
use std::hash::Hash;
use std::ops::Range;

pub use deduct_macros::rules;
pub use kind::{AnyKind, FieldKind, Incomparable, Kind, ValueKind};
pub use label::{AnyLabel, FloatLabel, HashedLabel};
pub use planned::{only_plan, planned};
pub use statement::{Choice, Chosen, Plan, Source, Statement, choose};
pub use table::Table;
pub use variable::{Counted, Slot, Uncounted, WholeItem};

use crate::model::{Field, Owned, Variant};
use crate::rule::Premise;

/// A premise that matches a `V`, and is part of the derivation.
pub fn premise<V: Variant, B>(
    _: Slot<V>,
    pattern: impl Fn(&V) -> Option<B>,
) -> impl Premise<V::Item, B> {
    super::item(pattern)
}

/// A side condition that matches a `V`.
pub fn side<V: Variant, B: Clone + Eq + Hash>(
    _: Slot<V>,
    pattern: impl Fn(&V) -> Option<B>,
) -> impl Premise<V::Item, B> {
    super::side(pattern)
}

/// Gives `?` within a loop's body a function to return from.
#[inline(always)]
pub fn attempt(body: impl FnOnce() -> Option<()>) {
    body();
}

/// Begins code that is only there for its types.
pub fn never() -> ! {
    unreachable!("this code is never run")
}

/// A struct whose fields can be given in order, as `Name[a, b]`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be written with its fields in brackets",
    note = "that needs a struct that derives `Item` or `Field`, and whose fields are as public as it is"
)]
pub trait InOrder<Fields> {
    /// The fields.
    fn to_fields(&self) -> Fields;

    /// The struct.
    fn from_fields(fields: Fields) -> Self;
}

/// The last position of an item.
#[inline(always)]
pub fn stage(item: &impl Field) -> usize {
    let mut last = 0;
    item.visit_positions(&mut |position| last = last.max(position));
    last
}

/// From the first position of an item to its last.
pub fn span(item: &impl Field) -> Option<Range<usize>> {
    let mut first = None;
    item.visit_positions(&mut |position| first = Some(position.min(first.unwrap_or(position))));
    Some(first?..stage(item))
}

/// A subsumption key of any type, as a number.
#[inline]
pub fn hash(key: &impl Hash) -> u64 {
    crate::model::hash(key)
}

/// A field that is marked as opaque.
#[derive(Debug)]
pub struct Opaque<'a, T>(pub &'a T);

/// For a `&Opaque<T>`, method resolution prefers this to [`Unhashed`].
pub trait Hashed {
    /// Adds what the field owns, as far as can be told.
    fn count_opaque(&self, owned: &mut Owned);
}

impl<T: Hash> Hashed for Opaque<'_, T> {
    #[inline(always)]
    fn count_opaque(&self, owned: &mut Owned) {
        owned.estimate(self.0);
    }
}

/// An item with a `Hash` of its own may have a field that has none.
pub trait Unhashed {
    /// See [`Hashed`].
    #[inline(always)]
    fn count_opaque(&self, _: &mut Owned) {}
}

impl<T> Unhashed for &Opaque<'_, T> {}

/// Writes a field that is marked as opaque.
pub fn write_opaque(field: &impl Debug, _: &dyn Any, text: &mut String) {
    *text += &format!("{field:?}");
}
