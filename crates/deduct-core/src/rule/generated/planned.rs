//! `rules!` generates a rule for each *plan*, or order of joins. Only the chosen one is kept.

use std::marker::PhantomData;

use super::Choice;
use crate::algebra::LabelHash;
use crate::model::{Id, Item};
use crate::rule::{Description, Event, Fire, Rule, Sink};

/// The rule that `plan` makes, if the plan with this `NUMBER` is chosen, and otherwise no rule.
#[inline(always)]
pub fn planned<const NUMBER: usize, I: Item, L, C: Choice, R: Rule<I, L>>(
    _: C,
    label_hash: LabelHash<L>,
    plan: impl FnOnce() -> R,
) -> Planned<NUMBER, C, Option<R>, L> {
    let rule = if const { C::CHOSEN.plan == NUMBER } { Some(plan()) } else { None };
    Planned(rule, label_hash, PhantomData)
}

/// The same for a rule that has only this plan, and so needs no test at run time.
#[inline(always)]
pub fn only_plan<I: Item, L, C: Choice, R: Rule<I, L>>(
    _: C,
    label_hash: LabelHash<L>,
    plan: impl FnOnce() -> R,
) -> Planned<0, C, R, L> {
    Planned(plan(), label_hash, PhantomData)
}

/// Each method tests a constant, so that no code is made for a plan that is not chosen.
#[derive(Debug)]
pub struct Planned<const NUMBER: usize, C, R, L>(R, LabelHash<L>, PhantomData<C>);

impl<const NUMBER: usize, C: Choice, R, L> Planned<NUMBER, C, R, L> {
    const IS_CHOSEN: bool = C::CHOSEN.plan == NUMBER;
}

impl<const NUMBER: usize, I: Item, L, C: Choice, R: Fire<I, L>> Fire<I, L>
    for Planned<NUMBER, C, R, L>
{
    type Memory<D: Id> = R::Memory<D>;

    #[inline(always)]
    fn rule_count(&self) -> usize {
        Self::IS_CHOSEN.into()
    }

    fn describe(&self, description: &mut Description<L>) {
        if Self::IS_CHOSEN {
            self.0.describe(description);
            description.label_hash = description.label_hash.or(self.1);
            description
                .rules
                .last_mut()
                .into_iter()
                .for_each(|own| own.set_statement(C::CHOSEN, I::has_known_positions()));
        }
    }

    #[inline(always)]
    fn fire<S: Sink<I, L>, E: Event<I, S::Id>>(
        &self,
        rule: usize,
        memory: &mut Self::Memory<S::Id>,
        event: E,
        sink: &mut S,
    ) {
        if Self::IS_CHOSEN {
            self.0.fire(rule, memory, event, sink);
        }
    }
}
