//! A run written down for people and for tests: items in their notation, steps with their rules.

mod recording;
mod writer;

use std::ops::Range;

pub(crate) use recording::Recording;
use smallvec::SmallVec;

use crate::model::Statistics;
use crate::rule::Role;

/// Every item and rule application of a run, free of the schema's types.
///
/// Items are numbered from 0 in the order in which they were first derived.
#[derive(Clone, Debug)]
pub struct Trace {
    items: Vec<TracedItem>,
    statistics: Statistics,
}

/// One item of a [`Trace`].
#[derive(Clone, Debug)]
pub struct TracedItem {
    notation: String,
    span: Option<Range<usize>>,
    goal: bool,
    steps: Vec<TracedStep>,
}

/// One application of a rule in a [`Trace`].
#[derive(Clone, Debug)]
pub struct TracedStep {
    rule: &'static str,
    premises: Premises,
    replays: bool,
    labelled: bool,
    same_as: Option<u32>,
    merged: bool,
}

type Premises = SmallVec<[(u32, Role); 3]>;

impl Trace {
    /// The items, by number.
    pub fn items(&self) -> &[TracedItem] {
        &self.items
    }

    /// Whether a goal was derived.
    pub fn is_accepted(&self) -> bool {
        self.items.iter().any(TracedItem::is_goal)
    }

    /// The work that the run did.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    /// Why `item` is in the chart: the numbers of the items in its first proof, side conditions
    /// included, in ascending order. Each follows by its first step from earlier ones.
    pub fn proof(&self, item: usize) -> Vec<usize> {
        self.support((item < self.items.len()).then_some(item), 1)
    }

    /// The numbers of the items on the way to a goal, in ascending order.
    pub fn useful(&self) -> Vec<usize> {
        self.support((0..self.items.len()).filter(|&item| self.items[item].goal), usize::MAX)
    }

    /// What the chart holds over exactly these tokens: the numbers of the items with this
    /// [`span`](crate::Schema::span). It shows how far the schema got towards an item that is missing.
    pub fn over(&self, span: Range<usize>) -> Vec<usize> {
        (0..self.items.len())
            .filter(|&item| self.items[item].span.as_ref() == Some(&span))
            .collect()
    }

    /// What `items` rest on, following up to `steps` steps of each.
    fn support(&self, items: impl IntoIterator<Item = usize>, steps: usize) -> Vec<usize> {
        // A side condition needs one proof only; its other proofs are no part of any derivation.
        let mut followed = vec![0; self.items.len()];
        let mut stack: Vec<_> = items.into_iter().map(|item| (item, steps)).collect();
        while let Some((item, steps)) = stack.pop() {
            if followed[item] >= steps {
                continue;
            }
            followed[item] = steps;
            for (k, step) in self.items[item].steps.iter().take(steps).enumerate() {
                for &(premise, role) in &step.premises {
                    match role {
                        Role::Derivation => stack.push((premise as usize, steps)),
                        _ if k == 0 => stack.push((premise as usize, 1)),
                        _ => {}
                    }
                }
            }
        }
        (0..self.items.len()).filter(|&item| followed[item] > 0).collect()
    }
}

impl TracedItem {
    /// The item as [`Schema::notation`](crate::Schema::notation) writes it.
    pub fn notation(&self) -> &str {
        &self.notation
    }

    /// The item's [`Schema::span`](crate::Schema::span).
    pub fn span(&self) -> Option<Range<usize>> {
        self.span.clone()
    }

    /// Whether the item is a goal.
    pub fn is_goal(&self) -> bool {
        self.goal
    }

    /// The applications that concluded the item. There is at least one, and the premises of the
    /// first have lower numbers than the item.
    pub fn steps(&self) -> &[TracedStep] {
        &self.steps
    }
}

impl TracedStep {
    /// The rule's name.
    pub fn rule(&self) -> &'static str {
        self.rule
    }

    /// The numbers of the premises that are part of the derivation.
    pub fn premises(&self) -> impl Iterator<Item = usize> {
        self.with_role(Role::Derivation)
    }

    /// The numbers of the items that met the side conditions.
    pub fn side_conditions(&self) -> impl Iterator<Item = usize> {
        self.with_role(Role::Side)
    }

    /// Whether the rule, applied once more to these premises, gave this conclusion. It does unless the rule keeps state, or a tuning hook confuses two items.
    pub fn replays(&self) -> bool {
        self.replays
    }

    /// Whether the rule gave a label.
    pub fn is_labelled(&self) -> bool {
        self.labelled
    }

    /// The place among the item's [steps](TracedItem::steps) of an earlier one with the same label
    /// and the same premises, side conditions aside.
    pub fn same_as(&self) -> Option<usize> {
        self.same_as.map(|place| place as usize)
    }

    /// Whether this and the step that it is the [same as](Self::same_as) [count as one](crate::Proofs).
    /// If not, counts and totals have the same thing twice.
    pub fn is_merged(&self) -> bool {
        self.merged
    }

    fn with_role(&self, role: Role) -> impl Iterator<Item = usize> {
        self.premises
            .iter()
            .filter(move |premise| premise.1 == role)
            .map(|premise| premise.0 as usize)
    }
}
