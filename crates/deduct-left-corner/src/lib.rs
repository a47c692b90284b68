//! The left-corner schema for TAG, from section 4 of Díaz, Carrillo & Alonso (2002), *A Left Corner
//! Parser for Tree Adjoining Grammars*.
//!
//! It is a filter on [Earley](deduct_earley): it has the same items, and derives fewer of them.
//! Where Earley predicts its way down to a tree's first leaf one node at a time, this schema jumps.
//! Choose it over Earley where many nodes forbid adjunction, since a jump ends at the first node
//! that allows it. It takes every grammar, in O(n⁶) firings and O(n⁴) items.
//!
//! # Rules
//!
//! N >ℓ M holds if M is N's first child and takes no adjunction. Ini, Sc, Comp, FootComp and AdjComp
//! are Earley's own. Each prediction becomes three steps, which go from the node M that it predicts to
//! each O with M >ℓ* O. …PredLC scans O's first child if that is a word, …Pred′ begins O where the
//! chain stops, and …CompLC climbs from a finished O to its parent.
//!
//! | steps | trigger | M |
//! | --- | --- | --- |
//! | PredLC, Pred′, CompLC | \[N → δ • M ν, i, j \| p, q\] | itself, if nil ∈ adj(M) |
//! | AdjPredLC, AdjPred′, AdjCompLC | \[N → δ • A ν, i, j \| p, q\] | the ⊤ of each β ∈ adj(A) |
//! | FootPredLC, FootPred′, FootCompLC | \[Fᵝ → • ⊥, j, j \| -, -\] | each node with β ∈ adj(M) |
//! | SubstPredLC, SubstPred′, SubstCompLC | \[N → δ • A↓ ν, i, j \| p, q\] | the ⊤ of each α with A's label |
//!
//! [`deduct_tag::schema`] explains the look-ups.
//!
//! ```text
#![doc = include_str!("rules.txt")]
//! ```
//!
//! # Departures from the paper
//!
//! - Pred′ also stops at ⊥. As printed, FootComp never gets its premise when a word precedes the
//!   foot, so `(S "a")` and `(S "b" S*@NA)` do not derive `b a`.
//! - With that repair, \[F → • ⊥\] is derived wherever the paper's premise E >ℓ* ⊥ holds, so the foot
//!   steps take that one item as their trigger.
//! - Substitution is added, and all of Earley's departures hold here too.

mod corners;

use corners::Corners;
use deduct_core::{Rule, Schema, rules};
use deduct_earley::rules::{adj_comp, comp, foot_comp, ini, sc, subst_comp};
use deduct_earley::{Dotted, EarleyItem};
use deduct_tag::schema::{
    Deduction, Gap, Kind, Pos, Run, SelectedNode, Selection, Step, TagSchema,
};

/// The left-corner schema.
#[derive(Clone, Copy, Debug, Default)]
pub struct LeftCorner;

impl TagSchema for LeftCorner {
    fn name(&self) -> &str {
        "left-corner"
    }

    fn deduce(&self, trees: &Selection, run: Run<'_>) -> Deduction {
        run.schema(&System { g: trees, corners: Corners::new(trees) })
    }
}

struct System<'a> {
    g: &'a Selection,
    corners: Corners,
}

impl Schema for System<'_> {
    type Item = EarleyItem;
    type Label = Step;

    fn rules(&self) -> impl Rule<EarleyItem, Step> {
        let g = self.g;
        let unchanged = (ini(g), sc(g), comp(g), subst_comp(g), foot_comp(g), adj_comp(g));
        let subtree = self.filtered(
            ["PredLC", "Pred′", "CompLC"],
            |m| g.is_optional(m).then_some(m),
            |m| [m].into_iter(),
        );
        let adjunction = self.filtered(
            ["AdjPredLC", "AdjPred′", "AdjCompLC"],
            |a| g.is_adjoinable(a).then(|| g.alike(a)),
            |a| g.attachable(a).iter().copied(),
        );
        let foot = self.filtered(
            ["FootPredLC", "FootPred′", "FootCompLC"],
            |bottom| (g.kind(bottom) == Kind::Bottom).then(|| g.alike(bottom)),
            |bottom| g.sites(bottom).iter().copied(),
        );
        let substitution = self.filtered(
            ["SubstPredLC", "SubstPred′", "SubstCompLC"],
            |a| (g.kind(a) == Kind::Substitution).then(|| g.alike(a)),
            |a| g.attachable(a).iter().copied(),
        );
        (unchanged, subtree, adjunction, foot, substitution)
    }

    fn is_goal(&self, item: &EarleyItem) -> bool {
        item.is_goal(self.g)
    }

    fn notation(&self, item: &EarleyItem) -> String {
        item.notation(self.g)
    }
}

impl System<'_> {
    /// The three steps that replace one prediction. `trigger` picks the nodes after a dot that call
    /// for it, and `predicted` gives the nodes M for such a node.
    fn filtered<M: Iterator<Item = SelectedNode>>(
        &self,
        [pred_lc, pred, comp_lc]: [&'static str; 3],
        trigger: impl Fn(SelectedNode) -> Option<SelectedNode> + Copy,
        predicted: impl Fn(SelectedNode) -> M + Copy,
    ) -> impl Rule<EarleyItem, Step> {
        let Self { g, corners } = self;
        // Ini has already predicted the start trees at 0, and Comp would complete them a second time.
        let is_new = |m, j| j != Pos::START || !g.is_start(m);
        rules! {
            (pred_lc): {Dotted[d, _, j, _]}, a = trigger(g.wants(d)?)?, m in predicted(a), if is_new(m, j),
                &(v, next) in corners.below(m).words, (step, k) = g.scan(v, j)?
                => Dotted[next, j, k, Gap::NONE] @ step;

            (pred): {Dotted[d, _, j, _]}, a = trigger(g.wants(d)?)?, m in predicted(a), if is_new(m, j),
                &first in corners.below(m).stops
                => Dotted[first, j, j, Gap::NONE];

            (comp_lc): {Dotted[d, _, j, _]}, a = trigger(g.wants(d)?)?, m in predicted(a), if is_new(m, j),
                &(o, next) in corners.below(m).climbs,
                Dotted[e, j, k, f], o = g.completes(e)?, if corners.is_corner(o)
                => Dotted[next, j, k, f];
        }
    }
}

#[cfg(test)]
mod tests {
    use deduct_testing::{Check, Failure};

    use super::*;

    /// The schema with the paper's Pred′.
    struct AsPrinted;

    impl TagSchema for AsPrinted {
        fn name(&self) -> &str {
            "left-corner as printed"
        }

        fn deduce(&self, g: &Selection, run: Run<'_>) -> Deduction {
            run.schema(&Printed(System { g, corners: Corners::new(g) }))
        }
    }

    struct Printed<'a>(System<'a>);

    impl Schema for Printed<'_> {
        type Item = EarleyItem;
        type Label = Step;

        fn rules(&self) -> impl Rule<EarleyItem, Step> {
            let system @ System { g, corners } = &self.0;
            let reaches_bottom = move |m| {
                corners
                    .below(m)
                    .stops
                    .iter()
                    .filter_map(|&dot| g.wants(dot))
                    .find(|&p| g.kind(p) == Kind::Bottom)
            };
            let optional = move |m| g.is_optional(m).then_some(m);
            // Without a stop at ⊥, nothing comes of a node whose chain ends there.
            let useful = move |m| optional(m).filter(|&m| reaches_bottom(m).is_none());
            let subtree =
                system.filtered(["PredLC", "Pred′", "CompLC"], useful, |m| [m].into_iter());
            let attached = system.filtered(["AdjPredLC", "AdjPred′", "AdjCompLC"], Some, |a| {
                g.attachable(a).iter().copied()
            });
            let bottom = move |e| {
                if g.kind(e) == Kind::Bottom { Some(e) } else { reaches_bottom(optional(e)?) }
            };
            let foot =
                system.filtered(["FootPredLC", "FootPred′", "FootCompLC"], bottom, |bottom| {
                    g.sites(bottom).iter().copied()
                });
            (
                ini(g),
                sc(g),
                comp(g),
                subst_comp(g),
                foot_comp(g),
                adj_comp(g),
                subtree,
                attached,
                foot,
            )
        }

        fn is_goal(&self, item: &EarleyItem) -> bool {
            self.0.is_goal(item)
        }
    }

    #[test]
    fn the_kit_catches_a_prediction_that_does_not_stop_at_bottom() {
        let Err(Failure::Counterexample(found)) = Check::new().equivalent_to_reference(AsPrinted)
        else {
            panic!("not caught")
        };
        assert!(
            found.grammar().trees().len() <= 2
                && found.to_string().contains("# reference: accepted"),
            "{found}"
        );

        let grammar =
            deduct_formats::dtag::parse(r#"tree a = (S "a")  tree b = (S "b" S*@NA)"#).unwrap();
        let accepts = |schema: &'static dyn TagSchema, sentence| {
            deduct_tag::Parser::new(&grammar, schema)
                .unwrap()
                .recognize(sentence)
                .unwrap()
                .is_accepted()
        };
        assert_eq!(
            [accepts(&AsPrinted, "a"), accepts(&AsPrinted, "b a"), accepts(&LeftCorner, "b a")],
            [true, false, true]
        );
    }
}
