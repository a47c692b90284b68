//! Derivations of equal weight, of which none is better than another.

use std::fmt;
use std::ops::Range;

use deduct_core::{Count, Semiring};

use super::{Parse, WeightError};
use crate::derivation::Derivation;

/// Logarithms of weights that differ by this share or less differ only by rounding.
const ROUNDING: f64 = 1e-11;

/// The best derivations of a sentence, and the ties that their order hides.
#[derive(Clone, Debug)]
pub struct Ranking {
    derivations: Vec<Derivation>,
    ties: Vec<Tie>,
}

impl Ranking {
    /// The derivations, as [`Parse::best`] gives them.
    pub fn derivations(&self) -> &[Derivation] {
        &self.derivations
    }

    /// The derivations alone.
    #[doc(hidden)]
    pub fn into_derivations(self) -> Vec<Derivation> {
        self.derivations
    }

    /// The tie for the best weight if there is one, and then any other that the list's end cuts through.
    pub fn ties(&self) -> &[Tie] {
        &self.ties
    }
}

/// Two or more derivations whose weights are equal but for rounding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tie {
    listed: Range<usize>,
    count: Option<Count>,
}

impl Tie {
    /// The indexes of those that are among [`Ranking::derivations`].
    pub fn listed(&self) -> Range<usize> {
        self.listed.clone()
    }

    /// How many there are in all. If that is not known, there are more than are listed.
    pub fn count(&self) -> Option<&Count> {
        self.count.as_ref()
    }

    /// What [`Display`](fmt::Display) writes, given the `digits` of the [`count`](Self::count). A huge
    /// count [takes long](Count::to_string_within) to write out.
    #[doc(hidden)]
    pub fn display_with(&self, digits: impl fmt::Display) -> impl fmt::Display {
        fmt::from_fn(move |f| self.write(f, &digits))
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, digits: &dyn fmt::Display) -> fmt::Result {
        let (first, last) = (self.listed.start + 1, self.listed.end);
        match last - first {
            0 => write!(f, "#{first} is")?,
            1 => write!(f, "#{first} and #{last} are")?,
            _ => write!(f, "#{first} to #{last} are")?,
        }
        let weight = if first == 1 { "for the best weight" } else { "in weight" };
        let total: &dyn fmt::Display = match &self.count {
            Some(count) if *count == self.listed.len() as u64 => {
                return write!(f, " tied {weight}");
            }
            Some(count) if count.is_infinite() => &"infinitely many",
            Some(_) => digits,
            None => &format!("{} or more", self.listed.len() + 1),
        };
        write!(f, " an arbitrary choice among {total} derivations that are tied {weight}")
    }
}

/// A sentence for people, which numbers the derivations from `#1`.
impl fmt::Display for Tie {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, self.count.as_ref().unwrap_or(&Count::zero()))
    }
}

impl Parse {
    /// The [`best`](Self::best) `k` derivations, with their ties. A forest without a
    /// [`count`](Self::count) may lack the derivations that would show a tie.
    pub fn ranking(&self, k: usize) -> Result<Ranking, WeightError> {
        if k > 1 {
            self.whole()?;
        }
        // One more shows whether the list ends within a tie.
        let mut derivations = self.best_found(k.saturating_add(1))?;
        let weights: Vec<_> = derivations.iter().map(Derivation::ln_weight).collect();
        derivations.truncate(k);

        let (mut ties, mut start) = (Vec::new(), 0);
        for equals in weights.chunk_by(|&a, &b| are_tied(a, b)) {
            let end = start + equals.len();
            if equals.len() > 1 && end > k {
                let count =
                    if start == 0 { self.count_best(equals[0], &derivations) } else { None };
                // At the edge of the tolerance, the count can disagree with the list.
                let count = count.filter(|count| count.to_u128().is_none_or(|n| n > k as u128));
                ties.push(Tie { listed: start..k, count });
            } else if equals.len() > 1 && start == 0 {
                ties.push(Tie { listed: 0..end, count: Some(Count::from(end as u64)) });
            }
            start = end;
        }
        Ok(Ranking { derivations, ties })
    }

    /// How many derivations have the best weight, whose logarithm is `best`, if one pass can tell.
    fn count_best(&self, best: f64, held: &[Derivation]) -> Option<Count> {
        let all = self.count.as_ref()?;
        let is_unweighted = self.own_weights.is_none()
            && self.input().lattice().is_none()
            && self.selection.grammar().trees().iter().all(|tree| tree.weight() == 1.0);
        if is_unweighted || best == f64::NEG_INFINITY {
            return Some(all.clone());
        } else if self.forest.is_cyclic() {
            return None;
        }
        let weight = |step| Best { ln_weight: self.ln_weight(step), count: Count::one() };
        let limits = self.room().holding(held.iter().map(Derivation::bytes).sum());
        Some(self.forest.inside_within(&limits, weight).ok()?.total().count)
    }
}

fn are_tied(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() <= ROUNDING * (1.0 + a.abs().min(b.abs()))
}

/// The highest weight of some proofs, and how many have it.
#[derive(Clone, PartialEq)]
struct Best {
    ln_weight: f64,
    count: Count,
}

impl Semiring for Best {
    fn zero() -> Self {
        Self { ln_weight: f64::NEG_INFINITY, count: Count::zero() }
    }

    fn one() -> Self {
        Self { ln_weight: 0.0, count: Count::one() }
    }

    fn add(&mut self, other: &Self) {
        if are_tied(self.ln_weight, other.ln_weight) {
            self.count.add(&other.count);
        } else if other.ln_weight > self.ln_weight {
            self.clone_from(other);
        }
    }

    fn times(&self, other: &Self) -> Self {
        Self { ln_weight: self.ln_weight + other.ln_weight, count: self.count.times(&other.count) }
    }

    fn heap_bytes(&self) -> usize {
        self.count.heap_bytes()
    }
}
