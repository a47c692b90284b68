//! A join without lanes: each premise is filed under its key, and meets its partners one by one.

use std::hash::Hash;

use crate::join::Index;
use crate::rule::{Body, Firing, Outlet, Role, Sink, conclude};

/// The bindings and ids of both premises, by key.
pub(crate) type Premises<K, A, B, D> = Index<K, (A, D), (B, D)>;

/// Files a left premise, and fires the rule on its partners. The premises' roles come from a closure,
/// so that they are constants in `fire_on_partners`, which is not inlined.
#[inline(always)]
pub(crate) fn add_left<I, L, S: Sink<I, L>, K: Clone + Eq + Hash, A: Clone, B: Clone, T>(
    (rule, roles): (usize, impl Fn() -> [Role; 2]),
    body: &impl Body<(K, A, B), (T, Option<L>)>,
    index: &mut Premises<K, A, B, S::Id>,
    ((key, a), id): ((K, A), S::Id),
    sink: &mut S,
    outlet: &mut impl Outlet<I, L, S, T>,
) {
    if std::mem::needs_drop::<(K, A)>() {
        sink.count_copy();
    }
    let partners = index.add_left(&key, (a.clone(), id));
    if !partners.is_empty() {
        fire_on_partners(rule, body, partners, sink, outlet, move |(b, partner)| {
            (
                Firing { rule, premises: [id, *partner], roles: roles() },
                (key.clone(), a.clone(), b.clone()),
            )
        });
    }
}

#[inline(always)]
pub(crate) fn add_right<I, L, S: Sink<I, L>, K: Clone + Eq + Hash, A: Clone, B: Clone, T>(
    (rule, roles): (usize, impl Fn() -> [Role; 2]),
    body: &impl Body<(K, A, B), (T, Option<L>)>,
    index: &mut Premises<K, A, B, S::Id>,
    ((key, b), id): ((K, B), S::Id),
    sink: &mut S,
    outlet: &mut impl Outlet<I, L, S, T>,
) {
    if std::mem::needs_drop::<(K, B)>() {
        sink.count_copy();
    }
    let partners = index.add_right(&key, (b.clone(), id));
    if !partners.is_empty() {
        fire_on_partners(rule, body, partners, sink, outlet, move |(a, partner)| {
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
fn fire_on_partners<I, L, S: Sink<I, L>, P, A, T>(
    rule: usize,
    body: &impl Body<A, (T, Option<L>)>,
    partners: &[P],
    sink: &mut S,
    outlet: &mut impl Outlet<I, L, S, T>,
    pair: impl Fn(&P) -> (Firing<S::Id>, A),
) {
    let mut firings = 0;
    for partner in partners {
        let (firing, bindings) = pair(partner);
        firings += conclude(sink, outlet, firing, body, bindings);
    }
    outlet.count(sink, rule, firings, partners.len());
}
