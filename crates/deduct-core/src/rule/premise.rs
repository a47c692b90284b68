//! Premises: patterns that pick items and bind their fields.

use std::hash::Hash;
use std::marker::PhantomData;

use hashbrown::HashTable;

use super::body::{Body, Returned};
use crate::model::{Memory, Revision, Trail, Variant, hash};
use crate::rule::Role;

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
    type Seen: Memory;

    /// Reports each match of `item` that `seen` does not show to be a repetition.
    fn admit(&self, seen: &mut Self::Seen, item: &I, matched: impl FnMut(B));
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
    distinct(item(pattern))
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
    Each(premise, Returned(expand), PhantomData)
}

/// [`each`], with any body.
pub fn expand<I, A, B>(premise: impl Premise<I, A>, body: impl Body<A, B>) -> impl Premise<I, B> {
    Each(premise, body, PhantomData)
}

/// Any premise as a side condition.
pub fn distinct<I, B: Clone + Eq + Hash>(premise: impl Premise<I, B>) -> impl Premise<I, B> {
    Side(premise)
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
}

struct Side<P>(P);

impl<I, B: Clone + Eq + Hash, P: Premise<I, B>> Match<I, B> for Side<P> {
    const ROLE: Role = Role::Side;
    type Seen = (P::Seen, Distinct<B>);

    #[inline(always)]
    fn admit(&self, (inner, seen): &mut Self::Seen, item: &I, mut matched: impl FnMut(B)) {
        self.0.admit(inner, item, |bindings| {
            if !std::mem::needs_drop::<B>()
                && seen.latest.replace(bindings.clone()).as_ref() == Some(&bindings)
            {
                return;
            }
            if seen.table.find(hash(&bindings), |old| *old == bindings).is_none() {
                seen.remember(bindings.clone());
                matched(bindings);
            }
        });
    }
}

/// The bindings that a side condition has had.
#[derive(Debug)]
pub struct Distinct<B> {
    table: HashTable<B>,
    trail: Trail<B>,
    /// The latest bindings. Consecutive items often give the same ones, which then need no look-up.
    latest: Option<B>,
}

impl<B> Default for Distinct<B> {
    fn default() -> Self {
        Self { table: HashTable::new(), trail: Trail::default(), latest: None }
    }
}

impl<B: Clone + Hash> Distinct<B> {
    #[inline(never)]
    fn remember(&mut self, bindings: B) {
        self.trail.note(|| bindings.clone());
        self.table.insert_unique(hash(&bindings), bindings, hash);
    }
}

impl<B: Eq + Hash> Memory for Distinct<B> {
    fn revise(&mut self, revision: Revision) {
        self.latest = None;
        for bindings in self.trail.revise(revision) {
            _ = self
                .table
                .find_entry(hash(&bindings), |old| *old == bindings)
                .map(|entry| entry.remove());
        }
    }

    fn bytes(&self) -> usize {
        self.table.allocation_size() + self.trail.bytes()
    }
}

struct Each<P, F, A>(P, F, PhantomData<fn(A)>);

impl<I, A, B, P: Premise<I, A>, F: Body<A, B>> Match<I, B> for Each<P, F, A> {
    const ROLE: Role = P::ROLE;
    type Seen = P::Seen;

    #[inline(always)]
    fn admit(&self, seen: &mut P::Seen, item: &I, mut matched: impl FnMut(B)) {
        self.0.admit(seen, item, |bindings| {
            self.1.run(bindings, |expanded| {
                matched(expanded);
                true
            })
        });
    }
}
