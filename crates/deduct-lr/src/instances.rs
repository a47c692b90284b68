//! What the table's symbols and reductions stand for in one sentence.

use deduct_tag::schema::{Kind, Pos, SelectedNode, Selection};

use crate::HashSet;
use crate::chains::Chains;
use crate::table::{Alphabet, Symbol, Tau};

pub(crate) struct Instances<'a> {
    g: &'a Selection,
    alphabet: &'a Alphabet,
    /// By symbol, the selected nodes that take adjunction.
    nodes: Chains<SelectedNode>,
    /// By the symbol of a root, the ⊤ nodes above it.
    tops: Chains<SelectedNode>,
    /// By position, the terminals that the next token may be, each with the position after it.
    terminals: Vec<Vec<(Symbol, Pos)>>,
}

impl<'a> Instances<'a> {
    pub(crate) fn new(g: &'a Selection, alphabet: &'a Alphabet) -> Self {
        let (mut nodes, mut tops) = (Chains::default(), Chains::default());
        let mut seen = HashSet::default();
        for (origin, node) in g.origins() {
            let (symbol, is_root) = (alphabet.node(origin.id()), origin.parent().is_none());
            if !(is_root || g.is_adjoinable(node)) || !seen.insert((symbol, node)) {
                continue;
            }
            if g.is_adjoinable(node) {
                nodes.push(symbol.0 as usize, node);
            }
            if is_root && let Some((production, _)) = g.locate(g.occurrences(node)[0]) {
                tops.push(symbol.0 as usize, g.parent(production));
            }
        }

        let mut terminals = vec![Vec::new(); g.end().index() + 1];
        for leaf in g.nodes_of(Kind::Word) {
            let Some(terminal) = alphabet.leaf(g.origin(leaf).id()) else { continue };
            g.matches(leaf).for_each(|(_, i, j)| terminals[i.index()].push((terminal, j)));
        }
        for terminals in &mut terminals {
            terminals.sort_unstable();
            terminals.dedup();
        }
        Self { g, alphabet, nodes, tops, terminals }
    }

    pub(crate) fn terminals(&self, at: Pos) -> &[(Symbol, Pos)] {
        &self.terminals[at.index()]
    }

    /// The nodes for a symbol at which some selected tree may adjoin.
    #[inline]
    pub(crate) fn nodes(&self, symbol: Symbol) -> impl Iterator<Item = SelectedNode> {
        self.nodes.get(symbol.0 as usize)
    }

    /// The ⊤ nodes or the subtrees that a reduction stands for.
    #[inline]
    pub(crate) fn reduced(&self, tau: Tau) -> impl Iterator<Item = SelectedNode> {
        let (lists, root) = match tau {
            Tau::Tree(root) => (&self.tops, root),
            Tau::Subtree(node) => (&self.nodes, node),
        };
        lists.get(root.index())
    }

    /// What the reduction of a subtree or an initial tree pushes: ⊥, or its label.
    #[inline]
    pub(crate) fn pushed_for(&self, tau: SelectedNode) -> Option<Symbol> {
        let origin = self.g.origin(tau);
        match self.g.kind(tau) {
            Kind::Top if self.g.is_on_spine(tau) => None,
            Kind::Top => self.alphabet.attachments(origin.tree()).first().copied(),
            _ => self.alphabet.foot(origin.id()),
        }
    }
}
