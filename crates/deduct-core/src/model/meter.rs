//! Checking limits from within a loop.

use crate::model::{Limits, Stop};

/// Holds a piece of work to its [`Limits`] on time and memory, and reads the clock only now and then.
///
/// The engine meters its own work. This is for work beside it, such as the tables that a schema builds
/// for one input.
///
/// ```
/// use deduct_core::{Limits, Meter, Stop};
///
/// let mut meter = Meter::new(&Limits::default().with_memory(1000));
/// assert_eq!(meter.hold(600), Ok(()));
/// assert_eq!(meter.tick(1, || 600), Err(Stop::Memory));
/// ```
#[derive(Clone, Debug)]
pub struct Meter {
    limits: Limits,
    held: usize,
    /// The work that may be done before the next check.
    left: usize,
}

impl Meter {
    /// A meter for `limits`. It starts their clock, unless that is running.
    pub fn new(limits: &Limits) -> Self {
        Self { limits: limits.start(), held: 0, left: 0 }
    }

    /// The limits for other work that is done meanwhile: the same clock, and the memory that is not held.
    pub fn limits(&self) -> Limits {
        self.limits.holding(self.held)
    }

    /// Counts `work` steps of about a firing each, and checks the limits if that is due. `bytes` gives the
    /// memory in use, other than what is [held](Self::hold).
    #[inline]
    pub fn tick(&mut self, work: usize, bytes: impl FnOnce() -> usize) -> Result<(), Stop> {
        if let Some(left) = self.left.checked_sub(work.saturating_add(1)) {
            self.left = left;
            return Ok(());
        }
        self.left = self.limits.interval();
        self.limits.check(0, self.held.saturating_add(bytes()))
    }

    /// Counts `bytes` as in use from now on. Call it before they are allocated.
    #[inline]
    pub fn hold(&mut self, bytes: usize) -> Result<(), Stop> {
        self.held = self.held.saturating_add(bytes);
        if self.held > self.limits.memory { Err(Stop::Memory) } else { Ok(()) }
    }

    /// Replaces the limits. The memory that is held stays counted.
    pub(crate) fn set_limits(&mut self, limits: &Limits) {
        (self.limits, self.left) = (limits.start(), 0);
    }

    pub(crate) fn held(&self) -> usize {
        self.held
    }

    /// Counts `bytes` that were held as free again.
    #[inline]
    pub fn release(&mut self, bytes: usize) {
        self.held = self.held.saturating_sub(bytes);
    }
}
