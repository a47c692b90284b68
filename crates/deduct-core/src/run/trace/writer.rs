//! From the recorded firings to a [`Trace`].
//!
//! A rule with three premises or more fires as several joins. The trace shows each whole application.

use std::collections::HashMap;
use std::ops::Range;

use smallvec::SmallVec;

use super::recording::Recorded;
use super::{Premises, Trace, TracedItem, TracedStep};
use crate::model::{Limits, Meter, NONE, PARTIAL, Statistics, Stop, grow_to};
use crate::rule::{Inference, Role};

/// How a trace shows an item.
pub(super) struct Shown {
    pub(super) notation: String,
    pub(super) span: Option<Range<usize>>,
}

pub(super) struct Writer<'a> {
    pub(super) firings: &'a [Recorded],
    pub(super) rules: &'a [Inference],
    pub(super) show: &'a dyn Fn(u32) -> Shown,
    /// Compares the labels of two firings, by their indexes.
    pub(super) have_same_label: &'a dyn Fn(usize, usize) -> bool,
}

/// Identifies the edge that a firing would have in a forest, to tell which applications count as one.
#[derive(Clone, Copy, PartialEq)]
enum Edge {
    /// All firings with these premises and one label share it.
    Shared([u32; 2]),
    /// The firing with this index has it alone.
    Own(usize),
}

/// A firing, with one choice of the firings that made its partial results.
#[derive(Clone)]
struct Application {
    premises: Premises,
    /// The index of the firing that has the label.
    label: Option<usize>,
    edges: SmallVec<[Edge; 2]>,
    replays: bool,
}

impl Application {
    fn and(&self, part: &Self) -> Self {
        Self {
            premises: self.premises.iter().chain(&part.premises).copied().collect(),
            label: self.label.or(part.label),
            edges: self.edges.iter().chain(&part.edges).copied().collect(),
            replays: self.replays && part.replays,
        }
    }
}

/// The indexes of some firings.
type Firings = SmallVec<[usize; 2]>;

/// For each partial result, the indexes of the firings that concluded it.
struct Partials(Vec<Firings>);

impl Partials {
    fn of(&self, id: u32) -> Option<&[usize]> {
        (id & PARTIAL != 0 && id != NONE).then(|| &self.0[(id & !PARTIAL) as usize][..])
    }
}

impl Writer<'_> {
    pub(super) fn write(
        &self,
        goals: &[u32],
        statistics: &Statistics,
        limits: &Limits,
    ) -> Result<Trace, Stop> {
        let mut meter = Meter::new(limits);
        // The run's own memory, and the lists below, of which there is at most one for each firing.
        meter.hold(statistics.bytes + self.firings.len() * size_of::<Firings>())?;
        let (mut partials, mut steps) = (Partials(Vec::new()), Vec::<Firings>::new());
        for (index, &Recorded { head, .. }) in self.firings.iter().enumerate() {
            if head != NONE {
                let nodes = if head & PARTIAL == 0 { &mut steps } else { &mut partials.0 };
                grow_to(nodes, (head & !PARTIAL) as usize).push(index);
            }
        }
        let mut items = Vec::with_capacity(steps.len());
        for (number, own) in (0..).zip(steps) {
            let (Shown { notation, span }, mut applications) = ((self.show)(number), Vec::new());
            meter.hold(size_of::<TracedItem>() + notation.capacity())?;
            let mut steps = Vec::with_capacity(own.len());
            for index in own {
                let rule = self.firings[index].firing.rule;
                for application in self.expand(index, true, &partials, &mut meter)? {
                    let Application { premises, label, replays, .. } = &application;
                    // An axiom that was given to a run has no rule, and nothing to replay.
                    let inference = self.rules.get(rule);
                    steps.push(TracedStep {
                        rule: statistics.rules[rule].name,
                        premises: inference
                            .map_or_else(Premises::new, |own| own.as_written(premises)),
                        replays: *replays || inference.is_none(),
                        labelled: label.is_some(),
                        same_as: None,
                        merged: false,
                    });
                    applications.push(application);
                    meter.hold(2 * size_of::<(TracedStep, Application)>())?;
                }
            }
            self.mark_twins(&mut steps, &applications, &mut meter)?;
            meter.release(2 * size_of_val(applications.as_slice()));
            items.push(TracedItem { notation, span, goal: false, steps });
        }
        goals.iter().for_each(|&goal| items[goal as usize].goal = true);
        Ok(Trace { items, statistics: statistics.clone() })
    }

    /// The node that a forest has for `id`. A join with a side condition has that of its other premise.
    fn node(&self, id: u32, partials: &Partials) -> u32 {
        let licensed =
            partials.of(id).and_then(|own| self.firings[*own.first()?].firing.licensed());
        licensed.map_or(id, |premise| self.node(premise, partials))
    }

    /// The applications that end in the firing with this index. `is_last` says whether that is the last
    /// join of its rule.
    fn expand(
        &self,
        index: usize,
        is_last: bool,
        partials: &Partials,
        meter: &mut Meter,
    ) -> Result<Vec<Application>, Stop> {
        let Recorded { firing, is_labelled, replays, .. } = self.firings[index];
        let edge = match firing.may_repeat() {
            true => Edge::Shared(firing.tails().map(|tail| self.node(tail, partials))),
            false => Edge::Own(index),
        };
        let edges = (is_last || firing.licensed().is_none()).then_some(edge).into_iter().collect();
        let label = is_labelled.then_some(index);
        let mut all = vec![Application { premises: Premises::new(), label, edges, replays }];
        meter.tick(16, || 0)?;
        for (id, role) in firing.premises.into_iter().zip(firing.roles) {
            if role == Role::Absent {
                continue;
            }
            let Some(firings) = partials.of(id) else {
                all.iter_mut().for_each(|application| application.premises.push((id, role)));
                continue;
            };
            let mut parts = Vec::new();
            for &index in firings {
                parts.extend(self.expand(index, false, partials, meter)?);
            }
            let count = all.len().saturating_mul(parts.len());
            meter.tick(count, || count.saturating_mul(2 * size_of::<Application>()))?;
            all = all.iter().flat_map(|first| parts.iter().map(|part| first.and(part))).collect();
        }
        Ok(all)
    }

    /// Notes which of an item's steps have the label and the premises of an earlier one.
    fn mark_twins(
        &self,
        steps: &mut [TracedStep],
        applications: &[Application],
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        if steps.len() < 2 {
            return Ok(());
        }
        let mut by_premises = HashMap::<SmallVec<[usize; 3]>, SmallVec<[u32; 2]>>::new();
        for ((place, step), own) in (0..).zip(steps).zip(applications) {
            let earlier = by_premises.entry(step.premises().collect()).or_default();
            meter.tick(earlier.len(), || 0)?;
            let mut twins = earlier.iter().copied().filter(|&other| {
                match (applications[other as usize].label, own.label) {
                    (Some(a), Some(b)) => (self.have_same_label)(a, b),
                    (a, b) => a == b,
                }
            });
            let merged =
                twins.clone().find(|&other| applications[other as usize].edges == own.edges);
            (step.same_as, step.merged) = (merged.or_else(|| twins.next()), merged.is_some());
            earlier.extend(merged.is_none().then_some(place));
        }
        Ok(())
    }
}
