//! Semirings: the ways in which the weights of steps add up to a value (Goodman 1999).

mod count;
mod real;

pub use count::Count;
pub use real::{LogProbability, Tropical, Viterbi};

/// A commutative semiring. The value of a proof is the product of its steps' weights, and the value
/// of a node is the sum over its proofs.
///
/// On a cycle the sum has infinitely many terms. It is solved for if the semiring has a
/// [`star`](Self::star) or an [`infinity`](Self::infinity), and found by iteration if not.
pub trait Semiring: Clone + PartialEq {
    /// Whether a sum is always one of its two terms, as a maximum is. Iteration can then tell early
    /// that a cycle diverges.
    const SELECTIVE: bool = false;

    /// The value of no proof at all.
    fn zero() -> Self;

    /// The value of a proof without weights.
    fn one() -> Self;

    /// Adds `other` to `self`.
    fn add(&mut self, other: &Self);

    /// The product of `self` and `other`.
    #[must_use]
    fn times(&self, other: &Self) -> Self;

    /// Adds the product of `a` and `b` to `self`. Override it if that saves an allocation.
    #[inline]
    fn add_product(&mut self, a: &Self, b: &Self) {
        self.add(&a.times(b));
    }

    /// Whether an iteration that went from `previous` to `self` has converged.
    fn is_close(&self, previous: &Self) -> bool {
        self == previous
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
