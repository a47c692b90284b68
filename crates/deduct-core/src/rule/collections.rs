//! Rules that are borrowed, optional, or collected in a tuple, an array or a `Vec`.

use crate::model::{Id, Memory, Revision};
use crate::rule::{Description, Event, Fire, Sink};

impl<I, L, R: Fire<I, L>> Fire<I, L> for &R {
    type Memory<D: Id> = R::Memory<D>;

    #[inline(always)]
    fn rule_count(&self) -> usize {
        R::rule_count(self)
    }

    fn describe(&self, description: &mut Description<L>) {
        R::describe(self, description);
    }

    #[inline(always)]
    fn fire<S: Sink<I, L>, E: Event<I, S::Id>>(
        &self,
        rule: usize,
        memory: &mut Self::Memory<S::Id>,
        event: E,
        sink: &mut S,
    ) {
        R::fire(self, rule, memory, event, sink);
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

    #[inline(always)]
    fn fire<S: Sink<I, L>, E: Event<I, S::Id>>(
        &self,
        rule: usize,
        memory: &mut Self::Memory<S::Id>,
        event: E,
        sink: &mut S,
    ) {
        if let Some(rules) = self {
            rules.fire(rule, memory, event, sink);
        }
    }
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

            #[inline]
            fn fire<S: Sink<I, L>, E: Event<I, S::Id>>(
                &self, mut rule: usize, memories: &mut Self::Memory<S::Id>, event: E, sink: &mut S,
            ) {
                if E::IS_START {
                    memories.resize_with(self.len(), Default::default);
                }
                for (rules, memory) in self.iter().zip(memories) {
                    rules.fire(rule, memory, event, sink);
                    rule += rules.rule_count();
                }
            }
        }
    };
}

sequence!([R; N], N);
sequence!(Vec<R>);

/// The memories of a tuple's rules. The standard library has `Default` only for tuples of up to 12.
#[derive(Debug)]
pub struct Memories<T>(T);

// Every call is static, so a schema compiles to one loop.
macro_rules! tuples {
    ([$($rule:ident $field:tt)+] $($rest:tt)*) => {
        impl<$($rule: Memory),+> Default for Memories<($($rule,)+)> {
            fn default() -> Self {
                Self(($($rule::default(),)+))
            }
        }

        impl<$($rule: Memory),+> Memory for Memories<($($rule,)+)> {
            fn revise(&mut self, revision: Revision) {
                $(self.0.$field.revise(revision);)+
            }

            fn bytes(&self) -> usize {
                0 $(+ self.0.$field.bytes())+
            }
        }

        // The count after the last rule is not read.
        #[allow(unused_assignments)]
        impl<I, L, $($rule: Fire<I, L>),+> Fire<I, L> for ($($rule,)+) {
            type Memory<D: Id> = Memories<($($rule::Memory<D>,)+)>;

            #[inline(always)]
            fn rule_count(&self) -> usize {
                0 $(+ self.$field.rule_count())+
            }

            fn describe(&self, description: &mut Description<L>) {
                $(self.$field.describe(description);)+
            }

            #[inline(always)]
            fn fire<S: Sink<I, L>, E: Event<I, S::Id>>(
                &self, mut rule: usize, memory: &mut Self::Memory<S::Id>, event: E, sink: &mut S,
            ) {
                $(self.$field.fire(rule, &mut memory.0.$field, event, sink); rule += self.$field.rule_count();)+
            }
        }

        tuples!(@next [$($rule $field)+] $($rest)*);
    };
    (@next [$($done:tt)*]) => {};
    (@next [$($done:tt)*] $rule:ident $field:tt $($rest:tt)*) => {
        tuples!([$($done)* $rule $field] $($rest)*);
    };
}

tuples!([R0 0] R1 1 R2 2 R3 3 R4 4 R5 5 R6 6 R7 7 R8 8 R9 9 R10 10 R11 11 R12 12 R13 13 R14 14 R15 15);
