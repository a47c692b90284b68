//! Threads that do the work, while the caller waits without the interpreter's lock.
//!
//! Python handles a signal only when its main thread asks, so that thread must not be the one that
//! parses. It also need not wait for work that cannot be cancelled, such as reading a grammar.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;
use std::{mem, process};

use deduct_parsers::Cancellation;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

/// How long a signal may go unnoticed.
const PATIENCE: Duration = Duration::from_millis(50);

/// Enough for the deepest file that a reader takes, even in a build without optimisation.
const STACK_BYTES: usize = 16 << 20;

const MOST_IDLE: usize = 16;

/// Crews of one, kept since a thread holds on to unifications and memory that serve the next sentence.
/// It is locked only under the interpreter's lock, and so never while Python forks.
static IDLE: Mutex<Vec<Crew>> = Mutex::new(Vec::new());

type Job = Box<dyn FnOnce(&Cancellation) + Send>;

/// Threads that take jobs in order. Dropping it cancels the jobs, and does not wait for them.
pub struct Crew {
    cancellation: Cancellation,
    jobs: Local<Sender<Job>>,
    threads: Local<Vec<JoinHandle<()>>>,
}

impl Crew {
    pub fn new(size: usize) -> PyResult<Self> {
        let (jobs, queue) = mpsc::channel::<Job>();
        let (queue, cancellation) = (Arc::new(Mutex::new(queue)), Cancellation::new());
        let mut threads = Vec::new();
        for _ in 0..size {
            let (queue, cancellation) = (queue.clone(), cancellation.clone());
            let work = move || {
                let next = || lock(&queue).recv().ok().filter(|_| !cancellation.is_cancelled());
                while let Some(job) = next() {
                    job(&cancellation);
                }
            };
            let builder = thread::Builder::new().name("deduct".into()).stack_size(STACK_BYTES);
            threads.push(builder.spawn(work)?);
        }
        Ok(Self { cancellation, jobs: Local::new(jobs), threads: Local::new(threads) })
    }

    /// Whether its threads are in this process. A fork leaves them behind.
    fn is_here(&self) -> bool {
        self.jobs.get().is_some()
    }

    /// Stops the jobs that run, and drops those that wait.
    pub fn cancel(&self) {
        self.cancellation.cancel();
    }

    /// Queues a job that has one result.
    pub fn start<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Cancellation) -> T + Send + 'static,
    ) -> Results<T> {
        self.stream(1, |cancellation, results| _ = results.send(work(cancellation)))
    }

    /// Queues a job that sends many results, and may be so many `ahead` of their reader. Sending fails
    /// once nobody reads them.
    pub fn stream<T: Send + 'static>(
        &self,
        ahead: usize,
        work: impl FnOnce(&Cancellation, SyncSender<T>) + Send + 'static,
    ) -> Results<T> {
        let (sender, receiver) = mpsc::sync_channel(ahead);
        let job: Job = Box::new(move |flag| work(flag, sender));
        // A job that cannot be queued is dropped, which `Results::next` reports.
        _ = self.jobs.get().map(|jobs| jobs.send(job));
        Results(Local::new(Mutex::new(receiver)))
    }
}

impl Drop for Crew {
    fn drop(&mut self) {
        self.cancel();
    }
}

/// What a job sends.
pub struct Results<T>(Local<Mutex<Receiver<T>>>);

impl<T: Send> Results<T> {
    /// Waits for the next result, or for a signal whose handler raises an exception.
    pub fn next(&self, py: Python<'_>) -> PyResult<T> {
        let lost = || PyRuntimeError::new_err("the work was lost to a fork or an internal fault");
        loop {
            py.check_signals()?;
            let receiver = self.0.get().ok_or_else(lost)?;
            if let Ok(result) = lock(receiver).try_recv() {
                return Ok(result);
            }
            match py.detach(|| lock(receiver).recv_timeout(PATIENCE)) {
                Ok(result) => return Ok(result),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Err(lost()),
            }
        }
    }
}

/// Does `work` on another thread. An exception from a signal's handler cancels it.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&Cancellation) -> T + Send + 'static,
) -> PyResult<T> {
    let idle = lock(&IDLE).pop().filter(Crew::is_here);
    let crew = idle.map_or_else(|| Crew::new(1), Ok)?;
    let result = crew.start(work).next(py)?;
    let mut idle = lock(&IDLE);
    if idle.len() < MOST_IDLE {
        idle.push(crew);
    }
    Ok(result)
}

/// Like [`run`], for work that is linear in so many `nodes`. A few are not worth another thread.
pub fn run_on_nodes<T: Send + 'static>(
    py: Python<'_>,
    nodes: usize,
    work: impl FnOnce() -> T + Send + 'static,
) -> PyResult<T> {
    if nodes < 1_000 { Ok(work()) } else { run(py, |_| work()) }
}

/// Ends the idle threads, since Python warns of a fork in a process that has several.
#[pyfunction]
pub fn dismiss_idle() {
    for mut crew in mem::take(&mut *lock(&IDLE)) {
        let threads = crew.threads.take();
        drop(crew);
        threads.into_iter().flatten().for_each(|thread| _ = thread.join());
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Something that is shared with other threads. The child of a fork neither uses nor drops it, since
/// a thread that it lacks may have held a lock in it.
struct Local<T> {
    value: Option<T>,
    process: u32,
}

impl<T> Local<T> {
    fn new(value: T) -> Self {
        Self { value: Some(value), process: process::id() }
    }

    fn get(&self) -> Option<&T> {
        self.value.as_ref().filter(|_| self.process == process::id())
    }

    fn take(&mut self) -> Option<T> {
        self.value.take_if(|_| self.process == process::id())
    }
}

impl<T> Drop for Local<T> {
    fn drop(&mut self) {
        drop(self.take());
        mem::forget(self.value.take());
    }
}
