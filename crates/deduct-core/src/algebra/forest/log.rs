//! Steps in the order in which they were fired, and their packing into a [`Forest`].

use super::{Edge, Forest};
use crate::algebra::{Components, LabelHash, Repeats, Step};
use crate::model::{Chunks, Limits, Meter, NONE, PARTIAL, Stop};

/// Set in the head of a step that may be a repetition of another. This is also the bit of a merged
/// node, but the log never holds one of those.
const MAY_REPEAT: u32 = 1 << 31;

#[derive(Clone, Debug)]
pub(crate) struct Log<L>(pub(crate) Chunks<Step<L>>);

impl<L> Default for Log<L> {
    fn default() -> Self {
        Self(Chunks::default())
    }
}

impl<L: Copy + PartialEq> Log<L> {
    /// Adds steps that may be repetitions. They are filtered only when the log is packed, since most
    /// lead to no goal.
    pub(crate) fn add_repeatable(&mut self, steps: &mut [Step<L>]) {
        steps.iter_mut().for_each(|step| step.head |= MAY_REPEAT);
        self.0.extend(steps);
    }

    /// The forest of what `goals` reach, given the run's numbers of items and partial results.
    pub(crate) fn pack(
        &self,
        (items, partial): (usize, usize),
        goals: &[u32],
        label_hash: LabelHash<L>,
        limits: &Limits,
    ) -> Result<Forest<L>, Stop> {
        let (log, nodes, mut forest) = (&self.0, items + partial, Forest::default());
        if goals.is_empty() {
            return Ok(forest);
        }
        let _span = tracing::debug_span!("pack", edges = log.len()).entered();
        if log.len() + goals.len() >= NONE as usize {
            return Err(Stop::Memory);
        }
        let mut meter = Meter::new(limits);
        meter.hold(log.bytes() + 4 * log.len() + 12 * nodes)?;
        // Items come first, and then the partial results.
        let node = |id: u32| {
            (id & !(PARTIAL | MAY_REPEAT)) as usize + if id & PARTIAL == 0 { 0 } else { items }
        };
        let (offsets, sorted) = self.group_by_head(nodes, node, &mut meter)?;

        // Each step has two arcs, one for each of its premises.
        let arcs = |head: usize| 2 * offsets[head] as usize..2 * offsets[head + 1] as usize;
        let target = |arc: usize| {
            let tail = log[sorted[arc / 2]].tails[arc % 2];
            (tail != NONE).then(|| node(tail))
        };
        let (mut repeats, mut repeatable) = (Repeats::default(), Vec::new());
        let mut append = |numbers: &Components, component: &[usize], is_cyclic: bool| {
            let first = forest.sources.len() as u32;
            forest.cycles.extend(is_cyclic.then_some(first..first + component.len() as u32));
            for &head in component {
                let own = &sorted[offsets[head] as usize..offsets[head + 1] as usize];
                meter.tick(own.len(), || forest.bytes())?;
                for &index in own {
                    let Step { head, tails, label } = log[index];
                    let tails = tails
                        .map(|tail| if tail == NONE { NONE } else { numbers.number(node(tail)) });
                    if head & MAY_REPEAT == 0 || own.len() == 1 {
                        forest.edges.push(Edge { tails, label });
                    } else {
                        repeatable.push(Step { head, tails, label });
                    }
                }
                if !repeatable.is_empty() {
                    let add = |Step { tails, label, .. }| forest.edges.push(Edge { tails, label });
                    repeats.sift(&mut repeatable, label_hash, &mut meter, add)?;
                    repeats.clear();
                }
                forest.offsets.push(forest.edges.len() as u32);
                forest.sources.push(head as u32);
            }
            Ok(())
        };
        let mut components = Components::new(nodes);
        for &goal in goals {
            components.visit::<Stop>(goal as usize, arcs, target, &mut append)?;
        }

        let to_root = |&goal| Edge { tails: [components.number(goal as usize), NONE], label: None };
        forest.edges.extend(goals.iter().map(to_root));
        forest.offsets.push(forest.edges.len() as u32);
        forest.sources.push(NONE);
        Ok(forest)
    }

    /// A counting sort. The steps of node `n` have the indexes `sorted[offsets[n]..offsets[n + 1]]`.
    fn group_by_head(
        &self,
        nodes: usize,
        node: impl Fn(u32) -> usize,
        meter: &mut Meter,
    ) -> Result<(Vec<u32>, Vec<u32>), Stop> {
        let mut offsets = vec![0; nodes + 2];
        for chunk in self.0.chunks() {
            meter.tick(chunk.len(), || 0)?;
            chunk.iter().for_each(|step| offsets[node(step.head) + 2] += 1);
        }
        for node in 2..offsets.len() {
            offsets[node] += offsets[node - 1];
        }
        let (mut sorted, mut index) = (vec![0; self.0.len()], 0);
        for chunk in self.0.chunks() {
            meter.tick(chunk.len(), || 0)?;
            for step in chunk {
                let next = &mut offsets[node(step.head) + 1];
                sorted[*next as usize] = index;
                (*next, index) = (*next + 1, index + 1);
            }
        }
        Ok((offsets, sorted))
    }
}
