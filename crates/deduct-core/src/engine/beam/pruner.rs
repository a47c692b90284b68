//! The run that prunes each batch when its values are finished.
//!
//! A pruned item's value becomes zero. It leaves its lanes, and its firings on the agenda are turned down.

use super::Beam;
use crate::algebra::{ForestError, Semiring};
use crate::chart::Cell;
use crate::join::{Lanes, cost};
use crate::model::{Chunks, Id, grow_to, hash};
use crate::rule::{Firing, On, Schema};
use crate::run::{Evaluator, Halt, Ledger, Strategy};

/// An item may be concluded before its premises are pruned. It then has no turn, unless it gets a
/// step from others.
#[derive(Clone, Copy, Default, PartialEq)]
enum Support {
    #[default]
    Unknown,
    /// It has a step in the batch with this number.
    Step(u32),
    /// Its turn was put off.
    Dormant,
}

pub(super) struct Pruner<'a, 'w, I, L, V, C> {
    pub(super) evaluator: Evaluator<L, &'a mut Ledger<'w, V, L, C>>,
    pub(super) beam: &'a Beam<'a, I>,
    ln: fn(&V) -> f64,
    pub(super) pruned: u64,
    batch: u32,
    support: Vec<Support>,
    woken: Vec<u32>,
}

impl<'a, 'w, I, L: Copy + PartialEq, V: Semiring, C: Fn(&V) -> bool> Pruner<'a, 'w, I, L, V, C> {
    pub(super) fn new(
        ledger: &'a mut Ledger<'w, V, L, C>,
        beam: &'a Beam<'a, I>,
        ln: fn(&V) -> f64,
    ) -> Self {
        let (support, woken) = Default::default();
        Self { evaluator: Evaluator::new(ledger), beam, ln, pruned: 0, batch: 0, support, woken }
    }
}

impl<I: crate::Item> Beam<'_, I> {
    /// The items of a batch that fall out of the beam, by the logarithms of their inside values.
    fn losers(
        &self,
        schema: &impl Schema<Item = I>,
        (batch, items): (&[u32], &Chunks<I>),
        ln_inside: impl Fn(u32) -> f64,
    ) -> Result<Vec<u32>, ForestError> {
        let mut scored = Vec::with_capacity(batch.len());
        for &index in batch {
            let (item, inside) = (&items[index], ln_inside(index));
            if inside > f64::NEG_INFINITY {
                let (cell, score) = (Cell::of(item), inside + (self.ln_merit)(item));
                scored.push((
                    (cell.stage, if self.is_per_cell { cell.start } else { 0 }),
                    score,
                    index,
                ));
            }
        }
        if self.threshold.is_nan() || scored.iter().any(|&(_, score, _)| score.is_nan()) {
            return Err(ForestError::InvalidWeight);
        }
        // A batch has more than one cell where items are predicted.
        scored.sort_by_key(|&(cell, ..)| cell);
        let mut losers = Vec::new();
        for rivals in scored.chunk_by_mut(|a, b| a.0 == b.0) {
            let best = rivals.iter().fold(f64::NEG_INFINITY, |best, rival| best.max(rival.1));
            if self.width < rivals.len() {
                // The order of derivation would not be the same on both plans.
                let tie = |index: u32| hash(&items[index]);
                rivals.select_nth_unstable_by(self.width, |a, b| {
                    b.1.total_cmp(&a.1).then_with(|| tie(a.2).cmp(&tie(b.2)))
                });
            }
            let least = best + self.threshold.ln();
            for (rank, &(_, score, index)) in rivals.iter().enumerate() {
                let loses = rank >= self.width || score < least || score == f64::NEG_INFINITY;
                losers.extend((loses && !schema.is_goal(&items[index])).then_some(index));
            }
        }
        Ok(losers)
    }
}

impl<S: Schema, V: Semiring, C: Fn(&V) -> bool> Strategy<S>
    for Pruner<'_, '_, S::Item, S::Label, V, C>
{
    type Id = u32;
    type Lanes = On;
    const FIRING_COST: u64 = cost::EVALUATING;
    const IS_BATCHED: bool = true;

    fn needs_cells(&self) -> bool {
        self.beam.is_per_cell
    }

    #[inline(always)]
    fn admits(&self, firing: Firing<u32>) -> bool {
        let is_void = |tail: u32| tail != u32::NONE && self.evaluator.ledger.is_void(tail);
        self.pruned == 0 || firing.is_bundle() || !firing.tails().into_iter().any(is_void)
    }

    #[inline]
    fn is_due(&mut self, index: u32) -> bool {
        let support = grow_to(&mut self.support, index as usize);
        let is_due = self.pruned == 0
            || *support == Support::Step(self.batch)
            || self.evaluator.ledger.has_value(index);
        if !is_due {
            *support = Support::Dormant;
        }
        is_due
    }

    fn restart(&mut self) {
        Strategy::<S>::restart(&mut self.evaluator);
        (self.pruned, self.batch, self.support, self.woken) = Default::default();
    }

    fn bundled(&mut self, lanes: &Lanes, items: usize) {
        Strategy::<S>::bundled(&mut self.evaluator, lanes, items);
    }

    fn settle(
        &mut self,
        schema: &S,
        lanes: &mut Lanes,
        items: &Chunks<S::Item>,
    ) -> Result<(), Halt> {
        let Self { beam, ln, .. } = *self;
        let mut pruned = 0;
        let mut prune = |value: &dyn Fn(u32) -> V| {
            let losers = beam.losers(schema, (lanes.cells.batch(), items), |item| ln(&value(item)));
            losers.inspect(|losers| pruned = losers.len() as u64)
        };
        self.evaluator.settle_by((lanes, items.len()), |ledger, notes| {
            ledger.settle_pruning(notes, lanes, Some(&mut prune))
        })?;
        (self.pruned, self.batch) = (self.pruned + pruned, self.batch + 1);
        lanes.remove(|id| pruned > 0 && self.evaluator.ledger.is_void(id));
        Ok(())
    }

    fn finish(&mut self, lanes: &mut Lanes) {
        Strategy::<S>::finish(&mut self.evaluator, lanes);
    }

    fn added(&mut self, _: &S, _: &S::Item, _: u32) {}

    #[inline(always)]
    fn derived(&mut self, head: u32, firing: Firing<u32>, label: Option<S::Label>) {
        let support = grow_to(&mut self.support, head as usize);
        if std::mem::replace(support, Support::Step(self.batch)) == Support::Dormant {
            self.woken.push(head);
        }
        Strategy::<S>::derived(&mut self.evaluator, head, firing, label);
    }

    #[inline]
    fn combined(
        &mut self,
        firing: Firing<u32>,
        known: Option<u32>,
        label: Option<S::Label>,
    ) -> Option<u32> {
        Strategy::<S>::combined(&mut self.evaluator, firing, known, label)
    }

    fn next(&mut self, _: &S, _: &Chunks<S::Item>) -> Option<u32> {
        self.woken.pop()
    }

    fn bytes(&self) -> usize {
        Strategy::<S>::bytes(&self.evaluator) + size_of_val(self.support.as_slice())
    }
}
