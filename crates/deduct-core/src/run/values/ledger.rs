//! The values of a run's nodes and lanes.

use std::ops::Range;

use super::batch::Batch;
use super::nodes::{FLIPPED, Kept, LATER, Nodes, OPEN, Premises, SETTLED};
use super::prune::Prune;
use super::repeats::Repeats;
use super::{AnyLedger, Fault, Notes, Step};
use crate::algebra::{ForestError, Proof, Semiring, checked};
use crate::join::{BLOCK, End, Hit, Lanes, Pair, Slots};
use crate::model::{Limits, MERGED, Meter, NONE, PARTIAL, PerNode, Revision, Stop};

/// Visits the items of a batch, and its other nodes.
#[inline(always)]
fn for_each((items, others): (&[u32], &[Range<u32>; 2]), mut visit: impl FnMut(u32)) {
    for &item in items {
        visit(item);
    }
    for range in others {
        range.clone().for_each(&mut visit);
    }
}

#[inline]
fn remember<L: Copy, V: Semiring>(
    weights: &mut Vec<(Option<L>, V)>,
    link: u32,
    new: (Option<L>, V),
) -> &V {
    if weights.len() <= link as usize {
        weights.resize(link as usize + 256, (None, V::one()));
    }
    weights[link as usize] = new;
    &weights[link as usize].1
}

/// For a ledger in which every value is sound.
pub(crate) fn always<V>(_: &V) -> bool {
    true
}

pub(crate) struct Ledger<'a, V, L, C> {
    weight: Box<dyn Fn(L) -> V + 'a>,
    /// A finished value of which this does not hold is an invalid weight.
    is_sound: C,
    pub(super) nodes: Nodes<V, L>,
    /// The values of the front slots, and of the back slots from `stage_start` on.
    lanes: [Vec<V>; 2],
    stage_start: u32,
    /// For each front link, its last label with its weight.
    weights: Vec<(Option<L>, V)>,
    /// How many items there were when the last batch was settled.
    items: u32,
    /// Those of the finished run, if steps are kept.
    slots: Slots,
    repeats: Repeats<L>,
    /// How many results of inner joins and merged nodes are settled.
    settled: [u32; 2],
    pub(super) batch: Batch<V, L>,
    heap_bytes: usize,
    pub(super) meter: Meter,
}

impl<'a, V: Semiring, L: Copy + PartialEq, C: Fn(&V) -> bool> Ledger<'a, V, L, C> {
    pub(crate) fn new(weight: impl Fn(L) -> V + 'a, is_sound: C, limits: &Limits) -> Self {
        Self {
            weight: Box::new(weight),
            is_sound,
            nodes: Nodes { values: PerNode::default(), states: PerNode::default(), steps: None },
            lanes: Default::default(),
            stage_start: 0,
            weights: Vec::new(),
            repeats: Repeats::default(),
            items: 0,
            slots: Slots::default(),
            settled: [0; 2],
            batch: Batch::default(),
            heap_bytes: 0,
            meter: Meter::new(limits),
        }
    }

    /// Keeps the best step of each node. The semiring must be selective.
    pub(crate) fn keeping_steps(mut self) -> Self {
        self.nodes.steps = Some(PerNode::default());
        self
    }

    pub(crate) fn value(&self, item: u32) -> &V {
        &self.nodes.values[item]
    }

    pub(crate) fn set_limits(&mut self, limits: &Limits) {
        self.meter = Meter::new(limits);
    }

    /// Notes its state, or returns to one in which there were so many items and results of inner joins.
    pub(crate) fn revise(&mut self, revision: Revision, items: usize, partial: u32) {
        self.repeats.revise(revision);
        let counts = [items, partial as usize, 0];
        self.nodes.states.truncate(counts).for_each(drop);
        let freed: usize = self.nodes.values.truncate(counts).map(|value| value.heap_bytes()).sum();
        self.heap_bytes = self.heap_bytes.saturating_sub(freed);
        (self.settled, self.batch) = ([partial, 0], Batch::default());
    }

    /// The proof that the kept steps make of `goal`, whose value is not zero.
    pub(crate) fn proof(&mut self, goal: u32, cost: f64) -> Result<Proof<L>, Stop> {
        Ok(Proof { steps: self.nodes.proof(goal, &self.slots, &mut self.meter)?, cost })
    }

    #[inline(always)]
    fn grow(&mut self, notes: &Notes<L>, lanes: &Lanes) {
        let counts = [notes.items, notes.partial as usize, lanes.slots.merges.len()];
        self.nodes.values.grow(counts, &V::zero());
        self.nodes.states.grow(counts, &LATER);
        self.nodes.steps.iter_mut().for_each(|steps| {
            steps.grow(counts, &Kept { premises: [NONE; 2].into(), label: None })
        });
    }

    #[inline(always)]
    pub(super) fn weigh(&self, label: Option<L>) -> Result<V, ForestError> {
        label.map_or_else(|| Ok(V::one()), |label| checked((self.weight)(label)))
    }

    /// Finishes the values of the batch. `prune` is given those of its items, and names the items whose
    /// values are to be zero from then on.
    #[inline(always)]
    pub(crate) fn settle_pruning(
        &mut self,
        notes: &mut Notes<L>,
        lanes: &Lanes,
        prune: Option<Prune<'_, V>>,
    ) -> Result<(), Fault> {
        self.grow(notes, lanes);
        if !notes.repeatable.is_empty() {
            self.repeats
                .sift(notes, lanes.cells.now.stage, |node| self.nodes.states[node] == SETTLED);
        }
        self.items = notes.items as u32;
        let counts = [notes.partial, lanes.slots.merges.len() as u32];
        let [partial, merged] = std::mem::replace(&mut self.settled, counts);
        let others = [PARTIAL | partial..PARTIAL | counts[0], MERGED | merged..MERGED | counts[1]];
        let members = (lanes.cells.batch(), &others);
        for_each(members, |member| self.nodes.states[member] = OPEN);
        for (head, parts) in (MERGED | merged..).zip(&lanes.slots.merges[merged as usize..]) {
            notes.steps.extend(parts.map(|part| Step { head, tails: [part, NONE], label: None }));
        }

        let inner = prune.is_some().then(|| self.inner(&others, &notes.steps));
        let is_in_order = self.nodes.is_in_order(&notes.steps);
        let mut later = 0;
        for place in 0..notes.steps.len() {
            let step = notes.steps[place];
            match self.nodes.states[step.head] {
                SETTLED => return Err(Fault::OutOfOrder),
                LATER => (notes.steps[later], later) = (step, later + 1),
                _ if is_in_order => self.apply(step)?,
                _ => {
                    let weight = self.weigh(step.label)?;
                    self.batch.add(&mut self.nodes, step, weight);
                }
            }
        }
        self.meter.tick(notes.steps.len(), || 0).map_err(ForestError::from)?;
        if !is_in_order {
            self.batch.solve(&mut self.nodes, &mut self.meter)?;
        }
        let mut is_sound = true;
        for_each(members, |member| {
            self.nodes.states[member] = SETTLED;
            is_sound &= (self.is_sound)(&self.nodes.values[member]);
            self.heap_bytes += self.nodes.values[member].heap_bytes();
        });
        if !is_sound {
            return Err(ForestError::InvalidWeight.into());
        }
        if let Some((prune, inner)) = prune.zip(inner) {
            let pruned = prune(&|item| self.nodes.values[item].clone())?;
            self.prune(&pruned, inner)?;
        }
        notes.steps.drain(..).take(later).try_for_each(|step| self.apply(step))?;

        self.fill_lanes(lanes);
        Ok(())
    }

    /// Adds a step whose premises have their values.
    #[inline(always)]
    fn apply(&mut self, Step { head, tails, label }: Step<L>) -> Result<(), ForestError> {
        let value = self.nodes.product(self.weigh(label)?, tails);
        self.nodes.add(head, &value, label, tails);
        Ok(())
    }

    /// Copies the values of the premises that have entered a row into their slots.
    fn fill_lanes(&mut self, lanes: &Lanes) {
        if self.stage_start != lanes.slots.stage_start {
            self.stage_start = lanes.slots.stage_start;
            self.lanes[End::Back as usize].clear();
        }
        for (end, start) in [(End::Front, 0), (End::Back, self.stage_start)] {
            let values = &mut self.lanes[end as usize];
            let length = lanes.slots.len(end) - start as usize;
            if values.len() < length {
                values.resize(length, V::zero());
            }
            for &slot in lanes.slots.fresh[end as usize].iter().filter(|&&slot| slot >= start) {
                let value = &self.nodes.values[lanes.slots.id(end, slot)];
                self.heap_bytes += value.heap_bytes();
                values[(slot - start) as usize] = value.clone();
            }
        }
    }
}

impl<V: Semiring, L: Copy + PartialEq, C: Fn(&V) -> bool> AnyLedger<L> for Ledger<'_, V, L, C> {
    fn clear(&mut self) {
        let steps = self.nodes.steps.as_ref().map(|_| PerNode::default());
        self.nodes = Nodes { values: PerNode::default(), states: PerNode::default(), steps };
        (self.lanes, self.stage_start, self.settled, self.heap_bytes) = Default::default();
        (self.repeats, self.batch, self.items) = Default::default();
    }

    fn add_hits(&mut self, notes: &mut Notes<L>, lanes: &Lanes) -> Result<(), Fault> {
        self.grow(notes, lanes);
        let new_items = notes.items as u32 - self.items;
        let (mut work, pairs) = (0, &lanes.found.pairs[..]);
        let [fronts, backs] = [&self.lanes[0][..], &self.lanes[1][..]];
        let merges =
            lanes.slots.merges.len() as u32 | if lanes.found.is_flipped { FLIPPED } else { 0 };
        for &Hit { head, pair, label } in &notes.hits {
            let pair @ &Pair { mask, places, ends, .. } = &pairs[pair as usize];
            if mask == 0 {
                notes.steps.push(Step { head, tails: lanes.tails(places), label });
                continue;
            } else if head.wrapping_sub(self.items) >= new_items
                && self.nodes.states[head] == SETTLED
            {
                return Err(Fault::OutOfOrder);
            }
            let (first, link) = (mask.trailing_zeros() & !(BLOCK - 1), ends[0].link);
            let (length, mask) =
                (((mask.ilog2() | (BLOCK - 1)) + 1 - first) as usize, mask >> first);
            let [front, back] = [places[0], places[1].wrapping_sub(self.stage_start)]
                .map(|slot| slot.wrapping_add(first) as usize);
            let (front, back) = (&fronts[front..front + length], &backs[back..back + length]);
            let sum = V::dot(front, back, mask);
            work += sum.heap_bytes();
            let value = match self.weights.get(link as usize) {
                Some((known, weight)) if *known == label => sum.times(weight),
                _ if label.is_none() => sum.clone(),
                _ => {
                    let weight = self.weigh(label)?;
                    sum.times(remember(&mut self.weights, link, (label, weight)))
                }
            };
            self.nodes.add(head, &value, label, Premises { places, mask: pair.mask, merges });
        }
        Ok(self.meter.tick(work, || 0).map_err(ForestError::from)?)
    }

    fn settle(&mut self, notes: &mut Notes<L>, lanes: &Lanes) -> Result<(), Fault> {
        self.settle_pruning(notes, lanes, None)
    }

    fn finish(&mut self, lanes: &mut Lanes) {
        if self.nodes.steps.is_some() {
            self.slots = std::mem::take(&mut lanes.slots);
        }
    }

    fn bytes(&self) -> usize {
        let Nodes { values, states, steps } = &self.nodes;
        let lanes = (self.lanes[0].len() + self.lanes[1].len()) * size_of::<V>();
        let nodes = values.bytes() + states.bytes() + steps.as_ref().map_or(0, PerNode::bytes);
        nodes + lanes + self.heap_bytes + self.repeats.bytes() + self.batch.bytes()
    }
}
