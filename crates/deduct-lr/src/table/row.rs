//! The table's entries as the tabulation reads them: in rows, which many states can have in common.

use std::sync::{Arc, OnceLock, PoisonError, RwLock};

use deduct_core::Field;

use super::states::{PartId, Parts};
use super::{State, StateId, Symbol, Table, Tau};
use crate::HashMap;

/// What a new row takes in the table's indexes, with the kernel of its state.
const BYTES_PER_ROW: usize = 512;

/// Some entries of the table. A state with no large part has one row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Field)]
pub(crate) enum Row {
    /// Those of a state, other than its large parts.
    #[deduct(notation = "q{0}")]
    State(StateId),
    /// Those of one large part.
    #[deduct(notation = "r{0}")]
    Part(PartId),
}

/// The rows that have been read.
pub(super) type Rows = RwLock<HashMap<Row, Arc<Entries>>>;

/// What a [`Row`] holds.
pub(crate) struct Entries {
    items: State,
    /// The further rows of its state.
    pub(crate) large_parts: Parts,
    pub(crate) reductions: Box<[Tau]>,
    /// Those on which it moves, in order.
    pub(crate) symbols: Box<[Symbol]>,
    /// For each of them, goto. A state is not built until a sentence reaches it.
    targets: Box<[OnceLock<Option<StateId>>]>,
}

impl Entries {
    /// A row without an entry.
    pub(crate) fn none() -> Self {
        Self::new(State { parts: Default::default() }, Parts::new())
    }

    fn new(items: State, large_parts: Parts) -> Self {
        let mut symbols: Vec<_> = items.symbols().collect();
        symbols.sort();
        symbols.dedup();
        Self {
            reductions: items.reductions().into_iter().map(|(tau, _)| tau).collect(),
            targets: vec![OnceLock::new(); symbols.len()].into(),
            symbols: symbols.into(),
            items,
            large_parts,
        }
    }

    #[inline]
    pub(crate) fn goto(&self, table: &Table, symbol: Symbol) -> Option<Row> {
        let target = &self.targets[self.symbols.binary_search(&symbol).ok()?];
        target.get_or_init(|| table.goto(&self.items, symbol)).map(Row::State)
    }

    fn bytes(&self) -> usize {
        size_of::<(Row, Self)>()
            + size_of_val(&*self.reductions)
            + size_of_val(&*self.symbols)
            + size_of_val(&*self.targets)
    }
}

impl Table {
    /// Builds the rows of the initial state, which every sentence needs.
    pub(crate) fn prepare(&self) {
        let (entries, _) = self.entries(Row::State(Self::INITIAL));
        entries.large_parts.iter().for_each(|&part| _ = self.entries(Row::Part(part)));
    }

    /// With them come the bytes by which this call has made the table grow.
    pub(crate) fn entries(&self, row: Row) -> (Arc<Entries>, usize) {
        let rows = &self.shared.rows;
        if let Some(known) = rows.read().unwrap_or_else(PoisonError::into_inner).get(&row) {
            return (known.clone(), 0);
        }
        let mut rows = rows.write().unwrap_or_else(PoisonError::into_inner);
        let mut grown = 0;
        let entries =
            rows.entry(row).or_insert_with(|| Arc::new(self.build_entries(row, &mut grown)));
        (entries.clone(), grown)
    }

    fn build_entries(&self, row: Row, grown: &mut usize) -> Entries {
        let mut states = self.write();
        let before = states.bytes;
        let entries = match row {
            Row::State(id) => {
                let closure = states.closure(&self.grammar, self.alphabet(), id);
                Entries::new(closure.small_parts(), closure.large_ids())
            }
            Row::Part(id) => {
                let part = states.part(&self.grammar, self.alphabet(), id);
                Entries::new(State { parts: [part].into_iter().collect() }, Parts::new())
            }
        };
        states.bytes += entries.bytes();
        *grown = states.bytes - before + BYTES_PER_ROW;
        entries
    }
}
