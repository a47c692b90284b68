//! The interface between rules and the run that fires them.

use super::{Body, Description, Firing};
use crate::join::Lanes;
use crate::model::{Id, Memory};

/// The engine's view of a [`Rule`](super::Rule).
pub trait Fire<I, L> {
    /// The rule's indexes of the items that it has seen. `D` is the type of an item's id.
    type Memory<D: Id>: Memory;

    /// The number of rules in it, which for a tuple or a `Vec` is the sum over its members.
    #[inline(always)]
    fn rule_count(&self) -> usize {
        1
    }

    fn describe(&self, description: &mut Description<L>);

    /// Makes the applications that `event` calls for. `rule` is the rule's number in the statistics, and
    /// several rules number themselves from there on.
    fn fire<S: Sink<I, L>, E: Event<I, S::Id>>(
        &self,
        rule: usize,
        memory: &mut Self::Memory<S::Id>,
        event: E,
        sink: &mut S,
    );
}

/// A reason to fire rules. It is a type, so that each rule is compiled only for the events that concern it.
pub trait Event<I, D>: Copy {
    const IS_START: bool = false;
    const IS_TURN: bool = false;
    const IS_SWEEP: bool = false;

    /// The item that has its turn, with its id.
    #[inline(always)]
    fn item(&self) -> Option<(&I, D)> {
        None
    }
}

/// The run begins. This comes before any other event.
#[derive(Clone, Copy)]
pub(crate) struct Start;

impl<I, D> Event<I, D> for Start {
    const IS_START: bool = true;
}

/// An item has its turn. A rule makes every application that combines it with itself or with items that
/// have had their turns. So each combination of premises fires once, whatever the order of the agenda.
impl<I, D: Copy> Event<I, D> for (&I, D) {
    const IS_TURN: bool = true;

    #[inline(always)]
    fn item(&self) -> Option<(&I, D)> {
        Some(*self)
    }
}

/// A join on lanes has pairs of rows to fire on, or inner joins have held-back results to pass on.
#[derive(Clone, Copy)]
pub(crate) struct Sweep;

impl<I, D> Event<I, D> for Sweep {
    const IS_SWEEP: bool = true;
}

/// A `bool` as a type, since a trait with a constant cannot be called dynamically.
pub trait Switch {
    const IS_ON: bool;
}

#[derive(Debug)]
pub struct Is<const ON: bool>;
pub type On = Is<true>;
pub type Off = Is<false>;

impl<const ON: bool> Switch for Is<ON> {
    const IS_ON: bool = ON;
}

/// Where rules put their conclusions.
pub trait Sink<I, L> {
    type Id: Id;
    /// Whether joins may run on lanes. If not, their code for that is not compiled.
    type Lanes: Switch;

    fn lanes(&mut self) -> &mut Lanes;

    /// Takes the conclusion of a rule.
    fn derive(&mut self, firing: Firing<Self::Id>, item: I, label: Option<L>);

    /// Takes a partial result of a rule with several joins. `known` is its id if it was seen before.
    /// Returns the id with which it goes on to the next join, or `None` if it need not go on.
    fn combine(
        &mut self,
        firing: Firing<Self::Id>,
        known: Option<Self::Id>,
        label: Option<L>,
    ) -> Option<Self::Id>;

    /// Counts `firings` of `rule`, found among `tried` combinations of premises.
    fn count(&mut self, rule: usize, firings: usize, tried: usize);

    /// Notes that so many of those firings were of an inner join.
    fn count_partial(&mut self, rule: usize, firings: usize);

    /// Charges the memory limit with one more copy of what the current item owns on the heap. That is
    /// an estimate of the bindings that an index has just cloned from it.
    fn count_copy(&mut self);

    /// Whether the run must stop, given `firings` that are not counted yet.
    fn exhausted(&mut self, firings: usize) -> bool;
}

/// Where a join puts its results: into the chart if it is the last of its rule, and else into the next join.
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

/// Sends what `body` concludes from `bindings` to `outlet`, and says how many conclusions there were.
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
            // A body may loop without end, so the limits are checked within it too.
            firings % 256 != 0 || !sink.exhausted(firings)
        },
    );
    firings
}
