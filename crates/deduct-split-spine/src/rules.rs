//! The three steps, and the extension of section 4.2.

use deduct_core::{Rule, rules};
use deduct_tag::schema::{Gap, Kind, Step};

use crate::item::SpineItem::{
    self, Above, Children, Initial, Middle, OneSided, Top, Within, Wrapping,
};
use crate::item::{At, End, HOME};
use crate::spines::Direction::{Left, Right};
use crate::trees::Trees;

/// Each node from its children.
pub(crate) fn step_1(t: &Trees<'_>) -> impl Rule<SpineItem, Step> {
    let g = t.g;
    rules! {
        Word: v in g.nodes_of(Kind::Word).chain(g.nodes_of(Kind::Empty)), (step, i, j) in g.matches(v)
            => Top(v, i, j, Gap::NONE, HOME) @ step;

        Foot: &(bottom, d) in t.one_sided_feet(), i in g.positions()
            => t.past(d, i, i, Gap::NONE, HOME) @ Step::pass(bottom);

        Gap: &(bottom, d) in t.wrapping_feet(), p in g.positions(), q in p.through(g.end())
            => t.past(d, p, q, Gap::new(p, q), HOME) @ Step::pass(bottom);

        Substitute: Initial(alpha, i, j), &n in g.sites(alpha)
            => Top(n, i, j, Gap::NONE, HOME) @ Step::attach(n);

        First: Top(m, i, j, f, at), &d in g.first_occurrences(m), if t.wants_gap(d) == (f != Gap::NONE)
            => t.past(d, i, j, f, at);

        Next: Children(d, i, k, f, at), m = g.wants(d)?, Top(m, k, j, h, to), if t.has_left_sibling(m),
            t.wants_gap(d) = Gap::NONE.ne(&h)
            => t.past(d, i, j, f.or(h), at.or(to));
    }
}

/// From a wrapping tree at the wrapping node W, down to the foot.
pub(crate) fn step_2(t: &Trees<'_>) -> impl Rule<SpineItem, Step> {
    let g = t.g;
    rules! {
        Begin: Wrapping(beta, i, p, q, j), &(w, beta) in t.wrappings()
            => Above(w, w, Some(End::new(beta)), i, p, q, j, HOME) @ Step::stack_inwards(w);

        "Left below": Above(w, n, u, i, k, q, j, at), if g.is_adjoinable(n),
            OneSided(Left, beta, r, k, p), g.label(n) = g.label(beta.node), if p <= q && t.allows(r.node, u)
            => Above(w, n, Some(beta), i, p, q, j, at) @ t.inwards(n, u, beta);

        "Right below": Above(w, n, u, i, p, k, j, at), if g.is_adjoinable(n),
            OneSided(Right, beta, r, q, k), g.label(n) = g.label(beta.node), if p <= q && t.allows(r.node, u)
            => Above(w, n, Some(beta), i, p, q, j, at) @ t.inwards(n, u, beta);

        Descend: Above(w, n, u, i, p, q, j, at), if t.allows(n, u), d in t.ways_down(n)
            => t.before(w, d, [i, p, q, j], at) @ Step::pass(n);

        LD: Within(w, d, i, k, q, j, at), m = t.sibling(d, Left)?,
            Top(m, k, p, Gap::NONE, HOME), if t.is_sibling(m, Left) && p <= q
            => t.before(w, t.next_inwards(d)?, [i, p, q, j], at);

        RD: Within(w, d, i, p, k, j, at), m = t.sibling(d, Right)?,
            Top(m, q, k, Gap::NONE, HOME), if t.is_sibling(m, Right) && p <= q
            => t.before(w, t.next_inwards(d)?, [i, p, q, j], at);

        Return: Within(w, d, i, p, q, j, HOME), bottom = g.wants(d)?, if g.kind(bottom) == Kind::Bottom
            => Top(w, i, j, Gap::new(p, q), HOME) @ Step::pass(bottom);
    }
}

/// All other adjunction.
pub(crate) fn step_3(t: &Trees<'_>) -> impl Rule<SpineItem, Step> {
    let g = t.g;
    rules! {
        Left: Middle(n, h, k, j, f, at), if t.may_grow(n, h, f, Left),
            OneSided(Left, beta, r, i, k), g.label(n) = g.label(beta.node), if g.takes(h.node, beta.node)
            => Middle(n, r, i, j, f, at) @ t.outwards(n, h, beta);

        Right: Middle(n, h, i, k, f, at), if t.may_grow(n, h, f, Right),
            OneSided(Right, beta, r, k, j), g.label(n) = g.label(beta.node), if g.takes(h.node, beta.node)
            => Middle(n, r, i, j, f, at) @ t.outwards(n, h, beta);

        Nil: Middle(n, h, i, j, f, at), if g.is_optional(h.node) => Top(n, i, j, f, at) @ Step::pass(n);

        Wrap: Middle(n, h, p, q, Gap::NONE, HOME), if t.may_wrap(n, h), Wrapping(beta, i, p, q, j),
            g.label(n) = g.label(beta), if g.takes(h.node, beta)
            => Top(n, i, j, Gap::NONE, HOME) @ Step::attach(n);
    }
}

/// A tree that does not wrap productively, unfolded at a spine node other than W.
pub(crate) fn extension(t: &Trees<'_>) -> impl Rule<SpineItem, Step> {
    let g = t.g;
    rules! {
        "Enter foot": Middle(n, h, i, j, f, HOME), if f != Gap::NONE,
            &(n, bottom, d) in t.feet_to_enter(), if g.takes(h.node, bottom)
            => t.past(d, i, j, f, At(Some(n))) @ Step::enter(bottom);

        "Leave root": Children(d, i, j, f, At(Some(n))), root = g.completes(d)?
            => Middle(n, t.end(root), i, j, f, HOME) @ Step::leave_outwards(n);

        "Enter root": Above(w, n, u, i, p, q, j, HOME), &(n, root) in t.roots_to_enter(),
            if t.allows(root, u), d in t.ways_down(root)
            => t.before(w, d, [i, p, q, j], At(Some(n))) @ Step::enter(root);

        "Reach foot": Within(w, d, i, p, q, j, at @ At(Some(_))), bottom = g.wants(d)?, if g.kind(bottom) == Kind::Bottom
            => Above(w, bottom, None, i, p, q, j, at) @ Step::pass(bottom);

        "Leave foot": Above(w, bottom, None, i, p, q, j, At(Some(n))), if g.kind(bottom) == Kind::Bottom
            => Above(w, n, Some(End::new(bottom)), i, p, q, j, HOME) @ Step::leave_inwards(n);
    }
}
