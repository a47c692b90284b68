//! Hash tables with a fixed order, ids and caches, for all other layers.

mod cache;

pub(crate) use cache::Cache;
pub use cache::abandon_caches;

type Hasher = foldhash::fast::FixedState;
pub(crate) type HashMap<K, V> = std::collections::HashMap<K, V, Hasher>;
pub(crate) type IndexMap<K, V> = indexmap::IndexMap<K, V, Hasher>;
pub(crate) type IndexSet<T> = indexmap::IndexSet<T, Hasher>;

/// Declares an index into one of this crate's tables.
macro_rules! id {
    ($(#[$doc:meta])* $visibility:vis $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        $visibility struct $name(pub(crate) u32);

        impl $name {
            #[inline(always)]
            pub(crate) fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// Its number. Numbers run from 0 without gaps, so they can index a table.
            #[inline(always)]
            $visibility fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use id;
