//! The six procedures as inference rules.

use deduct_core::{Rule, rules};
use deduct_tag::schema::{Gap, Kind, Pos, Selection, Side, Step};

use crate::look_ahead::LookAhead;
use crate::moves::Due::*;
use crate::moves::Moves;
use crate::state::State::{self, Above, Below, Open};

pub(crate) fn anchor(g: &Selection, moves: &Moves, ahead: &LookAhead) -> impl Rule<State, Step> {
    let heads = || g.nodes().filter(|&n| g.side(n) == Side::Middle && g.productions(n).is_empty());
    rules! {
        Anchor: n in heads(), (step, i, j) in g.matches(n)
            => moves.round(n)?.state(i, j, Gap::NONE) @ step;

        "Anchor′": n in heads(), if g.kind(n) == Kind::Bottom,
            i in g.positions(), j in i.through(g.end()), if ahead.allows(n, i, j)
            => moves.round(n)?.state(i, j, Gap::new(i, j)) @ Step::pass(n);
    }
}

pub(crate) fn move_dot(moves: &Moves) -> impl Rule<State, Step> {
    rules! {
        "Move-dot-left": Open(MoveDotLeft, s, i, j, f) => moves.next(s).state(i, j, f);
        "Move-dot-right": Open(MoveDotRight, s, i, j, f) => moves.next(s).state(i, j, f);
    }
}

pub(crate) fn left_expander(
    g: &Selection,
    moves: &Moves,
    ahead: &LookAhead,
) -> impl Rule<State, Step> {
    rules! {
        "Left-expander 1.1": Open(LeftSubtree, s, k, j, f), m = moves.crosses(s)?,
            Above(m, i, k, h), if g.side(m) == Side::Left
            => moves.next(s).state(i, j, f.or(h));

        "Left-expander 1.2": {Open(LeftSubtree, s, k, _, _)}, m = moves.crosses(s)?,
            if g.is_optional(m), &p in g.productions(m)
            => moves.predicted(p)?.state(k, k, Gap::NONE);

        "Left-expander 1.2′": {Open(LeftSubtree, s, k, _, _)}, m = moves.crosses(s)?, if g.is_adjoinable(m),
            {Below(top, _, k, f)}, if g.kind(top) == Kind::Top, (_, fr) = f.ends()?, beta = g.alike(top),
            g.label(m) = g.label(top), if g.takes(m, beta), &p in g.productions(m)
            => moves.predicted(p)?.state(fr, fr, Gap::NONE);

        "Left-expander 2": Open(LeftWord, s, k, j, f), m = moves.crosses(s)?, (step, i) in g.scans_back(m, k)
            => moves.next(s).state(i, j, f) @ step;

        "Left-expander 3": Open(LeftFoot, s, k, j, Gap::NONE), bottom = moves.crosses(s)?,
            i in Pos::START.through(k), if ahead.allows(bottom, i, k)
            => moves.next(s).state(i, j, Gap::new(i, k)) @ Step::pass(bottom);

        "Left-expander 4": Open(LeftSubstitution, s, k, j, f), m = moves.crosses(s)?,
            Below(alpha, i, k, Gap::NONE), if g.is_initial(alpha), g.label(m) = g.label(alpha)
            => moves.next(s).state(i, j, f) @ Step::attach(m);
    }
}

pub(crate) fn right_expander(
    g: &Selection,
    moves: &Moves,
    ahead: &LookAhead,
) -> impl Rule<State, Step> {
    rules! {
        "Right-expander 1.1": Open(RightSubtree, s, i, k, f), m = moves.crosses(s)?,
            Above(m, k, j, h), if g.side(m) == Side::Right
            => moves.next(s).state(i, j, f.or(h));

        "Right-expander 1.2": {Open(RightSubtree, s, _, k, _)}, m = moves.crosses(s)?,
            if g.is_optional(m), &p in g.productions(m)
            => moves.predicted(p)?.state(k, k, Gap::NONE);

        "Right-expander 1.2′": {Open(RightSubtree, s, _, k, _)}, m = moves.crosses(s)?, if g.is_adjoinable(m),
            {Below(top, k, _, f)}, if g.kind(top) == Kind::Top, (fl, _) = f.ends()?, beta = g.alike(top),
            g.label(m) = g.label(top), if g.takes(m, beta), &p in g.productions(m)
            => moves.predicted(p)?.state(fl, fl, Gap::NONE);

        "Right-expander 2": Open(RightWord, s, i, k, f), m = moves.crosses(s)?, (step, j) in g.scans(m, k)
            => moves.next(s).state(i, j, f) @ step;

        "Right-expander 3": Open(RightFoot, s, i, k, Gap::NONE), bottom = moves.crosses(s)?,
            j in k.through(g.end()), if ahead.allows(bottom, k, j)
            => moves.next(s).state(i, j, Gap::new(k, j)) @ Step::pass(bottom);

        "Right-expander 4": Open(RightSubstitution, s, i, k, f), m = moves.crosses(s)?,
            Below(alpha, k, j, Gap::NONE), if g.is_initial(alpha), g.label(m) = g.label(alpha)
            => moves.next(s).state(i, j, f) @ Step::attach(m);
    }
}

pub(crate) fn completer(g: &Selection, moves: &Moves) -> impl Rule<State, Step> {
    rules! {
        Completer: Above(n, i, j, f) => moves.round(n)?.state(i, j, f);

        "Completer′": Below(alpha, i, j, Gap::NONE), if g.is_initial(alpha), &n in g.sites(alpha)
            => moves.round(n)?.state(i, j, Gap::NONE) @ Step::attach(n);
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
