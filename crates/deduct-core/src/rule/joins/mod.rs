//! A join of two sides, with or without lanes.

mod buckets;
mod fold;
mod half;
mod rows;

use std::hash::Hash;
use std::marker::PhantomData;

use self::buckets::{Premises, add_left, add_right};
pub use self::fold::fold;
use self::half::Passed;
pub(crate) use self::half::{Half, Source, UNKNOWN, keyed};
pub use self::half::{direct, leaf, looped};
use self::rows::{Filed, Keys, row_hash};
use crate::join::Place;
use crate::model::{Id, Layout, Memory, Revision};
use crate::rule::{Body, Event, Firing, Kind, Outlet, Role, Sink, Switch, conclude};

/// Two sides and what is made of them, a `T` for each pair of their bindings.
pub trait Joined<I, L, T> {
    const ROLES: [Role; 2];
    const HAS_SIDES: bool;
    type Memory<D: Id>: Memory;

    /// Makes the results that `event` calls for, in this join and in those within it.
    fn feed<S: Sink<I, L>, E: Event<I, S::Id>>(
        &self,
        rule: usize,
        memory: &mut Self::Memory<S::Id>,
        event: E,
        sink: &mut S,
        outlet: &mut impl Outlet<I, L, S, T>,
    );
}

/// The join with this `number` within its rule.
pub fn joined<I, L, Z, K, T, P, Q, ZK, KK>(
    number: u8,
    (left, right): (P, Q),
    body: impl Body<(K, Passed<I, L, Z, K, P>, Passed<I, L, Z, K, Q>), (T, Option<L>)>,
    _kinds: (ZK, KK),
) -> impl Joined<I, L, T>
where
    P: Half<I, L, Z, K>,
    Q: Half<I, L, Z, K>,
    Z: Clone + Eq + Hash,
    K: Clone + Eq + Hash,
    ZK: Kind<Z>,
    KK: Kind<K>,
{
    Join { number, left, right, body: Dropping(body), types: PhantomData::<fn(Z, K, ZK, KK)> }
}

struct Join<P, Q, F, Z, K, ZK, KK> {
    number: u8,
    left: P,
    right: Q,
    body: Dropping<F>,
    types: PhantomData<fn(Z, K, ZK, KK)>,
}

/// A body that takes the whole key, and ignores the part that nothing reads.
struct Dropping<F>(F);

impl<Z, K, A, B, T, F: Body<(K, A, B), T>> Body<((Z, K), A, B), T> for Dropping<F> {
    #[inline(always)]
    fn run(&self, ((_, key), a, b): ((Z, K), A, B), each: impl FnMut(T) -> bool) {
        self.0.run((key, a, b), each);
    }
}

/// The premises that a join has seen: in `buckets` on the agenda, and in the other fields on lanes.
pub struct Seen<Z, K, A, B, D, FA, FB> {
    place: Place,
    buckets: Premises<(Z, K), A, B, D>,
    keys: Keys<Z, K>,
    left: FA,
    right: FB,
}

impl<Z, K, A, B, D, FA: Default, FB: Default> Default for Seen<Z, K, A, B, D, FA, FB> {
    fn default() -> Self {
        let (left, right) = Default::default();
        Self {
            place: Place::Unknown,
            buckets: Default::default(),
            keys: Keys::default(),
            left,
            right,
        }
    }
}

impl<Z, K, A: Clone, B: Clone, D: Id, FA: Memory, FB: Memory> Memory for Seen<Z, K, A, B, D, FA, FB>
where
    (Z, K): Clone + Eq + Hash,
{
    /// Only `buckets` has anything to undo, since a stepwise run has no lanes.
    fn revise(&mut self, revision: Revision) {
        self.buckets.revise(revision);
    }

    fn bytes(&self) -> usize {
        self.buckets.bytes() + self.keys.bytes() + self.left.bytes() + self.right.bytes()
    }
}

type FiledBy<I, L, Z, K, P> = Filed<
    Z,
    K,
    <P as Half<I, L, Z, K>>::Head,
    <P as Half<I, L, Z, K>>::Link,
    <P as Half<I, L, Z, K>>::Rest,
>;

type SeenBy<I, L, Z, K, P, Q, D> = Seen<
    Z,
    K,
    Passed<I, L, Z, K, P>,
    Passed<I, L, Z, K, Q>,
    D,
    FiledBy<I, L, Z, K, P>,
    FiledBy<I, L, Z, K, Q>,
>;

type Bound<I, L, Z, K, P> = (Z, <P as Half<I, L, Z, K>>::Head, <P as Half<I, L, Z, K>>::Rest);

type MemoryOf<I, L, Z, K, P, D> =
    <<P as Half<I, L, Z, K>>::Source as Source<I, L, Bound<I, L, Z, K, P>>>::Memory<D>;

/// Whether a run of `S` may have lanes for a join.
const fn has_lanes<I, L, Z, K, P, Q, M, S>() -> bool
where
    P: Half<I, L, Z, K>,
    Q: Half<I, L, Z, K>,
    M: Kind<(Z, K)>,
    S: Sink<I, L>,
{
    // Steps that differ only in a side condition must count once, but a sum over lanes would count
    // each. So such a join has lanes only in a run for a verdict, whose ids have size 0.
    let is_plain =
        matches!((P::Source::ROLE, Q::Source::ROLE), (Role::Derivation, Role::Derivation));
    S::Lanes::IS_ON
        && (is_plain || size_of::<S::Id>() == 0)
        && M::LANE.positions() > 0
        && M::IS_COMPARABLE
        && <(P::HeadKind, P::RestKind)>::IS_COMPARABLE
        && <(Q::HeadKind, Q::RestKind)>::IS_COMPARABLE
}

/// Defines the method that indexes a premise of one side, and fires the rule on its partners. It is a macro
/// since the two sides differ in all their types.
macro_rules! filing {
    ($name:ident, $side:ident: $half:ident, $index:literal, $add:ident) => {
        #[inline(always)]
        fn $name<I, L, T, S: Sink<I, L>>(
            &self,
            rule: usize,
            seen: &mut SeenBy<I, L, Z, K, P, Q, S::Id>,
            ((dropped, head, rest), id): (Bound<I, L, Z, K, $half>, S::Id),
            sink: &mut S,
            outlet: &mut impl Outlet<I, L, S, T>,
        ) where
            P: Half<I, L, Z, K>,
            Q: Half<I, L, Z, K>,
            F: Body<(K, Passed<I, L, Z, K, P>, Passed<I, L, Z, K, Q>), (T, Option<L>)>,
        {
            if const { has_lanes::<I, L, Z, K, P, Q, (ZK, KK), S>() } {
                if seen.place == Place::Unknown {
                    seen.place =
                        sink.lanes().enrol((rule, self.number), ZK::LANE == Layout::POSITION);
                }
                if let Place::Rows(number) = seen.place {
                    if std::mem::needs_drop::<Bound<I, L, Z, K, $half>>() {
                        sink.count_copy();
                    }
                    let bindings = ((dropped, head, rest), id.index().unwrap_or(0));
                    let place = (sink.lanes(), number, $index);
                    return seen.$side.file::<I, L, ZK, KK, _>(
                        &self.$side,
                        &mut seen.keys,
                        bindings,
                        place,
                    );
                }
            }
            let row = (const { $half::HAS_LOOPS && has_lanes::<I, L, Z, K, P, Q, (ZK, KK), S>() })
                .then(|| {
                    row_hash::<Z, ZK, _, $half::HeadKind, _, $half::RestKind>(
                        &dropped, &head, &rest,
                    )
                });
            let mut filings = 0;
            let roles = || [P::Source::ROLE, Q::Source::ROLE];
            self.$side.links(
                head,
                #[inline(always)]
                |key, link| {
                    filings += 1;
                    let entry = (((dropped.clone(), key), (link, rest.clone())), id);
                    $add((rule, roles), &self.body, &mut seen.buckets, entry, sink, outlet);
                },
            );
            if const { has_lanes::<I, L, Z, K, P, Q, (ZK, KK), S>() }
                && let Place::Buckets(number) = seen.place
            {
                match row {
                    None => sink.lanes().tally(number),
                    Some(row) if filings > 0 => sink.lanes().tally_loops(number, filings, row),
                    Some(_) => {}
                }
            }
        }
    };
}

impl<P, Q, F, Z, K, ZK, KK> Join<P, Q, F, Z, K, ZK, KK>
where
    Z: Clone + Eq + Hash,
    K: Clone + Eq + Hash,
    ZK: Kind<Z>,
    KK: Kind<K>,
{
    filing!(file_left, left: P, 0, add_left);
    filing!(file_right, right: Q, 1, add_right);

    /// Fires the rule once for each pair of rows.
    #[inline(never)]
    fn fire_pairs<I, L, T, S: Sink<I, L>>(
        &self,
        rule: usize,
        seen: &SeenBy<I, L, Z, K, P, Q, S::Id>,
        sink: &mut S,
        outlet: &mut impl Outlet<I, L, S, T>,
    ) where
        P: Half<I, L, Z, K>,
        Q: Half<I, L, Z, K>,
        F: Body<(K, Passed<I, L, Z, K, P>, Passed<I, L, Z, K, Q>), (T, Option<L>)>,
    {
        let found = &mut sink.lanes().found;
        let (pairs, left) = (std::mem::take(&mut found.pairs), usize::from(found.is_flipped));
        let (lefts, rights) = (seen.left.bindings(), seen.right.bindings());
        let tried = found.firings as usize;
        let mut firings = tried;
        for (number, pair) in (0..).zip(&pairs) {
            let ((key, a), (_, b)) = (lefts(pair.ends[left]), rights(pair.ends[1 - left]));
            let premises = [S::Id::new(number); 2];
            let firing = Firing { rule, premises, roles: [Role::Bundle; 2] };
            let results = conclude(sink, outlet, firing, &self.body.0, (key.clone(), a, b));
            // `tried` has counted one conclusion for each pair of premises.
            if results != 1 {
                firings = firings + results * pair.firings as usize - pair.firings as usize;
            }
        }
        sink.lanes().found.pairs = pairs;
        outlet.count(sink, rule, firings, tried);
    }
}

impl<I, L, T, P, Q, F, Z, K, ZK, KK> Joined<I, L, T> for Join<P, Q, F, Z, K, ZK, KK>
where
    P: Half<I, L, Z, K>,
    Q: Half<I, L, Z, K>,
    F: Body<(K, Passed<I, L, Z, K, P>, Passed<I, L, Z, K, Q>), (T, Option<L>)>,
    Z: Clone + Eq + Hash,
    K: Clone + Eq + Hash,
    ZK: Kind<Z>,
    KK: Kind<K>,
{
    const ROLES: [Role; 2] = [P::Source::ROLE, Q::Source::ROLE];
    const HAS_SIDES: bool = P::Source::HAS_SIDES || Q::Source::HAS_SIDES;
    type Memory<D: Id> =
        ((MemoryOf<I, L, Z, K, P, D>, MemoryOf<I, L, Z, K, Q, D>), SeenBy<I, L, Z, K, P, Q, D>);

    #[inline(always)]
    fn feed<S: Sink<I, L>, E: Event<I, S::Id>>(
        &self,
        rule: usize,
        ((left, right), seen): &mut Self::Memory<S::Id>,
        event: E,
        sink: &mut S,
        outlet: &mut impl Outlet<I, L, S, T>,
    ) {
        // An item that matches both sides meets itself once, when it is filed on the right.
        self.left.source().feed(rule, left, event, sink, |sink, bound, id| {
            self.file_left(rule, seen, (bound, id), sink, outlet)
        });
        self.right.source().feed(rule, right, event, sink, |sink, bound, id| {
            self.file_right(rule, seen, (bound, id), sink, outlet)
        });
        if const { E::IS_SWEEP && has_lanes::<I, L, Z, K, P, Q, (ZK, KK), S>() }
            && sink.lanes().turn.is_some_and(|number| seen.place == Place::Rows(number))
        {
            self.fire_pairs(rule, seen, sink, outlet);
        }
    }
}
