//! Values that are made once and kept, one of each type.
//!
//! Each lock that the users of a grammar share, and each cell that they wait for, belongs in such a
//! value. The child of a fork can then be rid of them all with [`abandon_caches`].

use std::any::{Any, TypeId};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use once_cell::race::OnceBox;

use crate::support::HashMap;

/// How often the caches were abandoned.
static GENERATION: AtomicUsize = AtomicUsize::new(0);

/// Has every cached value made anew when it is next needed. This is for the child of a fork, where a
/// thread that no longer exists may have held a lock in one, or left it half changed.
#[doc(hidden)]
pub fn abandon_caches() {
    GENERATION.fetch_add(1, Ordering::Relaxed);
}

#[derive(Debug)]
pub(crate) struct Cache {
    generation: usize,
    cells: Mutex<HashMap<TypeId, Arc<dyn Any + Send + Sync>>>,
    /// What takes its place once it is abandoned. Nobody ever waits for this cell.
    successor: OnceBox<Self>,
}

impl Cache {
    pub(crate) fn get<T: Send + Sync + 'static>(&self, make: impl FnOnce() -> T) -> Arc<T> {
        let mut cells = self.current().cells.lock().unwrap_or_else(PoisonError::into_inner);
        let cell = cells
            .entry(TypeId::of::<T>())
            .or_insert_with(|| Arc::new(OnceLock::<Arc<T>>::new()))
            .clone();
        // `make` may ask for other values.
        drop(cells);
        let cell = cell
            .downcast_ref::<OnceLock<Arc<T>>>()
            .unwrap_or_else(|| unreachable!("cells are filed by type"));
        cell.get_or_init(|| Arc::new(make())).clone()
    }

    fn current(&self) -> &Self {
        let mut cache = self;
        while cache.generation < GENERATION.load(Ordering::Relaxed) {
            cache = cache.successor.get_or_init(Box::default);
        }
        cache
    }
}

impl Default for Cache {
    fn default() -> Self {
        let generation = GENERATION.load(Ordering::Relaxed);
        Self { generation, cells: Mutex::default(), successor: OnceBox::new() }
    }
}
