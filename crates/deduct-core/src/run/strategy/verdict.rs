//! The strategy that keeps an agenda and nothing else.

use super::{Needs, Strategy};
use crate::chart::{Agenda, Order};
use crate::join::cost;
use crate::model::Chunks;
use crate::rule::{Description, Firing, On, Schema};
use crate::run::Batches;

pub(crate) struct Verdict(Agenda);

impl Verdict {
    pub(crate) fn new(order: Order) -> Self {
        Self(Agenda::new(order))
    }
}

impl<S: Schema> Strategy<S> for Verdict {
    type Id = ();
    type Lanes = On;

    fn needs(&self) -> Needs {
        Needs { every_item: false, batches: Batches::None, firing_cost: cost::RECOGNIZING }
    }

    fn begin(&mut self, _: &Description<S::Label>) {
        self.0.clear();
    }

    #[inline(always)]
    fn added(&mut self, schema: &S, item: &S::Item, index: u32) {
        self.0.push(item, index, || schema.priority(item));
    }

    #[inline(always)]
    fn next(&mut self, _: &S, _: &Chunks<S::Item>) -> Option<u32> {
        self.0.pop()
    }

    #[inline(always)]
    fn derived(&mut self, (): (), _: Firing<()>, _: Option<S::Label>) {}

    #[inline(always)]
    fn combined(&mut self, _: Firing<()>, known: Option<()>, _: Option<S::Label>) -> Option<()> {
        known.is_none().then_some(())
    }

    fn bytes(&self) -> usize {
        self.0.bytes()
    }
}
