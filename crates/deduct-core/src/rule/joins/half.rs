//! The two sides of a join: premises or the results of inner joins, and the loops that follow them.

use std::marker::PhantomData;

use crate::model::{Id, Revision};
use crate::rule::{Body, Incomparable, Kind, Premise, Role, Sink, expand, one};

/// One or more premises over items `I` that together bind a `B`.
pub trait Source<I, L, B> {
    const ROLE: Role;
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

    /// The same for the pairs of rows that were found on lanes.
    #[inline(always)]
    fn feed_rows<S: Sink<I, L>>(
        &self,
        _rule: usize,
        _memory: &mut Self::Memory<S::Id>,
        _sink: &mut S,
        _each: impl FnMut(&mut S, B, S::Id),
    ) {
    }

    fn revise<D: Id>(&self, memory: &mut Self::Memory<D>, revision: Revision);

    fn bytes<D: Id>(memory: &Self::Memory<D>) -> usize;
}

/// One premise as a source.
pub fn leaf<I, L, B>(premise: impl Premise<I, B>) -> impl Source<I, L, B> {
    Leaf(premise)
}

struct Leaf<P>(P);

impl<I, L, B, P: Premise<I, B>> Source<I, L, B> for Leaf<P> {
    const ROLE: Role = P::ROLE;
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
        self.0.admit(seen, item, |bindings| {
            if P::ROLE == Role::Side && std::mem::needs_drop::<B>() {
                sink.count_copy();
            }
            each(sink, bindings, id);
        });
    }

    fn revise<D: Id>(&self, seen: &mut P::Seen, revision: Revision) {
        P::revise(seen, revision);
    }

    fn bytes<D: Id>(seen: &P::Seen) -> usize {
        P::bytes(seen)
    }
}

/// One side of a join whose key is a `Z`, which nothing reads afterwards, and a `K`.
///
/// Its source binds a `Z`, a head and a rest. Its loops read only the head, so on lanes they run once
/// for all premises with that head. Each round of them gives a key and a link.
pub trait Half<I, L, Z, K> {
    const HAS_LOOPS: bool;
    type Head: Clone;
    type Rest: Clone;
    type Link: Clone;
    type HeadKind: Kind<Self::Head>;
    type RestKind: Kind<Self::Rest>;
    type Source: Source<I, L, (Z, Self::Head, Self::Rest)>;

    fn source(&self) -> &Self::Source;

    fn links(&self, head: Self::Head, each: impl FnMut(K, Self::Link));
}

/// What a side passes on to its join's body.
pub type Passed<I, L, Z, K, P> = (<P as Half<I, L, Z, K>>::Link, <P as Half<I, L, Z, K>>::Rest);

/// A side with loops.
pub fn looped<I, L, Z, K, H, R, X, P, E, HK, RK>(
    source: P,
    links: E,
    _kinds: (HK, RK),
) -> Looped<P, E, (H, R, X, HK, RK)>
where
    P: Source<I, L, (Z, H, R)>,
    E: Body<H, (K, X)>,
{
    Looped(source, links, PhantomData)
}

/// See [`looped`].
#[derive(Debug)]
pub struct Looped<P, E, T>(P, E, PhantomData<fn(T)>);

impl<I, L, Z, K, H, R, X, P, E, HK, RK> Half<I, L, Z, K> for Looped<P, E, (H, R, X, HK, RK)>
where
    P: Source<I, L, (Z, H, R)>,
    E: Body<H, (K, X)>,
    H: Clone,
    R: Clone,
    X: Clone,
    HK: Kind<H>,
    RK: Kind<R>,
{
    const HAS_LOOPS: bool = true;
    type Head = H;
    type Rest = R;
    type Link = X;
    type HeadKind = HK;
    type RestKind = RK;
    type Source = P;

    #[inline(always)]
    fn source(&self) -> &P {
        &self.0
    }

    #[inline(always)]
    fn links(&self, head: H, mut each: impl FnMut(K, X)) {
        self.1.run(head, |(key, link)| {
            each(key, link);
            true
        });
    }
}

/// A side whose head is its key.
pub fn direct<I, L, Z, K, R, P: Source<I, L, (Z, K, R)>, KK, RK>(
    source: P,
    _kinds: (KK, RK),
) -> Direct<P, (R, KK, RK)> {
    Direct(source, PhantomData)
}

/// See [`direct`].
#[derive(Debug)]
pub struct Direct<P, T>(P, PhantomData<fn(T)>);

impl<I, L, Z, K, R, P, KK, RK> Half<I, L, Z, K> for Direct<P, (R, KK, RK)>
where
    P: Source<I, L, (Z, K, R)>,
    K: Clone,
    R: Clone,
    KK: Kind<K>,
    RK: Kind<R>,
{
    const HAS_LOOPS: bool = false;
    type Head = K;
    type Rest = R;
    type Link = ();
    type HeadKind = KK;
    type RestKind = RK;
    type Source = P;

    #[inline(always)]
    fn source(&self) -> &P {
        &self.0
    }

    #[inline(always)]
    fn links(&self, key: K, mut each: impl FnMut(K, ())) {
        each(key, ());
    }
}

/// The kinds of a combinator's bindings, of which nothing is known.
pub(crate) const UNKNOWN: (Incomparable, Incomparable) = (Incomparable, Incomparable);

/// A combinator's premise as a side.
pub(crate) fn keyed<I, L, K: Clone, A: Clone>(
    premise: impl Premise<I, (K, A)>,
) -> impl Half<I, L, (), K, Link = (), Rest = A> {
    direct(leaf(expand(premise, one(|(key, a)| Some(((), key, a))))), UNKNOWN)
}
