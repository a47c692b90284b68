//! The table's entries that apply to one sentence.

use std::cell::{Cell, OnceCell, RefCell};
use std::ops::Range;
use std::sync::Arc;

use deduct_core::{Meter, Stop};
use deduct_tag::schema::{Pos, SelectedNode, Selection};
use smallvec::SmallVec;

use crate::HashMap;
use crate::instances::Instances;
use crate::table::{Entries, Row, Symbol, Table};

/// An entry of a goto function. Its state is not built until the move is made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Move(u32);

pub(crate) struct Actions<'a> {
    table: &'a Table,
    instances: Instances<'a>,
    known: RefCell<Known>,
    /// One firing can build a row as large as the grammar, so the engine's checks come too seldom.
    meter: RefCell<Meter>,
    /// The limit that was met. From then on, new rows are empty.
    stop: &'a Cell<Option<Stop>>,
}

/// The rows that the sentence has reached, so that each is fetched and sifted once.
#[derive(Default)]
struct Known {
    rows: HashMap<Row, Sifted>,
    large_parts: Vec<Row>,
    reductions: Vec<SelectedNode>,
    nodes: Vec<(SelectedNode, Move)>,
    feet: Vec<(Symbol, Move)>,
    labels: Vec<(Symbol, Move)>,
    /// By move: its row and symbol, and its target once that has been looked up.
    moves: Vec<(Row, Symbol, OnceCell<Option<Row>>)>,
    /// The bytes by which the sentence has made the table grow.
    grown: usize,
}

impl Known {
    fn bytes(&self) -> usize {
        fn of<T>(list: &Vec<T>) -> usize {
            size_of::<T>() * list.capacity()
        }
        let lists = of(&self.large_parts) + of(&self.reductions) + of(&self.nodes);
        let lists = lists + of(&self.feet) + of(&self.labels) + of(&self.moves);
        self.grown + lists + size_of::<(Row, Sifted)>() * self.rows.capacity()
    }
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
    pub(crate) fn new(
        g: &'a Selection,
        table: &'a Table,
        stop: &'a Cell<Option<Stop>>,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        let instances = Instances::new(g, table.alphabet(), meter)?;
        Ok(Self { table, instances, known: RefCell::default(), meter: meter.clone().into(), stop })
    }

    /// What the rows that the sentence has reached take.
    pub(crate) fn bytes(&self) -> usize {
        self.known.borrow().bytes()
    }

    /// The rows that a state has in common with others.
    pub(crate) fn large_parts(&self, q: Row) -> impl Iterator<Item = Row> {
        self.read(q, |row| row.large_parts.clone()).map(|k| self.known.borrow().large_parts[k])
    }

    /// The paper's reductions(q), as far as the sentence selects them.
    pub(crate) fn reductions(&self, q: Row) -> impl Iterator<Item = SelectedNode> {
        self.read(q, |row| row.reductions.clone()).map(|k| self.known.borrow().reductions[k])
    }

    /// The selected nodes on which `q` moves.
    pub(crate) fn nodes(&self, q: Row) -> impl Iterator<Item = (SelectedNode, Move)> {
        self.read(q, |row| row.nodes.clone()).map(|k| self.known.borrow().nodes[k])
    }

    /// Each ⊥ on which `q` moves.
    pub(crate) fn feet(&self, q: Row) -> impl Iterator<Item = (Symbol, Move)> {
        self.read(q, |row| row.feet.clone()).map(|k| self.known.borrow().feet[k])
    }

    /// The labels of the substitution nodes on which `q` moves.
    pub(crate) fn labels(&self, q: Row) -> impl Iterator<Item = (Symbol, Move)> {
        self.read(q, |row| row.labels.clone()).map(|k| self.known.borrow().labels[k])
    }

    /// goto, goto⊥ or the goto for substitution.
    #[inline]
    pub(crate) fn goto(&self, q: Row, symbol: Symbol) -> Option<Row> {
        self.read(q, |row| row.entries.goto(self.table, symbol))
    }

    /// The state that a move leads to.
    #[inline]
    pub(crate) fn target(&self, Move(index): Move) -> Option<Row> {
        let (q, symbol, target) = &self.known.borrow().moves[index as usize];
        *target.get_or_init(|| self.goto(*q, *symbol))
    }

    /// The terminals that the token after `at` may be, each with the position after it.
    pub(crate) fn terminals(&self, at: Pos) -> &[(Symbol, Pos)] {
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
        let (entries, grown) = match self.stop.get() {
            None => self.table.entries(q),
            Some(_) => (Arc::new(Entries::none()), 0),
        };
        let known = &mut *self.known.borrow_mut();
        known.grown += grown;
        let parts = entries.large_parts.iter().copied().map(Row::Part);
        let mut reduced = SmallVec::<[_; 32]>::new();
        entries.reductions.iter().for_each(|&tau| reduced.extend(instances.reduced(tau)));
        reduced.sort_unstable();
        reduced.dedup();

        let starts = [known.nodes.len(), known.feet.len(), known.labels.len()];
        for &x in &entries.symbols {
            let goto = Move(known.moves.len() as u32);
            if alphabet.is_foot(x) {
                known.feet.push((x, goto));
            } else if alphabet.is_label(x) {
                known.labels.push((x, goto));
            } else if instances.nodes(x).next().is_some() {
                known.nodes.extend(instances.nodes(x).map(|node| (node, goto)));
            } else {
                continue;
            }
            known.moves.push((q, x, OnceCell::new()));
        }
        let work =
            grown / 16 + entries.symbols.len() + reduced.len() + known.nodes.len() - starts[0];
        let stop = self.meter.borrow_mut().tick(work, || known.bytes()).err();
        self.stop.set(self.stop.get().or(stop));
        let sifted = Sifted {
            large_parts: append(&mut known.large_parts, parts),
            reductions: append(&mut known.reductions, reduced.into_iter()),
            nodes: starts[0]..known.nodes.len(),
            feet: starts[1]..known.feet.len(),
            labels: starts[2]..known.labels.len(),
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
