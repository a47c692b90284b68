//! Steps that merge or repeat.

use deduct_core::{Item, Rule, Schema, axiom, binary, item, labelled, side, unary};
use deduct_earley::Earley;
use deduct_tag::Parser;
use deduct_testing::properties::{Twins, distinct_steps, twin_steps};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct N(u8);
impl Item for N {}

#[derive(Clone, Copy, PartialEq)]
enum System {
    AxiomTwice,
    TwoRules,
    TwoLicensedRules,
    Prediction,
    TwoLabels,
}

impl Schema for System {
    type Item = N;
    type Label = f64;

    fn rules(&self) -> impl Rule<N, f64> {
        let under = move |system, n: &N| (*self == system && n.0 == 1).then_some(((), ()));
        let premise = move |system| item(move |n: &N| under(system, n));
        let licence = |wanted| side(move |n: &N| (n.0 == wanted).then_some(((), ())));
        let goal = || Some(labelled(N(9), 0.5));
        let weights: &[f64] = match self {
            Self::AxiomTwice => &[0.25, 0.25],
            Self::TwoLabels => &[0.25, 0.26],
            _ => &[0.25],
        };
        (
            axiom("One", move || weights.iter().map(|&weight| labelled(N(1), weight))),
            axiom("Others", || [N(2), N(3)]),
            unary("A", premise(Self::TwoRules), move |_| goal()),
            unary("B", premise(Self::TwoRules), move |_| goal()),
            binary("C", premise(Self::TwoLicensedRules), licence(2), move |(), (), ()| goal()),
            binary("D", premise(Self::TwoLicensedRules), licence(3), move |(), (), ()| goal()),
            unary(
                "Predict",
                side(|n: &N| (*self == Self::Prediction && n.0 < 3).then_some(n.0)),
                move |_| goal(),
            ),
        )
    }

    fn is_goal(&self, n: &N) -> bool {
        n.0 == 9
    }
}

#[test]
fn a_step_that_is_lost_or_counted_twice_is_named() {
    for (system, start, end) in [
        (System::AxiomTwice, "N(1) follows by One and again by One;", "count once"),
        (System::TwoRules, "N(9) follows from N(1) by A and again by B;", "count twice"),
        (
            System::TwoLicensedRules,
            "N(9) follows from N(1) by C (given N(2)) and again by D (given N(3));",
            "count once",
        ),
    ] {
        let message = distinct_steps(&system).unwrap_err().to_string();
        assert!(message.starts_with(start) && message.ends_with(end), "{message}");
    }
    assert_eq!(twin_steps(&System::TwoLabels), Ok(Vec::new()));
}

#[test]
fn predictions_merge_harmlessly_and_are_listed() {
    distinct_steps(&System::Prediction).unwrap();
    let [twins] = &twin_steps(&System::Prediction).unwrap()[..] else { panic!("not one pair") };
    assert_eq!((twins.item(), twins.rules(), twins.is_merged()), ("N(9)", ["Predict"; 2], true));

    let grammar = deduct_formats::dtag::parse(r#"tree a = (S "a")  tree b = (S S* "b")"#).unwrap();
    let all = Twins::of(&Parser::new(&grammar, Earley).unwrap().trace("a b b").unwrap());
    assert!(!all.is_empty() && all.iter().all(Twins::is_harmless));
}
