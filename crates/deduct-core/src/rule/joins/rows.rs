//! A join's premises on lanes: the values that the numbers of its keys, heads and rows stand for.

use std::hash::Hasher;

use crate::join::{Entry, Head, LaneJoin, Lanes, Linked, Mixer, Numbers};
use crate::model::{Key, Memory, NONE, Revision};
use crate::rule::{Half, Kind};

#[inline(always)]
fn hash<T, M: Kind<T>>(prefix: Option<u32>, value: &T) -> u32 {
    let mut hasher = Mixer::default();
    prefix.into_iter().for_each(|prefix| hasher.write_u32(prefix));
    M::hash(value, &mut hasher);
    hasher.hash()
}

/// The same for all premises of one row.
#[inline(always)]
pub(crate) fn row_hash<Z, ZK: Kind<Z>, H, HK: Kind<H>, R, RK: Kind<R>>(
    dropped: &Z,
    head: &H,
    rest: &R,
) -> u32 {
    let mut hasher = Mixer::default();
    ZK::hash(dropped, &mut hasher);
    HK::hash(head, &mut hasher);
    RK::hash(rest, &mut hasher);
    hasher.hash()
}

/// The positions of a lane, packed.
#[inline(always)]
fn lane<Z, M: Kind<Z>>(dropped: &Z) -> u64 {
    let mut key = const { Key::new(M::LANE) };
    M::pack_lane(dropped, &mut key);
    key.finish().unwrap_or(u64::MAX)
}

/// Values that are numbered as they come, with their lanes left out of account.
pub struct Keys<Z, K> {
    numbers: Numbers,
    values: Vec<(Z, K)>,
}

impl<Z, K> Default for Keys<Z, K> {
    fn default() -> Self {
        Self { numbers: Numbers::default(), values: Vec::new() }
    }
}

impl<Z, K> Keys<Z, K> {
    #[inline(always)]
    fn find<M: Kind<(Z, K)>>(&self, value: &(Z, K)) -> Option<u32> {
        if M::IS_ALL_LANE {
            return (!self.values.is_empty()).then_some(0);
        }
        self.numbers.find(hash::<_, M>(None, value), |k| M::is_same(&self.values[k], value))
    }

    fn add<M: Kind<(Z, K)>>(&mut self, value: (Z, K)) -> u32 {
        let hash = hash::<_, M>(None, &value);
        self.values.push(value);
        self.numbers.add(hash)
    }

    pub(crate) fn bytes(&self) -> usize {
        self.numbers.bytes() + size_of_val(self.values.as_slice())
    }
}

/// One side, with heads `H`, links `X` and rests `R`.
pub struct Filed<Z, K, H, X, R> {
    heads: Keys<Z, H>,
    links: Vec<(K, X)>,
    rows: Numbers,
    rests: Vec<R>,
}

impl<Z, K, H, X, R> Default for Filed<Z, K, H, X, R> {
    fn default() -> Self {
        let (links, rests) = Default::default();
        Self { heads: Keys::default(), links, rows: Numbers::default(), rests }
    }
}

impl<Z: Clone, K: Clone, H: Clone, X: Clone, R: Clone> Filed<Z, K, H, X, R> {
    /// Queues a premise for its row, on one side of one of the joins of `lanes`.
    #[inline]
    pub(crate) fn file<I, L, ZK: Kind<Z>, KK: Kind<K>, P>(
        &mut self,
        half: &P,
        keys: &mut Keys<Z, K>,
        ((dropped, head, rest), id): ((Z, H, R), u32),
        (lanes, join, side): (&mut Lanes, u32, usize),
    ) where
        P: Half<I, L, Z, K, Head = H, Link = X, Rest = R>,
    {
        let join = &mut lanes.joins[join as usize];
        let name = (dropped, head);
        let head = match self.heads.find::<(ZK, P::HeadKind)>(&name) {
            Some(head) => head,
            None => self.add_head::<I, L, ZK, KK, P>(half, keys, name.clone(), (join, side)),
        };
        let rows = join.side(side);
        let Head { ref links, recent: ref mut row } = rows.heads[head as usize];
        let has_rest = |other: &R| P::RestKind::is_same(other, &rest);
        if !self.rests.get(*row as usize).is_some_and(has_rest) {
            if links.is_empty() {
                return;
            }
            let hash = hash::<_, P::RestKind>(Some(head), &rest);
            let is_it = |k: usize| has_rest(&self.rests[k]) && rows.rows[k].head == head;
            let Some(known) = self.rows.find(hash, is_it) else {
                let entry = Entry { row: self.rows.add(hash), id, lane: lane::<Z, ZK>(&name.0) };
                let (first, last) = self.add_rest::<(ZK, P::HeadKind), P::RestKind>(name, rest);
                return join.add_row(side, (head, first, last), entry, lanes.cell);
            };
            *row = known;
        }
        rows.queue.push(Entry { row: *row, id, lane: lane::<Z, ZK>(&name.0) });
        join.has_work = true;
    }

    /// Keeps the rest of a new row, and gives the row's first and last position.
    #[cold]
    fn add_rest<HK: Kind<(Z, H)>, RK: Kind<R>>(&mut self, head: (Z, H), rest: R) -> (u32, u32) {
        let (mut first, mut last) = (NONE, 0);
        let mut visit = |position: usize| {
            let position = position.try_into().unwrap_or(NONE);
            (first, last) = (first.min(position), last.max(position));
        };
        HK::visit_positions(&head, &mut visit);
        RK::visit_positions(&rest, &mut visit);
        self.rests.push(rest);
        (first, last)
    }

    /// Runs the side's loops for a new head.
    #[cold]
    fn add_head<I, L, ZK: Kind<Z>, KK: Kind<K>, P>(
        &mut self,
        half: &P,
        keys: &mut Keys<Z, K>,
        (dropped, head): (Z, H),
        (join, side): (&mut LaneJoin, usize),
    ) -> u32
    where
        P: Half<I, L, Z, K, Head = H, Link = X, Rest = R>,
    {
        let first = self.links.len() as u32;
        half.links(head.clone(), |key, link| {
            let name = (dropped.clone(), key.clone());
            let number = keys.find::<(ZK, KK)>(&name).unwrap_or_else(|| {
                join.add_key();
                keys.add::<(ZK, KK)>(name)
            });
            join.side(side).keys.push(number);
            self.links.push((key, link));
        });
        join.side(side).heads.push(Head { links: first..self.links.len() as u32, recent: NONE });
        self.heads.add::<(ZK, P::HeadKind)>((dropped, head))
    }

    /// Gives the key of a link, and what the side passes on by it.
    #[inline(always)]
    pub(crate) fn bindings<'a>(&'a self) -> impl Fn(Linked) -> (&'a K, (X, R)) {
        let (links, rests) = (&self.links[..], &self.rests[..]);
        move |Linked { row, link }| {
            let (key, link) = &links[link as usize];
            (key, (link.clone(), rests[row as usize].clone()))
        }
    }
}

impl<Z, K, H, X, R> Memory for Filed<Z, K, H, X, R> {
    fn revise(&mut self, _: Revision) {}

    fn bytes(&self) -> usize {
        self.heads.bytes()
            + size_of_val(self.links.as_slice())
            + self.rows.bytes()
            + size_of_val(self.rests.as_slice())
    }
}
