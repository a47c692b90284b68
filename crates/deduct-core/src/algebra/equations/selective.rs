//! Cycles in a semiring whose sum picks one of its terms, by the method of Bellman and Ford.
//!
//! Going round such a cycle either never improves a value or always does.

use super::Equations;
use crate::algebra::{ForestError, Semiring};
use crate::model::{Meter, NONE};

impl<S: Semiring> Equations<S> {
    /// Improves the values until no term does. The chosen terms never form a cycle, so they are a proof.
    pub(super) fn relax(&mut self, meter: &mut Meter) -> Result<(), ForestError> {
        let values = &mut self.values;
        let mut chosen = Chosen::new(values.len());
        for _ in 0..2 * values.len() + 2 {
            meter.tick(self.terms.len(), || 0)?;
            let mut is_settled = true;
            for term in &self.terms {
                let (head, mut sum) = (term.head as usize, term.value(values));
                sum.add(&values[head]);
                if sum.is_close(&values[head]) {
                    continue;
                }
                if values[head] != S::zero() {
                    let below = chosen.below(term.factors);
                    meter.tick(below.len(), || 0)?;
                    if below.contains(&term.head) {
                        // The unknown would improve itself, so the cycle diverges, unless its weight is
                        // 1 and the gain is a rounding error.
                        let is_rounding =
                            |&k: &u32| sum.is_close_beside(&values[head], &values[k as usize]);
                        if below.iter().any(is_rounding) {
                            continue;
                        }
                        return Err(ForestError::Diverges);
                    }
                }
                (values[head], chosen.unknowns[head].0) = (sum, term.factors);
                (self.unknowns[head].chosen, is_settled) = (term.tag, false);
            }
            if is_settled {
                return Ok(());
            }
        }
        Err(ForestError::Diverges)
    }
}

/// The graph of the chosen terms.
struct Chosen {
    /// For each unknown, the factors of its chosen term, and whether it is in `found`.
    unknowns: Vec<([u32; 2], bool)>,
    found: Vec<u32>,
}

impl Chosen {
    fn new(unknowns: usize) -> Self {
        Self { unknowns: vec![([NONE; 2], false); unknowns], found: Vec::new() }
    }

    /// `factors`, and all unknowns on which their values rest.
    fn below(&mut self, mut factors: [u32; 2]) -> &[u32] {
        self.found.drain(..).for_each(|unknown| self.unknowns[unknown as usize].1 = false);
        for next in 0.. {
            for factor in factors.into_iter().filter(|&factor| factor != NONE) {
                if !std::mem::replace(&mut self.unknowns[factor as usize].1, true) {
                    self.found.push(factor);
                }
            }
            let Some(&unknown) = self.found.get(next) else { break };
            factors = self.unknowns[unknown as usize].0;
        }
        &self.found
    }
}
