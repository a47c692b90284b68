//! The states.

use deduct_core::Item;
use deduct_tag::schema::{Gap, Pos, SelectedNode, Selection};

use crate::moves::{DotsId, Due, Moves};

/// A state with the cell tᵢⱼ that it is in, and its fl and fr.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Item)]
pub(crate) enum State {
    /// Some of n is still to be analysed.
    Open(Due, DotsId, Pos, Pos, Gap),
    /// All of n is, before adjunction at n.
    #[deduct(notation = "[{0}, below, {3}] ∈ t({1}, {2})")]
    Below(SelectedNode, Pos, Pos, Gap),
    /// The same after adjunction.
    #[deduct(notation = "[{0}, above, {3}] ∈ t({1}, {2})")]
    Above(SelectedNode, Pos, Pos, Gap),
}

/// A larger matrix takes longer to clear than it saves.
const MOST_SLOTS: usize = 1 << 18;

/// The paper's recognition matrix, as a place in the engine's chart for each state without a gap.
///
/// Predictions to the left go back to finished stages. The chart then cannot size one stage's hash
/// table by the last, and on short sentences would spend much of its time growing them.
#[derive(Clone, Copy)]
pub(crate) struct Matrix {
    nodes: usize,
    per_cell: usize,
}

impl Matrix {
    /// The matrix, if it is small.
    pub(crate) fn new(g: &Selection, moves: &Moves) -> Option<Self> {
        let nodes = g.nodes().len();
        let (cells, per_cell) = (Self::cell(g.end(), g.end()) + 1, 2 * nodes + moves.len());
        (cells.checked_mul(per_cell)? <= MOST_SLOTS).then_some(Self { nodes, per_cell })
    }

    #[inline(always)]
    fn cell(i: Pos, j: Pos) -> usize {
        j.index() * (j.index() + 1) / 2 + i.index()
    }

    #[inline(always)]
    pub(crate) fn slot(self, state: &State) -> Option<usize> {
        let (number, i, j) = match *state {
            State::Below(n, i, j, Gap::NONE) => (n.index(), i, j),
            State::Above(n, i, j, Gap::NONE) => (self.nodes + n.index(), i, j),
            State::Open(_, s, i, j, Gap::NONE) => (2 * self.nodes + s.index(), i, j),
            _ => return None,
        };
        Some(Self::cell(i, j) * self.per_cell + number)
    }
}
