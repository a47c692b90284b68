//! Interned tuples of projections, and interned tuples of those.
//!
//! A state has one projection for each of n strands, and a move on it is the same move on each of them.
//! So a state is stored in two levels, as about √n bundles of about √n projections. Most states differ
//! from a known one in few projections, and the moves of their other bundles are found in a table.

use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::num::NonZeroU32;

use super::moves::{Move, Operand};
use crate::support::IndexSet;

/// A bundle has room for this many members, so that it can be copied and compared as 32 plain bytes.
pub(super) const CAPACITY: usize = 32 / size_of::<NonZeroU32>();

/// How many projections to put in a bundle, so that both levels of a state are about equally wide.
pub(super) fn width(strands: usize) -> usize {
    strands.saturating_sub(1).isqrt() + 1
}

/// Some values of type `M`, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Bundle<M>(NonZeroU32, PhantomData<M>);

impl<M: Copy> Operand for Bundle<M> {
    #[inline]
    fn number(self) -> NonZeroU32 {
        self.0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Members<M>([Option<M>; CAPACITY]);

impl<M: Operand> Hash for Members<M> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        let number = |place: usize| self.0[place].map_or(0, |member| member.number().get());
        for pair in 0..CAPACITY / 2 {
            state.write_u64(u64::from(number(2 * pair)) | u64::from(number(2 * pair + 1)) << 32);
        }
    }
}

#[derive(Debug)]
pub(super) struct Bundles<M> {
    bundles: IndexSet<Members<M>>,
    /// The most members that any of them has.
    width: usize,
    /// The order in which members are tried. Most clashes are in a few strands, so a member that clashes
    /// moves up.
    suspects: [usize; CAPACITY],
}

impl<M> Default for Bundles<M> {
    fn default() -> Self {
        Self {
            bundles: IndexSet::default(),
            width: 0,
            suspects: std::array::from_fn(|place| place),
        }
    }
}

impl<M: Operand + Eq> Bundles<M> {
    pub(super) fn bytes(&self) -> usize {
        (16 + size_of::<Members<M>>()) * self.bundles.capacity()
    }

    pub(super) fn width(&self) -> usize {
        self.width
    }

    pub(super) fn bundle(&mut self, members: &[M]) -> Bundle<M> {
        debug_assert!(members.len() <= CAPACITY);
        self.width = self.width.max(members.len());
        self.intern(std::array::from_fn(|place| members.get(place).copied()))
    }

    pub(super) fn members(&self, bundle: Bundle<M>) -> impl Iterator<Item = M> + use<M> {
        self.get(bundle).into_iter().flatten()
    }

    /// The bundle after the move, which `below` makes on each member, unless one of them clashes.
    #[inline(never)]
    pub(super) fn after(
        &mut self,
        host: Bundle<M>,
        action: Move<Bundle<M>>,
        mut below: impl FnMut(usize, M, Move<M>) -> Option<M>,
    ) -> Option<Bundle<M>> {
        let mut members = self.get(host);
        let tree = action.tree().map_or([None; CAPACITY], |tree| self.get(tree));
        for rank in 0..self.width.min(CAPACITY) {
            let place = self.suspects[rank];
            let Some(own) = members[place] else { continue };
            let action = action.map(|_| tree[place].expect("both have the same strands"));
            members[place] = below(place, own, action);
            if members[place].is_none() {
                self.suspects.swap(rank, rank.saturating_sub(1));
                return None;
            }
        }
        Some(self.intern(members))
    }

    #[inline]
    fn get(&self, bundle: Bundle<M>) -> [Option<M>; CAPACITY] {
        self.bundles[bundle.0.get() as usize - 1].0
    }

    #[inline]
    fn intern(&mut self, members: [Option<M>; CAPACITY]) -> Bundle<M> {
        let known = self.bundles.get_index_of(&Members(members));
        let index = known.unwrap_or_else(|| self.bundles.insert_full(Members(members)).0);
        Bundle(NonZeroU32::MIN.saturating_add(index as u32), PhantomData)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_width_is_the_least_that_holds_all_strands() {
        for strands in 1..=CAPACITY * CAPACITY {
            let width = width(strands);
            assert!(width <= CAPACITY && strands <= width * width);
            assert!((width - 1) * (width - 1) < strands);
        }
    }
}
