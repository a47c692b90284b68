//! Semirings: the ways in which the weights of steps add up to a value (Goodman 1999).

mod big;
mod count;
mod float;
pub(crate) mod metered;
mod real;

pub use count::Count;
pub(crate) use float::{AsFloat, Float};
pub use real::{LogProbability, Tropical, Viterbi};

use crate::model::{Meter, Stop, bits};

/// A commutative semiring. The value of a proof is the product of its steps' weights, and the value
/// of a node is the sum over its proofs.
///
/// On a cycle the sum has infinitely many terms. It is solved for if the semiring has a
/// [`star`](Self::star) or an [`infinity`](Self::infinity), and found by iteration if not.
pub trait Semiring: Clone + PartialEq {
    /// Whether a sum is always one of its two terms, as a maximum is. Iteration can then tell early
    /// that a cycle diverges.
    const SELECTIVE: bool = false;

    /// How to compute with plain floats in its place, as long as they are in range.
    #[doc(hidden)]
    const AS_FLOAT: Option<AsFloat<Self>> = None;

    /// Whether it counts proofs. It then has an [`infinity`](Self::infinity), so that no solver for
    /// cycles need be compiled for it.
    #[doc(hidden)]
    const COUNTS: bool = false;

    /// The value of no proof at all.
    fn zero() -> Self;

    /// The value of a proof without weights.
    fn one() -> Self;

    /// Adds `other` to `self`.
    fn add(&mut self, other: &Self);

    /// The product of `self` and `other`.
    #[must_use]
    fn times(&self, other: &Self) -> Self;

    /// [`times`](Self::times), for values so large that one product must be able to give up.
    #[doc(hidden)]
    #[inline(always)]
    fn times_within(&self, other: &Self, _: &mut Meter) -> Result<Self, Stop> {
        Ok(self.times(other))
    }

    /// Adds the product of `a` and `b` to `self`. Override it if that saves an allocation.
    #[inline]
    fn add_product(&mut self, a: &Self, b: &Self) {
        self.add(&a.times(b));
    }

    /// The dot product over the indexes whose bits are set in `mask`. At any other index one factor is
    /// zero, so the mask may be ignored. Both slices have the same length, a multiple of 4.
    #[doc(hidden)]
    #[inline(always)]
    fn dot(left: &[Self], right: &[Self], mask: u64) -> Self {
        let is_small = !std::mem::needs_drop::<Self>() && size_of::<Self>() <= size_of::<f64>();
        if is_small && 4 * mask.count_ones() as usize >= left.len() {
            return dense_dot(left, right);
        }
        let mut sum = Self::zero();
        bits(mask).for_each(|place| sum.add_product(&left[place], &right[place]));
        sum
    }

    /// Whether an iteration that went from `previous` to `self` has converged.
    fn is_close(&self, previous: &Self) -> bool {
        self == previous
    }

    /// Like [`is_close`](Self::is_close), for a value that was computed by way of `large`, and so has
    /// the rounding errors of that one.
    #[doc(hidden)]
    fn is_close_beside(&self, previous: &Self, _large: &Self) -> bool {
        self.is_close(previous)
    }

    /// Whether a finished value can be trusted. One that has overflowed cannot.
    #[doc(hidden)]
    #[inline(always)]
    fn is_sound(&self) -> bool {
        true
    }

    /// The value of every sum of infinitely many terms other than zero, if all have the same one.
    fn infinity() -> Option<Self> {
        None
    }

    /// The sum 1 + a + a² + … for a = `self`, unless it diverges.
    ///
    /// With it, linear cycles are solved directly and the others by Newton's method. By default there
    /// is none, and a cycle that converges slowly is [`NotConverged`](crate::ForestError::NotConverged).
    fn star(&self) -> Option<Self> {
        None
    }

    /// Whether a step may have this weight. One that may not is an error, and never part of a result.
    #[inline]
    fn is_weight(&self) -> bool {
        true
    }

    /// The memory that the value owns, for [`Limits`](crate::Limits).
    #[inline]
    fn heap_bytes(&self) -> usize {
        0
    }
}

/// A semiring whose values can be compared as weights, which is what a [`Beam`](crate::Beam) needs.
pub trait Score: Semiring {
    /// The natural logarithm of the weight that the value stands for. Higher is better.
    fn ln_score(&self) -> f64;
}

/// A dot product as four sums, which the compiler turns into vector instructions.
#[inline(always)]
fn dense_dot<V: Semiring>(left: &[V], right: &[V]) -> V {
    let mut sums: [V; 4] = std::array::from_fn(|_| V::zero());
    for (left, right) in left.as_chunks::<4>().0.iter().zip(right.as_chunks::<4>().0) {
        for place in 0..4 {
            sums[place].add_product(&left[place], &right[place]);
        }
    }
    let [mut a, mut b, c, d] = sums;
    a.add(&c);
    b.add(&d);
    a.add(&b);
    a
}

/// Whether there is a proof.
impl Semiring for bool {
    const SELECTIVE: bool = true;

    fn zero() -> Self {
        false
    }

    fn one() -> Self {
        true
    }

    fn add(&mut self, other: &Self) {
        *self |= other;
    }

    fn times(&self, other: &Self) -> Self {
        self & other
    }
}
