//! Arithmetic on numbers so large that one operation must be able to give up.
//!
//! A product of megabytes takes seconds. So large operands are split in halves until the pieces are
//! small enough for `num-bigint` to finish in milliseconds, and the limits are checked in between.

use num_bigint::BigUint;

use crate::model::{Meter, Stop};

/// Operands up to this many bits are not split.
const PIECE: u64 = if cfg!(test) { 1 << 7 } else { 1 << 18 };

/// The high part of a number, and its lowest `bits`.
fn split(number: &BigUint, bits: u64) -> (BigUint, BigUint) {
    let high = number >> bits;
    let low = number - (&high << bits);
    (high, low)
}

/// Counts an operation on numbers of so many bits.
fn tick(meter: &mut Meter, bits: u64) -> Result<(), Stop> {
    meter.tick((bits / 8) as usize, || 0)
}

/// `a · b`, by Karatsuba's three products of half the size.
pub(super) fn product(a: &BigUint, b: &BigUint, meter: &mut Meter) -> Result<BigUint, Stop> {
    let (short, long) = if a.bits() < b.bits() { (a, b) } else { (b, a) };
    tick(meter, long.bits())?;
    if long.bits() <= PIECE || short.bits() <= 64 {
        return Ok(a * b);
    }
    let half = long.bits() / 2;
    let ((a1, a0), (b1, b0)) = (split(long, half), split(short, half));
    let low = product(&a0, &b0, meter)?;
    if short.bits() <= half {
        return Ok((product(&a1, &b0, meter)? << half) + low);
    }
    let high = product(&a1, &b1, meter)?;
    let middle = product(&(a1 + a0), &(b1 + b0), meter)? - &high - &low;
    Ok((((high << half) + middle) << half) + low)
}

/// The quotient and the remainder of `a ÷ b`, one half of the quotient after the other (Burnikel &
/// Ziegler 1998).
fn divide(a: &BigUint, b: &BigUint, meter: &mut Meter) -> Result<(BigUint, BigUint), Stop> {
    let quotient_bits = a.bits().saturating_sub(b.bits());
    let spare_bits = b.bits().saturating_sub(quotient_bits + 2);
    let mut quotient = if spare_bits > 0 {
        // Without the divisor's low bits, the quotient is too high by 2 at most.
        divide(&(a >> spare_bits), &(b >> spare_bits), meter)?.0
    } else if quotient_bits <= PIECE {
        a / b
    } else {
        let half = quotient_bits / 2;
        let (a1, a0) = split(a, half);
        let (high, rest) = divide(&a1, b, meter)?;
        let (low, rest) = divide(&((rest << half) + a0), b, meter)?;
        return Ok(((high << half) + low, rest));
    };
    let mut multiple = product(&quotient, b, meter)?;
    while multiple > *a {
        quotient -= 1u8;
        multiple -= b;
    }
    Ok((quotient, a - multiple))
}

/// The decimal digits of `number`.
pub(super) fn decimal(number: &BigUint, meter: &mut Meter) -> Result<String, Stop> {
    // Powers of ten with their exponents. Each is the square of the one before.
    let mut powers = vec![(BigUint::from(10u8).pow(16), 16)];
    while let Some((power, digits)) =
        powers.last().filter(|last| 2 * last.0.bits() <= number.bits())
    {
        powers.push((product(power, power, meter)?, 2 * digits));
    }
    let mut text = String::with_capacity((number.bits() / 3) as usize + 1);
    write_decimal(number, 0, &powers, &mut text, meter)?;
    Ok(text)
}

/// Appends the digits of `number`, with zeros before them up to `width`.
fn write_decimal(
    number: &BigUint,
    width: usize,
    powers: &[(BigUint, usize)],
    text: &mut String,
    meter: &mut Meter,
) -> Result<(), Stop> {
    let divisor = powers.iter().rfind(|(power, _)| power <= number);
    let Some((power, digits)) = divisor.filter(|_| number.bits() > PIECE) else {
        let own = number.to_string();
        text.extend(std::iter::repeat_n('0', width.saturating_sub(own.len())));
        text.push_str(&own);
        return tick(meter, number.bits());
    };
    let (high, low) = divide(number, power, meter)?;
    write_decimal(&high, width.saturating_sub(*digits), powers, text, meter)?;
    write_decimal(&low, *digits, powers, text, meter)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Cancellation, Limits};

    /// Numbers of many sizes, among them some with long runs of equal digits.
    fn numbers() -> Vec<BigUint> {
        let powers = |base: u8| [0, 1, 40, 129, 300, 1025].map(|k| BigUint::from(base).pow(k));
        let powers = [2, 3, 10].into_iter().flat_map(powers);
        powers.flat_map(|power| [&power - 1u8, &power + 1u8, power]).collect()
    }

    #[test]
    fn pieces_give_the_same_results() {
        let meter = &mut Meter::new(&Limits::none());
        for a in &numbers() {
            assert_eq!(decimal(a, meter), Ok(a.to_string()));
            for b in numbers().iter().filter(|b| b.bits() > 0) {
                assert_eq!(product(a, b, meter), Ok(a * b));
                assert_eq!(divide(a, b, meter), Ok((a / b, a % b)));
            }
        }
    }

    #[test]
    fn they_can_be_cancelled() {
        let cancellation = Cancellation::new();
        let meter = &mut Meter::new(&Limits::none().with_cancellation(cancellation.clone()));
        let number = BigUint::from(3u8).pow(20_000);
        assert_eq!(meter.tick(0, || 0), Ok(()));
        cancellation.cancel();
        assert_eq!(product(&number, &number, meter), Err(Stop::Cancelled));
        assert_eq!(decimal(&number, meter), Err(Stop::Cancelled));
    }
}
