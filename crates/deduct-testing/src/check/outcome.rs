//! What two recognizers for any formalism give, and how they disagree.

use std::fmt::{self, Debug};

use deduct_tag::Count;

use super::Level;

/// What a recognizer in [`Check::equivalent_on`](crate::Check::equivalent_on) makes of a sentence: a `bool`, a count, a sorted `Vec`
/// of derivations, or an `Option` of those with `None` for a case that it cannot decide.
pub trait Outcome: PartialEq + Debug {
    /// How closely two recognizers agree if their outcomes are equal.
    const LEVEL: Level;

    /// Whether the sentence is accepted, or `None` if that was not decided.
    fn verdict(&self) -> Option<bool>;
}

impl Outcome for bool {
    const LEVEL: Level = Level::Verdict;

    fn verdict(&self) -> Option<bool> {
        Some(*self)
    }
}

macro_rules! counts {
    ($($number:ty),+) => {$(
        impl Outcome for $number {
            const LEVEL: Level = Level::Count;

            fn verdict(&self) -> Option<bool> {
                Some(*self != 0)
            }
        }
    )+};
}

counts!(u32, u64, u128, usize, Count);

impl<T: PartialEq + Debug> Outcome for Vec<T> {
    const LEVEL: Level = Level::Derivations;

    fn verdict(&self) -> Option<bool> {
        Some(!self.is_empty())
    }
}

impl<T: Outcome> Outcome for Option<T> {
    const LEVEL: Level = T::LEVEL;

    fn verdict(&self) -> Option<bool> {
        self.as_ref()?.verdict()
    }
}

/// A small grammar and a sentence on which the recognizers of [`Check::equivalent_on`](crate::Check::equivalent_on) differ, or one
/// of them panics.
#[derive(Clone, Debug)]
pub struct Disagreement {
    pub(super) grammar: String,
    pub(super) sentence: String,
    pub(super) finding: String,
    pub(super) seed: u64,
}

impl Disagreement {
    /// The grammar, shrunk, as `Debug` writes it.
    pub fn grammar(&self) -> &str {
        &self.grammar
    }

    /// The sentence, shrunk, as `Debug` writes it.
    pub fn sentence(&self) -> &str {
        &self.sentence
    }

    /// With this seed, the same check fails on its first grammar.
    pub fn seed(&self) -> u64 {
        self.seed
    }
}

impl fmt::Display for Disagreement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { grammar, sentence, finding, seed } = self;
        write!(f, "grammar: {grammar}\nsentence: {sentence}\n{finding}\nseed: {seed}")
    }
}
