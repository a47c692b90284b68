//! LR items and their closure: section 3, with the extensions of section 6.

use deduct_tag::{Grammar, NodeId, NodeKind};

use super::alphabet::{Alphabet, Symbol, node_name};
use crate::IndexSet;

/// τ: an elementary tree, by its root, or the subtree under a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Tau {
    Tree(NodeId),
    Subtree(NodeId),
}

/// Where a dot stands, with respect to a node M.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Phase {
    /// N → α • M β
    Before,
    /// M → • γ
    First,
    /// M → γ •
    Last,
    /// N → α M • β
    After,
}

/// E: the empty words that an item has passed, as a list in [`Passed`]. The default is none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Empties(u32);

/// The lists that [`Empties`] stand for, each as its last node and the rest.
#[derive(Default)]
pub(super) struct Passed(IndexSet<(NodeId, Empties)>);

impl Passed {
    fn push(&mut self, list: Empties, node: NodeId) -> Empties {
        Empties(1 + self.0.insert_full((node, list)).0 as u32)
    }

    pub(super) fn nodes(&self, list: Empties) -> Vec<NodeId> {
        let cell = |list: Empties| self.0.get_index(list.0.checked_sub(1)? as usize);
        std::iter::successors(cell(list), |&&(_, rest)| cell(rest)).map(|&(node, _)| node).collect()
    }
}

/// [τ, N → α • β, E]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Item {
    tau: Tau,
    node: NodeId,
    phase: Phase,
    empties: Empties,
}

/// The items that clauses 3 and 4 and substitution add. They do not depend on the item that calls
/// for them, only on one symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Prediction {
    /// The trees that may be attached at the sites of this symbol.
    Trees(Symbol),
    /// The subtrees under the sites of this ⊥.
    Subtrees(Symbol),
}

impl Prediction {
    pub(super) fn items(self, grammar: &Grammar, alphabet: &Alphabet) -> Vec<Item> {
        match self {
            Self::Trees(symbol) => grammar
                .node(alphabet.sites(symbol)[0])
                .attachable()
                .map(|tree| Item::start(grammar.root(tree).id()))
                .collect(),
            Self::Subtrees(symbol) => {
                let first = |&node| Item {
                    tau: Tau::Subtree(node),
                    node,
                    phase: Phase::First,
                    empties: Empties::default(),
                };
                alphabet.sites(symbol).iter().map(first).collect()
            }
        }
    }
}

/// What the closure of some items holds within their own trees.
#[derive(Default)]
pub(super) struct Expansion {
    pub(super) moves: Vec<(Symbol, Item)>,
    pub(super) reductions: Vec<(Tau, Empties)>,
    pub(super) predictions: Vec<Prediction>,
}

impl Item {
    /// [t, ⊤ → • R]
    pub(super) fn start(root: NodeId) -> Self {
        Self { tau: Tau::Tree(root), node: root, phase: Phase::Before, empties: Empties::default() }
    }

    /// Follows clauses 2 and 5, and passes empty words and the nodes that the alphabet skips. Each
    /// leads to one further item, so the closure within a tree is a walk.
    pub(super) fn expand(
        mut self,
        grammar: &Grammar,
        alphabet: &Alphabet,
        passed: &mut Passed,
        into: &mut Expansion,
    ) {
        loop {
            let (m, skips) = (grammar.node(self.node), alphabet.skips(self.node));
            let mut moves = |symbol: Option<Symbol>, phase| {
                into.moves.extend(symbol.map(|symbol| (symbol, Self { phase, ..self })))
            };
            (self.node, self.phase) = match (self.phase, m.kind()) {
                (Phase::Before, NodeKind::Empty) if skips => (m.id(), Phase::After),
                (Phase::Before, NodeKind::Empty) => {
                    self.empties = passed.push(self.empties, m.id());
                    (m.id(), Phase::After)
                }
                (Phase::Before, NodeKind::Word) => {
                    return moves(alphabet.leaf(m.id()), Phase::After);
                }
                (Phase::Before, NodeKind::Substitution) => {
                    moves(alphabet.leaf(m.id()), Phase::After);
                    into.predictions.extend(alphabet.leaf(m.id()).map(Prediction::Trees));
                    if !skips {
                        return;
                    }
                    (m.id(), Phase::After)
                }
                (Phase::Before, _) => {
                    moves(m.is_adjoinable().then(|| alphabet.node(m.id())), Phase::After);
                    into.predictions.extend(alphabet.foot(m.id()).map(Prediction::Trees));
                    match (m.is_obligatory(), skips) {
                        (false, _) => (m.id(), Phase::First),
                        (true, true) => (m.id(), Phase::After),
                        (true, false) => return,
                    }
                }
                (Phase::First, NodeKind::Foot) => {
                    let feet = alphabet.attachments(m.tree());
                    feet.iter().for_each(|&foot| moves(Some(foot), Phase::Last));
                    into.predictions.extend(feet.iter().copied().map(Prediction::Subtrees));
                    if !skips {
                        return;
                    }
                    (m.id(), Phase::Last)
                }
                (Phase::First, _) => match m.children().next() {
                    Some(first) => (first.id(), Phase::Before),
                    None => return moves(alphabet.leaf(m.id()), Phase::Last),
                },
                (Phase::Last, _) if self.tau == Tau::Subtree(m.id()) => {
                    let tau = Tau::Subtree(alphabet.first(m.id()));
                    return into.reductions.push((tau, self.empties));
                }
                (Phase::Last, _) => (m.id(), Phase::After),
                (Phase::After, _) => match (m.next_sibling(), m.parent()) {
                    (Some(sibling), _) => (sibling.id(), Phase::Before),
                    (None, Some(parent)) => (parent.id(), Phase::Last),
                    (None, None) => {
                        let tau = Tau::Tree(alphabet.first(m.id()));
                        return into.reductions.push((tau, self.empties));
                    }
                },
            };
        }
    }

    pub(super) fn notation(self, grammar: &Grammar) -> String {
        let m = grammar.node(self.node);
        let inside = matches!(self.phase, Phase::First | Phase::Last);
        let parent = if inside { Some(m) } else { m.parent() };
        let mut symbols: Vec<_> = parent
            .map_or(vec![m], |parent| parent.children().collect())
            .iter()
            .map(|&child| (child.id(), child.label()))
            .collect();
        if symbols.is_empty() {
            symbols.push((m.id(), if m.kind() == NodeKind::Foot { "⊥" } else { "◇" }));
        }
        let at = symbols.iter().position(|&(id, _)| id == m.id()).unwrap_or(0);
        let dot = match self.phase {
            Phase::Before | Phase::First => at,
            Phase::After => at + 1,
            Phase::Last => symbols.len(),
        };
        let mut symbols: Vec<_> = symbols
            .into_iter()
            .map(|(_, label)| if label.is_empty() { "ε" } else { label })
            .collect();
        symbols.insert(dot, "•");
        format!(
            "[{}, {} → {}]",
            self.tau.name(grammar),
            parent.map_or("⊤", |parent| parent.label()),
            symbols.join(" ")
        )
    }
}

impl Tau {
    pub(crate) fn name(self, grammar: &Grammar) -> String {
        match self {
            Self::Tree(root) => grammar.tree(grammar.node(root).tree()).name().into(),
            Self::Subtree(node) => node_name(grammar, grammar.node(node)),
        }
    }
}
