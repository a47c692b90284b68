//! Limits on a run, and the reasons for which one gives up.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// The most items that any run holds. An id has 32 bits, two of which give the kind of node.
const MOST_ITEMS: usize = 1 << 30;

/// When a run gives up.
///
/// The default allows 4 GiB and 2·10⁹ firings, which is about a minute's work.
#[derive(Clone, Debug)]
pub struct Limits {
    pub(crate) items: usize,
    firings: u64,
    pub(crate) memory: usize,
    time: Option<Duration>,
    deadline: Option<Instant>,
    cancellation: Option<Cancellation>,
}

impl Default for Limits {
    fn default() -> Self {
        Self::none()
            .with_memory((4u64 << 30).try_into().unwrap_or(1 << 30))
            .with_firings(2_000_000_000)
    }
}

impl Limits {
    /// No limit but the engine's capacity of 2³⁰ items.
    pub fn none() -> Self {
        Self {
            items: MOST_ITEMS,
            firings: u64::MAX,
            memory: usize::MAX,
            time: None,
            deadline: None,
            cancellation: None,
        }
    }

    /// Gives up rather than hold more than `items` items. The partial results of rules with three
    /// premises or more count too.
    #[must_use]
    pub fn with_items(mut self, items: usize) -> Self {
        self.items = items.min(MOST_ITEMS);
        self
    }

    /// Gives up soon after `firings` rule applications. A pair of premises that a rule turns down
    /// counts as one.
    #[must_use]
    pub fn with_firings(mut self, firings: u64) -> Self {
        self.firings = firings;
        self
    }

    /// Gives up soon after chart, indexes and forest take `bytes`, with the heap memory that
    /// [items own](crate::Item::count_owned).
    #[must_use]
    pub fn with_memory(mut self, bytes: usize) -> Self {
        self.memory = bytes;
        self
    }

    /// Gives up when `time` has passed since the run began, or since [`start`](Self::start).
    #[must_use]
    pub fn with_time(mut self, time: Duration) -> Self {
        self.time = Some(time);
        self.deadline = None;
        self
    }

    /// Gives up when another thread cancels.
    #[must_use]
    pub fn with_cancellation(mut self, cancellation: Cancellation) -> Self {
        self.cancellation = Some(cancellation);
        self
    }

    /// A copy whose clock is running, so that several pieces of work share one allowance of time.
    /// A clock that is already running is left as it is.
    #[must_use]
    pub fn start(&self) -> Self {
        let deadline = self.deadline.or_else(|| Instant::now().checked_add(self.time?));
        Self { deadline, ..self.clone() }
    }

    /// A copy with `bytes` less memory, for work that runs while those bytes are held.
    #[must_use]
    pub fn holding(&self, bytes: usize) -> Self {
        Self { memory: self.memory.saturating_sub(bytes), ..self.clone() }
    }

    /// How many steps of work may pass between two checks. A step allocates a few hundred bytes at
    /// most, so a small limit on memory needs more frequent checks.
    pub(crate) fn interval(&self) -> usize {
        (self.memory >> 10).clamp(1 << 4, 1 << 14)
    }

    /// A copy that allows `firings` at most.
    pub(crate) fn capped(&self, firings: u64) -> Self {
        Self { firings: self.firings.min(firings), ..self.clone() }
    }

    /// A copy that neither times out nor can be cancelled, for unpacking a proof that is already found.
    /// The limit on memory bounds the time that this takes.
    pub(crate) fn without_clock(&self) -> Self {
        Self { time: None, deadline: None, cancellation: None, ..self.clone() }
    }

    /// A copy without a limit on firings, for replaying a traced run. That limit holds for each call of
    /// a stepwise run, but the replay repeats all calls at once.
    pub(crate) fn for_replay(&self) -> Self {
        Self { firings: u64::MAX, ..self.clone() }
    }

    /// Whether work that has done `firings` steps and holds `bytes` may go on. Time counts only
    /// after [`start`](Self::start).
    pub fn check(&self, firings: u64, bytes: usize) -> Result<(), Stop> {
        if self.cancellation.as_ref().is_some_and(Cancellation::is_cancelled) {
            Err(Stop::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Stop::Time)
        } else if bytes > self.memory {
            Err(Stop::Memory)
        } else if firings > self.firings {
            Err(Stop::Firings)
        } else {
            Ok(())
        }
    }
}

/// A flag with which one thread stops runs on others. Clones share the flag.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// A flag that is not set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops every run whose limits hold this flag.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Why work stopped before it had an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stop {
    /// The limit on items was met.
    Items,
    /// The limit on firings was met.
    Firings,
    /// The limit on memory was met.
    Memory,
    /// The time ran out.
    Time,
    /// The work was cancelled.
    Cancelled,
    /// A search met a cost that is negative or not a number, or a heuristic that is not a number.
    InvalidCost,
    /// One item [subsumes](crate::Item::subsumes) another, so that proofs and values would depend on
    /// the agenda's order.
    Subsumed,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Items => "the limit on items was met",
            Self::Firings => "the limit on firings was met",
            Self::Memory => "the limit on memory was met",
            Self::Time => "the time ran out",
            Self::Cancelled => "the run was cancelled",
            Self::InvalidCost => "a cost is negative or not a number",
            Self::Subsumed => {
                "one item subsumes another, so only a verdict or a first proof is defined"
            }
        })
    }
}

impl std::error::Error for Stop {}
