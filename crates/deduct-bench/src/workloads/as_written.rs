//! The same systems as a newcomer writes them: the notation, the derive, and no hook.

use deduct_core::{Item, Position, Rule, Schema, rules};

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

pub struct Earley<'a> {
    pub grammar: &'a Productions,
    pub input: &'a [u8],
}

type Gap = Option<(Position, Position)>;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Item)]
pub enum Edge {
    Dot(u16, Position, Position, Gap),
    Adj(u16, Position, Position, Gap),
}

use Edge::{Adj, Dot};

impl Schema for Earley<'_> {
    type Item = Edge;
    type Label = ();

    fn rules(&self) -> impl Rule<Edge> {
        let Self { grammar: g, input } = *self;
        rules! {
            Ini: &s in &g.initial => Dot(s, Position::START, Position::START, None);
            Sc: Dot(s, i, j, f), length = g.scan(s, input, j.index())? => Dot(s + 1, i, j + length, f);
            Pred: {Dot(s, _, j, _)}, m = g.wants(s)? => Dot(m, j, j, None);
            AdjPred: {Dot(s, _, j, _)}, _ = g.site(g.wants(s)?)?, &top in &g.auxiliary => Dot(top, j, j, None);
            FootPred: {Dot(s, _, k, _)}, Next::Bottom = g.next(s), &m in &g.sites => Dot(m, k, k, None);
            Comp: Dot(s, i, j, f), m = g.wants(s)?, Dot(e, j, k, h), m = g.done(e)?
                => Dot(s + 1, i, k, f.or(h));
            FootComp: {Dot(e, k, l, _)}, _ = g.site(g.done(e)?)?, {Dot(s, _, k, _)}, Next::Bottom = g.next(s)
                => Dot(s + 1, k, l, Some((k, l)));
            AdjComp1: Dot(b, i, j, Some((k, l))), Next::EndOfAuxiliary = g.next(b),
                Dot(e, k, l, f), m = g.site(g.done(e)?)?
                => Adj(m, i, j, f);
            AdjComp2: Dot(s, i, j, f), m = g.site(g.wants(s)?)?, Adj(m, j, k, h)
                => Dot(s + 1, i, k, f.or(h));
        }
    }

    fn is_goal(&self, edge: &Edge) -> bool {
        matches!(*edge, Dot(s, Position::START, j, _)
            if self.grammar.next(s) == Next::EndOfInitial && j.index() == self.input.len())
    }
}
