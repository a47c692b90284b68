//! The fault in the paper's Pred′.
//!
//! Tests that run the schema itself are in `tests/`, since here it would be compiled a second time.

use deduct_core::rules;
use deduct_earley::Dotted;
use deduct_formats::dtag;
use deduct_tag::Parser;
use deduct_tag::schema::{Gap, Kind};
use deduct_testing::{Check, Failure};

use super::*;

/// The schema with the paper's Pred′.
struct AsPrinted;
struct Printed<'a>(System<'a>);

impl TagSchema for AsPrinted {
    fn name(&self) -> &str {
        "left-corner as printed"
    }

    fn deduce(&self, g: &Selection, run: Run<'_>) -> Deduction {
        run.schema(&Printed(System { g, corners: Corners::new(g) }))
    }
}

impl Schema for Printed<'_> {
    type Item = EarleyItem;
    type Label = Step;

    fn rules(&self) -> impl Rule<EarleyItem, Step> {
        let System { g, corners } = &self.0;
        let pred = rules! {
            "Pred′": {Dotted[d, _, j, _]}, m = g.wants(d)?, if g.is_optional(m),
                &first in corners.chains.stops(corners.jump(m)), if g.kind(g.wants(first)?) != Kind::Bottom
                => Dotted[first, j, j, Gap::NONE];
        };
        let unchanged = (ini(g), sc(g), subst_comp(g), foot_comp(g), adj_comp(g));
        let jumps = (pred_lc(g, corners), pred, cross_pred(g, corners));
        (unchanged, comp(g, corners), jumps, comp_lc(g, corners))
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
        found.grammar().trees().len() <= 2 && found.to_string().contains("# reference: accepted"),
        "{found}"
    );

    let grammar = dtag::parse(r#"tree a = (S "a")  tree b = (S "b" S*@NA)"#).unwrap();
    let parser = Parser::new(&grammar, AsPrinted).unwrap();
    assert_eq!(
        ["a", "b a"].map(|input| parser.recognize(input).unwrap().is_accepted()),
        [true, false]
    );
}
