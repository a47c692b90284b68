//! Values that depend on each other, as the least solution of polynomial equations.
//!
//! Each unknown equals a constant plus a sum of terms, and a term is a coefficient times at most two
//! unknowns. What rests on no cycle is summed in topological order. The rest is solved by a method that
//! suits the semiring.

mod cycles;
mod linear;
mod newton;
mod selective;

use crate::algebra::{ForestError, Semiring, metered};
use crate::model::{Meter, NONE, Stop};

struct Term<S> {
    /// The unknown to which it is added.
    head: u32,
    coefficient: S,
    /// Unknowns, padded with `NONE`.
    factors: [u32; 2],
    /// A number of the caller's choice, by which [`Equations::solution`] reports the best term.
    tag: u32,
    /// For each factor, the next link in the list of that unknown's uses, which begins at its
    /// `first_use`. A use is twice a term's index, plus 0 or 1 for the factor.
    next_uses: [u32; 2],
    /// How many of its factors are not known yet.
    missing: u8,
}

impl<S: Semiring> Term<S> {
    fn factors(&self) -> impl Iterator<Item = usize> + use<S> {
        self.factors.into_iter().filter(|&factor| factor != NONE).map(|factor| factor as usize)
    }

    #[inline]
    fn value(&self, values: &[S]) -> S {
        self.factors()
            .fold(self.coefficient.clone(), |product, factor| product.times(&values[factor]))
    }
}

#[derive(Clone, Copy)]
struct Unknown {
    /// How many more of its terms must be visited before it counts as known.
    waits: u32,
    first_use: u32,
    /// In a selective semiring, the tag of the term that gave its value.
    chosen: u32,
}

/// A system of equations. Its buffers serve one system after another, since most are tiny.
pub(crate) struct Equations<S> {
    terms: Vec<Term<S>>,
    unknowns: Vec<Unknown>,
    /// At first the constants, and in the end the solution.
    values: Vec<S>,
    /// The terms whose factors are all known, and that are not visited yet.
    ready: Vec<u32>,
}

impl<S> Default for Equations<S> {
    fn default() -> Self {
        Self { terms: Vec::new(), unknowns: Vec::new(), values: Vec::new(), ready: Vec::new() }
    }
}

impl<S: Semiring> Equations<S> {
    /// Adds a term to the unknown `head`. Either factor may be `NONE`.
    #[inline(always)]
    pub(crate) fn add(&mut self, head: u32, coefficient: S, [a, b]: [u32; 2], tag: u32) {
        if coefficient != S::zero() {
            let factors = if a == NONE { [b, a] } else { [a, b] };
            self.terms.push(Term {
                head,
                coefficient,
                factors,
                tag,
                next_uses: [NONE; 2],
                missing: 0,
            });
        }
    }

    /// Solves for as many unknowns as there are `constants`. On a cycle, `trial` rounds of plain iteration
    /// are tried before an exact method.
    ///
    /// Says whether the system is *critical*, which means that any larger weight would make it diverge.
    pub(crate) fn solve(
        &mut self,
        constants: impl Iterator<Item = S>,
        trial: usize,
        meter: &mut Meter,
    ) -> Result<bool, ForestError> {
        self.values.extend(constants);
        self.unknowns
            .resize(self.values.len(), Unknown { waits: 0, first_use: NONE, chosen: NONE });
        meter.tick(self.terms.len(), || self.bytes())?;
        self.sum_in_order(meter)?;
        let is_critical = if self.terms.is_empty() {
            false
        } else if const { S::SELECTIVE } {
            self.relax(meter).map(|()| false)?
        } else {
            self.solve_cycles(trial, meter)?
        };
        self.terms.clear();
        Ok(is_critical)
    }

    /// Gives each unknown's value, and leaves the system empty. In a selective semiring it also gives
    /// the tag of the term that the value came from, or `NONE` for the constant.
    pub(crate) fn solution(&mut self) -> impl Iterator<Item = (S, u32)> {
        self.values.drain(..).zip(self.unknowns.drain(..).map(|unknown| unknown.chosen))
    }

    /// Adds up and removes all terms that rest on no cycle.
    fn sum_in_order(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        self.terms.iter().for_each(|term| self.unknowns[term.head as usize].waits += 1);
        self.propagate(|term, values, head| {
            let mut value = term.coefficient.clone();
            for factor in term.factors() {
                value = metered::times(&value, &values[factor], meter)?;
            }
            if metered::add(&mut values[term.head as usize], &value, meter)? {
                head.chosen = term.tag;
            }
            Ok(())
        })?;
        self.terms.retain(|term| term.missing > 0);
        Ok(())
    }

    /// Visits each term as soon as all its factors are known. The terms that it never reaches are left
    /// with a factor `missing`.
    #[inline(always)]
    fn propagate(
        &mut self,
        mut visit: impl FnMut(&Term<S>, &mut [S], &mut Unknown) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let Self { terms, unknowns, values, ready } = self;
        for (index, term) in terms.iter_mut().enumerate().rev() {
            term.missing = 0;
            for k in 0..2 {
                if let Some(factor) = unknowns.get_mut(term.factors[k] as usize)
                    && factor.waits > 0
                {
                    term.next_uses[k] =
                        std::mem::replace(&mut factor.first_use, (2 * index + k) as u32);
                    term.missing += 1;
                }
            }
            ready.extend((term.missing == 0).then_some(index as u32));
        }
        while let Some(index) = ready.pop() {
            let term = &terms[index as usize];
            let head = &mut unknowns[term.head as usize];
            visit(term, values, head)?;
            let mut next = if head.waits == 1 { head.first_use } else { NONE };
            head.waits = head.waits.saturating_sub(1);
            while let Some(user) = terms.get_mut(next as usize / 2) {
                user.missing -= 1;
                ready.extend((user.missing == 0).then_some(next / 2));
                next = user.next_uses[next as usize % 2];
            }
        }
        Ok(())
    }

    pub(crate) fn bytes(&self) -> usize {
        self.terms.capacity() * size_of::<Term<S>>()
            + self.values.capacity() * size_of::<(S, Unknown)>()
    }
}
