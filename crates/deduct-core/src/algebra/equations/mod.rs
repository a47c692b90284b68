//! Values that depend on each other, as the least solution of polynomial equations.

mod components;
mod linear;
mod newton;

use crate::algebra::{ForestError, Semiring};
use crate::model::{Meter, NONE};

/// The rounds of iteration after which a sum that still changes is given up.
const ROUNDS: usize = 100_000;
/// Elimination is cubic at worst, so a larger system first gets this many rounds of iteration.
const SMALL: usize = 100;

/// The least solution.
pub(crate) struct Solution<S> {
    pub(crate) values: Vec<S>,
    /// Whether any larger weight would make it diverge. Proofs then have no finite expected size.
    pub(crate) is_critical: bool,
}

/// `coefficient × factors` is one summand of the unknown `head`.
struct Term<S> {
    head: usize,
    coefficient: S,
    factors: [u32; 2],
}

impl<S: Semiring> Term<S> {
    fn factors(&self) -> impl Iterator<Item = usize> {
        self.factors.into_iter().filter(|&factor| factor != NONE).map(|factor| factor as usize)
    }

    fn value(&self, values: &[S]) -> S {
        self.factors()
            .fold(self.coefficient.clone(), |product, factor| product.times(&values[factor]))
    }
}

pub(crate) struct Equations<S> {
    unknowns: usize,
    terms: Vec<Term<S>>,
}

impl<S: Semiring> Equations<S> {
    pub(crate) fn new(unknowns: usize) -> Self {
        Self { unknowns, terms: Vec::new() }
    }

    /// Adds `coefficient` times at most two unknowns to the unknown `head`.
    pub(crate) fn add(
        &mut self,
        head: usize,
        coefficient: S,
        unknowns: impl IntoIterator<Item = u32>,
    ) {
        if coefficient != S::zero() {
            let mut factors = [NONE; 2];
            factors.iter_mut().zip(unknowns).for_each(|(factor, unknown)| *factor = unknown);
            self.terms.push(Term { head, coefficient, factors });
        }
    }

    /// Evaluates in topological order. What that never reaches rests on a cycle.
    pub(crate) fn solve(mut self, meter: &mut Meter) -> Result<Solution<S>, ForestError> {
        meter.tick(self.terms.len(), || 0)?;
        let mut uses = vec![Vec::new(); self.unknowns];
        for (index, term) in self.terms.iter().enumerate() {
            term.factors().for_each(|factor| uses[factor].push(index as u32));
        }
        // A term with a factor that is 0 for want of any term must not hold its head back.
        let mut open_terms = vec![0usize; self.unknowns];
        self.propagate(&uses, |term| {
            open_terms[term.head] += 1;
            open_terms[term.head] == 1
        });
        let mut values = vec![S::zero(); self.unknowns];
        self.propagate(&uses, |term| {
            let value = term.value(&values);
            values[term.head].add(&value);
            open_terms[term.head] -= 1;
            open_terms[term.head] == 0
        });
        self.terms.retain(|term| open_terms[term.head] > 0);
        let mut is_critical = false;
        match S::infinity() {
            _ if self.terms.is_empty() => {}
            Some(infinity) => {
                self.terms.iter().for_each(|term| values[term.head] = infinity.clone())
            }
            // Where a sum picks one of its summands, going round a cycle either never helps or always does.
            None if S::SELECTIVE => {
                if !self.iterate(&mut values, self.unknowns + 2, meter)? {
                    return Err(ForestError::Diverges);
                }
            }
            None if S::zero().star().is_some() => {
                is_critical = self.solve_cycles(&mut values, meter)?
            }
            None => {
                if !self.iterate(&mut values, self.unknowns + ROUNDS, meter)? {
                    return Err(ForestError::NotConverged);
                }
            }
        }
        Ok(Solution { values, is_critical })
    }

    /// The solution, if so many rounds of iteration reach it.
    pub(crate) fn iterate_briefly(
        &mut self,
        rounds: usize,
        meter: &mut Meter,
    ) -> Result<Option<Vec<S>>, ForestError> {
        let mut values = vec![S::zero(); self.unknowns];
        // A sum that overflows stops changing too.
        let is_solved = S::infinity().is_none()
            && self.iterate(&mut values, rounds, meter)?
            && values.iter().all(S::is_weight);
        Ok(is_solved.then_some(values))
    }

    /// Solves one strongly connected component at a time, and says whether one is critical.
    fn solve_cycles(&self, values: &mut [S], meter: &mut Meter) -> Result<bool, ForestError> {
        let mut terms = vec![Vec::new(); self.unknowns];
        let mut needs = vec![Vec::new(); self.unknowns];
        for term in &self.terms {
            terms[term.head].push(term);
            needs[term.head].extend(term.factors());
        }
        let mut places = vec![NONE; self.unknowns];
        let mut is_critical = false;
        for members in components::of(&needs) {
            if terms[members[0]].is_empty() {
                continue;
            }
            (0..).zip(&members).for_each(|(place, &unknown)| places[unknown] = place);
            let mut part = Self::new(members.len());
            for term in members.iter().flat_map(|&unknown| &terms[unknown]) {
                let known = term.factors().filter(|&factor| places[factor] == NONE);
                part.add(
                    places[term.head] as usize,
                    known.fold(term.coefficient.clone(), |product, k| product.times(&values[k])),
                    term.factors().map(|factor| places[factor]).filter(|&place| place != NONE),
                );
            }
            let solution = part.solve_component(meter)?;
            is_critical |= solution.is_critical;
            for (unknown, value) in members.into_iter().zip(solution.values) {
                (places[unknown], values[unknown]) = (NONE, value);
            }
        }
        Ok(is_critical)
    }

    fn solve_component(mut self, meter: &mut Meter) -> Result<Solution<S>, ForestError> {
        if self.unknowns > SMALL
            && let Some(values) = self.iterate_briefly(SMALL, meter)?
        {
            return Ok(Solution { values, is_critical: false });
        }
        self.newton(meter)
    }

    /// Visits each term whose factors are all known. `visit` says if its head has now become known.
    fn propagate(&self, uses: &[Vec<u32>], mut visit: impl FnMut(&Term<S>) -> bool) {
        let mut missing: Vec<_> =
            self.terms.iter().map(|term| term.factors().count() as u8).collect();
        let mut ready: Vec<_> = (0..missing.len()).filter(|&index| missing[index] == 0).collect();
        while let Some(index) = ready.pop() {
            if visit(&self.terms[index]) {
                for user in uses[self.terms[index].head].iter().map(|&user| user as usize) {
                    missing[user] -= 1;
                    ready.extend((missing[user] == 0).then_some(user));
                }
            }
        }
    }

    /// Kleene iteration, from values that are not too large. Says whether they settled.
    fn iterate(
        &mut self,
        values: &mut [S],
        rounds: usize,
        meter: &mut Meter,
    ) -> Result<bool, ForestError> {
        self.terms.sort_by_key(|term| term.head);
        for _ in 0..rounds {
            meter.tick(self.terms.len(), || 0)?;
            let mut settled = true;
            for terms in self.terms.chunk_by(|a, b| a.head == b.head) {
                let mut sum = S::zero();
                terms.iter().for_each(|term| sum.add(&term.value(values)));
                settled &= sum.is_close(&values[terms[0].head]);
                values[terms[0].head] = sum;
            }
            if settled {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
