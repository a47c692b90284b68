//! x = A x + b, by elimination with the semiring's star in place of division (Lehmann 1977).

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use crate::algebra::{ForestError, Semiring};
use crate::model::Meter;

/// A sparse matrix. Its maps are ordered, so that rounding is the same on every run.
pub(super) struct Matrix<S> {
    /// For each column that a row has, the index of its value. So one type of map serves all semirings.
    rows: Vec<BTreeMap<usize, usize>>,
    /// The rows that have each column, among those that are not yet eliminated.
    columns: Vec<BTreeSet<usize>>,
    values: Vec<S>,
}

impl<S: Semiring> Matrix<S> {
    pub(super) fn new(size: usize) -> Self {
        Self {
            rows: vec![BTreeMap::new(); size],
            columns: vec![BTreeSet::new(); size],
            values: Vec::new(),
        }
    }

    pub(super) fn add(&mut self, row: usize, column: usize, value: S) {
        if let Some(&entry) = self.rows[row].get(&column) {
            self.values[entry].add(&value);
        } else if value != S::zero() {
            self.rows[row].insert(column, self.values.len());
            self.columns[column].insert(row);
            self.values.push(value);
        }
    }

    /// The most entries that eliminating `unknown` can add (Markowitz 1957).
    fn fill(&self, unknown: usize) -> usize {
        self.rows[unknown].len() * self.columns[unknown].len()
    }

    /// The least x with x = A x + b.
    pub(super) fn solve(mut self, mut b: Vec<S>, meter: &mut Meter) -> Result<Vec<S>, ForestError> {
        let mut waiting: BinaryHeap<_> = (0..b.len()).map(|k| Reverse((self.fill(k), k))).collect();
        let mut eliminated = Vec::with_capacity(b.len());
        while let Some(Reverse((fill, pivot))) = waiting.pop() {
            if self.fill(pivot) > fill {
                waiting.push(Reverse((self.fill(pivot), pivot)));
                continue;
            }
            let mut row = std::mem::take(&mut self.rows[pivot]);
            row.keys().for_each(|&column| _ = self.columns[column].remove(&pivot));
            if let Some(cycle) = row.remove(&pivot) {
                let star = self.values[cycle].star().ok_or(ForestError::Diverges)?;
                row.values()
                    .for_each(|&entry| self.values[entry] = self.values[entry].times(&star));
                b[pivot] = b[pivot].times(&star);
            }
            let constant = b[pivot].clone();
            for user in std::mem::take(&mut self.columns[pivot]) {
                meter.tick(8 * row.len(), || {
                    self.values.len() * 2 * size_of::<(usize, usize, S)>()
                })?;
                let Some(factor) = self.rows[user].remove(&pivot) else { continue };
                b[user].add_product(&self.values[factor], &constant);
                for (&column, &entry) in &row {
                    self.add(user, column, self.values[factor].times(&self.values[entry]));
                }
            }
            eliminated.push((pivot, row));
        }
        for (pivot, row) in eliminated.into_iter().rev() {
            for (&column, &entry) in &row {
                let product = self.values[entry].times(&b[column]);
                b[pivot].add(&product);
            }
        }
        Ok(b)
    }
}
