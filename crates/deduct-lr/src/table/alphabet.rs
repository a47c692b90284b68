//! The symbols on which states have transitions, and the grammar's nodes as the table sees them.

use deduct_tag::schema::{Selection, Side};
use deduct_tag::{ElementaryNode, Grammar, NodeId, NodeKind, TreeId};

use super::nullable::nullable;
use crate::{HashMap, IndexSet};

/// What a state has a transition on. Nodes come first, with their own numbers; then terminals,
/// labels of substitution nodes, and ⊥ for each set Adjunct(N).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Symbol(pub(crate) u32);

/// A [`Symbol`] that is not a node.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Wide {
    Word(String),
    Category(String),
    Substitution(String),
    /// goto⊥(q, N) depends on N only through Adjunct(N). That is one set for each label, as in the
    /// paper's section 7, unless there are selective constraints.
    Foot(Vec<TreeId>),
}

#[derive(Clone)]
pub(crate) struct Alphabet {
    nodes: u32,
    /// By node, the first of those that are one symbol with it.
    firsts: Vec<NodeId>,
    /// By node, whether the closure passes it without a move, and without a note in E.
    skipped: Vec<bool>,
    wide: IndexSet<Wide>,
    /// By node: the terminal of a word or an anchor, or the label of a substitution node.
    leaves: Vec<Option<Symbol>>,
    /// By node, if it takes adjunction: its ⊥.
    feet: Vec<Option<Symbol>>,
    /// By tree: the ⊥ of each node at which it may adjoin, or its label for substitution.
    attachments: Vec<Vec<Symbol>>,
    /// By wide symbol: the nodes that have it as their ⊥.
    sites: Vec<Vec<NodeId>>,
}

impl Alphabet {
    pub(crate) fn new<'a>(grammar: &'a Grammar) -> Self {
        let (nodes, mut wide) = (grammar.nodes().len() as u32, IndexSet::default());
        let mut symbol = |meaning| Symbol(nodes + wide.insert_full(meaning).0 as u32);
        let leaf = |node: ElementaryNode<'_>| match node.kind() {
            NodeKind::Word => Some(Wide::Word(node.label().into())),
            NodeKind::Anchor => Some(Wide::Category(node.label().into())),
            NodeKind::Substitution => Some(Wide::Substitution(node.label().into())),
            _ => None,
        };
        let leaves: Vec<_> = grammar.nodes().map(|node| leaf(node).map(&mut symbol)).collect();
        // Nodes of one label mostly take the same trees, and comparing those is cheaper than hashing them.
        let mut latest = HashMap::<_, (Vec<TreeId>, Symbol)>::default();
        let mut foot = |node: ElementaryNode<'a>| {
            if let Some((trees, foot)) = latest.get(node.label())
                && node.attachable().eq(trees.iter().copied())
            {
                return *foot;
            }
            let trees: Vec<_> = node.attachable().collect();
            let foot = symbol(Wide::Foot(trees.clone()));
            latest.insert(node.label(), (trees, foot));
            foot
        };
        let feet: Vec<_> =
            grammar.nodes().map(|node| node.is_adjoinable().then(|| foot(node))).collect();

        let mut attachments = vec![Vec::new(); grammar.trees().len()];
        let mut sites = vec![Vec::new(); wide.len()];
        for node in grammar.nodes() {
            let substitution =
                leaves[node.id().index()].filter(|_| node.kind() == NodeKind::Substitution);
            if let Some(symbol) = feet[node.id().index()].or(substitution) {
                let sites = &mut sites[(symbol.0 - nodes) as usize];
                node.attachable()
                    .take_while(|_| sites.is_empty())
                    .for_each(|tree| attachments[tree.index()].push(symbol));
                sites.push(node.id());
            }
        }
        let firsts = grammar.nodes().map(ElementaryNode::id).collect();
        let skipped = vec![false; nodes as usize];
        Self { nodes, firsts, skipped, wide, leaves, feet, attachments, sites }
    }

    /// Has the closure pass every node that may span no token, so that nothing empty need be pushed.
    pub(super) fn skip_nullable(&mut self, grammar: &Grammar) {
        self.skipped = nullable(grammar, self);
    }

    pub(super) fn skips(&self, node: NodeId) -> bool {
        self.skipped[node.index()]
    }

    /// Makes one symbol of the nodes that `trees` share on the paths to their heads.
    ///
    /// Other shared nodes stay apart. A tree can have many of those in a row, and a state for each
    /// set of trees that agree on some of them would be exponentially many.
    pub(super) fn merge(&mut self, trees: &Selection) {
        for (node, shared) in trees.origins() {
            if trees.side(shared) == Side::Middle {
                self.firsts[node.id().index()] = trees.origin(shared).id();
            }
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.nodes as usize + self.wide.len()
    }

    /// The node that stands for all that are one symbol with `node`.
    pub(super) fn first(&self, node: NodeId) -> NodeId {
        self.firsts[node.index()]
    }

    pub(crate) fn node(&self, node: NodeId) -> Symbol {
        Symbol(self.first(node).index() as u32)
    }

    /// Nothing for a node.
    pub(crate) fn meaning(&self, symbol: Symbol) -> Option<&Wide> {
        self.wide.get_index(symbol.0.checked_sub(self.nodes)? as usize)
    }

    pub(crate) fn is_foot(&self, symbol: Symbol) -> bool {
        matches!(self.meaning(symbol), Some(Wide::Foot(_)))
    }

    pub(crate) fn is_label(&self, symbol: Symbol) -> bool {
        matches!(self.meaning(symbol), Some(Wide::Substitution(_)))
    }

    pub(crate) fn is_terminal(&self, symbol: Symbol) -> bool {
        matches!(self.meaning(symbol), Some(Wide::Word(_) | Wide::Category(_)))
    }

    pub(crate) fn leaf(&self, node: NodeId) -> Option<Symbol> {
        self.leaves[node.index()]
    }

    pub(crate) fn foot(&self, node: NodeId) -> Option<Symbol> {
        self.feet[node.index()]
    }

    pub(crate) fn attachments(&self, tree: TreeId) -> &[Symbol] {
        &self.attachments[tree.index()]
    }

    /// The nodes with this ⊥, or the substitution nodes with this label.
    pub(crate) fn sites(&self, symbol: Symbol) -> &[NodeId] {
        &self.sites[(symbol.0 - self.nodes) as usize]
    }

    pub(crate) fn name(&self, grammar: &Grammar, symbol: Symbol) -> String {
        match self.meaning(symbol) {
            Some(Wide::Word(word)) => word.clone(),
            Some(Wide::Category(category)) => format!("{category}◇"),
            Some(Wide::Substitution(label)) => format!("{label}↓"),
            Some(Wide::Foot(_)) => format!("⊥({})", grammar.node(self.sites(symbol)[0]).label()),
            None => grammar
                .nodes()
                .nth(symbol.0 as usize)
                .map(|node| node_name(grammar, node))
                .unwrap_or_default(),
        }
    }
}

pub(crate) fn node_name(grammar: &Grammar, node: ElementaryNode<'_>) -> String {
    format!("{}⟨{}:{}⟩", node.label(), grammar.tree(node.tree()).name(), node.address())
}
