//! The fault in the paper's Step 3.
//!
//! Tests that run the schema itself are in `tests/`, since here it would be compiled a second time.

use deduct_core::rules;
use deduct_formats::dtag;
use deduct_tag::Parser;
use deduct_tag::schema::Gap;
use deduct_testing::{Check, Failure, Grammars};

use super::*;
use crate::item::HOME;

/// The schema with the paper's Step 3, which lets a right tree adjoin on the spine of a left tree.
struct AsPrinted;
struct Printed<'a>(Trees<'a>);

impl TagSchema for AsPrinted {
    fn name(&self) -> &str {
        "split-spine as printed"
    }

    fn deduce(&self, trees: &Selection, run: Run<'_>) -> Deduction {
        run.schema(&Printed(Trees::new(trees, &Analysis::of(trees.grammar()))))
    }
}

impl Schema for Printed<'_> {
    type Item = SpineItem;
    type Label = Step;

    fn rules(&self) -> impl Rule<SpineItem, Step> {
        let (trees, g) = (&self.0, self.0.g);
        let right_on_left = rules! {
            Right: SpineItem::Middle(n, h, i, k, Gap::NONE, HOME), if g.is_on_spine(n),
                SpineItem::OneSided(Direction::Right, beta, r, k, j), if g.takes(h.node, beta.node)
                => SpineItem::Middle(n, r, i, j, Gap::NONE, HOME) @ Step::stack_outwards(n);
        };
        (trees.rules(), right_on_left)
    }

    fn is_goal(&self, item: &SpineItem) -> bool {
        self.0.is_goal(item)
    }
}

#[test]
fn the_kit_catches_a_right_tree_on_a_left_spine() {
    let check = Check::new()
        .with_grammars(Grammars::split_spine())
        .with_level(deduct_testing::Level::Verdict);
    let Err(Failure::Counterexample(found)) = check.equivalent_to_reference(AsPrinted) else {
        panic!("not caught")
    };
    assert!(
        found.grammar().trees().len() <= 3 && found.to_string().contains("# reference: rejected"),
        "{found}"
    );

    let grammar = dtag::parse(r#"tree c = (S "c")  tree l = (S "a" S*)  tree r = (S S* "b")"#);
    let parser = Parser::new(&grammar.unwrap(), AsPrinted).unwrap();
    assert!(parser.recognize("a b c").unwrap().is_accepted());
}
