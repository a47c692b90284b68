//! Cycles in a semiring that is not [selective](Semiring::SELECTIVE).

use super::Equations;
use crate::algebra::{Components, ForestError, Semiring};
use crate::model::{Meter, NONE};

/// The rounds of iteration after which a sum that still changes is given up.
const MOST_ROUNDS: usize = 100_000;
/// Elimination takes cubic time at worst. So a component with more unknowns than this is first given
/// this many rounds of iteration.
const SMALL: usize = 100;

impl<S: Semiring> Equations<S> {
    /// Solves what the topological pass has left, and says whether that is [critical](Self::solve).
    pub(super) fn solve_cycles(
        &mut self,
        trial: usize,
        meter: &mut Meter,
    ) -> Result<bool, ForestError> {
        if !S::COUNTS && S::infinity().is_none() && self.iterate(trial, S::is_weight, meter)? {
            return Ok(false);
        }
        // Drop the terms with a factor that stays zero: a cycle of such unknowns has no proof, and must
        // not count as infinite. In this pass an unknown is "known" once it is not zero.
        for (unknown, value) in self.unknowns.iter_mut().zip(&self.values) {
            (unknown.waits, unknown.first_use) = (u32::from(*value == S::zero()), NONE);
        }
        self.propagate(|_, _, _| Ok(()))?;
        self.terms.retain(|term| term.missing == 0);
        self.unknowns.iter_mut().for_each(|unknown| (unknown.waits, unknown.first_use) = (0, NONE));
        self.sum_in_order(meter)?;

        if S::COUNTS || S::infinity().is_some() {
            let infinity = S::infinity().ok_or(ForestError::Diverges)?;
            self.terms.iter().for_each(|term| self.values[term.head as usize] = infinity.clone());
            Ok(false)
        } else if S::zero().star().is_some() {
            self.solve_components(meter)
        } else if self.iterate(self.values.len() + MOST_ROUNDS, |_| true, meter)? {
            Ok(false)
        } else {
            Err(ForestError::NotConverged)
        }
    }

    #[inline(never)]
    fn sort_by_head(&mut self) {
        self.terms.sort_by_key(|term| term.head);
    }

    /// Solves one strongly connected component at a time, and says whether one is critical.
    fn solve_components(&mut self, meter: &mut Meter) -> Result<bool, ForestError> {
        self.sort_by_head();
        let Self { terms, values, .. } = self;
        let start = |head: usize| terms.partition_point(|term| (term.head as usize) < head);
        let arcs = |head| 2 * start(head)..2 * start(head + 1);
        let target = |arc: usize| terms[arc / 2].factors().nth(arc % 2);
        let (mut components, mut part, mut is_critical) =
            (Components::new(values.len()), Self::default(), false);
        let mut solve = |numbers: &Components, members: &[usize], _| {
            let first = numbers.number(members[0]);
            let place = |unknown: usize| numbers.number(unknown).checked_sub(first);
            for term in members.iter().flat_map(|&head| &terms[start(head)..start(head + 1)]) {
                let known = term.factors().filter(|&factor| place(factor).is_none());
                let coefficient =
                    known.fold(term.coefficient.clone(), |product, k| product.times(&values[k]));
                let factors = [0, 1].map(|k| term.factors().nth(k).and_then(place).unwrap_or(NONE));
                part.add(numbers.number(term.head as usize) - first, coefficient, factors, NONE);
            }
            part.values.extend(members.iter().map(|&member| values[member].clone()));
            if members.len() <= SMALL || !part.iterate(SMALL, S::is_weight, meter)? {
                is_critical |= part.newton(meter)?;
            }
            part.terms.clear();
            members.iter().zip(part.values.drain(..)).for_each(|(&k, value)| values[k] = value);
            Ok::<(), ForestError>(())
        };
        for term in &*terms {
            components.visit(term.head as usize, arcs, target, &mut solve)?;
        }
        Ok(is_critical)
    }

    /// Fixed-point iteration. If it converges within `rounds` to values that are all `is_valid`, it
    /// keeps them and returns `true`. `is_valid` catches a sum that has stopped by overflowing.
    fn iterate(
        &mut self,
        rounds: usize,
        is_valid: fn(&S) -> bool,
        meter: &mut Meter,
    ) -> Result<bool, ForestError> {
        self.sort_by_head();
        let mut values = self.values.clone();
        for _ in 0..rounds {
            meter.tick(self.terms.len(), || 0)?;
            let mut is_settled = true;
            for terms in self.terms.chunk_by(|a, b| a.head == b.head) {
                let head = terms[0].head as usize;
                let mut sum = self.values[head].clone();
                terms.iter().for_each(|term| sum.add(&term.value(&values)));
                is_settled &= sum.is_close(&values[head]);
                values[head] = sum;
            }
            if is_settled && values.iter().all(is_valid) {
                let bytes = |values: &[S]| values.iter().map(S::heap_bytes).sum::<usize>();
                meter.hold(bytes(&values).saturating_sub(bytes(&self.values)))?;
                self.values = values;
                return Ok(true);
            } else if is_settled {
                break;
            }
        }
        Ok(false)
    }
}
