//! Nested tuples of variables, as closures take and give them.

use proc_macro2::TokenStream;
use quote::quote;

use crate::variables::{Set, Variable};

pub enum Shape {
    /// A tuple of these variables.
    One(Set),
    /// A tuple of tuples.
    Many(Vec<Shape>),
}

impl From<Set> for Shape {
    fn from(variables: Set) -> Self {
        Self::One(variables)
    }
}

impl Shape {
    pub fn of(sets: impl IntoIterator<Item = Set>) -> Self {
        Self::Many(sets.into_iter().map(Self::One).collect())
    }

    pub fn variables(&self) -> Set {
        match self {
            Self::One(variables) => *variables,
            Self::Many(parts) => parts.iter().map(Self::variables).collect(),
        }
    }

    pub fn pattern(&self) -> TokenStream {
        self.write(&|value| quote!(#value))
    }

    /// An expression with a copy of each variable.
    pub fn copies(&self) -> TokenStream {
        self.write(&|value| quote!(::core::clone::Clone::clone(#value)))
    }

    fn write(&self, write: &impl Fn(proc_macro2::Ident) -> TokenStream) -> TokenStream {
        let parts: Vec<_> = match self {
            Self::One(variables) => variables.iter().map(Variable::value).map(write).collect(),
            Self::Many(parts) => parts.iter().map(|part| part.write(write)).collect(),
        };
        quote!((#(#parts,)*))
    }
}
