//! The things that can be compared, and the comparison of their answers.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use deduct_tag::{Count, Derivation, Grammar, Input, Parser, Plan, TagSchema};

use super::Trial;
use crate::ReferenceAnswer;

/// Derivations beyond this many are not listed. It is more than the reference ever lists.
const MOST_DERIVATIONS: usize = 5_000;

/// How closely two recognizers must agree. Each level includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Level {
    /// They accept the same sentences.
    Verdict,
    /// They find the same number of derivations.
    Count,
    /// They find the same derivations, with the same derived trees and weights. Where there are very
    /// many, the smallest are compared. A schema that has only part of the forest must find valid ones.
    Derivations,
}

/// `verdicts`, `counts` or `derivations`.
impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Verdict => "verdicts",
            Self::Count => "counts",
            Self::Derivations => "derivations",
        })
    }
}

type Verdicts = dyn Fn(&Grammar, &Input) -> Option<bool> + Send + Sync;
type Counts = dyn Fn(&Grammar, &Input) -> Option<Count> + Send + Sync;

/// Something that decides sentences. Every [`TagSchema`] converts to one.
#[derive(Clone)]
pub struct Recognizer(Kind);

#[derive(Clone)]
enum Kind {
    Reference,
    Schema(Arc<dyn TagSchema>),
    Function(String, Arc<Verdicts>),
    Counter(String, Arc<Counts>),
    All(Vec<Recognizer>),
}

impl Recognizer {
    pub(super) const REFERENCE: Self = Self(Kind::Reference);

    /// A function from grammar and sentence to verdict, such as a call to another parser. It returns
    /// a `bool`, or an `Option<bool>` with `None` for a case that it cannot decide.
    pub fn from_fn<V: Into<Option<bool>>>(
        name: impl Into<String>,
        accepts: impl Fn(&Grammar, &Input) -> V + Send + Sync + 'static,
    ) -> Self {
        Self(Kind::Function(
            name.into(),
            Arc::new(move |grammar, input| accepts(grammar, input).into()),
        ))
    }

    /// A function from grammar and sentence to the number of derivations, which is 0 for a rejected
    /// sentence and may be [`Count::INFINITE`]. It returns `None` for a case that it cannot decide.
    pub fn from_count_fn(
        name: impl Into<String>,
        count: impl Fn(&Grammar, &Input) -> Option<Count> + Send + Sync + 'static,
    ) -> Self {
        Self(Kind::Counter(name.into(), Arc::new(count)))
    }

    /// Several recognizers, each of which must agree with what this is compared to. That is faster than
    /// one check for each, since the reference answers only once.
    pub fn all(recognizers: impl IntoIterator<Item: Into<Self>>) -> Self {
        Self(Kind::All(recognizers.into_iter().map(Into::into).collect()))
    }

    /// The level down to which it answers. Only functions stop short of the last.
    pub(super) fn level(&self) -> Level {
        match &self.0 {
            Kind::Reference | Kind::Schema(_) => Level::Derivations,
            Kind::Function(..) => Level::Verdict,
            Kind::Counter(..) => Level::Count,
            Kind::All(all) => all.iter().map(Self::level).min().unwrap_or(Level::Derivations),
        }
    }

    /// Its answers: for a schema, one as users run it, and one with every setting the other way.
    pub(super) fn answers(
        &self,
        grammar: &Grammar,
        input: &Input,
        reference: &ReferenceAnswer,
        level: Level,
    ) -> Result<Vec<Answer>, Trial> {
        match &self.0 {
            Kind::Reference => Ok(vec![Answer::of_reference(reference)]),
            Kind::Function(name, accepts) => Ok(vec![Answer::verdict(
                name.clone(),
                accepts(grammar, input).ok_or(Trial::GaveUp)?,
            )]),
            Kind::Counter(name, count) => {
                let count = count(grammar, input).ok_or(Trial::GaveUp)?;
                let verdict = Answer::verdict(name.clone(), !count.is_zero());
                Ok(vec![Answer { count: Some(count.to_string()), ..verdict }])
            }
            Kind::All(all) if all.is_empty() => Err(Trial::Refused),
            Kind::All(all) => all.iter().try_fold(Vec::new(), |mut answers, each| {
                answers.extend(each.answers(grammar, input, reference, level)?);
                Ok(answers)
            }),
            Kind::Schema(schema) => {
                let answer =
                    |(name, parser)| Answer::of_parser(name, &parser, input, level, reference);
                let [usual, (_, plain)] = variants(grammar, schema)?;
                let name = format!("{} (no selection, no sharing, on lanes)", schema.name());
                [usual, (name, plain.with_plan(Plan::Lanes))].into_iter().map(answer).collect()
            }
        }
    }
}

/// Parsers with tree selection and sharing and without, each with a name.
pub(super) fn variants(
    grammar: &Grammar,
    schema: &Arc<dyn TagSchema>,
) -> Result<[(String, Parser); 2], Trial> {
    let parser = Parser::new(grammar, schema.clone()).map_err(|_| Trial::Refused)?;
    let plain = parser.clone().with_selection(false).with_sharing(false);
    Ok([
        (schema.name().into(), parser),
        (format!("{} (no selection, no sharing)", schema.name()), plain),
    ])
}

impl<S: TagSchema + 'static> From<S> for Recognizer {
    fn from(schema: S) -> Self {
        Self(Kind::Schema(Arc::new(schema)))
    }
}

impl fmt::Debug for Recognizer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match &self.0 {
            Kind::Reference => "reference",
            Kind::Schema(schema) => schema.name(),
            Kind::Function(name, _) | Kind::Counter(name, _) => name,
            Kind::All(all) => return f.debug_list().entries(all).finish(),
        })
    }
}

pub(super) struct Answer {
    name: String,
    accepted: bool,
    count: Option<String>,
    /// The derivations up to the reference's size, each with its derived tree and its weight.
    derivations: Option<BTreeMap<String, (String, f64)>>,
}

impl Answer {
    fn verdict(name: String, accepted: bool) -> Self {
        Self { name, accepted, count: None, derivations: None }
    }

    fn of_reference(answer: &ReferenceAnswer) -> Self {
        let entry = |derivation: &crate::ReferenceDerivation| {
            (derivation.to_string(), (derivation.derived().into(), derivation.weight()))
        };
        Self {
            count: Some(answer.count().map_or("infinite".into(), |count| count.to_string())),
            derivations: Some(answer.derivations().iter().map(entry).collect()),
            ..Self::verdict("reference".into(), answer.is_accepted())
        }
    }

    fn of_parser(
        name: String,
        parser: &Parser,
        input: &Input,
        level: Level,
        reference: &ReferenceAnswer,
    ) -> Result<Self, Trial> {
        let accepted = parser.recognize(input).map_err(|_| Trial::GaveUp)?.is_accepted();
        let mut answer = Self::verdict(name, accepted);
        if level == Level::Verdict {
            return Ok(answer);
        }
        let parse = parser.parse(input).map_err(|_| Trial::GaveUp)?;
        if parse.is_accepted() != accepted {
            return Err(Trial::Failed(vec![format!(
                "{}: recognition and parsing give different verdicts",
                answer.name
            )]));
        }
        answer.count = parse.count().map(ToString::to_string);
        // With a wrong count there may be no end of derivations, and the count is finding enough.
        let is_miscounted = parse.count().is_some_and(|count| count.to_u128() != reference.count());
        if level == Level::Derivations && !is_miscounted {
            let small = parse
                .derivations()
                .take_while(|derivation| derivation.nodes().len() <= reference.size())
                .take(MOST_DERIVATIONS);
            let entry = |derivation: Derivation| {
                (derivation.to_string(), (derivation.derived().to_string(), derivation.weight()))
            };
            let mut derivations = BTreeMap::new();
            for (text, rest) in small.map(entry) {
                if derivations.insert(text.clone(), rest).is_some() {
                    return Err(Trial::Failed(vec![
                        answer.to_string(),
                        format!("it finds {text} more than once"),
                    ]));
                }
            }
            answer.derivations = Some(derivations);
        }
        Ok(answer)
    }

    /// Whether it is from a forest that lacks derivations, and says so.
    pub(super) fn is_partial(&self) -> bool {
        self.count.is_none() && self.derivations.is_some()
    }

    /// Lines that show how the two differ, if they do.
    pub(super) fn difference(&self, other: &Self, level: Level) -> Option<Vec<String>> {
        let counts_differ = level >= Level::Count
            && self.count.as_ref().zip(other.count.as_ref()).is_some_and(|(a, b)| a != b);
        let derivation = self
            .lacking_in(other)
            .or_else(|| other.lacking_in(self))
            .filter(|_| level >= Level::Derivations);
        (self.accepted != other.accepted || counts_differ || derivation.is_some())
            .then(|| [self.to_string(), other.to_string()].into_iter().chain(derivation).collect())
    }

    fn lacking_in(&self, other: &Self) -> Option<String> {
        let (ours, theirs) = (self.derivations.as_ref()?, other.derivations.as_ref()?);
        ours.iter().find_map(|(text, (derived, weight))| match theirs.get(text) {
            None if other.is_partial() => None,
            None => Some(format!("only {} finds {text}", self.name)),
            Some((other_derived, other_weight)) if derived != other_derived || (weight - other_weight).abs() > 1e-9 * weight => {
                Some(format!("{text} gives {derived} of weight {weight}, or {other_derived} of weight {other_weight}"))
            }
            Some(_) => None,
        })
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.name, if self.accepted { "accepted" } else { "rejected" })?;
        self.count
            .iter()
            .filter(|_| self.accepted)
            .try_for_each(|count| write!(f, ", derivations: {count}"))
    }
}
