//! Rules with two premises.

use std::hash::Hash;
use std::marker::PhantomData;

use super::body::{Body, Concluded};
use super::fold::{Source, leaf, replay};
use super::index::Index;
use super::{Conclusion, Fire, Firing, Premise, Role, Rule, Sink, conclude};
use crate::Inference;
use crate::store::Id;

/// A rule with two premises, which match where their join keys are equal.
///
/// Each premise binds `(key, fields)`. `conclusions` takes the key and both premises' fields, and
/// returns an `Option`, an array or any other iterator of items.
///
/// The engine indexes both premises, and fires the rule when the later of the two leaves the
/// agenda. Each pair fires exactly once, an item paired with itself too.
pub fn binary<I, L, K, A, B, C>(
    name: &'static str,
    left: impl Premise<I, (K, A)>,
    right: impl Premise<I, (K, B)>,
    conclusions: impl Fn(K, A, B) -> C,
) -> impl Rule<I, L>
where
    K: Clone + Eq + Hash,
    A: Clone,
    B: Clone,
    C: IntoIterator<Item: Conclusion<I, L>>,
{
    let body = Concluded(move |(key, a, b)| conclusions(key, a, b));
    conclude_from_two(name, leaf(left), leaf(right), body)
}

/// The last join of a rule with two premises or more.
pub fn conclude_from_two<I, L, K: Clone + Eq + Hash, A: Clone, B: Clone>(
    name: &'static str,
    left: impl Source<I, L, (K, A)>,
    right: impl Source<I, L, (K, B)>,
    body: impl Body<(K, A, B), (I, Option<L>)>,
) -> impl Rule<I, L> {
    Binary { name, left, right, body, bindings: PhantomData }
}

/// The bindings and ids of both premises, by key.
type Premises<K, A, B, D> = Index<K, (A, D), (B, D)>;

/// Files a left premise, and fires the rule on its partners. The premises' roles come as a closure,
/// so that they are constants wherever it is called.
#[inline(always)]
pub(super) fn add_left<I, L, S: Sink<I, L>, K: Clone + Eq + Hash, A: Clone, B: Clone>(
    (rule, roles): (usize, impl Fn() -> [Role; 2]),
    body: &impl Body<(K, A, B), (I, Option<L>)>,
    index: &mut Premises<K, A, B, S::Id>,
    ((key, a), id): ((K, A), S::Id),
    sink: &mut S,
) {
    let partners = index.add_left(&key, (a.clone(), id));
    if !partners.is_empty() {
        sweep(rule, body, partners, sink, move |(b, partner)| {
            (
                Firing { rule, premises: [id, *partner], roles: roles() },
                (key.clone(), a.clone(), b.clone()),
            )
        });
    }
}

#[inline(always)]
pub(super) fn add_right<I, L, S: Sink<I, L>, K: Clone + Eq + Hash, A: Clone, B: Clone>(
    (rule, roles): (usize, impl Fn() -> [Role; 2]),
    body: &impl Body<(K, A, B), (I, Option<L>)>,
    index: &mut Premises<K, A, B, S::Id>,
    ((key, b), id): ((K, B), S::Id),
    sink: &mut S,
) {
    let partners = index.add_right(&key, (b.clone(), id));
    if !partners.is_empty() {
        sweep(rule, body, partners, sink, move |(a, partner)| {
            (
                Firing { rule, premises: [*partner, id], roles: roles() },
                (key.clone(), a.clone(), b.clone()),
            )
        });
    }
}

/// Fires a rule on each entry of a bucket. Most of a run is spent here, and in a function of its own
/// the loop keeps its values in registers.
#[inline(never)]
fn sweep<I, L, S: Sink<I, L>, T, A>(
    rule: usize,
    body: &impl Body<A, (I, Option<L>)>,
    partners: &[T],
    sink: &mut S,
    pair: impl Fn(&T) -> (Firing<S::Id>, A),
) {
    let mut firings = 0;
    for partner in partners {
        let (firing, bindings) = pair(partner);
        firings += conclude(sink, firing, body, bindings);
    }
    sink.count(rule, firings, partners.len());
}

struct Binary<P, Q, F, K, A, B> {
    name: &'static str,
    left: P,
    right: Q,
    body: F,
    bindings: PhantomData<fn(K, A, B)>,
}

impl<I, L, K, A, B, P, Q, F> Fire<I, L> for Binary<P, Q, F, K, A, B>
where
    P: Source<I, L, (K, A)>,
    Q: Source<I, L, (K, B)>,
    F: Body<(K, A, B), (I, Option<L>)>,
    K: Clone + Eq + Hash,
    A: Clone,
    B: Clone,
{
    type Memory<D: Id> = (P::Memory<D>, Q::Memory<D>, Premises<K, A, B, D>);

    fn describe(&self, inferences: &mut Vec<Inference>) {
        inferences.push(Inference::named(self.name, P::HAS_SIDES || Q::HAS_SIDES));
    }

    #[inline(always)]
    fn fire<S: Sink<I, L>>(
        &self,
        rule: usize,
        (left, right, index): &mut Self::Memory<S::Id>,
        item: &I,
        id: S::Id,
        sink: &mut S,
    ) {
        let roles = || [P::ROLE, Q::ROLE];
        // An item that matches both premises meets itself in the second step only.
        self.left.feed(rule, left, (item, id), sink, |sink, bindings, id| {
            add_left((rule, roles), &self.body, index, (bindings, id), sink)
        });
        self.right.feed(rule, right, (item, id), sink, |sink, bindings, id| {
            add_right((rule, roles), &self.body, index, (bindings, id), sink)
        });
    }

    fn bytes<D: Id>((left, right, index): &Self::Memory<D>) -> usize {
        P::bytes(left) + Q::bytes(right) + index.bytes()
    }

    fn replay(&self, _: usize, premises: &[&I]) -> Vec<(I, Option<L>)>
    where
        L: Copy,
    {
        replay((&self.left, &self.right), &self.body, premises)
    }
}
