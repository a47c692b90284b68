//! What the reference makes of a sentence.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Total {
    Finite(u128),
    Infinite,
}

/// What the [`Reference`](crate::Reference) makes of a sentence.
#[derive(Clone, Debug)]
pub struct ReferenceAnswer {
    pub(super) count: Total,
    pub(super) derivations: Vec<ReferenceDerivation>,
    pub(super) size: usize,
    pub(super) is_exact: bool,
    /// Whether features rule out a derivation.
    pub(crate) clashes: bool,
}

impl ReferenceAnswer {
    /// Whether the verdict and the count are exact. They are, unless the grammar has features and the
    /// sentence has too many derivations to unify each. Those that were not tried then count as
    /// unifying, so that the count is an upper bound. The listed derivations are always right.
    pub fn is_exact(&self) -> bool {
        self.is_exact
    }

    /// Whether the grammar derives the sentence.
    pub fn is_accepted(&self) -> bool {
        self.count != Total::Finite(0)
    }

    /// The number of derivations, or `None` if there are infinitely many.
    pub fn count(&self) -> Option<u128> {
        if let Total::Finite(count) = self.count { Some(count) } else { None }
    }

    /// Every derivation of at most [`size`](Self::size) trees, smallest first.
    pub fn derivations(&self) -> &[ReferenceDerivation] {
        &self.derivations
    }

    /// The number of trees up to which derivations are listed. It is `usize::MAX` if all are.
    pub fn size(&self) -> usize {
        if self.is_complete() { usize::MAX } else { self.size }
    }

    pub(super) fn is_complete(&self) -> bool {
        self.count == Total::Finite(self.derivations.len() as u128)
    }
}

/// A derivation that the [`Reference`](crate::Reference) found. It is written as a [`deduct_tag::Derivation`] is.
#[derive(Clone, Debug, PartialEq)]
pub struct ReferenceDerivation {
    pub(super) size: usize,
    pub(super) text: String,
    pub(super) derived: String,
    pub(super) weight: f64,
    /// The most levels and the most children in its elementary trees.
    pub(crate) depth: usize,
    pub(crate) branching: usize,
    pub(crate) adjoins: bool,
    pub(crate) adjoins_on_spine: bool,
}

impl ReferenceDerivation {
    /// The number of elementary trees in it.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The derived tree, written as a [`deduct_tag::DerivedTree`] is.
    pub fn derived(&self) -> &str {
        &self.derived
    }

    /// The product of its trees' weights.
    pub fn weight(&self) -> f64 {
        self.weight
    }
}

impl fmt::Display for ReferenceDerivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
