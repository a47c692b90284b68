//! The steps that differ from Earley's.

use deduct_core::{Rule, rules};
use deduct_earley::{Dotted, EarleyItem};
use deduct_tag::schema::{Gap, Pos, Selection, Step};

use crate::corners::Corners;

/// Earley's Comp, without the nodes that no dot waits for.
pub(crate) fn comp(g: &Selection, corners: &Corners) -> impl Rule<EarleyItem, Step> {
    rules!(Comp: Dotted[d, i, j, f], m = g.wants(d)?, if g.is_optional(m), next = g.advance(d),
        Dotted[e, j, k, h], if corners.due(e).comp, m = g.completes(e)?
        => Dotted[next, i, k, f.or(h)] @ Step::pass(m))
}

/// Jumps to a word, and crosses it.
pub(crate) fn pred_lc(g: &Selection, corners: &Corners) -> impl Rule<EarleyItem, Step> {
    let chains = &corners.chains;
    rules!(PredLC: {Dotted[d, _, j, _]}, if corners.due(d).pred_lc, jump = corners.jump(g.wants(d)?),
        if chains.may_scan(jump, j), &(v, next) in chains.words(jump), (step, k) in g.scans(v, j)
        => Dotted[next, j, k, Gap::NONE] @ step)
}

/// Jumps to where a chain stops.
pub(crate) fn pred(g: &Selection, corners: &Corners) -> impl Rule<EarleyItem, Step> {
    let chains = &corners.chains;
    rules!("Pred′": {Dotted[d, _, j, _]}, if corners.due(d).pred, jump = corners.jump(g.wants(d)?),
        &first in chains.stops(jump)
        => Dotted[first, j, j, Gap::NONE])
}

/// The same two steps into other trees.
pub(crate) fn cross_pred(g: &Selection, corners: &Corners) -> impl Rule<EarleyItem, Step> {
    let chains = &corners.chains;
    rules! {
        /// The paper's AdjPredLC and FootPredLC, and the same for substitution.
        CrossPredLC: {Dotted[d, _, j, _]}, if corners.due(d).cross_pred_lc, jump = corners.cross_jump(g.wants(d)?),
            if chains.may_scan(jump, j), &(v, next) in chains.words(jump), (step, k) in g.scans(v, j)
            => Dotted[next, j, k, Gap::NONE] @ step;

        /// The paper's AdjPred′ and FootPred′, and the same for substitution.
        "CrossPred′": {Dotted[d, _, j, _]}, if corners.due(d).cross_pred, jump = corners.cross_jump(g.wants(d)?),
            &first in chains.stops(jump)
            => Dotted[first, j, j, Gap::NONE];
    }
}

/// Climbs from a finished left corner.
pub(crate) fn comp_lc(g: &Selection, corners: &Corners) -> impl Rule<EarleyItem, Step> {
    let chains = &corners.chains;
    // Ini has begun the start trees at 0, so Comp completes them.
    let is_new =
        move |next, j| j != Pos::START || !g.completes(next).is_some_and(|q| g.is_start(q));
    rules! {
        /// The paper's CompLC, AdjCompLC and FootCompLC, for a left corner with one parent.
        CompLC: Dotted[e, j, k, f], if corners.due(e).comp_lc, o = g.completes(e)?,
            next = g.advance(g.first_occurrences(o)[0]), if is_new(next, j)
            => Dotted[next, j, k, f];

        /// The same for a left corner that trees share.
        SharedCompLC: {Dotted[d, _, j, _]}, if corners.due(d).shared_comp_lc, a = g.wants(d)?,
            jump in corners.jumps(g, a), &(o, ways) in chains.shared(jump),
            Dotted[e, j, k, f], if corners.due(e).shared_comp_lc, o = g.completes(e)?,
            next in chains.climbs(ways)
            => Dotted[next, j, k, f];
    }
}
