//! The three steps.

use deduct_core::{Rule, rules};
use deduct_tag::schema::{Kind, Step};

use crate::class::Direction;
use crate::item::Half::{Left, Right, Whole};
use crate::item::Level::{Bottom, Middle, Top};
use crate::item::SpineItem::{self, Children, Ld, Part, Rd, Ru, Wrapping};
use crate::trees::Trees;

const INITIAL: Option<Direction> = None;
const LEFT: Option<Direction> = Some(Direction::Left);
const RIGHT: Option<Direction> = Some(Direction::Right);
const WRAPPING: Option<Direction> = Some(Direction::Wrapping);

/// Each node from its children.
pub(crate) fn step_1(t: &Trees<'_>) -> impl Rule<SpineItem, Step> {
    let g = t.g;
    rules! {
        Word: v in g.nodes_of(Kind::Word).chain(g.nodes_of(Kind::Empty)), (step, i, j) in g.matches(v)
            => Part(v, Whole, Top, i, j) @ step;

        Foot: bottom in g.nodes_of(Kind::Bottom), i in g.positions()
            => Part(bottom, t.first_half(bottom), Top, i, i) @ Step::pass(bottom);

        "Foot of a part": (n, half, x) in t.further_feet(), i in g.positions() => Part(n, half, x, i, i);

        Substitute: Part(r, Whole, x, i, j), alpha = t.root(r, x, INITIAL)?, &n in g.sites(alpha)
            => Part(n, Whole, Top, i, j) @ Step::attach(n);

        First: Part(m, own, x, i, j), if t.is_child(m, x), (d, half) = t.begun_by(m, own)?
            => t.past(d, half, i, j)?;

        Next: Children(d, half, i, k), m = g.wants(d)?,
            Part(m, Whole | Left, x, k, j), if t.is_child(m, x) && g.first_occurrences(m).is_empty()
            => t.past(d, half, i, j)?;
    }
}

/// A wrapping tree from its four parts.
pub(crate) fn step_2(t: &Trees<'_>) -> impl Rule<SpineItem, Step> {
    let g = t.g;
    rules! {
        LD: Part(w, Left, Bottom, k, p), beta = t.lower(w)?, Wrapping(inner, i, k, q, j),
            g.label(w) = g.label(inner), if p <= q && g.takes(w, inner)
            => Ld(beta, i, p, q, j) @ Step::attach(w);

        RD: Part(w, Right, Bottom, q, k), beta = t.lower(w)?, Ld(beta, i, p, k, j), if p <= q
            => Rd(beta, i, p, q, j);

        "LD+RD": Part(w, Left, Top, i, p), beta = t.lower(w)?, Part(w, Right, Top, q, j), if p <= q
            => Rd(beta, i, p, q, j);

        RU: Part(r, Right, x, k, j), beta = t.root(r, x, WRAPPING)?, Rd(beta, i, p, q, k)
            => Ru(beta, i, p, q, j);

        LU: Part(r, Left, x, i, k), beta = t.root(r, x, WRAPPING)?, Ru(beta, k, p, q, j)
            => Wrapping(beta, i, p, q, j);
    }
}

/// Adjunction.
pub(crate) fn step_3(t: &Trees<'_>) -> impl Rule<SpineItem, Step> {
    let g = t.g;
    rules! {
        Left: Part(n, half @ (Whole | Left), Bottom, k, j), if g.is_adjoinable(n),
            Part(r, Left, x, i, k), beta = t.root(r, x, LEFT)?, g.label(n) = g.label(beta), if g.takes(n, beta)
            => Part(n, half, Top, i, j) @ Step::attach(n),
                Part(n, half, (half == Whole && t.is_mixed(beta)).then_some(Middle)?, i, j) @ Step::attach(n);

        Right: Part(n, half @ (Whole | Right), y @ (Bottom | Middle), i, k), if g.is_adjoinable(n),
            Part(r, Right, x, k, j), beta = t.root(r, x, RIGHT)?, g.label(n) = g.label(beta),
            if g.takes(n, beta) && (y == Bottom || t.is_mixed(beta))
            => Part(n, half, Top, i, j) @ Step::interleave(n);

        Nil: Part(n, half, Bottom, i, j), if t.is_optional(n, half) => Part(n, half, Top, i, j);

        Wrap: Part(n, Whole, Bottom, p, q), if g.is_adjoinable(n), Wrapping(beta, i, p, q, j),
            g.label(n) = g.label(beta), if g.takes(n, beta)
            => Part(n, Whole, Top, i, j) @ Step::attach(n);
    }
}
