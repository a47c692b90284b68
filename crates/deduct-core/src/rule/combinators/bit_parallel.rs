//! Two-premise rules that recognition fires for 64 positions at a time.

use std::hash::Hash;
use std::marker::PhantomData;

use hashbrown::HashTable;

use crate::join::Index;
use crate::model::{Id, Revision, hash};
use crate::rule::{
    Body, Concluded, Conclusion, Fire, Firing, Inference, Premise, Role, Rule, Sink, ToChart,
    add_left, add_right,
};

/// A [`binary`](crate::binary) rule that hands one position of its left premise on to the conclusion
/// without looking at it. Recognition keeps such positions as bits, and joins 64 of them in one step.
///
/// `left` binds `(key, (fields, position))`. `combine` sees all but the position, and returns the
/// rest of the conclusion, or `None`. `conclusion` puts the two together.
///
/// The items, proofs and firings are those of the same rule written with `binary`. It pays where many
/// left premises differ only in that position, and they mostly leave the agenda before their
/// partners. In a sparse chart it is slower than `binary`.
///
/// ```
/// use deduct_core::{Rule, bit_parallel, item};
///
/// // [i, k]  [k, j] ⊢ [i, j]   for all i at once
/// fn complete() -> impl Rule<(usize, usize)> {
///     bit_parallel(
///         "Complete",
///         item(|&(i, k)| Some((k, ((), i)))),
///         item(|&(k, j)| Some((k, j))),
///         |_k, (), j| Some(j),
///         |j, i| (i, j),
///     )
/// }
/// ```
pub fn bit_parallel<I, L, K, A, B, R, C>(
    name: &'static str,
    left: impl Premise<I, (K, (A, usize))>,
    right: impl Premise<I, (K, B)>,
    combine: impl Fn(K, A, B) -> Option<R>,
    conclusion: impl Fn(R, usize) -> C,
) -> impl Rule<I, L>
where
    K: Clone + Eq + Hash,
    A: Clone + Eq + Hash,
    B: Clone,
    R: Clone + Eq + Hash,
    C: Conclusion<I, L>,
{
    BitParallel { name, left, right, combine, conclusion, bindings: PhantomData }
}

struct BitParallel<P, Q, F, G, K, A, B> {
    name: &'static str,
    left: P,
    right: Q,
    combine: F,
    conclusion: G,
    bindings: PhantomData<fn(K, A, B)>,
}

/// Up to 64 things that differ only in their position, which is `64 * word` plus a bit's number.
#[derive(Clone)]
pub struct Row<T> {
    fields: T,
    word: usize,
    bits: u64,
}

/// What the rule remembers in recognition.
pub struct Rows<K, A, B, R> {
    left: Index<K, Row<A>, B>,
    /// Where each row of left premises is in its bucket.
    places: HashTable<((K, A, usize), u32)>,
    concluded: HashTable<Row<R>>,
}

impl<K, A, B, R> Default for Rows<K, A, B, R> {
    fn default() -> Self {
        Self { left: Index::default(), places: HashTable::new(), concluded: HashTable::new() }
    }
}

impl<P, Q, F, G, K, A, B, R, C> BitParallel<P, Q, F, G, K, A, B>
where
    F: Fn(K, A, B) -> Option<R>,
    G: Fn(R, usize) -> C,
    K: Clone + Eq + Hash,
    A: Clone + Eq + Hash,
    B: Clone,
    R: Clone + Eq + Hash,
{
    /// The conclusion of the rule as a plain join, for runs that need each firing.
    #[inline(always)]
    fn plain<I, L>(&self) -> impl Body<(K, (A, usize), B), (I, Option<L>)>
    where
        C: Conclusion<I, L>,
    {
        Concluded(|(key, (a, position), b)| {
            (self.combine)(key, a, b).map(|rest| (self.conclusion)(rest, position))
        })
    }

    /// Fires the rule on `pairs`, and sends on only what it has not concluded before.
    #[inline(never)]
    fn sweep<I, L, S: Sink<I, L>>(
        &self,
        firing: Firing<S::Id>,
        key: &K,
        pairs: impl Iterator<Item = (Row<A>, B)>,
        concluded: &mut HashTable<Row<R>>,
        sink: &mut S,
    ) where
        C: Conclusion<I, L>,
    {
        let (mut firings, mut tried) = (0, 0);
        for (Row { fields, word, bits }, b) in pairs {
            tried += bits.count_ones() as usize;
            let Some(rest) = (self.combine)(key.clone(), fields, b) else { continue };
            firings += bits.count_ones() as usize;
            let same = |row: &Row<R>| row.word == word && row.fields == rest;
            let known = concluded.find_mut(hash(&(&rest, word)), same).map(|row| {
                let known = row.bits;
                row.bits |= bits;
                known
            });
            if known.is_none() {
                let row = Row { fields: rest.clone(), word, bits };
                let rehash = |row: &Row<R>| hash(&(&row.fields, row.word));
                concluded.insert_unique(rehash(&row), row, rehash);
            }
            let mut new = bits & !known.unwrap_or(0);
            while new != 0 {
                let position = 64 * word + new.trailing_zeros() as usize;
                let (item, label) = (self.conclusion)(rest.clone(), position).split();
                sink.derive(firing, item, label);
                new &= new - 1;
            }
        }
        sink.count(firing.rule, firings, tried);
    }
}

impl<I, L, P, Q, F, G, K, A, B, R, C> Fire<I, L> for BitParallel<P, Q, F, G, K, A, B>
where
    P: Premise<I, (K, (A, usize))>,
    Q: Premise<I, (K, B)>,
    F: Fn(K, A, B) -> Option<R>,
    G: Fn(R, usize) -> C,
    K: Clone + Eq + Hash,
    A: Clone + Eq + Hash,
    B: Clone,
    R: Clone + Eq + Hash,
    C: Conclusion<I, L>,
{
    type Memory<D: Id> = (P::Seen, Q::Seen, Index<K, ((A, usize), D), (B, D)>, Rows<K, A, B, R>);

    fn describe(&self, inferences: &mut Vec<Inference>) {
        inferences.push(Inference::named(self.name, [P::ROLE, Q::ROLE].contains(&Role::Side)));
    }

    #[inline(always)]
    fn fire<S: Sink<I, L>>(
        &self,
        rule: usize,
        (left_seen, right_seen, index, rows): &mut Self::Memory<S::Id>,
        item: &I,
        id: S::Id,
        sink: &mut S,
    ) {
        let roles = || -> [Role; 2] { [P::ROLE, Q::ROLE] };
        let firing = Firing { rule, premises: [id; 2], roles: roles() };
        let (keeps_firings, plain) = (id.index().is_some(), self.plain());
        self.left.admit(left_seen, item, |(key, (a, position))| {
            if keeps_firings {
                return add_left(
                    (rule, roles),
                    &plain,
                    index,
                    ((key, (a, position)), id),
                    sink,
                    &mut ToChart,
                );
            }
            let row = Row { fields: a, word: position / 64, bits: 1 << (position % 64) };
            let name = (key.clone(), row.fields.clone(), row.word);
            let place = rows.places.find(hash(&name), |(old, _)| *old == name).map(|found| found.1);
            let known = place.map(|place| rows.left.left_mut(&key, place));
            // An item that is bound twice in one way must still fire twice, so it gets another row.
            let partners = match known.filter(|(known, _)| known.bits & row.bits == 0) {
                Some((known, partners)) => {
                    known.bits |= row.bits;
                    partners
                }
                None => {
                    let (new, partners) = rows.left.place_left(&key, row.clone());
                    let entry =
                        rows.places.entry(hash(&name), |old| old.0 == name, |old| hash(&old.0));
                    entry.insert((name, new));
                    partners
                }
            };
            if !partners.is_empty() {
                let pairs = partners.iter().map(|b| (row.clone(), b.clone()));
                self.sweep(firing, &key, pairs, &mut rows.concluded, sink);
            }
        });
        self.right.admit(right_seen, item, |(key, b)| {
            if keeps_firings {
                return add_right((rule, roles), &plain, index, ((key, b), id), sink, &mut ToChart);
            }
            let partners = rows.left.add_right(&key, b.clone());
            if !partners.is_empty() {
                let pairs = partners.iter().map(|row| (row.clone(), b.clone()));
                self.sweep(firing, &key, pairs, &mut rows.concluded, sink);
            }
        });
    }

    fn revise<D: Id>(&self, (left, right, index, _): &mut Self::Memory<D>, revision: Revision) {
        // A run that can be revised keeps each firing, and so has no rows.
        P::revise(left, revision);
        Q::revise(right, revision);
        index.revise(revision);
    }

    fn bytes<D: Id>((left_seen, right_seen, index, rows): &Self::Memory<D>) -> usize {
        let tables = rows.places.allocation_size() + rows.concluded.allocation_size();
        P::bytes(left_seen) + Q::bytes(right_seen) + index.bytes() + rows.left.bytes() + tables
    }

    fn replay(&self, _: usize, premises: &[&I]) -> Vec<(I, Option<L>)> {
        let [left, right] = premises else { return Vec::new() };
        let mut conclusions = Vec::new();
        for (key, a) in self.left.bind(left) {
            for (_, b) in self.right.bind(right).into_iter().filter(|(other, _)| *other == key) {
                conclusions.extend(self.plain().collect((key.clone(), a.clone(), b)));
            }
        }
        conclusions
    }
}
