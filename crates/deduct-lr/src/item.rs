//! The items of the tabulation.

use deduct_core::Item;
use deduct_tag::schema::{Gap, Kind, Pos, SelectedNode, Selection};

use crate::table::StateId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Item)]
pub(crate) enum LrItem {
    #[deduct(notation = "[q{0}, {1}]")]
    Top(StateId, Pos),
    /// τ, and M.
    Popping(SelectedNode, SelectedNode, Pos, Pos, Gap),
    /// Trees that attach at the same nodes have one ⊤ here.
    Reduced(SelectedNode, Pos, Pos, Gap),
    /// It stands for all nodes that take the same trees.
    #[deduct(notation = "[⊥ for {0}, {1}, {2}]")]
    Foot(SelectedNode, Pos, Pos),
    #[deduct(notation = "[{0}, {1}, {2} | {3}]")]
    Adjoined(SelectedNode, Pos, Pos, Gap),
}

impl LrItem {
    pub(crate) fn notation(&self, g: &Selection) -> String {
        let tau = |tau| match g.kind(tau) {
            Kind::Top => g.node_notation(tau),
            _ => format!("({})", g.node_notation(tau)),
        };
        match *self {
            Self::Popping(root, next, i, j, gap) => {
                format!("[{}, {}, {i}, {j} | {gap}]", tau(root), g.node_notation(next))
            }
            Self::Reduced(root, i, j, gap) => format!("[{}, {i}, {j} | {gap}]", tau(root)),
            _ => g.notation(self),
        }
    }
}
