//! The way from a job to the Python thread that waits for its results.

use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::local::{Local, lock};

/// How long a signal may go unnoticed.
const PATIENCE: Duration = Duration::from_millis(50);

/// The job may be so many results `ahead` of their reader.
pub fn channel<T>(ahead: usize) -> (Outbox<T>, Results<T>) {
    let (sender, receiver) = mpsc::sync_channel(ahead);
    (Outbox(sender), Results(Local::new(Mutex::new(Some(receiver)))))
}

/// The job's end.
pub struct Outbox<T>(SyncSender<T>);

impl<T> Outbox<T> {
    /// Returns whether anybody still reads.
    pub fn send(&self, result: T) -> bool {
        self.0.send(result).is_ok()
    }
}

impl<T> Clone for Outbox<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

/// The reader's end.
pub struct Results<T>(Local<Mutex<Option<Receiver<T>>>>);

impl<T: Send> Results<T> {
    /// Waits for the next result, or for a signal whose handler raises an exception.
    pub fn next(&self, py: Python<'_>) -> PyResult<T> {
        let lost = || PyRuntimeError::new_err("the work was lost to a fork or an internal fault");
        loop {
            py.check_signals()?;
            let receiver = self.0.get().ok_or_else(lost)?;
            if let Some(Ok(result)) = lock(receiver).as_ref().map(Receiver::try_recv) {
                return Ok(result);
            }
            match py.detach(|| lock(receiver).as_ref().map(|open| open.recv_timeout(PATIENCE))) {
                Some(Ok(result)) => return Ok(result),
                Some(Err(RecvTimeoutError::Timeout)) => {}
                Some(Err(RecvTimeoutError::Disconnected)) | None => return Err(lost()),
            }
        }
    }

    /// Reads no more, which frees a job that waits to send.
    pub fn close(&self) {
        if let Some(receiver) = self.0.get() {
            lock(receiver).take();
        }
    }
}
