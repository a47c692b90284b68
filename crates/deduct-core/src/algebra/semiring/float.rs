//! Plain floats. They are faster than big integers and logarithms, and so are tried first in their place.

use super::{Semiring, dense_dot};

/// How a semiring's values are converted to floats and back.
#[derive(Debug)]
pub struct AsFloat<V> {
    pub(crate) to_float: fn(&V) -> f64,
    pub(crate) from_float: fn(f64) -> V,
}

/// Sums and products of numbers that are not negative.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Float<const IS_COUNT: bool>(pub(crate) f64);

impl<const IS_COUNT: bool> Semiring for Float<IS_COUNT> {
    const COUNTS: bool = IS_COUNT;

    fn zero() -> Self {
        Self(0.0)
    }

    fn one() -> Self {
        Self(1.0)
    }

    #[inline(always)]
    fn add(&mut self, other: &Self) {
        self.0 += other.0;
    }

    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        Self(self.0 * other.0)
    }

    #[inline(always)]
    fn dot(left: &[Self], right: &[Self], _: u64) -> Self {
        dense_dot(left, right)
    }

    #[inline(always)]
    fn is_close(&self, previous: &Self) -> bool {
        self == previous || (!IS_COUNT && (self.0 - previous.0).abs() <= 1e-14 * self.0)
    }

    fn infinity() -> Option<Self> {
        IS_COUNT.then_some(Self(f64::INFINITY))
    }

    /// Whether the value is as accurate as in the original semiring, given that all earlier ones were.
    ///
    /// A count is exact below 2⁵³. For weights, a term has at most three factors, each below 10³⁰. So
    /// whatever underflows in a term is below 10⁻³⁰⁸ · 10⁶⁰, and is lost in rounding beside 10⁻²³⁰.
    #[inline(always)]
    fn is_sound(&self) -> bool {
        match IS_COUNT {
            true => self.0 < (1u64 << 53) as f64,
            false => (1e-230..1e30).contains(&self.0),
        }
    }

    /// Near 1 it gives up, so that the original semiring decides whether the cycle diverges.
    fn star(&self) -> Option<Self> {
        (self.0 < 0.999).then(|| Self(1.0 / (1.0 - self.0)))
    }

    #[inline(always)]
    fn is_weight(&self) -> bool {
        self.0 < f64::INFINITY
    }
}
