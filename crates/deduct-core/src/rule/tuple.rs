//! Tuples of rules. Every call is static, so a schema compiles to one loop.

use crate::model::{Id, Revision};
use crate::rule::{Description, Fire, Sink};

/// The memories of a tuple's rules. The standard library stops at tuples of 12 for `Default`.
#[derive(Debug)]
pub struct Memories<T>(T);

macro_rules! tuple {
    ($($rule:ident $field:tt)+) => {
        impl<$($rule: Default),+> Default for Memories<($($rule,)+)> {
            fn default() -> Self {
                Self(($($rule::default(),)+))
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

            fn start<S: Sink<I, L>>(&self, mut rule: usize, sink: &mut S) {
                $(self.$field.start(rule, sink); rule += self.$field.rule_count();)+
            }

            #[inline(always)]
            fn fire<S: Sink<I, L>>(&self, mut rule: usize, memory: &mut Self::Memory<S::Id>, item: &I, id: S::Id, sink: &mut S) {
                $(self.$field.fire(rule, &mut memory.0.$field, item, id, sink); rule += self.$field.rule_count();)+
            }

            #[inline(always)]
            fn fire_rows<S: Sink<I, L>>(&self, mut rule: usize, memory: &mut Self::Memory<S::Id>, sink: &mut S) {
                $(self.$field.fire_rows(rule, &mut memory.0.$field, sink); rule += self.$field.rule_count();)+
            }

            fn revise<D: Id>(&self, memory: &mut Self::Memory<D>, revision: Revision) {
                $(self.$field.revise(&mut memory.0.$field, revision);)+
            }

            fn bytes<D: Id>(memory: &Self::Memory<D>) -> usize {
                0 $(+ $rule::bytes(&memory.0.$field))+
            }

        }
    };
}

macro_rules! tuples {
    ([$($done:tt)*]) => {};
    ([$($done:tt)*] $rule:ident $field:tt $($rest:tt)*) => {
        tuple!($($done)* $rule $field);
        tuples!([$($done)* $rule $field] $($rest)*);
    };
}

tuples!([] R0 0 R1 1 R2 2 R3 3 R4 4 R5 5 R6 6 R7 7 R8 8 R9 9 R10 10 R11 11 R12 12 R13 13 R14 14 R15 15);
