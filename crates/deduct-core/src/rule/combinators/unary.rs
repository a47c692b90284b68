//! Rules with one premise.

use std::marker::PhantomData;

use crate::model::Id;
use crate::rule::{
    Body, Concluded, Conclusion, Description, Event, Fire, Firing, Inference, Premise, Role, Rule,
    Sink, ToChart, conclude,
};

/// A rule with one premise.
///
/// `conclusions` takes what the premise bound. It returns an `Option`, an array or any other
/// iterator of items.
pub fn unary<I, L, B, C>(
    name: &'static str,
    premise: impl Premise<I, B>,
    conclusions: impl Fn(B) -> C,
) -> impl Rule<I, L>
where
    C: IntoIterator<Item: Conclusion<I, L>>,
{
    conclude_from_one(name, premise, Concluded(conclusions))
}

/// [`unary`], with any body.
pub fn conclude_from_one<I, L, B>(
    name: &'static str,
    premise: impl Premise<I, B>,
    body: impl Body<B, (I, Option<L>)>,
) -> impl Rule<I, L> {
    Unary { name, premise, body, bindings: PhantomData }
}

struct Unary<P, F, B> {
    name: &'static str,
    premise: P,
    body: F,
    bindings: PhantomData<fn(B)>,
}

impl<I, L, B, P: Premise<I, B>, F: Body<B, (I, Option<L>)>> Fire<I, L> for Unary<P, F, B> {
    type Memory<D: Id> = P::Seen;

    fn describe(&self, description: &mut Description<L>) {
        description.rules.push(Inference::named(self.name, P::ROLE == Role::Side));
    }

    #[inline(always)]
    fn fire<S: Sink<I, L>, E: Event<I, S::Id>>(
        &self,
        rule: usize,
        seen: &mut Self::Memory<S::Id>,
        event: E,
        sink: &mut S,
    ) {
        let Some((item, id)) = event.item() else { return };
        if E::IS_TURN {
            self.premise.admit(seen, item, |bindings| {
                if P::ROLE == Role::Side && std::mem::needs_drop::<B>() {
                    sink.count_copy();
                }
                let firing =
                    Firing { rule, premises: [id, S::Id::NONE], roles: [P::ROLE, Role::Absent] };
                let firings = conclude(sink, &mut ToChart, firing, &self.body, bindings);
                if firings > 0 {
                    sink.count(rule, firings, 0);
                }
            });
        }
    }
}
