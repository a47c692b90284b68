//! The consumer that prunes each batch, and passes the steps that survive on to another consumer.
//!
//! A batch is settled in two phases. First come the steps that conclude its own items, whose values then
//! decide which of them are pruned. Then come the steps that conclude items of later batches, without
//! those that rest on a pruned item.

use super::fates::Fate;
use super::{Batch, Batches, Consumer, Fault, Fired, Ledger};
use crate::algebra::{ForestError, Repeats, Score, Step};
use crate::chart::Cell;
use crate::join::{Hit, Lanes};
use crate::model::{Limits, Meter, PARTIAL, Revision};

/// What a beam keeps of each group of *rivals*, the items that compete with each other.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cutoff {
    /// Whether the rivals are the items of one cell, and not of one stage.
    pub(crate) is_per_cell: bool,
    pub(crate) width: usize,
    pub(crate) threshold: f64,
    /// Whether items that span no word are always kept.
    pub(crate) spares_empty: bool,
}

/// What a beam must know of an item, other than its inside value.
#[derive(Clone, Copy)]
pub(crate) struct Rival {
    pub(crate) cell: Cell,
    pub(crate) ln_merit: f64,
    pub(crate) is_goal: bool,
    /// Breaks ties. The item's index would not be the same on both plans.
    pub(crate) hash: u64,
}

impl Cutoff {
    /// The items of `batch` that fall out of the beam. An item of weight 0 competes with no other.
    fn losers(
        self,
        batch: &Batch<'_>,
        ln_inside: &dyn Fn(u32) -> f64,
    ) -> Result<Vec<u32>, ForestError> {
        let mut scored = Vec::with_capacity(batch.items.len());
        for &index in batch.items {
            let inside = ln_inside(index);
            if inside > f64::NEG_INFINITY {
                let rival = (batch.rival)(index);
                let is_spared = self.spares_empty && rival.cell.start == rival.cell.stage;
                scored.extend((!is_spared).then_some((inside + rival.ln_merit, rival, index)));
            }
        }
        if self.threshold.is_nan() || scored.iter().any(|(score, ..)| score.is_nan()) {
            return Err(ForestError::InvalidWeight);
        }
        // A batch may hold several cells, since predicted items join the current one.
        let group =
            |rival: &Rival| (rival.cell.stage, if self.is_per_cell { rival.cell.start } else { 0 });
        scored.sort_unstable_by(|a, b| {
            group(&a.1).cmp(&group(&b.1)).then(b.0.total_cmp(&a.0)).then(a.1.hash.cmp(&b.1.hash))
        });
        let mut losers = Vec::new();
        for rivals in scored.chunk_by(|a, b| group(&a.1) == group(&b.1)) {
            let least = rivals[0].0 + self.threshold.ln();
            for (rank, &(score, rival, index)) in rivals.iter().enumerate() {
                let loses = rank >= self.width || score < least || score == f64::NEG_INFINITY;
                losers.extend((loses && !rival.is_goal).then_some(index));
            }
        }
        Ok(losers)
    }
}

/// A [`Pruner`] with any kind of score.
pub(crate) trait Prune<L> {
    /// The consumer that prunes, and passes what is left on to `kept`.
    fn before<'a>(&'a mut self, kept: &'a mut dyn Consumer<L>) -> Box<dyn Consumer<L> + 'a>;
}

pub(crate) struct Pruner<'w, V, L> {
    cutoff: Cutoff,
    scores: Ledger<'w, V, L>,
    repeats: Repeats<L>,
    /// The stage of the latest batch.
    stage: u32,
    /// The steps of the two phases.
    phases: [Vec<Step<L>>; 2],
    /// Steps that the next consumer has made of firings on lanes, and that `scores` has counted already.
    unbundled: Vec<Step<L>>,
    meter: Meter,
}

impl<'w, V: Score, L: Copy + PartialEq> Pruner<'w, V, L> {
    pub(crate) fn new(cutoff: Cutoff, weight: impl Fn(L) -> V + 'w) -> Self {
        let (repeats, phases, unbundled) = Default::default();
        let (scores, meter) = (Ledger::new(weight), Meter::new(&Limits::none()));
        Self { cutoff, scores, repeats, stage: 0, phases, unbundled, meter }
    }

    /// Divides the steps between the phases, and gives the number of partial results that it has copied.
    ///
    /// A partial result of this batch may be used both within it, where all its steps count, and later,
    /// where those from pruned items do not. So the first phase works on copies of them.
    fn divide(&mut self, fired: &mut Fired<L>, batch: &Batch<'_>) -> Result<u32, Fault> {
        let ([first, second], fates) = (&mut self.phases, &mut fired.fates.nodes);
        fates.grow([fired.items, fired.partial as usize, 0], &Fate::Unsupported);
        for &item in batch.items {
            fates[item] = if fates[item] == Fate::Dormant { Fate::Void } else { Fate::Open };
        }
        first.clear();
        second.clear();
        for step in fired.steps.drain(..) {
            match fates[step.head] {
                Fate::Open => first.push(step),
                Fate::Kept | Fate::Pruned | Fate::Void => return Err(Fault::OutOfOrder),
                _ => second.push(step),
            }
        }
        if !first.iter().flat_map(|step| &step.tails).any(|tail| batch.partial.contains(tail)) {
            return Ok(0);
        }
        let copies = batch.partial.len() as u32;
        let copy = |id: u32| if batch.partial.contains(&id) { id + copies } else { id };
        first.splice(..0, second.iter().filter(|step| step.head >= PARTIAL).copied());
        first
            .iter_mut()
            .for_each(|step| (step.head, step.tails) = (copy(step.head), step.tails.map(copy)));
        Ok(copies)
    }

    /// Drops the steps of the second phase that rest on a dead node, and notes which nodes still have one.
    fn drop_dead_steps(&mut self, fired: &mut Fired<L>, batch: &Batch<'_>) {
        let (steps, fates) = (&mut self.phases[1], &mut fired.fates);
        batch.partial.clone().for_each(|id| fates.nodes[id] = Fate::Void);
        // Revive the partial results that have a step from live premises. One may rest on another, so
        // this takes a round for each level of joins in a rule.
        let mut has_changed = !batch.partial.is_empty();
        while std::mem::take(&mut has_changed) {
            for step in steps.iter().filter(|step| step.head >= PARTIAL) {
                if fates.is_dead(step.head) && fates.are_alive(step.tails) {
                    (fates.nodes[step.head], has_changed) = (Fate::Kept, true);
                }
            }
        }
        steps.retain(|step| {
            let (is_alive, fate) = (fates.are_alive(step.tails), &mut fates.nodes[step.head]);
            if matches!(fate, Fate::Tentative | Fate::Unsupported) {
                *fate = if is_alive { Fate::Supported } else { Fate::Unsupported };
            }
            is_alive
        });
    }
}

impl<V: Score, L: Copy + PartialEq> Prune<L> for Pruner<'_, V, L> {
    fn before<'a>(&'a mut self, kept: &'a mut dyn Consumer<L>) -> Box<dyn Consumer<L> + 'a> {
        Box::new(Pruning { pruner: self, kept })
    }
}

struct Pruning<'a, 'w, V, L> {
    pruner: &'a mut Pruner<'w, V, L>,
    kept: &'a mut dyn Consumer<L>,
}

impl<V: Score, L: Copy + PartialEq> Pruning<'_, '_, V, L> {
    /// Gives the steps of one phase both to `scores` and to the next consumer.
    fn pass_on(
        &mut self,
        fired: &mut Fired<L>,
        batch: Batch<'_>,
        lanes: &Lanes,
    ) -> Result<(), Fault> {
        let Pruner { scores, phases, unbundled, .. } = self.pruner;
        let steps = &phases[usize::from(batch.is_over)];
        fired.steps.extend(steps);
        scores.settle(fired, batch.clone(), lanes)?;
        fired.steps.append(unbundled);
        fired.steps.extend(steps);
        self.kept.settle(fired, batch, lanes)
    }
}

impl<V: Score, L: Copy + PartialEq> Consumer<L> for Pruning<'_, '_, V, L> {
    fn batches(&self) -> Batches {
        if self.pruner.cutoff.is_per_cell { Batches::Cells } else { Batches::Stages }
    }

    fn clear(&mut self) {
        (self.pruner.repeats, self.pruner.unbundled) = Default::default();
        self.pruner.scores.clear();
        self.kept.clear();
    }

    fn set_limits(&mut self, limits: &Limits) {
        self.pruner.meter = Meter::new(limits);
        self.pruner.scores.set_limits(limits);
        self.kept.set_limits(limits);
    }

    fn take(&mut self, fired: &mut Fired<L>, lanes: &Lanes) -> Result<(), Fault> {
        let Fired { hits, steps, fates, .. } = fired;
        hits.retain(|&Hit { head, pair, label }| {
            // Two rows hold only live premises of earlier batches, so their firing can go on as it is. But a
            // late premise may yet be pruned, a merged one may be partly dead, and a partial result may be copied.
            let is_safe = lanes.found.pairs[pair as usize].mask != 0
                && lanes.slots.merges.is_empty()
                && head < PARTIAL;
            if !is_safe {
                lanes.each_firing(pair, |tails| {
                    steps.extend(fates.are_alive(tails).then_some(Step { head, tails, label }));
                });
            } else if fates.nodes[head] == Fate::Tentative {
                fates.nodes[head] = Fate::Supported;
            }
            is_safe
        });
        // The other steps must wait for the end of the batch.
        let waiting = (std::mem::take(&mut fired.steps), std::mem::take(&mut fired.repeatable));
        self.pruner.scores.take(fired, lanes)?;
        self.kept.take(fired, lanes)?;
        self.pruner.unbundled.append(&mut fired.steps);
        (fired.steps, fired.repeatable) = waiting;
        Ok(())
    }

    fn settle(
        &mut self,
        fired: &mut Fired<L>,
        batch: Batch<'_>,
        lanes: &Lanes,
    ) -> Result<(), Fault> {
        let pruner = &mut *self.pruner;
        if std::mem::replace(&mut pruner.stage, batch.stage) != batch.stage {
            pruner.repeats.forget(|id| fired.fates.is_finished(id));
        }
        fired.sift(&mut pruner.repeats, &mut pruner.meter)?;
        let copies = pruner.divide(fired, &batch)?;
        fired.partial += copies;
        let partial = batch.partial.end..batch.partial.end + copies;
        self.pass_on(fired, Batch { partial, is_over: false, ..batch }, lanes)?;

        let (pruner, fates) = (&mut *self.pruner, &mut fired.fates);
        let losers = pruner.cutoff.losers(&batch, &|item| pruner.scores.value(item).ln_score())?;
        losers.iter().for_each(|&item| fates.nodes[item] = Fate::Pruned);
        fates.pruned += losers.len() as u64;
        for &item in batch.items {
            if fates.nodes[item] == Fate::Open {
                fates.nodes[item] = Fate::Kept;
            }
        }
        pruner.drop_dead_steps(fired, &batch);
        self.pass_on(fired, Batch { items: &[], ..batch }, lanes)
    }

    fn finish(&mut self, fired: &mut Fired<L>, lanes: &mut Lanes) {
        self.kept.finish(fired, lanes);
    }

    fn revise(&mut self, revision: Revision, fired: &Fired<L>) {
        self.pruner.repeats.revise(revision);
        self.pruner.scores.revise(revision, fired);
        self.kept.revise(revision, fired);
    }

    fn bytes(&self) -> usize {
        let Pruner { scores, repeats, phases: [first, second], .. } = &*self.pruner;
        let steps = (first.capacity() + second.capacity()) * size_of::<Step<L>>();
        scores.bytes() + repeats.bytes() + steps + self.kept.bytes()
    }
}
