//! The state of an incremental run, with the types of its rules hidden.

use crate::algebra::Semiring;
use crate::engine::EvaluationError;
use crate::join::{Choice, Lanes, Plan};
use crate::model::{Chunks, Id, Item, Limits, Revision, RuleStatistics, Statistics};
use crate::rule::{Fire, Firing, Off, Role, Schema, Sink};
use crate::run::{Deduction, Evaluator, Fault, Halt, Ledger, Strategy, always};

type Axioms<'a, I, L> = &'a mut dyn Iterator<Item = (I, Option<L>)>;

pub(super) trait AnyRun<I, L, V> {
    /// Adds these axioms, or else the schema's own, and derives all that follows.
    fn go_on(&mut self, axioms: Option<Axioms<'_, I, L>>) -> Result<(), EvaluationError>;
    fn items(&self) -> &Chunks<I>;
    fn value(&self, item: &I) -> Option<V>;
    fn has_goal(&self) -> bool;
    fn statistics(&self) -> Statistics;
    fn mark(&mut self);
    fn rewind(&mut self, mark: usize);
}

type Values<'a, L, V> = Evaluator<L, Box<Ledger<'a, V, L, fn(&V) -> bool>>>;

/// An evaluator if values are kept, and otherwise nothing.
struct Stepwise<'a, L, V>(Option<Values<'a, L, V>>);

impl<S: Schema, V: Semiring> Strategy<S> for Stepwise<'_, S::Label, V> {
    type Id = u32;
    type Lanes = Off;
    const IS_BATCHED: bool = true;

    fn needs_every_item(&self) -> bool {
        self.0.is_some()
    }

    fn settle(
        &mut self,
        schema: &S,
        lanes: &mut Lanes,
        items: &Chunks<S::Item>,
    ) -> Result<(), Halt> {
        self.0.as_mut().map_or(Ok(()), |values| values.settle(schema, lanes, items))
    }

    fn added(&mut self, _: &S, _: &S::Item, _: u32) {}

    #[inline(always)]
    fn derived(&mut self, head: u32, firing: Firing<u32>, label: Option<S::Label>) {
        if let Some(values) = &mut self.0 {
            Strategy::<S>::derived(values, head, firing, label);
        }
    }

    #[inline]
    fn combined(
        &mut self,
        firing: Firing<u32>,
        known: Option<u32>,
        label: Option<S::Label>,
    ) -> Option<u32> {
        match &mut self.0 {
            Some(values) => Strategy::<S>::combined(values, firing, known, label),
            None => known.is_none().then_some(0),
        }
    }

    fn next(&mut self, _: &S, _: &Chunks<S::Item>) -> Option<u32> {
        None
    }

    fn bytes(&self) -> usize {
        self.0.as_ref().map_or(0, Strategy::<S>::bytes)
    }
}

/// What there was at a mark, other than in the rules' memories.
struct Snapshot {
    items: usize,
    partial: (usize, u32),
    stage: u32,
    owned: (usize, usize),
    has_goal: bool,
    rules: Vec<RuleStatistics>,
}

pub(super) struct Run<'a, S: Schema, R: Fire<S::Item, S::Label>, V: Semiring> {
    deduction: Deduction<'a, S, Stepwise<'a, S::Label, V>>,
    rules: R,
    memory: R::Memory<u32>,
    limits: Limits,
    has_goal: bool,
    snapshots: Vec<Snapshot>,
}

impl<'a, S: Schema, R: Fire<S::Item, S::Label> + 'a, V: Semiring + 'a> Run<'a, S, R, V> {
    pub(super) fn boxed(
        schema: &'a S,
        rules: R,
        weight: Option<impl Fn(S::Label) -> V + 'a>,
        limits: &Limits,
    ) -> Box<dyn AnyRun<S::Item, S::Label, V> + 'a> {
        let mut inferences = Vec::new();
        rules.describe(&mut inferences);
        let ledger = |weight| Ledger::new(weight, always as fn(&V) -> bool, limits);
        let strategy = Stepwise(weight.map(|weight| Evaluator::new(Box::new(ledger(weight)))));
        let mut deduction =
            Deduction::new(schema, strategy, &inferences, Choice::first(Plan::Agenda), limits);
        deduction.rules.push(RuleStatistics::new("Given"));
        deduction.store.keep_all();
        let (memory, limits) = (Default::default(), limits.clone());
        Box::new(Self { deduction, rules, memory, limits, has_goal: false, snapshots: Vec::new() })
    }
}

impl<S: Schema, R: Fire<S::Item, S::Label>, V: Semiring> AnyRun<S::Item, S::Label, V>
    for Run<'_, S, R, V>
{
    fn go_on(
        &mut self,
        axioms: Option<Axioms<'_, S::Item, S::Label>>,
    ) -> Result<(), EvaluationError> {
        let deduction = &mut self.deduction;
        let before = deduction.store.items.len() as u32;
        deduction.start_clock(&self.limits);
        deduction
            .strategy
            .0
            .iter_mut()
            .for_each(|values| values.ledger.set_limits(&deduction.limits));
        if let Some(axioms) = axioms {
            let rule = deduction.rules.len() - 1;
            let firing = Firing { rule, premises: [u32::NONE; 2], roles: [Role::Absent; 2] };
            for (count, (item, label)) in (1usize..).zip(axioms) {
                deduction.derive(firing, item, label);
                deduction.count(rule, 1, 0);
                if count % 4096 == 0 && deduction.exhausted(0) {
                    break;
                }
            }
        } else {
            self.rules.start(0, deduction);
        }
        deduction.run(&self.rules, &mut self.memory);
        deduction.lanes.cells.reset(deduction.lanes.cells.now.stage);

        let items = &deduction.store.items;
        self.has_goal |=
            (before..items.len() as u32).any(|index| deduction.schema.is_goal(&items[index]));
        let stop = deduction.stop.map(|stop| Fault::Forest(stop.into()));
        let fault = stop.or_else(|| deduction.strategy.0.as_ref()?.fault);
        fault.map_or(Ok(()), |fault| Err(fault.into_error(self.statistics())))
    }

    fn items(&self) -> &Chunks<S::Item> {
        &self.deduction.store.items
    }

    fn value(&self, item: &S::Item) -> Option<V> {
        let Deduction { schema, store, strategy, .. } = &self.deduction;
        let index =
            store.find(item, schema.dense_index(item)).or_else(|| store.find_plain(item))?;
        Some(strategy.0.as_ref().map_or_else(V::one, |values| values.ledger.value(index).clone()))
    }

    fn has_goal(&self) -> bool {
        self.has_goal
    }

    fn statistics(&self) -> Statistics {
        Statistics { rules: self.deduction.rules.clone(), bytes: self.deduction.bytes() }
    }

    fn mark(&mut self) {
        let deduction = &self.deduction;
        self.snapshots.push(Snapshot {
            items: deduction.store.items.len(),
            partial: (
                deduction.partial,
                deduction.strategy.0.as_ref().map_or(0, Evaluator::partial),
            ),
            stage: deduction.lanes.cells.now.stage,
            owned: deduction.owned.mark(),
            has_goal: self.has_goal,
            rules: deduction.rules.clone(),
        });
        self.revise(Revision::Mark);
    }

    fn rewind(&mut self, mark: usize) {
        self.snapshots.truncate(mark + 1);
        self.revise(Revision::Rewind(mark));
    }
}

impl<S: Schema, R: Fire<S::Item, S::Label>, V: Semiring> Run<'_, S, R, V> {
    /// Puts all into the state of the last snapshot.
    fn revise(&mut self, revision: Revision) {
        let (deduction, Some(snapshot)) = (&mut self.deduction, self.snapshots.last()) else {
            return;
        };
        self.rules.revise(&mut self.memory, revision);
        while deduction.store.items.len() > snapshot.items {
            let item = deduction.store.pop(|item| deduction.schema.dense_index(item));
            let key = item.as_ref().and_then(Item::subsumption_key);
            key.into_iter().for_each(|key| deduction.subsumers.pop(key));
        }
        if let Some(values) = &mut deduction.strategy.0 {
            values.rewind(snapshot.partial.1);
            values.ledger.revise(revision, snapshot.items, snapshot.partial.1);
        }
        deduction.lanes.cells.reset(snapshot.stage);
        deduction.owned.rewind(snapshot.owned);
        deduction.rules.clone_from(&snapshot.rules);
        (deduction.partial, deduction.stop, self.has_goal) =
            (snapshot.partial.0, None, snapshot.has_goal);
    }
}
