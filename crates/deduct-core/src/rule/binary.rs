//! Rules with two premises.

use std::hash::Hash;
use std::marker::PhantomData;

use super::index::Index;
use super::{Conclusion, Fire, Firing, Premise, Role, Rule, Sink, collect, conclude};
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
    Binary { name, left, right, last: Last(conclusions, PhantomData) }
}

/// The bindings and ids of both premises, by key.
type Premises<K, A, B, D> = Index<K, (A, D), (B, D)>;

/// The join that ends in a rule's conclusions. The premises' roles come as a closure, so that they are
/// constants wherever it is called.
pub(super) struct Last<F, K, A, B>(pub(super) F, pub(super) PhantomData<fn(K, A, B)>);

impl<F: Fn(K, A, B) -> C, K: Clone + Eq + Hash, A: Clone, B: Clone, C> Last<F, K, A, B> {
    #[inline(always)]
    pub(super) fn add_left<I, L, S: Sink<I, L>>(
        &self,
        (rule, roles): (usize, impl Fn() -> [Role; 2]),
        index: &mut Premises<K, A, B, S::Id>,
        ((key, a), id): ((K, A), S::Id),
        sink: &mut S,
    ) where
        C: IntoIterator<Item: Conclusion<I, L>>,
    {
        let partners = index.add_left(&key, (a.clone(), id));
        if !partners.is_empty() {
            sweep(rule, partners, sink, move |(b, partner)| {
                (
                    Firing { rule, premises: [id, *partner], roles: roles() },
                    (self.0)(key.clone(), a.clone(), b.clone()),
                )
            });
        }
    }

    #[inline(always)]
    pub(super) fn add_right<I, L, S: Sink<I, L>>(
        &self,
        (rule, roles): (usize, impl Fn() -> [Role; 2]),
        index: &mut Premises<K, A, B, S::Id>,
        ((key, b), id): ((K, B), S::Id),
        sink: &mut S,
    ) where
        C: IntoIterator<Item: Conclusion<I, L>>,
    {
        let partners = index.add_right(&key, (b.clone(), id));
        if !partners.is_empty() {
            sweep(rule, partners, sink, move |(a, partner)| {
                (
                    Firing { rule, premises: [*partner, id], roles: roles() },
                    (self.0)(key.clone(), a.clone(), b.clone()),
                )
            });
        }
    }

    pub(super) fn replay<I, L>(&self, left: Vec<(K, A)>, right: Vec<(K, B)>) -> Vec<(I, Option<L>)>
    where
        C: IntoIterator<Item: Conclusion<I, L>>,
    {
        collect(equal_keys(left, right).flat_map(|(key, a, b)| (self.0)(key, a, b)))
    }
}

/// The join of two lists of bindings, without an index.
pub(super) fn equal_keys<K: Clone + Eq, A: Clone, B: Clone>(
    left: Vec<(K, A)>,
    right: Vec<(K, B)>,
) -> impl Iterator<Item = (K, A, B)> {
    left.into_iter().flat_map(move |(key, a)| {
        let partners = right.iter().filter(|(other, _)| *other == key);
        partners.map(|(_, b)| (key.clone(), a.clone(), b.clone())).collect::<Vec<_>>()
    })
}

/// Fires a rule on each entry of a bucket. Most of a run is spent here, and in a function of its own
/// the loop keeps its values in registers.
#[inline(never)]
fn sweep<I, L, S: Sink<I, L>, T, C: IntoIterator<Item: Conclusion<I, L>>>(
    rule: usize,
    partners: &[T],
    sink: &mut S,
    fire: impl Fn(&T) -> (Firing<S::Id>, C),
) {
    let mut firings = 0;
    for partner in partners {
        let (firing, conclusions) = fire(partner);
        firings += conclude(sink, firing, conclusions);
    }
    sink.count(rule, firings, partners.len());
}

struct Binary<P, Q, F, K, A, B> {
    name: &'static str,
    left: P,
    right: Q,
    last: Last<F, K, A, B>,
}

impl<I, L, K, A, B, C, P, Q, F> Fire<I, L> for Binary<P, Q, F, K, A, B>
where
    P: Premise<I, (K, A)>,
    Q: Premise<I, (K, B)>,
    F: Fn(K, A, B) -> C,
    K: Clone + Eq + Hash,
    A: Clone,
    B: Clone,
    C: IntoIterator<Item: Conclusion<I, L>>,
{
    type Memory<D: Id> = (P::Seen, Q::Seen, Index<K, (A, D), (B, D)>);

    fn names(&self, names: &mut Vec<&'static str>) {
        names.push(self.name);
    }

    fn has_sides(&self) -> bool {
        [P::ROLE, Q::ROLE].contains(&Role::Side)
    }

    #[inline(always)]
    fn fire<S: Sink<I, L>>(
        &self,
        rule: usize,
        memory: &mut Self::Memory<S::Id>,
        item: &I,
        id: S::Id,
        sink: &mut S,
    ) {
        let (left_seen, right_seen, index) = memory;
        let rule = (rule, || [P::ROLE, Q::ROLE]);
        // An item that matches both premises meets itself in the second step only.
        self.left.admit(left_seen, item, |bindings| {
            self.last.add_left(rule, index, (bindings, id), sink)
        });
        self.right.admit(right_seen, item, |bindings| {
            self.last.add_right(rule, index, (bindings, id), sink)
        });
    }

    fn bytes<D: Id>((left_seen, right_seen, index): &Self::Memory<D>) -> usize {
        P::bytes(left_seen) + Q::bytes(right_seen) + index.bytes()
    }

    fn replay(&self, _: usize, premises: &[&I]) -> Vec<(I, Option<L>)> {
        let [left, right] = premises else { return Vec::new() };
        self.last.replay(self.left.bind(left), self.right.bind(right))
    }
}
