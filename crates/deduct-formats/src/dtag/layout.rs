//! Where a list of names ends. No keyword is reserved, so a tree may be called `entry` or `start`.

use std::cell::OnceCell;

use deduct_tag::nearest;

use super::scanner::{KEYWORDS, Scanner, is_name_char};
use crate::cursor::Cursor;

/// The keywords whose declarations are nothing but names, and so look like more of a list.
const BARE_KEYWORDS: [&str; 3] = ["start", "unknown", "lowercase-first"];

pub(super) struct Layout<'a> {
    text: &'a str,
    /// Those of the bare keywords that name a tree.
    tree_names: OnceCell<Vec<String>>,
}

impl<'a> Layout<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, tree_names: OnceCell::new() }
    }

    /// Moves to the next element of a list of trees and families, if it has one.
    pub(super) fn has_tree(&self, scanner: &mut Scanner<'_>) -> bool {
        let Some(next) = next_element(*scanner) else { return false };
        let word = next.bare_word();
        if BARE_KEYWORDS.contains(&word) && !self.names_tree(word) {
            return false;
        }
        *scanner = next;
        true
    }

    /// Moves to the next start label, if there is one.
    pub(super) fn has_label(&self, scanner: &mut Scanner<'_>) -> bool {
        let Some(next) = next_element(*scanner) else { return false };
        // A label that no tree has is no error, so a stray line must not pass for labels.
        let is_stray = self.text[..next.offset].ends_with('\n');
        if is_stray || (BARE_KEYWORDS.contains(&next.bare_word()) && !next.only_names_follow()) {
            return false;
        }
        *scanner = next;
        true
    }

    fn names_tree(&self, keyword: &str) -> bool {
        let declared = |(offset, _)| {
            let mut scanner = Scanner(Cursor::within(self.text, offset..self.text.len()));
            scanner.eat("tree");
            scanner.space();
            let name = scanner.name("").ok().filter(|name| BARE_KEYWORDS.contains(&&**name))?;
            scanner.space();
            (scanner.eat("=") || scanner.eat_keyword("weight")).then_some(name)
        };
        let find = || self.text.match_indices("tree").filter_map(declared).collect();
        self.tree_names.get_or_init(find).iter().any(|name| name == keyword)
    }
}

/// The scanner at what comes next, unless that plainly ends a list.
fn next_element(mut scanner: Scanner<'_>) -> Option<Scanner<'_>> {
    let is_new_line = scanner.line_ends();
    scanner.space();
    let ends = match scanner.peek() {
        None | Some('&') => true,
        _ if is_new_line => scanner.at_keyword() || scanner.at_misspelt_declaration(),
        _ => scanner.at_unmistakable_declaration(),
    };
    (!ends).then_some(scanner)
}

impl<'a> Scanner<'a> {
    fn bare_word(mut self) -> &'a str {
        self.0.take_while(is_name_char)
    }

    /// Whether a keyword comes next, and after it something that no list of names has.
    fn at_unmistakable_declaration(mut self) -> bool {
        let keyword = self.0.take_while(is_name_char);
        if !KEYWORDS.contains(&keyword) {
            return false;
        }
        self.gap();
        match keyword {
            "start-features" => self.eat("["),
            "form" => self.eat("\""),
            "entry" => self.eat("\"") || self.eat("*") || (self.name("").is_ok() && self.eat(":")),
            "spell" => {
                _ = ["prefix", "suffix", "infix"].iter().any(|place| self.eat_keyword(place));
                self.opens("\"")
            }
            "tree" | "family" | "template" => self.at_definition(),
            _ => false,
        }
    }

    /// Whether a name comes next, then perhaps a weight or a condition, and then `=`.
    fn at_definition(mut self) -> bool {
        if self.name("").is_err() {
            return false;
        }
        self.space();
        if self.eat_keyword("weight") || self.eat_keyword("unless") {
            self.space();
            if self.peek() == Some('`') {
                _ = self.name("");
            }
            self.take_while(|c| !c.is_whitespace() && c != '=');
        } else {
            self.eat_keyword("if-capitalized");
        }
        self.opens("=")
    }

    /// Whether a line that opens with no keyword is still meant as a declaration.
    fn at_misspelt_declaration(mut self) -> bool {
        let word = self.0.take_while(is_name_char);
        self.blanks();
        let is_near = nearest(word, KEYWORDS);
        is_near.is_some_and(|keyword| BARE_KEYWORDS.contains(&keyword) && word.len() > 5)
            || matches!(self.peek(), Some('"' | '[' | '*' | '='))
            || (!self.at_keyword() && self.at_definition())
    }

    fn only_names_follow(mut self) -> bool {
        while !self.line_ends() {
            if self.name("").is_err() {
                return false;
            }
        }
        true
    }
}
