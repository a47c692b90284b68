//! A production, and the tree that it stands for.

use std::hash::{Hash, Hasher};

use deduct_tag::{Node, Tree};

use super::escapes::unescape;

/// A terminal or a non-terminal. Symbols are equal wherever they stand.
#[derive(Clone, Copy)]
pub(super) struct Symbol<'a> {
    /// Without its quotes.
    pub(super) text: &'a str,
    pub(super) is_terminal: bool,
    /// Whether its backslashes begin escapes.
    pub(super) is_escaped: bool,
    pub(super) offset: usize,
}

impl<'a> Symbol<'a> {
    pub(super) fn label(text: &'a str, offset: usize) -> Self {
        Self { text, is_terminal: false, is_escaped: false, offset }
    }

    fn word(&self) -> String {
        let unescaped = self.is_escaped.then(|| unescape(self.text).ok()).flatten();
        unescaped.unwrap_or_else(|| self.text.into())
    }
}

impl PartialEq for Symbol<'_> {
    fn eq(&self, other: &Self) -> bool {
        (self.text, self.is_terminal) == (other.text, other.is_terminal)
    }
}

impl Eq for Symbol<'_> {}

impl Hash for Symbol<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.text, self.is_terminal).hash(state);
    }
}

/// One alternative of a line.
pub(super) struct Production<'a> {
    pub(super) left: Symbol<'a>,
    pub(super) right: Vec<Symbol<'a>>,
    pub(super) probability: Option<f64>,
    /// Where the right side begins.
    pub(super) offset: usize,
}

impl Production<'_> {
    /// The production in NLTK's notation, without its probability.
    pub(super) fn name(&self) -> String {
        let right: usize = self.right.iter().map(|symbol| symbol.text.len() + " ''".len()).sum();
        let mut name = String::with_capacity(self.left.text.len() + " ->".len() + right);
        name.extend([self.left.text, " ->"]);
        for symbol in &self.right {
            // A terminal with both quotes has escaped the single one.
            let quote = match symbol.is_terminal {
                true if symbol.text.contains('\'') && !symbol.text.contains('"') => "\"",
                true => "'",
                false => "",
            };
            name.extend([" ", quote, symbol.text, quote]);
        }
        name
    }

    pub(super) fn to_tree(&self, name: String) -> Tree {
        let leaf = |symbol: &Symbol<'_>| match symbol.is_terminal {
            true => Node::word(symbol.word()),
            false => Node::substitution(symbol.text),
        };
        let root = match &self.right[..] {
            [] => Node::inner(self.left.text, [Node::word("")]),
            right => Node::inner(self.left.text, right.iter().map(leaf)),
        };
        Tree::new(name, root)
    }
}
