//! Trying a property on many grammars and sentences, and shrinking a failure.

#[cfg(feature = "proptest")]
mod formalism;
mod lattices;
mod outcome;
mod panics;
mod recognizer;
mod report;
mod sentences;
mod shrink;

use std::sync::Arc;

use deduct_tag::{GaveUp, Grammar, Input, Order, Parser, TagSchema};
pub use outcome::{Disagreement, Outcome};
use recognizer::variants;
pub use recognizer::{Level, Recognizer};
pub use report::{Bounds, Counterexample, Failure, Report};
pub use sentences::strings;

use crate::grammars::Shape;
use crate::properties::{
    ORDERS, Violation, extra_item, filters, same_runs, trace_has_distinct_steps, trace_replays,
};
use crate::reference::Budget;
use crate::{Grammars, Reference, ReferenceAnswer};

/// A counterexample with more trees than this is worth a search for a smaller one.
const SMALL: usize = 3;

/// The most words in a sentence, unless that is set.
const MAX_LENGTH: usize = 72;

/// How many of a grammar's sentences are tried again with features.
const FEATURE_SENTENCES: usize = 6;

/// A property test over random grammars.
///
/// Each grammar is tried on all short strings, on longer sentences that it derives, and on near
/// misses of those. A schema is tried with tree selection and sharing, and without, and on each
/// grammar with features and without.
#[derive(Clone, Debug)]
pub struct Check {
    grammars: Grammars,
    cases: usize,
    seed: u64,
    level: Level,
    max_length: Option<usize>,
}

/// Why one case did not pass.
enum Trial {
    Refused,
    GaveUp,
    /// With lines that say how.
    Failed(Vec<String>),
}

impl From<GaveUp> for Trial {
    fn from(_: GaveUp) -> Self {
        Self::GaveUp
    }
}

/// What became of a grammar.
enum Attempt {
    /// With the sentences that it derives in few enough ways to list them.
    Passed(Vec<Input>),
    Refused,
    Failed(Counterexample),
}

/// Tries one case, and says whether it passed with only part of a forest.
type Property<'a> = dyn Fn(&Grammar, &Input, &ReferenceAnswer) -> Result<bool, Trial> + 'a;

impl Default for Check {
    fn default() -> Self {
        Self::new()
    }
}

impl Check {
    /// A check on [`Grammars::any`], from seed 0, down to [`Level::Derivations`], with sentences of up
    /// to 72 words. It draws 200 grammars, or as many as the variable `PROPTEST_CASES` says.
    pub fn new() -> Self {
        let cases = std::env::var("PROPTEST_CASES")
            .ok()
            .and_then(|cases| cases.parse().ok())
            .unwrap_or(200);
        Self {
            grammars: Grammars::any(),
            cases,
            seed: 0,
            level: Level::Derivations,
            max_length: None,
        }
    }

    /// Sets the kind of grammars.
    #[must_use]
    pub fn with_grammars(mut self, grammars: Grammars) -> Self {
        self.grammars = grammars;
        self
    }

    /// Sets how many grammars are drawn.
    #[must_use]
    pub fn with_cases(mut self, grammars: usize) -> Self {
        self.cases = grammars;
        self
    }

    /// Sets the first grammar's seed. The others have the numbers after it.
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Sets how closely recognizers must agree. A function gives only verdicts, or counts, and
    /// [`Report::level`] says what was compared.
    #[must_use]
    pub fn with_level(mut self, level: Level) -> Self {
        self.level = level;
        self
    }

    /// Sets the most words that a sentence has.
    #[must_use]
    pub fn with_max_length(mut self, words: usize) -> Self {
        self.max_length = Some(words);
        self
    }

    /// Checks that `recognizer` agrees with the [`Reference`].
    pub fn equivalent_to_reference(
        &self,
        recognizer: impl Into<Recognizer>,
    ) -> Result<Report, Failure> {
        self.equivalent(recognizer, Recognizer::REFERENCE)
    }

    /// Checks that two recognizers agree with each other.
    pub fn equivalent(
        &self,
        first: impl Into<Recognizer>,
        second: impl Into<Recognizer>,
    ) -> Result<Report, Failure> {
        let (first, second) = (first.into(), second.into());
        let level = self.level.min(first.level()).min(second.level());
        let report = Report { level: Some(level), ..Report::default() };
        // deduct unifies for a schema, by its steps. A function may know nothing of features, and a
        // schema needs no steps for a verdict or a count.
        let features = self.grammars.features.unwrap_or(level == Level::Derivations);
        self.run_with(report, features, &|grammar, input, reference| {
            let ours = first.answers(grammar, input, reference, self.level)?;
            let theirs = second.answers(grammar, input, reference, self.level)?;
            match ours.iter().find_map(|ours| {
                theirs.iter().find_map(|theirs| ours.difference(theirs, self.level))
            }) {
                Some(findings) => Err(Trial::Failed(findings)),
                None => Ok(ours.iter().chain(&theirs).any(|answer| answer.is_partial())),
            }
        })
    }

    /// Checks that the items, firings and derivations of `schema` are the same in every agenda order.
    pub fn order_independent(&self, schema: impl TagSchema + 'static) -> Result<Report, Failure> {
        self.each_parser(schema, |parser, input| {
            let run = |order| {
                let parser = parser.clone().with_order(order);
                Ok::<_, GaveUp>((
                    parser.trace(input)?,
                    format!("{:?}", parser.parse(input)?.count()),
                ))
            };
            let first = run(Order::default())?;
            let others = ORDERS.into_iter().map(|order| Ok(same_runs(&first, &run(order)?, order)));
            others.collect::<Result<Result<(), _>, _>>()
        })
    }

    /// Checks that every step that `schema` records follows from its premises by its rule.
    pub fn replays(&self, schema: impl TagSchema + 'static) -> Result<Report, Failure> {
        self.each_parser(schema, |parser, input| Ok(trace_replays(&parser.trace(input)?)))
    }

    /// Checks that no steps of `schema` repeat, or merge other than harmlessly. See
    /// [`distinct_steps`](crate::properties::distinct_steps).
    pub fn distinct_steps(&self, schema: impl TagSchema + 'static) -> Result<Report, Failure> {
        self.each_parser(schema, |parser, input| {
            Ok(trace_has_distinct_steps(&parser.trace(input)?))
        })
    }

    /// Checks that `filter` derives only items that `schema` derives, and gives the same verdicts.
    /// Items are compared by their notation.
    pub fn is_filter_of(
        &self,
        filter: impl TagSchema + 'static,
        schema: impl TagSchema + 'static,
    ) -> Result<Report, Failure> {
        let schemata: [Arc<dyn TagSchema>; 2] = [Arc::new(filter), Arc::new(schema)];
        self.run(&|grammar, input, _| {
            for ((name, filter), (_, schema)) in
                variants(grammar, &schemata[0])?.into_iter().zip(variants(grammar, &schemata[1])?)
            {
                let (fewer, all) = (filter.trace(input)?, schema.trace(input)?);
                filters(extra_item(&fewer, &all), fewer.is_accepted(), all.is_accepted())
                    .map_err(|violation| violated(&name, violation))?;
            }
            Ok(false)
        })
    }

    fn each_parser(
        &self,
        schema: impl TagSchema + 'static,
        holds: impl Fn(&Parser, &Input) -> Result<Result<(), Violation>, GaveUp>,
    ) -> Result<Report, Failure> {
        let schema: Arc<dyn TagSchema> = Arc::new(schema);
        self.run(&|grammar, input, _| {
            for (name, parser) in variants(grammar, &schema)? {
                holds(&parser, input)?.map_err(|violation| violated(&name, violation))?;
            }
            Ok(false)
        })
    }

    /// Checks a property of schemata's own runs, which features do not touch.
    fn run(&self, property: &Property<'_>) -> Result<Report, Failure> {
        self.run_with(Report::default(), self.grammars.features == Some(true), property)
    }

    fn run_with(
        &self,
        mut report: Report,
        features: bool,
        property: &Property<'_>,
    ) -> Result<Report, Failure> {
        *report.bounds = Bounds {
            trees: self.grammars.trees.most,
            depth: self.grammars.depth.most,
            branching: self.grammars.branching.most,
            length: self.max_length(),
        };
        let mut failures: Vec<Counterexample> = Vec::new();
        for seed in self.seeds() {
            if let Some(failure) = self.try_seed(seed, features, property, &mut report) {
                failures.push(self.shrink(failure, property));
                // Shrinking can end in a local minimum, which another grammar may avoid.
                if failures.len() == 5
                    || failures.iter().any(|failure| failure.grammar.trees().len() <= SMALL)
                {
                    break;
                }
            }
        }
        if let Some(smallest) =
            failures.into_iter().min_by_key(|failure| failure.grammar.trees().len())
        {
            return Err(Failure::Counterexample(smallest));
        }
        let vacuous = report.accepted == 0
            || (self.grammars.adjoin() && report.spine_adjunction == 0)
            || (self.grammars.features == Some(true) && report.features == 0);
        if vacuous { Err(Failure::Vacuous(report)) } else { Ok(report) }
    }

    fn seeds(&self) -> impl Iterator<Item = u64> {
        (0..self.cases as u64).map(|offset| self.seed.wrapping_add(offset))
    }

    fn max_length(&self) -> usize {
        self.max_length.unwrap_or(MAX_LENGTH)
    }

    /// Tries a grammar without features, so that they hide nothing, and then with them on some of the
    /// sentences that it derives.
    fn try_seed(
        &self,
        seed: u64,
        features: bool,
        property: &Property<'_>,
        report: &mut Report,
    ) -> Option<Counterexample> {
        let grammar = self.grammars.skeleton(seed);
        report.grammars += 1;
        let derived =
            match attempt(&grammar, self.sentences(&grammar, seed), property, seed, report) {
                Attempt::Passed(derived) if features && !derived.is_empty() => derived,
                Attempt::Passed(_) => return None,
                Attempt::Failed(failure) => return Some(failure),
                Attempt::Refused => {
                    report.refused += 1;
                    return None;
                }
            };
        let stride = derived.len().div_ceil(FEATURE_SENTENCES);
        let some = derived.into_iter().step_by(stride).collect();
        match attempt(&self.grammars.decorated(&grammar, seed), some, property, seed, report) {
            Attempt::Passed(_) => {}
            Attempt::Failed(failure) => return Some(failure),
            Attempt::Refused => report.features_refused += 1,
        }
        None
    }
}

fn violated(name: &str, violation: Violation) -> Trial {
    Trial::Failed(vec![format!("{name}: {violation}")])
}

/// Tries the sentences in turn, up to the first that fails. A panic is a failure too.
fn attempt(
    grammar: &Grammar,
    sentences: Vec<Input>,
    property: &Property<'_>,
    seed: u64,
    report: &mut Report,
) -> Attempt {
    let reference = Reference::new(grammar);
    let budget = Budget { work: Shape::of(seed).work(), derivations: 60, rewritten: 8 };
    let (mut derived, mut too_long) = (Vec::new(), usize::MAX);
    for sentence in sentences {
        let answer =
            (sentence.len() < too_long).then(|| reference.answer_within(&sentence, budget));
        let Some(answer) = answer.flatten() else {
            too_long = too_long.min(sentence.len() + 3);
            report.skipped += 1;
            continue;
        };
        if !answer.is_exact() || answer.count() == Some(u128::MAX) {
            report.skipped += 1;
            continue;
        }
        let trial = panics::caught(|| property(grammar, &sentence, &answer))
            .unwrap_or_else(|panic| Err(Trial::Failed(vec![panic])));
        match trial {
            Ok(partial) => {
                report.pass(grammar, &sentence, &answer);
                report.partial += usize::from(partial);
                // Features are unified on each derivation, so all must be listed.
                if answer.is_accepted() && answer.size() == usize::MAX {
                    derived.push(sentence);
                }
            }
            Err(Trial::GaveUp) => report.undecided += 1,
            Err(Trial::Refused) => return Attempt::Refused,
            Err(Trial::Failed(mut findings)) => {
                let first = answer.derivations().first();
                findings.extend(first.map(|derivation| format!("a derivation: {derivation}")));
                let grammar = grammar.clone();
                return Attempt::Failed(Counterexample { grammar, sentence, findings, seed });
            }
        }
    }
    Attempt::Passed(derived)
}
