//! The inner joins of a rule with three premises or more.

use std::hash::Hash;

use hashbrown::HashTable;

use crate::model::{Id, MOST_STAGES, Memory, Revision, Trail, grow_to, hash};
use crate::rule::{Event, Firing, Joined, Outlet, Role, Sink, Source};

/// Makes `join` an inner join, as in the folding transformation (Eisner & Blatz 2007): its results keep
/// only the variables that later joins need, and equal results go on as one. There is a table of
/// results for each `stage`, so that the one in use stays small.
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
    /// By stage, `((result, premise), id)`. `premise` is `NONE` unless the result is `Licensed`.
    tables: Vec<HashTable<((T, D), D)>>,
    /// Those that have yet to go on to the next join.
    fresh: Vec<(T, D)>,
    /// Each entry that was written, with its stage and the id that it had before.
    trail: Trail<(usize, (T, D), Option<D>)>,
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
        // After a join with a side condition, the other premise stands for the result in proofs. So equal
        // results from different premises must stay apart.
        let licensed = match firing.roles[0].and(firing.roles[1]) {
            Role::Licensed => firing.premises[usize::from(firing.roles[0] == Role::Side)],
            _ => S::Id::NONE,
        };
        let stage = stage(&result).min(MOST_STAGES);
        let table = grow_to(tables, stage);
        let name = (result, licensed);
        let known = table.find_mut(hash(&name), |(old, _)| *old == name);
        if let Some(id) = sink.combine(firing, known.as_ref().map(|known| known.1), label) {
            trail.note(|| (stage, name.clone(), known.as_ref().map(|known| known.1)));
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
    fn feed<S: Sink<I, L>, E: Event<I, S::Id>>(
        &self,
        rule: usize,
        (memory, results): &mut Self::Memory<S::Id>,
        event: E,
        sink: &mut S,
        mut each: impl FnMut(&mut S, T, S::Id),
    ) {
        self.join.feed(rule, memory, event, sink, &mut (&mut *results, &self.stage));
        if E::IS_SWEEP && sink.lanes().turn.is_some() {
            // No row may change while pairs of rows are being fired, so the results wait.
            sink.lanes().has_results |= !results.fresh.is_empty();
        } else if !results.fresh.is_empty() {
            for (result, id) in results.fresh.drain(..) {
                each(sink, result, id);
            }
        }
    }
}

impl<T: Eq + Hash, D: Id> Memory for Results<T, D> {
    fn revise(&mut self, revision: Revision) {
        self.fresh.clear();
        for (stage, name, before) in self.trail.revise(revision) {
            match (self.tables[stage].find_entry(hash(&name), |(old, _)| *old == name), before) {
                (Ok(mut entry), Some(id)) => entry.get_mut().1 = id,
                (Ok(entry), None) => _ = entry.remove(),
                (Err(_), _) => {}
            }
        }
    }

    fn bytes(&self) -> usize {
        self.tables.iter().map(HashTable::allocation_size).sum::<usize>() + self.trail.bytes()
    }
}
