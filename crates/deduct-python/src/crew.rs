//! Threads that do the work, while the caller waits without the interpreter's lock.
//!
//! Python handles a signal only when its main thread asks, so that thread must not be the one that
//! parses. It also need not wait for work that cannot be cancelled, such as reading a grammar.

use std::mem;
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex};

use deduct_parsers::Cancellation;
use pyo3::prelude::*;

use crate::local::{Local, lock};
use crate::results::{self, Outbox, Results};
use crate::threads::{self, Threads};

const MOST_IDLE: usize = 16;

/// Crews of one, kept since a thread holds on to unifications and memory that serve the next sentence.
/// It is locked only under the interpreter's lock, and so never while Python forks.
static IDLE: Mutex<Vec<Crew>> = Mutex::new(Vec::new());

type Job = Box<dyn FnOnce(&Cancellation) + Send>;

/// Threads that take jobs in order. Dropping it dismisses them.
pub struct Crew {
    cancellation: Cancellation,
    /// Nothing once it is dismissed. This too is locked only under the interpreter's lock.
    staff: Mutex<Local<(Sender<Job>, Threads)>>,
}

impl Crew {
    pub fn new(size: usize) -> PyResult<Self> {
        let (jobs, queue) = mpsc::channel::<Job>();
        let (queue, cancellation) = (Arc::new(Mutex::new(queue)), Cancellation::new());
        let flag = cancellation.clone();
        let threads = Threads::spawn(size, move || {
            let next = || lock(&queue).recv().ok().filter(|_| !flag.is_cancelled());
            while let Some(job) = next() {
                job(&flag);
            }
        })?;
        Ok(Self { cancellation, staff: Mutex::new(Local::new((jobs, threads))) })
    }

    /// Whether its threads are in this process. A fork leaves them behind.
    fn is_here(&self) -> bool {
        lock(&self.staff).get().is_some()
    }

    /// Stops the jobs that run, drops those that wait, and lets the threads end. It does not wait for them.
    pub fn dismiss(&self) {
        self.cancellation.cancel();
        if let Some((_, threads)) = lock(&self.staff).take() {
            threads.dismiss();
        }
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
        work: impl FnOnce(&Cancellation, Outbox<T>) + Send + 'static,
    ) -> Results<T> {
        let (outbox, results) = results::channel(ahead);
        let job: Job = Box::new(move |flag| work(flag, outbox));
        // A job that cannot be queued is dropped, which `Results::next` reports.
        _ = lock(&self.staff).get().map(|(jobs, _)| jobs.send(job));
        results
    }
}

impl Drop for Crew {
    fn drop(&mut self) {
        self.dismiss();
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

/// Ends the threads that have no work.
pub fn dismiss_idle(py: Python<'_>) {
    drop(mem::take(&mut *lock(&IDLE)));
    threads::join_dismissed(py);
}
