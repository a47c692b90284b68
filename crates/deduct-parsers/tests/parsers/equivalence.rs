//! Every schema against the reference. `PROPTEST_CASES=5000` makes the long run.

use deduct_parsers::{Earley, LeftCorner, SplitSpine, TagSchema, schemata};
use deduct_testing::{Check, Grammars, Recognizer};

fn general() -> impl Iterator<Item = &'static dyn TagSchema> {
    schemata().iter().copied().filter(|schema| schema.name() != SplitSpine.name())
}

fn cases() -> usize {
    std::env::var("PROPTEST_CASES").map_or(200, |cases| cases.parse().unwrap())
}

/// A tenth of the grammars and shorter sentences, for properties that need slow traces.
fn traced() -> Check {
    Check::new().with_cases(cases() / 10).with_max_length(5)
}

fn split_spine_checks() -> impl Iterator<Item = Check> {
    let classes = [Grammars::split_spine(), Grammars::wide_split_spine()];
    classes.into_iter().map(|grammars| traced().with_grammars(grammars))
}

#[test]
fn the_general_schemata_find_the_references_derivations() {
    // This is the longest test, so each half of the grammars has a thread.
    let half = cases().div_ceil(2);
    std::thread::scope(|scope| {
        for seed in [0, half as u64] {
            scope.spawn(move || {
                let check = Check::new().with_seed(seed).with_cases(half);
                let report = check.equivalent_to_reference(Recognizer::all(general())).unwrap();
                println!("{:?}: {report}", general().collect::<Vec<_>>());
                assert_eq!((report.refused(), report.undecided(), report.partial()), (0, 0, 0));
                assert!(report.features_refused() == 0 && report.with_clash() > 0);
            });
        }
    });
}

#[test]
fn split_spine_finds_the_whole_forest_on_its_class() {
    let report = Check::new()
        .with_grammars(Grammars::wide_split_spine())
        .equivalent_to_reference(SplitSpine)
        .unwrap();
    println!("split-spine on its class: {report}");
    assert_eq!((report.refused(), report.undecided(), report.partial()), (0, 0, 0));
    assert!(report.features_refused() == 0 && report.with_clash() > 0);
}

#[test]
fn split_spine_admits_the_papers_class_and_says_where_it_is_partial() {
    let report = Check::new()
        .with_grammars(Grammars::split_spine())
        .equivalent_to_reference(SplitSpine)
        .unwrap();
    println!("split-spine on the paper's class: {report}");
    assert!((report.refused(), report.undecided()) == (0, 0) && report.partial() > 0);
    assert!(report.features_refused() > 0 && report.with_features() > 0);
}

#[test]
fn split_spine_is_exact_or_refuses() {
    let report = Check::new().equivalent_to_reference(SplitSpine).unwrap();
    println!("split-spine on any grammar: {report}");
    assert!(report.refused() > 0 && report.undecided() == 0);
}

#[test]
fn no_schema_depends_on_the_agendas_order() {
    general().for_each(|schema| _ = traced().order_independent(schema).unwrap());
    split_spine_checks().for_each(|check| _ = check.order_independent(SplitSpine).unwrap());
}

#[test]
fn every_step_replays() {
    general().for_each(|schema| _ = traced().replays(schema).unwrap());
    split_spine_checks().for_each(|check| _ = check.replays(SplitSpine).unwrap());
}

#[test]
fn steps_merge_only_where_that_is_harmless() {
    general().for_each(|schema| _ = traced().distinct_steps(schema).unwrap());
    split_spine_checks().for_each(|check| _ = check.distinct_steps(SplitSpine).unwrap());
}

#[test]
fn left_corner_is_a_filter_on_earley() {
    traced().is_filter_of(LeftCorner, Earley).unwrap();
    assert!(traced().is_filter_of(Earley, LeftCorner).is_err());
}
