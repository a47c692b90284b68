//! What a join on lanes may do with a rule's variables, by their types.

use std::hash::{Hash, Hasher};

use super::Slot;
use crate::model::{Field, Key, Layout};

/// How a join on lanes compares variables of type `T`. The *lane*, which is the positions that the join
/// shares and then drops, is left out, so that premises that differ only in it fall into one row.
pub trait Kind<T> {
    /// Whether there is a way to compare them at all.
    const IS_COMPARABLE: bool = true;
    /// Whether they consist only of the lane, so that all values count as the same.
    const IS_ALL_LANE: bool = false;
    /// The part that is a lane.
    const LANE: Layout = Layout::EMPTY;

    /// Hashes all but the lane.
    fn hash(value: &T, hasher: &mut impl Hasher);

    /// Compares all but the lane.
    fn is_same(a: &T, b: &T) -> bool;

    /// Reports all positions but those of the lane.
    #[inline(always)]
    fn visit_positions(_: &T, _each: &mut impl FnMut(usize)) {}

    /// Packs the lane.
    #[inline(always)]
    fn pack_lane(_: &T, _: &mut Key) {}
}

/// A field, which is a lane if it is `DROPPED` by its join and consists of positions.
#[derive(Debug)]
pub struct AsField<const DROPPED: bool>;

const fn is_lane<T: Field>(is_dropped: bool) -> bool {
    is_dropped && T::LAYOUT.has_only_positions()
}

impl<T: Field + Eq + Hash, const DROPPED: bool> Kind<T> for AsField<DROPPED> {
    const IS_ALL_LANE: bool = is_lane::<T>(DROPPED);
    const LANE: Layout = if is_lane::<T>(DROPPED) { T::LAYOUT } else { Layout::EMPTY };

    #[inline(always)]
    fn hash(value: &T, hasher: &mut impl Hasher) {
        if const { !is_lane::<T>(DROPPED) } {
            value.hash(hasher);
        }
    }

    #[inline(always)]
    fn is_same(a: &T, b: &T) -> bool {
        (const { is_lane::<T>(DROPPED) }) || a == b
    }

    #[inline(always)]
    fn visit_positions(value: &T, each: &mut impl FnMut(usize)) {
        if const { !is_lane::<T>(DROPPED) } {
            value.visit_positions(each);
        }
    }

    #[inline(always)]
    fn pack_lane(value: &T, key: &mut Key) {
        if const { is_lane::<T>(DROPPED) } {
            value.pack_into(key);
        }
    }
}

/// A value that has no positions, as far as is known.
#[derive(Debug)]
pub struct AsValue;

impl<T: Eq + Hash> Kind<T> for AsValue {
    #[inline(always)]
    fn hash(value: &T, hasher: &mut impl Hasher) {
        value.hash(hasher);
    }

    #[inline(always)]
    fn is_same(a: &T, b: &T) -> bool {
        a == b
    }
}

/// Anything else. It keeps its join on the agenda.
#[derive(Debug)]
pub struct Incomparable;

impl<T> Kind<T> for Incomparable {
    const IS_COMPARABLE: bool = false;

    fn hash(_: &T, _: &mut impl Hasher) {}

    fn is_same(_: &T, _: &T) -> bool {
        false
    }
}

macro_rules! tuples {
    ([$($kind:ident $value:ident $index:tt)*] $($rest:tt)*) => {
        #[allow(unused_variables)]
        impl<$($value, $kind: Kind<$value>),*> Kind<($($value,)*)> for ($($kind,)*) {
            const IS_COMPARABLE: bool = true $(&& $kind::IS_COMPARABLE)*;
            const IS_ALL_LANE: bool = true $(&& $kind::IS_ALL_LANE)*;
            const LANE: Layout = Layout::EMPTY $(.and($kind::LANE))*;

            #[inline(always)]
            fn hash(value: &($($value,)*), hasher: &mut impl Hasher) {
                $($kind::hash(&value.$index, hasher);)*
            }

            #[inline(always)]
            fn is_same(a: &($($value,)*), b: &($($value,)*)) -> bool {
                true $(& $kind::is_same(&a.$index, &b.$index))*
            }

            #[inline(always)]
            fn visit_positions(value: &($($value,)*), each: &mut impl FnMut(usize)) {
                $($kind::visit_positions(&value.$index, each);)*
            }

            #[inline(always)]
            fn pack_lane(value: &($($value,)*), key: &mut Key) {
                $($kind::pack_lane(&value.$index, key);)*
            }
        }
        tuples!(@next [$($kind $value $index)*] $($rest)*);
    };
    (@next [$($done:tt)*]) => {};
    (@next [$($done:tt)*] $kind:ident $value:ident $index:tt $($rest:tt)*) => {
        tuples!([$($done)* $kind $value $index] $($rest)*);
    };
}

tuples!([] K0 T0 0 K1 T1 1 K2 T2 2 K3 T3 3 K4 T4 4 K5 T5 5 K6 T6 6 K7 T7 7 K8 T8 8 K9 T9 9 K10 T10 10 K11 T11 11);

/// Picks a variable's [`Kind`] by autoref specialisation: for a `&&&Slot<T>`, method resolution tries
/// this trait first, then [`ValueKind`], then [`AnyKind`].
pub trait FieldKind {
    /// The variable's [`Kind`].
    #[inline(always)]
    fn kind<const DROPPED: bool>(&self) -> AsField<DROPPED> {
        AsField
    }
}

impl<T: Field + Eq + Hash> FieldKind for &&Slot<T> {}

/// See [`FieldKind`].
pub trait ValueKind {
    /// The variable's [`Kind`].
    #[inline(always)]
    fn kind<const DROPPED: bool>(&self) -> AsValue {
        AsValue
    }
}

impl<T: Eq + Hash> ValueKind for &Slot<T> {}

/// See [`FieldKind`].
pub trait AnyKind {
    /// The variable's [`Kind`].
    #[inline(always)]
    fn kind<const DROPPED: bool>(&self) -> Incomparable {
        Incomparable
    }
}

impl<T> AnyKind for Slot<T> {}
