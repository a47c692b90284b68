//! The values of the premises on lanes, laid out so that a firing is one dot product.

use super::Ledger;
use super::nodes::{FLIPPED, Nodes, Premises, SETTLED};
use crate::algebra::{Semiring, Step, metered};
use crate::join::{BLOCK, End, Hit, Lanes, Pair};
use crate::model::Stop;
use crate::run::{Fates, Fault, Fired};

pub(super) struct RowValues<V, L> {
    /// The values of all front slots, and of the back slots from `stage_start` on.
    values: [Vec<V>; 2],
    stage_start: u32,
    /// A cache: for each link of the front rows, its latest label and that label's weight.
    weights: Vec<(Option<L>, V)>,
    /// Whether some value is so large that each product must be metered, which a dot product is not.
    has_large: bool,
}

impl<V, L> Default for RowValues<V, L> {
    fn default() -> Self {
        Self { values: Default::default(), stage_start: 0, weights: Vec::new(), has_large: false }
    }
}

impl<V: Semiring, L: Copy> RowValues<V, L> {
    /// Copies the values of the premises that have entered a row in this batch into their slots.
    pub(super) fn fill(
        &mut self,
        nodes: &mut Nodes<V, L>,
        lanes: &Lanes,
        fates: &Fates,
    ) -> Result<(), Stop> {
        if self.stage_start != lanes.slots.stage_start {
            self.stage_start = lanes.slots.stage_start;
            let backs = self.values[End::Back as usize].drain(..);
            nodes.meter.release(backs.map(|value| value.heap_bytes()).sum());
        }
        for (end, start) in [(End::Front, 0), (End::Back, self.stage_start)] {
            let values = &mut self.values[end as usize];
            let length = lanes.slots.len(end) - start as usize;
            if values.len() < length {
                values.resize(length, V::zero());
            }
            for &slot in lanes.slots.fresh[end as usize].iter().filter(|&&slot| slot >= start) {
                let id = lanes.slots.id(end, slot);
                // A dot product may read lanes that a row does not have, so those must be zero.
                if fates.pruned > 0 && fates.is_dead(id) {
                    continue;
                }
                let value = &nodes.values[id];
                if value.heap_bytes() > 0 {
                    self.has_large |= value.heap_bytes() >= metered::LARGE;
                    nodes.meter.release(values[(slot - start) as usize].heap_bytes());
                    nodes.meter.hold(value.heap_bytes())?;
                }
                values[(slot - start) as usize] = value.clone();
            }
        }
        Ok(())
    }

    pub(super) fn bytes(&self) -> usize {
        (self.values[0].len() + self.values[1].len()) * size_of::<V>()
    }
}

impl<V: Semiring, L: Copy + PartialEq> Ledger<'_, V, L> {
    /// Adds the firings on lanes to their conclusions.
    pub(super) fn add_hits(&mut self, fired: &mut Fired<L>, lanes: &Lanes) -> Result<(), Fault> {
        let (new_items, pairs) = (fired.items as u32 - self.items, &lanes.found.pairs[..]);
        let [fronts, backs] = [&self.rows.values[0][..], &self.rows.values[1][..]];
        let merges =
            lanes.slots.merges.len() as u32 | if lanes.found.is_flipped { FLIPPED } else { 0 };
        for &Hit { head, pair: number, label } in &fired.hits {
            let pair @ &Pair { mask, places, ends, .. } = &pairs[number as usize];
            if mask == 0 {
                // One of the two premises is in this batch, so its value is not known yet.
                fired.steps.push(Step { head, tails: lanes.tails(places), label });
                continue;
            } else if std::mem::needs_drop::<V>() && self.rows.has_large {
                lanes.each_firing(number, |tails| fired.steps.push(Step { head, tails, label }));
                continue;
            } else if head.wrapping_sub(self.items) >= new_items
                && self.nodes.states[head] == SETTLED
            {
                return Err(Fault::OutOfOrder);
            }
            // Only the blocks of lanes from the first that both rows have to the last.
            let (first, link) = (mask.trailing_zeros() & !(BLOCK - 1), ends[0].link as usize);
            let (length, mask) =
                (((mask.ilog2() | (BLOCK - 1)) + 1 - first) as usize, mask >> first);
            let [front, back] = [places[0], places[1].wrapping_sub(self.rows.stage_start)]
                .map(|slot| slot.wrapping_add(first) as usize);
            let sum = V::dot(&fronts[front..front + length], &backs[back..back + length], mask);
            let value = match self.rows.weights.get(link) {
                Some((known, weight)) if *known == label => sum.times(weight),
                _ if label.is_none() => sum,
                _ => {
                    let weight = self.weigh(label)?;
                    sum.times(remember(&mut self.rows.weights, link, (label, weight)))
                }
            };
            self.nodes.add(head, &value, label, Premises { places, mask: pair.mask, merges })?;
        }
        Ok(())
    }
}

#[inline]
fn remember<L: Copy, V: Semiring>(
    weights: &mut Vec<(Option<L>, V)>,
    link: usize,
    new: (Option<L>, V),
) -> &V {
    if weights.len() <= link {
        weights.resize(link + 256, (None, V::one()));
    }
    weights[link] = new;
    &weights[link].1
}
