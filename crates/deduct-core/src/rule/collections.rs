//! Rules that are borrowed, or chosen or collected at run time.

use crate::model::{Id, Revision};
use crate::rule::{Description, Fire, Sink};

impl<I, L, R: Fire<I, L>> Fire<I, L> for &R {
    type Memory<D: Id> = R::Memory<D>;

    #[inline(always)]
    fn rule_count(&self) -> usize {
        R::rule_count(self)
    }

    fn describe(&self, description: &mut Description<L>) {
        R::describe(self, description);
    }

    fn start<S: Sink<I, L>>(&self, rule: usize, sink: &mut S) {
        R::start(self, rule, sink);
    }

    #[inline(always)]
    fn fire<S: Sink<I, L>>(
        &self,
        rule: usize,
        memory: &mut Self::Memory<S::Id>,
        item: &I,
        id: S::Id,
        sink: &mut S,
    ) {
        R::fire(self, rule, memory, item, id, sink);
    }

    #[inline(always)]
    fn fire_rows<S: Sink<I, L>>(
        &self,
        rule: usize,
        memory: &mut Self::Memory<S::Id>,
        sink: &mut S,
    ) {
        R::fire_rows(self, rule, memory, sink);
    }

    fn revise<D: Id>(&self, memory: &mut Self::Memory<D>, revision: Revision) {
        R::revise(self, memory, revision);
    }

    fn bytes<D: Id>(memory: &Self::Memory<D>) -> usize {
        R::bytes(memory)
    }
}

impl<I, L, R: Fire<I, L>> Fire<I, L> for Option<R> {
    type Memory<D: Id> = R::Memory<D>;

    #[inline(always)]
    fn rule_count(&self) -> usize {
        self.as_ref().map_or(0, R::rule_count)
    }

    fn describe(&self, description: &mut Description<L>) {
        self.iter().for_each(|rules| rules.describe(description));
    }

    fn start<S: Sink<I, L>>(&self, rule: usize, sink: &mut S) {
        self.iter().for_each(|rules| rules.start(rule, sink));
    }

    #[inline(always)]
    fn fire<S: Sink<I, L>>(
        &self,
        rule: usize,
        memory: &mut Self::Memory<S::Id>,
        item: &I,
        id: S::Id,
        sink: &mut S,
    ) {
        if let Some(rules) = self {
            rules.fire(rule, memory, item, id, sink);
        }
    }

    #[inline(always)]
    fn fire_rows<S: Sink<I, L>>(
        &self,
        rule: usize,
        memory: &mut Self::Memory<S::Id>,
        sink: &mut S,
    ) {
        if let Some(rules) = self {
            rules.fire_rows(rule, memory, sink);
        }
    }

    fn revise<D: Id>(&self, memory: &mut Self::Memory<D>, revision: Revision) {
        self.iter().for_each(|rules| rules.revise(memory, revision));
    }

    fn bytes<D: Id>(memory: &Self::Memory<D>) -> usize {
        R::bytes(memory)
    }
}

/// Each of `rules`, with the number of its first rule.
fn numbered<I, L, R: Fire<I, L>>(rules: &[R], first: usize) -> impl Iterator<Item = (usize, &R)> {
    rules.iter().scan(first, |next, rules| {
        Some((std::mem::replace(next, *next + rules.rule_count()), rules))
    })
}

macro_rules! sequence {
    ($sequence:ty $(, $length:ident)?) => {
        impl<I, L, R: Fire<I, L> $(, const $length: usize)?> Fire<I, L> for $sequence {
            type Memory<D: Id> = Vec<R::Memory<D>>;

            #[inline]
            fn rule_count(&self) -> usize {
                self.iter().map(R::rule_count).sum()
            }

            fn describe(&self, description: &mut Description<L>) {
                self.iter().for_each(|rules| rules.describe(description));
            }

            fn start<S: Sink<I, L>>(&self, rule: usize, sink: &mut S) {
                numbered(self, rule).for_each(|(rule, rules)| rules.start(rule, sink));
            }

            #[inline]
            fn fire<S: Sink<I, L>>(&self, rule: usize, memories: &mut Self::Memory<S::Id>, item: &I, id: S::Id, sink: &mut S) {
                if memories.is_empty() {
                    memories.resize_with(self.len(), Default::default);
                }
                for ((rule, rules), memory) in numbered(self, rule).zip(memories) {
                    rules.fire(rule, memory, item, id, sink);
                }
            }

            fn fire_rows<S: Sink<I, L>>(&self, rule: usize, memories: &mut Self::Memory<S::Id>, sink: &mut S) {
                for ((rule, rules), memory) in numbered(self, rule).zip(memories) {
                    rules.fire_rows(rule, memory, sink);
                }
            }

            fn revise<D: Id>(&self, memories: &mut Self::Memory<D>, revision: Revision) {
                memories.resize_with(self.len(), Default::default);
                self.iter().zip(memories).for_each(|(rules, memory)| rules.revise(memory, revision));
            }

            fn bytes<D: Id>(memories: &Self::Memory<D>) -> usize {
                memories.iter().map(R::bytes).sum()
            }

        }
    };
}

sequence!([R; N], N);
sequence!(Vec<R>);
