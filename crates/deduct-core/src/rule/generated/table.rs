//! A relation of the grammar, indexed as a rule needs it.

use std::collections::HashMap;
use std::hash::Hash;

use foldhash::fast::FixedState;

use crate::rule::Body;

/// The elements of a clause such as `(a, b, c) in grammar`, whose iterator depends on no premise. They
/// are indexed by the variables that a premise binds too.
#[derive(Debug)]
pub struct Table<K, V>(HashMap<K, Vec<V>, FixedState>);

impl<K: Eq + Hash, V> Table<K, V> {
    /// The table of what `rows` puts out.
    pub fn new(rows: impl Body<(), (K, V)>) -> Self {
        let mut table = HashMap::<_, Vec<_>, _>::default();
        rows.run((), |(key, value)| {
            table.entry(key).or_default().push(value);
            true
        });
        Self(table)
    }

    /// The rows with `key`.
    #[inline]
    pub fn get(&self, key: &K) -> &[V] {
        self.0.get(key).map_or(&[], Vec::as_slice)
    }
}
