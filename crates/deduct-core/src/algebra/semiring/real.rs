//! Semirings over real weights. All keep logarithms, so long products do not underflow.

use super::{AsFloat, Score, Semiring, dense_dot};
use crate::model::bits;

/// Whether two logarithms differ by rounding only.
fn close(a: f64, b: f64) -> bool {
    a == b || (a.is_finite() && (a - b).abs() <= 1e-14 * (1.0 + a.abs()))
}

/// The methods of [`Semiring`] that deal with rounding and overflow.
macro_rules! rounding {
    () => {
        fn is_close(&self, previous: &Self) -> bool {
            close(self.0, previous.0)
        }

        fn is_close_beside(&self, previous: &Self, large: &Self) -> bool {
            (self.0 - previous.0).abs() <= 1e-12 * (1.0 + self.0.abs() + large.0.abs())
        }

        #[inline(always)]
        fn is_sound(&self) -> bool {
            self.is_weight()
        }
    };
}

macro_rules! logarithmic {
    ($name:ident) => {
        impl $name {
            /// The value of a probability, or of any finite weight that is not negative. Any other
            /// number gives a value that is [no weight](Semiring::is_weight).
            pub fn new(weight: f64) -> Self {
                Self(weight.ln())
            }

            /// The value whose natural logarithm is `ln`.
            pub fn from_ln(ln: f64) -> Self {
                Self(ln)
            }

            /// The weight. It is 0 if it is too small for an `f64`; [`ln`](Self::ln) is not.
            pub fn weight(self) -> f64 {
                self.0.exp()
            }

            /// The natural logarithm of the weight.
            pub fn ln(self) -> f64 {
                self.0
            }
        }

        impl Score for $name {
            fn ln_score(&self) -> f64 {
                self.0
            }
        }
    };
}

/// The weight of the best proof: sums take the maximum.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Viterbi(f64);

logarithmic!(Viterbi);

impl Semiring for Viterbi {
    const SELECTIVE: bool = true;

    fn zero() -> Self {
        Self(f64::NEG_INFINITY)
    }

    fn one() -> Self {
        Self(0.0)
    }

    #[inline]
    fn add(&mut self, other: &Self) {
        // Unlike `max`, this is one vector instruction. It ignores a term that is not a number, as
        // the product of zero and an overflow is.
        self.0 = if other.0 > self.0 { other.0 } else { self.0 };
    }

    #[inline(always)]
    fn dot(left: &[Self], right: &[Self], _: u64) -> Self {
        dense_dot(left, right)
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        Self(self.0 + other.0)
    }

    #[inline]
    fn is_weight(&self) -> bool {
        self.0 < f64::INFINITY
    }

    rounding!();
}

/// The total weight of all proofs.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct LogProbability(f64);

logarithmic!(LogProbability);

impl Semiring for LogProbability {
    const AS_FLOAT: Option<AsFloat<Self>> = Some(AsFloat {
        to_float: |value| if value.0 == 0.0 { 1.0 } else { value.0.exp() },
        from_float: Self::new,
    });

    fn zero() -> Self {
        Self(f64::NEG_INFINITY)
    }

    fn one() -> Self {
        Self(0.0)
    }

    #[inline]
    fn add(&mut self, other: &Self) {
        let (low, high) = if self.0 < other.0 { (self.0, other.0) } else { (other.0, self.0) };
        self.0 = if low == f64::NEG_INFINITY { high } else { high + (low - high).exp().ln_1p() };
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        Self(self.0 + other.0)
    }

    /// One logarithm for the whole sum.
    fn dot(left: &[Self], right: &[Self], mask: u64) -> Self {
        let terms = || bits(mask).map(|place| left[place].0 + right[place].0);
        let high = terms().fold(f64::NEG_INFINITY, f64::max);
        if mask.is_power_of_two() || high.is_infinite() {
            return Self(high);
        }
        // Smaller terms are lost in rounding anyway.
        let significant = terms().map(|term| term - high).filter(|&term| term > -42.0);
        Self(high + significant.map(f64::exp).sum::<f64>().ln())
    }

    fn star(&self) -> Option<Self> {
        // Weights that sum to 1 may come out just below it.
        (self.0 < 0.0 && !close(self.0, 0.0)).then(|| Self(-(-self.0.exp_m1()).ln()))
    }

    #[inline]
    fn is_weight(&self) -> bool {
        self.0 < f64::INFINITY
    }

    rounding!();
}

/// The cost of the cheapest proof: sums take the minimum, and products add.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Tropical(f64);

impl Tropical {
    /// The value of a cost.
    pub fn new(cost: f64) -> Self {
        Self(cost)
    }

    /// The cost. It is infinite if there is no proof.
    pub fn cost(self) -> f64 {
        self.0
    }
}

/// A cost is the negated logarithm of a weight.
impl Score for Tropical {
    fn ln_score(&self) -> f64 {
        -self.0
    }
}

impl Semiring for Tropical {
    const SELECTIVE: bool = true;

    fn zero() -> Self {
        Self(f64::INFINITY)
    }

    fn one() -> Self {
        Self(0.0)
    }

    #[inline]
    fn add(&mut self, other: &Self) {
        self.0 = if other.0 < self.0 { other.0 } else { self.0 };
    }

    #[inline(always)]
    fn dot(left: &[Self], right: &[Self], _: u64) -> Self {
        dense_dot(left, right)
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        Self(self.0 + other.0)
    }

    #[inline]
    fn is_weight(&self) -> bool {
        self.0 > f64::NEG_INFINITY
    }

    rounding!();
}
