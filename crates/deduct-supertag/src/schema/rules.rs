//! The rules.

use deduct_core::{Position, Rule, Schema, rules};

use super::Edge::{self, Active, Offer, Passive};
use super::dots::{Dot, Next, Place};
use super::{Gap, Head, Step, System};
use crate::tree::Operation::{self, Adjunction, Sister, Substitution};

impl Schema for System {
    type Item = Edge;
    type Label = Step;

    fn rules(&self) -> impl Rule<Edge, Step> {
        let (g, has_feet) = (self, self.dots.iter().any(|dot| dot.next == Next::Foot));
        rules! {
            Start: d in g.first_dots(), i in Position::START.through(g.end()), if g.fits(d, i, i)
                => Active(d, i, i, None);

            Scan: Active(d, i, j, f), Next::Anchor = g.at(d).next, if j == d.token
                => Active(d.advance(), i, j + 1, f) @ Step::Tree(d);

            "Scan empty": Active(d, i, j, f), Next::Empty = g.at(d).next => Active(d.advance(), i, j, f);

            "Scan foot": Active(d, i, p, None), Next::Foot = g.at(d).next, q in p.through(g.end()),
                if g.fits(d.advance(), i, q)
                => Active(d.advance(), i, q, Some((p, q)));

            Substitute: Active(d, i, k, f), Next::Site(x) = g.at(d).next, named in [false, true],
                Offer(Substitution, x, head(d, named), k, j, None), if g.fits(d.advance(), i, j)
                => Active(d.advance(), i, j, f) @ Step::Attach(d, Substitution);

            Sister: Active(d, i, k, f), if g.at(d).root != Some(Sister), named in [false, true],
                Offer(Sister, g.at(d).label, head(d, named), k, j, None), if g.fits(d, i, j)
                => Active(d, i, j, f) @ Step::Attach(d, Sister);

            Complete: Active(d, i, k, f), Next::Node(m) = g.at(d).next,
                Passive(m, k, j, h), None = g.at(m).root, if g.fits(d.advance(), i, j)
                => Active(d.advance(), i, j, f.or(h));

            Finish: Active(n, i, j, f), Next::End = g.at(n).next => Passive(n, i, j, f);

            Adjoin: Passive(n, p, q, f), if has_feet, None | Some(Substitution) = g.at(n).root, named in [false, true],
                Offer(Adjunction, g.at(n).label, head(n, named), i, j, Some((p, q))), if g.fits(n, i, j)
                => Passive(n, i, j, f) @ Step::Attach(n, Adjunction);

            Head: Passive(r, i, j, f), operation = g.at(r).root?, &(h, cost) in &g.heads[r.token.index()],
                if g.may_take(h, operation, i, j, f)
                => Offer(operation, g.at(r).label, h, i, j, f) @ Step::Head(cost);
        }
    }

    fn held_bytes(&self) -> usize {
        self.bytes
    }

    fn is_goal(&self, edge: &Edge) -> bool {
        matches!(edge, Offer(_, label, Head::Root, ..) if self.start.as_ref().is_none_or(|start| start.contains(label)))
    }
}

/// The two heads whose offers the tree of `dot` takes.
#[inline(always)]
fn head(dot: Dot, is_named: bool) -> Head {
    if is_named { Head::Token(dot.token) } else { Head::Any }
}

impl System {
    fn first_dots(&self) -> impl Iterator<Item = Dot> {
        let firsts = (0..).zip(&self.dots).filter(|(_, dot)| dot.slot == 0);
        firsts.map(|(index, dot)| Dot { token: dot.token, index })
    }

    /// Whether a span leaves the anchor of the dot's tree where it must be.
    #[inline(always)]
    fn fits(&self, dot: Dot, i: Position, j: Position) -> bool {
        match self.at(dot).place {
            Place::Before => j <= dot.token,
            Place::Over => true,
            Place::After => i > dot.token,
        }
    }

    /// Whether `head` can take a tree with this span.
    #[inline(always)]
    fn may_take(
        &self,
        head: Head,
        operation: Operation,
        i: Position,
        j: Position,
        gap: Gap,
    ) -> bool {
        match head {
            Head::Any => true,
            Head::Root => operation == Substitution && (i, j) == (Position::START, self.end()),
            Head::Token(token) => {
                !(i..j).contains(&token) || gap.is_some_and(|(p, q)| (p..q).contains(&token))
            }
        }
    }
}
