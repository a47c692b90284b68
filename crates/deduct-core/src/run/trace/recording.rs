//! Every firing of a run, with its rule and its side conditions.
//!
//! A trace says of each step whether it can be reproduced. So the run is *replayed*: the same items get
//! their turns in the same order, with empty indexes, and each firing is compared with the recorded one.

use std::fmt::Debug;

use super::Trace;
use super::writer::{Shown, Writer};
use crate::chart::{Agenda, Order};
use crate::join::{Attempt, Plan};
use crate::model::{Chunks, Limits, NONE, PARTIAL, Statistics};
use crate::rule::{Description, Fire, Firing, Schema, Start};
use crate::run::{Deduction, Fault, Steps};

#[derive(Clone, Copy)]
pub(super) struct Recorded {
    /// `NONE` if the conclusion was subsumed.
    pub(super) head: u32,
    pub(super) firing: Firing<u32>,
    pub(super) is_labelled: bool,
    pub(super) replays: bool,
}

#[derive(Clone)]
pub(crate) struct Recording<L> {
    firings: Vec<Recorded>,
    /// The label of each firing. They are kept apart so that the writer need not be generic.
    labels: Vec<Option<L>>,
    /// Each item that has had a turn, with the index of the first firing in it.
    turns: Vec<(u32, usize)>,
    /// The number of partial results.
    partial: u32,
    /// During the replay, the indexes of the next turn and of the next firing.
    cursor: Option<(usize, usize)>,
}

impl<L: Copy + PartialEq> Recording<L> {
    pub(crate) fn new() -> Self {
        Self {
            firings: Vec::new(),
            labels: Vec::new(),
            turns: Vec::new(),
            partial: 0,
            cursor: None,
        }
    }

    pub(crate) fn begin_turn(&mut self, item: u32) {
        match self.cursor {
            Some((turn, _)) => self.cursor = Some((turn + 1, self.turns[turn].1)),
            None => self.turns.push((item, self.firings.len())),
        }
    }

    pub(crate) fn record(&mut self, head: Option<u32>, firing: Firing<u32>, label: Option<L>) {
        let (head, is_labelled) = (head.unwrap_or(NONE), label.is_some());
        self.firings.push(Recorded { head, firing, is_labelled, replays: false });
        self.labels.push(label);
    }

    /// Returns `false` unless this is the replay. There it compares the firing with the recorded one;
    /// `is_conclusion` says whether the item with an index is what the firing has concluded.
    pub(crate) fn replay(
        &mut self,
        firing: Firing<u32>,
        label: Option<L>,
        is_conclusion: impl Fn(u32) -> bool,
    ) -> bool {
        let Some((_, next)) = &mut self.cursor else { return false };
        if let Some(first) = self.firings.get_mut(*next) {
            let is_same = first.firing == firing && self.labels[*next] == label;
            first.replays |= is_same && (first.head >= PARTIAL || is_conclusion(first.head));
        }
        *next += 1;
        true
    }

    /// See [`Sink::combine`](crate::rule::Sink::combine). Here a join with a side condition gets a node
    /// too, so that the trace can name the item that met the condition.
    #[inline(never)]
    pub(crate) fn combined(
        &mut self,
        firing: Firing<u32>,
        known: Option<u32>,
        label: Option<L>,
    ) -> Option<u32> {
        let head = known.unwrap_or(PARTIAL | self.partial);
        self.partial += u32::from(known.is_none());
        if !self.replay(firing, label, |_| false) {
            self.record(Some(head), firing, label);
        }
        known.is_none().then_some(head)
    }

    /// Its length, for [`truncate`](Self::truncate).
    pub(crate) fn extent(&self) -> (usize, usize, u32) {
        (self.firings.len(), self.turns.len(), self.partial)
    }

    pub(crate) fn truncate(&mut self, (firings, turns, partial): (usize, usize, u32)) {
        self.firings.truncate(firings);
        self.labels.truncate(firings);
        self.turns.truncate(turns);
        self.partial = partial;
    }

    pub(crate) fn bytes(&self) -> usize {
        self.firings.len() * size_of::<(Recorded, Option<L>)>() + size_of_val(self.turns.as_slice())
    }

    /// Replays the run that derived `items`, and writes it down with `goals` as its goals.
    pub(crate) fn into_trace<S: Schema<Item: Debug, Label = L>>(
        mut self,
        schema: &S,
        (items, goals): (Chunks<S::Item>, &[u32]),
        statistics: &Statistics,
        limits: &Limits,
    ) -> Result<Trace, Fault> {
        let rules = schema.rules();
        let description = Description::of(&rules);
        let turns = Agenda::Lifo(self.turns.iter().rev().map(|turn| turn.0).collect());
        (self.cursor, self.partial) = (Some((0, 0)), 0);
        let (steps, attempt) = (Steps::recording(Order::Lifo, self), Attempt::first(Plan::Agenda));
        let mut replay =
            Deduction::new(schema, steps, &description, attempt, &limits.for_replay(), None);
        (replay.store.items, replay.strategy.agenda) = (items, turns);
        replay.store.keep_all();
        let mut memory = Default::default();
        rules.fire(0, &mut memory, Start, &mut replay);
        replay.run(&rules, &mut memory, &mut ());
        replay.progress.fault.map_or(Ok(()), Err)?;

        let (items, recording) = (replay.store.items, replay.strategy.recording);
        let Self { firings, labels, .. } = recording.unwrap_or_else(Self::new);
        let writer = Writer {
            firings: &firings,
            rules: &description.rules,
            show: &|index| {
                let item = &items[index];
                Shown { notation: schema.notation(item), span: schema.span(item) }
            },
            have_same_label: &|a, b| labels[a] == labels[b],
        };
        Ok(writer.write(goals, statistics, limits)?)
    }
}
