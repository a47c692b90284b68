//! A wrapper around `binary`, kept for compatibility.

use std::hash::Hash;

use super::binary;
use crate::rule::{Conclusion, Premise, Rule};

/// A [`binary`] rule that hands one position of its left premise on to the conclusion without looking
/// at it. It is no faster than `binary`. To join many positions in one step, write the rule with
/// [`rules!`](crate::rules), which has [lanes](crate::Plan).
///
/// `left` binds `(key, (fields, position))`. `combine` sees all but the position, and returns the
/// rest of the conclusion, or `None`. `conclusion` puts the two together.
///
/// ```
/// use deduct_core::{Rule, bit_parallel, item};
///
/// // [i, k]  [k, j] ⊢ [i, j]
/// fn complete() -> impl Rule<(usize, usize)> {
///     bit_parallel(
///         "Complete",
///         item(|&(i, k)| Some((k, ((), i)))),
///         item(|&(k, j)| Some((k, j))),
///         |_k, (), j| Some(j),
///         |j, i| (i, j),
///     )
/// }
/// ```
pub fn bit_parallel<I, L, K, A, B, R, C>(
    name: &'static str,
    left: impl Premise<I, (K, (A, usize))>,
    right: impl Premise<I, (K, B)>,
    combine: impl Fn(K, A, B) -> Option<R>,
    conclusion: impl Fn(R, usize) -> C,
) -> impl Rule<I, L>
where
    K: Clone + Eq + Hash,
    A: Clone + Eq + Hash,
    B: Clone,
    R: Clone + Eq + Hash,
    C: Conclusion<I, L>,
{
    binary(name, left, right, move |key, (a, position), b| {
        combine(key, a, b).map(|rest| conclusion(rest, position))
    })
}
