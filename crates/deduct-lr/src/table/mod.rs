//! The LR table.

mod alphabet;
mod closure;
mod graphviz;
mod nullable;
mod row;
mod states;
mod whole;

use std::fmt;
use std::sync::{Arc, OnceLock, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

pub(crate) use alphabet::{Alphabet, Symbol};
pub(crate) use closure::{Empties, Tau};
use deduct_tag::schema::Selection;
use deduct_tag::{Grammar, Limits, NodeId, Parser};
use row::Rows;
pub(crate) use row::{Entries, Row};
use states::States;
pub(crate) use states::{State, StateId};
pub use whole::{TableSize, TooLarge};

use crate::Lr;

/// The LR table of a grammar.
///
/// It begins with the initial state, and grows as parsing reaches others, or all at once by
/// [`complete`](Self::complete). The grammar keeps it, so every parser and thread has the same one.
///
/// # Storage
///
/// Closure and goto distribute over union. So a state is stored as a short list of *parts*, which
/// are sets of items, and only parts have goto entries: goto(q, X) is the union of what q's parts
/// have for X. The thousands of items that a state predicts are one part, which most other states
/// have too. Nothing is collapsed that differs, so goto stays exact for each node.
///
/// # The schema's states
///
/// [`complete`](Self::complete), [`to_graphviz`](Self::to_graphviz) and the
/// [`Automaton`](crate::Automaton) have the paper's states. Those that [`Lr`] reaches are kept beside
/// them, since [they differ](crate#departures-from-the-paper) where nodes may be empty or are shared.
#[derive(Clone)]
pub struct Table {
    grammar: Grammar,
    shared: Arc<Shared>,
}

struct Shared {
    alphabet: Alphabet,
    states: RwLock<States>,
    rows: Rows,
    /// The tables of the tabulation, for trees that stand apart and for trees that share nodes.
    tabulated: [OnceLock<Arc<Shared>>; 2],
}

impl Shared {
    fn new(grammar: &Grammar, alphabet: Alphabet) -> Self {
        let states = RwLock::new(States::new(grammar));
        Self { alphabet, states, rows: Rows::default(), tabulated: Default::default() }
    }

    fn read(&self) -> RwLockReadGuard<'_, States> {
        self.states.read().unwrap_or_else(PoisonError::into_inner)
    }

    fn tabulated(&self) -> impl Iterator<Item = &Self> {
        self.tabulated.iter().filter_map(|table| Some(&**table.get()?))
    }
}

impl Table {
    /// The paper's q_in.
    pub(crate) const INITIAL: StateId = StateId(0);

    /// The table of `grammar`, as far as it has been built.
    pub fn of(grammar: &Grammar) -> Self {
        let shared = grammar.cached(|| Shared::new(grammar, Alphabet::new(grammar)));
        Self { grammar: grammar.clone(), shared }
    }

    /// The table that drives the tabulation on `trees`. Its closure passes whatever may be empty, with
    /// no set E, and its symbols are merged if the trees' nodes are.
    pub(crate) fn for_tabulation(trees: &Selection) -> Self {
        let Self { grammar, shared } = Self::of(trees.grammar());
        let shared = shared.tabulated[usize::from(trees.is_shared())].get_or_init(|| {
            let mut alphabet = shared.alphabet.clone();
            alphabet.skip_nullable(&grammar);
            if trees.is_shared() {
                alphabet.merge(&all_trees(&grammar));
            }
            Arc::new(Shared::new(&grammar, alphabet))
        });
        Self { grammar, shared: shared.clone() }
    }

    /// The number of states that have been reached so far, [the schema's](Self#the-schemas-states) too.
    pub fn states(&self) -> usize {
        // The initial state counts once.
        let tabulated: usize =
            self.shared.tabulated().map(|table| table.read().kernels.len() - 1).sum();
        self.read().kernels.len() + tabulated
    }

    /// Roughly the memory that the table takes so far.
    pub fn bytes(&self) -> usize {
        let tabulated: usize = self.shared.tabulated().map(|table| table.read().bytes()).sum();
        self.read().bytes() + tabulated
    }

    fn read(&self) -> RwLockReadGuard<'_, States> {
        self.shared.read()
    }

    fn write(&self) -> RwLockWriteGuard<'_, States> {
        self.shared.states.write().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn alphabet(&self) -> &Alphabet {
        &self.shared.alphabet
    }

    pub(crate) fn closure(&self, state: StateId) -> Arc<State> {
        let known = self.read().closures[state.0 as usize].clone();
        known.unwrap_or_else(|| self.write().closure(&self.grammar, self.alphabet(), state))
    }

    /// goto, goto⊥ or the goto for substitution, as `symbol` is a node or terminal, a ⊥ or a label.
    pub(crate) fn goto(&self, state: &State, symbol: Symbol) -> Option<StateId> {
        let targets = Some(state.targets(symbol)).filter(|targets| !targets.is_empty())?;
        let known = self.read().unions.get(&targets).copied();
        Some(known.unwrap_or_else(|| self.write().state(targets)))
    }

    /// The empty words in E.
    pub(crate) fn empties(&self, empties: Empties) -> Vec<NodeId> {
        self.read().passed.nodes(empties)
    }
}

/// Every tree of the grammar, unanchored and with nodes shared.
fn all_trees(grammar: &Grammar) -> Selection {
    let parser =
        Parser::new(grammar, Lr).unwrap_or_else(|_| unreachable!("LR admits every grammar"));
    let trees = parser.with_selection(false).with_limits(Limits::none()).select("");
    trees.unwrap_or_else(|_| unreachable!("there is no limit to meet"))
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Table").field("states", &self.states()).finish_non_exhaustive()
    }
}
