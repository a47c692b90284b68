//! Inference rules, and the interface through which the engine fires them.

mod axiom;
mod binary;
mod bit_parallel;
mod index;
mod premise;
mod ternary;
mod tuple;
mod unary;

pub use axiom::axiom;
pub use binary::binary;
pub use bit_parallel::bit_parallel;
pub use premise::{Premise, each, item, side};
pub use ternary::{Join, join, ternary};
pub use unary::unary;

use crate::Variant;
use crate::store::Id;

/// An inference rule over items `I` with labels `L`, or a tuple of such rules.
///
/// [`axiom`], [`unary`], [`binary`], [`ternary`] and [`bit_parallel`] make rules.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a rule over items `{I}` with labels `{L}`",
    note = "every rule of a schema must have its `Item` and its `Label`",
    note = "a rule is made by `axiom`, `unary`, `binary` or `ternary`, or is a tuple of up to 16 rules"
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
}

/// The premises of one application of a rule.
#[derive(Clone, Copy, Debug)]
pub struct Firing<D> {
    pub(crate) rule: usize,
    pub(crate) premises: [D; 2],
    pub(crate) roles: [Role; 2],
}

impl Firing<u32> {
    /// The premises that are part of the derivation, in order, padded with `Id::NONE`.
    #[inline(always)]
    pub(crate) fn tails(&self) -> [u32; 2] {
        match self.roles {
            [Role::Derivation | Role::Licensed, Role::Derivation] => self.premises,
            [Role::Derivation | Role::Licensed, _] => [self.premises[0], u32::NONE],
            [_, Role::Derivation] => [self.premises[1], u32::NONE],
            _ => [u32::NONE; 2],
        }
    }

    /// Whether another firing may stand for the same step of a derivation: true of axioms, and
    /// wherever a side condition might have been met in another way.
    #[inline(always)]
    pub(crate) fn may_repeat(&self) -> bool {
        self.roles[0] != Role::Derivation || self.roles[1] == Role::Side
    }

    /// For a first join with a side condition: the other premise, if any, which stands for the result.
    /// A node for each result would count a step once for each way to license it.
    #[inline(always)]
    pub(crate) fn licensed(&self) -> Option<u32> {
        self.may_repeat().then(|| self.tails()[0])
    }
}

/// Where rules put their conclusions.
pub trait Sink<I, L> {
    type Id: Id;

    fn derive(&mut self, firing: Firing<Self::Id>, item: I, label: Option<L>);

    /// Notes a result of the first join of a ternary rule, which is `known` if it was seen before.
    /// Returns its id if it must go on to the second join.
    fn combine(&mut self, firing: Firing<Self::Id>, known: Option<Self::Id>) -> Option<Self::Id>;

    /// Accounts for `firings` of `rule`, found among `tried` combinations of premises.
    fn count(&mut self, rule: usize, firings: usize, tried: usize);

    /// Whether the run must stop, given `firings` that are not yet accounted for.
    fn exhausted(&mut self, firings: usize) -> bool;
}

/// The engine's view of a [`Rule`]. A tuple numbers its rules from `rule` on.
pub trait Fire<I, L> {
    const RULES: usize = 1;

    /// What the rule remembers of the items that it has seen.
    type Memory<D: Id>: Default;

    fn names(&self, names: &mut Vec<&'static str>);

    fn has_sides(&self) -> bool {
        false
    }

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

    fn bytes<D: Id>(memory: &Self::Memory<D>) -> usize;

    /// What the rule numbered `rule` within `self` concludes from `premises`, without any index.
    fn replay(&self, rule: usize, premises: &[&I]) -> Vec<(I, Option<L>)>;
}

/// Sends `conclusions` to `sink`, and says how many there were.
#[inline(always)]
fn conclude<I, L, S: Sink<I, L>>(
    sink: &mut S,
    firing: Firing<S::Id>,
    conclusions: impl IntoIterator<Item: Conclusion<I, L>>,
) -> usize {
    let mut firings = 0;
    for conclusion in conclusions {
        let (item, label) = conclusion.split();
        sink.derive(firing, item, label);
        firings += 1;
        if firings % 4096 == 0 && sink.exhausted(firings) {
            break;
        }
    }
    firings
}

fn collect<I, L>(conclusions: impl IntoIterator<Item: Conclusion<I, L>>) -> Vec<(I, Option<L>)> {
    conclusions.into_iter().map(Conclusion::split).collect()
}
