//! The fifth layer: inference rules, and the interface through which the engine fires them.

mod body;
mod collections;
mod combinators;
mod fire;
mod firing;
pub(crate) mod generated;
mod inference;
mod joins;
mod notation;
mod premise;
mod schema;

pub(crate) use body::Concluded;
pub use body::{Body, Out, many, one};
pub use combinators::{
    BoxedRule, Join, axiom, binary, bit_parallel, boxed, conclude_from_nothing, conclude_from_one,
    conclude_from_two, join, ternary, unary,
};
pub(crate) use fire::{
    Event, Fire, Off, On, Outlet, Sink, Start, Sweep, Switch, ToChart, conclude,
};
pub(crate) use firing::{Firing, Role};
pub(crate) use generated::{Chosen, Incomparable, Kind, Statement};
pub(crate) use inference::Description;
pub use inference::Inference;
pub(crate) use joins::{Half, Joined, Source, UNKNOWN, keyed};
pub use joins::{direct, fold, joined, leaf, looped};
pub use premise::{Premise, distinct, each, expand, item, side};
pub use schema::{Schema, schema};

use crate::model::Variant;

/// An inference rule over items `I` with labels `L`, or several.
///
/// [`rules!`](crate::rules) makes rules, and so do [`axiom`], [`unary`], [`binary`], [`ternary`] and
/// [`bit_parallel`]. A tuple, an `Option`, an array or a `Vec` of rules is a rule too, and [`boxed`]
/// gives different rules one type.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a rule over items `{I}` with labels `{L}`",
    note = "every rule of a schema must have its `Item` and its `Label`",
    note = "a rule is made by `rules!` or a combinator, or is a tuple (of up to 16), an `Option`, an array or a `Vec` of rules"
)]
pub trait Rule<I, L = ()>: Fire<I, L> {}

#[diagnostic::do_not_recommend]
impl<I, L, R: Fire<I, L>> Rule<I, L> for R {}

/// What a rule concludes: an item, a [`Variant`] of one, or either of them [`labelled`].
#[diagnostic::on_unimplemented(
    message = "a rule over items `{I}` with labels `{L}` cannot conclude `{Self}`",
    note = "conclude an item, one of its variants, or `labelled(item, label)`"
)]
pub trait Conclusion<I, L> {
    #[doc(hidden)]
    fn split(self) -> (I, Option<L>);
}

#[diagnostic::do_not_recommend]
impl<V: Variant, L> Conclusion<V::Item, L> for V {
    #[inline(always)]
    fn split(self) -> (V::Item, Option<L>) {
        (self.into_item(), None)
    }
}

/// A conclusion with a label. See [`labelled`].
#[derive(Clone, Copy, Debug)]
pub struct Labelled<V, L>(V, L);

impl<V: Variant, L> Conclusion<V::Item, L> for Labelled<V, L> {
    #[inline(always)]
    fn split(self) -> (V::Item, Option<L>) {
        (self.0.into_item(), Some(self.1))
    }
}

/// Concludes `item`, and marks this application of the rule with `label`.
///
/// The label is no part of the item. It is kept on the edge of the proof forest, where it says what the
/// step used, and so what it weighs. Recognition ignores it.
#[inline(always)]
pub fn labelled<V: Variant, L>(item: V, label: L) -> Labelled<V, L> {
    Labelled(item, label)
}
