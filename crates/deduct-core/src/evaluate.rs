//! One value, computed during deduction, without a forest.

use std::fmt;

use crate::agenda::Stages;
use crate::deduce::{Strategy, deduce};
use crate::equations::Equations;
use crate::forest::{PARTIAL, checked};
use crate::item::stage_of;
use crate::limits::Meter;
use crate::record::next_partial;
use crate::rule::Firing;
use crate::store::{Chunks, Id};
use crate::{Engine, ForestError, Interrupted, Schema, Semiring, Statistics};

impl Engine {
    /// The value that [`Forest::inside`](crate::Forest::inside) gives the root, without storing the
    /// forest. Only the steps of one [`stage`](crate::Item::stage) are kept at a time.
    ///
    /// That needs stages that never decrease: no conclusion may have a lower stage than a premise or
    /// a side condition. The agenda is staged, whatever order the engine has.
    pub fn evaluate<S: Schema, V: Semiring>(
        &self,
        schema: &S,
        weight: impl Fn(S::Label) -> V,
    ) -> Result<Evaluation<V>, EvaluationError> {
        let limits = self.limits().start();
        let evaluator = Evaluator {
            weight,
            agenda: Stages::default(),
            stage: 0,
            nodes: [Vec::new(), Vec::new()],
            count: 0,
            steps: Vec::new(),
            repeatable: Vec::new(),
            members: Vec::new(),
            meter: Meter::new(&limits),
            error: None,
        };
        let (items, evaluator, statistics) =
            deduce(schema, evaluator, &limits).map_err(EvaluationError::Interrupted)?;
        match evaluator.error {
            Some(Fault::OutOfOrder) => return Err(EvaluationError::OutOfOrder),
            Some(Fault::Evaluation(ForestError::Stopped(stop))) => {
                return Err(EvaluationError::Interrupted(Interrupted { stop, statistics }));
            }
            Some(Fault::Evaluation(ForestError::Diverges)) => {
                return Err(EvaluationError::Diverges);
            }
            Some(Fault::Evaluation(ForestError::NotConverged)) => {
                return Err(EvaluationError::NotConverged);
            }
            Some(Fault::Evaluation(ForestError::InvalidWeight)) => {
                return Err(EvaluationError::InvalidWeight);
            }
            None => {}
        }
        let mut value = V::zero();
        items
            .iter()
            .zip(&evaluator.nodes[0])
            .filter(|(item, _)| schema.is_goal(item))
            .for_each(|(_, node)| value.add(&node.value));
        Ok(Evaluation { value, statistics })
    }
}

/// The result of [`Engine::evaluate`].
#[derive(Clone, Debug)]
pub struct Evaluation<V> {
    value: V,
    statistics: Statistics,
}

impl<V> Evaluation<V> {
    /// The sum over all proofs of all goals.
    pub fn value(&self) -> &V {
        &self.value
    }

    /// The work that the run did.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }
}

/// Why [`Engine::evaluate`] has no value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EvaluationError {
    /// A limit was met.
    Interrupted(Interrupted),
    /// A step concluded an item of a stage that was finished. A forest can still be evaluated.
    OutOfOrder,
    /// The sum over a cycle is infinite. If no goal rests on it, a forest can still be evaluated.
    Diverges,
    /// The value of a cycle was still changing when the search for it ended. It may well be finite.
    NotConverged,
    /// A step's weight is negative, infinite or not a number.
    InvalidWeight,
}

impl fmt::Display for EvaluationError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Interrupted(interrupted) => interrupted.fmt(f),
            Self::OutOfOrder => {
                f.write_str("a rule concluded an item of a stage that was already finished")
            }
            Self::Diverges => ForestError::Diverges.fmt(f),
            Self::NotConverged => ForestError::NotConverged.fmt(f),
            Self::InvalidWeight => ForestError::InvalidWeight.fmt(f),
        }
    }
}

impl std::error::Error for EvaluationError {}

enum Fault {
    OutOfOrder,
    Evaluation(ForestError),
}

/// An item, or the result of an inner join.
struct Node<V> {
    value: V,
    stage: u32,
    /// Its place among the members of its stage.
    place: u32,
}

type Step<L> = (u32, [u32; 2], Option<L>);

struct Evaluator<L, V, W> {
    weight: W,
    agenda: Stages,
    stage: u32,
    /// The items, and the results of inner joins.
    nodes: [Vec<Node<V>>; 2],
    count: u32,
    /// The steps of the current stage.
    steps: Vec<Step<L>>,
    /// Steps that may be repetitions, by the stage of their conclusion, where all of them meet.
    repeatable: Vec<Vec<Step<L>>>,
    /// The nodes of the current stage.
    members: Vec<u32>,
    meter: Meter,
    error: Option<Fault>,
}

impl<L: Copy + PartialEq, V: Semiring, W: Fn(L) -> V> Evaluator<L, V, W> {
    #[inline(always)]
    fn node(&self, id: u32) -> &Node<V> {
        &self.nodes[usize::from(id & PARTIAL != 0)][(id & !PARTIAL) as usize]
    }

    fn node_mut(&mut self, id: u32) -> &mut Node<V> {
        &mut self.nodes[usize::from(id & PARTIAL != 0)][(id & !PARTIAL) as usize]
    }

    fn enrol(&mut self, id: u32) {
        self.node_mut(id).place = self.members.len() as u32;
        self.members.push(id);
    }

    #[inline(always)]
    fn note(&mut self, head: u32, firing: Firing<u32>, label: Option<L>) {
        let stage = self.node(head).stage;
        if stage < self.stage {
            self.error = Some(Fault::OutOfOrder);
        } else if firing.may_repeat() {
            self.repeatable.resize_with(self.repeatable.len().max(stage as usize + 1), Vec::new);
            self.repeatable[stage as usize].push((head, firing.tails(), label));
        } else {
            self.steps.push((head, firing.tails(), label));
        }
    }

    /// The product of a step's weight and the values of those of its premises that are `known`.
    #[inline(always)]
    fn product(
        &self,
        &(_, tails, label): &Step<L>,
        known: impl Fn(&Node<V>) -> bool,
    ) -> Result<V, ForestError> {
        let weight = checked(label.map_or_else(V::one, &self.weight))?;
        let premises =
            tails.into_iter().filter(|&tail| tail != u32::NONE).map(|tail| self.node(tail));
        Ok(premises
            .filter(|node| known(node))
            .fold(weight, |product, node| product.times(&node.value)))
    }

    /// Finishes the values of the current stage, and passes them on to later ones.
    fn settle(&mut self) -> Result<(), ForestError> {
        let (stage, mut steps) = (self.stage, std::mem::take(&mut self.steps));
        let mut repeatable =
            self.repeatable.get_mut(stage as usize).map(std::mem::take).unwrap_or_default();
        repeatable.sort_by_key(|&(head, tails, _)| (head, tails));
        for alike in repeatable.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            steps.extend(
                alike
                    .iter()
                    .enumerate()
                    .filter(|&(k, step)| !alike[..k].contains(step))
                    .map(|(_, &step)| step),
            );
        }

        let mut equations = Equations::new(self.members.len());
        self.members
            .iter()
            .enumerate()
            .for_each(|(place, &id)| equations.add(place, self.node(id).value.clone(), []));
        for step @ &(head, tails, _) in steps.iter().filter(|step| self.node(step.0).stage == stage)
        {
            let unknown = tails
                .into_iter()
                .filter(|&tail| tail != u32::NONE)
                .map(|tail| self.node(tail))
                .filter(|node| node.stage == stage);
            equations.add(
                self.node(head).place as usize,
                self.product(step, |node| node.stage < stage)?,
                unknown.map(|node| node.place),
            );
        }
        for (id, value) in std::mem::take(&mut self.members)
            .into_iter()
            .zip(equations.solve(&mut self.meter)?.values)
        {
            self.node_mut(id).value = value;
        }
        for step in &steps {
            if self.node(step.0).stage > stage {
                let product = self.product(step, |_| true)?;
                self.node_mut(step.0).value.add(&product);
            }
        }
        steps.clear();
        self.steps = steps;
        Ok(())
    }
}

impl<S: Schema, V: Semiring, W: Fn(S::Label) -> V> Strategy<S> for Evaluator<S::Label, V, W> {
    type Id = u32;

    fn added(&mut self, _: &S, item: &S::Item, index: u32) {
        self.nodes[0].push(Node { value: V::zero(), stage: stage_of(item) as u32, place: 0 });
        self.agenda.push(stage_of(item), index);
    }

    #[inline(always)]
    fn derived(&mut self, head: u32, firing: Firing<u32>, label: Option<S::Label>) {
        self.note(head, firing, label);
    }

    fn combined(
        &mut self,
        firing: Firing<u32>,
        known: Option<u32>,
        label: Option<S::Label>,
    ) -> Option<u32> {
        if let Some(premise) = firing.licensed() {
            return known.is_none().then_some(premise);
        }
        // A result whose stage is finished has its value, so what comes later goes on apart from it.
        let known =
            known.filter(|&head| self.node(head).stage == self.stage || firing.may_repeat());
        let head = known.unwrap_or_else(|| {
            self.nodes[1].push(Node { value: V::zero(), stage: self.stage, place: 0 });
            let id = next_partial(&mut self.count);
            self.enrol(id);
            id
        });
        self.note(head, firing, label);
        known.is_none().then_some(head)
    }

    fn next(&mut self, _: &S, _: &Chunks<S::Item>) -> Option<u32> {
        let next = self.agenda.pop();
        let stage = next.map(|index| self.node(index).stage);
        if stage != Some(self.stage) && self.error.is_none() {
            self.error = self.settle().err().map(Fault::Evaluation);
        }
        self.stage = stage?;
        next.filter(|_| self.error.is_none()).inspect(|&index| self.enrol(index))
    }

    fn bytes(&self) -> usize {
        let steps = self.steps.capacity() + self.repeatable.iter().map(Vec::len).sum::<usize>();
        self.agenda.bytes()
            + (self.nodes[0].len() + self.nodes[1].len()) * size_of::<Node<V>>()
            + steps * size_of::<Step<S::Label>>()
    }
}
