//! The items of the tabulation.

use deduct_core::Item;
use deduct_tag::schema::{Gap, Kind, Pos, SelectedNode, Selection};

use crate::cross_section::{Boundary, CrossSections};
use crate::table::Row;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Item)]
pub(crate) enum LrItem {
    #[deduct(notation = "[{0}, {1}]")]
    Top(Row, Pos),
    /// The state tells which τ is being reduced.
    Popping(Boundary, Pos, Pos, Gap),
    /// Trees that attach at the same nodes have one ⊤ here.
    Reduced(SelectedNode, Pos, Pos, Gap),
    /// It stands for all nodes that take the same trees.
    Foot(SelectedNode, Pos, Pos),
    #[deduct(notation = "[{0}, {1}, {2} | {3}]")]
    Adjoined(SelectedNode, Pos, Pos, Gap),
}

impl LrItem {
    pub(crate) fn notation(&self, g: &Selection, sections: &CrossSections) -> String {
        let tau = |tau, is_finished| match g.kind(tau) {
            Kind::Top if is_finished => g.alike_notation(tau),
            Kind::Top => g.node_notation(tau),
            _ => format!("({})", g.node_notation(tau)),
        };
        match *self {
            Self::Popping(s, i, j, gap) => {
                let (tau, s) = (tau(sections.tau(s), false), sections.notation(g, s));
                format!("[{tau}, {s}, {i}, {j} | {gap}]")
            }
            Self::Reduced(root, i, j, gap) => format!("[{}, {i}, {j} | {gap}]", tau(root, true)),
            Self::Foot(site, i, j) => format!("[⊥ for {}, {i}, {j}]", g.alike_notation(site)),
            _ => g.notation(self),
        }
    }
}
