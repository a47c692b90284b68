//! What the table's symbols and reductions stand for in one sentence.

use deduct_core::{Meter, Stop};
use deduct_tag::NodeKind;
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
    pub(crate) fn new(
        g: &'a Selection,
        alphabet: &'a Alphabet,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        let (mut nodes, mut tops) = (Chains::default(), Chains::default());
        let mut seen = HashSet::default();
        for (origin, node) in g.origins() {
            let (symbol, is_root) = (alphabet.node(origin.id()), origin.parent().is_none());
            if !(is_root || g.is_adjoinable(node)) || !seen.insert((symbol, node)) {
                continue;
            }
            meter.tick(0, || {
                nodes.bytes() + tops.bytes() + size_of::<(Symbol, SelectedNode)>() * seen.capacity()
            })?;
            if g.is_adjoinable(node) {
                nodes.push(symbol.0 as usize, node);
            }
            if is_root && let Some((production, _)) = g.locate(g.occurrences(node)[0]) {
                tops.push(symbol.0 as usize, g.parent(production));
            }
        }

        meter.hold(nodes.bytes() + tops.bytes() + size_of::<Vec<()>>() * (g.end().index() + 1))?;
        let (mut terminals, mut words) =
            (vec![Vec::new(); g.end().index() + 1], HashSet::default());
        for leaf in g.nodes_of(Kind::Word) {
            let origin = g.origin(leaf);
            let Some(terminal) = alphabet.leaf(origin.id()) else { continue };
            // Equal fixed words have the same matches.
            if origin.kind() == NodeKind::Word && !words.insert(terminal) {
                continue;
            }
            for (_, i, j) in g.matches(leaf) {
                meter.hold(4 * size_of::<(Symbol, Pos)>())?;
                meter.tick(0, || 0)?;
                terminals[i.index()].push((terminal, j));
            }
        }
        for terminals in &mut terminals {
            terminals.sort_unstable();
            terminals.dedup();
        }
        Ok(Self { g, alphabet, nodes, tops, terminals })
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
