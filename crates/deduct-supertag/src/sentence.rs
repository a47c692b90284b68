//! A supertagged sentence.

use crate::{Choice, Supertag};

/// The most tokens that a sentence may have. The parser gives up on a longer one.
pub const MAX_TOKENS: usize = 1000;

/// A word with its candidate trees and heads.
#[derive(Clone, Debug, PartialEq)]
pub struct Token {
    word: String,
    trees: Vec<(Supertag, f64)>,
    heads: Vec<(usize, f64)>,
}

impl Token {
    /// A token without trees, which may have any head at no cost.
    pub fn new(word: impl Into<String>) -> Self {
        Self { word: word.into(), trees: Vec::new(), heads: Vec::new() }
    }

    /// Adds a candidate tree. One whose probability is not above 0 and at most 1 is never used.
    #[must_use]
    pub fn with_tree(mut self, tree: Supertag, probability: f64) -> Self {
        self.trees.push((tree, probability));
        self
    }

    /// Adds a candidate head: a token's number counted from 1, or 0 for the root of the sentence.
    /// Once a token has one, heads that it does not list are forbidden.
    #[must_use]
    pub fn with_head(mut self, head: usize, probability: f64) -> Self {
        self.heads.push((head, probability));
        self
    }

    /// The word.
    pub fn word(&self) -> &str {
        &self.word
    }

    /// The candidate trees, with their probabilities.
    pub fn trees(&self) -> &[(Supertag, f64)] {
        &self.trees
    }

    /// The candidate heads, with their probabilities.
    pub fn heads(&self) -> &[(usize, f64)] {
        &self.heads
    }

    /// This token with only the trees and heads that are as likely as those of `choice`, each once.
    pub(crate) fn as_likely_as(&self, choice: &Choice) -> Self {
        let is_same = |a: &Supertag, b: &Supertag| (&a.root, a.operation) == (&b.root, b.operation);
        Self {
            word: self.word.clone(),
            trees: as_likely_as(&self.trees, choice.tree(), is_same),
            heads: as_likely_as(&self.heads, &choice.head(), usize::eq),
        }
    }
}

fn as_likely_as<T: Clone>(
    all: &[(T, f64)],
    chosen: &T,
    is_same: impl Fn(&T, &T) -> bool,
) -> Vec<(T, f64)> {
    let usable = all.iter().filter(|each| is_same(&each.0, chosen) && each.1 <= 1.0);
    let probability = usable.map(|each| each.1).fold(0.0, f64::max);
    let mut equals: Vec<(T, f64)> = Vec::new();
    for each in all.iter().filter(|each| each.1 == probability) {
        if !equals.iter().any(|earlier| is_same(&earlier.0, &each.0)) {
            equals.push(each.clone());
        }
    }
    equals
}

/// A list of tokens.
#[derive(Clone, Debug, PartialEq)]
pub struct Sentence {
    tokens: Vec<Token>,
    pub(crate) line: usize,
    pub(crate) misnumbered: Option<usize>,
}

impl Sentence {
    /// The sentence of these tokens.
    pub fn new(tokens: impl IntoIterator<Item = Token>) -> Self {
        Self { tokens: tokens.into_iter().collect(), line: 0, misnumbered: None }
    }

    /// The tokens.
    pub fn tokens(&self) -> &[Token] {
        &self.tokens
    }

    /// The line of its file on which the sentence begins, or 0 if it was not read from one.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The index of the first token whose number in the file is not its place, counted from 1. Heads
    /// go by places, so the file may not mean what it was taken to.
    pub fn misnumbered(&self) -> Option<usize> {
        self.misnumbered
    }
}
