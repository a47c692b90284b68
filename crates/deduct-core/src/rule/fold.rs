//! The two sides of a join: premises, or the partial results of inner joins.

use std::hash::Hash;
use std::marker::PhantomData;

use hashbrown::HashTable;

use super::body::Body;
use super::index::Index;
use super::{Firing, Premise, Role, Sink};
use crate::item::MOST_STAGES;
use crate::store::{Id, hash, table_of};

/// One or more premises over items `I` that together bind a `B`.
pub trait Source<I, L, B> {
    const ROLE: Role;
    const PREMISES: usize;
    const HAS_SIDES: bool;
    type Memory<D: Id>: Default;

    /// Reports each new binding that `item` gives, with the id that stands for it in proofs.
    fn feed<S: Sink<I, L>>(
        &self,
        rule: usize,
        memory: &mut Self::Memory<S::Id>,
        item: (&I, S::Id),
        sink: &mut S,
        each: impl FnMut(&mut S, B, S::Id),
    );

    /// What these items bind, without any index, and the label if an inner join gave one.
    fn bindings(&self, premises: &[&I]) -> Vec<(B, Option<L>)>
    where
        L: Copy;

    fn bytes<D: Id>(memory: &Self::Memory<D>) -> usize;
}

/// One premise as a side of a join.
pub fn leaf<I, L, B>(premise: impl Premise<I, B>) -> impl Source<I, L, B> {
    Leaf(premise)
}

struct Leaf<P>(P);

impl<I, L, B, P: Premise<I, B>> Source<I, L, B> for Leaf<P> {
    const ROLE: Role = P::ROLE;
    const PREMISES: usize = 1;
    const HAS_SIDES: bool = matches!(P::ROLE, Role::Side);
    type Memory<D: Id> = P::Seen;

    #[inline(always)]
    fn feed<S: Sink<I, L>>(
        &self,
        _: usize,
        seen: &mut P::Seen,
        (item, id): (&I, S::Id),
        sink: &mut S,
        mut each: impl FnMut(&mut S, B, S::Id),
    ) {
        self.0.admit(seen, item, |bindings| each(sink, bindings, id));
    }

    fn bindings(&self, premises: &[&I]) -> Vec<(B, Option<L>)> {
        premises
            .iter()
            .flat_map(|item| self.0.bind(item))
            .map(|bindings| (bindings, None))
            .collect()
    }

    fn bytes<D: Id>(seen: &P::Seen) -> usize {
        P::bytes(seen)
    }
}

/// What `body` makes of the join of two sources on these items, without any index.
pub(super) fn replay<I, L: Copy, K: Clone + Eq, A: Clone, B: Clone, T, P: Source<I, L, (K, A)>>(
    (left, right): (&P, &impl Source<I, L, (K, B)>),
    body: &impl Body<(K, A, B), (T, Option<L>)>,
    premises: &[&I],
) -> Vec<(T, Option<L>)> {
    let mut results = Vec::new();
    let Some((first, second)) = premises.split_at_checked(P::PREMISES) else { return results };
    let (lefts, rights) = (left.bindings(first), right.bindings(second));
    for ((key, a), left_label) in &lefts {
        for ((_, b), right_label) in rights.iter().filter(|((other, _), _)| other == key) {
            let joined = body.collect((key.clone(), a.clone(), b.clone())).into_iter();
            results.extend(
                joined.map(|(result, label)| (result, label.or(*left_label).or(*right_label))),
            );
        }
    }
    results
}

/// An inner join. `body` keeps what later joins need, and equal results go on as one (Eisner & Blatz
/// 2007). They are kept apart by `stage`, so that the table in use stays small.
pub fn fold<I, L, K, A, B, T>(
    left: impl Source<I, L, (K, A)>,
    right: impl Source<I, L, (K, B)>,
    body: impl Body<(K, A, B), (T, Option<L>)>,
    stage: impl Fn(&T) -> usize,
) -> impl Source<I, L, T>
where
    K: Clone + Eq + Hash,
    A: Clone,
    B: Clone,
    T: Clone + Eq + Hash,
{
    Fold { left, right, body, stage, bindings: PhantomData }
}

struct Fold<P, Q, F, G, K, A, B> {
    left: P,
    right: Q,
    body: F,
    stage: G,
    bindings: PhantomData<fn(K, A, B)>,
}

/// The results of an inner join.
pub struct Results<T, D> {
    /// By stage: each result, the licensed premise that it stands for if any, and its id.
    tables: Vec<HashTable<((T, D), D)>>,
    /// Those that have yet to go on to the next join.
    fresh: Vec<(T, D)>,
}

impl<T, D> Default for Results<T, D> {
    fn default() -> Self {
        Self { tables: Vec::new(), fresh: Vec::new() }
    }
}

impl<P, Q, F, G, K: Clone, A: Clone, B: Clone> Fold<P, Q, F, G, K, A, B> {
    /// Joins `pairs`, and notes the results that must go on.
    #[inline(never)]
    fn sweep<'a, I, L, S: Sink<I, L, Id: 'a>, T: Clone + Eq + Hash>(
        &self,
        (rule, key): (usize, &K),
        pairs: impl ExactSizeIterator<Item = (&'a (A, S::Id), &'a (B, S::Id))>,
        Results { tables, fresh }: &mut Results<T, S::Id>,
        sink: &mut S,
    ) where
        P: Source<I, L, (K, A)>,
        Q: Source<I, L, (K, B)>,
        F: Body<(K, A, B), (T, Option<L>)>,
        G: Fn(&T) -> usize,
        A: 'a,
        B: 'a,
    {
        let tried = pairs.len();
        let mut results = 0;
        for (&(ref a, left), &(ref b, right)) in pairs {
            let firing = Firing { rule, premises: [left, right], roles: [P::ROLE, Q::ROLE] };
            // A licensed premise goes on as itself, so it is not merged with others.
            let licensed = match P::ROLE.and(Q::ROLE) {
                Role::Licensed => {
                    if P::ROLE == Role::Side {
                        right
                    } else {
                        left
                    }
                }
                _ => S::Id::NONE,
            };
            self.body.run((key.clone(), a.clone(), b.clone()), |(result, label)| {
                let table = table_of(tables, (self.stage)(&result).min(MOST_STAGES));
                let name = (result, licensed);
                let known = table.find_mut(hash(&name), |(old, _)| *old == name);
                if let Some(id) = sink.combine(firing, known.as_ref().map(|known| known.1), label) {
                    match known {
                        Some(known) => known.1 = id,
                        None => {
                            _ = table
                                .insert_unique(hash(&name), (name.clone(), id), |old| hash(&old.0))
                        }
                    }
                    fresh.push((name.0, id));
                }
                results += 1;
                results % 4096 != 0 || !sink.exhausted(results)
            });
        }
        sink.count(rule, 0, tried.max(results));
    }
}

impl<I, L, K, A, B, T, P, Q, F, G> Source<I, L, T> for Fold<P, Q, F, G, K, A, B>
where
    P: Source<I, L, (K, A)>,
    Q: Source<I, L, (K, B)>,
    F: Body<(K, A, B), (T, Option<L>)>,
    G: Fn(&T) -> usize,
    K: Clone + Eq + Hash,
    A: Clone,
    B: Clone,
    T: Clone + Eq + Hash,
{
    const ROLE: Role = P::ROLE.and(Q::ROLE);
    const PREMISES: usize = P::PREMISES + Q::PREMISES;
    const HAS_SIDES: bool = P::HAS_SIDES || Q::HAS_SIDES;
    type Memory<D: Id> = (P::Memory<D>, Q::Memory<D>, Index<K, (A, D), (B, D)>, Results<T, D>);

    #[inline(always)]
    fn feed<S: Sink<I, L>>(
        &self,
        rule: usize,
        (left, right, index, results): &mut Self::Memory<S::Id>,
        item: (&I, S::Id),
        sink: &mut S,
        mut each: impl FnMut(&mut S, T, S::Id),
    ) {
        self.left.feed(rule, left, item, sink, |sink, (key, a), id| {
            let entry = (a, id);
            let partners = index.add_left(&key, entry.clone());
            if !partners.is_empty() {
                self.sweep(
                    (rule, &key),
                    partners.iter().map(|partner| (&entry, partner)),
                    results,
                    sink,
                );
            }
        });
        self.right.feed(rule, right, item, sink, |sink, (key, b), id| {
            let entry = (b, id);
            let partners = index.add_right(&key, entry.clone());
            if !partners.is_empty() {
                self.sweep(
                    (rule, &key),
                    partners.iter().map(|partner| (partner, &entry)),
                    results,
                    sink,
                );
            }
        });
        if !results.fresh.is_empty() {
            for (result, id) in results.fresh.drain(..) {
                each(sink, result, id);
            }
        }
    }

    fn bindings(&self, premises: &[&I]) -> Vec<(T, Option<L>)>
    where
        L: Copy,
    {
        replay((&self.left, &self.right), &self.body, premises)
    }

    fn bytes<D: Id>((left, right, index, results): &Self::Memory<D>) -> usize {
        let tables: usize = results.tables.iter().map(HashTable::allocation_size).sum();
        P::bytes(left) + Q::bytes(right) + index.bytes() + tables
    }
}
