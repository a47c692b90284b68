//! Values that are made once and kept, one of each type.

use std::any::{Any, TypeId};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::HashMap;

#[derive(Debug, Default)]
pub(crate) struct Cache(Mutex<HashMap<TypeId, Arc<dyn Any + Send + Sync>>>);

impl Cache {
    pub(crate) fn get<T: Send + Sync + 'static>(&self, make: impl FnOnce() -> T) -> Arc<T> {
        let mut cells = self.0.lock().unwrap_or_else(PoisonError::into_inner);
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
}
