//! Rules whose type is hidden, so that different ones fit one `Vec`.

use std::fmt;
use std::rc::Rc;

use crate::join::Lanes;
use crate::model::{Id, Memory, Revision};
use crate::rule::{Description, Event, Fire, Firing, Inference, Off, Rule, Sink, Start};

/// Gives any rule the type [`BoxedRule`], at the price of a dynamic call for each item and firing.
/// Its joins stay on the [agenda](crate::Plan).
pub fn boxed<'a, I: 'a, L: Copy + 'a>(rule: impl Rule<I, L> + 'a) -> BoxedRule<'a, I, L> {
    BoxedRule(Rc::new(rule))
}

/// Any rule over items `I` with labels `L`. See [`boxed`].
pub struct BoxedRule<'a, I, L = ()>(Rc<dyn Erased<'a, I, L> + 'a>);

impl<I, L> fmt::Debug for BoxedRule<'_, I, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut description = Description::default();
        self.0.describe_all(&mut description);
        f.debug_list().entries(description.rules.iter().map(Inference::name)).finish()
    }
}

trait Erased<'a, I, L> {
    fn count_all(&self) -> usize;
    fn describe_all(&self, description: &mut Description<L>);
    fn with_memory(self: Rc<Self>) -> Box<dyn Running<I, L> + 'a>;
}

impl<'a, I: 'a, L: Copy + 'a, R: Fire<I, L> + 'a> Erased<'a, I, L> for R {
    fn count_all(&self) -> usize {
        self.rule_count()
    }

    fn describe_all(&self, description: &mut Description<L>) {
        self.describe(description);
    }

    fn with_memory(self: Rc<Self>) -> Box<dyn Running<I, L> + 'a> {
        Box::new((self, R::Memory::<u32>::default()))
    }
}

/// A rule with its memory.
pub trait Running<I, L> {
    /// Gives an item its turn, or without one starts the run.
    fn fire(
        &mut self,
        rule: usize,
        item: Option<(&I, u32)>,
        sink: &mut dyn Sink<I, L, Id = u32, Lanes = Off>,
    );
    fn revise(&mut self, revision: Revision);
    fn bytes(&self) -> usize;
}

impl<I, L, R: Fire<I, L>> Running<I, L> for (Rc<R>, R::Memory<u32>) {
    fn fire(
        &mut self,
        rule: usize,
        item: Option<(&I, u32)>,
        sink: &mut dyn Sink<I, L, Id = u32, Lanes = Off>,
    ) {
        match item {
            Some(turn) => R::fire(&self.0, rule, &mut self.1, turn, &mut Indexed(sink)),
            None => R::fire(&self.0, rule, &mut self.1, Start, &mut Indexed(sink)),
        }
    }

    fn revise(&mut self, revision: Revision) {
        self.1.revise(revision);
    }

    fn bytes(&self) -> usize {
        self.1.bytes()
    }
}

impl<I, L> Memory for Option<Box<dyn Running<I, L> + '_>> {
    fn revise(&mut self, revision: Revision) {
        self.iter_mut().for_each(|running| running.revise(revision));
    }

    fn bytes(&self) -> usize {
        self.as_ref().map_or(0, |running| running.bytes())
    }
}

/// Adapts any sink to `u32` ids and no lanes. In a run for a verdict all ids are 0.
struct Indexed<'s, S: ?Sized>(&'s mut S);

impl<I, L, S: Sink<I, L> + ?Sized> Sink<I, L> for Indexed<'_, S> {
    type Id = u32;
    type Lanes = Off;

    fn lanes(&mut self) -> &mut Lanes {
        self.0.lanes()
    }

    fn derive(&mut self, firing: Firing<u32>, item: I, label: Option<L>) {
        self.0.derive(firing.map(S::Id::new), item, label);
    }

    fn combine(
        &mut self,
        firing: Firing<u32>,
        known: Option<u32>,
        label: Option<L>,
    ) -> Option<u32> {
        Some(
            self.0
                .combine(firing.map(S::Id::new), known.map(S::Id::new), label)?
                .index()
                .unwrap_or(0),
        )
    }

    fn count(&mut self, rule: usize, firings: usize, tried: usize) {
        self.0.count(rule, firings, tried);
    }

    fn count_partial(&mut self, rule: usize, firings: usize) {
        self.0.count_partial(rule, firings);
    }

    fn count_copy(&mut self) {
        self.0.count_copy();
    }

    fn exhausted(&mut self, firings: usize) -> bool {
        self.0.exhausted(firings)
    }
}

impl<'a, I, L> Fire<I, L> for BoxedRule<'a, I, L> {
    type Memory<D: Id> = Option<Box<dyn Running<I, L> + 'a>>;

    fn rule_count(&self) -> usize {
        self.0.count_all()
    }

    fn describe(&self, description: &mut Description<L>) {
        self.0.describe_all(description);
    }

    fn fire<S: Sink<I, L>, E: Event<I, S::Id>>(
        &self,
        rule: usize,
        memory: &mut Self::Memory<S::Id>,
        event: E,
        sink: &mut S,
    ) {
        if !E::IS_SWEEP {
            let turn = event.item().map(|(item, id)| (item, id.index().unwrap_or(0)));
            memory.get_or_insert_with(|| self.0.clone().with_memory()).fire(
                rule,
                turn,
                &mut Indexed(sink),
            );
        }
    }
}
