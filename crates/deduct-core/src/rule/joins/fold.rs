//! The inner joins of a rule with three premises or more.

use std::hash::Hash;

use hashbrown::HashTable;

use crate::model::{Id, MOST_STAGES, Revision, Trail, grow_to, hash};
use crate::rule::{Firing, Joined, Outlet, Role, Sink, Source};

/// An inner join. It keeps what later joins need, and equal results go on as one (Eisner & Blatz
/// 2007). They are kept apart by `stage`, so that the table in use stays small.
pub fn fold<I, L, T: Clone + Eq + Hash>(
    join: impl Joined<I, L, T>,
    stage: impl Fn(&T) -> usize,
) -> impl Source<I, L, T> {
    Fold { join, stage }
}

struct Fold<J, G> {
    join: J,
    stage: G,
}

/// The results of an inner join.
#[derive(Debug)]
pub struct Results<T, D> {
    /// By stage: each result, the licensed premise that it stands for if any, and its id.
    tables: Vec<HashTable<((T, D), D)>>,
    /// Those that have yet to go on to the next join.
    fresh: Vec<(T, D)>,
    /// Each entry that was written, with the id that it had.
    trail: Trail<((T, D), Option<D>)>,
}

impl<T, D> Default for Results<T, D> {
    fn default() -> Self {
        Self { tables: Vec::new(), fresh: Vec::new(), trail: Trail::default() }
    }
}

impl<I, L, S, T, G> Outlet<I, L, S, T> for (&mut Results<T, S::Id>, &G)
where
    S: Sink<I, L>,
    T: Clone + Eq + Hash,
    G: Fn(&T) -> usize,
{
    #[inline(always)]
    fn put(&mut self, sink: &mut S, firing: Firing<S::Id>, result: T, label: Option<L>) {
        let (Results { tables, fresh, trail }, stage) = self;
        // A licensed premise goes on as itself, so it is not merged with others.
        let licensed = match firing.roles[0].and(firing.roles[1]) {
            Role::Licensed => firing.premises[usize::from(firing.roles[0] == Role::Side)],
            _ => S::Id::NONE,
        };
        let table = grow_to(tables, stage(&result).min(MOST_STAGES));
        let name = (result, licensed);
        let known = table.find_mut(hash(&name), |(old, _)| *old == name);
        if let Some(id) = sink.combine(firing, known.as_ref().map(|known| known.1), label) {
            trail.note(|| (name.clone(), known.as_ref().map(|known| known.1)));
            if std::mem::needs_drop::<T>() {
                sink.count_copy();
            }
            match known {
                Some(known) => known.1 = id,
                None => {
                    _ = table.insert_unique(hash(&name), (name.clone(), id), |old| hash(&old.0))
                }
            }
            fresh.push((name.0, id));
        }
    }

    #[inline(always)]
    fn count(&self, sink: &mut S, rule: usize, firings: usize, tried: usize) {
        sink.count(rule, firings, tried);
        sink.count_partial(rule, firings);
    }
}

impl<I, L, T, J, G> Source<I, L, T> for Fold<J, G>
where
    J: Joined<I, L, T>,
    G: Fn(&T) -> usize,
    T: Clone + Eq + Hash,
{
    const ROLE: Role = J::ROLES[0].and(J::ROLES[1]);
    const HAS_SIDES: bool = J::HAS_SIDES;
    type Memory<D: Id> = (J::Memory<D>, Results<T, D>);

    #[inline(always)]
    fn feed<S: Sink<I, L>>(
        &self,
        rule: usize,
        (memory, results): &mut Self::Memory<S::Id>,
        item: (&I, S::Id),
        sink: &mut S,
        mut each: impl FnMut(&mut S, T, S::Id),
    ) {
        self.join.feed(rule, memory, item, sink, &mut (&mut *results, &self.stage));
        if !results.fresh.is_empty() {
            for (result, id) in results.fresh.drain(..) {
                each(sink, result, id);
            }
        }
    }

    #[inline(always)]
    fn feed_rows<S: Sink<I, L>>(
        &self,
        rule: usize,
        (memory, results): &mut Self::Memory<S::Id>,
        sink: &mut S,
        mut each: impl FnMut(&mut S, T, S::Id),
    ) {
        self.join.feed_rows(rule, memory, sink, &mut (&mut *results, &self.stage));
        if sink.lanes().turn.is_some() {
            sink.lanes().has_results |= !results.fresh.is_empty();
        } else {
            for (result, id) in results.fresh.drain(..) {
                each(sink, result, id);
            }
        }
    }

    fn revise<D: Id>(&self, (memory, results): &mut Self::Memory<D>, revision: Revision) {
        self.join.revise(memory, revision);
        results.fresh.clear();
        for (name, before) in results.trail.revise(revision) {
            let table = &mut results.tables[(self.stage)(&name.0).min(MOST_STAGES)];
            match (table.find_entry(hash(&name), |(old, _)| *old == name), before) {
                (Ok(mut entry), Some(id)) => entry.get_mut().1 = id,
                (Ok(entry), None) => _ = entry.remove(),
                (Err(_), _) => {}
            }
        }
    }

    fn bytes<D: Id>((memory, results): &Self::Memory<D>) -> usize {
        J::bytes(memory) + results.tables.iter().map(HashTable::allocation_size).sum::<usize>()
    }
}
