//! Starting threads, and seeing that they end.

use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};
use std::{fs, io, mem};

use pyo3::prelude::*;

use crate::local::{Local, lock};

/// Enough for the deepest file that a reader takes, even in a build without optimisation.
const STACK_BYTES: usize = 16 << 20;

/// How long dismissed threads are waited for. Work that cannot be cancelled must not hold up Ctrl-C.
const GRACE: Duration = Duration::from_millis(500);

/// Threads that were told to end, each with the time until which it is waited for. It is locked only
/// under the interpreter's lock, and so never while Python forks.
static DISMISSED: Mutex<Vec<Local<(Threads, Instant)>>> = Mutex::new(Vec::new());

/// How many threads have begun their work and not finished it.
static AT_WORK: AtomicUsize = AtomicUsize::new(0);

/// Threads that do the same work.
pub struct Threads {
    /// Each gives its folder in `/proc`, where the system has that.
    handles: Vec<JoinHandle<Option<PathBuf>>>,
    /// Nothing is sent. It is disconnected once all the work has ended.
    working: Receiver<()>,
}

impl Threads {
    pub fn spawn(count: usize, work: impl FnOnce() + Clone + Send + 'static) -> io::Result<Self> {
        let (at_work, working) = mpsc::channel();
        let spawn = |_| {
            let (work, at_work) = (work.clone(), at_work.clone());
            thread::Builder::new().name("deduct".into()).stack_size(STACK_BYTES).spawn(move || {
                AT_WORK.fetch_add(1, Ordering::SeqCst);
                work();
                AT_WORK.fetch_sub(1, Ordering::SeqCst);
                drop(at_work);
                fs::read_link("/proc/thread-self").ok().map(|link| Path::new("/proc").join(link))
            })
        };
        Ok(Self { handles: (0..count).map(spawn).collect::<Result<_, _>>()?, working })
    }

    /// Leaves them for [`join_dismissed`]. The caller has told their work to end.
    pub fn dismiss(self) {
        let mut dismissed = lock(&DISMISSED);
        // An unjoined thread keeps its stack, so the list must not grow without end.
        dismissed.retain(|each| each.get().is_some_and(|(_, until)| Instant::now() < *until));
        dismissed.push(Local::new((self, Instant::now() + GRACE)));
    }

    fn join(self, until: Instant) {
        let left = || until.saturating_duration_since(Instant::now());
        if self.working.recv_timeout(left()) == Err(RecvTimeoutError::Timeout) {
            return;
        }
        for folder in self.handles.into_iter().filter_map(|handle| handle.join().ok()?) {
            // Linux still counts a thread for a moment after it was joined.
            while folder.exists() && !left().is_zero() {
                thread::sleep(Duration::from_micros(20));
            }
        }
    }
}

/// In the child of a fork, writes off the parent's threads. Returns whether any was at work.
pub fn write_off() -> bool {
    AT_WORK.swap(0, Ordering::SeqCst) > 0
}

/// Waits until the dismissed threads are gone. One that is past its grace is left to end by itself.
pub fn join_dismissed(py: Python<'_>) {
    let dismissed = mem::take(&mut *lock(&DISMISSED));
    py.detach(|| {
        for (threads, until) in dismissed.into_iter().filter_map(|mut each| each.take()) {
            threads.join(until);
        }
    });
}
