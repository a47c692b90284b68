//! AdjComp as the paper prints it.

use deduct_core::rules;
use deduct_tag::Parser;
use deduct_tag::schema::Gap;
use deduct_testing::{Check, Growth};

use super::rules::*;
use super::*;

struct AsPrinted;
struct Printed<'a>(&'a Selection);

impl TagSchema for AsPrinted {
    fn name(&self) -> &str {
        "earley as printed"
    }

    fn deduce(&self, trees: &Selection, run: Run<'_>) -> Deduction {
        run.schema(&Printed(trees))
    }
}

impl Schema for Printed<'_> {
    type Item = EarleyItem;
    type Label = Step;

    fn rules(&self) -> impl Rule<EarleyItem, Step> {
        let g = self.0;
        let adj_comp = rules! {
            AdjComp: Dotted[d, i, j, f], m = g.wants(d)?, if g.is_adjoinable(m),
                Dotted[e, k, l, h], m = g.completes(e)?,
                Dotted[b, j, n, Gap::new(k, l)], beta = g.completes(b)?, if g.is_auxiliary(beta),
                if g.takes(m, beta)
                => Dotted[g.advance(d), i, n, f.or(h)] @ Step::attach(m);
        };
        let substitution = (subst_pred(g), subst_comp(g));
        (
            adj_comp,
            ini(g),
            sc(g),
            pred(g),
            comp(g),
            substitution,
            adj_pred(g),
            foot_pred(g),
            foot_comp(g),
        )
    }

    fn is_goal(&self, item: &EarleyItem) -> bool {
        item.is_goal(self.0)
    }
}

#[test]
fn three_premises_are_joined_in_the_order_that_takes_six_positions() {
    let grammar = deduct_formats::dtag::parse(r#"tree a = (S "a")"#).unwrap();
    let adj_comp = &Parser::new(&grammar, AsPrinted).unwrap().inferences().unwrap()[0];
    assert_eq!((adj_comp.joins(), adj_comp.degree()), (Some("1 (2 3)"), Some(6)));
    assert_eq!(Growth::of_tag_schema(AsPrinted).unwrap().rule("AdjComp").unwrap().rounded(), 6);
}

#[test]
fn three_premises_give_the_same_derivations() {
    Check::new().with_cases(60).equivalent_to_reference(AsPrinted).unwrap();
    Check::new().with_cases(20).replays(AsPrinted).unwrap();
}
