//! XTAG's equations.

use std::collections::HashMap;

use deduct_tag::{Equation, Features, Term};

use super::{Oddity, Release};
use crate::cursor::{Cursor, Scanned, fault};
use crate::draft::{File, MAX_FEATURE_DEPTH};

/// A node's name (empty where there is none), 0 for its top or 1 for its bottom, and a path.
type Reference<'a> = (&'a str, usize, Vec<&'a str>);

pub(super) enum Right<'a> {
    Reference(Reference<'a>),
    Atoms(Vec<&'a str>),
}

/// Equations as features by node. Two paths that are equated get one variable.
#[derive(Default)]
pub(super) struct Equations<'a> {
    nodes: Vec<(&'a str, [Features; 2])>,
    variables: HashMap<Reference<'a>, String>,
}

impl<'a> Equations<'a> {
    /// Reads equations with blanks or commas between them. `text` is a slice of `file`.
    pub(super) fn read(release: &mut Release<'_>, file: &'a File, text: &'a str) -> Self {
        let (mut cursor, mut equations) = (file.cursor(text), Self::default());
        while next_item(&mut cursor) {
            let start = cursor;
            if let Err(fault) = equations.equation(&mut cursor) {
                let message = format!("{}; this equation is skipped", fault.message);
                release.warn(Oddity::BadEquation, file.at(fault.offset), "", message);
                cursor = start;
                cursor.take_while(|c| c != '\n' && c != ',');
            }
        }
        equations
    }

    fn equation(&mut self, cursor: &mut Cursor<'a>) -> Scanned<()> {
        let left = reference(cursor)?;
        let start = cursor.offset;
        match right_side(cursor)? {
            Right::Atoms(atoms) if atoms[0].starts_with('@') => {
                return fault(start, "only an `@` template can include another");
            }
            Right::Atoms(atoms) => {
                self.push(&left, Term::Atoms(atoms.into_iter().map(String::from).collect()))
            }
            Right::Reference(right) => self.equate(left, right),
        }
        Ok(())
    }

    fn push(&mut self, (node, side, path): &Reference<'a>, term: Term) {
        let index = self.nodes.iter().position(|other| other.0 == *node).unwrap_or_else(|| {
            self.nodes.push((node, Default::default()));
            self.nodes.len() - 1
        });
        self.nodes[index].1[*side].push(path.iter().copied(), term);
    }

    fn equate(&mut self, left: Reference<'a>, right: Reference<'a>) {
        let known = self.variables.get(&left).or(self.variables.get(&right)).cloned();
        let variable = known.unwrap_or_else(|| {
            format!("{}.{}", left.2.last().unwrap_or(&""), self.variables.len())
        });
        for reference in [left, right] {
            if self.variables.get(&reference) != Some(&variable) {
                self.push(&reference, Term::Variable(variable.clone()));
                self.variables.entry(reference).or_insert_with(|| variable.clone());
            }
        }
    }

    /// Takes out the top and bottom of a node.
    pub(super) fn take(&mut self, node: &str) -> [Features; 2] {
        self.nodes
            .iter()
            .position(|other| other.0 == node)
            .map(|index| self.nodes.remove(index).1)
            .unwrap_or_default()
    }

    /// The nodes that have not been taken out, each as it is first written.
    pub(super) fn nodes(&self) -> impl Iterator<Item = &'a str> {
        self.nodes.iter().map(|node| node.0)
    }

    pub(super) fn rest(self) -> impl Iterator<Item = Equation> {
        self.nodes.into_iter().map(|(node, [top, bottom])| Equation::new(node, top, bottom))
    }
}

pub(super) fn next_item(cursor: &mut Cursor<'_>) -> bool {
    cursor.take_while(|c| c.is_whitespace() || c == ',');
    cursor.peek().is_some()
}

pub(super) fn word<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    cursor.take_while(char::is_whitespace);
    cursor.take_while(|c| !c.is_whitespace() && !"<>=:,/".contains(c))
}

/// `Node.t:<path>`, `Node.b:<path>`, `Node:<path>` for the top, or `<path>`.
pub(super) fn reference<'a>(cursor: &mut Cursor<'a>) -> Scanned<Reference<'a>> {
    let name = word(cursor);
    cursor.take_while(char::is_whitespace);
    if !name.is_empty() {
        cursor.expect(":")?;
        cursor.take_while(char::is_whitespace);
    }
    cursor.expect("<")?;
    let path: Vec<_> = std::iter::repeat_with(|| word(cursor))
        .take_while(|feature| !feature.is_empty())
        .take(MAX_FEATURE_DEPTH / 2)
        .collect();
    if path.is_empty() {
        return cursor.expected("a feature");
    }
    cursor.expect(">")?;
    Ok(match name.strip_suffix(".b") {
        Some(node) => (node, 1, path),
        None => (name.strip_suffix(".t").unwrap_or(name), 0, path),
    })
}

pub(super) fn right_side<'a>(cursor: &mut Cursor<'a>) -> Scanned<Right<'a>> {
    cursor.take_while(char::is_whitespace);
    cursor.expect("=")?;
    let mut ahead = *cursor;
    let mut atoms = vec![word(&mut ahead)];
    if ahead.peek() == Some(':') || (atoms[0].is_empty() && ahead.peek() == Some('<')) {
        return reference(cursor).map(Right::Reference);
    }
    while ahead.eat("/") {
        atoms.push(word(&mut ahead));
    }
    *cursor = ahead;
    if atoms.contains(&"") { cursor.expected("a value") } else { Ok(Right::Atoms(atoms)) }
}
