//! The trait that a parsing algorithm implements.

use std::fmt::Debug;
use std::marker::PhantomData;
use std::ops::Range;

use crate::model::Item;
use crate::rule::Rule;

/// A deduction system for one input: items, inference rules and goals.
///
/// The [crate's front page](crate) has an example.
pub trait Schema {
    /// The formulas that the rules deduce.
    type Item: Item;

    /// What a rule may say about one of its applications, with [`labelled`](crate::labelled): the
    /// production used, say. It [tells steps apart](crate::Proofs), so a weight is no good label.
    /// Use `()` if no rule has one.
    type Label: Copy + PartialEq;

    /// The inference rules, from [`rules!`](crate::rules) or in a tuple. Tuples may be nested.
    fn rules(&self) -> impl Rule<Self::Item, Self::Label>;

    /// Whether deriving `item` means that the input is accepted.
    fn is_goal(&self, item: &Self::Item) -> bool;

    /// Under [`Order::Priority`](crate::Order::Priority), items with lower numbers go first.
    fn priority(&self, item: &Self::Item) -> u64 {
        item.stage() as u64
    }

    /// Whether a proof that uses a rule always has, among its own items, one that meets the rule's side
    /// conditions. That holds for Earley's prediction, and lets a [search](crate::Run::search) stop
    /// at its first goal.
    fn sides_are_in_proofs(&self) -> bool {
        false
    }

    /// The natural logarithm of an item's figure of merit in any [`Beam`](crate::Beam), such as the prior
    /// probability of its symbol. A beam's [own](crate::Beam::with_ln_merit) multiplies it.
    fn ln_merit(&self, item: &Self::Item) -> f64 {
        let _ = item;
        0.0
    }

    /// A tuning hook: a number that no other item has, used as an index into a table in place of
    /// hashing. It pays when a fair share of the numbers are in use.
    ///
    /// The table is capped at 64 MiB, or an eighth of the limit on memory. Items whose numbers lie
    /// beyond it are hashed.
    #[inline]
    fn dense_index(&self, item: &Self::Item) -> Option<usize> {
        let _ = item;
        None
    }

    /// The memory that the schema itself holds for this input, such as tables that its rules fill as they
    /// go. It counts towards the run's [`Limits`](crate::Limits), and is asked for now and then.
    fn held_bytes(&self) -> usize {
        0
    }

    /// How traces write an item. Different items should be written differently.
    fn notation(&self, item: &Self::Item) -> String
    where
        Self::Item: Debug,
    {
        Item::notation(item, &()).unwrap_or_else(|| format!("{item:?}"))
    }

    /// The tokens that an item covers, so that a trace can be searched and drawn by span.
    fn span(&self, item: &Self::Item) -> Option<Range<usize>> {
        Item::span(item)
    }
}

/// The schema with these rules and goals, for when no other method of [`Schema`] is needed.
pub fn schema<I: Item, L: Copy + PartialEq>(
    rules: impl Rule<I, L>,
    is_goal: impl Fn(&I) -> bool,
) -> impl Schema<Item = I, Label = L> {
    Plain { rules, is_goal, types: PhantomData }
}

struct Plain<R, G, I, L> {
    rules: R,
    is_goal: G,
    types: PhantomData<fn(I, L)>,
}

impl<R: Rule<I, L>, G: Fn(&I) -> bool, I: Item, L: Copy + PartialEq> Schema for Plain<R, G, I, L> {
    type Item = I;
    type Label = L;

    fn rules(&self) -> impl Rule<I, L> {
        &self.rules
    }

    fn is_goal(&self, item: &I) -> bool {
        (self.is_goal)(item)
    }
}
