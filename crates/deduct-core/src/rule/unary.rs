//! Rules with one premise.

use std::marker::PhantomData;

use super::{Conclusion, Fire, Firing, Premise, Role, Rule, Sink, collect, conclude};
use crate::store::Id;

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
    Unary { name, premise, conclusions, bindings: PhantomData }
}

struct Unary<P, F, B> {
    name: &'static str,
    premise: P,
    conclusions: F,
    bindings: PhantomData<fn(B)>,
}

impl<I, L, B, C, P, F> Fire<I, L> for Unary<P, F, B>
where
    P: Premise<I, B>,
    F: Fn(B) -> C,
    C: IntoIterator<Item: Conclusion<I, L>>,
{
    type Memory<D: Id> = P::Seen;

    fn names(&self, names: &mut Vec<&'static str>) {
        names.push(self.name);
    }

    fn has_sides(&self) -> bool {
        P::ROLE == Role::Side
    }

    #[inline(always)]
    fn fire<S: Sink<I, L>>(
        &self,
        rule: usize,
        seen: &mut P::Seen,
        item: &I,
        id: S::Id,
        sink: &mut S,
    ) {
        self.premise.admit(seen, item, |bindings| {
            let firing =
                Firing { rule, premises: [id, S::Id::NONE], roles: [P::ROLE, Role::Absent] };
            let firings = conclude(sink, firing, (self.conclusions)(bindings));
            sink.count(rule, firings, 0);
        });
    }

    fn bytes<D: Id>(seen: &P::Seen) -> usize {
        P::bytes(seen)
    }

    fn replay(&self, _: usize, premises: &[&I]) -> Vec<(I, Option<L>)> {
        let [premise] = premises else { return Vec::new() };
        collect(self.premise.bind(premise).into_iter().flat_map(&self.conclusions))
    }
}
