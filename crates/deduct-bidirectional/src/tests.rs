//! The fault in the paper's Adjoiner.
//!
//! Tests that run the schema itself are in `tests/`, since here it would be compiled a second time.

use deduct_core::{Engine, Limits, Meter, rules};
use deduct_cyk::Cyk;
use deduct_formats::dtag;
use deduct_tag::schema::Gap;
use deduct_tag::{Grammar, Input, Parser};
use deduct_testing::{Check, Failure, Grammars, Level, Recognizer};

use super::*;
use crate::state::State::{Above, Below};

/// The schema with the paper's Adjoiner, which cannot tell that a node has had its adjunction. It
/// has no look-ahead either.
struct Printed<'a>(System<'a>);

/// Only its verdict is needed, which compiles far sooner than all that a `TagSchema` can be asked.
fn accepts(grammar: &Grammar, input: &Input) -> bool {
    let g = Parser::new(grammar, Cyk).unwrap().select(input).unwrap();
    let printed = Printed(System {
        ahead: LookAhead::blind(&g),
        ..System::new(&g, &mut Meter::new(&Limits::none())).unwrap()
    });
    Engine::new().recognize(&printed).unwrap().is_accepted()
}

impl Schema for Printed<'_> {
    type Item = State;
    type Label = Step;

    fn rules(&self) -> impl Rule<State, Step> {
        let g = self.0.g;
        let again = rules! {
            Adjoiner: Above(n, k, l, f), Below(beta, i, j, Gap::new(k, l)), if g.takes(n, beta)
                => Above(n, i, j, f) @ Step::attach(n);
        };
        (self.0.rules(), again)
    }

    fn is_goal(&self, state: &State) -> bool {
        self.0.is_goal(state)
    }
}

#[test]
fn the_kit_catches_adjoining_twice() {
    let check = Check::new().with_grammars(Grammars::lexicalized()).with_level(Level::Verdict);
    let printed = Recognizer::from_fn("as printed", accepts);
    let Err(Failure::Counterexample(found)) = check.equivalent_to_reference(printed) else {
        panic!("not caught")
    };
    assert!(
        found.grammar().trees().len() <= 3 && found.to_string().contains("# reference: rejected"),
        "{found}"
    );

    let grammar =
        dtag::parse(r#"tree e = (S "e")  tree wrap = (S@NA "a" (S "b" S*@NA "c") "d")"#).unwrap();
    assert!(accepts(&grammar, &"a b a b e c d c d".into()));
}
