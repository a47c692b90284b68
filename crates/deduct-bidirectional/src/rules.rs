//! The six procedures as inference rules.

use deduct_core::{Rule, rules};
use deduct_tag::schema::{Gap, Kind, Pos, SelectedNode, Selection, Side, Step};

use crate::state::State::{Above, Below, Open};
use crate::state::{Dots, State};

pub(crate) fn anchor(g: &Selection) -> impl Rule<State, Step> {
    let heads = || g.nodes().filter(|&n| g.side(n) == Side::Middle && g.productions(n).is_empty());
    rules! {
        Anchor: n in heads(), (step, i, j) in g.matches(n)
            => Dots::round(g, n)?.state(g, i, j, Gap::NONE) @ step;

        "Anchor′": n in heads(), if g.kind(n) == Kind::Bottom, i in g.positions(), j in i.through(g.end())
            => Dots::round(g, n)?.state(g, i, j, Gap::new(i, j)) @ Step::pass(n);
    }
}

pub(crate) fn move_dot(g: &Selection) -> impl Rule<State, Step> {
    rules! {
        "Move-dot-left": Open(s, i, j, f), (next, None) = s.leftwards(g)? => next.state(g, i, j, f);
        "Move-dot-right": Open(s, i, j, f), (next, None) = s.rightwards(g)? => next.state(g, i, j, f);
    }
}

pub(crate) fn left_expander(g: &Selection) -> impl Rule<State, Step> {
    rules! {
        "Left-expander 1.1": Open(s, k, j, f), (next, Some(m)) = s.leftwards(g)?, if is_subtree(g, m),
            Above(m, i, k, h), if g.side(m) == Side::Left
            => next.state(g, i, j, f.or(h));

        "Left-expander 1.2": {Open(s, k, _, _)}, (_, Some(m)) = s.leftwards(g)?,
            if g.is_optional(m) && is_subtree(g, m), &p in g.productions(m)
            => Open(Dots::after(g, p), k, k, Gap::NONE);

        "Left-expander 1.2′": {Open(s, k, _, _)}, (_, Some(m)) = s.leftwards(g)?, if g.is_adjoinable(m),
            {Below(top, _, k, f)}, if g.kind(top) == Kind::Top, (_, fr) = f.ends()?, beta = g.alike(top),
            g.label(m) = g.label(top), if g.takes(m, beta), &p in g.productions(m)
            => Open(Dots::after(g, p), fr, fr, Gap::NONE);

        "Left-expander 2": Open(s, k, j, f), (next, Some(m)) = s.leftwards(g)?, (step, i) = g.scan_back(m, k)?
            => next.state(g, i, j, f) @ step;

        "Left-expander 3": Open(s, k, j, Gap::NONE), (next, Some(m)) = s.leftwards(g)?,
            foot = bottom(g, m)?, i in Pos::START.through(k)
            => next.state(g, i, j, Gap::new(i, k)) @ Step::pass(foot);

        "Left-expander 4": Open(s, k, j, f), (next, Some(m)) = s.leftwards(g)?, if g.kind(m) == Kind::Substitution,
            Below(alpha, i, k, Gap::NONE), if g.is_initial(alpha), g.label(m) = g.label(alpha)
            => next.state(g, i, j, f) @ Step::attach(m);
    }
}

pub(crate) fn right_expander(g: &Selection) -> impl Rule<State, Step> {
    rules! {
        "Right-expander 1.1": Open(s, i, k, f), (next, Some(m)) = s.rightwards(g)?, if is_subtree(g, m),
            Above(m, k, j, h), if g.side(m) == Side::Right
            => next.state(g, i, j, f.or(h));

        "Right-expander 1.2": {Open(s, _, k, _)}, (_, Some(m)) = s.rightwards(g)?,
            if g.is_optional(m) && is_subtree(g, m), &p in g.productions(m)
            => Open(Dots::before(p), k, k, Gap::NONE);

        "Right-expander 1.2′": {Open(s, _, k, _)}, (_, Some(m)) = s.rightwards(g)?, if g.is_adjoinable(m),
            {Below(top, k, _, f)}, if g.kind(top) == Kind::Top, (fl, _) = f.ends()?, beta = g.alike(top),
            g.label(m) = g.label(top), if g.takes(m, beta), &p in g.productions(m)
            => Open(Dots::before(p), fl, fl, Gap::NONE);

        "Right-expander 2": Open(s, i, k, f), (next, Some(m)) = s.rightwards(g)?, (step, j) = g.scan(m, k)?
            => next.state(g, i, j, f) @ step;

        "Right-expander 3": Open(s, i, k, Gap::NONE), (next, Some(m)) = s.rightwards(g)?,
            foot = bottom(g, m)?, j in k.through(g.end())
            => next.state(g, i, j, Gap::new(k, j)) @ Step::pass(foot);

        "Right-expander 4": Open(s, i, k, f), (next, Some(m)) = s.rightwards(g)?, if g.kind(m) == Kind::Substitution,
            Below(alpha, k, j, Gap::NONE), if g.is_initial(alpha), g.label(m) = g.label(alpha)
            => next.state(g, i, j, f) @ Step::attach(m);
    }
}

pub(crate) fn completer(g: &Selection) -> impl Rule<State, Step> {
    rules! {
        Completer: Above(n, i, j, f), if g.side(n) == Side::Middle => Dots::round(g, n)?.state(g, i, j, f);

        "Completer′": Below(alpha, i, j, Gap::NONE), if g.is_initial(alpha),
            &n in g.sites(alpha), if g.side(n) == Side::Middle
            => Dots::round(g, n)?.state(g, i, j, Gap::NONE) @ Step::attach(n);
    }
}

pub(crate) fn adjoiner(g: &Selection) -> impl Rule<State, Step> {
    rules! {
        Adjoiner: Below(n, k, l, f), if g.is_adjoinable(n),
            Below(beta, i, j, Gap::new(k, l)), if g.is_auxiliary(beta),
            g.label(n) = g.label(beta), if g.takes(n, beta)
            => Above(n, i, j, f) @ Step::attach(n);

        "Adjoiner′": Below(n, i, j, f), if g.is_optional(n) => Above(n, i, j, f) @ Step::pass(n);
    }
}

/// Whether a dot that crosses `m` has to wait for an analysis of it.
#[inline(always)]
fn is_subtree(g: &Selection, m: SelectedNode) -> bool {
    g.kind(m) == Kind::Inner && bottom(g, m).is_none()
}

/// ⊥, if a dot that crosses `m` jumps over the foot. A foot that takes no adjunction is a leaf, as
/// in the paper; any other is a subtree with ⊥ as its leaf.
#[inline(always)]
fn bottom(g: &Selection, m: SelectedNode) -> Option<SelectedNode> {
    let plain = g.is_on_spine(m) && g.is_optional(m) && !g.is_adjoinable(m);
    let leaf = if plain { g.children(g.productions(m)[0])[0] } else { m };
    (g.kind(leaf) == Kind::Bottom).then_some(leaf)
}
