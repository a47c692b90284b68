//! The laws of unification, on random structures with sharing and cycles.

use deduct_features::{Features, Names, Scope, Structure, Term, Unifier};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn descriptions() -> impl Strategy<Value = Features> {
    let path = prop::collection::vec(prop::sample::select(vec!["f", "g", "h"]), 1..3);
    let atoms = prop::sample::subsequence(vec!["a", "b", "c"], 1..=3)
        .prop_map(|atoms| Term::Atoms(atoms.into_iter().map(String::from).collect()));
    let variable =
        prop::sample::select(vec!["x", "y"]).prop_map(|name| Term::Variable(name.into()));
    prop::collection::vec((path, prop_oneof![1 => atoms, 2 => variable]), 0..4).prop_map(|terms| {
        terms.into_iter().fold(Features::new(), |mut features, (path, term)| {
            features.push(path, term);
            features
        })
    })
}

/// The unification of all descriptions. With `snapshots`, each step goes through one.
fn unified(all: [&Features; 3], snapshots: bool) -> Option<Structure> {
    let (names, mut unifier) = (Names::from_iter(all), Unifier::new());
    let mut whole = unifier.fresh();
    for features in all {
        let next = unifier.build(features, &names).ok()?;
        unifier.unify(whole, next).ok()?;
        if snapshots {
            let (snapshot, mut roots) = (unifier.snapshot(&[whole]), Vec::new());
            unifier.clear();
            unifier.restore(&snapshot, &mut roots);
            whole = roots[0];
        }
    }
    Some(unifier.snapshot(&[whole]))
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn order_repetition_and_snapshots_do_not_matter(a in descriptions(), b in descriptions(), c in descriptions()) {
        let expected = unified([&a, &b, &c], false);
        prop_assert_eq!(&unified([&c, &a, &b], false), &expected);
        prop_assert_eq!(&unified([&b, &c, &a], true), &expected);
        prop_assert_eq!(unified([&a, &b, &a], false), unified([&b, &a, &b], true));
    }
}

#[test]
fn sharing_lasts_and_alternatives_intersect() {
    let shared = Features::new().with_variable(["f"], "x").with_variable(["g"], "x");
    let (f, g) = (
        Features::new().with_atoms(["f"], ["a", "b"]),
        Features::new().with_atoms(["g"], ["b", "c"]),
    );
    assert_eq!(
        unified([&shared, &f, &g], true),
        unified(
            [&f.clone().with_atoms(["f"], ["b"]), &g.clone().with_atoms(["g"], ["b"]), &g],
            false
        )
    );
    assert_eq!(unified([&shared, &f, &Features::new().with_atoms(["g"], ["c"])], true), None);
    assert_eq!(
        unified([&shared, &f, &Features::new().with_variable(["g", "h"], "y")], true),
        None,
        "an atom is no structure"
    );
}

#[test]
fn deep_and_cyclic_structures_do_not_overflow() {
    let looped = |length| {
        Features::new()
            .with_variable([""; 0], "x")
            .with_variable(vec!["next"; length], "x")
            .with_atoms(["tag"], ["a"])
    };
    let (long, short) = (looped(300_000), looped(7));
    let (names, mut unifier) = (Names::from_iter([&long]), Unifier::new());
    let value = unifier.build(&long, &names).unwrap();
    assert!(unifier.snapshot(&[value]).bytes() > 300_000);
    unifier.describe(value, &short, &names, &mut Scope::default()).unwrap();
    // The two lengths have no common divisor, so the loop collapses to one step.
    let tight = unifier.build(&looped(1), &names).unwrap();
    assert_eq!(unifier.snapshot(&[value]), unifier.snapshot(&[tight]));
    assert_eq!(unifier.resolved(value, &names).to_string(), "[tag=a]");
}

#[test]
fn an_empty_structure_takes_features_but_is_no_atom() {
    let features = Features::new().with_atoms(["f"], ["a"]);
    let (path, atom) = features.terms().next().unwrap();
    let (names, mut unifier) = (Names::from_iter([&features]), Unifier::new());
    let (outer, other) = (unifier.empty_structure(), unifier.empty_structure());
    unifier.demand(outer, path, atom, &names, &mut Scope::default()).unwrap();
    assert_eq!(unifier.resolved(outer, &names), features);
    assert!(unifier.demand(other, &[], atom, &names, &mut Scope::default()).is_err());
}
