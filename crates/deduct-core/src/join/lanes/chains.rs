//! The back rows of a join, by key.

use super::NONE;
use super::found::Linked;
use super::rows::Rows;

#[derive(Clone, Copy, Debug)]
struct Node {
    linked: Linked,
    next: u32,
}

/// For each key a list of rows, newest first.
#[derive(Debug, Default)]
pub(super) struct Chains {
    newest: Vec<u32>,
    nodes: Vec<Node>,
    /// The first node of this stage.
    stage_start: u32,
    /// For each key, the OR of the folds of its rows that end at this stage. For most links of a front
    /// row, this alone shows that there is no partner.
    pub(super) folds: Vec<u64>,
    /// For each key the newest of those rows, and the slot of its lane 0.
    pub(super) latest: Vec<(Linked, u32)>,
    /// Whether some key has more than one such row.
    pub(super) has_rivals: bool,
}

impl Chains {
    pub(super) fn add_key(&mut self) {
        self.newest.push(NONE);
        self.folds.push(0);
        self.latest.push((Linked { row: NONE, link: NONE }, 0));
    }

    pub(super) fn add(&mut self, row: u32, (first, keys): (u32, &[u32])) {
        for (link, &key) in (first..).zip(keys) {
            let next = std::mem::replace(&mut self.newest[key as usize], self.nodes.len() as u32);
            self.nodes.push(Node { linked: Linked { row, link }, next });
        }
    }

    /// Notes the slot of lane 0 of a row that ends at this stage.
    pub(super) fn locate(&mut self, row: u32, (first, keys): (u32, &[u32]), slot: u32) {
        for (link, &key) in (first..).zip(keys) {
            let (latest, linked) = (&mut self.latest[key as usize], Linked { row, link });
            self.has_rivals |= latest.0.row != NONE && latest.0 != linked;
            *latest = (linked, slot);
        }
    }

    /// The rows with `key`.
    #[inline(always)]
    pub(super) fn all(&self, key: u32) -> impl Iterator<Item = Linked> {
        self.since(key, 0)
    }

    /// Those of them that were added in this stage.
    #[inline(always)]
    pub(super) fn recent(&self, key: u32) -> impl Iterator<Item = Linked> {
        self.since(key, self.stage_start as usize)
    }

    #[inline(always)]
    fn since(&self, key: u32, start: usize) -> impl Iterator<Item = Linked> {
        let (nodes, mut at) = (&self.nodes[start..], self.newest[key as usize]);
        std::iter::from_fn(move || {
            let node = nodes.get((at as usize).wrapping_sub(start))?;
            at = node.next;
            Some(node.linked)
        })
    }

    pub(super) fn end_stage(&mut self, backs: &Rows) {
        for node in &self.nodes[self.stage_start as usize..] {
            let key = backs.keys[node.linked.link as usize] as usize;
            (self.folds[key], self.latest[key].0.row) = (0, NONE);
        }
        (self.stage_start, self.has_rivals) = (self.nodes.len() as u32, false);
    }

    pub(super) fn bytes(&self) -> usize {
        self.newest.len() * size_of::<(u32, u64, Linked, u32)>()
            + size_of_val(self.nodes.as_slice())
    }
}
