//! The fault in the paper's Pred′, and the smallest case of each other departure.

use deduct_core::rules;
use deduct_earley::{Dotted, Earley};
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

fn parser(trees: &str, schema: &'static dyn TagSchema) -> Parser {
    Parser::new(&dtag::parse(trees).unwrap(), schema).unwrap()
}

fn items(parser: &Parser, sentence: &str) -> Vec<String> {
    parser.trace(sentence).unwrap().items().iter().map(|item| item.notation().into()).collect()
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

    let accepts = |schema, sentence| {
        let parser = parser(r#"tree a = (S "a")  tree b = (S "b" S*@NA)"#, schema);
        parser.recognize(sentence).unwrap().is_accepted()
    };
    assert_eq!(
        [accepts(&AsPrinted, "a"), accepts(&AsPrinted, "b a"), accepts(&LeftCorner, "b a")],
        [true, false, true]
    );
}

#[test]
fn a_start_tree_is_completed_once() {
    for (trees, sentence) in
        [(r#"tree a = (S@NA "a")"#, "a"), (r#"tree a = (S@NA "a")  tree b = (S S! "b")"#, "a b")]
    {
        let parse = parser(trees, &LeftCorner).parse(sentence).unwrap();
        assert_eq!(parse.count().unwrap().to_string(), "1");
    }
}

#[test]
fn a_shared_corner_climbs_only_to_the_parents_that_were_predicted() {
    let trees = r#"tree a = (S (E@NA "") "a" B!)  tree b = (B (E@NA "") "b")"#;
    let (ours, earleys) =
        (items(&parser(trees, &LeftCorner), "a b"), items(&parser(trees, &Earley), "a b"));
    let climbs: Vec<_> = ours.iter().filter(|item| item.contains("→ E •")).collect();
    assert_eq!(climbs, ["[S⟨a:0⟩ → E • 'a' B↓, 0, 0 | -, -]", "[B⟨b:0⟩ → E • 'b', 1, 1 | -, -]"]);
    assert!(ours.iter().all(|item| earleys.contains(item)));
}

#[test]
fn a_jump_passes_a_node_whose_trees_were_not_selected() {
    let parser = parser(r#"tree a = (S (N "a"))  tree b = (N "b" N*)"#, &LeftCorner);
    let stops = |parser: &Parser| items(parser, "a").iter().any(|item| item.contains("→ • N,"));
    assert_eq!([stops(&parser), stops(&parser.with_selection(false))], [false, true]);
}
