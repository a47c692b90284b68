//! The sentences of a grammar, and where two grammars differ.

mod enumerate;
mod lengths;
mod sample;
mod sites;

use std::fmt;

use deduct_formats::compose;
use deduct_tag::{GaveUp, Input, Parser, Stop};
pub(crate) use sample::{EAGERNESS, Skeleton};

use crate::random::Random;

/// How many derivations in a row may be left out before sampling gives up.
const ATTEMPTS: usize = 10_000;

/// The sentences of a grammar, over the words that it knows. Those that cannot be written as a line
/// are left out, such as one with a word that has a space in it.
///
/// ```
/// use deduct_formats::dtag;
/// use deduct_tag::Parser;
/// use deduct_testing::Language;
///
/// let language = |trees| Language::new(&Parser::new(&dtag::parse(trees).unwrap(), deduct_cyk::Cyk).unwrap());
/// let nested = language(r#"tree e = (S "")  tree w = (S "a" S* "b")"#);
/// let any = language(r#"tree e = (S "")  tree w = (S "a" S! "b" S!)"#);
/// assert_eq!(nested.sentences(4)?[0].to_string(), "a a b b");
///
/// let difference = nested.difference(&any, 10)?.unwrap();
/// assert_eq!((difference.sentence().to_string(), difference.first_accepts()), ("a b a b".into(), false));
/// # Ok::<(), deduct_testing::LanguageError>(())
/// ```
#[derive(Debug)]
pub struct Language {
    skeleton: Skeleton,
    parser: Parser,
}

impl Language {
    /// The language of the parser's grammar. The parser gives the limits, and confirms sentences.
    pub fn new(parser: &Parser) -> Self {
        Self { skeleton: Skeleton::new(parser.grammar()), parser: parser.clone() }
    }

    /// Every sentence of exactly `length` words, in the order of their tokens' bytes.
    pub fn sentences(&self, length: usize) -> Result<Vec<Input>, LanguageError> {
        let strings = self
            .skeleton
            .strings(length, &self.parser.limits().start())
            .map_err(|stop| LanguageError::TooMany { length, stop })?;
        let mut strings = Vec::from_iter(strings);
        let spelling = |&word: &_| self.skeleton.words.spelling(word);
        strings.sort_unstable_by(|a, b| a.iter().map(spelling).cmp(b.iter().map(spelling)));
        strings
            .into_iter()
            .filter_map(|string| self.confirm(self.skeleton.input(&string)).transpose())
            .collect()
    }

    /// Random sentences of at most `max_length` words, without end, and the same for the same seed.
    /// They come from random derivations, so they are not uniform and may repeat. The iterator is
    /// empty if there is no such sentence.
    pub fn samples(
        &self,
        max_length: usize,
        seed: u64,
    ) -> impl Iterator<Item = Result<Input, LanguageError>> {
        let (mut random, max_length) = (Random(seed), max_length.min(deduct_tag::MAX_TOKENS));
        let grammar = self.parser.grammar();
        let shortest = grammar
            .tree_ids()
            .filter(|&tree| grammar.is_start(tree))
            .filter_map(|tree| self.skeleton.lengths.tree(tree))
            .min();
        std::iter::from_fn(move || {
            shortest.filter(|least| least.0 <= max_length)?;
            let mut attempts = (0..ATTEMPTS)
                .filter_map(|_| self.skeleton.sample(&mut random, max_length, EAGERNESS));
            Some(
                attempts
                    .find_map(|sentence| self.confirm(sentence).transpose())
                    .unwrap_or(Err(LanguageError::NoSample)),
            )
        })
    }

    /// The first of the shortest sentences, of at most `max_length` words, that one language has and
    /// the other lacks.
    pub fn difference(
        &self,
        other: &Self,
        max_length: usize,
    ) -> Result<Option<Difference>, LanguageError> {
        for length in 0..=max_length {
            let (ours, theirs) = (self.sentences(length)?, other.sentences(length)?);
            let differences = [
                (other.first_lacking(&ours, &theirs)?, true),
                (self.first_lacking(&theirs, &ours)?, false),
            ];
            let found = differences.into_iter().filter_map(|(sentence, first_accepts)| {
                Some(Difference { sentence: sentence?, first_accepts })
            });
            if let Some(first) = found.min_by(|a, b| a.sentence.tokens().cmp(b.sentence.tokens())) {
                return Ok(Some(first));
            }
        }
        Ok(None)
    }

    /// The first of `candidates` that is rejected. More than `own` may be accepted, by guessing words.
    fn first_lacking(
        &self,
        candidates: &[Input],
        own: &[Input],
    ) -> Result<Option<Input>, LanguageError> {
        for sentence in candidates.iter().filter(|sentence| {
            own.binary_search_by(|own| own.tokens().cmp(sentence.tokens())).is_err()
        }) {
            if !self.accepts(sentence)? {
                return Ok(Some(sentence.clone()));
            }
        }
        Ok(None)
    }

    fn accepts(&self, sentence: &Input) -> Result<bool, LanguageError> {
        let recognition = self
            .parser
            .recognize(sentence)
            .map_err(|cause| LanguageError::Undecided { sentence: sentence.clone(), cause })?;
        Ok(recognition.is_accepted())
    }

    /// Keeps a sentence that the trees derive, unless it cannot be written or their features clash.
    fn confirm(&self, sentence: Input) -> Result<Option<Input>, LanguageError> {
        let is_kept = self.can_be_written(&sentence)?
            && (!self.parser.grammar().has_features() || self.accepts(&sentence)?);
        Ok(is_kept.then_some(sentence))
    }

    /// Whether the line that `sentence` is printed as is read back as a sentence of the language.
    fn can_be_written(&self, sentence: &Input) -> Result<bool, LanguageError> {
        if sentence.tokens().any(|token| token.is_empty() || token.contains(char::is_whitespace)) {
            return Ok(false);
        }
        let read = self.parser.grammar().tokenize(&compose(sentence.to_string()));
        Ok(read == *sentence || self.accepts(&read)?)
    }
}

/// A sentence that is in one of two languages only.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    sentence: Input,
    first_accepts: bool,
}

impl Difference {
    /// The sentence.
    pub fn sentence(&self) -> &Input {
        &self.sentence
    }

    /// Whether it is the first language that has it.
    pub fn first_accepts(&self) -> bool {
        self.first_accepts
    }
}

/// A question about a [`Language`] was given up.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LanguageError {
    /// There are too many sentences of some length to list.
    #[non_exhaustive]
    TooMany {
        /// The length.
        length: usize,
        /// The limit that was met.
        stop: Stop,
    },
    /// The parser gave up on a sentence.
    #[non_exhaustive]
    Undecided {
        /// The sentence.
        sentence: Input,
        /// Why.
        cause: GaveUp,
    },
    /// Many random derivations in a row failed.
    NoSample,
}

impl fmt::Display for LanguageError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooMany { length, stop } => {
                write!(f, "gave up on the sentences of length {length}: {stop}")
            }
            Self::Undecided { sentence, cause } => write!(f, "gave up on `{sentence}`: {cause}"),
            Self::NoSample => {
                write!(f, "gave up after {ATTEMPTS} random derivations, none of which succeeded")
            }
        }
    }
}

impl std::error::Error for LanguageError {}
