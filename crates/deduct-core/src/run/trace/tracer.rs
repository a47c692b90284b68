//! Writing a run down.

use std::collections::{HashMap, HashSet};
use std::fmt::Debug;

use smallvec::SmallVec;

use super::{Premises, Trace, TracedItem, TracedStep};
use crate::chart::{Agenda, Order};
use crate::model::{Chunks, Id, Interrupted, Limits, Meter, PARTIAL, Statistics};
use crate::rule::{Fire, Firing, Off, Role, Schema};
use crate::run::{Strategy, next_partial};

pub(crate) struct Tracer<L> {
    agenda: Agenda,
    firings: Vec<(u32, Join<L>)>,
    /// The joins behind each partial result.
    pairs: Vec<Vec<Join<L>>>,
    partial: u32,
    joins: u32,
}

/// A firing, numbered.
struct Join<L> {
    number: u32,
    firing: Firing<u32>,
    label: Option<L>,
}

/// A join with one choice of the joins behind its partial results.
#[derive(Clone)]
struct Application<L> {
    premises: Premises,
    label: Option<L>,
    /// The edges that a forest has for it: by their tails if equal ones merge, or else by number.
    edges: SmallVec<[Result<[u32; 2], u32>; 2]>,
}

impl<L: Copy + PartialEq> Tracer<L> {
    pub(crate) fn new(order: Order) -> Self {
        let agenda = Agenda::new(order);
        Self { agenda, firings: Vec::new(), pairs: Vec::new(), partial: 0, joins: 0 }
    }

    fn join(&mut self, firing: Firing<u32>, label: Option<L>) -> Join<L> {
        self.joins = self.joins.wrapping_add(1);
        Join { number: self.joins, firing, label }
    }

    /// The joins behind `id`, unless it is an item.
    fn behind(&self, id: u32) -> Option<&[Join<L>]> {
        (id & PARTIAL != 0 && id != u32::NONE).then(|| &self.pairs[(id & !PARTIAL) as usize][..])
    }

    /// The node that a forest has for `id`.
    fn node(&self, id: u32) -> u32 {
        let licensed = self.behind(id).and_then(|joins| joins.first()?.firing.licensed());
        licensed.map_or(id, |premise| self.node(premise))
    }

    fn expand(
        &self,
        &Join { number, firing, label }: &Join<L>,
        is_last: bool,
    ) -> Vec<Application<L>> {
        let edge = if firing.may_repeat() {
            Ok(firing.tails().map(|tail| self.node(tail)))
        } else {
            Err(number)
        };
        let edges = (is_last || firing.licensed().is_none()).then_some(edge).into_iter().collect();
        let mut all = vec![Application { premises: Premises::new(), label, edges }];
        for (id, role) in firing.premises.into_iter().zip(firing.roles) {
            if role == Role::Absent {
                continue;
            }
            let Some(joins) = self.behind(id) else {
                all.iter_mut().for_each(|application| application.premises.push((id, role)));
                continue;
            };
            let parts: Vec<_> = joins.iter().flat_map(|join| self.expand(join, false)).collect();
            all = all.iter().flat_map(|first| parts.iter().map(|part| first.and(part))).collect();
        }
        all
    }

    pub(crate) fn into_trace<S: Schema<Item: Debug, Label = L>>(
        self,
        schema: &S,
        items: &Chunks<S::Item>,
        statistics: Statistics,
        limits: &Limits,
    ) -> Result<Trace, Interrupted> {
        let rules = schema.rules();
        let mut inferences = Vec::new();
        rules.describe(&mut inferences);
        let mut meter = Meter::new(limits);
        let mut bytes = statistics.bytes;
        let mut traced: Vec<TracedItem> = Vec::with_capacity(items.len());
        let mut applications: Vec<Vec<Application<L>>> = Vec::with_capacity(items.len());
        // Firings from the same premises are adjacent, so one replay serves them all.
        let mut replayed: Option<(usize, Premises)> = None;
        let mut conclusions = Vec::new();
        let mut concluded = HashSet::new();
        for (head, join) in &self.firings {
            let (item, rule) = (&items[*head], join.firing.rule);
            if *head as usize == traced.len() {
                let (notation, span, goal) =
                    (schema.notation(item), schema.span(item), schema.is_goal(item));
                bytes += size_of::<TracedItem>() + notation.len();
                traced.push(TracedItem { notation, span, goal, steps: Vec::new() });
                applications.push(Vec::new());
            }
            for application in self.expand(join, true) {
                let Application { premises, label, .. } = &application;
                if replayed.as_ref().is_none_or(|old| (old.0, &old.1) != (rule, premises)) {
                    let used: Vec<_> = premises.iter().map(|premise| &items[premise.0]).collect();
                    conclusions = rules.replay(rule, &used);
                    let unlabelled = conclusions.iter().filter(|(_, label)| label.is_none());
                    concluded = unlabelled.map(|(item, _)| item.clone()).collect();
                    replayed = Some((rule, premises.clone()));
                }
                let replays = match label {
                    None => concluded.contains(item),
                    Some(_) => {
                        conclusions.iter().any(|other| (&other.0, &other.1) == (item, label))
                    }
                };
                traced[*head as usize].steps.push(TracedStep {
                    rule: statistics.rules[rule].name,
                    premises: inferences[rule].as_written(premises),
                    replays,
                    labelled: label.is_some(),
                    same_as: None,
                    merged: false,
                });
                applications[*head as usize].push(application);
                bytes += 2 * (size_of::<TracedStep>() + size_of::<Application<L>>());
                if let Err(stop) = meter.tick(16, || bytes) {
                    return Err(Interrupted { stop, statistics });
                }
            }
        }
        for (item, applications) in traced.iter_mut().zip(applications) {
            mark_twins(&mut item.steps, &applications);
        }
        Ok(Trace { items: traced, statistics })
    }
}

impl<L: Copy> Application<L> {
    fn and(&self, part: &Self) -> Self {
        Self {
            premises: self.premises.iter().chain(&part.premises).copied().collect(),
            label: self.label.or(part.label),
            edges: self.edges.iter().chain(&part.edges).copied().collect(),
        }
    }
}

/// Notes which of an item's steps have the label and the premises of an earlier one.
fn mark_twins<L: PartialEq>(steps: &mut [TracedStep], applications: &[Application<L>]) {
    if steps.len() < 2 {
        return;
    }
    let mut by_premises = HashMap::<SmallVec<[usize; 3]>, SmallVec<[u32; 2]>>::new();
    for ((place, step), own) in (0..).zip(steps).zip(applications) {
        let earlier = by_premises.entry(step.premises().collect()).or_default();
        let mut twins = earlier
            .iter()
            .copied()
            .filter(|&other| applications[other as usize].label == own.label);
        let merged = twins.clone().find(|&other| applications[other as usize].edges == own.edges);
        (step.same_as, step.merged) = (merged.or(twins.next()), merged.is_some());
        earlier.extend(merged.is_none().then_some(place));
    }
}

impl<S: Schema> Strategy<S> for Tracer<S::Label> {
    type Id = u32;
    type Lanes = Off;

    fn needs_every_item(&self) -> bool {
        false
    }

    fn added(&mut self, schema: &S, item: &S::Item, index: u32) {
        self.agenda.push(item, index, || schema.priority(item));
    }

    #[inline(never)]
    fn derived(&mut self, head: u32, firing: Firing<u32>, label: Option<S::Label>) {
        let join = self.join(firing, label);
        self.firings.push((head, join));
    }

    fn combined(
        &mut self,
        firing: Firing<u32>,
        known: Option<u32>,
        label: Option<S::Label>,
    ) -> Option<u32> {
        let head = known.unwrap_or_else(|| next_partial(&mut self.partial));
        self.pairs.resize_with(self.partial as usize, Vec::new);
        let join = self.join(firing, label);
        self.pairs[(head & !PARTIAL) as usize].push(join);
        known.is_none().then_some(head)
    }

    fn next(&mut self, _: &S, _: &Chunks<S::Item>) -> Option<u32> {
        self.agenda.pop()
    }

    fn bytes(&self) -> usize {
        self.agenda.bytes() + self.joins as usize * size_of::<(u32, Join<S::Label>)>()
    }
}
