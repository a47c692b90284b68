//! Newton's method for x = f(x) (Etessami & Yannakakis 2009; Nederhof & Satta 2008).
//!
//! Each step Δ solves Δ = f′(x) Δ + r, where r is the residual f(x) − x. Since f is quadratic, the next
//! r is f's quadratic part at Δ. So nothing is subtracted, any semiring with a star will do, and a
//! linear system takes one step.

use super::Equations;
use super::linear::Matrix;
use crate::algebra::{ForestError, Semiring};
use crate::model::{Meter, NONE};

/// Near the solution each step gains at least one bit of precision, so this many are plenty.
const STEPS: usize = 500;
/// Each step doubles the correct digits, unless the system is critical. So it is taken to be critical if
/// more steps than this are needed once half of the digits are correct.
const LAST_STEPS: usize = 3;

impl<S: Semiring> Equations<S> {
    /// Replaces the constants by the solution, and says whether the system is critical.
    pub(super) fn newton(&mut self, meter: &mut Meter) -> Result<bool, ForestError> {
        let mut values = vec![S::zero(); self.values.len()];
        let mut rest = self.part_of_degree(0, &values);
        rest.iter_mut().zip(&self.values).for_each(|(rest, constant)| rest.add(constant));
        // Rounding can make a critical system diverge. The answer is then this: the first values of which
        // about half of the digits are correct.
        let mut nearly: Option<Vec<S>> = None;
        let mut late_steps = 0;
        for _ in 0..STEPS {
            let step = match (self.derivative(&values).solve(rest, meter), &mut nearly) {
                (Err(ForestError::Diverges), Some(values)) => {
                    self.values = std::mem::take(values);
                    return Ok(true);
                }
                (step, _) => step?,
            };
            let is_last = values.iter().zip(&step).all(|(value, step)| vanishes(step, value));
            values.iter_mut().zip(&step).for_each(|(value, step)| value.add(step));
            rest = self.part_of_degree(2, &step);
            if is_last || rest.iter().all(|rest| *rest == S::zero()) {
                self.values = values;
                return Ok(late_steps > LAST_STEPS);
            }
            if late_steps == 0 && half_vanishes(&step, &values, 6) {
                nearly = Some(values.clone());
            }
            late_steps += usize::from(half_vanishes(&step, &values, 0));
        }
        Err(ForestError::NotConverged)
    }

    /// For each unknown, the sum at `values` of its terms with so many factors.
    fn part_of_degree(&self, degree: usize, values: &[S]) -> Vec<S> {
        let mut sums = vec![S::zero(); values.len()];
        for term in self.terms.iter().filter(|term| term.factors().count() == degree) {
            sums[term.head as usize].add(&term.value(values));
        }
        sums
    }

    fn derivative(&self, values: &[S]) -> Matrix<S> {
        let mut matrix = Matrix::new(values.len());
        for term in &self.terms {
            let mut add =
                |column: u32, value| matrix.add(term.head as usize, column as usize, value);
            match term.factors {
                [NONE, _] => {}
                [only, NONE] => add(only, term.coefficient.clone()),
                [left, right] => {
                    add(left, term.coefficient.times(&values[right as usize]));
                    add(right, term.coefficient.times(&values[left as usize]));
                }
            }
        }
        matrix
    }
}

/// Whether `small` is lost in rounding beside `large`.
fn vanishes<S: Semiring>(small: &S, large: &S) -> bool {
    let mut sum = large.clone();
    sum.add(small);
    sum.is_close(large)
}

/// Whether each step changes only the lower half of its value's digits, give or take `slack / 2` bits.
/// A semiring has no square root, so this tests whether step² vanishes beside value² · 2^`slack`.
fn half_vanishes<S: Semiring>(steps: &[S], values: &[S], slack: usize) -> bool {
    steps.iter().zip(values).all(|(step, value)| {
        let mut square = value.times(value);
        (0..slack).for_each(|_| square.add(&square.clone()));
        vanishes(&step.times(step), &square)
    })
}
