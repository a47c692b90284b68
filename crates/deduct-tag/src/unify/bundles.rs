//! Bundles of projections, and bundles of those.
//!
//! A move on a state is the same move on each of its projections. Most states differ from a known one
//! in few of them, so the moves of the other bundles are known too.

use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::num::NonZeroU32;

use super::moves::{Move, Operand};
use crate::support::IndexSet;

/// A bundle has no more members than this.
pub(super) const WIDTH: usize = 6;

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
struct Members<M>([Option<M>; WIDTH]);

impl<M: Operand> Hash for Members<M> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        for member in self.0 {
            state.write_u32(member.map_or(0, |member| member.number().get()));
        }
    }
}

#[derive(Debug)]
pub(super) struct Bundles<M> {
    bundles: IndexSet<Members<M>>,
    /// The places in a bundle, those that often clash first. Most clashes are in a few strands.
    suspects: [usize; WIDTH],
}

impl<M> Default for Bundles<M> {
    fn default() -> Self {
        Self { bundles: IndexSet::default(), suspects: std::array::from_fn(|place| place) }
    }
}

impl<M: Operand + Eq> Bundles<M> {
    pub(super) fn bytes(&self) -> usize {
        (16 + size_of::<Members<M>>()) * self.bundles.capacity()
    }

    pub(super) fn bundle(&mut self, members: &[M]) -> Bundle<M> {
        debug_assert!(members.len() <= WIDTH);
        self.intern(std::array::from_fn(|place| members.get(place).copied()))
    }

    pub(super) fn members(&self, bundle: Bundle<M>) -> impl Iterator<Item = M> + use<M> {
        self.get(bundle).into_iter().flatten()
    }

    /// Has `below` make the move on the member in each place, unless one of them clashes.
    #[inline(never)]
    pub(super) fn after(
        &mut self,
        host: Bundle<M>,
        action: Move<Bundle<M>>,
        mut below: impl FnMut(usize, M, Move<M>) -> Option<M>,
    ) -> Option<Bundle<M>> {
        let mut members = self.get(host);
        let tree = action.tree().map_or([None; WIDTH], |tree| self.get(tree));
        for rank in 0..WIDTH {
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
    fn get(&self, bundle: Bundle<M>) -> [Option<M>; WIDTH] {
        self.bundles[bundle.0.get() as usize - 1].0
    }

    #[inline]
    fn intern(&mut self, members: [Option<M>; WIDTH]) -> Bundle<M> {
        let known = self.bundles.get_index_of(&Members(members));
        let index = known.unwrap_or_else(|| self.bundles.insert_full(Members(members)).0);
        Bundle(NonZeroU32::MIN.saturating_add(index as u32), PhantomData)
    }
}
