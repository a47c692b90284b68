//! Comparing two recognizers for any formalism.

use std::fmt::Debug;

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::sentences::shortenings;
use super::{Check, Disagreement, Failure, Level, Outcome, Report, panics};

/// The most grammars that shrinking tries.
const SHRINK_STEPS: usize = 10_000;

/// How one case failed.
struct Fault<W> {
    sentence: Vec<W>,
    finding: String,
    is_panic: bool,
}

/// Gives the verdict on which both recognizers agree, if they have one.
type Comparison<'a, G, W> = dyn Fn(&G, &[W]) -> Result<Option<bool>, Fault<W>> + 'a;

impl Check {
    /// Checks that two recognizers for any formalism agree. Each grammar is drawn from `grammars`, and
    /// tried on the `sentences` for it. A failure is shrunk, and a run that accepts nothing is vacuous.
    ///
    /// The number of cases, the seed and a set length apply. At [`Level::Verdict`] only verdicts are
    /// compared, and at any other the whole [`Outcome`].
    ///
    /// ```
    /// use deduct_testing::{Check, strings};
    ///
    /// // A grammar is a number, and derives the strings with that many `a`s.
    /// let report = Check::new().equivalent_on(
    ///     0..4usize,
    ///     |_| strings(&['a', 'b'], 4),
    ///     |&n, words| words.iter().filter(|&&word| word == 'a').count() == n,
    ///     |&n, words| words.split(|&word| word == 'a').count() == n + 1,
    /// )?;
    /// assert!(report.accepted() > 0);
    /// # Ok::<(), deduct_testing::Failure>(())
    /// ```
    pub fn equivalent_on<G: Debug, W: Clone + Debug, O: Outcome>(
        &self,
        grammars: impl Strategy<Value = G>,
        sentences: impl Fn(&G) -> Vec<Vec<W>>,
        first: impl Fn(&G, &[W]) -> O,
        second: impl Fn(&G, &[W]) -> O,
    ) -> Result<Report, Failure> {
        let level = if self.level == Level::Verdict { Level::Verdict } else { O::LEVEL };
        let compare = |grammar: &G, words: &[W]| {
            let fault = |finding, is_panic| Fault { sentence: words.to_vec(), finding, is_panic };
            let (ours, theirs) = panics::caught(|| (first(grammar, words), second(grammar, words)))
                .map_err(|panic| fault(panic, true))?;
            let Some((a, b)) = ours.verdict().zip(theirs.verdict()) else { return Ok(None) };
            if a != b || (self.level > Level::Verdict && ours != theirs) {
                return Err(fault(format!("first: {ours:?}\nsecond: {theirs:?}"), false));
            }
            Ok(Some(a))
        };
        let try_all = |grammar: &G, report: &mut Report| {
            let mut all = sentences(grammar);
            all.retain(|words| self.max_length.is_none_or(|most| words.len() <= most));
            all.sort_by_key(Vec::len);
            all.iter().try_for_each(|words| {
                compare(grammar, words).map(|verdict| report.note(verdict, words.len()))
            })
        };

        let mut report = Report { level: Some(level), ..Report::default() };
        for seed in self.seeds() {
            let config = Config {
                rng_seed: RngSeed::Fixed(seed),
                failure_persistence: None,
                ..Config::default()
            };
            report.grammars += 1;
            let Ok(tree) = grammars.new_tree(&mut TestRunner::new(config)) else {
                report.refused += 1;
                continue;
            };
            if let Err(fault) = try_all(&tree.current(), &mut report) {
                let (grammar, fault) =
                    simplest(tree, fault, |grammar| try_all(grammar, &mut Report::default()).err());
                let Fault { sentence, finding, .. } = shortest(&grammar, fault, &compare);
                let (grammar, sentence) = (format!("{grammar:?}"), format!("{sentence:?}"));
                return Err(Failure::Disagreement(Disagreement {
                    grammar,
                    sentence,
                    finding,
                    seed,
                }));
            }
        }
        if report.accepted == 0 { Err(Failure::Vacuous(report)) } else { Ok(report) }
    }
}

impl Report {
    /// Counts a case of another formalism that did not fail.
    fn note(&mut self, verdict: Option<bool>, length: usize) {
        self.bounds.length = self.bounds.length.max(length);
        self.undecided += usize::from(verdict.is_none());
        self.cases += usize::from(verdict.is_some());
        if verdict == Some(true) {
            self.accepted += 1;
            self.reached.length = self.reached.length.max(length);
        }
    }
}

/// The simplest grammar of `tree` that still fails.
fn simplest<T: ValueTree, F>(
    mut tree: T,
    fault: F,
    fails: impl Fn(&T::Value) -> Option<F>,
) -> (T::Value, F) {
    let mut smallest = (tree.current(), fault);
    let mut failed = true;
    for _ in 0..SHRINK_STEPS {
        if !(if failed { tree.simplify() } else { tree.complicate() }) {
            break;
        }
        let grammar = tree.current();
        failed = fails(&grammar).map(|fault| smallest = (grammar, fault)).is_some();
    }
    smallest
}

/// Drops words while the case fails in the same way. The recognizers need not be meant for every
/// sentence, so a new panic does not count, and one word stays.
fn shortest<G, W: Clone>(
    grammar: &G,
    mut fault: Fault<W>,
    compare: &Comparison<'_, G, W>,
) -> Fault<W> {
    loop {
        let shorter = shortenings(&fault.sentence).into_iter().filter(|words| !words.is_empty());
        let mut faults = shorter.filter_map(|words| compare(grammar, &words).err());
        match faults.find(|new| !new.is_panic && !fault.is_panic || new.finding == fault.finding) {
            Some(new) => fault = new,
            None => return fault,
        }
    }
}
