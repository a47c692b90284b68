//! What a parser finds out about one sentence.

use std::collections::{HashMap, HashSet};
use std::fmt::Display;
use std::time::Instant;

use clap::ValueEnum;
use deduct_parsers::{
    Answer, Count, Derivation, Diagnostic, GaveUp, Input, Limits, Marginal, Parse, Parser,
    Rejection, Statistics, Stop, Tie, WeightError,
};

use crate::exit::Status;

#[derive(Clone, Copy, Default)]
pub struct Question {
    pub recognize: bool,
    pub only: Option<Only>,
    pub best: Option<usize>,
    pub explain: bool,
    pub marginals: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Only {
    /// The number of derivations
    Count,
    /// One derivation of the highest weight
    Best,
    /// The sum of all derivations' weights
    Weight,
}

#[derive(PartialEq)]
pub enum Verdict {
    Accepted,
    Rejected,
    Limit(String),
    /// A beam pruned some items, and no derivation is left.
    Lost,
    /// The input could not be read.
    Error(String),
}

impl Verdict {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Accepted => "accepted",
            Self::Rejected => "rejected",
            Self::Limit(_) => "limit",
            Self::Lost => "lost",
            Self::Error(_) => "error",
        }
    }

    /// Why nothing was decided, unless the name says all.
    pub fn cause(&self) -> Option<&str> {
        match self {
            Self::Limit(cause) | Self::Error(cause) => Some(cause),
            Self::Accepted | Self::Rejected | Self::Lost => None,
        }
    }
}

/// An anchored tree's marginal.
pub struct Share {
    pub tree: String,
    pub tokens: Vec<usize>,
    pub expected_uses: f64,
}

pub struct Report {
    pub line: usize,
    pub input: Input,
    pub verdict: Verdict,
    /// In decimal, or `infinite`.
    pub count: Option<String>,
    /// Present if the best derivations were asked for.
    pub best: Option<Vec<Derivation>>,
    /// The ties that the order of `best` hides, each with its count in decimal.
    pub ties: Vec<(Tie, Option<String>)>,
    pub ln_total_weight: Option<f64>,
    pub marginals: Option<Vec<Share>>,
    pub rejection: Option<Rejection>,
    /// The indexes of the unknown tokens for which the grammar guessed a category, and that category.
    pub guessed: Vec<(usize, String)>,
    /// What a reader of the answer should know.
    pub notes: Vec<String>,
    pub statistics: Statistics,
    pub seconds: f64,
    /// The sentence's limits, with its clock running.
    limits: Limits,
}

impl Report {
    pub fn new(parser: &Parser, line: usize, input: Input, question: Question) -> Self {
        parser.prepare(&input);
        let began = Instant::now();
        // One clock for parsing, ranking and writing together.
        let parser = parser.clone().with_limits(parser.limits().start());
        let mut report = Self {
            guessed: guessed(&parser, &input),
            limits: parser.limits().clone(),
            ..Self::blank(line, input, Verdict::Rejected, question)
        };
        let answered = match question.only {
            Some(only) => report.only(&parser, only),
            None if question.recognize => report.recognize(&parser),
            None => report.parse(&parser, question),
        };
        if let Err(gave_up) = answered {
            report.statistics = gave_up.statistics().clone();
            report.verdict =
                if gave_up.is_lost() { Verdict::Lost } else { Verdict::Limit(gave_up.to_string()) };
        }
        if let Some(lattice) = report.input.lattice()
            && report.input.is_empty()
            && report.verdict == Verdict::Rejected
        {
            let start = lattice.start();
            report
                .notes
                .push(format!("no path with a word leads from state {start} to a final state"));
        }
        report.seconds = began.elapsed().as_secs_f64();
        report
    }

    /// The answer to an input that begins at `line` and could not be read.
    pub fn unreadable(line: usize, error: &Diagnostic, question: Question) -> Self {
        let cause =
            format!("line {}, column {}: {}", error.line(), error.column(), error.message());
        Self::blank(line, Input::default(), Verdict::Error(cause), question)
    }

    fn blank(line: usize, input: Input, verdict: Verdict, question: Question) -> Self {
        Self {
            line,
            input,
            verdict,
            count: None,
            best: (question.best.is_some() || question.only == Some(Only::Best)).then(Vec::new),
            ties: Vec::new(),
            ln_total_weight: None,
            marginals: None,
            rejection: None,
            guessed: Vec::new(),
            notes: Vec::new(),
            statistics: Statistics::default(),
            seconds: 0.0,
            limits: Limits::none(),
        }
    }

    /// What is left of the sentence's limits beside this report.
    pub fn room(&self) -> Limits {
        let counts = self.ties.iter().map(|(_, count)| count).chain([&self.count]).flatten();
        let best = self.best.iter().flatten().map(Derivation::bytes);
        let shares = self.marginals.iter().flatten().map(|share| 128 + share.tree.len());
        self.limits.holding(counts.map(String::len).chain(best).chain(shares).sum())
    }

    /// Whether there are derivations to write. All else takes little more as text than it does here.
    pub fn has_derivations(&self) -> bool {
        self.best.as_ref().is_some_and(|best| !best.is_empty())
    }

    /// Drops the derivations, since writing them met a limit.
    pub fn give_up_writing(&mut self, stop: impl Display) {
        if self.verdict == Verdict::Accepted {
            self.verdict = Verdict::Limit(format!("{stop} while writing the derivations"));
        }
        self.best = Some(Vec::new());
        self.ties.clear();
    }

    fn digits(&self, count: Option<&Count>) -> Result<Option<String>, Stop> {
        count.map(|count| count.to_string_within(&self.room())).transpose()
    }

    /// Takes the count, and tells whether the limits allowed for its digits.
    fn write_count(&mut self, count: Option<&Count>) -> bool {
        let digits = self.digits(count).map(|digits| self.count = digits);
        digits
            .map_err(|stop| {
                self.verdict = Verdict::Limit(format!("{stop} while writing the count"))
            })
            .is_ok()
    }

    fn decide(&mut self, accepted: bool, statistics: &Statistics) {
        self.verdict = if accepted { Verdict::Accepted } else { Verdict::Rejected };
        self.statistics = statistics.clone();
    }

    fn recognize(&mut self, parser: &Parser) -> Result<(), GaveUp> {
        let recognition = parser.recognize(&self.input)?;
        self.decide(recognition.is_accepted(), recognition.statistics());
        Ok(())
    }

    fn only(&mut self, parser: &Parser, only: Only) -> Result<(), GaveUp> {
        match only {
            Only::Count => {
                let count = self.take(&parser.count(&self.input)?);
                self.write_count(count.as_ref());
            }
            Only::Best => {
                self.best =
                    Some(self.take(&parser.best(&self.input)?).into_iter().flatten().collect())
            }
            Only::Weight => self.ln_total_weight = self.take(&parser.ln_total_weight(&self.input)?),
        }
        Ok(())
    }

    /// Takes an answer's verdict, and gives its value or notes why there is none.
    fn take<T: Clone>(&mut self, answer: &Answer<T>) -> Option<T> {
        self.decide(answer.is_accepted(), answer.statistics());
        answer.value().map_err(|error| self.notes.push(error.to_string())).ok().cloned()
    }

    fn parse(&mut self, parser: &Parser, question: Question) -> Result<(), GaveUp> {
        let parse = parser.parse(&self.input)?;
        self.decide(parse.is_accepted(), parse.statistics());
        if !self.write_count(parse.count()) {
            return Ok(());
        }
        self.rejection = question.explain.then(|| Rejection::of(&parse)).flatten();
        match self.weigh(parse, question) {
            Ok(()) => {}
            Err(WeightError::Stopped(stop)) => {
                self.verdict = Verdict::Limit(format!("{stop} while weighing the derivations"))
            }
            Err(error) => self.notes.push(error.to_string()),
        }
        Ok(())
    }

    fn weigh(&mut self, parse: Parse, question: Question) -> Result<(), WeightError> {
        if let Some(k) = question.best {
            let ranking = parse.ranking(k)?;
            let tie = |tie: &Tie| Ok((tie.clone(), self.digits(tie.count())?));
            let ties: Result<_, Stop> = ranking.ties().iter().map(tie).collect();
            self.ties = ties.map_err(WeightError::Stopped)?;
            self.best = Some(ranking.into_derivations());
            if k > 0 && parse.count().is_none() && self.ties.is_empty() {
                self.notes.push(format!("{}, so #1 may be tied", WeightError::Partial));
            }
        }
        if question.marginals && parse.is_accepted() {
            let parse = parse.with_limits(self.room());
            self.ln_total_weight = Some(parse.ln_total_weight()?);
            self.marginals = Some(shares(&parse, &parse.marginals()?));
        }
        Ok(())
    }

    /// The input, in words.
    pub fn title(&self) -> String {
        if let Verdict::Error(_) = self.verdict {
            "not read".into()
        } else {
            self.input.to_string()
        }
    }

    pub fn is_lattice(&self) -> bool {
        self.input.lattice().is_some()
    }

    /// Whether a beam left out some items, so that derivations may be missing.
    pub fn is_pruned(&self) -> bool {
        self.statistics.pruned() > 0
    }

    /// The verdict and the count, in words.
    pub fn summary(&self) -> String {
        let summary = match (&self.verdict, &self.count) {
            (Verdict::Limit(reason), _) => format!("gave up: {reason}"),
            (Verdict::Error(cause), _) => format!("error: {cause}"),
            (Verdict::Rejected, _) => "rejected".into(),
            (Verdict::Lost, _) => {
                "lost: no derivation is left in the beam; a wider one may find some".into()
            }
            (Verdict::Accepted, None) => "accepted".into(),
            (Verdict::Accepted, Some(count)) if count == "infinite" => {
                "accepted, infinitely many derivations".into()
            }
            (Verdict::Accepted, Some(count)) => {
                format!("accepted, {count} derivation{}", if count == "1" { "" } else { "s" })
            }
        };
        let is_inexact = self.is_pruned() && self.verdict == Verdict::Accepted;
        if is_inexact { summary + " within the beam" } else { summary }
    }

    /// The lines that explain a rejection, a guess, a tie or a missing answer.
    pub fn remarks(&self) -> Vec<String> {
        let rejection = self.rejection.as_ref().map(ToString::to_string).unwrap_or_default();
        let notes = self.all_notes().into_iter().map(|note| format!("note: {note}"));
        rejection.lines().map(String::from).chain(notes).collect()
    }

    /// The guesses, the ties and the other notes, in words.
    pub fn all_notes(&self) -> Vec<String> {
        let guess = |(index, category): &(usize, String)| {
            let word = self.input.token(*index).unwrap_or_default();
            let arc = self.is_lattice().then(|| format!(" on arc {}", place(&self.input, *index)));
            format!(
                "`{word}`{} is unknown, and was taken to be {category}",
                arc.unwrap_or_default()
            )
        };
        let ties = self
            .ties
            .iter()
            .map(|(tie, count)| tie.display_with(count.as_deref().unwrap_or_default()).to_string());
        self.guessed.iter().map(guess).chain(ties).chain(self.notes.iter().cloned()).collect()
    }

    pub fn status(&self) -> Status {
        match self.verdict {
            Verdict::Accepted | Verdict::Rejected => Status::Done,
            Verdict::Limit(_) | Verdict::Lost => Status::Limit,
            Verdict::Error(_) => Status::BadInput,
        }
    }
}

/// The number by which people know a token: its own, or in a lattice its arc's.
pub fn place(input: &Input, token: usize) -> usize {
    input.arc(token).unwrap_or(token) + 1
}

/// One for each tree and places. An arc may have two tokens, whose marginals are added up.
fn shares(parse: &Parse, marginals: &[Marginal]) -> Vec<Share> {
    let (mut shares, mut indexes) = (Vec::new(), HashMap::new());
    for marginal in marginals {
        let places: Vec<_> =
            marginal.words().iter().map(|&word| place(parse.input(), word)).collect();
        let index = *indexes.entry((marginal.tree(), places)).or_insert(shares.len());
        if index == shares.len() {
            let tree = parse.selection().grammar().tree(marginal.tree()).name().into();
            shares.push(Share { tree, tokens: marginal.words().into(), expected_uses: 0.0 });
        }
        shares[index].expected_uses += marginal.expected_uses();
    }
    shares
}

fn guessed(parser: &Parser, input: &Input) -> Vec<(usize, String)> {
    let Some(category) = parser.grammar().unknown_category() else { return Vec::new() };
    let (mut unknown, mut seen) = (parser.grammar().unknown_tokens(input), HashSet::new());
    unknown.retain(|&token| seen.insert(place(input, token)));
    unknown.into_iter().map(|token| (token, category.into())).collect()
}
