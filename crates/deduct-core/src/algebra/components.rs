//! Strongly connected components (Tarjan 1972), without recursion.

use std::ops::Range;

const UNSEEN: u32 = 0;
const DONE: u32 = 1 << 31;

/// A depth-first search. It numbers the nodes so that each component comes after those that it reaches.
pub(crate) struct Components {
    /// For each node `UNSEEN`, or its height on the search's stack, or `DONE` with its number.
    marks: Vec<u32>,
    numbered: u32,
}

/// A node on the path of the depth-first search.
struct Frame {
    node: usize,
    /// Its arcs that are not followed yet.
    arcs: Range<usize>,
    /// The lowest height on the stack that the node reaches.
    low: u32,
    is_cyclic: bool,
}

impl Components {
    pub(crate) fn new(nodes: usize) -> Self {
        Self { marks: vec![UNSEEN; nodes], numbered: 0 }
    }

    /// The number of a node whose component has been found.
    #[inline(always)]
    pub(crate) fn number(&self, node: usize) -> u32 {
        self.marks[node] & !DONE
    }

    /// Finds the components that `start` reaches, other than those that were found before.
    ///
    /// `arcs` gives the indexes of a node's arcs, and `target` the node to which an arc leads, if any.
    /// `found` gets the nodes of each component in the order of their numbers, and whether it has a cycle.
    #[inline]
    pub(crate) fn visit<E>(
        &mut self,
        start: usize,
        arcs: impl Fn(usize) -> Range<usize>,
        target: impl Fn(usize) -> Option<usize>,
        mut found: impl FnMut(&Self, &[usize], bool) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut path, mut stack) = (Vec::new(), Vec::new());
        let mut next = (self.marks[start] == UNSEEN).then_some(start);
        loop {
            if let Some(node) = next.take() {
                stack.push(node);
                let low = stack.len() as u32;
                self.marks[node] = low;
                path.push(Frame { node, arcs: arcs(node), low, is_cyclic: false });
            }
            let Some(frame) = path.last_mut() else { return Ok(()) };
            while next.is_none()
                && let Some(arc) = frame.arcs.next()
            {
                let Some(node) = target(arc) else { continue };
                match self.marks[node] {
                    UNSEEN => next = Some(node),
                    DONE.. => {}
                    height => (frame.low, frame.is_cyclic) = (frame.low.min(height), true),
                }
            }
            if next.is_some() {
                continue;
            }
            let Frame { node, low, is_cyclic, .. } = *frame;
            path.pop();
            if low == self.marks[node] {
                // Number the deepest node first, since the others tend to depend on it.
                let component = &mut stack[low as usize - 1..];
                component.reverse();
                for &member in &*component {
                    self.marks[member] = DONE | self.numbered;
                    self.numbered += 1;
                }
                found(self, component, is_cyclic)?;
                stack.truncate(low as usize - 1);
            } else if let Some(parent) = path.last_mut() {
                (parent.low, parent.is_cyclic) = (parent.low.min(low), true);
            }
        }
    }
}
