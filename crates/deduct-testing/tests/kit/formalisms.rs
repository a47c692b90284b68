//! The harness for other formalisms. A grammar here is a list of words, and derives their concatenations.

use deduct_testing::{Check, Disagreement, Failure, Level, Report, strings};
use proptest::collection::vec;
use proptest::prelude::*;

type Words = Vec<Vec<u8>>;

fn grammars() -> impl Strategy<Value = Words> {
    vec(vec(0..2u8, 1..3), 1..5)
}

fn count(words: &Words, input: &[u8]) -> u64 {
    let rests = words.iter().filter_map(|word| input.strip_prefix(&word[..]));
    u64::from(input.is_empty()) + rests.map(|rest| count(words, rest)).sum::<u64>()
}

fn against(check: &Check, other: impl Fn(&Words, &[u8]) -> u64) -> Result<Report, Failure> {
    check.equivalent_on(grammars(), |_| strings(&[0, 1], 4), count, other)
}

#[track_caller]
fn disagreement(result: Result<Report, Failure>) -> Disagreement {
    match result {
        Err(Failure::Disagreement(found)) => found,
        other => panic!("no disagreement: {other:?}"),
    }
}

#[test]
fn a_disagreement_is_shrunk_and_can_be_run_again() {
    let once = |words: &Words, input: &[u8]| count(words, input).min(1);
    let found = disagreement(against(&Check::new(), once));
    assert_eq!(found.grammar().matches('[').count(), 3, "{found}");
    assert!(found.to_string().contains("first: 2\nsecond: 1\nseed: "), "{found}");
    let again = disagreement(against(&Check::new().with_seed(found.seed()).with_cases(1), once));
    assert_eq!(again.to_string(), found.to_string());

    let report =
        against(&Check::new().with_level(Level::Verdict).with_max_length(3), once).unwrap();
    assert!(
        report.to_string().ends_with("compared by verdicts; bounds: 3 words; reached: 3 words")
    );
}

#[test]
fn a_given_sentence_is_shrunk() {
    let long = |_: &_| vec![vec![0; 30]];
    let found = Check::new().equivalent_on(Just(()), long, |_, _| true, |_, input| input.len() < 7);
    assert_eq!(disagreement(found).sentence(), "[0, 0, 0, 0, 0, 0, 0]");
}

#[test]
fn a_panic_is_a_finding() {
    let found = disagreement(against(&Check::new(), |words, input| count(words, &input[1..])));
    assert_eq!((found.grammar(), found.sentence()), ("[[0]]", "[]"));
    assert!(found.to_string().contains("panicked: "), "{found}");
}

#[test]
fn a_run_that_accepts_nothing_is_vacuous() {
    for outcome in [Some(false), None] {
        let same = |_: &Words, _: &[u8]| outcome;
        let result = Check::new().equivalent_on(grammars(), |_| strings(&[0, 1], 2), same, same);
        assert!(matches!(result, Err(Failure::Vacuous(_))));
    }
}
