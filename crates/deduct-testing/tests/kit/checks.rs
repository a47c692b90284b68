//! Functions as recognizers, refusals, vacuity, and the properties of any schema.

use std::sync::atomic::{AtomicUsize, Ordering};

use deduct_core::{Rule, Schema, axiom, item, unary};
use deduct_cyk::Cyk;
use deduct_earley::Earley;
use deduct_tag::schema::{Deduction, Run, Selection};
use deduct_tag::{Parser, Refusal, TagSchema};
use deduct_testing::properties::{is_filter_of, order_independent, replays};
use deduct_testing::{Check, Failure, Grammars, Level, Recognizer};

use crate::counterexample;
use crate::mutants::Fault;

fn accepts(grammar: &deduct_tag::Grammar, input: &deduct_tag::Input) -> bool {
    Parser::new(grammar, Cyk).unwrap().recognize(input).unwrap().is_accepted()
}

#[test]
fn a_failure_prints_a_grammar_that_can_be_pasted() {
    let short =
        Recognizer::from_fn("short", |grammar, input| input.len() < 2 && accepts(grammar, input));
    let found = counterexample(
        Check::new().with_grammars(Grammars::lexicalized()).equivalent(short, Earley),
    );
    let text = found.to_string();
    assert!(accepts(&deduct_formats::dtag::parse(&text).unwrap(), found.sentence()));
    assert_eq!(found.sentence().len(), 2);
    for line in [
        "# sentence: ",
        "# short: rejected",
        "# earley: accepted, derivations: ",
        "# a derivation: (a",
        "# seed: ",
    ] {
        assert!(text.contains(line), "{text}");
    }
}

#[test]
fn refusals_are_counted_and_not_passed() {
    struct Picky;
    impl TagSchema for Picky {
        fn name(&self) -> &str {
            "picky"
        }

        fn deduce(&self, trees: &Selection, run: Run<'_>) -> Deduction {
            Cyk.deduce(trees, run)
        }

        fn admit(&self, grammar: &deduct_tag::Grammar) -> Result<(), Refusal> {
            if grammar.trees().len() < 5 { Ok(()) } else { Err(Refusal::new("too many trees")) }
        }
    }
    let report = Check::new().with_cases(40).equivalent_to_reference(Picky).unwrap();
    assert_eq!(
        report.refused(),
        (0..40).filter(|&seed| Grammars::any().generate(seed).trees().len() >= 5).count()
    );
    assert!(
        report.refused() > 0
            && report.accepted() > report.with_adjunction()
            && report.with_adjunction() > report.with_spine_adjunction()
    );

    let result = Check::new()
        .with_cases(10)
        .equivalent_to_reference(Recognizer::from_fn("none", |_, _| None));
    assert!(
        matches!(result, Err(Failure::Vacuous(report)) if report.undecided() > 0 && report.cases() == 0)
    );
}

#[test]
fn a_run_that_never_adjoins_on_a_spine_is_vacuous() {
    let check = Check::new().with_cases(20);
    assert!(matches!(
        check.clone().with_grammars(Grammars::any().with_trees(1)).equivalent(Cyk, Earley),
        Err(Failure::Vacuous(_))
    ));
    check.with_grammars(Grammars::any().with_adjunction(false)).equivalent(Cyk, Earley).unwrap();
}

#[test]
fn the_report_says_what_was_compared_and_within_which_bounds() {
    let count = |grammar: &_, input: &deduct_tag::Input| {
        Parser::new(grammar, Cyk).ok()?.parse(input).ok()?.count().cloned()
    };
    let grammars = Grammars::any().with_trees(5).with_depth(2).with_branching(4);
    let check = Check::new().with_cases(18).with_grammars(grammars).with_max_length(6);
    for (recognizer, asked, compared) in [
        (Recognizer::from_fn("verdict", accepts), Level::Count, Level::Verdict),
        (Recognizer::from_count_fn("count", count), Level::Derivations, Level::Count),
        (Cyk.into(), Level::Count, Level::Count),
    ] {
        let report = check.clone().with_level(asked).equivalent_to_reference(recognizer).unwrap();
        assert_eq!(report.level(), Some(compared));
        let end = format!(
            "compared by {compared}; bounds: 5 trees, depth 2, 4 children, 6 words; reached"
        );
        assert!(report.to_string().contains(&end), "{report}");
        assert_eq!(report.reached(), report.bounds());
    }
    assert_eq!(check.with_cases(6).replays(Cyk).unwrap().level(), None);
}

#[test]
fn a_function_that_miscounts_is_caught() {
    let at_most_one = Recognizer::from_count_fn("once", |grammar, input| {
        Some(u64::from(accepts(grammar, input)).into())
    });
    let found = counterexample(Check::new().equivalent_to_reference(at_most_one));
    assert!(found.to_string().contains("# once: accepted, derivations: 1"), "{found}");
}

#[test]
fn no_sentence_is_longer_than_asked_even_while_shrinking() {
    let wrong = Recognizer::from_fn("wrong", |grammar, input| {
        assert!(input.len() <= 5);
        input.len() < 5 && accepts(grammar, input)
    });
    let found = counterexample(Check::new().with_max_length(5).equivalent_to_reference(wrong));
    assert!(found.to_string().contains("# wrong: rejected"), "{found}");
}

#[test]
fn the_filter_relation_has_a_direction() {
    let found = counterexample(Check::new().is_filter_of(Fault::AcceptsAnyLabel, Earley));
    assert!(found.to_string().contains("only the filter derives [⊤"), "{found}");
    assert!(
        is_filter_of(
            &Numbers { limit: 3, stateful: false },
            &Numbers { limit: 5, stateful: false }
        )
        .is_ok()
    );
    let violation = is_filter_of(
        &Numbers { limit: 5, stateful: false },
        &Numbers { limit: 3, stateful: false },
    )
    .unwrap_err();
    assert_eq!(violation.to_string(), "only the filter derives (3, 0)");
}

/// Pairs each number with itself, or with how many came before it.
struct Numbers {
    limit: usize,
    stateful: bool,
}

impl Schema for Numbers {
    type Item = (usize, usize);
    type Label = ();

    fn rules(&self) -> impl Rule<(usize, usize)> {
        let before = AtomicUsize::new(0);
        let stamp = move |n| {
            [(
                n,
                1 + if self.stateful {
                    before.fetch_add(1, Ordering::Relaxed) % 2 * (n % 3)
                } else {
                    n
                },
            )]
        };
        (
            axiom("Number", || (0..self.limit).map(|n| (n, 0))),
            unary("Stamp", item(|&(n, k): &(usize, usize)| (k == 0).then_some(n)), stamp),
        )
    }

    fn is_goal(&self, _: &(usize, usize)) -> bool {
        true
    }
}

#[test]
fn a_rule_that_keeps_state_depends_on_the_order() {
    order_independent(&Numbers { limit: 4, stateful: false }).unwrap();
    replays(&Numbers { limit: 4, stateful: false }).unwrap();
    let violation = order_independent(&Numbers { limit: 4, stateful: true }).unwrap_err();
    assert_eq!(
        violation.to_string(),
        "in the order Lifo, unlike in the default one, (1, 2) is not derived"
    );
}

#[test]
fn a_rule_that_keeps_state_does_not_replay() {
    #[derive(Clone, Debug, PartialEq, Eq, Hash)]
    struct Ticket(usize);
    impl deduct_core::Item for Ticket {}
    struct Dispenser(AtomicUsize);
    impl Schema for Dispenser {
        type Item = Ticket;
        type Label = ();

        fn rules(&self) -> impl Rule<Ticket> {
            axiom("Draw", || [Ticket(self.0.fetch_add(1, Ordering::Relaxed))])
        }

        fn is_goal(&self, _: &Ticket) -> bool {
            true
        }
    }
    assert!(
        replays(&Dispenser(AtomicUsize::new(0)))
            .unwrap_err()
            .to_string()
            .starts_with("Ticket(0) does not follow by Draw")
    );
}
