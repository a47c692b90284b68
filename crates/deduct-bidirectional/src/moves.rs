//! The moves of the dots, worked out once for the trees of a sentence.
//!
//! Only one procedure applies to each pair of dots, so the pairs of a production form a row.

use std::iter::successors;

use deduct_core::{Field, Meter, Stop};
use deduct_tag::schema::{Gap, Kind, Pos, Production, SelectedNode, Selection, Side};

use crate::dots::{Dots, Procedure};
use crate::state::State;

/// The number of some [`Dots`] that can still move.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Field)]
pub(crate) struct DotsId(u32);

impl DotsId {
    #[inline(always)]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// Where a move leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Field)]
pub(crate) enum Next {
    Open(Due, DotsId),
    /// \[n, n, left, n, right\]
    Below(SelectedNode),
}

impl Next {
    /// The state in tᵢⱼ.
    #[inline(always)]
    pub(crate) fn state(self, i: Pos, j: Pos, gap: Gap) -> State {
        match self {
            Self::Open(due, dots) => State::Open(due, dots, i, j, gap),
            Self::Below(n) => State::Below(n, i, j, gap),
        }
    }
}

/// The case of the one procedure that applies to some dots. A state carries it, so that the other
/// rules pass the state by at a glance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Field)]
pub(crate) enum Due {
    MoveDotLeft,
    LeftSubtree,
    LeftWord,
    LeftFoot,
    LeftSubstitution,
    MoveDotRight,
    RightSubtree,
    RightWord,
    RightFoot,
    RightSubstitution,
}

impl Due {
    /// The case of `procedure`, and the node that its dot crosses. For a foot that is ⊥.
    #[inline(always)]
    fn new(g: &Selection, procedure: Procedure) -> (Self, Option<SelectedNode>) {
        use Due::*;
        let (m, [subtree, word, foot, substitution]) = match procedure {
            Procedure::MoveDotLeft => return (MoveDotLeft, None),
            Procedure::MoveDotRight => return (MoveDotRight, None),
            Procedure::LeftExpander(m) => (m, [LeftSubtree, LeftWord, LeftFoot, LeftSubstitution]),
            Procedure::RightExpander(m) => {
                (m, [RightSubtree, RightWord, RightFoot, RightSubstitution])
            }
        };
        match (bottom(g, m), g.kind(m)) {
            (Some(bottom), _) => (foot, Some(bottom)),
            (None, Kind::Word | Kind::Empty) => (word, Some(m)),
            (None, Kind::Substitution) => (substitution, Some(m)),
            (None, _) => (subtree, Some(m)),
        }
    }
}

/// ⊥, if a dot that crosses `m` jumps over the foot. A foot that takes no adjunction is a leaf, as
/// in the paper; any other is a subtree with ⊥ as its leaf.
#[inline(always)]
fn bottom(g: &Selection, m: SelectedNode) -> Option<SelectedNode> {
    let plain = g.is_on_spine(m) && g.is_optional(m) && !g.is_adjoinable(m);
    let leaf = if plain { g.children(g.productions(m)[0])[0] } else { m };
    (g.kind(leaf) == Kind::Bottom).then_some(leaf)
}

struct Move {
    crosses: Option<SelectedNode>,
    next: Next,
}

pub(crate) struct Moves {
    /// By [`DotsId`].
    moves: Vec<Move>,
    /// Where each row begins, in ascending order.
    rows: Vec<(DotsId, Production)>,
    /// By production, the beginning of its row.
    firsts: Vec<Option<Next>>,
    /// By middle node, the beginning of the row that it leads.
    rounds: Vec<Option<Next>>,
}

impl Moves {
    pub(crate) fn new(g: &Selection, meter: &mut Meter) -> Result<Self, Stop> {
        let productions = || g.nodes().flat_map(|n| g.productions(n)).copied();
        let count = productions().count();
        meter.hold(2 * size_of::<Move>() * g.dots().len())?;
        meter.hold(2 * size_of::<Option<Next>>() * (count + g.nodes().len()))?;
        let mut moves = Self {
            moves: Vec::with_capacity(2 * g.dots().len()),
            rows: Vec::with_capacity(count),
            firsts: vec![None; count],
            rounds: vec![None; g.nodes().len()],
        };
        for n in productions() {
            meter.tick(g.children(n).len(), || 0)?;
            let first = Some(moves.add_row(g, n));
            moves.firsts[n.index()] = first;
            if let Some(child) = g.children(n).iter().find(|&&child| g.side(child) == Side::Middle)
            {
                moves.rounds[child.index()] = first;
            }
        }
        Ok(moves)
    }

    /// Adds the moves of `n`, and returns where they begin.
    #[inline(always)]
    fn add_row(&mut self, g: &Selection, n: Production) -> Next {
        let (start, done) = (self.moves.len(), Next::Below(g.parent(n)));
        self.rows.push((DotsId(start as u32), n));
        let (mut first, mut dots) = (done, Dots::first(g, n));
        while let Some((procedure, after)) = dots.next(g) {
            let (due, crosses) = Due::new(g, procedure);
            let this = Next::Open(due, DotsId(self.moves.len() as u32));
            match self.moves[start..].last_mut() {
                Some(previous) => previous.next = this,
                None => first = this,
            }
            self.moves.push(Move { crosses, next: done });
            dots = after;
        }
        first
    }

    /// The number of [`DotsId`]s.
    pub(crate) fn len(&self) -> usize {
        self.moves.len()
    }

    /// The dots with this number. Only traces need them, so they are not kept.
    pub(crate) fn dots(&self, g: &Selection, s: DotsId) -> Option<Dots> {
        let &(start, n) = self.rows[..self.rows.partition_point(|row| row.0.0 <= s.0)].last()?;
        let mut row = successors(Some(Dots::first(g, n)), |dots| Some(dots.next(g)?.1));
        row.nth((s.0 - start.0) as usize)
    }

    /// The node that an expander moves a dot over: ldot, or rdot.
    #[inline(always)]
    pub(crate) fn crosses(&self, s: DotsId) -> Option<SelectedNode> {
        self.moves[s.index()].crosses
    }

    /// The dots after the move that is due.
    #[inline(always)]
    pub(crate) fn next(&self, s: DotsId) -> Next {
        self.moves[s.index()].next
    }

    /// \[n, n, right, n, right\] for a left node, and \[n, n, left, n, left\] for a right node.
    #[inline(always)]
    pub(crate) fn predicted(&self, n: Production) -> Option<Next> {
        self.firsts[n.index()]
    }

    /// \[father(n), n, left, n, right\], if `n` is a middle node with a father. It has only one.
    #[inline(always)]
    pub(crate) fn round(&self, n: SelectedNode) -> Option<Next> {
        self.rounds[n.index()]
    }
}
