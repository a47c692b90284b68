//! Items: the formulas that a schema deduces.

use std::any::Any;
use std::hash::Hash;
use std::ops::Range;

use crate::model::Owned;

/// A formula in the chart.
///
/// [`#[derive(Item)]`](macro@crate::Item) makes all of this from the types of the fields. Only
/// subsumption changes what is derived, so `impl Item for MyItem {}` is a complete, if slower, implementation.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an item",
    note = "derive `Clone, PartialEq, Eq, Hash, deduct_core::Item` for it",
    note = "if it is one case of an enum of items, name it in `deduct_core::variants!`"
)]
pub trait Item: Clone + Eq + Hash {
    /// The most positions that an item has, outside any pointer or `Vec`.
    #[doc(hidden)]
    const POSITIONS: u32 = 0;

    /// Whether it has positions and all are counted, so that its rules have degrees.
    #[doc(hidden)]
    fn has_known_positions() -> bool {
        false
    }

    /// A key that no other item has. The chart's tables then hold and compare only the key.
    ///
    /// Return `None` for an item whose fields do not fit; it is hashed as usual.
    #[inline]
    fn pack(&self) -> Option<u64> {
        None
    }

    /// A small number that groups the items that are derived together, such as the right end of
    /// the item's span.
    ///
    /// Each stage has a table of its own, and [`Order::Staged`](crate::Order::Staged) works on the
    /// lowest stage first, so the table in use stays in the processor's cache.
    #[inline]
    fn stage(&self) -> usize {
        0
    }

    /// Adds the heap memory that `item` owns. By default that is estimated from the number of bytes
    /// that it hashes, so memory that items share is counted for each of them.
    #[inline]
    fn count_owned(item: &Self, owned: &mut Owned) {
        owned.estimate(item);
    }

    /// For an item that may subsume another or be subsumed: a number that both have. Only items with
    /// the same one are compared.
    #[inline(always)]
    fn subsumption_key(item: &Self) -> Option<u64> {
        let _ = item;
        None
    }

    /// Whether `general` is at least as general as `special`, which then is not added to a chart that
    /// has `general`. The relation must be transitive; whatever the rules make of `special` must be
    /// subsumed by something that they make of `general`; and `general` must be a goal if `special` is.
    ///
    /// Verdicts are then exact. A run for proofs or values ends with [`Stop::Subsumed`](crate::Stop::Subsumed)
    /// if one of its items is strictly more general than another.
    fn subsumes(general: &Self, special: &Self) -> bool {
        general == special
    }

    /// The tokens that `item` covers. Lanes and beams group items into cells by its start, and it is
    /// the default of [`Schema::span`](crate::Schema::span).
    fn span(item: &Self) -> Option<Range<usize>> {
        let _ = item;
        None
    }

    /// The default of [`Schema::notation`](crate::Schema::notation). Fields may look up their names
    /// in `context`, such as the grammar.
    fn notation(item: &Self, context: &dyn Any) -> Option<String> {
        let _ = (item, context);
        None
    }
}

/// Stages index vectors, so they are capped.
pub(crate) const MOST_STAGES: usize = 1 << 18;

#[inline(always)]
pub(crate) fn stage_of(item: &impl Item) -> usize {
    item.stage().min(MOST_STAGES)
}

/// A type that premises match and rules conclude: an [`Item`], or one case of an enum of items.
///
/// Implement it with [`variants!`](crate::variants).
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither an item nor a variant of one",
    note = "derive `deduct_core::Item` for it, or name it in `deduct_core::variants!`"
)]
pub trait Variant: Sized {
    /// The schema's item type.
    type Item: Item;

    /// This variant of `item`, if that is what it is.
    fn view(item: &Self::Item) -> Option<&Self>;

    /// Wraps the variant as an item.
    fn into_item(self) -> Self::Item;
}

#[diagnostic::do_not_recommend]
impl<I: Item> Variant for I {
    type Item = I;

    #[inline(always)]
    fn view(item: &I) -> Option<&I> {
        Some(item)
    }

    #[inline(always)]
    fn into_item(self) -> I {
        self
    }
}

/// Lets rules match and conclude the cases of an enum of items directly.
///
/// Each case holds one value, of a type with the case's name.
///
/// ```
/// #[derive(Clone, PartialEq, Eq, Hash)]
/// struct Active { dot: usize }
/// #[derive(Clone, PartialEq, Eq, Hash)]
/// struct Passive { symbol: char }
/// #[derive(Clone, PartialEq, Eq, Hash)]
/// enum Edge { Active(Active), Passive(Passive) }
///
/// impl deduct_core::Item for Edge {}
/// deduct_core::variants!(Edge { Active, Passive });
/// ```
#[macro_export]
macro_rules! variants {
    ($item:ident { $($case:ident),+ $(,)? }) => {$(
        impl $crate::Variant for $case {
            type Item = $item;

            #[inline(always)]
            fn view(item: &$item) -> ::core::option::Option<&Self> {
                #[allow(unreachable_patterns)]
                match item {
                    $item::$case(variant) => ::core::option::Option::Some(variant),
                    _ => ::core::option::Option::None,
                }
            }

            #[inline(always)]
            fn into_item(self) -> $item {
                $item::$case(self)
            }
        }
    )+};
}

macro_rules! tuple_items {
    ($(($($field:ident),+))+) => {$(
        impl<$($field: Clone + Eq + Hash),+> Item for ($($field,)+) {}
    )+};
}

tuple_items!((A)(A, B)(A, B, C)(A, B, C, D)(A, B, C, D, E)(A, B, C, D, E, F));
