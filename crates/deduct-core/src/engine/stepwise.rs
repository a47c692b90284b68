//! The builder of a run that is given its axioms a few at a time.

use std::fmt::{self, Debug};

use super::best::{cheapest, cost_ledger};
use super::incremental::AnyRun;
use super::run::with_consumer;
use super::{EvaluationError, Incremental, Proofs, Run};
use crate::algebra::{Proof, Semiring};
use crate::chart::Chart;
use crate::model::{Chunks, Limits, Revision, Statistics};
use crate::rule::{Fire, Schema};
use crate::run::{
    Axioms, Consumer, Fault, Ledger, Prune, Recording, Resumable, StepLog, Steps, Trace,
};

impl<'a, S: Schema, const IS_PRUNED: bool> Run<'a, S, IS_PRUNED> {
    /// Makes the run wait for more axioms, such as the next word, once it has derived all that follows
    /// from the schema's own. It can also go back.
    pub fn stepwise(self) -> Stepwise<'a, S, IS_PRUNED> {
        Stepwise(self)
    }
}

/// A [stepwise](Run::stepwise) run that has not begun. Its last call says what to get, as that of a
/// [`Run`] does. It returns an [`Incremental`], which gives that kind of result at any point.
///
/// An item's value is final once the call that derived it returns. So in a run for values or best proofs,
/// or a pruned one, a later axiom must lead to new items only, as the next word does. Otherwise that call
/// fails with [`EvaluationError::OutOfOrder`].
#[must_use = "nothing is derived until a method says what to get"]
pub struct Stepwise<'a, S: Schema, const IS_PRUNED: bool = false>(Run<'a, S, IS_PRUNED>);

/// A run that has begun, and gives values `V`.
type Begun<'a, S, V> =
    Result<Incremental<'a, <S as Schema>::Item, <S as Schema>::Label, V>, EvaluationError>;

impl<'a, S: Schema, const IS_PRUNED: bool> Stepwise<'a, S, IS_PRUNED> {
    /// Keeps only the items, so any schema will do, with subsumption too. The value of each is `true`.
    pub fn verdict(self) -> Begun<'a, S, bool> {
        self.begin((), None, |(), view| Ok((!view.goals.is_empty()).then_some(true)))
    }

    /// Gives each item its value, as [`Run::values`] does.
    pub fn values<V: Semiring + 'a>(self, weight: impl Fn(S::Label) -> V + 'a) -> Begun<'a, S, V> {
        self.begin(Ledger::new(weight), None, |ledger, view| {
            let mut total = V::zero();
            view.goals.iter().for_each(|&goal| total.add(ledger.value(goal)));
            Ok((!view.goals.is_empty()).then_some(total))
        })
    }

    /// Gives each item a cheapest proof, as [`Run::best`] does for the goals.
    pub fn best(self, cost: impl Fn(S::Label) -> f64 + 'a) -> Begun<'a, S, Proof<S::Label>> {
        self.begin(cost_ledger(cost), None, |ledger, view| {
            Ok(cheapest(ledger, view.goals, &view.limits)?)
        })
    }

    /// Gives each item all of its proofs. Each value is a copy of the run so far, with that item as its goal.
    pub fn proofs(self) -> Begun<'a, S, Proofs<S::Item, S::Label>> {
        self.begin(StepLog::new(), None, |log, view| {
            let chart = || Chart::new(view.items.clone(), view.goals.into(), (view.statistics)());
            Ok((!view.goals.is_empty()).then(|| Proofs::new(chart(), log.clone())))
        })
    }

    /// Derives what follows from the schema's own axioms, for the consumer `kept`.
    fn begin<K: Consumer<S::Label> + 'a, V: 'a>(
        self,
        mut kept: K,
        recording: Option<Recording<S::Label>>,
        read: Reader<S, K, V>,
    ) -> Begun<'a, S, V> {
        let Run { schema, settings, mut pruner, merit, .. } = self.0;
        let steps = match recording {
            Some(recording) => Steps::recording(settings.order, recording),
            None => with_consumer(&mut pruner, &mut kept, |consumer| {
                Steps::new(settings.order, consumer)
            }),
        };
        let run = Resumable::new(schema, schema.rules(), steps, &settings.limits, merit);
        Incremental::new(Box::new(Running { run, pruner, kept, read }))
    }
}

impl<'a, S: Schema<Item: Debug>> Stepwise<'a, S> {
    /// Writes down each rule application. Each value is the trace so far, with that item as its goal, and
    /// the [`result`](Incremental::result) is the trace even where there is no goal.
    pub fn trace(self) -> Begun<'a, S, Trace> {
        self.begin((), Some(Recording::new()), |(), view| {
            let write = |recording: &Recording<_>| {
                let items = (view.items.clone(), view.goals);
                recording.clone().into_trace(view.schema, items, &(view.statistics)(), &view.limits)
            };
            view.recording.map(write).transpose()
        })
    }
}

impl<S: Schema, const IS_PRUNED: bool> Debug for Stepwise<'_, S, IS_PRUNED> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Stepwise").field(&self.0).finish()
    }
}

/// The run so far, and the items that are asked about.
struct View<'r, S: Schema> {
    schema: &'r S,
    items: &'r Chunks<S::Item>,
    goals: &'r [u32],
    recording: Option<&'r Recording<S::Label>>,
    statistics: &'r dyn Fn() -> Statistics,
    limits: Limits,
}

/// Reads a value off the consumer `K`.
type Reader<S, K, V> = fn(&K, View<'_, S>) -> Result<Option<V>, Fault>;

struct Running<'a, S: Schema, R: Fire<S::Item, S::Label>, K, V> {
    run: Resumable<'a, S, R>,
    pruner: Option<Box<dyn Prune<S::Label> + 'a>>,
    kept: K,
    read: Reader<S, K, V>,
}

impl<S: Schema, R: Fire<S::Item, S::Label>, K: Consumer<S::Label>, V> AnyRun<S::Item, S::Label, V>
    for Running<'_, S, R, K, V>
{
    fn resume(&mut self, axioms: Option<Axioms<'_, S::Item, S::Label>>) -> Result<(), Fault> {
        with_consumer(&mut self.pruner, &mut self.kept, |consumer| {
            self.run.resume(axioms, consumer)
        })
    }

    fn revise(&mut self, revision: Revision) {
        with_consumer(&mut self.pruner, &mut self.kept, |consumer| {
            self.run.revise(revision, consumer)
        });
    }

    fn items(&self) -> &Chunks<S::Item> {
        self.run.items()
    }

    fn goals(&self) -> &[u32] {
        &self.run.goals
    }

    fn find(&self, item: &S::Item) -> Option<u32> {
        self.run.find(item)
    }

    fn value(&self, goals: &[u32]) -> Result<Option<V>, Fault> {
        let run = &self.run;
        let (schema, items, recording) = (run.schema(), run.items(), run.recording());
        let (statistics, limits) = (&|| run.statistics(), run.limits.start());
        (self.read)(&self.kept, View { schema, items, goals, recording, statistics, limits })
    }

    fn statistics(&self) -> Statistics {
        self.run.statistics()
    }
}
