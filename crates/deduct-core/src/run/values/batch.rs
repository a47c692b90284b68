//! The steps of a batch that rest on its own nodes, such as unary rules within a cell.

use super::Step;
use super::nodes::{Nodes, OPEN};
use crate::algebra::{Equations, ForestError, Semiring};
use crate::model::{Meter, NONE};

/// Most cycles of a grammar are so weak that this many rounds of iteration beat solving for them.
const ROUNDS: usize = 64;

struct Term<V, L> {
    step: Step<L>,
    /// The weight, times the premises that are settled.
    coefficient: V,
    /// The other premises, or `NONE`.
    factors: [u32; 2],
    /// For each of them, the next term that has it. Each use is a term's index and a bit.
    next_uses: [u32; 2],
    /// How many of them are not finished.
    missing: u8,
}

struct Unknown {
    node: u32,
    /// How many of its terms are not added yet.
    open: u32,
    first_use: u32,
}

/// Its vectors serve one batch after another, since a cell may be tiny.
pub(super) struct Batch<V, L> {
    terms: Vec<Term<V, L>>,
    unknowns: Vec<Unknown>,
    ready: Vec<u32>,
}

impl<V, L> Default for Batch<V, L> {
    fn default() -> Self {
        Self { terms: Vec::new(), unknowns: Vec::new(), ready: Vec::new() }
    }
}

impl<V: Semiring, L: Copy> Batch<V, L> {
    #[inline(always)]
    fn unknown(&mut self, nodes: &mut Nodes<V, L>, node: u32) -> &mut Unknown {
        let place = &mut nodes.states[node];
        if *place == OPEN {
            *place = self.unknowns.len() as u32;
            self.unknowns.push(Unknown { node, open: 0, first_use: NONE });
        }
        &mut self.unknowns[*place as usize]
    }

    /// Takes a step whose head is in the batch.
    #[inline(always)]
    pub(super) fn add(&mut self, nodes: &mut Nodes<V, L>, step: Step<L>, weight: V) {
        let is_open = step.tails.map(|tail| tail != NONE && nodes.states[tail] <= OPEN);
        let those =
            |open: bool| [0, 1].map(|k| if is_open[k] == open { step.tails[k] } else { NONE });
        let (coefficient, factors) = (nodes.product(weight, those(false)), those(true));
        if factors == [NONE; 2] {
            return nodes.add(step.head, &coefficient, step.label, step.tails);
        } else if coefficient == V::zero() {
            return;
        }
        let (index, mut next_uses, mut missing) = (self.terms.len() as u32, [NONE; 2], 0);
        for k in (0..2).filter(|&k| is_open[k]) {
            let first_use = &mut self.unknown(nodes, factors[k]).first_use;
            next_uses[k] = std::mem::replace(first_use, 2 * index + k as u32);
            missing += 1;
        }
        self.unknown(nodes, step.head).open += 1;
        self.terms.push(Term { step, coefficient, factors, next_uses, missing });
    }

    /// Adds the terms in topological order. What that never reaches rests on a cycle.
    pub(super) fn solve(
        &mut self,
        nodes: &mut Nodes<V, L>,
        meter: &mut Meter,
    ) -> Result<(), ForestError> {
        let mut left = self.terms.len();
        let finished = self.unknowns.iter().filter(|unknown| unknown.open == 0);
        self.ready.extend(finished.map(|unknown| unknown.first_use));
        while let Some(mut next) = self.ready.pop() {
            while let Some(term) = self.terms.get_mut(next as usize / 2) {
                next = term.next_uses[next as usize % 2];
                term.missing -= 1;
                if term.missing > 0 {
                    continue;
                }
                let Step { head, tails, label } = term.step;
                let value = nodes.product(term.coefficient.clone(), term.factors);
                nodes.add(head, &value, label, tails);
                let unknown = &mut self.unknowns[nodes.states[head] as usize];
                (unknown.open, left) = (unknown.open - 1, left - 1);
                self.ready.extend((unknown.open == 0).then_some(unknown.first_use));
            }
        }
        if left > 0 {
            self.terms.retain(|term| term.missing > 0);
            if V::SELECTIVE {
                self.relax(nodes, meter)?;
            } else {
                self.solve_cycles(nodes, meter)?;
            }
        }
        self.terms.clear();
        self.unknowns.clear();
        Ok(())
    }

    /// Where a sum picks one of its terms, going round a cycle either never helps or always does.
    fn relax(&self, nodes: &mut Nodes<V, L>, meter: &mut Meter) -> Result<(), ForestError> {
        for _ in 0..self.unknowns.len() + 2 {
            meter.tick(self.terms.len(), || 0)?;
            let mut is_settled = true;
            for Term { step, coefficient, factors, .. } in &self.terms {
                let value = nodes.product(coefficient.clone(), *factors);
                let mut sum = nodes.values[step.head].clone();
                sum.add(&value);
                if !sum.is_close(&nodes.values[step.head]) {
                    nodes.add(step.head, &value, step.label, step.tails);
                    is_settled = false;
                }
            }
            if is_settled {
                return Ok(());
            }
        }
        Err(ForestError::Diverges)
    }

    fn solve_cycles(&self, nodes: &mut Nodes<V, L>, meter: &mut Meter) -> Result<(), ForestError> {
        let place = |node: u32| if node == NONE { NONE } else { nodes.states[node] };
        let mut equations = Equations::new(self.unknowns.len());
        for (head, unknown) in self.unknowns.iter().enumerate() {
            equations.add(head, nodes.values[unknown.node].clone(), []);
        }
        for Term { step, coefficient, factors, .. } in &self.terms {
            let factors = factors.map(place).into_iter().filter(|&factor| factor != NONE);
            equations.add(place(step.head) as usize, coefficient.clone(), factors);
        }
        let values = match equations.iterate_briefly(ROUNDS, meter)? {
            Some(values) => values,
            None => equations.solve(meter)?.values,
        };
        self.unknowns
            .iter()
            .zip(values)
            .for_each(|(unknown, value)| nodes.values[unknown.node] = value);
        Ok(())
    }

    pub(super) fn bytes(&self) -> usize {
        self.terms.capacity() * size_of::<Term<V, L>>()
    }
}
