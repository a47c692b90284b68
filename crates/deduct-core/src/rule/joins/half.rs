//! The left and right sides of a join, which are not to be confused with side conditions. Each is a
//! premise or an inner join, with the `in` clauses, or *loops*, that run before it is indexed.

use std::marker::PhantomData;

use crate::model::{Id, Memory};
use crate::rule::{Body, Event, Incomparable, Kind, Premise, Role, Sink, expand, one};

/// One or more premises over items `I` that together bind a `B`.
pub trait Source<I, L, B> {
    const ROLE: Role;
    /// Whether any of the premises is a side condition.
    const HAS_SIDES: bool;
    type Memory<D: Id>: Memory;

    /// Reports each new binding that `event` gives, with the id that stands for it in proofs.
    fn feed<S: Sink<I, L>, E: Event<I, S::Id>>(
        &self,
        rule: usize,
        memory: &mut Self::Memory<S::Id>,
        event: E,
        sink: &mut S,
        each: impl FnMut(&mut S, B, S::Id),
    );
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
    fn feed<S: Sink<I, L>, E: Event<I, S::Id>>(
        &self,
        _: usize,
        seen: &mut P::Seen,
        event: E,
        sink: &mut S,
        mut each: impl FnMut(&mut S, B, S::Id),
    ) {
        let Some((item, id)) = event.item() else { return };
        if E::IS_TURN {
            self.0.admit(seen, item, |bindings| {
                if P::ROLE == Role::Side && std::mem::needs_drop::<B>() {
                    sink.count_copy();
                }
                each(sink, bindings, id);
            });
        }
    }
}

/// One side of a join. The join's key is a `Z`, which it drops, and a `K`, which its body may read.
///
/// Take the left side of `Span(b, i, k), (p, (a, b, c)) in grammar, Span(c, k, j) => Span(a, i, j) @ p`.
/// Its source binds the `Z`, which is `k`; the *head* `b`, which is all that the side's loops read; and the
/// *rest* `i`, which is only passed on. Each round of the loop over the grammar gives a `K`, which is `c`,
/// and a *link*, which is what the loop has bound for the conclusion: `p` and `a`. On lanes the loops run
/// once for each head, and not for each premise.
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

/// A side without loops. Its head is its `K`, and it has one link, which is empty.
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
