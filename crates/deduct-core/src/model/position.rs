//! Positions in the input.

use std::fmt;
use std::ops::{Add, Sub};

/// A position between tokens: 0 before the first, and *n* after the last.
///
/// It tells the engine which fields of an item grow with the input. From that follow the item's
/// stage and span, and each rule's degree and order of joins.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Position(u32);

impl Position {
    /// The position before the first token.
    pub const START: Self = Self(0);

    /// The position after `index` tokens. It saturates at 2³² − 1, which no chart can reach.
    #[inline(always)]
    pub fn new(index: usize) -> Self {
        Self(index.try_into().unwrap_or(u32::MAX))
    }

    /// The number of tokens before this position.
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The position one token to the left, unless this is the start.
    #[inline(always)]
    pub fn previous(self) -> Option<Self> {
        self.0.checked_sub(1).map(Self)
    }

    /// Each token, with the position before it.
    pub fn each<T>(tokens: impl IntoIterator<Item = T>) -> impl Iterator<Item = (Self, T)> {
        tokens.into_iter().enumerate().map(|(index, token)| (Self::new(index), token))
    }

    /// The positions from this one up to and including `last`.
    #[inline(always)]
    pub fn through(self, last: Self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        (self.0..last.0.saturating_add(1)).map(Self)
    }
}

impl Add<usize> for Position {
    type Output = Self;

    #[inline(always)]
    fn add(self, tokens: usize) -> Self {
        Self(self.0.saturating_add(Self::new(tokens).0))
    }
}

/// The number of tokens between two positions. It is negative if the second is the later.
impl Sub for Position {
    type Output = i64;

    #[inline(always)]
    fn sub(self, other: Self) -> i64 {
        i64::from(self.0) - i64::from(other.0)
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

impl fmt::Debug for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
