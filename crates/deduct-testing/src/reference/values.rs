//! Unification as the textbooks have it. It shares no code with deduct-features, which it checks.

use std::collections::{BTreeMap, BTreeSet};

use deduct_tag::{Features, Term};

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Value(usize);

#[derive(Clone)]
enum Content<'a> {
    Anything,
    OneOf(BTreeSet<&'a str>),
    Structure(BTreeMap<&'a str, Value>),
    Forwarded(Value),
}

pub(super) type Variables<'a> = BTreeMap<&'a str, Value>;

/// A graph of values. Its methods return `None` for a clash, after which it is of no use.
#[derive(Clone, Default)]
pub(super) struct Values<'a>(Vec<Content<'a>>);

impl<'a> Values<'a> {
    pub(super) fn anything(&mut self) -> Value {
        self.add(Content::Anything)
    }

    fn add(&mut self, content: Content<'a>) -> Value {
        self.0.push(content);
        Value(self.0.len() - 1)
    }

    fn resolve(&self, mut value: Value) -> Value {
        while let Content::Forwarded(next) = self.0[value.0] {
            value = next;
        }
        value
    }

    /// The value of a feature, which becomes `new` if the feature is missing.
    fn feature(&mut self, of: Value, name: &'a str, new: Value) -> Option<Value> {
        let of = self.resolve(of);
        if let Content::Anything = self.0[of.0] {
            self.0[of.0] = Content::Structure(BTreeMap::new());
        }
        let Content::Structure(features) = &mut self.0[of.0] else { return None };
        Some(*features.entry(name).or_insert(new))
    }

    pub(super) fn unify(&mut self, a: Value, b: Value) -> Option<()> {
        let (a, b) = (self.resolve(a), self.resolve(b));
        if a == b {
            return Some(());
        }
        match std::mem::replace(&mut self.0[a.0], Content::Forwarded(b)) {
            Content::Anything | Content::Forwarded(_) => Some(()),
            Content::OneOf(atoms) => self.restrict(b, atoms),
            Content::Structure(features) => features.into_iter().try_for_each(|(name, ours)| {
                let theirs = self.feature(b, name, ours)?;
                self.unify(ours, theirs)
            }),
        }
    }

    fn restrict(&mut self, value: Value, mut atoms: BTreeSet<&'a str>) -> Option<()> {
        let value = self.resolve(value);
        match &self.0[value.0] {
            Content::Anything => {}
            Content::OneOf(others) => atoms.retain(|atom| others.contains(atom)),
            _ => return None,
        }
        (!atoms.is_empty()).then(|| self.0[value.0] = Content::OneOf(atoms))
    }

    /// Makes `value` meet a description.
    pub(super) fn impose(
        &mut self,
        value: Value,
        features: &'a Features,
        variables: &mut Variables<'a>,
    ) -> Option<()> {
        for (path, term) in features.terms() {
            let mut end = value;
            for name in path {
                let new = self.anything();
                end = self.feature(end, name, new)?;
            }
            match term {
                Term::Atoms(atoms) => self.restrict(end, atoms.iter().map(|a| &**a).collect())?,
                Term::Variable(name) => self.unify(end, *variables.entry(name).or_insert(end))?,
                _ => return None,
            }
        }
        Some(())
    }
}
