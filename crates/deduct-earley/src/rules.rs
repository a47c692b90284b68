//! The deduction steps. The crate's front page shows them.

use deduct_core::{Rule, rules};
use deduct_tag::schema::{Gap, Kind, Pos, Selection, Step};

use crate::{Adjoined, Dotted, EarleyItem};

/// Begins each start tree.
pub fn ini(g: &Selection) -> impl Rule<EarleyItem, Step> {
    rules!(Ini: &top in g.starts(), d in g.first_dots(top) => Dotted[d, Pos::START, Pos::START, Gap::NONE])
}

/// Crosses a word, or the empty word.
pub fn sc(g: &Selection) -> impl Rule<EarleyItem, Step> {
    rules!(Sc: Dotted[d, i, j, f], (step, k) in g.scans(g.wants(d)?, j) => Dotted[g.advance(d), i, k, f] @ step)
}

/// Begins a node at which nothing adjoins.
pub fn pred(g: &Selection) -> impl Rule<EarleyItem, Step> {
    rules!(Pred: {Dotted[d, _, j, _]}, m = g.wants(d)?, if g.is_optional(m), e in g.first_dots(m)
        => Dotted[e, j, j, Gap::NONE])
}

/// Crosses a node at which nothing adjoins.
pub fn comp(g: &Selection) -> impl Rule<EarleyItem, Step> {
    rules!(Comp: Dotted[d, i, j, f], m = g.wants(d)?, if g.is_optional(m), next = g.advance(d),
        Dotted[e, j, k, h], m = g.completes(e)?
        => Dotted[next, i, k, f.or(h)] @ Step::pass(m))
}

/// Begins the trees for a substitution node.
pub fn subst_pred(g: &Selection) -> impl Rule<EarleyItem, Step> {
    rules!(SubstPred: {Dotted[d, _, j, _]}, m = g.wants(d)?, if g.kind(m) == Kind::Substitution,
        site = g.alike(m), &alpha in g.attachable(site), e in g.first_dots(alpha)
        => Dotted[e, j, j, Gap::NONE])
}

/// Crosses a substitution node.
pub fn subst_comp(g: &Selection) -> impl Rule<EarleyItem, Step> {
    rules!(SubstComp: Dotted[d, i, j, f], m = g.wants(d)?, if g.kind(m) == Kind::Substitution,
        Dotted[e, j, k, Gap::NONE], alpha = g.completes(e)?, if g.is_initial(alpha),
        g.label(m) = g.label(alpha)
        => Dotted[g.advance(d), i, k, f] @ Step::attach(m))
}

/// Begins the trees that may adjoin at a node.
pub fn adj_pred(g: &Selection) -> impl Rule<EarleyItem, Step> {
    rules!(AdjPred: {Dotted[d, _, j, _]}, m = g.wants(d)?, if g.is_adjoinable(m),
        site = g.alike(m), &beta in g.attachable(site), e in g.first_dots(beta)
        => Dotted[e, j, j, Gap::NONE])
}

/// At a foot, begins the nodes at which its tree may have adjoined.
pub fn foot_pred(g: &Selection) -> impl Rule<EarleyItem, Step> {
    rules!(FootPred: {Dotted[d, _, k, _]}, bottom = g.wants(d)?, if g.kind(bottom) == Kind::Bottom,
        beta = g.alike(bottom), &m in g.sites(beta), e in g.first_dots(m)
        => Dotted[e, k, k, Gap::NONE])
}

/// Crosses a foot.
pub fn foot_comp(g: &Selection) -> impl Rule<EarleyItem, Step> {
    rules!(FootComp: {Dotted[e, k, l, _]}, m = g.completes(e)?, if g.is_adjoinable(m), site = g.alike(m),
        {Dotted[d, _, k, _]}, bottom = g.wants(d)?, if g.kind(bottom) == Kind::Bottom,
        g.label(m) = g.label(bottom), if g.takes(site, bottom)
        => Dotted[g.advance(d), k, l, Gap::new(k, l)] @ Step::pass(bottom))
}

/// Wraps a tree round a node, and crosses that node.
pub fn adj_comp(g: &Selection) -> impl Rule<EarleyItem, Step> {
    rules! {
        AdjComp1: Dotted[e, k, l, h], m = g.completes(e)?, if g.is_adjoinable(m),
            Dotted[b, j, n, Gap::new(k, l)], beta = g.completes(b)?, if g.is_auxiliary(beta),
            g.label(m) = g.label(beta), if g.takes(m, beta)
            => Adjoined[m, j, n, h] @ Step::attach(m);

        AdjComp2: Dotted[d, i, j, f], m = g.wants(d)?, if g.is_adjoinable(m), next = g.advance(d),
            Adjoined[m, j, n, h]
            => Dotted[next, i, n, f.or(h)];
    }
}
