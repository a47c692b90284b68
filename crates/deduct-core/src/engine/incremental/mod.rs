//! A run that is given its axioms a few at a time.

mod run;

use std::fmt;

use self::run::{AnyRun, Run};
use crate::algebra::Semiring;
use crate::engine::{Engine, EvaluationError};
use crate::model::Statistics;
use crate::rule::{Conclusion, Schema};

impl Engine {
    /// Derives all that follows from the schema's own axioms, and then waits for more. It keeps only the
    /// items, so any schema will do, with subsumption too. The value of each item is `true`.
    pub fn start<'a, S: Schema>(
        &self,
        schema: &'a S,
    ) -> Result<Incremental<'a, S::Item, S::Label>, EvaluationError> {
        Incremental::new(Run::boxed(
            schema,
            schema.rules(),
            None::<fn(S::Label) -> bool>,
            self.limits(),
        ))
    }

    /// Like [`start`](Self::start), but each item has its value, as in [`evaluate`](Self::evaluate).
    ///
    /// An item's value is final once the call that derived it returns. So a later axiom must lead to new
    /// items only, as the next word does, or else that call fails with [`EvaluationError::OutOfOrder`].
    pub fn start_weighted<'a, S: Schema, V: Semiring + 'a>(
        &self,
        schema: &'a S,
        weight: impl Fn(S::Label) -> V + 'a,
    ) -> Result<Incremental<'a, S::Item, S::Label, V>, EvaluationError> {
        Incremental::new(Run::boxed(schema, schema.rules(), Some(weight), self.limits()))
    }
}

/// A run over items `I` with labels `L` and values `V` that can go on, and go back.
///
/// It stays on the [agenda](crate::Plan). The limits on time and firings hold for each call, and those on
/// items and memory for the whole.
pub struct Incremental<'a, I, L, V = bool> {
    run: Box<dyn AnyRun<I, L, V> + 'a>,
    /// The first item of the latest call.
    latest: usize,
    failure: Option<EvaluationError>,
    /// The marks that can still be returned to, with what this knew at each.
    marks: Vec<(Mark, usize)>,
}

/// A point in an [`Incremental`] run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Mark(u64);

impl<'a, I, L, V> Incremental<'a, I, L, V> {
    fn new(mut run: Box<dyn AnyRun<I, L, V> + 'a>) -> Result<Self, EvaluationError> {
        run.go_on(None)?;
        Ok(Self { run, latest: 0, failure: None, marks: Vec::new() })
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
            self.failure =
                self.run.go_on(Some(&mut axioms.into_iter().map(Conclusion::split))).err();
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

    /// The value of an item, unless it is not derived or the run has failed.
    pub fn value(&self, item: &I) -> Option<V> {
        self.failure.is_none().then(|| self.run.value(item))?
    }

    /// Whether a goal is derived so far.
    pub fn has_goal(&self) -> bool {
        self.run.has_goal()
    }

    /// The work that led to the items so far. The added axioms count as a last rule, `Given`.
    pub fn statistics(&self) -> Statistics {
        self.run.statistics()
    }

    /// The present point. A run that has failed has none to return to.
    pub fn mark(&mut self) -> Mark {
        use std::sync::atomic::{AtomicU64, Ordering};
        static NEXT: AtomicU64 = AtomicU64::new(0);
        let mark = Mark(NEXT.fetch_add(1, Ordering::Relaxed));
        if self.failure.is_none() {
            self.run.mark();
            self.marks.push((mark, self.latest));
        }
        mark
    }

    /// Takes back all since `mark`, in the time that it took to derive. The mark can be used again.
    ///
    /// Returns `false`, and changes nothing, for a mark that was itself taken back or is another run's.
    #[must_use]
    pub fn rewind(&mut self, mark: Mark) -> bool {
        let Ok(number) = self.marks.binary_search_by_key(&mark, |known| known.0) else {
            return false;
        };
        self.marks.truncate(number + 1);
        (self.latest, self.failure) = (self.marks[number].1, None);
        self.run.rewind(number);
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
