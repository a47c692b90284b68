//! What the notation finds out about the type of a rule's label.
//!
//! For a `&&&Slot<L>`, method resolution tries the three traits here in their order.

use std::hash::Hash;

use super::Slot;
use crate::algebra::LabelHash;
use crate::algebra::semiring::{LogProbability, Score, Tropical, Viterbi};
use crate::model::hash;

/// A label that can be hashed.
pub trait HashedLabel<L> {
    /// Its hash function.
    fn label_hash(&self) -> LabelHash<L>;

    /// Does nothing. `rules!` calls it where steps with equal labels are merged, so that a label that
    /// is a number gets the deprecation warning of [`FloatLabel`].
    fn tells_steps_apart(&self) {}
}

impl<L: Hash> HashedLabel<L> for &&Slot<L> {
    fn label_hash(&self) -> LabelHash<L> {
        Some(|label| hash(label))
    }
}

/// A label that is a weight or a score.
pub trait FloatLabel<L> {
    /// See [`HashedLabel`].
    fn label_hash(&self) -> LabelHash<L>;

    /// See [`HashedLabel`].
    #[deprecated(
        note = "this label is a number, so two steps with equal scores would count as one. Label the \
                step with what it uses, as in `@ (i, j, symbol)`, and give the run a function from that \
                to the score"
    )]
    fn tells_steps_apart(&self) {}
}

macro_rules! floats {
    ($($float:ty: $to_f64:expr),+) => {$(
        impl FloatLabel<$float> for &Slot<$float> {
            fn label_hash(&self) -> LabelHash<$float> {
                // Adding 0 gives −0 the bits of +0, to which it is equal.
                Some(|label| hash(&($to_f64(label) + 0.0).to_bits()))
            }
        }
    )+};
}

floats!(
    f64: |&label: &f64| label,
    f32: |&label: &f32| f64::from(label),
    LogProbability: Score::ln_score,
    Tropical: Score::ln_score,
    Viterbi: Score::ln_score
);

/// Any other label.
pub trait AnyLabel<L> {
    /// See [`HashedLabel`].
    fn label_hash(&self) -> LabelHash<L> {
        None
    }

    /// See [`HashedLabel`].
    fn tells_steps_apart(&self) {}
}

impl<L> AnyLabel<L> for Slot<L> {}
