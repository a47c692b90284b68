//! Listing the derivations of a forest by their number of trees.

use deduct_core::{Forest, Limits, Proof};

use super::Derivation;
use crate::selection::{Selection, Step};

/// The derivations of `forest`, those with the fewest trees first, until a limit is met.
pub(crate) fn smallest_first<'a>(
    selection: &'a Selection,
    forest: &'a Forest<Step>,
    limits: &Limits,
) -> impl Iterator<Item = Derivation> + use<'a> {
    smallest_proofs(selection, forest, limits).map(|proof| Derivation::new(selection, &proof))
}

pub(crate) fn smallest_proofs<'a>(
    selection: &'a Selection,
    forest: &'a Forest<Step>,
    limits: &Limits,
) -> impl Iterator<Item = Proof<Step>> + use<'a> {
    forest.ranked_within(limits, size(selection)).into_iter().flatten()
}

/// The cost by which a proof costs as much as it has trees.
pub(crate) fn size(selection: &Selection) -> impl Fn(Step) -> f64 {
    |step| f64::from(u8::from(selection.head(step).is_some()))
}
