//! The consumer that sums the steps into a value for each node, and keeps no forest.

mod batch;
mod nodes;
mod rows;

use self::batch::Unordered;
use self::nodes::{BestStep, LATER, Nodes, OPEN, SETTLED};
use self::rows::RowValues;
use super::{Batch, Batches, Consumer, Fault, Fired};
use crate::algebra::{ForestError, Proof, Repeats, Semiring, Step, checked};
use crate::join::{Lanes, Slots};
use crate::model::{Limits, MERGED, Meter, NONE, PerNode, Revision, Stop};

pub(crate) struct Ledger<'a, V, L> {
    weight: Box<dyn Fn(L) -> V + 'a>,
    nodes: Nodes<V, L>,
    rows: RowValues<V, L>,
    /// Which premise is in which lane, taken over when the run ends. Best steps on lanes refer to it.
    slots: Slots,
    repeats: Repeats<L>,
    unordered: Unordered<V>,
    /// As of the latest batch: its stage, and the numbers of items and of merged nodes.
    stage: u32,
    items: u32,
    merged: u32,
}

impl<'a, V: Semiring, L: Copy + PartialEq> Ledger<'a, V, L> {
    pub(crate) fn new(weight: impl Fn(L) -> V + 'a) -> Self {
        let (rows, slots, repeats, unordered) = Default::default();
        let (weight, nodes) = (Box::new(weight), Nodes::new(false));
        Self { weight, nodes, rows, slots, repeats, unordered, stage: 0, items: 0, merged: 0 }
    }

    /// Keeps the best step of each node. The semiring must be selective.
    pub(crate) fn keeping_steps(self) -> Self {
        Self { nodes: Nodes::new(true), ..self }
    }

    pub(crate) fn value(&self, item: u32) -> &V {
        &self.nodes.values[item]
    }

    /// The values of the items, by index.
    pub(crate) fn into_values(self) -> Vec<V> {
        self.nodes.values.into_items()
    }

    /// The proof that the best steps make of `goal`, whose value is not zero.
    pub(crate) fn proof(&self, goal: u32, cost: f64, limits: &Limits) -> Result<Proof<L>, Stop> {
        Proof::read((goal, ()), cost, &mut Meter::new(limits), |id, ()| {
            let (tails, label) = self.nodes.best_step(id, &self.slots);
            (tails.map(|tail| (tail, ())), label)
        })
    }

    /// Makes room for the nodes that are new.
    #[inline(always)]
    fn grow(&mut self, fired: &Fired<L>, lanes: &Lanes) {
        let counts = [fired.items, fired.partial as usize, lanes.slots.merges.len()];
        self.nodes.values.grow(counts, &V::zero());
        self.nodes.states.grow(counts, &LATER);
        if let Some(steps) = &mut self.nodes.best_steps {
            steps.grow(counts, &BestStep { premises: [NONE; 2].into(), label: None });
        }
    }

    #[inline(always)]
    fn weigh(&self, label: Option<L>) -> Result<V, ForestError> {
        match label {
            None => Ok(V::one()),
            Some(label) => checked((self.weight)(label)),
        }
    }

    /// Adds a step whose premises have their final values.
    #[inline(always)]
    fn apply(&mut self, Step { head, tails, label }: Step<L>) -> Result<(), ForestError> {
        let value = self.nodes.product(self.weigh(label)?, tails)?;
        Ok(self.nodes.add(head, &value, label, tails)?)
    }

    /// Adds the steps that conclude nodes of the batch, and says whether there are others.
    fn sum_batch(&mut self, steps: &[Step<L>]) -> Result<bool, Fault> {
        let (is_in_order, mut has_later) = (self.nodes.is_in_order(steps), false);
        for (index, &step) in (0..).zip(steps) {
            match self.nodes.states[step.head] {
                SETTLED => return Err(Fault::OutOfOrder),
                LATER => has_later = true,
                _ if is_in_order => self.apply(step)?,
                _ => {
                    let weight = self.weigh(step.label)?;
                    self.unordered.add(&mut self.nodes, (step, index), weight)?;
                }
            }
        }
        self.nodes.meter.tick(steps.len(), || 0)?;
        if !is_in_order {
            self.unordered.solve(&mut self.nodes, steps)?;
        }
        Ok(has_later)
    }
}

impl<V: Semiring, L: Copy + PartialEq> Consumer<L> for Ledger<'_, V, L> {
    fn batches(&self) -> Batches {
        Batches::Any
    }

    fn clear(&mut self) {
        self.nodes = Nodes::new(self.nodes.best_steps.is_some());
        (self.rows, self.repeats, self.unordered, self.items, self.merged) = Default::default();
    }

    fn set_limits(&mut self, limits: &Limits) {
        self.nodes.meter.set_limits(limits);
    }

    fn take(&mut self, fired: &mut Fired<L>, lanes: &Lanes) -> Result<(), Fault> {
        if fired.hits.is_empty() {
            return Ok(());
        }
        self.grow(fired, lanes);
        self.add_hits(fired, lanes)
    }

    fn settle(
        &mut self,
        fired: &mut Fired<L>,
        batch: Batch<'_>,
        lanes: &Lanes,
    ) -> Result<(), Fault> {
        self.grow(fired, lanes);
        if !fired.repeatable.is_empty() {
            // A later cell of the same stage may repeat a step whose conclusion is settled. So steps
            // are forgotten only when the stage changes.
            if std::mem::replace(&mut self.stage, batch.stage) != batch.stage {
                self.repeats.forget(|node| self.nodes.states[node] == SETTLED);
            }
            fired.sift(&mut self.repeats, &mut self.nodes.meter)?;
        }
        // A merged node is the sum of its two parts.
        let end = if batch.is_over { lanes.slots.merges.len() as u32 } else { self.merged };
        let (merges, merged) =
            (&lanes.slots.merges[self.merged as usize..], MERGED | self.merged..MERGED | end);
        for (head, parts) in merged.clone().zip(merges) {
            fired.steps.extend(parts.map(|part| Step { head, tails: [part, NONE], label: None }));
        }
        (self.items, self.merged) = (fired.items as u32, end);

        let members = batch.items.iter().copied().chain(batch.partial).chain(merged);
        members.clone().for_each(|member| self.nodes.states[member] = OPEN);
        let has_later = self.sum_batch(&fired.steps)?;
        let mut is_sound = true;
        members.for_each(|member| {
            self.nodes.states[member] = SETTLED;
            is_sound &= self.nodes.values[member].is_sound() || !fired.fates.is_derived(member);
        });
        if !is_sound {
            return Err(ForestError::InvalidWeight.into());
        }
        // Steps that conclude nodes of later batches can be added now that their premises are final.
        for step in fired.steps.drain(..).take_while(|_| has_later) {
            if self.nodes.states[step.head] == LATER {
                self.apply(step)?;
            }
        }
        if batch.is_over {
            self.rows.fill(&mut self.nodes, lanes, &fired.fates)?;
        }
        Ok(())
    }

    fn finish(&mut self, _: &mut Fired<L>, lanes: &mut Lanes) {
        if self.nodes.best_steps.is_some() {
            self.slots = std::mem::take(&mut lanes.slots);
        }
    }

    fn revise(&mut self, revision: Revision, fired: &Fired<L>) {
        let (nodes, counts) = (&mut self.nodes, [fired.items, fired.partial as usize, 0]);
        nodes.meter.release(nodes.values.truncate(counts).map(|value| value.heap_bytes()).sum());
        nodes.states.truncate(counts).for_each(drop);
        nodes.best_steps.iter_mut().for_each(|steps| steps.truncate(counts).for_each(drop));
        self.repeats.revise(revision);
        self.unordered = Unordered::default();
    }

    fn bytes(&self) -> usize {
        let Nodes { values, states, best_steps, meter } = &self.nodes;
        let nodes = values.bytes() + states.bytes() + best_steps.as_ref().map_or(0, PerNode::bytes);
        nodes + meter.held() + self.rows.bytes() + self.repeats.bytes() + self.unordered.bytes()
    }
}
