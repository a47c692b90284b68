//! The two dots of a state, and how the procedures move them.

use deduct_tag::schema::{Kind, Production, SelectedNode, Selection, Side};

use self::Place::{Child, Father};
use self::Position::{Left, Right};

/// The paper's ldot and rdot: n itself, or one of its children.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Place {
    Father,
    Child(u32),
}

/// The paper's lpos and rpos: the side of its node on which a dot is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Position {
    Left,
    Right,
}

/// \[n, ldot, lpos, rdot, rpos\], where n comes with one list of its children.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Dots {
    n: Production,
    ldot: Place,
    lpos: Position,
    rdot: Place,
    rpos: Position,
}

/// The procedure that applies to a state. An expander comes with the child that its dot crosses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Procedure {
    LeftExpander(SelectedNode),
    RightExpander(SelectedNode),
    MoveDotLeft,
    MoveDotRight,
}

impl Dots {
    /// The dots with which the analysis of n begins: round the child that leads to the anchor, or
    /// else on that side of n which faces the anchor.
    #[inline(always)]
    pub(crate) fn first(g: &Selection, n: Production) -> Self {
        let middle = g.children(n).iter().position(|&child| g.side(child) == Side::Middle);
        let (dot, lpos, rpos) = match middle {
            Some(k) => (Child(k as u32), Left, Right),
            None if g.side(g.parent(n)) == Side::Left => (Father, Right, Right),
            None => (Father, Left, Left),
        };
        Self { n, ldot: dot, lpos, rdot: dot, rpos }
    }

    /// The one procedure that may move these dots, and where it puts them. This stands in for the
    /// paper's marker. The steps that can fail come first, and the guess at the foot after them.
    #[inline(always)]
    pub(crate) fn next(self, g: &Selection) -> Option<(Procedure, Self)> {
        // ⊤ is not the paper's, and is done as soon as the root is.
        if g.kind(g.parent(self.n)) == Kind::Top {
            return None;
        }
        let children = g.children(self.n);
        let waits_on_right = match (self.rdot, self.rpos) {
            (Child(k), Right) => k as usize + 1 < children.len(),
            (_, rpos) => rpos == Left,
        };
        let left_can_wait = match (self.ldot, self.lpos) {
            (Child(k), Left) => k == 0 || g.is_on_spine(children[k as usize - 1]),
            (_, lpos) => lpos == Left,
        };
        if waits_on_right && left_can_wait {
            self.rightwards(children)
        } else {
            self.leftwards(children).or_else(|| self.rightwards(children))
        }
    }

    /// Procedure 1, and the three cases of Procedure 3.
    #[inline(always)]
    fn leftwards(self, children: &[SelectedNode]) -> Option<(Procedure, Self)> {
        use Procedure::{LeftExpander, MoveDotLeft};
        let rightmost = children.len() as u32 - 1;
        let (procedure, ldot, lpos) = match (self.ldot, self.lpos) {
            (Child(k), Right) => (LeftExpander(children[k as usize]), Child(k), Left),
            (Father, Right) => (MoveDotLeft, Child(rightmost), Right),
            (Child(k), Left) if k > 0 => (MoveDotLeft, Child(k - 1), Right),
            (Child(_), Left) => (MoveDotLeft, Father, Left),
            (Father, Left) => return None,
        };
        Some((procedure, Self { ldot, lpos, ..self }))
    }

    /// Procedure 2, and the three cases of Procedure 4.
    #[inline(always)]
    fn rightwards(self, children: &[SelectedNode]) -> Option<(Procedure, Self)> {
        use Procedure::{MoveDotRight, RightExpander};
        let rightmost = children.len() as u32 - 1;
        let (procedure, rdot, rpos) = match (self.rdot, self.rpos) {
            (Child(k), Left) => (RightExpander(children[k as usize]), Child(k), Right),
            (Father, Left) => (MoveDotRight, Child(0), Left),
            (Child(k), Right) if k < rightmost => (MoveDotRight, Child(k + 1), Left),
            (Child(_), Right) => (MoveDotRight, Father, Right),
            (Father, Right) => return None,
        };
        Some((procedure, Self { rdot, rpos, ..self }))
    }

    /// The five components, as the paper writes them.
    pub(crate) fn notation(self, g: &Selection) -> String {
        let dot = |place, position| {
            let node = match place {
                Father => g.parent(self.n),
                Child(k) => g.children(self.n)[k as usize],
            };
            format!(
                "{}, {}",
                g.node_notation(node),
                if position == Left { "left" } else { "right" }
            )
        };
        let (left, right) = (dot(self.ldot, self.lpos), dot(self.rdot, self.rpos));
        format!("{}, {left}, {right}", g.parent_notation(self.n))
    }
}
