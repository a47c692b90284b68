//! The counting semiring.

use std::fmt;

use num_bigint::BigUint;

use super::{AsFloat, Semiring, big};
use crate::model::{Limits, Meter, Stop};

/// A number of proofs: exact at any size, or infinite.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count(Size);

/// `Big` holds only what `Small` cannot, so the derived comparisons are right.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Size {
    Small(u128),
    Big(BigUint),
    Infinite,
}

impl Count {
    /// Infinitely many.
    pub const INFINITE: Self = Self(Size::Infinite);

    /// Whether the count is 0.
    pub fn is_zero(&self) -> bool {
        self.0 == Size::Small(0)
    }

    /// Whether the count is infinite.
    pub fn is_infinite(&self) -> bool {
        self.0 == Size::Infinite
    }

    /// The count as a machine integer, if it fits.
    pub fn to_u128(&self) -> Option<u128> {
        match self.0 {
            Size::Small(count) => Some(count),
            _ => None,
        }
    }

    /// The count in base 256, lowest digit first, unless it is infinite.
    pub fn to_le_bytes(&self) -> Option<Vec<u8>> {
        match &self.0 {
            Size::Small(count) => Some(count.to_le_bytes().into()),
            Size::Big(count) => Some(count.to_bytes_le()),
            Size::Infinite => None,
        }
    }

    /// The text of [`Display`](fmt::Display), unless making it meets one of `limits`. Millions of digits
    /// take seconds.
    pub fn to_string_within(&self, limits: &Limits) -> Result<String, Stop> {
        let Size::Big(count) = &self.0 else { return Ok(self.to_string()) };
        let mut meter = Meter::new(limits);
        // The digits take 2.4 times the bytes, and the divisions' operands the rest.
        meter.hold(self.heap_bytes().saturating_mul(12))?;
        big::decimal(count, &mut meter)
    }

    #[cold]
    fn big_sum(&mut self, other: &Self) {
        self.0 = match (std::mem::replace(&mut self.0, Size::Infinite), &other.0) {
            (Size::Infinite, _) | (_, Size::Infinite) => Size::Infinite,
            (Size::Small(a), &Size::Small(b)) => Size::Big(BigUint::from(a) + b),
            (Size::Small(a), Size::Big(b)) => Size::Big(b + a),
            (Size::Big(a), &Size::Small(b)) => Size::Big(a + b),
            (Size::Big(a), Size::Big(b)) => Size::Big(a + b),
        };
    }

    #[cold]
    fn big_product(&self, other: &Self) -> Self {
        Self(match (&self.0, &other.0) {
            (Size::Small(0), _) | (_, Size::Small(0)) => Size::Small(0),
            (Size::Infinite, _) | (_, Size::Infinite) => Size::Infinite,
            (&Size::Small(a), &Size::Small(b)) => Size::Big(BigUint::from(a) * b),
            (&Size::Small(a), Size::Big(b)) | (Size::Big(b), &Size::Small(a)) => Size::Big(b * a),
            (Size::Big(a), Size::Big(b)) => Size::Big(a * b),
        })
    }
}

impl Semiring for Count {
    const COUNTS: bool = true;
    const AS_FLOAT: Option<AsFloat<Self>> = Some(AsFloat {
        to_float: |count| count.to_u128().map_or(f64::INFINITY, |count| count as f64),
        from_float: |count| Self(Size::Small(count as u128)),
    });

    #[inline]
    fn zero() -> Self {
        Self(Size::Small(0))
    }

    #[inline]
    fn one() -> Self {
        Self(Size::Small(1))
    }

    #[inline]
    fn add(&mut self, other: &Self) {
        if let (Size::Small(a), Size::Small(b)) = (&mut self.0, &other.0)
            && let Some(sum) = a.checked_add(*b)
        {
            *a = sum;
        } else {
            self.big_sum(other);
        }
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        if let (Size::Small(a), Size::Small(b)) = (&self.0, &other.0)
            && let Some(product) = a.checked_mul(*b)
        {
            return Self(Size::Small(product));
        }
        self.big_product(other)
    }

    #[inline]
    fn times_within(&self, other: &Self, meter: &mut Meter) -> Result<Self, Stop> {
        match (&self.0, &other.0) {
            (Size::Big(a), Size::Big(b)) => Ok(Self(Size::Big(big::product(a, b, meter)?))),
            _ => Ok(self.times(other)),
        }
    }

    fn infinity() -> Option<Self> {
        Some(Self::INFINITE)
    }

    #[inline]
    fn heap_bytes(&self) -> usize {
        match &self.0 {
            Size::Big(count) => (count.bits() / 8) as usize,
            _ => 0,
        }
    }
}

impl From<u64> for Count {
    fn from(count: u64) -> Self {
        Self(Size::Small(count.into()))
    }
}

impl PartialEq<u64> for Count {
    fn eq(&self, other: &u64) -> bool {
        self.0 == Size::Small((*other).into())
    }
}

/// Decimal digits, or `infinite`.
impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Size::Small(count) => fmt::Display::fmt(count, f),
            Size::Big(count) => fmt::Display::fmt(count, f),
            Size::Infinite => f.pad("infinite"),
        }
    }
}

impl fmt::Debug for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
