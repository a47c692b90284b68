//! The fifth layer: inference rules, and the interface through which the engine fires them.

mod body;
mod collections;
mod combinators;
pub(crate) mod generated;
mod inference;
mod joins;
mod notation;
mod premise;
mod schema;
mod tuple;

pub(crate) use body::Concluded;
pub use body::{Body, Out, many, one};
pub use combinators::{
    BoxedRule, Join, axiom, binary, bit_parallel, boxed, conclude_from_nothing, conclude_from_one,
    conclude_from_two, join, ternary, unary,
};
pub(crate) use generated::{Chosen, Incomparable, Kind, Statement};
pub(crate) use inference::Description;
pub use inference::Inference;
pub(crate) use joins::{Half, Joined, Source, UNKNOWN, keyed};
pub use joins::{direct, fold, joined, leaf, looped};
pub use premise::{Premise, distinct, each, expand, item, side};
pub use schema::{Schema, schema};

use crate::join::Lanes;
use crate::model::{Id, Revision, Variant};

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

/// What a premise is to the application of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Absent,
    Derivation,
    Side,
    /// Part of the derivation, and already joined with a side condition.
    Licensed,
    /// A row of premises. The firing has the number of its pair of rows.
    Bundle,
}

impl Role {
    #[inline(always)]
    const fn is_derivation(self) -> bool {
        matches!(self, Self::Derivation | Self::Licensed | Self::Bundle)
    }

    /// The role of the partial result of two premises.
    const fn and(self, other: Self) -> Self {
        match (self.is_derivation(), other.is_derivation()) {
            (true, true) => Self::Derivation,
            (false, false) => Self::Side,
            _ => Self::Licensed,
        }
    }
}

/// The premises of one application of a rule.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Firing<D> {
    pub(crate) rule: usize,
    pub(crate) premises: [D; 2],
    pub(crate) roles: [Role; 2],
}

impl Firing<u32> {
    #[inline(always)]
    pub(crate) fn is_bundle(&self) -> bool {
        self.roles[0] == Role::Bundle
    }

    /// The premises that are part of the derivation, in order, padded with `Id::NONE`.
    #[inline(always)]
    pub(crate) fn tails(&self) -> [u32; 2] {
        match self.roles.map(Role::is_derivation) {
            [true, true] => self.premises,
            [true, false] => [self.premises[0], u32::NONE],
            [false, true] => [self.premises[1], u32::NONE],
            [false, false] => [u32::NONE; 2],
        }
    }

    /// Whether another firing may stand for the same step of a derivation: true of axioms, and
    /// wherever a side condition might have been met in another way.
    #[inline(always)]
    pub(crate) fn may_repeat(&self) -> bool {
        self.roles[0] != Role::Derivation || matches!(self.roles[1], Role::Side | Role::Licensed)
    }

    /// For an inner join with a side condition: the other premise, if any, which stands for the result.
    /// A node for each result would count a step once for each way to license it.
    #[inline(always)]
    pub(crate) fn licensed(&self) -> Option<u32> {
        (self.roles[0].and(self.roles[1]) != Role::Derivation).then(|| self.tails()[0])
    }
}

/// Whether a kind of run can have lanes. One that cannot takes no code for them.
pub trait Switch {
    const IS_ON: bool;
}

#[derive(Debug)]
pub struct On;
#[derive(Debug)]
pub struct Off;

impl Switch for On {
    const IS_ON: bool = true;
}

impl Switch for Off {
    const IS_ON: bool = false;
}

/// Where rules put their conclusions.
pub trait Sink<I, L> {
    type Id: Id;
    type Lanes: Switch;

    fn lanes(&mut self) -> &mut Lanes;

    fn derive(&mut self, firing: Firing<Self::Id>, item: I, label: Option<L>);

    /// Notes a partial result of a rule with several joins, which is `known` if it was seen before.
    /// Returns its id if it must go on to the next join.
    fn combine(
        &mut self,
        firing: Firing<Self::Id>,
        known: Option<Self::Id>,
        label: Option<L>,
    ) -> Option<Self::Id>;

    /// Accounts for `firings` of `rule`, found among `tried` combinations of premises.
    fn count(&mut self, rule: usize, firings: usize, tried: usize);

    /// Notes that so many of those firings were of an inner join.
    fn count_partial(&mut self, rule: usize, firings: usize);

    /// Notes that a rule keeps a copy of what the current item owns, or of part of it.
    fn count_copy(&mut self);

    /// Whether the run must stop, given `firings` that are not yet accounted for.
    fn exhausted(&mut self, firings: usize) -> bool;
}

/// The engine's view of a [`Rule`]. A tuple numbers its rules from `rule` on.
pub trait Fire<I, L> {
    /// What the rule remembers of the items that it has seen.
    type Memory<D: Id>: Default;

    /// How many rules this is.
    #[inline(always)]
    fn rule_count(&self) -> usize {
        1
    }

    fn describe(&self, description: &mut Description<L>);

    #[inline(always)]
    fn start<S: Sink<I, L>>(&self, _rule: usize, _sink: &mut S) {}

    /// Makes every application that uses `item`, and otherwise only items seen before.
    fn fire<S: Sink<I, L>>(
        &self,
        rule: usize,
        memory: &mut Self::Memory<S::Id>,
        item: &I,
        id: S::Id,
        sink: &mut S,
    );

    /// Makes the applications that the sink's lanes have found.
    #[inline(always)]
    fn fire_rows<S: Sink<I, L>>(&self, _rule: usize, _: &mut Self::Memory<S::Id>, _sink: &mut S) {}

    fn revise<D: Id>(&self, memory: &mut Self::Memory<D>, revision: Revision);

    fn bytes<D: Id>(memory: &Self::Memory<D>) -> usize;
}

/// Where a join puts its results.
pub trait Outlet<I, L, S: Sink<I, L>, T> {
    fn put(&mut self, sink: &mut S, firing: Firing<S::Id>, result: T, label: Option<L>);

    /// See [`Sink::count`].
    fn count(&self, sink: &mut S, rule: usize, firings: usize, tried: usize);
}

/// The outlet for items.
pub(crate) struct ToChart;

impl<I, L, S: Sink<I, L>> Outlet<I, L, S, I> for ToChart {
    #[inline(always)]
    fn put(&mut self, sink: &mut S, firing: Firing<S::Id>, item: I, label: Option<L>) {
        sink.derive(firing, item, label);
    }

    #[inline(always)]
    fn count(&self, sink: &mut S, rule: usize, firings: usize, tried: usize) {
        sink.count(rule, firings, tried);
    }
}

/// Sends what `body` concludes from `bindings` to `outlet`, and says how much that was.
#[inline(always)]
pub(crate) fn conclude<I, L, S: Sink<I, L>, B, T>(
    sink: &mut S,
    outlet: &mut impl Outlet<I, L, S, T>,
    firing: Firing<S::Id>,
    body: &impl Body<B, (T, Option<L>)>,
    bindings: B,
) -> usize {
    let mut firings = 0;
    body.run(
        bindings,
        #[inline(always)]
        |(result, label)| {
            outlet.put(sink, firing, result, label);
            firings += 1;
            firings % 4096 != 0 || !sink.exhausted(firings)
        },
    );
    firings
}
