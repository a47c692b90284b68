//! What a tree, its entry and its words demand of the tree's nodes under one choice.

use deduct_features::{Clash, Features, Scope, Term, Unifier, Value};

use super::Featured;
use super::choices::{Choice, Word, is_site};
use super::strands::Strand;
use crate::grammar::{Condition, ElementaryNode, Equation, NodeId, NodeKind, Tree};
use crate::support::IndexSet;

/// The top and bottom of each node of a tree in preorder, and then each free-standing pair.
pub(super) type Sides = Vec<[Value; 2]>;

const TOP: usize = 0;
const BOTTOM: usize = 1;

/// One term of a description.
struct Demand<'a> {
    /// The node that is blamed for a clash.
    node: NodeId,
    /// Which pair of the [`Sides`] it is about, and which of the two.
    pair: usize,
    side: usize,
    /// Demands with one number share their variables.
    scope: usize,
    strand: Option<Strand>,
    path: &'a [String],
    term: &'a Term,
}

pub(super) struct Demands<'a> {
    featured: Featured<'a>,
    root: ElementaryNode<'a>,
    demands: Vec<Demand<'a>>,
    pairs: usize,
    /// The nodes where nothing can adjoin, so that top and bottom are one.
    closed: Vec<NodeId>,
    /// The pair and the side of each root of the tree's first state.
    roots: Vec<(usize, usize)>,
}

impl<'a> Demands<'a> {
    pub(super) fn new<'c: 'a>(featured: Featured<'a>, choice: &Choice<'c>) -> Self {
        let (grammar, tree) = (featured.grammar, featured.grammar.tree(choice.tree));
        let root = grammar.root(choice.tree);
        let mut collector = Collector {
            featured,
            words: &choice.words,
            root,
            free_standing: IndexSet::default(),
            scope: 0,
            demands: Vec::with_capacity(256),
        };
        collector.nodes(tree);
        collector.equations(tree.equations(), 0);
        if let Some((entry, anchor)) = choice.entry {
            collector.equations(grammar.entries()[entry].equations(), anchor);
            collector.templates(grammar.entries()[entry].templates(), anchor);
        }
        for (anchor, word) in choice.words.iter().enumerate() {
            let Some(analysis) = word.0 else { continue };
            let node = collector.anchor(anchor);
            collector.scope += 1;
            collector.demand(node, pair_of(root, node), BOTTOM, analysis.features());
            collector.templates(analysis.templates(), anchor);
        }

        let mut roots = vec![(0, TOP)];
        roots.extend(grammar.foot(choice.tree).map(|foot| (pair_of(root, foot.id()), BOTTOM)));
        for (pair, node) in root.preorder().enumerate().filter(|(_, node)| is_site(node)) {
            // The bottom of a substitution node joins nothing, so it repeats the top.
            let bottom = if node.kind() == NodeKind::Substitution { TOP } else { BOTTOM };
            roots.extend([(pair, TOP), (pair, bottom)]);
        }
        let closed =
            root.preorder().filter(|node| node.kind().takes_adjunction() && !node.is_adjoinable());
        Self {
            featured,
            root,
            pairs: root.preorder().len() + collector.free_standing.len(),
            demands: collector.demands,
            closed: closed.map(ElementaryNode::id).collect(),
            roots,
        }
    }

    /// Builds the values of the tree's nodes, with one strand or with all. A clash comes with its node.
    pub(super) fn meet(
        &self,
        only: Option<Strand>,
        unifier: &mut Unifier,
    ) -> Result<Sides, (NodeId, Clash)> {
        let unification = self.featured.unification;
        // Start from empty structures, so that all sides without features of this strand are interned as one.
        let is_one_of_many = only.is_some() && unification.strands.len() > 1;
        let new = if is_one_of_many { Unifier::empty_structure } else { Unifier::fresh };
        let sides: Sides = (0..self.pairs).map(|_| [new(unifier), new(unifier)]).collect();

        let is_wanted = |demand: &&Demand<'_>| {
            (demand.strand == only || demand.strand.is_none() || only.is_none())
                && !self.featured.ignores(demand.path)
        };
        let (mut scope, mut number) = (Scope::default(), 0);
        for demand in self.demands.iter().filter(is_wanted) {
            if demand.scope != number {
                (scope, number) = (Scope::default(), demand.scope);
            }
            let value = sides[demand.pair][demand.side];
            unifier
                .demand(value, demand.path, demand.term, &unification.names, &mut scope)
                .map_err(|clash| (demand.node, clash))?;
        }
        for &node in &self.closed {
            let [top, bottom] = sides[pair_of(self.root, node)];
            unifier.unify(top, bottom).map_err(|clash| (node, clash))?;
        }
        Ok(sides)
    }

    /// Writes a cache key for each strand: the tree, and the address in memory of each demand on it.
    pub(super) fn identify(&self, identities: &mut Vec<Vec<usize>>) {
        identities.resize(self.featured.unification.strands.len(), Vec::new());
        for identity in identities.iter_mut() {
            identity.clear();
            identity.push(self.root.tree().index());
        }
        let mut last_scopes = vec![0; identities.len()];
        for &Demand { pair, side, scope, strand, term, .. } in &self.demands {
            for index in strand.map_or(0..identities.len(), |one| one.index()..one.index() + 1) {
                let is_new_scope = std::mem::replace(&mut last_scopes[index], scope) != scope;
                let place = 4 * pair + 2 * side + usize::from(is_new_scope);
                identities[index].extend([std::ptr::from_ref(term).addr(), place]);
            }
        }
    }

    /// The roots of the tree's first state.
    pub(super) fn state_roots(&self, sides: &Sides) -> impl Iterator<Item = Value> {
        self.roots.iter().map(|&(pair, side)| sides[pair][side])
    }
}

fn pair_of(root: ElementaryNode<'_>, node: NodeId) -> usize {
    node.index() - root.id().index()
}

struct Collector<'a, 'b> {
    featured: Featured<'a>,
    words: &'b [Word<'a>],
    root: ElementaryNode<'a>,
    free_standing: IndexSet<&'a str>,
    scope: usize,
    demands: Vec<Demand<'a>>,
}

impl<'a> Collector<'a, '_> {
    /// The anchor with this number, or the root if there is none.
    fn anchor(&self, number: usize) -> NodeId {
        let anchors = &self.featured.grammar.tables().trees[self.root.tree().index()].anchors;
        anchors.get(number).copied().unwrap_or(self.root.id())
    }

    /// What the tree's nodes demand themselves. That is the bulk, so its strands are known beforehand.
    fn nodes(&mut self, tree: &'a Tree) {
        let mut strands = self.featured.unification.strands.of_nodes(self.root.tree()).iter();
        for (pair, (node, own)) in self.root.preorder().zip(tree.root().preorder()).enumerate() {
            for (side, features) in [(TOP, own.top()), (BOTTOM, own.bottom())] {
                for ((path, term), &strand) in features.terms().zip(&mut strands) {
                    let (node, scope) = (node.id(), self.scope);
                    self.demands.push(Demand { node, pair, side, scope, strand, path, term });
                }
            }
        }
    }

    fn demand(&mut self, node: NodeId, pair: usize, side: usize, features: &'a Features) {
        for (path, term) in features.terms() {
            let (scope, strand) = (self.scope, self.featured.strand_of(path));
            self.demands.push(Demand { node, pair, side, scope, strand, path, term });
        }
    }

    fn equations(&mut self, equations: &'a [Equation], anchor: usize) {
        for equation in equations {
            let symbol =
                equation.node().and_then(|name| self.featured.grammar.tables().symbol(name));
            let named = symbol
                .and_then(|_| self.root.preorder().find(|node| node.data().name == symbol))
                .map(ElementaryNode::id);
            let node = named.unwrap_or(self.anchor(anchor));
            let pair = match equation.node().filter(|_| named.is_none()) {
                Some(name) => self.root.preorder().len() + self.free_standing.insert_full(name).0,
                None => pair_of(self.root, node),
            };
            self.demand(node, pair, TOP, equation.top());
            self.demand(node, pair, BOTTOM, equation.bottom());
        }
    }

    fn templates(&mut self, names: &[String], anchor: usize) {
        let (Featured { grammar, unification, .. }, words) = (self.featured, self.words);
        for template in names.iter().map(|name| &grammar.templates()[unification.templates[name]]) {
            let applies = match template.condition() {
                None => true,
                Some(Condition::Capitalized) => words[anchor].1,
                Some(Condition::Unless(other)) => !words
                    .iter()
                    .filter_map(|word| word.0)
                    .any(|analysis| analysis.templates().contains(other)),
            };
            if applies {
                self.scope += 1;
                self.equations(template.equations(), anchor);
            }
        }
    }
}
