//! Derived trees in the Penn Treebank's brackets, one a line, which NLTK's `Tree.fromstring` reads.
//!
//! In words and labels, `( ) [ ] { }` become `-LRB- -RRB- -LSB- -RSB- -LCB- -RCB-`, and white space
//! becomes `_`. The empty word is left out, as in `(NP )`, so the leaves are the sentence's tokens.

use deduct_tag::{DerivedTree, Input};

use crate::escape::is_blank;
use crate::unparsed::{self, Unparsed};

/// The line of a tree, with its line end.
pub fn write(tree: &DerivedTree) -> String {
    let mut line = Line::default();
    // `None` closes a bracket.
    let mut stack = vec![Some(tree.root())];
    while let Some(next) = stack.pop() {
        match next {
            None => line.close(),
            Some(node) if !node.is_word() => {
                line.open(node.label());
                stack.push(None);
                stack.extend(node.children().rev().map(Some));
            }
            Some(word) if word.label().is_empty() => {}
            Some(word) => line.word(word.label()),
        }
    }
    line.text + "\n"
}

/// The line of an input that has no tree, such as `(-REJECTED- (X sleeps) (X she))`. The other roots
/// are `-LIMIT-`, `-ACCEPTED-` and `-ERROR-`. A lattice gets the root alone.
pub fn write_unparsed(input: &Input, why: Unparsed) -> String {
    let mut line = Line::default();
    line.open(&format!("-{}-", why.status().to_uppercase()));
    for token in unparsed::tokens(input) {
        line.open("X");
        line.word(token);
        line.close();
    }
    line.close();
    line.text + "\n"
}

#[derive(Default)]
struct Line {
    text: String,
    after_label: bool,
}

impl Line {
    fn open(&mut self, label: &str) {
        self.text += if self.text.is_empty() { "(" } else { " (" };
        self.atom(label);
        self.after_label = true;
    }

    fn word(&mut self, word: &str) {
        self.text.push(' ');
        self.atom(word);
        self.after_label = false;
    }

    fn close(&mut self) {
        // NLTK writes a node without children as `(NP )`, and takes `\)` for part of a word.
        if self.after_label || self.text.ends_with('\\') {
            self.text.push(' ');
        }
        self.text.push(')');
        self.after_label = false;
    }

    fn atom(&mut self, atom: &str) {
        if atom.is_empty() {
            self.text.push('_');
        }
        for c in atom.chars() {
            match c {
                '(' => self.text += "-LRB-",
                ')' => self.text += "-RRB-",
                '[' => self.text += "-LSB-",
                ']' => self.text += "-RSB-",
                '{' => self.text += "-LCB-",
                '}' => self.text += "-RCB-",
                _ if is_blank(c) => self.text.push('_'),
                _ => self.text.push(c),
            }
        }
    }
}
