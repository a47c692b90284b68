//! Many steps that differ only in their labels.

use std::cell::Cell;
use std::hash::{Hash, Hasher};

use deduct_core::{
    Cancellation, Count, Engine, EvaluationError, Item, Limits, Semiring, Stop, rules, schema,
};

#[derive(Clone, Debug, PartialEq, Eq, Hash, Item)]
struct Goal(u8);

const LABELS: u32 = 20_000;

/// A label that reports each comparison.
#[derive(Clone, Copy)]
struct Watched<'a, const HAS_HASH: bool>(u32, &'a dyn Fn());

impl<const HAS_HASH: bool> PartialEq for Watched<'_, HAS_HASH> {
    fn eq(&self, other: &Self) -> bool {
        self.1();
        self.0 == other.0
    }
}

impl Hash for Watched<'_, true> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.hash(hasher);
    }
}

#[test]
fn they_take_linear_work() {
    let compared = Cell::new(0);
    let report: &dyn Fn() = &|| compared.set(compared.get() + 1);
    let twice = rules!(Given: k in 0..2 * LABELS => Goal(0) @ Watched::<true>(k / 2, report));
    let (system, engine) = (schema(twice, |_| true), Engine::new());
    assert_eq!(engine.run(&system).values(|_| Count::one()).unwrap().total(), u64::from(LABELS));
    assert!(compared.take() < 2 * LABELS);
    assert_eq!(engine.run(&system).proofs().unwrap().forest().count(), u64::from(LABELS));
    assert!(compared.take() < 2 * LABELS);
}

#[test]
fn without_a_hash_they_heed_the_limits() {
    for builds_forest in [false, true] {
        let (compared, cancellation) = (Cell::new(0), Cancellation::new());
        let report: &dyn Fn() = &|| {
            compared.set(compared.get() + 1);
            cancellation.cancel();
        };
        let given = rules!(Given: k in 0..LABELS => Goal(0) @ Watched::<false>(k, report));
        let limits = Limits::none().with_cancellation(cancellation.clone());
        let (system, engine) = (schema(given, |_| true), Engine::new().with_limits(limits.clone()));
        if builds_forest {
            let forest = engine.run(&system).proofs().unwrap().forest_within(&limits);
            assert_eq!(forest.err(), Some(Stop::Cancelled));
        } else {
            let error = engine.run(&system).values(|_| true).unwrap_err();
            assert!(
                matches!(error, EvaluationError::Interrupted(run) if run.stop() == Stop::Cancelled)
            );
        }
        assert!(compared.get() < 2 * LABELS);
    }
}

#[test]
fn a_label_may_take_its_type_from_the_schema() {
    #[derive(Clone, Copy, PartialEq)]
    struct Score(f64);
    impl From<u8> for Score {
        fn from(number: u8) -> Self {
            Self(number.into())
        }
    }
    let system = schema(rules!(Given: k in 0..3u8 => Goal(0) @ k.into()), |_| true);
    let best = Engine::new().run(&system).best(|Score(score)| -score).unwrap();
    assert_eq!(best.proof().map(|proof| proof.cost()), Some(-2.0));
}
