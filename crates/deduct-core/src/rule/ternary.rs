//! Rules with three premises, as two joins in the order that the author chooses.

use std::hash::Hash;
use std::marker::PhantomData;

use hashbrown::HashTable;

use super::binary::{Last, equal_keys};
use super::index::Index;
use super::{Conclusion, Fire, Firing, Premise, Role, Rule, Sink};
use crate::store::{Id, hash};

/// Two premises over items `I` that together bind a `B`. [`join`] makes one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a join of two premises that binds `{B}`",
    note = "write `join(first, second, |key, a, b| Some((next_key, fields)))`"
)]
pub trait Join<I, B>: Pair<I, B> {}

#[diagnostic::do_not_recommend]
impl<I, B, J: Pair<I, B>> Join<I, B> for J {}

pub trait Pair<I, B> {
    const ROLES: [Role; 2];
    type Memory<D: Id>: Default;

    /// Reports each new pair with `item` in it, and says how many pairs were tried.
    fn pairs<D: Id>(
        &self,
        memory: &mut Self::Memory<D>,
        item: &I,
        id: D,
        each: impl FnMut([D; 2], B),
    ) -> usize;
    fn bind(&self, left: &I, right: &I) -> Vec<B>;
    fn bytes<D: Id>(memory: &Self::Memory<D>) -> usize;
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
    const ROLES: [Role; 2] = [P::ROLE, Q::ROLE];
    type Memory<D: Id> = (P::Seen, Q::Seen, Index<K, (A, D), (B, D)>);

    #[inline(always)]
    fn pairs<D: Id>(
        &self,
        memory: &mut Self::Memory<D>,
        item: &I,
        id: D,
        mut each: impl FnMut([D; 2], T),
    ) -> usize {
        let (left_seen, right_seen, index) = memory;
        let mut tried = 0;
        let mut pair = |ids, key: &K, a: &A, b: &B| {
            tried += 1;
            if let Some(result) = (self.combine)(key.clone(), a.clone(), b.clone()) {
                each(ids, result);
            }
        };
        self.left.admit(left_seen, item, |(key, a)| {
            index
                .add_left(&key, (a.clone(), id))
                .iter()
                .for_each(|(b, partner)| pair([id, *partner], &key, &a, b));
        });
        self.right.admit(right_seen, item, |(key, b)| {
            index
                .add_right(&key, (b.clone(), id))
                .iter()
                .for_each(|(a, partner)| pair([*partner, id], &key, a, &b));
        });
        tried
    }

    fn bind(&self, left: &I, right: &I) -> Vec<T> {
        equal_keys(self.left.bind(left), self.right.bind(right))
            .filter_map(|(key, a, b)| (self.combine)(key, a, b))
            .collect()
    }

    fn bytes<D: Id>((left_seen, right_seen, index): &Self::Memory<D>) -> usize {
        P::bytes(left_seen) + Q::bytes(right_seen) + index.bytes()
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
    Ternary { name, first, third, last: Last(conclusions, PhantomData) }
}

struct Ternary<J, P, F, K, A, B> {
    name: &'static str,
    first: J,
    third: P,
    last: Last<F, K, A, B>,
}

impl<I, L, K, A, B, C, J, P, F> Fire<I, L> for Ternary<J, P, F, K, A, B>
where
    J: Join<I, (K, A)>,
    P: Premise<I, (K, B)>,
    F: Fn(K, A, B) -> C,
    K: Clone + Eq + Hash,
    A: Clone + Eq + Hash,
    B: Clone,
    C: IntoIterator<Item: Conclusion<I, L>>,
{
    type Memory<D: Id> =
        (J::Memory<D>, HashTable<(((K, A), D), D)>, P::Seen, Index<K, (A, D), (B, D)>);

    fn names(&self, names: &mut Vec<&'static str>) {
        names.push(self.name);
    }

    fn has_sides(&self) -> bool {
        J::ROLES.contains(&Role::Side) || P::ROLE == Role::Side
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
        let (first, results, seen, index) = memory;
        let role = || match J::ROLES {
            [Role::Side, Role::Side] => Role::Side,
            [Role::Derivation, Role::Derivation] => Role::Derivation,
            _ => Role::Licensed,
        };
        let second = (rule, || [role(), P::ROLE]);
        let tried = self.first.pairs(first, item, id, |premises, result| {
            // A licensed premise goes on as itself, so it is not merged with others.
            let licensed = premises[usize::from(J::ROLES[0] == Role::Side)];
            let key = (result, if role() == Role::Licensed { licensed } else { S::Id::NONE });
            let known = results.find(hash(&key), |(old, _)| *old == key).map(|&(_, id)| id);
            let Some(id) = sink.combine(Firing { rule, premises, roles: J::ROLES }, known) else {
                return;
            };
            if known.is_none() {
                results.insert_unique(hash(&key), (key.clone(), id), |(old, _)| hash(old));
            }
            self.last.add_left(second, index, (key.0, id), sink);
        });
        sink.count(rule, 0, tried);
        self.third
            .admit(seen, item, |bindings| self.last.add_right(second, index, (bindings, id), sink));
    }

    fn bytes<D: Id>((first, results, seen, index): &Self::Memory<D>) -> usize {
        J::bytes(first) + results.allocation_size() + P::bytes(seen) + index.bytes()
    }

    fn replay(&self, _: usize, premises: &[&I]) -> Vec<(I, Option<L>)> {
        let [first, second, third] = premises else { return Vec::new() };
        self.last.replay(self.first.bind(first, second), self.third.bind(third))
    }
}
