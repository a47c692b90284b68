//! The forest of the derivations whose features unify.

use deduct_core::{Forest, Limits};

use super::Featured;
use super::sieve::sieve;
use super::split::{FilterError, Splitter};
use crate::schema::{Selection, Step};

pub(crate) fn filter(
    featured: Featured<'_>,
    selection: &Selection,
    forest: &Forest<Step>,
    limits: &Limits,
) -> Result<Forest<Step>, FilterError> {
    let _span = tracing::debug_span!("features", edges = forest.edge_count()).entered();
    featured.unification.caches.with_states(|states| {
        let sifted = sieve(featured, selection, forest, limits, states);
        let (forest, limits) = match &sifted {
            Some(sifted) => (sifted, &limits.holding(forest.bytes())),
            None => (forest, limits),
        };
        Splitter::new(featured, selection, forest, limits, states)
            .split(&mut { u64::MAX }, |_, step| step)
    })
}
