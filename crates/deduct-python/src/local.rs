//! Access to what threads share.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{mem, process};

/// Something that is shared with other threads. The child of a fork neither uses nor drops it, since
/// a thread that it lacks may have held a lock in it.
pub struct Local<T> {
    value: Option<T>,
    process: u32,
}

impl<T> Local<T> {
    pub fn new(value: T) -> Self {
        Self { value: Some(value), process: process::id() }
    }

    pub fn get(&self) -> Option<&T> {
        self.value.as_ref().filter(|_| self.process == process::id())
    }

    pub fn take(&mut self) -> Option<T> {
        self.value.take_if(|_| self.process == process::id())
    }
}

impl<T> Drop for Local<T> {
    fn drop(&mut self) {
        drop(self.take());
        mem::forget(self.value.take());
    }
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
