//! The moves that can be made at a site, and the tables that memoize their results.

use std::num::NonZeroU32;

use crate::support::HashMap;

/// An interned state, bundle or projection.
pub(super) trait Operand: Copy {
    fn number(self) -> NonZeroU32;
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Move<T> {
    /// Attaches a finished tree, or nothing.
    Decide(Option<T>),
    /// Adjoins a tree. The site stays, and then stands for the tree's root. All of the tree must be
    /// decided, except perhaps that root.
    Stack(T),
    /// Leaves the site out without unifying anything there, in order to go on after a clash.
    Skip,
}

/// A move at a site of a host, in a form that is cheap to hash. No move has the default key.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct MoveKey(u32, u32, u32);

impl<T: Operand> Move<T> {
    #[inline]
    pub(super) fn tree(self) -> Option<T> {
        match self {
            Self::Decide(tree) => tree,
            Self::Stack(tree) => Some(tree),
            Self::Skip => None,
        }
    }

    #[inline]
    pub(super) fn map<U>(self, change: impl FnOnce(T) -> U) -> Move<U> {
        match self {
            Self::Decide(tree) => Move::Decide(tree.map(change)),
            Self::Stack(tree) => Move::Stack(change(tree)),
            Self::Skip => Move::Skip,
        }
    }

    #[inline]
    pub(super) fn key(self, host: T, site: usize) -> MoveKey {
        let kind = match self {
            Self::Decide(_) => 0,
            Self::Stack(_) => 1,
            Self::Skip => 2,
        };
        let tree = self.tree().map_or(0, |tree| tree.number().get());
        MoveKey(host.number().get(), 4 * site as u32 + kind, tree)
    }
}

/// The result of every move so far, which is nothing after a clash.
pub(super) type Moves<T> = HashMap<MoveKey, Option<T>>;

/// What an entry of [`Moves`] takes.
pub(super) const BYTES_PER_MOVE: usize = 20;

/// A direct-mapped cache of recent moves, small enough to stay in the processor's cache. Looking a move
/// up in a table of all of them would be slower than making it again.
#[derive(Debug)]
pub(super) struct Recent<T>(Box<[(MoveKey, Option<T>)]>);

const RECENT_BITS: u32 = 13;

impl<T: Copy> Default for Recent<T> {
    fn default() -> Self {
        Self(vec![(MoveKey::default(), None); 1 << RECENT_BITS].into())
    }
}

impl<T: Copy> Recent<T> {
    #[inline]
    pub(super) fn get_or(&mut self, key: MoveKey, make: impl FnOnce() -> Option<T>) -> Option<T> {
        let word = u64::from(key.0) << 32 ^ u64::from(key.1) << 24 ^ u64::from(key.2);
        // Fibonacci hashing.
        let hash = word.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - RECENT_BITS);
        let slot = &mut self.0[hash as usize];
        if slot.0 != key {
            *slot = (key, make());
        }
        slot.1
    }
}
