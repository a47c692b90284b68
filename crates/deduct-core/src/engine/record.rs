//! Recording every step of a run.

use crate::algebra::{Forest, Log, NodeId};
use crate::chart::{Agenda, Chart, Order};
use crate::join::{Hit, Lanes};
use crate::model::{Chunks, Limits, Stop};
use crate::rule::{Firing, On, Schema};
use crate::run::{Strategy, next_partial};

pub(crate) struct Recorder<L> {
    agenda: Agenda,
    log: Log<L>,
    partial: u32,
    hits: Vec<Hit<L>>,
}

impl<L> Recorder<L> {
    pub(crate) fn new(order: Order) -> Self {
        Self { agenda: Agenda::new(order), log: Log::default(), partial: 0, hits: Vec::new() }
    }

    pub(crate) fn into_proofs<I>(self, chart: Chart<I>) -> Proofs<I, L> {
        Proofs { chart, log: self.log, partial: self.partial as usize }
    }
}

impl<L: Copy> Recorder<L> {
    #[inline(always)]
    fn note(&mut self, head: u32, firing: Firing<u32>, label: Option<L>) {
        if firing.is_bundle() {
            self.hits.push(Hit { head, pair: firing.premises[0], label });
        } else {
            self.log.push(head, firing.tails(), label, firing.may_repeat());
        }
    }

    #[inline(never)]
    fn unbundle(&mut self, lanes: &Lanes) {
        for Hit { head, pair, label } in self.hits.drain(..) {
            lanes.each_firing(pair, |tails| self.log.push(head, tails, label, false));
        }
    }
}

impl<S: Schema> Strategy<S> for Recorder<S::Label> {
    type Id = u32;
    type Lanes = On;

    fn restart(&mut self) {
        self.agenda.clear();
        (self.log, self.partial) = (Log::default(), 0);
    }

    fn bundled(&mut self, lanes: &Lanes, _: usize) {
        self.unbundle(lanes);
    }

    #[inline(always)]
    fn added(&mut self, schema: &S, item: &S::Item, index: u32) {
        self.agenda.push(item, index, || schema.priority(item));
    }

    #[inline(always)]
    fn derived(&mut self, head: u32, firing: Firing<u32>, label: Option<S::Label>) {
        self.note(head, firing, label);
    }

    #[inline]
    fn combined(
        &mut self,
        firing: Firing<u32>,
        known: Option<u32>,
        label: Option<S::Label>,
    ) -> Option<u32> {
        if let Some(premise) = firing.licensed() {
            return known.is_none().then_some(premise);
        }
        let head = known.unwrap_or_else(|| next_partial(&mut self.partial));
        self.note(head, firing, label);
        known.is_none().then_some(head)
    }

    #[inline(always)]
    fn next(&mut self, _: &S, _: &Chunks<S::Item>) -> Option<u32> {
        self.agenda.pop()
    }

    fn bytes(&self) -> usize {
        self.agenda.bytes() + self.log.bytes()
    }
}

/// A chart with every step that derived its items.
///
/// A step is one application of a rule, or several that differ only in their side conditions. The
/// manual's page on weights has the exact rule, and [`TracedStep::same_as`](crate::TracedStep::same_as)
/// shows where steps merge or repeat.
#[derive(Clone, Debug)]
pub struct Proofs<I, L> {
    chart: Chart<I>,
    log: Log<L>,
    partial: usize,
}

impl<I, L: Copy + PartialEq> Proofs<I, L> {
    /// The items.
    pub fn chart(&self) -> &Chart<I> {
        &self.chart
    }

    pub(crate) fn into_chart(self) -> Chart<I> {
        self.chart
    }

    /// The proofs of the goals, packed.
    pub fn forest(&self) -> Forest<L> {
        self.forest_within(&Limits::none()).unwrap_or_else(|_| unreachable!("there is no limit"))
    }

    /// Like [`forest`](Self::forest), but gives up at `limits`.
    pub fn forest_within(&self, limits: &Limits) -> Result<Forest<L>, Stop> {
        let items = &self.chart.items;
        self.log.pack(items.len(), self.partial, &self.chart.goals, &limits.holding(items.bytes()))
    }

    /// The item that a node of this chart's `forest` stands for. The root stands for none, nor does
    /// an inner join of a rule with three premises or more.
    pub fn item(&self, forest: &Forest<L>, node: NodeId) -> Option<&I> {
        let items = &self.chart.items;
        forest
            .source(node)
            .filter(|&index| (index as usize) < items.len())
            .map(|index| &items[index])
    }
}
