//! Edges in the order of their discovery, and their packing into a [`Forest`].

use super::{Edge, Forest, NONE};
use crate::model::{Chunks, Limits, Meter, PARTIAL, Stop};

/// Marks an entry that may be a repetition of another.
const MAY_REPEAT: u32 = 1 << 31;

#[derive(Clone, Debug)]
pub(crate) struct Log<L>(pub(super) Chunks<(u32, Edge<L>)>);

impl<L> Default for Log<L> {
    fn default() -> Self {
        Self(Chunks::default())
    }
}

impl<L> Log<L> {
    #[inline(always)]
    pub(crate) fn push(&mut self, head: u32, tails: [u32; 2], label: Option<L>, may_repeat: bool) {
        self.0.push((if may_repeat { head | MAY_REPEAT } else { head }, Edge { tails, label }));
    }

    pub(crate) fn bytes(&self) -> usize {
        self.0.bytes()
    }
}

impl<L: Copy + PartialEq> Log<L> {
    /// The forest of what `goals` reach, among `items` items and `partial` results of inner joins.
    pub(crate) fn pack(
        &self,
        items: usize,
        partial: usize,
        goals: &[u32],
        limits: &Limits,
    ) -> Result<Forest<L>, Stop> {
        if goals.is_empty() {
            return Ok(Forest::default());
        }
        let _span = tracing::debug_span!("pack", edges = self.0.len()).entered();
        if self.0.len() + goals.len() >= NONE as usize {
            return Err(Stop::Memory);
        }
        let nodes = items + partial;
        let limits = limits.holding(self.bytes() + 4 * self.0.len() + 12 * nodes);
        let mut packer = Packer {
            log: &self.0,
            items,
            offsets: vec![0; nodes + 2],
            entries: Vec::new(),
            marks: vec![UNSEEN; nodes],
            forest: Forest::default(),
            repeats: Vec::new(),
            meter: Meter::new(&limits),
        };
        packer.group_by_head()?;
        for &goal in goals {
            packer.visit(goal as usize)?;
        }
        let Packer { mut forest, marks, .. } = packer;
        forest.edges.extend(
            goals
                .iter()
                .map(|&goal| Edge { tails: [marks[goal as usize] & !DONE, NONE], label: None }),
        );
        forest.offsets.push(forest.edges.len() as u32);
        forest.sources.push(NONE);
        Ok(forest)
    }
}

const UNSEEN: u32 = 0;
const DONE: u32 = 1 << 31;

struct Packer<'a, L> {
    log: &'a Chunks<(u32, Edge<L>)>,
    items: usize,
    /// The log's entries grouped by head: those of node `n` are `entries[offsets[n]..offsets[n + 1]]`.
    offsets: Vec<u32>,
    entries: Vec<u32>,
    /// `UNSEEN`, or the node's height on the search's stack, or `DONE` with its final number.
    marks: Vec<u32>,
    forest: Forest<L>,
    repeats: Vec<Edge<L>>,
    meter: Meter,
}

/// A node on the path of the depth-first search.
struct Frame {
    node: usize,
    /// Counts premises, two to an entry.
    cursor: usize,
    /// The lowest height on the stack that the node reaches.
    low: u32,
    cyclic: bool,
}

impl<L: Copy + PartialEq> Packer<'_, L> {
    #[inline(always)]
    fn node(&self, id: u32) -> usize {
        (id & !(PARTIAL | MAY_REPEAT)) as usize + if id & PARTIAL == 0 { 0 } else { self.items }
    }

    /// A counting sort.
    fn group_by_head(&mut self) -> Result<(), Stop> {
        for chunk in self.log.chunks() {
            self.meter.tick(chunk.len(), || 0)?;
            for &(head, _) in chunk {
                let node = self.node(head);
                self.offsets[node + 2] += 1;
            }
        }
        for node in 2..self.offsets.len() {
            self.offsets[node] += self.offsets[node - 1];
        }
        self.entries = vec![0; self.log.len()];
        let mut index = 0;
        for chunk in self.log.chunks() {
            self.meter.tick(chunk.len(), || 0)?;
            for &(head, _) in chunk {
                let node = self.node(head);
                self.entries[self.offsets[node + 1] as usize] = index;
                self.offsets[node + 1] += 1;
                index += 1;
            }
        }
        Ok(())
    }

    /// Tarjan's search for strongly connected components, with a stack of its own.
    fn visit(&mut self, start: usize) -> Result<(), Stop> {
        let mut path: Vec<Frame> = Vec::new();
        let mut stack = Vec::new();
        let mut next = (self.marks[start] == UNSEEN).then_some(start);
        loop {
            if let Some(node) = next.take() {
                stack.push(node);
                let low = stack.len() as u32;
                self.marks[node] = low;
                path.push(Frame {
                    node,
                    cursor: 2 * self.offsets[node] as usize,
                    low,
                    cyclic: false,
                });
            }
            let Some(frame) = path.last_mut() else { return Ok(()) };
            let end = 2 * self.offsets[frame.node + 1] as usize;
            while next.is_none() && frame.cursor < end {
                let tail = self.log[self.entries[frame.cursor / 2]].1.tails[frame.cursor % 2];
                frame.cursor += 1;
                if tail != NONE {
                    match self.marks[self.node(tail)] {
                        UNSEEN => next = Some(self.node(tail)),
                        DONE.. => {}
                        height => (frame.low, frame.cyclic) = (frame.low.min(height), true),
                    }
                }
            }
            if next.is_some() {
                continue;
            }
            let Frame { node, low, cyclic, .. } = *frame;
            path.pop();
            if low == self.marks[node] {
                self.emit(&stack[low as usize - 1..], cyclic)?;
                stack.truncate(low as usize - 1);
            } else if let Some(parent) = path.last_mut() {
                (parent.low, parent.cyclic) = (parent.low.min(low), true);
            }
        }
    }

    /// Appends a component to the forest, deepest node first.
    fn emit(&mut self, component: &[usize], cyclic: bool) -> Result<(), Stop> {
        let first = self.forest.sources.len() as u32;
        for (number, &node) in (first..).zip(component.iter().rev()) {
            self.marks[node] = DONE | number;
        }
        if cyclic {
            self.forest.cycles.push(first..first + component.len() as u32);
        }
        for &node in component.iter().rev() {
            let entries =
                &self.entries[self.offsets[node] as usize..self.offsets[node + 1] as usize];
            self.meter.tick(entries.len(), || self.forest.bytes())?;
            for &entry in entries {
                let (head, Edge { tails, label }) = self.log[entry];
                let tails = tails.map(|tail| {
                    if tail == NONE { NONE } else { self.marks[self.node(tail)] & !DONE }
                });
                let edges =
                    if head & MAY_REPEAT == 0 { &mut self.forest.edges } else { &mut self.repeats };
                edges.push(Edge { tails, label });
            }
            self.repeats.sort_by_key(|edge| edge.tails);
            for same_premises in self.repeats.chunk_by(|a, b| a.tails == b.tails) {
                let first = self.forest.edges.len();
                for edge in same_premises {
                    if !self.forest.edges[first..].contains(edge) {
                        self.forest.edges.push(*edge);
                    }
                }
            }
            self.repeats.clear();
            self.forest.offsets.push(self.forest.edges.len() as u32);
            self.forest.sources.push(node as u32);
        }
        Ok(())
    }
}
