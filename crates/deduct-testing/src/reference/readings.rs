//! What the grammar and its lexicon say about the features of one elementary tree.

use deduct_tag::{
    Analysis, Condition, Entry, Equation, Features, Grammar, Lexeme, NodeKind, TreeId,
};

use super::Site;

/// Descriptions of tops and bottoms that share their variables. Each has the number of its node
/// within the tree. Names that the tree lacks have the numbers after those.
pub(super) type Scope = Vec<(usize, [Features; 2])>;

/// A tree's features under one choice of an entry, and of an analysis for each anchor's word.
#[derive(Clone, Debug)]
pub(super) struct Reading {
    pub(super) scopes: Vec<Scope>,
    pub(super) places: usize,
}

/// A word under an anchor, with its analysis if the entry asks for one.
type Filler<'a> = (&'a str, Option<&'a Analysis>);

/// Every reading of a tree that has these nodes, and these words under its anchors.
pub(super) fn readings(
    grammar: &Grammar,
    tree: TreeId,
    nodes: &[Site],
    words: &[&str],
) -> Vec<Reading> {
    let read = |entry, fillers: &[Filler<'_>]| {
        Reader { grammar, nodes, missing: Vec::new() }.read(tree, entry, fillers)
    };
    if words.is_empty() {
        return vec![read(None, &[])];
    }
    let mut all = Vec::new();
    for entry in grammar.entries() {
        for (_, lexemes) in grammar.anchorings(entry).filter(|anchoring| anchoring.0 == tree) {
            let first = lexemes.iter().position(|&each| std::ptr::eq(each, &entry.lexemes()[0]));
            let mut choices = vec![Vec::new()];
            for (lexeme, word) in lexemes.iter().zip(words) {
                let mut longer = Vec::new();
                for filler in fillers(grammar, lexeme, word) {
                    longer.extend(choices.iter().map(|choice| [&choice[..], &[filler]].concat()));
                }
                choices = longer;
            }
            all.extend(choices.iter().map(|choice| read(first.map(|at| (entry, at)), choice)));
        }
    }
    all
}

/// The ways in which `word` matches `lexeme`.
fn fillers<'a>(grammar: &'a Grammar, lexeme: &Lexeme, word: &'a str) -> Vec<Filler<'a>> {
    let Some(category) = lexeme.category() else {
        return Vec::from_iter((lexeme.text() == Some(word)).then_some((word, None)));
    };
    let has_entry = |lemma| {
        let mut firsts = grammar.entries().iter().map(|entry| &entry.lexemes()[0]);
        firsts.any(|first| (first.text(), first.category()) == (Some(lemma), Some(category)))
    };
    let analyses = grammar.analyses(word).iter().filter(|each| each.category() == category);
    let fitting = analyses.filter(|each| match lexeme.text() {
        Some(lemma) => lemma == each.lemma(),
        None => !has_entry(each.lemma()),
    });
    fitting.map(|analysis| (word, Some(analysis))).collect()
}

struct Reader<'a> {
    grammar: &'a Grammar,
    /// Children come before their parents, so the root is last.
    nodes: &'a [Site],
    /// The names in equations that no node has.
    missing: Vec<&'a str>,
}

impl<'a> Reader<'a> {
    /// `entry` comes with the number of the anchor that its first word fills.
    fn read(
        mut self,
        tree: TreeId,
        entry: Option<(&'a Entry, usize)>,
        fillers: &[Filler<'_>],
    ) -> Reading {
        let mut own: Scope =
            self.nodes.iter().map(|site| site.features.clone()).enumerate().collect();
        own.extend(self.equations(self.grammar.tree(tree).equations(), 0));
        let mut scopes = Vec::new();
        if let Some((entry, anchor)) = entry {
            own.extend(self.equations(entry.equations(), anchor));
            scopes.extend(self.templates(entry.templates(), anchor, fillers));
        }
        for (anchor, filler) in fillers.iter().enumerate() {
            let Some(analysis) = filler.1 else { continue };
            scopes
                .push(vec![(self.anchor(anchor), [Features::new(), analysis.features().clone()])]);
            scopes.extend(self.templates(analysis.templates(), anchor, fillers));
        }
        scopes.push(own);
        Reading { scopes, places: self.nodes.len() + self.missing.len() }
    }

    /// The anchor with this number, or the root if there is none.
    fn anchor(&self, number: usize) -> usize {
        let mut anchors = (0..self.nodes.len()).filter(|&k| self.nodes[k].kind == NodeKind::Anchor);
        anchors.nth(number).unwrap_or(self.nodes.len() - 1)
    }

    fn named(&mut self, name: &'a str) -> usize {
        let nodes = self.nodes;
        let named = (0..nodes.len()).filter(|&k| nodes[k].name.as_deref() == Some(name));
        if let Some(first) = named.min_by_key(|&k| &nodes[k].address) {
            return first;
        }
        if !self.missing.contains(&name) {
            self.missing.push(name);
        }
        nodes.len() + self.missing.iter().take_while(|&&other| other != name).count()
    }

    fn equations(&mut self, equations: &'a [Equation], anchor: usize) -> Scope {
        let mut scope = Scope::new();
        for equation in equations {
            let place = equation.node().map_or(self.anchor(anchor), |name| self.named(name));
            scope.push((place, [equation.top().clone(), equation.bottom().clone()]));
        }
        scope
    }

    fn templates(&mut self, names: &[String], anchor: usize, fillers: &[Filler<'_>]) -> Vec<Scope> {
        let (word, analysis) = fillers[anchor];
        let analyses = || fillers.iter().filter_map(|filler| filler.1);
        let mut scopes = Vec::new();
        for template in self.grammar.templates() {
            let applies = match template.condition() {
                Some(Condition::Capitalized) => {
                    analysis.map_or(word, Analysis::lemma).starts_with(char::is_uppercase)
                }
                Some(Condition::Unless(other)) => {
                    !analyses().any(|analysis| analysis.templates().contains(other))
                }
                _ => true,
            };
            for _ in names.iter().filter(|name| applies && *name == template.name()) {
                scopes.push(self.equations(template.equations(), anchor));
            }
        }
        scopes
    }
}
