//! The candidate trees as dotted productions.

use std::collections::HashMap;

use deduct_core::{Field, Position};

use crate::tree::{Node, Operation};

/// The number of a label.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Field)]
pub(crate) struct Label(u32);

/// A dot in the list of an inner node's children. The node itself goes by its last dot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Field)]
pub(crate) struct Dot {
    /// The position before the token whose tree it is in. Each token brings its own trees.
    pub(super) token: Position,
    pub(super) index: u32,
}

impl Dot {
    #[inline(always)]
    pub(super) fn advance(self) -> Self {
        Self { index: self.index + 1, ..self }
    }
}

/// What follows a dot.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Next {
    Anchor,
    Empty,
    Foot,
    Site(Label),
    Node(Dot),
    End,
}

/// Where what precedes a dot lies with respect to its tree's anchor.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Before,
    Over,
    After,
}

pub(super) struct DotData {
    pub(super) next: Next,
    pub(super) place: Place,
    pub(super) token: Position,
    /// The tree's number among the token's, and its cost.
    pub(super) tree: usize,
    pub(super) cost: f64,
    pub(super) label: Label,
    /// The node's number in its tree's preorder, and how many of its children precede the dot.
    pub(super) node: usize,
    pub(super) slot: usize,
    /// If the node is a root, how its tree attaches.
    pub(super) root: Option<Operation>,
}

/// Lays out the dots of one tree.
pub(super) struct Builder<'a, 'b> {
    pub(super) dots: &'b mut Vec<DotData>,
    pub(super) labels: &'b mut HashMap<&'a str, Label>,
    pub(super) token: Position,
    pub(super) tree: (usize, f64),
    pub(super) nodes: usize,
    pub(super) past_anchor: bool,
}

impl<'a> Builder<'a, '_> {
    fn label(&mut self, text: &'a str) -> Label {
        let fresh = Label(self.labels.len() as u32);
        *self.labels.entry(text).or_insert(fresh)
    }

    pub(super) fn add(&mut self, node: &'a Node, root: Option<Operation>) -> Next {
        self.nodes += 1;
        let (label, children) = match node {
            Node::Inner(label, children) => (self.label(label), children),
            Node::Site(label) => return Next::Site(self.label(label)),
            Node::Foot(_) => return Next::Foot,
            Node::Empty => return Next::Empty,
            Node::Anchor => {
                self.past_anchor = true;
                return Next::Anchor;
            }
        };
        let (node, began_after) = (self.nodes - 1, self.past_anchor);
        let place = |past_anchor| {
            if began_after {
                Place::After
            } else if past_anchor {
                Place::Over
            } else {
                Place::Before
            }
        };
        let mut own: Vec<_> =
            children.iter().map(|child| (place(self.past_anchor), self.add(child, None))).collect();
        own.push((place(self.past_anchor), Next::End));
        let Self { token, tree: (tree, cost), .. } = *self;
        self.dots.extend(own.into_iter().enumerate().map(|(slot, (place, next))| DotData {
            next,
            place,
            token,
            tree,
            cost,
            label,
            node,
            slot,
            root,
        }));
        Next::Node(Dot { token, index: self.dots.len() as u32 - 1 })
    }
}
