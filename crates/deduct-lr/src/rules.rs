//! The automaton's steps as inference rules.

use std::cell::RefCell;
use std::sync::Arc;

use deduct_core::{Rule, Schema, rules};
use deduct_tag::schema::{Gap, Kind, Pos, SelectedNode, Selection, Step};

use crate::HashMap;
use crate::cross_section::CrossSections;
use crate::item::LrItem::{self, Adjoined, Foot, Popping, Reduced, Top};
use crate::table::{Alphabet, Parts, State, StateId, Symbol, Table};

pub(crate) struct System<'a> {
    g: &'a Selection,
    table: &'a Table,
    sections: CrossSections<'a>,
    /// By symbol, whether a reduction in this sentence can push it.
    pushed: Vec<bool>,
    /// The closures that were looked up, so that the table's lock is taken once for each.
    closures: RefCell<HashMap<StateId, Arc<State>>>,
    /// The same for their large parts alone.
    large_parts: RefCell<HashMap<StateId, Arc<State>>>,
    /// The first state that was seen with each list of large parts.
    firsts: RefCell<HashMap<Parts, StateId>>,
}

impl Schema for System<'_> {
    type Item = LrItem;
    type Label = Step;

    fn rules(&self) -> impl Rule<LrItem, Step> {
        (self.shift_and_reduce(), self.pop(), [false, true].map(|shared| self.goto(shared)))
    }

    fn is_goal(&self, item: &LrItem) -> bool {
        matches!(*item, Reduced(tau, Pos::START, j, _) if j == self.g.end() && self.g.is_start(tau))
    }

    fn notation(&self, item: &LrItem) -> String {
        item.notation(self.g)
    }
}

impl<'a> System<'a> {
    pub(crate) fn new(g: &'a Selection, table: &'a Table) -> Self {
        let sections = CrossSections::new(g, table.alphabet());
        let mut system = Self {
            g,
            table,
            sections,
            pushed: Vec::new(),
            closures: RefCell::default(),
            large_parts: RefCell::default(),
            firsts: RefCell::default(),
        };
        let mut pushed = vec![false; table.alphabet().len()];
        for node in g.nodes().filter(|&node| g.is_adjoinable(node) || g.kind(node) == Kind::Top) {
            let own = g.is_adjoinable(node).then(|| Alphabet::node(g.origin(node).id()));
            system
                .pushed_for(node)
                .into_iter()
                .chain(own)
                .for_each(|symbol| pushed[symbol.0 as usize] = true);
        }
        system.pushed = pushed;
        system
    }

    /// What the reduction of a subtree or an initial tree pushes: ⊥, or its label.
    fn pushed_for(&self, tau: SelectedNode) -> Option<Symbol> {
        let (origin, alphabet) = (self.g.origin(tau), self.table.alphabet());
        match self.g.kind(tau) {
            Kind::Top if self.g.is_on_spine(tau) => None,
            Kind::Top => alphabet.attachments(origin.tree()).first().copied(),
            _ => alphabet.foot(origin.id()),
        }
    }

    fn closure(&self, q: StateId) -> Arc<State> {
        self.closures.borrow_mut().entry(q).or_insert_with(|| self.table.closure(q)).clone()
    }

    /// The state that goto starts from. The large parts of a state are `shared`: they are filed once,
    /// under the first state that has them.
    fn exposed(&self, q: StateId, shared: bool) -> StateId {
        if !shared {
            return q;
        }
        *self.firsts.borrow_mut().entry(self.closure(q).large_ids()).or_insert(q)
    }

    /// The symbols of one kind that this sentence can push on the small or the `shared` parts of `q`.
    fn moves(&self, q: StateId, shared: bool, is_wanted: impl Fn(Symbol) -> bool) -> Vec<Symbol> {
        self.closure(q).symbols(shared, |x| self.pushed[x.0 as usize] && is_wanted(x))
    }

    fn target(&self, q: StateId, shared: bool, x: Symbol) -> Option<StateId> {
        if !shared {
            return self.table.goto(&self.closure(q), x);
        }
        let mut large_parts = self.large_parts.borrow_mut();
        let state = large_parts.entry(q).or_insert_with(|| Arc::new(self.closure(q).large_parts()));
        self.table.goto(state, x)
    }

    /// The reduction of `tau` once `symbol` is popped too.
    #[inline(always)]
    fn popped(&self, tau: SelectedNode, symbol: SelectedNode, i: Pos, j: Pos, gap: Gap) -> LrItem {
        match self.sections.after(tau, symbol) {
            Some(next) => Popping(tau, next, i, j, gap),
            None if self.g.kind(tau) == Kind::Top => Reduced(self.g.alike(tau), i, j, gap),
            None => Reduced(tau, i, j, gap),
        }
    }

    fn shift_and_reduce(&self) -> impl Rule<LrItem, Step> {
        let Self { g, sections, .. } = self;
        rules! {
            Init: => Top(Table::INITIAL, Pos::START);

            Shift: {Top(q, j)}, k = j.through(g.end()).nth(1)?, &a in sections.terminals(j)
                => Top(self.target(q, false, a)?, k);

            Reduce: {Top(q, j)}, (reduction, _) in self.closure(q).reductions(), &tau in sections.instances(reduction)
                => Popping(tau, sections.start(tau)?, j, j, Gap::NONE);
        }
    }

    fn pop(&self) -> impl Rule<LrItem, Step> {
        let Self { g, sections, .. } = self;
        let leaf = |m| sections.symbols(m).last();
        rules! {
            PopWord: Popping(tau, m, k, j, f), v = leaf(m)?, (step, i) = g.scan_back(v, k)?
                => self.popped(tau, v, i, j, f) @ step;

            PopNode: Popping(tau, m, k, j, f), n in sections.symbols(m), if g.is_adjoinable(n),
                Adjoined(n, i, k, h)
                => self.popped(tau, n, i, j, f.or(h));

            PopSubst: Popping(tau, m, k, j, f), n = leaf(m)?, if g.kind(n) == Kind::Substitution,
                Reduced(alpha, i, k, Gap::NONE), if g.is_initial(alpha), g.label(n) = g.label(alpha)
                => self.popped(tau, n, i, j, f) @ Step::attach(n);

            PopFoot: Popping(tau, m, q, j, Gap::NONE), bottom = leaf(m)?, if g.kind(bottom) == Kind::Bottom,
                {Foot(site, p, q)}, g.label(bottom) = g.label(site), if g.takes(site, bottom)
                => self.popped(tau, bottom, p, j, Gap::new(p, q)) @ Step::pass(bottom);

            Unstack: Reduced(n, p, q, f), if g.kind(n) == Kind::Inner,
                Reduced(beta, i, j, Gap::new(p, q)), if g.is_auxiliary(beta),
                g.label(n) = g.label(beta), if g.takes(n, beta)
                => Adjoined(n, i, j, f) @ Step::attach(n);
        }
    }

    /// The three goto functions, each from the states that are exposed where a reduction began.
    fn goto(&self, shared: bool) -> impl Rule<LrItem, Step> {
        let (g, alphabet) = (self.g, self.table.alphabet());
        let (is_node, is_foot) = (|x| alphabet.is_node(x), |x| alphabet.is_foot(x));
        let is_label = move |x| !is_node(x) && !is_foot(x);
        let [goto, goto_foot, goto_subst] = match shared {
            false => ["Goto", "Goto⊥", "GotoSubst"],
            true => ["Goto (shared)", "Goto⊥ (shared)", "GotoSubst (shared)"],
        };
        rules! {
            (goto): {Top(top, i)}, q = self.exposed(top, shared), x in self.moves(q, shared, is_node),
                {Adjoined(n, i, j, _)}, x = Alphabet::node(g.origin(n).id())
                => Top(self.target(q, shared, x)?, j);

            (goto_foot): {Top(top, i)}, q = self.exposed(top, shared), x in self.moves(q, shared, is_foot),
                {Reduced(n, i, j, _)}, if g.kind(n) == Kind::Inner, x = self.pushed_for(n)?, site = g.alike(n)
                => Top(self.target(q, shared, x)?, j), Foot(site, i, j);

            (goto_subst): {Top(top, i)}, q = self.exposed(top, shared), x in self.moves(q, shared, is_label),
                {Reduced(alpha, i, j, _)}, if g.kind(alpha) == Kind::Top, x = self.pushed_for(alpha)?
                => Top(self.target(q, shared, x)?, j);
        }
    }
}
