//! What has become of each node in a pruned run.
//!
//! Without lanes, a rule may conclude an item of a later batch before its premises are pruned. If they
//! are, and the item gets no other step, it must not have a turn: on lanes it would never have been
//! concluded, and both plans must give the same result.
//!
//! An item goes from `Unsupported` to `Tentative` when it is concluded, and on to `Supported` or back
//! when its premises' batch is pruned. In its own batch it becomes `Open`, and then `Kept` or `Pruned`.
//! If it is unsupported at its turn, it becomes `Dormant`, and `Void` unless a step wakes it.

use crate::model::{NONE, PerNode};
use crate::rule::Firing;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fate {
    /// It has no step, or only steps from pruned premises.
    Unsupported,
    /// Its turn came while it was unsupported. It may still get a step within its batch.
    Dormant,
    /// It has a step from premises that may yet be pruned.
    Tentative,
    /// It has a step from premises that are kept.
    Supported,
    /// Its batch is being pruned.
    Open,
    /// Its batch is over, and later ones may use it.
    Kept,
    /// It fell out of the beam.
    Pruned,
    /// Its batch is over, and it never had a step from premises that were kept.
    Void,
}

#[derive(Debug, Default)]
pub(crate) struct Fates {
    pub(super) nodes: PerNode<Fate>,
    /// Dormant items that have got a step, and so are to have their turn.
    pub(crate) woken: Vec<u32>,
    /// How many items were pruned.
    pub(crate) pruned: u64,
}

impl Fates {
    /// Whether a node is *dead*: pruned or void, so that it takes part in no later batch.
    #[inline]
    pub(crate) fn is_dead(&self, id: u32) -> bool {
        id != NONE && matches!(self.nodes.get(id), Some(Fate::Pruned | Fate::Void))
    }

    #[inline]
    pub(super) fn are_alive(&self, [left, right]: [u32; 2]) -> bool {
        !self.is_dead(left) && !self.is_dead(right)
    }

    pub(super) fn is_finished(&self, id: u32) -> bool {
        matches!(self.nodes.get(id), Some(Fate::Kept | Fate::Pruned | Fate::Void))
    }

    /// Whether an item has a proof that was not pruned, although it may itself have been.
    pub(crate) fn is_derived(&self, item: u32) -> bool {
        self.nodes.get(item) != Some(&Fate::Void)
    }

    /// Whether a firing has no dead premise. Those stay in the rules' indexes, so each firing is
    /// tested. A firing on lanes passes, since they are taken out of its rows.
    pub(crate) fn admits(&self, firing: Firing<u32>) -> bool {
        firing.is_bundle() || self.are_alive(firing.tails())
    }

    /// Notes that a firing has concluded `item`.
    pub(crate) fn concluded(&mut self, item: u32) {
        self.nodes.grow([item as usize + 1, 0, 0], &Fate::Unsupported);
        let fate = &mut self.nodes[item];
        self.woken.extend((*fate == Fate::Dormant).then_some(item));
        if matches!(fate, Fate::Unsupported | Fate::Dormant) {
            *fate = Fate::Tentative;
        }
    }

    /// Whether `item` has its turn now.
    pub(crate) fn begin_turn(&mut self, item: u32) -> bool {
        let fate = &mut self.nodes[item];
        if *fate == Fate::Unsupported {
            *fate = Fate::Dormant;
        }
        *fate != Fate::Dormant
    }

    /// Forgets all but the first `items` items and `partial` partial results.
    pub(crate) fn truncate(&mut self, items: usize, partial: u32) {
        let dropped = self.nodes.truncate([items, partial as usize, 0]);
        self.pruned -= dropped.filter(|&fate| fate == Fate::Pruned).count() as u64;
        self.woken.clear();
    }

    pub(super) fn bytes(&self) -> usize {
        self.nodes.bytes()
    }
}
