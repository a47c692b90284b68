//! The one error of all kinds of run.

use std::fmt;

use crate::algebra::ForestError;
use crate::model::{Interrupted, Statistics};
use crate::run::Fault;

/// Why a [`Run`](crate::Run) has no answer. None of these says that the input is rejected.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EvaluationError {
    /// A limit was met.
    Interrupted(Interrupted),
    /// A step concluded an item of a stage that was finished. A forest can still be evaluated.
    OutOfOrder,
    /// The sum over a cycle is infinite. If no goal rests on it, a forest can still be evaluated.
    Diverges,
    /// The value of a cycle was still changing when the search for it ended. It may well be finite.
    NotConverged,
    /// A step's weight is negative, infinite or not a number, or the logarithm of a product overflows.
    InvalidWeight,
    /// No proof is left in the [`Beam`](crate::Beam), but one may have been pruned. It has the work that
    /// the run did.
    Lost(Statistics),
}

impl EvaluationError {
    pub(crate) fn new(fault: impl Into<Fault>, statistics: &Statistics) -> Self {
        match fault.into() {
            Fault::OutOfOrder => Self::OutOfOrder,
            Fault::Forest(ForestError::Stopped(stop)) => {
                Self::Interrupted(Interrupted { stop, statistics: statistics.clone() })
            }
            Fault::Forest(ForestError::Diverges) => Self::Diverges,
            Fault::Forest(ForestError::NotConverged) => Self::NotConverged,
            Fault::Forest(ForestError::InvalidWeight) => Self::InvalidWeight,
        }
    }

    /// A run that has pruned something cannot reject its input.
    pub(crate) fn unless_lost(is_found: bool, statistics: &Statistics) -> Result<(), Self> {
        if is_found || statistics.pruned() == 0 {
            Ok(())
        } else {
            Err(Self::Lost(statistics.clone()))
        }
    }
}

impl From<Interrupted> for EvaluationError {
    fn from(interrupted: Interrupted) -> Self {
        Self::Interrupted(interrupted)
    }
}

impl fmt::Display for EvaluationError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Interrupted(interrupted) => interrupted.fmt(f),
            Self::OutOfOrder => {
                f.write_str("a rule concluded an item of a stage that was already finished")
            }
            Self::Diverges => ForestError::Diverges.fmt(f),
            Self::NotConverged => ForestError::NotConverged.fmt(f),
            Self::InvalidWeight => ForestError::InvalidWeight.fmt(f),
            Self::Lost(statistics) => {
                write!(f, "no proof is left after {} items were pruned", statistics.pruned())
            }
        }
    }
}

impl std::error::Error for EvaluationError {}
