//! The ways in which a grammar can be large. One that was large in every way would be too slow to parse.

use super::Grammars;
use crate::random::Random;

/// A bound on one dimension of a grammar.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit {
    /// For small grammars.
    pub(super) usual: usize,
    pub(crate) most: usize,
}

impl Limit {
    pub(super) fn exactly(most: usize) -> Self {
        Self { usual: most, most }
    }

    /// From 1 to the usual bound, and more often low.
    pub(super) fn small(self, random: &mut Random) -> usize {
        1 + random.below(self.usual).min(random.below(self.usual + 1))
    }

    /// Beyond the usual bound, if there is room. Each number is somewhat rarer than the one before.
    pub(super) fn large(self, random: &mut Random) -> usize {
        let room = self.most - self.usual;
        self.most - random.below(room).max(random.below(room + room / 2).saturating_sub(room / 2))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Small,
    /// Some trees have a node with many children.
    Wide,
    /// Some trees have many levels.
    Deep,
    /// There are many trees.
    Many,
    /// There are few trees and few places to adjoin, so that long sentences are not very ambiguous.
    Long,
}

impl Shape {
    /// The shapes take turns, so that even a short run has them all.
    pub(crate) fn of(seed: u64) -> Self {
        use Shape::{Deep, Long, Many, Wide};
        let large = [Wide, Deep, Long, Wide, Deep, Many, Wide, Deep, Long];
        if seed.is_multiple_of(2) { Self::Small } else { large[(seed / 2 % 9) as usize] }
    }

    /// The number of trees.
    pub(super) fn trees(self, settings: &Grammars, random: &mut Random) -> usize {
        let usual = settings.trees.usual;
        match self {
            Self::Small => usual - random.below(usual.div_ceil(2) + 1).min(usual - 1),
            Self::Many => settings.trees.large(random),
            Self::Wide | Self::Deep => usual.min(4 + random.below(2)),
            Self::Long => usual.min(3 + random.below(2)),
        }
    }

    pub(super) fn has_large_trees(self) -> bool {
        matches!(self, Self::Wide | Self::Deep)
    }

    /// The number of children of each node on a path down a large tree.
    pub(super) fn widths(self, settings: &Grammars, random: &mut Random) -> Vec<usize> {
        let Grammars { depth, branching, .. } = settings;
        let levels = if self == Self::Deep { depth.large(random) } else { depth.small(random) };
        let narrow = Limit::exactly(branching.usual.min(if self == Self::Deep { 2 } else { 3 }));
        let mut widths: Vec<_> = (0..levels).map(|_| narrow.small(random)).collect();
        if self == Self::Wide {
            for _ in 0..2 {
                widths[random.below(levels)] = branching.large(random);
            }
        } else {
            let widest =
                if random.percent(25) { branching.large(random) } else { branching.small(random) };
            widths[random.below(levels)] = widest.max(2);
        }
        widths
    }

    /// The percentage of grammars that may have trees without words.
    pub(super) fn wordless_percent(self) -> usize {
        match self {
            Self::Small => 35,
            Self::Long => 0,
            _ => 10,
        }
    }

    /// The percentage of nodes that are closed to adjunction, on top of the usual constraints.
    pub(super) fn strictness(self, random: &mut Random) -> usize {
        match self {
            Self::Small => 0,
            Self::Wide | Self::Deep => [0, 30, 60][random.below(3)],
            Self::Many | Self::Long => 50,
        }
    }

    /// For each of the longer sentences that a grammar is tried on, the most words.
    pub(crate) fn lengths(self, max_length: usize) -> impl Iterator<Item = usize> {
        let lengths: &[usize] = match self {
            Self::Small => &[14],
            Self::Many => &[6, 8, 10, 12],
            Self::Wide | Self::Deep => &[12, 14, 16, 18, 22, 26],
            Self::Long => &[12, 18, 24, 36, 48, usize::MAX],
        };
        lengths.iter().map(move |&length| length.min(max_length))
    }

    /// The most work that the reference may have with one sentence. A schema's is much the same.
    pub(crate) fn work(self) -> usize {
        if self == Self::Long { 100_000 } else { 20_000 }
    }
}
