//! Rules with two premises.

use std::hash::Hash;

use crate::model::Id;
use crate::rule::{
    Concluded, Conclusion, Description, Event, Fire, Inference, Joined, Premise, Rule, Sink,
    ToChart, UNKNOWN, joined, keyed,
};

/// A rule with two premises, which match where their join keys are equal.
///
/// Each premise binds `(key, fields)`. `conclusions` takes the key and both premises' fields, and
/// returns an `Option`, an array or any other iterator of items.
///
/// The engine indexes both premises, and fires the rule when the later of the two leaves the
/// agenda. Each pair fires exactly once, an item paired with itself too.
pub fn binary<I, L, K, A, B, C>(
    name: &'static str,
    left: impl Premise<I, (K, A)>,
    right: impl Premise<I, (K, B)>,
    conclusions: impl Fn(K, A, B) -> C,
) -> impl Rule<I, L>
where
    K: Clone + Eq + Hash,
    A: Clone,
    B: Clone,
    C: IntoIterator<Item: Conclusion<I, L>>,
{
    let body = Concluded(move |(key, ((), a), ((), b))| conclusions(key, a, b));
    conclude_from_two(name, joined(0, (keyed(left), keyed(right)), body, UNKNOWN))
}

/// A rule with two premises or more, by its last join.
pub fn conclude_from_two<I, L>(name: &'static str, join: impl Joined<I, L, I>) -> impl Rule<I, L> {
    Binary { name, join }
}

struct Binary<J> {
    name: &'static str,
    join: J,
}

impl<I, L, J: Joined<I, L, I>> Fire<I, L> for Binary<J> {
    type Memory<D: Id> = J::Memory<D>;

    fn describe(&self, description: &mut Description<L>) {
        description.rules.push(Inference::named(self.name, J::HAS_SIDES));
    }

    #[inline(always)]
    fn fire<S: Sink<I, L>, E: Event<I, S::Id>>(
        &self,
        rule: usize,
        memory: &mut Self::Memory<S::Id>,
        event: E,
        sink: &mut S,
    ) {
        if !E::IS_START {
            self.join.feed(rule, memory, event, sink, &mut ToChart);
        }
    }
}
