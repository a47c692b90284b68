//! The three ways in which rules are fired. Each costs a copy of a schema's compiled rules.
//!
//! [`Verdict`] keeps only the items. [`Steps`] also notes each firing, and so serves for forests,
//! values, beams and traces alike. [`BestFirst`] cannot be a consumer, since each firing changes the
//! order of its agenda. It is compiled only for a program that searches.

mod search;
mod steps;
mod verdict;

pub(crate) use search::BestFirst;
pub(crate) use steps::Steps;
pub(crate) use verdict::Verdict;

use crate::model::{Chunks, Id};
use crate::rule::{Description, Firing, Schema, Switch};
use crate::run::{Batches, Fates};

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
    /// Whether it is [`Steps`]. If not, the code for consumers is not compiled.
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

    /// Itself, if it is [`Steps`].
    #[inline(always)]
    fn steps(&mut self) -> Option<&mut Steps<S::Label>> {
        None
    }

    /// What pruning has done, if the run has a beam.
    fn fates(&self) -> Option<&Fates> {
        None
    }
}
