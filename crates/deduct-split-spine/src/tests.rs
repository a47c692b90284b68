//! The fault in the paper's Step 3.
//!
//! Tests that run the schema itself are in `tests/`, since here it would be compiled a second time.

use deduct_core::{Engine, Limits, Meter, rules};
use deduct_cyk::Cyk;
use deduct_formats::dtag;
use deduct_tag::schema::Gap;
use deduct_tag::{Grammar, Input, Parser};
use deduct_testing::{Check, Failure, Grammars, Recognizer};

use super::*;
use crate::item::HOME;

/// The schema with the paper's Step 3, which lets a right tree adjoin on the spine of a left tree.
struct Printed<'a>(Trees<'a>);

/// Only its verdict is needed, which compiles far sooner than all that a `TagSchema` can be asked.
fn accepts(grammar: &Grammar, input: &Input) -> bool {
    let g = Parser::new(grammar, Cyk).unwrap().select(input).unwrap();
    let printed =
        Printed(Trees::new(&g, &Analysis::of(grammar), &mut Meter::new(&Limits::none())).unwrap());
    Engine::new().recognize(&printed).unwrap().is_accepted()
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
    let printed = Recognizer::from_fn("as printed", accepts);
    let Err(Failure::Counterexample(found)) = check.equivalent_to_reference(printed) else {
        panic!("not caught")
    };
    assert!(
        found.grammar().trees().len() <= 3 && found.to_string().contains("# reference: rejected"),
        "{found}"
    );

    let grammar =
        dtag::parse(r#"tree c = (S "c")  tree l = (S "a" S*)  tree r = (S S* "b")"#).unwrap();
    assert!(accepts(&grammar, &"a b c".into()));
}
