//! What differs between kinds of run.

use crate::join::Lanes;
use crate::model::{Chunks, Id};
use crate::rule::{Firing, Schema, Switch};

/// What differs between kinds of run: the order of items, and what is kept of each firing.
pub(crate) trait Strategy<S: Schema> {
    type Id: Id;
    type Lanes: Switch;
    /// What lanes can save of one firing.
    const FIRING_COST: u64 = 0;
    /// Whether it leaves the order of items to [`Lanes::cells`] even without lanes.
    const IS_BATCHED: bool = false;

    /// Whether it prunes cells. They are then its batches even without lanes.
    #[inline(always)]
    fn needs_cells(&self) -> bool {
        false
    }

    /// Whether its result would change if a subsumed item were left out.
    fn needs_every_item(&self) -> bool {
        true
    }

    /// Whether a firing is to count at all.
    #[inline(always)]
    fn admits(&self, _firing: Firing<Self::Id>) -> bool {
        true
    }

    /// Whether an item of the batch is to have its turn now. If not, [`next`](Self::next) may give it later.
    #[inline(always)]
    fn is_due(&mut self, _index: u32) -> bool {
        true
    }

    /// Forgets an attempt. Only a strategy with lanes has more than one.
    fn restart(&mut self) {}

    /// Hears that the pairs that `lanes` found have been fired, and how many items there are.
    fn bundled(&mut self, _lanes: &Lanes, _items: usize) {}

    /// Hears that a batch of items has had its turn.
    fn settle(&mut self, _: &S, _lanes: &mut Lanes, _items: &Chunks<S::Item>) -> Result<(), Halt> {
        Ok(())
    }

    /// Hears that the run is over.
    fn finish(&mut self, _lanes: &mut Lanes) {}

    /// Hears, before all else, whether some rule has a side condition.
    fn begin(&mut self, _has_sides: bool) {}

    /// Hears of a new item, before the firing that derived it, unless the order is by cells.
    fn added(&mut self, schema: &S, item: &S::Item, index: u32);

    /// Hears of every firing.
    fn derived(&mut self, head: Self::Id, firing: Firing<Self::Id>, label: Option<S::Label>);

    /// See [`Sink::combine`](crate::rule::Sink::combine).
    fn combined(
        &mut self,
        firing: Firing<Self::Id>,
        known: Option<Self::Id>,
        label: Option<S::Label>,
    ) -> Option<Self::Id>;

    /// The index of the item to work on next, or nothing to end the run.
    fn next(&mut self, schema: &S, items: &Chunks<S::Item>) -> Option<u32>;

    fn bytes(&self) -> usize;
}

/// Why a strategy ends a run. It keeps the details.
pub(crate) enum Halt {
    /// A conclusion came after its value was needed.
    OutOfOrder,
    Failed,
}
