//! What is parsed.

use std::fmt;
use std::sync::Arc;

use crate::text::Lattice;

/// The most tokens that a sentence may have. A parser gives up on a longer one.
pub const MAX_TOKENS: usize = 65_000;

/// A sentence, or a [`Lattice`]. A `&str` converts to a sentence by splitting at white space.
///
/// The tokens of a lattice are the words of the arcs that lie on some path, in an order that each path
/// keeps. A capitalised word that begins some paths and not others is two tokens.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Input {
    tokens: Arc<[String]>,
    lattice: Option<Lattice>,
}

impl Input {
    /// The sentence with exactly these tokens.
    pub fn from_tokens(tokens: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { tokens: tokens.into_iter().map(Into::into).collect(), lattice: None }
    }

    /// The tokens.
    pub fn tokens(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator {
        self.tokens.iter().map(String::as_str)
    }

    /// The token with this index, counted from 0.
    pub fn token(&self, index: usize) -> Option<&str> {
        self.tokens.get(index).map(String::as_str)
    }

    /// The number of tokens.
    pub fn len(&self) -> usize {
        self.tokens.len()
    }

    /// Whether there is no token, as in the empty sentence.
    pub fn is_empty(&self) -> bool {
        self.tokens.is_empty()
    }

    /// The lattice, unless this is a sentence.
    pub fn lattice(&self) -> Option<&Lattice> {
        self.lattice.as_ref()
    }

    /// The number of the lattice's arc that has the token with this index.
    pub fn arc(&self, token: usize) -> Option<usize> {
        self.lattice()?.graph().tokens.get(token)?.link.arc
    }

    /// Whether the token with this index begins a sentence.
    pub(crate) fn is_first(&self, token: usize) -> bool {
        self.lattice().map_or(token == 0, |lattice| lattice.graph().tokens[token].may_be_first)
    }
}

impl From<Lattice> for Input {
    fn from(lattice: Lattice) -> Self {
        let arcs = lattice.graph().tokens.iter().filter_map(|token| token.link.arc);
        let words = arcs.filter_map(|arc| lattice.arcs()[arc].word());
        Self { tokens: words.map(String::from).collect(), lattice: Some(lattice) }
    }
}

impl From<&Lattice> for Input {
    fn from(lattice: &Lattice) -> Self {
        lattice.clone().into()
    }
}

impl From<&str> for Input {
    fn from(text: &str) -> Self {
        Self::from_tokens(text.split_whitespace())
    }
}

impl From<&String> for Input {
    fn from(text: &String) -> Self {
        text.as_str().into()
    }
}

impl From<&Input> for Input {
    fn from(input: &Input) -> Self {
        input.clone()
    }
}

/// A sentence's tokens, joined by spaces. Of a lattice, its size.
impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.lattice().map(|lattice| lattice.arcs().len()) {
            None => f.pad(&self.tokens.join(" ")),
            Some(1) => f.pad("a lattice of 1 arc"),
            Some(arcs) => f.pad(&format!("a lattice of {arcs} arcs")),
        }
    }
}
