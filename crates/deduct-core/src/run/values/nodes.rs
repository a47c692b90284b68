//! The value and the state of each node, and the best step where that is kept.

use super::Step;
use crate::algebra::{NodeId, ProofStep, Semiring};
use crate::join::{End, Slots};
use crate::model::{MERGED, Meter, NONE, PerNode, Stop, bits};

/// The states of a node. One that takes part in its batch's equations has its place there instead.
pub(super) const LATER: u32 = NONE;
pub(super) const SETTLED: u32 = NONE - 1;
/// Open, and a premise of a step that was noted so far.
const READ: u32 = NONE - 2;
pub(super) const OPEN: u32 = NONE - 3;

pub(super) const FLIPPED: u32 = 1 << 31;

/// A node's best step.
#[derive(Clone, Copy)]
pub(super) struct Kept<L> {
    pub(super) premises: Premises,
    pub(super) label: Option<L>,
}

/// Two ids, or else the slots of two rows. Which of their lanes is the best is worked out only for the proof.
#[derive(Clone, Copy)]
#[repr(Rust, packed(4))]
pub(super) struct Premises {
    pub(super) places: [u32; 2],
    pub(super) mask: u64,
    /// How many merged nodes there were, since a later one holds premises that the step did not have.
    /// The top bit says whether the front is the rule's second premise.
    pub(super) merges: u32,
}

impl From<[u32; 2]> for Premises {
    #[inline(always)]
    fn from(places: [u32; 2]) -> Self {
        Self { places, mask: 0, merges: 0 }
    }
}

/// The values of the nodes, and if that is asked for the step that gave each.
pub(super) struct Nodes<V, L> {
    pub(super) values: PerNode<V>,
    pub(super) states: PerNode<u32>,
    pub(super) steps: Option<PerNode<Kept<L>>>,
}

impl<V: Semiring, L: Copy> Nodes<V, L> {
    /// Adds the value of a step to its head.
    #[inline(always)]
    pub(super) fn add(
        &mut self,
        head: u32,
        value: &V,
        label: Option<L>,
        premises: impl Into<Premises>,
    ) {
        let sum = &mut self.values[head];
        if V::SELECTIVE
            && let Some(steps) = &mut self.steps
        {
            let before = sum.clone();
            sum.add(value);
            if *sum != before {
                steps[head] = Kept { premises: premises.into(), label };
            }
        } else {
            sum.add(value);
        }
    }

    /// The product of `weight` and the values of those `tails` that are not `NONE`.
    #[inline(always)]
    pub(super) fn product(&self, weight: V, tails: [u32; 2]) -> V {
        let tails = tails.into_iter().filter(|&tail| tail != NONE);
        tails.fold(weight, |product, tail| product.times(&self.values[tail]))
    }

    /// Whether no step of the batch adds to a node that it or an earlier one reads.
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

    /// The steps of the proof that the kept steps make of `goal`, whose value is not zero.
    pub(super) fn proof(
        &self,
        goal: u32,
        slots: &Slots,
        meter: &mut Meter,
    ) -> Result<Vec<ProofStep<L>>, Stop> {
        let (mut steps, mut stack) = (Vec::new(), vec![goal]);
        while let Some((id, kept)) = stack.pop().zip(self.steps.as_ref()) {
            meter.tick(0, || size_of_val(steps.as_slice()))?;
            let Kept { premises, label } = kept[id];
            let premises = self.tails(premises, slots).into_iter().filter(|&tail| tail != NONE);
            if id & MERGED == 0 {
                let premises = premises.clone().count() as u8;
                steps.push(ProofStep { node: NodeId::new(id), label, premises });
            }
            stack.extend(premises.rev());
        }
        Ok(steps)
    }

    /// The ids of a kept step's premises: those in the first of its best lanes.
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
            sum.add(&self.product(V::one(), ids));
            if sum != before {
                best = ids;
            }
        }
        if is_flipped { [best[1], best[0]] } else { best }
    }
}
