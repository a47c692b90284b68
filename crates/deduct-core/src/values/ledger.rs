//! The values of a run's nodes and lanes.

use std::ops::Range;

use hashbrown::HashTable;

use super::batch::Batch;
use super::table::Table;
use super::{AnyLedger, Fault, Notes, Step};
use crate::forest::{PARTIAL, checked};
use crate::lanes::{BLOCK, End, Hit, Lanes, MERGED, NONE, Pair, Slots, bits};
use crate::limits::Meter;
use crate::store::hash;
use crate::{ForestError, Limits, NodeId, Proof, ProofStep, Semiring, Stop};

/// The states of a node. One that takes part in its batch's equations has its place there instead.
const LATER: u32 = NONE;
const SETTLED: u32 = NONE - 1;
/// Open, and a premise of a step that was noted so far.
const READ: u32 = NONE - 2;
pub(super) const OPEN: u32 = NONE - 3;

/// A node's best step.
#[derive(Clone, Copy)]
struct Kept<L> {
    premises: Premises,
    label: Option<L>,
}

/// Two ids, or else the slots of two rows. Which of their lanes is the best is worked out only for the proof.
#[derive(Clone, Copy)]
pub(super) struct Premises {
    places: [u32; 2],
    mask: u64,
    /// How many merged nodes there were. A later one holds premises that the step did not have.
    merges: u32,
    is_flipped: bool,
}

impl From<[u32; 2]> for Premises {
    #[inline(always)]
    fn from(places: [u32; 2]) -> Self {
        Self { places, mask: 0, merges: 0, is_flipped: false }
    }
}

/// The values of the nodes, and if that is asked for the step that gave each.
pub(super) struct Nodes<V, L> {
    pub(super) values: Table<V>,
    pub(super) states: Table<u32>,
    steps: Option<Table<Kept<L>>>,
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
}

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
    weight: &'a dyn Fn(L) -> V,
    /// A finished value of which this does not hold is an invalid weight.
    is_sound: C,
    nodes: Nodes<V, L>,
    /// The values of the front slots, and of the back slots from `stage_start` on.
    lanes: [Vec<V>; 2],
    stage_start: u32,
    /// For each front link, its last label with its weight.
    weights: Vec<(Option<L>, V)>,
    /// The steps that may be repeated, and how many there may be before the old ones are dropped.
    seen: HashTable<Step<L>>,
    most_seen: usize,
    seen_stage: u32,
    /// How many items there were when the last batch was settled.
    items: u32,
    /// Those of the finished run, if steps are kept.
    slots: Slots,
    /// How many results of inner joins and merged nodes are settled.
    settled: [u32; 2],
    batch: Batch<V, L>,
    heap_bytes: usize,
    meter: Meter,
}

impl<'a, V: Semiring, L: Copy + PartialEq, C: Fn(&V) -> bool> Ledger<'a, V, L, C> {
    pub(crate) fn new(weight: &'a dyn Fn(L) -> V, is_sound: C, limits: &Limits) -> Self {
        Self {
            weight,
            is_sound,
            nodes: Nodes { values: Table::default(), states: Table::default(), steps: None },
            lanes: Default::default(),
            stage_start: 0,
            weights: Vec::new(),
            seen: HashTable::new(),
            most_seen: 0,
            seen_stage: 0,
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
        self.nodes.steps = Some(Table::default());
        self
    }

    pub(crate) fn value(&self, item: u32) -> &V {
        &self.nodes.values[item]
    }

    /// The proof that the kept steps make of `goal`, whose value is not zero.
    pub(crate) fn proof(&mut self, goal: u32, cost: f64) -> Result<Proof<L>, Stop> {
        let (mut steps, mut stack) = (Vec::new(), vec![goal]);
        while let Some((id, kept)) = stack.pop().zip(self.nodes.steps.as_ref()) {
            self.meter.tick(0, || size_of_val(steps.as_slice()))?;
            let Kept { premises, label } = kept[id];
            let premises = self.tails(premises).into_iter().filter(|&tail| tail != NONE);
            if id & MERGED == 0 {
                let premises = premises.clone().count() as u8;
                steps.push(ProofStep { node: NodeId::new(id), label, premises });
            }
            stack.extend(premises.rev());
        }
        Ok(Proof { steps, cost })
    }

    /// The ids of a kept step's premises: those in the first of its best lanes.
    fn tails(&self, Premises { places, mask, merges, is_flipped }: Premises) -> [u32; 2] {
        let ids = |lane: usize| {
            [End::Front, End::Back].map(|end| {
                let slot = places[end as usize].wrapping_add(lane as u32);
                self.slots.unmerged(self.slots.id(end, slot), merges)
            })
        };
        let (mut best, mut sum) = (places, V::zero());
        for ids in bits(mask).map(ids) {
            let before = sum.clone();
            sum.add(&self.nodes.product(V::one(), ids));
            if sum != before {
                best = ids;
            }
        }
        if is_flipped { [best[1], best[0]] } else { best }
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
    fn weigh(&self, label: Option<L>) -> Result<V, ForestError> {
        label.map_or_else(|| Ok(V::one()), |label| checked((self.weight)(label)))
    }

    /// Adds a step whose premises have their values.
    #[inline(always)]
    fn apply(&mut self, Step { head, tails, label }: Step<L>) -> Result<(), ForestError> {
        let value = self.nodes.product(self.weigh(label)?, tails);
        self.nodes.add(head, &value, label, tails);
        Ok(())
    }

    /// Whether no step of the batch adds to a node that it or an earlier one reads.
    #[inline(always)]
    fn is_in_order(&mut self, steps: &[Step<L>]) -> bool {
        let states = &mut self.nodes.states;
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

    /// Moves the steps that are no repetitions among the others.
    fn sift(&mut self, notes: &mut Notes<L>, stage: u32) {
        // Within a stage, a step may still be repeated after its conclusion is settled.
        if std::mem::replace(&mut self.seen_stage, stage) != stage
            && self.seen.len() > self.most_seen
        {
            self.seen.retain(|step| self.nodes.states[step.head] != SETTLED);
            self.most_seen = 2 * self.seen.len() + 1024;
        }
        let key = |step: &Step<L>| hash(&(step.head, step.tails));
        for step in notes.repeatable.drain(..) {
            if self.seen.find(key(&step), |old| *old == step).is_none() {
                self.seen.insert_unique(key(&step), step, key);
                notes.steps.push(step);
            }
        }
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
        let steps = self.nodes.steps.as_ref().map(|_| Table::default());
        self.nodes = Nodes { values: Table::default(), states: Table::default(), steps };
        (self.lanes, self.stage_start, self.settled, self.heap_bytes) = Default::default();
        (self.seen, self.most_seen, self.seen_stage, self.batch, self.items) = Default::default();
    }

    fn add_hits(&mut self, notes: &mut Notes<L>, lanes: &Lanes) -> Result<(), Fault> {
        self.grow(notes, lanes);
        let new_items = notes.items as u32 - self.items;
        let (mut work, pairs) = (0, &lanes.found.pairs[..]);
        let [fronts, backs] = [&self.lanes[0][..], &self.lanes[1][..]];
        let (merges, is_flipped) = (lanes.slots.merges.len() as u32, lanes.found.is_flipped);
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
            self.nodes.add(
                head,
                &value,
                label,
                Premises { places, mask: pair.mask, merges, is_flipped },
            );
        }
        Ok(self.meter.tick(work, || 0).map_err(ForestError::from)?)
    }

    fn settle(&mut self, notes: &mut Notes<L>, lanes: &Lanes) -> Result<(), Fault> {
        self.grow(notes, lanes);
        if !notes.repeatable.is_empty() {
            self.sift(notes, lanes.cells.now.stage);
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

        let is_in_order = self.is_in_order(&notes.steps);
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
        notes.steps.drain(..).take(later).try_for_each(|step| self.apply(step))?;

        self.fill_lanes(lanes);
        Ok(())
    }

    fn finish(&mut self, lanes: &mut Lanes) {
        if self.nodes.steps.is_some() {
            self.slots = std::mem::take(&mut lanes.slots);
        }
    }

    fn bytes(&self) -> usize {
        let Nodes { values, states, steps } = &self.nodes;
        let lanes = (self.lanes[0].len() + self.lanes[1].len()) * size_of::<V>();
        let nodes = values.bytes() + states.bytes() + steps.as_ref().map_or(0, Table::bytes);
        nodes + lanes + self.heap_bytes + self.seen.allocation_size() + self.batch.bytes()
    }
}
