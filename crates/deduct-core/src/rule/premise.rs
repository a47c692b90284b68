//! Premises: patterns that pick items and bind their fields.

use std::hash::Hash;
use std::marker::PhantomData;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use super::Role;
use crate::Variant;
use crate::store::hash;

/// A pattern over items `I` that binds a `B`. [`item`], [`side`] and [`each`] make premises.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a premise over items `{I}` that binds `{B}`",
    note = "in a rule with several premises each closure returns `Option<(key, bindings)>`, and both keys must have the same type",
    note = "if this is a bare closure, wrap it in `item(…)`, or in `side(…)` for a side condition"
)]
pub trait Premise<I, B>: Match<I, B> {}

#[diagnostic::do_not_recommend]
impl<I, B, P: Match<I, B>> Premise<I, B> for P {}

pub trait Match<I, B> {
    const ROLE: Role;
    type Seen: Default;

    /// Reports each match of `item` that `seen` does not show to be a repetition.
    fn admit(&self, seen: &mut Self::Seen, item: &I, matched: impl FnMut(B));

    fn bytes(seen: &Self::Seen) -> usize;

    /// Every match of `item`.
    fn bind(&self, item: &I) -> Vec<B> {
        let mut matches = Vec::new();
        self.admit(&mut Self::Seen::default(), item, |bindings| matches.push(bindings));
        matches
    }
}

/// A premise that is part of the derivation.
///
/// `pattern` returns `None` for an item that does not match, and otherwise the fields that the
/// conclusion needs. In a rule with several premises it returns `(join key, fields)`.
pub fn item<V: Variant, B>(pattern: impl Fn(&V) -> Option<B>) -> impl Premise<V::Item, B> {
    Antecedent(pattern, PhantomData)
}

/// A side condition: a premise that licenses the step, but is no part of the derivation.
///
/// It adds nothing to counts and weights, and the rule fires once for each different result of
/// `pattern`, however many items give that result. Applications that differ only in their side
/// conditions are [one step](crate::Proofs) of a proof.
pub fn side<V: Variant, B: Clone + Eq + Hash>(
    pattern: impl Fn(&V) -> Option<B>,
) -> impl Premise<V::Item, B> {
    Side(pattern, PhantomData)
}

/// A premise that matches an item in several ways: once for each element that `expand` makes of
/// what `premise` bound.
///
/// Use it to file one item under several join keys, such as every left corner of the symbol that
/// the item waits for.
pub fn each<I, A, C: IntoIterator>(
    premise: impl Premise<I, A>,
    expand: impl Fn(A) -> C,
) -> impl Premise<I, C::Item> {
    Each(premise, expand, PhantomData)
}

struct Antecedent<V, F>(F, PhantomData<fn(&V)>);

impl<V: Variant, B, F: Fn(&V) -> Option<B>> Match<V::Item, B> for Antecedent<V, F> {
    const ROLE: Role = Role::Derivation;
    type Seen = ();

    #[inline(always)]
    fn admit(&self, (): &mut (), item: &V::Item, mut matched: impl FnMut(B)) {
        if let Some(bindings) = V::view(item).and_then(&self.0) {
            matched(bindings);
        }
    }

    fn bytes((): &()) -> usize {
        0
    }
}

struct Side<V, F>(F, PhantomData<fn(&V)>);

impl<V: Variant, B: Clone + Eq + Hash, F: Fn(&V) -> Option<B>> Match<V::Item, B> for Side<V, F> {
    const ROLE: Role = Role::Side;
    type Seen = HashTable<B>;

    #[inline(always)]
    fn admit(&self, seen: &mut HashTable<B>, item: &V::Item, mut matched: impl FnMut(B)) {
        if let Some(bindings) = V::view(item).and_then(&self.0)
            && let Entry::Vacant(entry) = seen.entry(hash(&bindings), |old| *old == bindings, hash)
        {
            entry.insert(bindings.clone());
            matched(bindings);
        }
    }

    fn bytes(seen: &HashTable<B>) -> usize {
        seen.allocation_size()
    }
}

struct Each<P, F, A>(P, F, PhantomData<fn(A)>);

impl<I, A, C: IntoIterator, P: Premise<I, A>, F: Fn(A) -> C> Match<I, C::Item> for Each<P, F, A> {
    const ROLE: Role = P::ROLE;
    type Seen = P::Seen;

    #[inline(always)]
    fn admit(&self, seen: &mut P::Seen, item: &I, mut matched: impl FnMut(C::Item)) {
        self.0.admit(seen, item, |bindings| (self.1)(bindings).into_iter().for_each(&mut matched));
    }

    fn bytes(seen: &P::Seen) -> usize {
        P::bytes(seen)
    }
}
