//! A TAG with the one label S as a table of dotted productions, which both engines read alike.

use deduct_parsers::{Node, NodeKind, dtag};

/// What follows a dot.
#[derive(Clone, Copy, PartialEq)]
pub enum Next {
    Word(u8),
    Empty,
    /// A node, by the first dot of its production.
    Node(u16),
    Bottom,
    /// Nothing: the production with this first dot is complete.
    End(u16),
    EndOfInitial,
    EndOfAuxiliary,
}

#[derive(Clone, Default)]
pub struct Productions {
    pub dots: Vec<Next>,
    /// By first dot, whether the node takes adjunction.
    pub adjoinable: Vec<bool>,
    pub initial: Vec<u16>,
    pub auxiliary: Vec<u16>,
    pub sites: Vec<u16>,
}

impl Productions {
    pub fn new(text: &str) -> Self {
        let mut table = Self::default();
        for tree in dtag::parse(text).unwrap().trees() {
            let root = table.child(tree.root());
            let (tops, end) = if tree.is_auxiliary() {
                (&mut table.auxiliary, Next::EndOfAuxiliary)
            } else {
                (&mut table.initial, Next::EndOfInitial)
            };
            tops.push(table.dots.len() as u16);
            table.dots.extend([root, end]);
        }
        table.adjoinable =
            (0..table.dots.len() as u16).map(|dot| table.sites.contains(&dot)).collect();
        table
    }

    fn child(&mut self, node: &Node) -> Next {
        let children = match node.kind() {
            NodeKind::Word => return Next::Word(node.label().as_bytes()[0]),
            NodeKind::Empty => return Next::Empty,
            NodeKind::Foot => vec![Next::Bottom],
            _ => node.children().iter().map(|child| self.child(child)).collect(),
        };
        let first = self.dots.len() as u16;
        self.dots.extend(children.into_iter().chain([Next::End(first)]));
        self.sites.extend(node.constraint().trees().is_none().then_some(first));
        Next::Node(first)
    }

    #[inline(always)]
    pub fn next(&self, dot: u16) -> Next {
        self.dots[usize::from(dot)]
    }

    #[inline(always)]
    pub fn wants(&self, dot: u16) -> Option<u16> {
        if let Next::Node(node) = self.next(dot) { Some(node) } else { None }
    }

    #[inline(always)]
    pub fn done(&self, dot: u16) -> Option<u16> {
        if let Next::End(node) = self.next(dot) { Some(node) } else { None }
    }

    #[inline(always)]
    pub fn site(&self, node: u16) -> Option<u16> {
        self.adjoinable[usize::from(node)].then_some(node)
    }

    /// The length of the word that follows `dot`, if it is at `j`.
    #[inline(always)]
    pub fn scan(&self, dot: u16, input: &[u8], j: usize) -> Option<usize> {
        match self.next(dot) {
            Next::Word(word) if input.get(j) == Some(&word) => Some(1),
            Next::Empty => Some(0),
            _ => None,
        }
    }
}
