//! A run that is given its axioms a few at a time.

use std::fmt;

use super::EvaluationError;
use crate::algebra::NodeId;
use crate::model::{Chunks, Revision, Statistics};
use crate::rule::Conclusion;
use crate::run::{Axioms, Fault};

/// A stepwise run, with the types of its schema, rules and consumer hidden.
pub(super) trait AnyRun<I, L, V> {
    /// Adds these axioms, or else the schema's own, and derives all that follows.
    fn resume(&mut self, axioms: Option<Axioms<'_, I, L>>) -> Result<(), Fault>;
    fn revise(&mut self, revision: Revision);
    fn items(&self) -> &Chunks<I>;
    fn goals(&self) -> &[u32];
    fn find(&self, item: &I) -> Option<u32>;
    /// What the run would give if these items were its goals.
    fn value(&self, goals: &[u32]) -> Result<Option<V>, Fault>;
    fn statistics(&self) -> Statistics;
}

/// A run over items `I` with labels `L` and values `V` that can go on, and go back. See
/// [`Run::stepwise`](crate::Run::stepwise).
///
/// It stays on the [agenda](crate::Plan). The limits on time and firings hold for each call, and those on
/// items and memory for the whole.
pub struct Incremental<'a, I, L, V = bool> {
    run: Box<dyn AnyRun<I, L, V> + 'a>,
    /// The first item of the latest call.
    latest: usize,
    failure: Option<EvaluationError>,
    /// The marks that can still be returned to, each with its `latest`.
    marks: Vec<(Mark, usize)>,
}

/// A point in an [`Incremental`] run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Mark(u64);

impl<'a, I, L, V> Incremental<'a, I, L, V> {
    pub(super) fn new(run: Box<dyn AnyRun<I, L, V> + 'a>) -> Result<Self, EvaluationError> {
        let mut begun = Self { run, latest: 0, failure: None, marks: Vec::new() };
        begun.run.resume(None).map_err(|fault| begun.error(fault))?;
        Ok(begun)
    }

    fn error(&self, fault: Fault) -> EvaluationError {
        EvaluationError::new(fault, &self.statistics())
    }

    /// Adds items, or [`labelled`](crate::labelled) ones, as axioms, and derives all that follows.
    ///
    /// # Errors
    /// After one, the run has the items so far but no values, and gives the same error until it is
    /// [rewound](Self::rewind).
    pub fn add(
        &mut self,
        axioms: impl IntoIterator<Item: Conclusion<I, L>>,
    ) -> Result<(), EvaluationError> {
        if self.failure.is_none() {
            self.latest = self.run.items().len();
            let resumed = self.run.resume(Some(&mut axioms.into_iter().map(Conclusion::split)));
            self.failure = resumed.err().map(|fault| self.error(fault));
        }
        self.failure.clone().map_or(Ok(()), Err)
    }

    /// The items, each once, in the order in which they were first derived.
    pub fn items(&self) -> impl DoubleEndedIterator<Item = &I> + Clone {
        self.run.items().iter()
    }

    /// Those that the latest call derived.
    pub fn latest(&self) -> impl DoubleEndedIterator<Item = &I> + ExactSizeIterator + Clone {
        let items = self.run.items();
        (self.latest as u32..items.len() as u32).map(move |index| &items[index])
    }

    /// The value of an item, unless it is not derived or [`try_value`](Self::try_value) fails.
    pub fn value(&self, item: &I) -> Option<V> {
        self.try_value(item).ok()?
    }

    /// The value of an item, unless it is not derived.
    ///
    /// # Errors
    /// If the run has failed, or if writing out a proof or a trace meets a limit.
    pub fn try_value(&self, item: &I) -> Result<Option<V>, EvaluationError> {
        self.failure.clone().map_or(Ok(()), Err)?;
        let Some(index) = self.run.find(item) else { return Ok(None) };
        self.run.value(&[index]).map_err(|fault| self.error(fault))
    }

    /// The value of all goals so far, unless there is none: their sum, the best of their proofs, and so on.
    ///
    /// # Errors
    /// As for [`try_value`](Self::try_value), and [`EvaluationError::Lost`] if there is none and
    /// something was pruned.
    pub fn result(&self) -> Result<Option<V>, EvaluationError> {
        self.failure.clone().map_or(Ok(()), Err)?;
        let result = self.run.value(self.run.goals()).map_err(|fault| self.error(fault))?;
        if result.is_none() {
            EvaluationError::unless_lost(false, &self.statistics())?;
        }
        Ok(result)
    }

    /// The item that a step of a best proof concludes. An inner join of a rule with three premises or more
    /// has none.
    pub fn item(&self, node: NodeId) -> Option<&I> {
        let items = self.run.items();
        (node.index() < items.len()).then(|| &items[node.index() as u32])
    }

    /// Whether a goal is derived so far.
    pub fn has_goal(&self) -> bool {
        !self.run.goals().is_empty()
    }

    /// The work that led to the items so far. The added axioms count as a last rule, `Given`.
    pub fn statistics(&self) -> Statistics {
        self.run.statistics()
    }

    /// Marks the present state for [`rewind`](Self::rewind), which refuses a mark set after a failure.
    pub fn mark(&mut self) -> Mark {
        use std::sync::atomic::{AtomicU64, Ordering};
        static NEXT: AtomicU64 = AtomicU64::new(0);
        let mark = Mark(NEXT.fetch_add(1, Ordering::Relaxed));
        if self.failure.is_none() {
            self.run.revise(Revision::Mark);
            self.marks.push((mark, self.latest));
        }
        mark
    }

    /// Undoes everything since `mark`, in the time that it took to derive. The mark can be used again.
    ///
    /// Returns `false`, and changes nothing, for a mark that was itself taken back or is another run's.
    #[must_use]
    pub fn rewind(&mut self, mark: Mark) -> bool {
        let Ok(number) = self.marks.binary_search_by_key(&mark, |known| known.0) else {
            return false;
        };
        self.marks.truncate(number + 1);
        (self.latest, self.failure) = (self.marks[number].1, None);
        self.run.revise(Revision::Rewind(number));
        true
    }
}

impl<I, L, V> fmt::Debug for Incremental<'_, I, L, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut run = f.debug_struct("Incremental");
        run.field("items", &self.run.items().len())
            .field("failure", &self.failure)
            .finish_non_exhaustive()
    }
}
