//! Rules without premises.

use crate::model::{Id, Revision};
use crate::rule::{
    Body, Concluded, Conclusion, Description, Fire, Firing, Inference, Role, Rule, Sink, ToChart,
    conclude,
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

    #[inline(never)]
    fn start<S: Sink<I, L>>(&self, rule: usize, sink: &mut S) {
        let firing = Firing { rule, premises: [S::Id::NONE; 2], roles: [Role::Absent; 2] };
        let firings = conclude(sink, &mut ToChart, firing, &self.body, ());
        sink.count(rule, firings, 0);
    }

    #[inline(always)]
    fn fire<S: Sink<I, L>>(&self, _: usize, (): &mut (), _: &I, _: S::Id, _: &mut S) {}

    fn revise<D: Id>(&self, (): &mut (), _: Revision) {}

    fn bytes<D: Id>((): &()) -> usize {
        0
    }
}
