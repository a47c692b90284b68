//! Random systems over spans, with rules of many shapes.

use std::collections::BTreeSet;

use deduct_core::{Item, Position, Rule, Schema, rules};
use proptest::prelude::*;

type Gap = Option<(Position, Position)>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Item)]
pub enum Edge {
    Span(u8, Position, Position),
    Gapped(u8, Position, Position, Gap),
}
use Edge::{Gapped, Span};

const SYMBOLS: u8 = 3;
const SHAPES: usize = 14;

/// Some spans, a table of productions, and some of many shapes of rule.
#[derive(Clone, Debug)]
pub struct System {
    /// Positions are multiples of this, so that rows have several words.
    pub stride: usize,
    pub given: BTreeSet<(u8, usize, usize)>,
    pub table: Vec<(u8, u8, u8)>,
    pub shapes: BTreeSet<usize>,
}

impl Schema for System {
    type Item = Edge;
    type Label = usize;

    fn rules(&self) -> impl Rule<Edge, usize> {
        let (stride, has) = (self.stride, |shape| self.shapes.contains(&shape));
        let at = move |k: usize| Position::new(k * stride);
        let table = move || self.table.iter().copied().enumerate();
        let name = |a: u8| ["x", "y", "x"][usize::from(a)].to_owned();
        (
            rules!(Given: &(a, i, j) in &self.given => Span(a, at(i), at(j)) @ i + j),
            has(0).then(|| rules!(Cky: Span(b, i, k), Span(c, k, j), (p, (a, b, c)) in table() => Span(a, i, j) @ p)),
            has(1).then(|| rules!(Backwards: Span(c, k, j), Span(b, i, k), (p, (a, b, c)) in table() => Span(a, i, j) @ p + i.index())),
            has(2).then(|| rules!(Unary: Span(b, i, j), (p, (a, b, 0)) in table() => Span(a, i, j) @ p)),
            has(3).then(|| rules!(Forgetful: Span(_, i, k), Span(_, k, j), if i < j => Span(2, i, j) @ 1)),
            has(4).then(|| rules!(Skip: Span(0, i, k), Span(b, k + stride, j) => Span(b, i, j) @ 2, Span(1, i, j))),
            has(5).then(|| rules!(Three: Span(a, i, k), Span(1, k, l), Span(a, l, j) => Span(a, i, j) @ 3)),
            has(6).then(|| rules!(Predict: {Span(1, _, j)} => Span(0, j, j) @ 4)),
            has(7).then(|| rules!(Licensed: {Span(0, i, k)}, Span(1, k, j) => Span(2, i, j) @ 5)),
            has(8).then(|| {
                rules! {
                    Foot: Span(0, i, k), Span(b, k, j), if i < k => Gapped(b, i, j, Some((k, j)));
                    Wrap: Gapped(a, i, k, f), Span(a, k, j), if k < j => Gapped(a, i, j, f) @ 6;
                    Adjoin: Gapped(a, i, j, Some((k, l))), Span(a, k, l) => Span(1, i, j) @ 7;
                    Nest: Gapped(a, k, l, f), Gapped(_, i, j, Some((k, l))) => Gapped(a, i, j, f) @ 8;
                }
            }),
            // The rest conclude a span other than the two premises' together.
            has(9).then(|| rules!(Inner: Span(0, i, k), Span(1, k, j), h = at(i.index() / stride + 1), if h <= j => Span(2, h, j) @ 9)),
            has(10).then(|| rules!(Back: Span(1, i, k), Span(2, k, _) => Span(0, i, i) @ 10)),
            has(11).then(|| rules!(Ahead: Span(0, i, k), Span(2, k, j), if j < at(5) => Span(1, i, j + stride) @ 11)),
            has(12).then(|| rules!(Ends: Span(0, i, k), Span(1, j, k) => Span(2, i.min(j), i.max(j)) @ 12)),
            has(13).then(|| rules!(Named: Span(a, i, k), Span(b, k, j), name(a) = name(b) => Span(b, i, j) @ 13)),
        )
    }

    fn is_goal(&self, edge: &Edge) -> bool {
        matches!(*edge, Span(_, i, j) if i < j && i.index() <= self.stride)
    }
}

pub fn systems() -> impl Strategy<Value = System> {
    let symbol = || 0..SYMBOLS;
    let width = prop_oneof![1 => Just(0), 12 => Just(1), 2 => Just(2usize)];
    let span = (symbol(), 0..5usize, width).prop_map(|(a, i, width)| (a, i, i + width));
    (
        prop::sample::select(&[1, 1, 7, 45]),
        prop::collection::btree_set(span, 4..16),
        prop::collection::vec((symbol(), symbol(), symbol()), 1..8),
        prop::collection::btree_set(0..SHAPES, 1..4),
    )
        .prop_map(|(stride, given, table, shapes)| System { stride, given, table, shapes })
}

pub fn is_near(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() <= 1e-9 * (1.0 + a.abs())
}
