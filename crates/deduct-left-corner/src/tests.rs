//! The fault in the paper's Pred′.
//!
//! Tests that run the schema itself are in `tests/`, since here it would be compiled a second time.

use deduct_core::{Engine, Limits, Meter, rules};
use deduct_cyk::Cyk;
use deduct_earley::Dotted;
use deduct_formats::dtag;
use deduct_tag::schema::{Gap, Kind};
use deduct_tag::{Grammar, Input, Parser};
use deduct_testing::{Check, Failure, Recognizer};

use super::*;

/// The schema with the paper's Pred′.
struct Printed<'a>(System<'a>);

/// Only its verdict is needed, which compiles far sooner than all that a `TagSchema` can be asked.
fn accepts(grammar: &Grammar, input: &Input) -> bool {
    let g = Parser::new(grammar, Cyk).unwrap().select(input).unwrap();
    let printed = Printed(System {
        g: &g,
        corners: Corners::new(&g, &mut Meter::new(&Limits::none())).unwrap(),
    });
    Engine::new().recognize(&printed).unwrap().is_accepted()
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
    let printed = Recognizer::from_fn("as printed", accepts);
    let Err(Failure::Counterexample(found)) = Check::new().equivalent_to_reference(printed) else {
        panic!("not caught")
    };
    assert!(
        found.grammar().trees().len() <= 2 && found.to_string().contains("# reference: accepted"),
        "{found}"
    );

    let grammar = dtag::parse(r#"tree a = (S "a")  tree b = (S "b" S*@NA)"#).unwrap();
    assert_eq!(["a", "b a"].map(|input| accepts(&grammar, &input.into())), [true, false]);
}
