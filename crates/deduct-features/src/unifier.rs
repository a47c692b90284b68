//! Destructive unification, by union and find.

use std::convert::Infallible;

use std::collections::HashMap;
use std::ops::Range;

use crate::{Features, Names, Term};

/// [`Unifier::resolved`] follows no more paths than this, since sharing can make them exponentially many.
const MOST_PATHS: usize = 10_000;

/// A value in a [`Unifier`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Value(pub(crate) u32);

/// A run of entries in one of the unifier's arenas.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run(pub(crate) u32, pub(crate) u32);

impl Run {
    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self(start as u32, end as u32)
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.0 as usize..self.1 as usize
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Cell {
    Free,
    /// It was unified with another value, which now stands for both.
    Same(Value),
    /// In ascending order.
    Atoms(Run),
    /// In ascending order of feature.
    Arcs(Run),
}

/// The values of variables. Descriptions that are used with one scope share their variables.
#[derive(Clone, Debug, Default)]
pub struct Scope<'a>(HashMap<&'a str, Value, foldhash::fast::FixedState>);

/// A workspace of values. After a [`Clash`] they are partly unified, and of no further use.
///
/// Methods may panic on a value from another unifier or from before [`clear`](Self::clear), and on a
/// description that the [`Names`] were not made from.
#[derive(Clone, Debug, Default)]
pub struct Unifier {
    pub(crate) cells: Vec<Cell>,
    pub(crate) atoms: Vec<u32>,
    pub(crate) arcs: Vec<(u32, Value)>,
    /// The pairs of one unification, each with the pair that led to it and the feature between.
    pairs: Vec<(Value, Value, usize, u32)>,
    pub(crate) marks: Vec<u32>,
}

/// Two values do not unify.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clash {
    path: Vec<u32>,
    /// The atoms of either side, or nothing for a structure.
    values: [Option<Vec<u32>>; 2],
}

impl Clash {
    /// The features that lead to the two values at fault.
    pub fn path<'a>(&self, names: &'a Names) -> Vec<&'a str> {
        self.path.iter().map(|&feature| names.name(feature)).collect()
    }

    /// The two values: atoms such as `nom|acc`, or `[…]` for a structure.
    pub fn values(&self, names: &Names) -> [String; 2] {
        let atoms = |atoms: &Vec<u32>| {
            atoms.iter().map(|&atom| names.name(atom)).collect::<Vec<_>>().join("|")
        };
        self.values.each_ref().map(|value| value.as_ref().map_or("[…]".into(), atoms))
    }
}

impl Unifier {
    /// A unifier without values.
    pub fn new() -> Self {
        Self::default()
    }

    /// Forgets all values, and keeps the memory.
    pub fn clear(&mut self) {
        self.cells.clear();
        self.atoms.clear();
        self.arcs.clear();
    }

    /// A new, unconstrained value.
    #[inline]
    pub fn fresh(&mut self) -> Value {
        self.add(Cell::Free)
    }

    /// A new structure that has no feature yet. Unlike a [fresh](Self::fresh) value, it unifies with no atom.
    #[inline]
    pub fn empty_structure(&mut self) -> Value {
        self.add(Cell::Arcs(Run(0, 0)))
    }

    #[inline]
    pub(crate) fn add(&mut self, cell: Cell) -> Value {
        self.cells.push(cell);
        Value(self.cells.len() as u32 - 1)
    }

    /// A new value that meets `features`, with variables of its own.
    pub fn build(&mut self, features: &Features, names: &Names) -> Result<Value, Clash> {
        let value = self.fresh();
        self.describe(value, features, names, &mut Scope::default()).map(|()| value)
    }

    /// Makes `value` meet `features`.
    pub fn describe<'a>(
        &mut self,
        value: Value,
        features: &'a Features,
        names: &Names,
        scope: &mut Scope<'a>,
    ) -> Result<(), Clash> {
        features.terms().try_for_each(|(path, term)| self.demand(value, path, term, names, scope))
    }

    /// Makes `value` meet one of the [terms](Features::terms) of a description.
    pub fn demand<'a>(
        &mut self,
        value: Value,
        path: &[String],
        term: &'a Term,
        names: &Names,
        scope: &mut Scope<'a>,
    ) -> Result<(), Clash> {
        let end = match term {
            Term::Variable(variable) => *scope.0.entry(variable).or_insert_with(|| self.fresh()),
            Term::Atoms(atoms) => {
                let mut atoms: Vec<_> = atoms.iter().map(|atom| names.number(atom)).collect();
                atoms.sort_unstable();
                atoms.dedup();
                if atoms.is_empty() {
                    return Err(Clash {
                        path: path.iter().map(|feature| names.number(feature)).collect(),
                        values: [Some(Vec::new()), Some(atoms)],
                    });
                }
                self.atoms.extend(&atoms);
                self.add(Cell::Atoms(Run::new(self.atoms.len() - atoms.len(), self.atoms.len())))
            }
        };
        let demand = path.iter().rev().fold(end, |inner, feature| {
            self.arcs.push((names.number(feature), inner));
            self.add(Cell::Arcs(Run::new(self.arcs.len() - 1, self.arcs.len())))
        });
        self.unify(value, demand)
    }

    /// The value that stands for `value`, and what it holds.
    #[inline]
    pub(crate) fn find(&mut self, mut value: Value) -> (Value, Cell) {
        while let Cell::Same(next) = self.cells[value.0 as usize] {
            if let further @ Cell::Same(_) = self.cells[next.0 as usize] {
                self.cells[value.0 as usize] = further;
            }
            value = next;
        }
        (value, self.cells[value.0 as usize])
    }

    /// Makes `a` and `b` one value, which has all that either had.
    pub fn unify(&mut self, a: Value, b: Value) -> Result<(), Clash> {
        self.pairs.clear();
        self.pairs.push((a, b, 0, 0));
        let mut next = 0;
        while let Some(&(a, b, ..)) = self.pairs.get(next) {
            let ((a, first), (b, second)) = (self.find(a), self.find(b));
            if a != b {
                self.cells[a.0 as usize] = match (first, second) {
                    (Cell::Free, cell) | (cell, Cell::Free) => cell,
                    (Cell::Arcs(first), Cell::Arcs(second)) => {
                        Cell::Arcs(self.merge(first, second, next))
                    }
                    (Cell::Atoms(x), Cell::Atoms(y)) => Cell::Atoms(
                        self.intersect(x, y).ok_or_else(|| self.clash(next, [first, second]))?,
                    ),
                    _ => return Err(self.clash(next, [first, second])),
                };
                // Joining the two before their parts is what ends the loop on a cycle.
                self.cells[b.0 as usize] = Cell::Same(a);
            }
            next += 1;
        }
        Ok(())
    }

    fn intersect(&mut self, first: Run, second: Run) -> Option<Run> {
        let start = self.atoms.len();
        for index in first.range() {
            let atom = self.atoms[index];
            if self.atoms[second.range()].binary_search(&atom).is_ok() {
                self.atoms.push(atom);
            }
        }
        (self.atoms.len() > start).then(|| Run::new(start, self.atoms.len()))
    }

    /// The arcs of both. Where both have a feature, its values become a pair to unify.
    fn merge(&mut self, first: Run, second: Run, pair: usize) -> Run {
        let (start, mut first, mut second) = (self.arcs.len(), first.range(), second.range());
        while !first.is_empty() && !second.is_empty() {
            let (a, b) = (self.arcs[first.start], self.arcs[second.start]);
            if a.0 == b.0 {
                self.pairs.push((a.1, b.1, pair, a.0));
            }
            self.arcs.push(if a.0 <= b.0 { a } else { b });
            first.start += usize::from(a.0 <= b.0);
            second.start += usize::from(b.0 <= a.0);
        }
        self.arcs.extend_from_within(first);
        self.arcs.extend_from_within(second);
        Run::new(start, self.arcs.len())
    }

    #[cold]
    fn clash(&self, pair: usize, cells: [Cell; 2]) -> Clash {
        let pairs = std::iter::successors(Some(pair), |&pair| Some(self.pairs[pair].2))
            .take_while(|&pair| pair != 0);
        let mut path: Vec<_> = pairs.map(|pair| self.pairs[pair].3).collect();
        path.reverse();
        Clash {
            path,
            values: cells.map(|cell| {
                if let Cell::Atoms(atoms) = cell {
                    Some(self.atoms[atoms.range()].to_vec())
                } else {
                    None
                }
            }),
        }
    }

    /// What is known of `value`: each path that leads to atoms, in alphabetical order. It has no
    /// variables, and does not go round a cycle.
    pub fn resolved(&mut self, value: Value, names: &Names) -> Features {
        let Ok(features) = self.try_resolved(value, names, |_| Ok::<_, Infallible>(()));
        features
    }

    /// Like [`resolved`](Self::resolved), until `spend` fails. That is told roughly how many bytes each
    /// path takes. Shared values make the paths far larger than the structure.
    #[doc(hidden)]
    pub fn try_resolved<E>(
        &mut self,
        value: Value,
        names: &Names,
        mut spend: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<Features, E> {
        let mut features = Features::new();
        // The values that lead to the current one, each with the feature by which it was reached.
        let mut path: Vec<(u32, Value)> = Vec::new();
        let mut stack = vec![(0, 0, value)];
        for _ in 0..MOST_PATHS {
            let Some((depth, feature, value)) = stack.pop() else { break };
            let (value, cell) = self.find(value);
            path.truncate(depth);
            if path.iter().any(|&(_, outer)| outer == value) {
                continue;
            }
            path.push((feature, value));
            match cell {
                Cell::Arcs(arcs) => stack.extend(
                    self.arcs[arcs.range()]
                        .iter()
                        .rev()
                        .map(|&(feature, inner)| (depth + 1, feature, inner)),
                ),
                Cell::Atoms(atoms) => {
                    let steps = path[1..].iter().map(|(feature, _)| feature);
                    let all = steps.chain(&self.atoms[atoms.range()]);
                    spend(all.map(|&name| 64 + names.name(name).len()).sum::<usize>() + 128)?;
                    let atoms = self.atoms[atoms.range()]
                        .iter()
                        .map(|&atom| names.name(atom).into())
                        .collect();
                    features.push(
                        path[1..].iter().map(|&(feature, _)| names.name(feature)),
                        Term::Atoms(atoms),
                    );
                }
                _ => {}
            }
        }
        Ok(features)
    }
}
