//! One answer about a sentence, without a forest where that can be avoided.

use deduct_core::expansion::AnySchema;
use deduct_core::semiring::LogProbability;
use deduct_core::{Count, Engine, EvaluationError, Semiring, Statistics, Valuation};

use crate::schema::{Mode, Outcome, Selection, Step};
use crate::{Derivation, GaveUp, Input, Parse, Parser, WeightError};

/// The cost of a tree that weighs 0. Any other derivation is cheaper, and yet one with it is found.
const DEAREST: f64 = 1e200;

impl Parser {
    /// The number of derivations of `input`, as [`Parse::count`] gives it.
    ///
    /// This and the two methods after it store no forest, and so need much less time and memory than
    /// [`parse`](Self::parse). They fall back on it for features, for a schema that returns to
    /// positions that it has left, and for a lattice with paths that differ only in their empty arcs.
    pub fn count(&self, input: impl Into<Input>) -> Result<Answer<Count>, GaveUp> {
        let answer = self.only(Question::Count, &input.into())?;
        Ok(answer.map(|value| if let Value::Count(count) = value { count } else { other() }))
    }

    /// A derivation of the highest weight, unless `input` is rejected. Ties are broken the same way on
    /// every run, though not always as [`Parse::best`] breaks them.
    pub fn best(&self, input: impl Into<Input>) -> Result<Answer<Option<Derivation>>, GaveUp> {
        let answer = self.only(Question::Best, &input.into())?;
        Ok(answer.map(|value| if let Value::Best(best) = value { best } else { other() }))
    }

    /// The natural logarithm of the sum of all derivations' weights.
    pub fn ln_total_weight(&self, input: impl Into<Input>) -> Result<Answer<f64>, GaveUp> {
        let answer = self.only(Question::Weight, &input.into())?;
        Ok(answer.map(|value| if let Value::Weight(total) = value { total } else { other() }))
    }

    fn only(&self, question: Question, input: &Input) -> Result<Answer<Value>, GaveUp> {
        let limits = self.start(input);
        if !self.grammar().has_features()
            && !self.may_be_partial
            && let (_, Outcome::Only(Some(answer))) =
                self.run(input, Mode::Only(question), &limits)?
        {
            return Ok(answer);
        }
        // One clock for parsing and weighing together.
        let parse = self.clone().with_limits(limits.clone()).parse_within(input, &limits)?;
        let (is_accepted, statistics) = (parse.is_accepted(), parse.statistics().clone());
        match question.answer_from(&parse) {
            Err(WeightError::Stopped(stop)) => Err(GaveUp::stopped(stop, &statistics)),
            value => Ok(Answer { is_accepted, value, statistics }),
        }
    }
}

fn other() -> ! {
    unreachable!("each question has its own kind of value")
}

/// A verdict on a sentence, with one thing that was asked of its derivations.
#[derive(Clone, Debug)]
pub struct Answer<T> {
    is_accepted: bool,
    value: Result<T, WeightError>,
    statistics: Statistics,
}

impl<T> Answer<T> {
    /// Whether the grammar derives the sentence.
    pub fn is_accepted(&self) -> bool {
        self.is_accepted
    }

    /// What was asked, or why there is no such thing.
    pub fn value(&self) -> Result<&T, WeightError> {
        self.value.as_ref().map_err(|error| *error)
    }

    /// The work that the schema did.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    fn map<U>(self, change: impl FnOnce(T) -> U) -> Answer<U> {
        let Self { is_accepted, value, statistics } = self;
        Answer { is_accepted, value: value.map(change), statistics }
    }
}

impl Answer<Value> {
    fn of<V: Semiring>(evaluation: &Valuation<(), V>, value: impl FnOnce(V) -> Value) -> Self {
        let (is_accepted, statistics) = (evaluation.is_accepted(), evaluation.statistics().clone());
        Self { is_accepted, value: Ok(value(evaluation.total())), statistics }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Question {
    Count,
    Best,
    Weight,
}

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Count(Count),
    Best(Option<Derivation>),
    Weight(f64),
}

impl Question {
    /// The answer from a run of `schema`, unless it takes a forest.
    pub(crate) fn answer(
        self,
        engine: &Engine,
        selection: &Selection,
        schema: &dyn AnySchema<Step>,
    ) -> Result<Option<Answer<Value>>, GaveUp> {
        let answer = match self {
            Self::Count => engine
                .run(schema)
                .values(|_| Count::one())
                .map(|count| Answer::of(&count, Value::Count)),
            Self::Weight => {
                let ln_weight = selection.ln_weights();
                engine
                    .run(schema)
                    .values(|step| LogProbability::from_ln(ln_weight(step)))
                    .map(|total| Answer::of(&total, |total| Value::Weight(total.ln())))
            }
            Self::Best => {
                let ln_weight = selection.ln_weights();
                engine.run(schema).best(|step| DEAREST.min(-ln_weight(step))).map(|search| {
                    let statistics = search.statistics().clone();
                    let best = search.proof().map(|proof| Derivation::new(selection, proof));
                    Answer { is_accepted: best.is_some(), value: Ok(Value::Best(best)), statistics }
                })
            }
        };
        match answer {
            Err(EvaluationError::Interrupted(run)) => {
                Err(GaveUp::stopped(run.stop(), run.statistics()))
            }
            // A cycle without a value may be no part of any derivation, which only a forest shows.
            answer => Ok(answer.ok()),
        }
    }

    fn answer_from(self, parse: &Parse) -> Result<Value, WeightError> {
        match self {
            Self::Count => parse.count().cloned().map(Value::Count).ok_or(WeightError::Partial),
            Self::Best => parse.best(1).map(|best| Value::Best(best.into_iter().next())),
            Self::Weight => parse.ln_total_weight().map(Value::Weight),
        }
    }
}
