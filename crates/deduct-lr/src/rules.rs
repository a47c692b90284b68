//! The automaton's steps as inference rules.

use std::cell::Cell;

use deduct_core::{Meter, Rule, Schema, Stop, rules};
use deduct_tag::schema::{Gap, Kind, Pos, Selection, Side, Step};

use crate::actions::Actions;
use crate::cross_section::{Boundary, CrossSections};
use crate::item::LrItem::{self, Adjoined, Foot, Popping, Reduced, Top};
use crate::table::{Row, Table};

pub(crate) struct System<'a> {
    g: &'a Selection,
    table: Actions<'a>,
    sections: CrossSections,
}

impl Schema for System<'_> {
    type Item = LrItem;
    type Label = Step;

    fn rules(&self) -> impl Rule<LrItem, Step> {
        (self.shift_and_reduce(), self.pop(), self.goto())
    }

    fn is_goal(&self, item: &LrItem) -> bool {
        matches!(*item, Reduced(tau, Pos::START, j, _) if j == self.g.end() && self.g.is_start(tau))
    }

    fn held_bytes(&self) -> usize {
        self.table.bytes()
    }

    fn notation(&self, item: &LrItem) -> String {
        item.notation(self.g, &self.sections)
    }
}

impl<'a> System<'a> {
    /// If building the table meets a limit, `stop` says which, and the rules then miss conclusions.
    pub(crate) fn new(
        g: &'a Selection,
        table: &'a Table,
        stop: &'a Cell<Option<Stop>>,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        let sections = CrossSections::new(g, meter)?;
        Ok(Self { g, table: Actions::new(g, table, stop, meter)?, sections })
    }

    /// A reduction that has come to the state `s`, and is finished if that is final.
    #[inline(always)]
    fn popped(&self, s: Boundary, i: Pos, j: Pos, gap: Gap) -> LrItem {
        match self.sections.reduces(s) {
            Some(tau) => Reduced(tau, i, j, gap),
            None => Popping(s, i, j, gap),
        }
    }

    fn shift_and_reduce(&self) -> impl Rule<LrItem, Step> {
        let Self { table, sections, .. } = self;
        rules! {
            Init: => Top(Row::State(Table::INITIAL), Pos::START);

            Split: {Top(q, j)}, r in table.large_parts(q) => Top(r, j);

            Shift: {Top(q, j)}, &(a, k) in table.terminals(j) => Top(table.goto(q, a)?, k);

            Reduce: {Top(q, j)}, tau in table.reductions(q), s in sections.starts(tau)
                => Popping(s, j, j, Gap::NONE);
        }
    }

    fn pop(&self) -> impl Rule<LrItem, Step> {
        let Self { g, sections, .. } = self;
        rules! {
            PopWord: Popping(s, k, j, f), (v, t) in sections.words(s), (step, i) in g.scans_back(v, k)
                => self.popped(t, i, j, f) @ step;

            PopNode: Popping(s, k, j, f), (n, t) in sections.nodes(s),
                Adjoined(n, i, k, h), if g.side(n) != Side::Middle
                => self.popped(t, i, j, f.or(h));

            PopHead: Popping(s, k, j, f), if sections.has_heads(s),
                Adjoined(n, i, k, h), (s, t) in sections.heads(n)
                => self.popped(t, i, j, f.or(h));

            PopRoot: Popping(s, j, j, Gap::NONE), if sections.has_roots(s),
                Reduced(root, i, j, f), (s, t) = sections.above(root)?
                => self.popped(t, i, j, f) @ Step::pass(root);

            PopSubst: Popping(s, k, j, f), (n, t) in sections.substitutions(s),
                Reduced(alpha, i, k, Gap::NONE), if g.is_initial(alpha), g.label(n) = g.label(alpha)
                => self.popped(t, i, j, f) @ Step::attach(n);

            PopFoot: Popping(s, q, j, Gap::NONE), (bottom, t) in sections.feet(s),
                {Foot(site, p, q)}, g.label(bottom) = g.label(site), if g.takes(site, bottom)
                => self.popped(t, p, j, Gap::new(p, q)) @ Step::pass(bottom);

            Unstack: Reduced(n, p, q, f), if g.kind(n) == Kind::Inner,
                Reduced(beta, i, j, Gap::new(p, q)), if g.is_auxiliary(beta),
                g.label(n) = g.label(beta), if g.takes(n, beta)
                => Adjoined(n, i, j, f) @ Step::attach(n);
        }
    }

    /// The three goto functions, each from the states that are exposed where a reduction began. What
    /// spans no token needs none, since the closure has passed it.
    fn goto(&self) -> impl Rule<LrItem, Step> {
        let Self { g, table, .. } = self;
        rules! {
            Goto: {Top(q, i)}, (n, goto) in table.nodes(q), {Adjoined(n, i, j, _)}, if i < j
                => Top(table.target(goto)?, j);

            "Goto⊥": {Top(q, i)}, (x, goto) in table.feet(q),
                {Reduced(n, i, j, _)}, if i < j, if g.kind(n) == Kind::Inner,
                site = g.alike(n), x = table.pushed_for(site)?
                => Top(table.target(goto)?, j), Foot(site, i, j);

            "Empty⊥": {Reduced(n, j, j, _)}, if g.kind(n) == Kind::Inner, site = g.alike(n)
                => Foot(site, j, j);

            GotoSubst: {Top(q, i)}, (x, goto) in table.labels(q),
                {Reduced(alpha, i, j, Gap::NONE)}, if i < j, if g.is_initial(alpha),
                x = table.pushed_for(alpha)?
                => Top(table.target(goto)?, j);
        }
    }
}
