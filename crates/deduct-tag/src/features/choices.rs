//! Lexical choices: an entry, and an analysis for each anchor's token.

use std::borrow::Cow;

use deduct_features::{Clash, Features, Scope, Unifier, Value};
use smallvec::SmallVec;

use super::Featured;
use crate::anchoring::{Anchored, pair, spellings};
use crate::{
    Analysis, Condition, ElementaryNode, Equation, HashMap, Input, NodeId, NodeKind, TreeId,
};

/// One way in which the lexicon anchors a tree at its tokens.
#[derive(Clone)]
pub(super) struct Choice<'a> {
    pub(super) tree: TreeId,
    /// The first entry with the chosen one's features, and the anchor of the chosen one's first word.
    pub(super) entry: Option<(usize, usize)>,
    /// For each anchor, its token's analysis if it has one, and whether the lemma has a capital.
    pub(super) words: SmallVec<[(Option<&'a Analysis>, bool); 2]>,
}

/// Whether a tree's derivation decides something at this node.
pub(super) fn is_site(node: &ElementaryNode<'_>) -> bool {
    node.is_adjoinable() || node.kind() == NodeKind::Substitution
}

/// The top and bottom of each node of a tree, in preorder.
pub(super) type Sides = Vec<[Value; 2]>;

impl<'a> Featured<'a> {
    /// Every choice for an anchored tree whose anchors `entries` fill.
    pub(super) fn choices(
        self,
        input: &Input,
        anchored: &Anchored,
        entries: &[u32],
    ) -> Vec<Choice<'a>> {
        let (grammar, tree) = (self.grammar, anchored.tree);
        if grammar.tables().trees[tree.index()].anchors.is_empty() {
            return vec![Choice { tree, entry: None, words: SmallVec::new() }];
        }
        let mut all = Vec::new();
        for &number in entries {
            let entry = &grammar.entries()[number as usize];
            let order = pair(grammar, entry, tree).unwrap_or_default();
            let main = order.iter().position(|&lexeme| lexeme == 0).unwrap_or(0);
            let mut choices = vec![Choice {
                tree,
                entry: Some((self.unification.entry_classes[number as usize], main)),
                words: SmallVec::new(),
            }];
            for (&lexeme, token) in order.iter().zip(&anchored.anchors) {
                let (lexeme, index) = (&entry.lexemes()[lexeme], token.index());
                let token = input.token(index).unwrap_or_default();
                let fits = |analysis: &&Analysis| {
                    let is_default = || {
                        grammar
                            .entries_of(analysis.lemma(), Some(analysis.category()))
                            .next()
                            .is_none()
                    };
                    lexeme.category() == Some(analysis.category())
                        && lexeme.text().map_or_else(is_default, |lemma| lemma == analysis.lemma())
                };
                let is_capital = |lemma: &str| lemma.starts_with(char::is_uppercase);
                let analyses = spellings(grammar, token, input.is_first(index))
                    .flat_map(|spelling| grammar.analyses(&spelling))
                    .filter(fits);
                let mut words: Vec<_> = analyses
                    .map(|analysis| (Some(analysis), is_capital(analysis.lemma())))
                    .collect();
                words.extend(words.is_empty().then(|| (None, is_capital(token))));
                let extended = |choice: &Choice<'a>, word| Choice {
                    words: choice.words.iter().copied().chain([word]).collect(),
                    ..*choice
                };
                choices = choices
                    .iter()
                    .flat_map(|choice| words.iter().map(move |&word| extended(choice, word)))
                    .collect();
            }
            all.extend(choices);
        }
        all
    }

    /// Builds the values of a tree's nodes under one choice. Where nothing can adjoin, top and bottom
    /// are joined. A clash comes with its node.
    pub(super) fn instantiate(
        self,
        choice: &Choice<'_>,
        unifier: &mut Unifier,
    ) -> Result<Sides, (NodeId, Clash)> {
        let (grammar, tree) = (self.grammar, self.grammar.tree(choice.tree));
        let root = grammar.root(choice.tree);
        let sides = root.preorder().map(|_| [unifier.fresh(), unifier.fresh()]).collect();
        let mut builder = Builder {
            featured: self,
            tree: choice.tree,
            words: &choice.words,
            root,
            unifier,
            sides,
            free_standing: HashMap::default(),
            scopes: Vec::new(),
        };

        builder.open_scope();
        for (node, definition) in root.preorder().zip(tree.root().preorder()) {
            let sides = builder.sides_of(node.id());
            builder.demand(node.id(), sides[0], definition.top());
            builder.demand(node.id(), sides[1], definition.bottom());
        }
        builder.equations(tree.equations(), 0);
        if let Some((entry, anchor)) = choice.entry {
            builder.equations(grammar.entries()[entry].equations(), anchor);
            builder.templates(grammar.entries()[entry].templates(), anchor);
        }
        for (anchor, analysis) in
            choice.words.iter().enumerate().filter_map(|(anchor, word)| Some((anchor, word.0?)))
        {
            let node = builder.anchor(anchor);
            builder.open_scope();
            builder.demand(node, builder.sides_of(node)[1], analysis.features());
            builder.templates(analysis.templates(), anchor);
        }
        builder.meet_demands()?;
        for node in
            root.preorder().filter(|node| node.kind().takes_adjunction() && !node.is_adjoinable())
        {
            let [top, bottom] = builder.sides_of(node.id());
            builder.unifier.unify(top, bottom).map_err(|clash| (node.id(), clash))?;
        }
        Ok(builder.sides)
    }

    /// The roots of a tree's first state.
    pub(super) fn state_roots(self, tree: TreeId, sides: &Sides) -> Vec<Value> {
        let root = self.grammar.root(tree);
        let foot =
            self.grammar.foot(tree).map(|foot| sides[foot.id().index() - root.id().index()][1]);
        let sites = root.preorder().zip(sides).filter(|(node, _)| is_site(node));
        // The bottom of a substitution node joins nothing, so it repeats the top.
        let sites = sites.flat_map(|(node, &[top, bottom])| {
            [top, if node.kind() == NodeKind::Substitution { top } else { bottom }]
        });
        [sides[0][0]].into_iter().chain(foot).chain(sites).collect()
    }
}

struct Builder<'a, 'b> {
    featured: Featured<'a>,
    tree: TreeId,
    words: &'a [(Option<&'a Analysis>, bool)],
    root: ElementaryNode<'a>,
    unifier: &'b mut Unifier,
    sides: Sides,
    free_standing: HashMap<&'a str, [Value; 2]>,
    /// What is demanded of which value at which node, in groups that share their variables.
    scopes: Vec<Vec<(NodeId, Value, Cow<'a, Features>)>>,
}

impl<'a> Builder<'a, '_> {
    fn sides_of(&self, node: NodeId) -> [Value; 2] {
        self.sides[node.index() - self.root.id().index()]
    }

    /// The anchor with this number, or the root if there is none.
    fn anchor(&self, number: usize) -> NodeId {
        self.featured.grammar.tables().trees[self.tree.index()]
            .anchors
            .get(number)
            .copied()
            .unwrap_or(self.root.id())
    }

    fn open_scope(&mut self) {
        self.scopes.push(Vec::new());
    }

    /// Adds to the scope that was opened last.
    fn demand(&mut self, node: NodeId, value: Value, features: &'a Features) {
        if let Some(scope) = self.scopes.last_mut() {
            scope.push((node, value, self.featured.heeded(features)));
        }
    }

    fn meet_demands(&mut self) -> Result<(), (NodeId, Clash)> {
        let names = &self.featured.unification.names;
        for demands in &self.scopes {
            let mut scope = Scope::default();
            for (node, value, features) in demands {
                let met = self.unifier.describe(*value, features, names, &mut scope);
                met.map_err(|clash| (*node, clash))?;
            }
        }
        Ok(())
    }

    fn equations(&mut self, equations: &'a [Equation], anchor: usize) {
        for equation in equations {
            let symbol =
                equation.node().and_then(|name| self.featured.grammar.tables().symbol(name));
            let named = symbol
                .and_then(|_| self.root.preorder().find(|node| node.data().name == symbol))
                .map(ElementaryNode::id);
            let node = named.unwrap_or(self.anchor(anchor));
            let sides = match equation.node().filter(|_| named.is_none()) {
                Some(name) => *self
                    .free_standing
                    .entry(name)
                    .or_insert_with(|| [self.unifier.fresh(), self.unifier.fresh()]),
                None => self.sides_of(node),
            };
            self.demand(node, sides[0], equation.top());
            self.demand(node, sides[1], equation.bottom());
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
                self.open_scope();
                self.equations(template.equations(), anchor);
            }
        }
    }
}
