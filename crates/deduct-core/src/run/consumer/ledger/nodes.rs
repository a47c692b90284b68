//! The value and the state of each node, and its best step where that is kept.

use crate::algebra::{Semiring, Step, metered};
use crate::join::{End, Slots};
use crate::model::{Limits, MERGED, Meter, NONE, PerNode, Stop, bits};

// The states of a node. One that is an unknown in its batch's equations has that number as its state.

/// Its batch has not come yet.
pub(super) const LATER: u32 = NONE;
/// Its batch is over, and its value is final.
pub(super) const SETTLED: u32 = NONE - 1;
/// Only within [`Nodes::is_in_order`]: it is open, and an earlier step has it as a premise.
const READ: u32 = NONE - 2;
/// It is in the batch that is being settled.
pub(super) const OPEN: u32 = NONE - 3;

/// Set in [`Premises::merges`] if the front row holds the rule's second premise.
pub(super) const FLIPPED: u32 = 1 << 31;

/// A node's best step.
#[derive(Clone, Copy)]
pub(super) struct BestStep<L> {
    pub(super) premises: Premises,
    pub(super) label: Option<L>,
}

/// The premises of a step. For a firing on lanes they are two rows, and which of their lanes is the best
/// is worked out only if the step is part of the proof.
#[derive(Clone, Copy)]
#[repr(Rust, packed(4))]
pub(super) struct Premises {
    /// Two ids if `mask` is 0, and otherwise the slots of the two rows' first lanes.
    pub(super) places: [u32; 2],
    /// The lanes that both rows have.
    pub(super) mask: u64,
    /// The number of merged nodes when the step fired, and the bit [`FLIPPED`]. A node that was merged
    /// later holds premises that the step did not have.
    pub(super) merges: u32,
}

impl From<[u32; 2]> for Premises {
    #[inline(always)]
    fn from(places: [u32; 2]) -> Self {
        Self { places, mask: 0, merges: 0 }
    }
}

pub(super) struct Nodes<V, L> {
    pub(super) values: PerNode<V>,
    pub(super) states: PerNode<u32>,
    pub(super) best_steps: Option<PerNode<BestStep<L>>>,
    /// Counts the heap memory of the values.
    pub(super) meter: Meter,
}

impl<V: Semiring, L: Copy> Nodes<V, L> {
    pub(super) fn new(keeps_steps: bool) -> Self {
        let ((values, states), meter) = (Default::default(), Meter::new(&Limits::none()));
        Self { values, states, best_steps: keeps_steps.then(PerNode::default), meter }
    }

    /// Adds the value of a step to its head.
    #[inline(always)]
    pub(super) fn add(
        &mut self,
        head: u32,
        value: &V,
        label: Option<L>,
        premises: impl Into<Premises>,
    ) -> Result<(), Stop> {
        if metered::add(&mut self.values[head], value, &mut self.meter)?
            && let Some(best_steps) = &mut self.best_steps
        {
            best_steps[head] = BestStep { premises: premises.into(), label };
        }
        Ok(())
    }

    /// The product of `weight` and the values of those `tails` that are not `NONE`.
    #[inline(always)]
    pub(super) fn product(&mut self, mut weight: V, tails: [u32; 2]) -> Result<V, Stop> {
        for tail in tails {
            if tail != NONE {
                weight = metered::times(&weight, &self.values[tail], &mut self.meter)?;
            }
        }
        Ok(weight)
    }

    /// Whether the steps can be added one after another: none concludes a node of the batch that it or an
    /// earlier step has as a premise.
    #[inline(always)]
    pub(super) fn is_in_order(&mut self, steps: &[Step<L>]) -> bool {
        let states = &mut self.states;
        let mut mark = |step: &Step<L>, from, to| {
            for tail in step.tails {
                if tail != NONE && states[tail] == from && states[step.head] != LATER {
                    states[tail] = to;
                }
            }
            states[step.head]
        };
        let Some(first) = steps.iter().position(|step| mark(step, OPEN, READ) == READ) else {
            return true;
        };
        steps[..=first].iter().for_each(|step| _ = mark(step, READ, OPEN));
        false
    }

    /// The premises and the label of a node's best step. A merged premise is replaced by its best part.
    pub(super) fn best_step(&self, id: u32, slots: &Slots) -> ([u32; 2], Option<L>) {
        let Some(best_steps) = &self.best_steps else { return ([NONE; 2], None) };
        let BestStep { premises, label } = best_steps[id];
        let best_part = |mut tail: u32| {
            while tail != NONE && tail & MERGED != 0 {
                tail = best_steps[tail].premises.places[0];
            }
            tail
        };
        (self.tails(premises, slots).map(best_part), label)
    }

    /// The ids of a step's premises. For two rows, those in the first lane with the best product.
    fn tails(&self, Premises { places, mask, merges }: Premises, slots: &Slots) -> [u32; 2] {
        let (merges, is_flipped) = (merges & !FLIPPED, merges & FLIPPED != 0);
        let ids = |lane: usize| {
            [End::Front, End::Back].map(|end| {
                let slot = places[end as usize].wrapping_add(lane as u32);
                slots.unmerged(slots.id(end, slot), merges)
            })
        };
        let (mut best, mut sum) = (places, V::zero());
        for ids in bits(mask).map(ids) {
            let before = sum.clone();
            sum.add_product(&self.values[ids[0]], &self.values[ids[1]]);
            if sum != before {
                best = ids;
            }
        }
        if is_flipped { [best[1], best[0]] } else { best }
    }
}
