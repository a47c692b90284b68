//! The three ways in which rules are fired. Each costs a copy of a schema's compiled rules.
//!
//! [`Verdict`] keeps only the items. [`Steps`] also notes each firing, and so serves for forests, values,
//! beams and traces alike. [`BestFirst`] must answer at each firing, and is compiled only for a program
//! that searches.

mod search;
mod steps;
mod verdict;

pub(crate) use search::BestFirst;
pub(crate) use steps::Steps;
pub(crate) use verdict::Verdict;

use crate::join::Lanes;
use crate::model::{Chunks, Id};
use crate::rule::{Description, Firing, Schema, Switch};
use crate::run::{Batches, Consumer, Fault, Rival};

/// What a strategy asks of its run.
#[derive(Clone, Copy)]
pub(crate) struct Needs {
    /// Whether its result would change if a subsumed item were left out.
    pub(crate) every_item: bool,
    pub(crate) batches: Batches,
    /// How many instructions a join on lanes would save for each firing.
    pub(crate) firing_cost: u64,
}

/// The order of the items, and what is noted of each firing.
pub(crate) trait Strategy<S: Schema> {
    /// How indexes and firings refer to an item.
    type Id: Id;
    type Lanes: Switch;
    /// Whether it is [`Steps`]. The methods that have a default matter only there.
    const HAS_STEPS: bool = false;

    fn needs(&self) -> Needs;

    /// Called before each attempt at the run. Only a run with lanes makes more than one.
    fn begin(&mut self, description: &Description<S::Label>);

    /// Puts a new item on the agenda. A run that goes in batches has its own agenda, and does not call this.
    fn added(&mut self, schema: &S, item: &S::Item, index: u32);

    /// Takes the next item from the agenda. `None` ends the run.
    fn next(&mut self, schema: &S, items: &Chunks<S::Item>) -> Option<u32>;

    /// Notes a firing that concludes an item.
    fn derived(&mut self, head: Self::Id, firing: Firing<Self::Id>, label: Option<S::Label>);

    /// See [`Sink::combine`](crate::rule::Sink::combine).
    fn combined(
        &mut self,
        firing: Firing<Self::Id>,
        known: Option<Self::Id>,
        label: Option<S::Label>,
    ) -> Option<Self::Id>;

    fn bytes(&self) -> usize;

    /// Hands the steps so far to `consumer`, in a chart of so many items.
    fn flush(
        &mut self,
        _: Option<&mut (dyn Consumer<S::Label> + '_)>,
        _: &Lanes,
        _items: usize,
    ) -> Result<(), Fault> {
        Ok(())
    }

    /// The same at the end of a batch. `rival` describes an item for a beam.
    fn settle(
        &mut self,
        _: &mut dyn Consumer<S::Label>,
        _: &mut Lanes,
        _items: usize,
        _rival: &dyn Fn(u32) -> Rival,
    ) -> Result<(), Fault> {
        Ok(())
    }

    /// Whether the run is pruned or traced, so that the next three methods must be called.
    #[inline(always)]
    fn is_watched(&self) -> bool {
        false
    }

    /// Whether an item has its turn now. If not, [`woken`](Self::woken) may give it later.
    fn begin_turn(&mut self, _index: u32) -> bool {
        true
    }

    /// Whether the conclusion of a firing is to be looked up in the chart.
    fn admits(
        &mut self,
        _: Firing<Self::Id>,
        _: (&S::Item, Option<S::Label>),
        _: &Chunks<S::Item>,
    ) -> bool {
        true
    }

    /// Notes what became of that conclusion.
    fn watch(&mut self, _head: Option<Self::Id>, _: Firing<Self::Id>, _: Option<S::Label>) {}

    /// An item whose turn was put off, and that is to have it now.
    #[inline(always)]
    fn woken(&mut self) -> Option<u32> {
        None
    }

    /// Whether an item has a proof that was not pruned.
    fn is_derived(&self, _index: u32) -> bool {
        true
    }

    /// How many items were pruned.
    fn pruned(&self) -> u64 {
        0
    }
}
