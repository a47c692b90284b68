//! Rules without premises.

use crate::model::Id;
use crate::rule::{
    Body, Concluded, Conclusion, Description, Event, Fire, Firing, Inference, Role, Rule, Sink,
    ToChart, conclude,
};

/// A rule without premises. `conclusions` lists the items that hold from the start.
pub fn axiom<I, L, C>(name: &'static str, conclusions: impl Fn() -> C) -> impl Rule<I, L>
where
    C: IntoIterator<Item: Conclusion<I, L>>,
{
    conclude_from_nothing(name, Concluded(move |()| conclusions()))
}

/// [`axiom`], with any body.
pub fn conclude_from_nothing<I, L>(
    name: &'static str,
    body: impl Body<(), (I, Option<L>)>,
) -> impl Rule<I, L> {
    Axiom { name, body }
}

struct Axiom<F> {
    name: &'static str,
    body: F,
}

impl<I, L, F: Body<(), (I, Option<L>)>> Fire<I, L> for Axiom<F> {
    type Memory<D: Id> = ();

    fn describe(&self, description: &mut Description<L>) {
        description.rules.push(Inference::named(self.name, false));
    }

    #[inline(always)]
    fn fire<S: Sink<I, L>, E: Event<I, S::Id>>(
        &self,
        rule: usize,
        (): &mut Self::Memory<S::Id>,
        _: E,
        sink: &mut S,
    ) {
        if E::IS_START {
            self.conclude_all(rule, sink);
        }
    }
}

impl<F> Axiom<F> {
    #[inline(never)]
    fn conclude_all<I, L, S: Sink<I, L>>(&self, rule: usize, sink: &mut S)
    where
        F: Body<(), (I, Option<L>)>,
    {
        let firing = Firing { rule, premises: [S::Id::NONE; 2], roles: [Role::Absent; 2] };
        let firings = conclude(sink, &mut ToChart, firing, &self.body, ());
        sink.count(rule, firings, 0);
    }
}
