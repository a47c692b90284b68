//! A rule's variables, and sets of them.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

use proc_macro2::{Ident, Span};
use quote::format_ident;
use syn::{Error, Result};

/// The list of their types must stay within the compiler's limit on recursion.
const MOST: usize = 100;

/// A variable, by its place among the rule's.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Variable(usize);

impl Variable {
    pub fn index(self) -> usize {
        self.0
    }

    /// Stands for its type.
    pub fn slot(self) -> Ident {
        format_ident!("slot_{}", self.0, span = Span::mixed_site())
    }

    /// A reference to its value. The author's code sees a copy under the author's name, which it may move.
    pub fn value(self) -> Ident {
        format_ident!("value_{}", self.0, span = Span::mixed_site())
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Set(pub u128);

impl Set {
    pub fn has(self, variable: Variable) -> bool {
        self.0 >> variable.0 & 1 == 1
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn is_within(self, other: Self) -> bool {
        (self - other).is_empty()
    }

    pub fn meets(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    pub fn len(self) -> u32 {
        self.0.count_ones()
    }

    pub fn iter(self) -> impl Iterator<Item = Variable> + Clone {
        (0..MOST).map(Variable).filter(move |&variable| self.has(variable))
    }
}

impl From<Variable> for Set {
    fn from(variable: Variable) -> Self {
        Self(1 << variable.0)
    }
}

impl<T: Into<Set>> FromIterator<T> for Set {
    fn from_iter<I: IntoIterator<Item = T>>(parts: I) -> Self {
        parts.into_iter().fold(Self(0), |all, part| all | part.into())
    }
}

impl BitOr for Set {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Set {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl BitAnd for Set {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for Set {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

/// The names of a rule's variables. One that stands for a `_`, a `..` or an expression has none.
#[derive(Default)]
pub struct Names(Vec<Option<String>>);

impl Names {
    pub fn find(&self, name: &Ident) -> Option<Variable> {
        let name = Some(name.to_string());
        self.0.iter().position(|known| *known == name).map(Variable)
    }

    pub fn named(&mut self, name: &Ident) -> Result<Variable> {
        self.find(name).map_or_else(|| self.add(Some(name.to_string()), name.span()), Ok)
    }

    pub fn hidden(&mut self, span: Span) -> Result<Variable> {
        self.add(None, span)
    }

    fn add(&mut self, name: Option<String>, span: Span) -> Result<Variable> {
        if self.0.len() == MOST {
            return Err(Error::new(
                span,
                format!("a rule may have {MOST} variables, with each `_` counted"),
            ));
        }
        self.0.push(name);
        Ok(Variable(self.0.len() - 1))
    }

    pub fn all(&self) -> impl Iterator<Item = Variable> + Clone + use<> {
        (0..self.0.len()).map(Variable)
    }
}
