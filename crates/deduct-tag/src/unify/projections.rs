//! The features of one strand in a state, and the moves on them, memoized.
//!
//! A state is large and seldom recurs, but its projections are small and few.

use std::num::NonZeroU32;

use deduct_features::{Clash, Scope, Structure, Unifier, Value};

use super::Featured;
use super::demands::Demands;
use super::moves::{BYTES_PER_MOVE, Move, Moves, Operand};
use super::strands::Strand;
use crate::support::IndexSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Projection(NonZeroU32);

impl Operand for Projection {
    #[inline]
    fn number(self) -> NonZeroU32 {
        self.0
    }
}

#[derive(Debug, Default)]
pub(super) struct Projections {
    structures: IndexSet<Structure>,
    structure_bytes: usize,
    moves: Moves<Projection>,
    unifier: Unifier,
    roots: Vec<Value>,
    /// The size of the structures that were unified, as a measure of work.
    pub(super) work: u64,
}

impl Projections {
    pub(super) fn bytes(&self) -> usize {
        self.structure_bytes + BYTES_PER_MOVE * self.moves.capacity()
    }

    /// One strand of a tree before anything is attached, unless the demands on it clash.
    pub(super) fn first(&mut self, demands: &Demands<'_>, strand: Strand) -> Option<Projection> {
        self.clear();
        let sides = demands.meet(Some(strand), &mut self.unifier).ok()?;
        self.roots.extend(demands.state_roots(&sides));
        Some(self.intern())
    }

    /// Makes a move at the site whose top is the root numbered `site`.
    #[inline]
    pub(super) fn after(
        &mut self,
        host: Projection,
        site: usize,
        action: Move<Projection>,
    ) -> Option<Projection> {
        let key = action.key(host, site);
        if let Some(&next) = self.moves.get(&key) {
            return next;
        }
        let next = self.after_anew(host, site, action);
        self.moves.insert(key, next);
        next
    }

    #[inline(never)]
    fn after_anew(
        &mut self,
        host: Projection,
        site: usize,
        action: Move<Projection>,
    ) -> Option<Projection> {
        self.clear();
        self.restore(host);
        let own = self.roots.len();
        if let Some(tree) = action.tree() {
            self.restore(tree);
        }
        if !matches!(action, Move::Skip) {
            self.unify_at(site, own).ok()?;
        }
        if let Move::Stack(_) = action {
            // The site's bottom becomes that of the new tree's root, or its top if that root is decided.
            self.roots[site + 1] = self.roots.get(own + 3).copied().unwrap_or(self.roots[own]);
            self.roots.truncate(own);
        } else {
            self.roots.truncate(own);
            self.roots.drain(site..site + 2);
        }
        Some(self.intern())
    }

    /// The first clash in attaching a tree, or nothing, with several strands together.
    pub(super) fn clash(
        &mut self,
        host: &[Projection],
        site: usize,
        tree: &[Projection],
    ) -> Option<Clash> {
        self.clear();
        self.restore_together(host);
        let own = self.roots.len();
        self.restore_together(tree);
        self.unify_at(site, own).err()
    }

    /// Whether the top of a finished initial tree unifies with the grammar's start features. `tree`
    /// must have all the strands that these mention and that are not ignored, and at least one.
    pub(super) fn start(
        &mut self,
        featured: Featured<'_>,
        tree: &[Projection],
    ) -> Result<(), Clash> {
        self.clear();
        self.restore_together(tree);
        let (names, mut scope) = (&featured.unification.names, Scope::default());
        for (path, term) in featured.grammar.start_features().terms() {
            if featured.heeds(path) {
                self.unifier.demand(self.roots[0], path, term, names, &mut scope)?;
            }
        }
        Ok(())
    }

    /// Unifies a site with the roots after the host's `own`, or if there are none its top with its bottom.
    fn unify_at(&mut self, site: usize, own: usize) -> Result<(), Clash> {
        let (host, tree) = self.roots.split_at(own);
        if tree.is_empty() {
            return self.unifier.unify(host[site], host[site + 1]);
        }
        // A substituted tree has one root, and an adjoined one has two.
        host[site..site + 2].iter().zip(tree).try_for_each(|(&a, &b)| self.unifier.unify(a, b))
    }

    fn clear(&mut self) {
        self.unifier.clear();
        self.roots.clear();
    }

    fn restore(&mut self, projection: Projection) {
        let structure = &self.structures[projection.0.get() as usize - 1];
        self.work += 32 + structure.bytes() as u64 / 8;
        self.unifier.restore(structure, &mut self.roots);
    }

    /// Adds one set of roots that has the features of all these strands of a state.
    fn restore_together(&mut self, projections: &[Projection]) {
        let Some((&first, rest)) = projections.split_first() else { return };
        let start = self.roots.len();
        self.restore(first);
        let end = self.roots.len();
        for &projection in rest {
            self.restore(projection);
            for (&a, &b) in self.roots[start..end].iter().zip(&self.roots[end..]) {
                self.unifier.unify(a, b).expect("strands have no feature in common");
            }
            self.roots.truncate(end);
        }
    }

    fn intern(&mut self) -> Projection {
        let structure = self.unifier.snapshot(&self.roots);
        let bytes = structure.bytes() + 32;
        let (index, is_new) = self.structures.insert_full(structure);
        self.structure_bytes += if is_new { bytes } else { 0 };
        Projection(NonZeroU32::MIN.saturating_add(index as u32))
    }
}
