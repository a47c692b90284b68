//! Rules with three premises, as two joins in the order that the author chooses.

use std::hash::Hash;
use std::marker::PhantomData;

use crate::rule::{
    Concluded, Conclusion, Premise, Rule, Source, UNKNOWN, conclude_from_two, direct, fold, joined,
    keyed, one,
};

/// Two premises over items `I` that together bind a `B`. [`join`] makes one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a join of two premises that binds `{B}`",
    note = "write `join(first, second, |key, a, b| Some((next_key, fields)))`"
)]
pub trait Join<I, B>: Pair<I, B> {}

#[diagnostic::do_not_recommend]
impl<I, B, J: Pair<I, B>> Join<I, B> for J {}

pub trait Pair<I, B> {
    fn into_source<L, U: Clone + Eq + Hash>(self, shape: impl Fn(B) -> U) -> impl Source<I, L, U>;
}

/// The first two premises of a [`ternary`] rule.
///
/// `combine` takes their key and fields, and returns the key on which the third premise is joined
/// and the fields that are still needed. Pairs with equal results go on as one, so every position
/// that `combine` forgets saves a factor of *n*. If just one of the two is a side condition, runs that
/// keep proofs or values save only on that one's positions.
pub fn join<I, K, A, B, T>(
    left: impl Premise<I, (K, A)>,
    right: impl Premise<I, (K, B)>,
    combine: impl Fn(K, A, B) -> Option<T>,
) -> impl Join<I, T>
where
    K: Clone + Eq + Hash,
    A: Clone,
    B: Clone,
{
    First { left, right, combine, bindings: PhantomData }
}

struct First<P, Q, F, K, A, B> {
    left: P,
    right: Q,
    combine: F,
    bindings: PhantomData<fn(K, A, B)>,
}

impl<I, K, A, B, T, P, Q, F> Pair<I, T> for First<P, Q, F, K, A, B>
where
    P: Premise<I, (K, A)>,
    Q: Premise<I, (K, B)>,
    F: Fn(K, A, B) -> Option<T>,
    K: Clone + Eq + Hash,
    A: Clone,
    B: Clone,
{
    fn into_source<L, U: Clone + Eq + Hash>(self, shape: impl Fn(T) -> U) -> impl Source<I, L, U> {
        let Self { left, right, combine, .. } = self;
        let body = one(move |(key, ((), a), ((), b))| Some((shape(combine(key, a, b)?), None)));
        fold(joined(1, (keyed(left), keyed(right)), body, UNKNOWN), |_| 0)
    }
}

/// A rule with three premises: two that are [`join`]ed first, and a third.
///
/// It is a [`binary`](crate::binary) rule whose left premise is the result of the join.
pub fn ternary<I, L, K, A, B, C>(
    name: &'static str,
    first: impl Join<I, (K, A)>,
    third: impl Premise<I, (K, B)>,
    conclusions: impl Fn(K, A, B) -> C,
) -> impl Rule<I, L>
where
    K: Clone + Eq + Hash,
    A: Clone + Eq + Hash,
    B: Clone,
    C: IntoIterator<Item: Conclusion<I, L>>,
{
    let first = direct(first.into_source(|(key, a)| ((), key, a)), UNKNOWN);
    let body = Concluded(move |(key, ((), a), ((), b))| conclusions(key, a, b));
    conclude_from_two(name, joined(0, (first, keyed(third)), body, UNKNOWN))
}
