//! The table's entries that apply to one sentence.

use std::cell::RefCell;
use std::ops::Range;
use std::sync::Arc;

use deduct_tag::schema::{Pos, SelectedNode, Selection};
use smallvec::SmallVec;

use crate::HashMap;
use crate::instances::Instances;
use crate::table::{Entries, Row, Symbol, Table};

pub(crate) struct Actions<'a> {
    table: &'a Table,
    instances: Instances<'a>,
    known: RefCell<Known>,
}

/// The rows that the sentence has reached, so that each is fetched and sifted once.
#[derive(Default)]
struct Known {
    rows: HashMap<Row, Sifted>,
    large_parts: Vec<Row>,
    reductions: Vec<SelectedNode>,
    nodes: Vec<(SelectedNode, Symbol)>,
    feet: Vec<Symbol>,
    labels: Vec<Symbol>,
}

/// A row, and its places in the lists of [`Known`].
struct Sifted {
    entries: Arc<Entries>,
    large_parts: Range<usize>,
    reductions: Range<usize>,
    nodes: Range<usize>,
    feet: Range<usize>,
    labels: Range<usize>,
}

impl<'a> Actions<'a> {
    pub(crate) fn new(g: &'a Selection, table: &'a Table) -> Self {
        Self { table, instances: Instances::new(g, table.alphabet()), known: RefCell::default() }
    }

    /// The rows that a state has in common with others.
    pub(crate) fn large_parts(&self, q: Row) -> impl Iterator<Item = Row> {
        self.read(q, |row| row.large_parts.clone()).map(|k| self.known.borrow().large_parts[k])
    }

    /// The paper's reductions(q), as far as the sentence selects them.
    pub(crate) fn reductions(&self, q: Row) -> impl Iterator<Item = SelectedNode> {
        self.read(q, |row| row.reductions.clone()).map(|k| self.known.borrow().reductions[k])
    }

    /// The selected nodes on which `q` moves, each with its symbol.
    pub(crate) fn nodes(&self, q: Row) -> impl Iterator<Item = (SelectedNode, Symbol)> {
        self.read(q, |row| row.nodes.clone()).map(|k| self.known.borrow().nodes[k])
    }

    /// Each ⊥ on which `q` moves.
    pub(crate) fn feet(&self, q: Row) -> impl Iterator<Item = Symbol> {
        self.read(q, |row| row.feet.clone()).map(|k| self.known.borrow().feet[k])
    }

    /// The labels of the substitution nodes on which `q` moves.
    pub(crate) fn labels(&self, q: Row) -> impl Iterator<Item = Symbol> {
        self.read(q, |row| row.labels.clone()).map(|k| self.known.borrow().labels[k])
    }

    /// goto, goto⊥ or the goto for substitution.
    #[inline]
    pub(crate) fn goto(&self, q: Row, symbol: Symbol) -> Option<Row> {
        self.read(q, |row| row.entries.goto(self.table, symbol))
    }

    /// The terminals that the token after `at` may be.
    pub(crate) fn terminals(&self, at: Pos) -> &[Symbol] {
        self.instances.terminals(at)
    }

    /// What the reduction of a subtree or an initial tree pushes: ⊥, or its label.
    #[inline]
    pub(crate) fn pushed_for(&self, tau: SelectedNode) -> Option<Symbol> {
        self.instances.pushed_for(tau)
    }

    #[inline]
    fn read<T>(&self, q: Row, read: impl FnOnce(&Sifted) -> T) -> T {
        if let Some(row) = self.known.borrow().rows.get(&q) {
            return read(row);
        }
        self.sift(q);
        read(&self.known.borrow().rows[&q])
    }

    fn sift(&self, q: Row) {
        let (alphabet, instances) = (self.table.alphabet(), &self.instances);
        let (entries, known) = (self.table.entries(q), &mut *self.known.borrow_mut());
        let (nodes, others) =
            entries.symbols.split_at(entries.symbols.partition_point(|&x| alphabet.is_node(x)));
        let others = || others.iter().copied();
        let parts = entries.large_parts.iter().copied().map(Row::Part);
        let mut reduced = SmallVec::<[_; 32]>::new();
        entries.reductions.iter().for_each(|&tau| reduced.extend(instances.reduced(tau)));
        reduced.sort_unstable();
        reduced.dedup();
        let nodes = nodes.iter().flat_map(|&x| instances.nodes(x).map(move |node| (node, x)));
        let sifted = Sifted {
            large_parts: append(&mut known.large_parts, parts),
            reductions: append(&mut known.reductions, reduced.into_iter()),
            nodes: append(&mut known.nodes, nodes),
            feet: append(&mut known.feet, others().filter(|&x| alphabet.is_foot(x))),
            labels: append(&mut known.labels, others().filter(|&x| alphabet.is_label(x))),
            entries,
        };
        known.rows.insert(q, sifted);
    }
}

fn append<T>(list: &mut Vec<T>, values: impl Iterator<Item = T>) -> Range<usize> {
    let start = list.len();
    list.extend(values);
    start..list.len()
}
