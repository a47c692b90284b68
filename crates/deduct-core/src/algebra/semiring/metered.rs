//! Sums and products that count towards the limits. For values that own no memory they are the plain ones.

use super::Semiring;
use crate::model::{Meter, Stop};

/// From so many bytes on, a single product takes a noticeable time.
pub(crate) const LARGE: usize = 1 << 10;

#[inline(always)]
pub(crate) fn times<S: Semiring>(a: &S, b: &S, meter: &mut Meter) -> Result<S, Stop> {
    match a.heap_bytes() + b.heap_bytes() {
        ..LARGE => Ok(a.times(b)),
        bytes => times_large(a, b, bytes, meter),
    }
}

#[cold]
fn times_large<S: Semiring>(a: &S, b: &S, bytes: usize, meter: &mut Meter) -> Result<S, Stop> {
    // The product and the intermediate results take several times the size of the operands.
    let scratch = bytes.saturating_mul(6);
    let product = meter.hold(scratch).and_then(|()| a.times_within(b, meter));
    meter.release(scratch);
    meter.tick(bytes / 8, || 0).and(product)
}

/// Adds `term` to `sum`, and counts its growth in `meter`. In a selective semiring, says whether the
/// term has replaced the sum.
#[inline(always)]
pub(crate) fn add<S: Semiring>(sum: &mut S, term: &S, meter: &mut Meter) -> Result<bool, Stop> {
    let before = S::SELECTIVE.then(|| sum.clone());
    if term.heap_bytes() == 0 {
        sum.add(term);
    } else {
        let bytes = sum.heap_bytes();
        sum.add(term);
        meter.hold(sum.heap_bytes().saturating_sub(bytes))?;
        meter.tick(term.heap_bytes() / 8, || 0)?;
    }
    Ok(before.is_some_and(|before| before != *sum))
}

/// Adds the product of `a` and `b` to `sum`. The caller must meter the finished sum's memory.
#[inline(always)]
pub(crate) fn add_product<S: Semiring>(
    sum: &mut S,
    a: &S,
    b: &S,
    meter: &mut Meter,
) -> Result<(), Stop> {
    match a.heap_bytes() + b.heap_bytes() {
        ..LARGE => sum.add_product(a, b),
        bytes => sum.add(&times_large(a, b, bytes, meter)?),
    }
    Ok(())
}
