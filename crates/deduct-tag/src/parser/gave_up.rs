//! Why a parser has no verdict.

use std::fmt;

use deduct_core::{EvaluationError, Statistics, Stop};

use crate::text::MAX_TOKENS;
use crate::unify::FilterError;

/// The parser met a limit, its [beam](crate::Parser::with_beam) lost every derivation, or its schema
/// [takes no lattices](crate::TagSchema::admits_lattices). This says nothing about whether the grammar
/// derives the sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GaveUp {
    reason: Reason,
    statistics: Statistics,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reason {
    Stopped(Stop),
    TooLong,
    TooLarge,
    NoLattices,
    UnboundedFeatures,
    Lost,
    OutOfOrder,
    UnboundedWeights,
    NotRun,
}

impl From<Stop> for Reason {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl From<FilterError> for Reason {
    fn from(error: FilterError) -> Self {
        match error {
            FilterError::Stopped(stop) => Self::Stopped(stop),
            _ => Self::UnboundedFeatures,
        }
    }
}

impl GaveUp {
    pub(super) fn new(reason: impl Into<Reason>, statistics: &Statistics) -> Self {
        Self { reason: reason.into(), statistics: statistics.clone() }
    }

    pub(super) fn of_run(error: EvaluationError) -> Self {
        match error {
            EvaluationError::Interrupted(run) => Self::new(run.stop(), run.statistics()),
            EvaluationError::Lost(statistics) => Self { reason: Reason::Lost, statistics },
            EvaluationError::OutOfOrder => Self::new(Reason::OutOfOrder, &Statistics::default()),
            _ => Self::new(Reason::UnboundedWeights, &Statistics::default()),
        }
    }

    /// A parser that has pruned something cannot reject its input.
    pub(super) fn if_lost(is_accepted: bool, statistics: &Statistics) -> Result<(), Self> {
        let is_lost = !is_accepted && statistics.pruned() > 0;
        if is_lost { Err(Self::new(Reason::Lost, statistics)) } else { Ok(()) }
    }

    /// Whether the items could not be given values as they were derived. A forest may still have a
    /// value: a cycle without one may be no part of any derivation.
    pub(super) fn needs_forest(&self) -> bool {
        matches!(self.reason, Reason::OutOfOrder | Reason::UnboundedWeights)
    }

    /// Which of the parser's [`Limits`](crate::Limits) was met, unless it was a fixed one such as [`MAX_TOKENS`].
    pub fn stop(&self) -> Option<Stop> {
        match self.reason {
            Reason::Stopped(stop) => Some(stop),
            _ => None,
        }
    }

    /// Whether the [beam](crate::Parser::with_beam) pruned some items, and no derivation is left. A wider
    /// one may find some.
    pub fn is_lost(&self) -> bool {
        self.reason == Reason::Lost
    }

    /// The work that the schema did until then.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }
}

impl fmt::Display for GaveUp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.reason {
            Reason::Stopped(stop) => stop.fmt(f),
            Reason::TooLong => write!(f, "the sentence has more than {MAX_TOKENS} tokens"),
            Reason::TooLarge => {
                write!(
                    f,
                    "the lattice has more than {MAX_TOKENS} arcs once its empty ones are removed"
                )
            }
            Reason::NoLattices => f.write_str("the schema parses sentences, but no lattices"),
            Reason::UnboundedFeatures => {
                f.write_str("trees without words let the feature structures grow without bound")
            }
            Reason::Lost => f.write_str("no derivation is left in the beam; a wider one may find some"),
            Reason::OutOfOrder => {
                f.write_str("the schema returned to a position that the beam had already pruned")
            }
            Reason::UnboundedWeights => f.write_str(
                "the beam cannot rank items, since trees without words raise their weights beyond every bound",
            ),
            Reason::NotRun => f.write_str("the schema returned the outcome of another run"),
        }
    }
}

impl std::error::Error for GaveUp {}
