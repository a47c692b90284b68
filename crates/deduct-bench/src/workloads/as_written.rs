//! The same systems as a newcomer writes them: the notation, the derive, and no hook.

use deduct_core::{Item, Position, Rule, Schema, rules};
use deduct_parsers::schema::{Gap, Pos};

use super::productions::{Next, Productions};

/// S → S S | a, on so many words.
pub struct Cky(pub usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash, Item)]
pub struct Span(Position, Position);

impl Schema for Cky {
    type Item = Span;
    type Label = ();

    fn rules(&self) -> impl Rule<Span> {
        rules! {
            Scan: (i, _) in Position::each(0..self.0) => Span(i, i + 1);
            Complete: Span(i, k), Span(k, j) => Span(i, j);
        }
    }

    fn is_goal(&self, span: &Span) -> bool {
        *span == Span(Position::START, Position::new(self.0))
    }
}

/// Its positions and gaps have the types that every TAG schema is given.
pub struct Earley<'a> {
    pub grammar: &'a Productions,
    pub input: &'a [u8],
    pub positions: &'a [Pos],
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Item)]
pub enum Edge {
    Dot(u16, Pos, Pos, Gap),
    Adj(u16, Pos, Pos, Gap),
}

use Edge::{Adj, Dot};

impl Schema for Earley<'_> {
    type Item = Edge;
    type Label = ();

    fn rules(&self) -> impl Rule<Edge> {
        let Self { grammar: g, input, positions } = *self;
        rules! {
            Ini: &s in &g.initial => Dot(s, Pos::START, Pos::START, Gap::NONE);
            Sc: Dot(s, i, j, f), length = g.scan(s, input, j.index())?
                => Dot(s + 1, i, positions[j.index() + length], f);
            Pred: {Dot(s, _, j, _)}, m = g.wants(s)? => Dot(m, j, j, Gap::NONE);
            AdjPred: {Dot(s, _, j, _)}, _ = g.site(g.wants(s)?)?, &top in &g.auxiliary => Dot(top, j, j, Gap::NONE);
            FootPred: {Dot(s, _, k, _)}, Next::Bottom = g.next(s), &m in &g.sites => Dot(m, k, k, Gap::NONE);
            Comp: Dot(s, i, j, f), m = g.wants(s)?, Dot(e, j, k, h), m = g.done(e)?
                => Dot(s + 1, i, k, f.or(h));
            FootComp: {Dot(e, k, l, _)}, _ = g.site(g.done(e)?)?, {Dot(s, _, k, _)}, Next::Bottom = g.next(s)
                => Dot(s + 1, k, l, Gap::new(k, l));
            AdjComp1: Dot(b, i, j, Gap::new(k, l)), Next::EndOfAuxiliary = g.next(b),
                Dot(e, k, l, f), m = g.site(g.done(e)?)?
                => Adj(m, i, j, f);
            AdjComp2: Dot(s, i, j, f), m = g.site(g.wants(s)?)?, Adj(m, j, k, h)
                => Dot(s + 1, i, k, f.or(h));
        }
    }

    fn is_goal(&self, edge: &Edge) -> bool {
        matches!(*edge, Dot(s, Pos::START, j, _)
            if self.grammar.next(s) == Next::EndOfInitial && j.index() == self.input.len())
    }
}
