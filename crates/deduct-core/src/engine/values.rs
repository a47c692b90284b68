//! Values in a semiring, computed during deduction and without a forest.

use std::hash::Hash;
use std::sync::OnceLock;

use hashbrown::HashTable;

use super::{EvaluationError, Run};
use crate::algebra::{Float, Semiring};
use crate::chart::Chart;
use crate::model::{Statistics, hash};
use crate::run::{Ledger, Runnable};

impl<S: Runnable + ?Sized, const IS_PRUNED: bool> Run<'_, S, IS_PRUNED> {
    /// For each item, the sum over its proofs of the product of their steps' weights. These are the values
    /// of [`Forest::inside`](crate::Forest::inside), but only the steps of one
    /// [`stage`](crate::Item::stage) are kept at a time.
    ///
    /// That needs stages that never decrease: no conclusion may have a lower stage than a premise or
    /// a side condition. The agenda is staged, whatever order the engine has. `weight` may be called
    /// any number of times for one label.
    pub fn values<V: Semiring>(
        mut self,
        weight: impl Fn(S::Label) -> V,
    ) -> Result<Valuation<S::Item, V>, EvaluationError> {
        let in_floats = if const { V::COUNTS } {
            self.values_in_floats::<true, V>(&weight)?
        } else if const { V::AS_FLOAT.is_some() } {
            self.values_in_floats::<false, V>(&weight)?
        } else {
            None
        };
        if let Some(valuation) = in_floats {
            return Ok(valuation);
        }
        let mut ledger = Ledger::new(weight);
        Ok(Valuation::new(self.consume(&mut ledger)?, Stored::Exact(ledger.into_values())))
    }

    /// The same in plain floats, unless a value leaves the range in which they are as good.
    fn values_in_floats<const IS_COUNT: bool, V: Semiring>(
        &mut self,
        weight: &impl Fn(S::Label) -> V,
    ) -> Result<Option<Valuation<S::Item, V>>, EvaluationError> {
        let mut ledger = Ledger::new(|label| {
            let weight = weight(label);
            let float = Float::<IS_COUNT>(
                V::AS_FLOAT.map_or(f64::NAN, |floats| (floats.to_float)(&weight)),
            );
            // NaN is an invalid weight, which ends this run, so that it is repeated in `V`.
            if float.is_sound() || weight == V::zero() { float } else { Float(f64::NAN) }
        });
        match self.consume(&mut ledger) {
            Ok(chart) => {
                let floats = ledger.into_values().into_iter().map(|float| float.0).collect();
                Ok(Some(Valuation::new(chart, Stored::Floats(floats))))
            }
            Err(
                EvaluationError::InvalidWeight
                | EvaluationError::Diverges
                | EvaluationError::NotConverged,
            ) => Ok(None),
            Err(error) => Err(error),
        }
    }
}

/// The items `I` of a run, each with its value `V`. See [`Run::values`].
#[derive(Clone, Debug)]
pub struct Valuation<I, V> {
    chart: Chart<I>,
    values: Stored<V>,
    /// The items' indexes by their hashes, made when the first item is looked up.
    indexes: OnceLock<HashTable<u32>>,
}

/// The values by index. Floats are converted only when they are read, since most never are.
#[derive(Clone, Debug)]
enum Stored<V> {
    Exact(Vec<V>),
    Floats(Vec<f64>),
}

impl<I, V: Semiring> Valuation<I, V> {
    fn new(chart: Chart<I>, values: Stored<V>) -> Self {
        Self { chart, values, indexes: OnceLock::new() }
    }

    /// The sum over all proofs of all goals.
    pub fn total(&self) -> V {
        let mut total = V::zero();
        self.chart.goals.iter().for_each(|&goal| total.add(&self.at(goal)));
        total
    }

    /// Whether a goal was derived, even if all of its proofs weigh nothing.
    pub fn is_accepted(&self) -> bool {
        self.chart.is_accepted()
    }

    /// The value of an item, unless it was not derived.
    pub fn value(&self, item: &I) -> Option<V>
    where
        I: Eq + Hash,
    {
        let items = &self.chart.items;
        let indexes = self.indexes.get_or_init(|| {
            let (mut indexes, hash_of) =
                (HashTable::with_capacity(items.len()), |&k: &u32| hash(&items[k]));
            (0..items.len() as u32)
                .for_each(|k| _ = indexes.insert_unique(hash_of(&k), k, hash_of));
            indexes
        });
        indexes.find(hash(item), |&index| items[index] == *item).map(|&index| self.at(index))
    }

    /// Each item with its value, in the order in which they were first derived.
    pub fn iter(&self) -> impl Iterator<Item = (&I, V)> {
        self.chart.items().zip(0..).map(|(item, index)| (item, self.at(index)))
    }

    /// The items and the goals.
    pub fn chart(&self) -> &Chart<I> {
        &self.chart
    }

    /// The work that the run did.
    pub fn statistics(&self) -> &Statistics {
        self.chart.statistics()
    }

    fn at(&self, index: u32) -> V {
        match &self.values {
            Stored::Exact(values) => values[index as usize].clone(),
            Stored::Floats(floats) => {
                V::AS_FLOAT.map_or_else(V::zero, |to| (to.from_float)(floats[index as usize]))
            }
        }
    }
}
