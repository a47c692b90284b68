//! The Lisp forms in which XTAG keeps its trees and its list of files.

use crate::cursor::{Cursor, Scanned, fault};

/// A tree's node is one level deeper than its parent, and its label three more.
const MAX_NESTING: usize = deduct_tag::MAX_DEPTH + 4;

/// Every case holds a slice of the file, which also tells where it is. A list has its `(`.
pub(super) enum Sexp<'a> {
    Symbol(&'a str),
    /// Without its quotes, and with its escapes left as they are.
    String(&'a str),
    List(&'a str, Vec<Sexp<'a>>),
}

impl<'a> Sexp<'a> {
    pub(super) fn text(&self) -> &'a str {
        let (Self::Symbol(text) | Self::String(text) | Self::List(text, _)) = self;
        text
    }

    /// The elements of a list. Anything else has none.
    pub(super) fn elements(&self) -> &[Self] {
        match self {
            Self::List(_, elements) => elements,
            _ => &[],
        }
    }

    /// The text of a string, with its escapes resolved.
    pub(super) fn unescaped(&self) -> String {
        let (mut text, mut letters) = (String::new(), self.text().chars());
        while let Some(letter) = letters.next() {
            text.extend(if letter == '\\' { letters.next() } else { Some(letter) });
        }
        text
    }

    pub(super) fn is_nil(&self) -> bool {
        matches!(self, Self::Symbol(symbol) if symbol.eq_ignore_ascii_case("NIL"))
    }

    /// The keys of a list `(first :key value …)` that are not among `known`.
    pub(super) fn other_keys(&self, known: &[&str]) -> impl Iterator<Item = &'a str> {
        let keys = self.elements().iter().skip(1).step_by(2).map(Self::text);
        keys.filter(|key| !known.iter().any(|other| other.eq_ignore_ascii_case(key)))
    }

    /// What follows the keyword `key` in a list.
    pub(super) fn property(&self, key: &str) -> Option<&Self> {
        let is_key = |element: &Self| matches!(element, Self::Symbol(symbol) if symbol.eq_ignore_ascii_case(key));
        self.elements().get(self.elements().iter().position(is_key)? + 1)
    }
}

pub(super) fn parse(text: &str) -> Scanned<Vec<Sexp<'_>>> {
    let mut cursor = Cursor::new(text);
    let mut open = Vec::new();
    let mut elements = Vec::new();
    loop {
        cursor.take_while(char::is_whitespace);
        let start = cursor.offset;
        match cursor.bump() {
            None => {
                return open
                    .pop()
                    .map_or(Ok(elements), |(bracket, _)| fault(bracket, "this `(` is not closed"));
            }
            Some(';') => cursor.skip_line(),
            Some('(') if open.len() == MAX_NESTING => {
                return fault(start, "the brackets are nested too deeply");
            }
            Some('(') => open.push((start, std::mem::take(&mut elements))),
            Some(')') => {
                let Some((bracket, outer)) = open.pop() else {
                    return fault(start, "this `)` closes nothing");
                };
                let list =
                    Sexp::List(&text[bracket..=bracket], std::mem::replace(&mut elements, outer));
                elements.push(list);
            }
            Some('"') => loop {
                cursor.take_while(|c| c != '"' && c != '\\');
                match cursor.bump() {
                    Some('"') => {
                        break elements.push(Sexp::String(&text[start + 1..cursor.offset - 1]));
                    }
                    Some(_) => _ = cursor.bump(),
                    None => return fault(start, "this string is not closed"),
                }
            },
            Some(_) => {
                cursor.take_while(|c| !c.is_whitespace() && !"()\"".contains(c));
                elements.push(Sexp::Symbol(&text[start..cursor.offset]));
            }
        }
    }
}
