//! The grammars that are one step simpler than a given one.

use deduct_tag::{Constraint, Entry, Equation, Features, Grammar, Lexeme, Node, NodeKind, Tree};

use super::Grammars;
use super::class::Draft;

impl Grammars {
    /// Simpler grammars of the same class, the boldest steps first.
    pub(crate) fn simplifications<'a>(
        &'a self,
        grammar: &'a Grammar,
    ) -> impl Iterator<Item = Grammar> {
        let size = complexity(grammar);
        self.simpler_drafts(grammar)
            .filter_map(|draft| self.assemble(draft))
            .filter(move |simpler| complexity(simpler) < size)
    }

    fn simpler_drafts<'a>(&'a self, grammar: &'a Grammar) -> impl Iterator<Item = Draft> {
        let (trees, entries) = (grammar.trees(), grammar.entries());
        let with_trees = |trees| Draft { trees, ..Draft::of(grammar) };
        let with_entries = |entries| Draft { entries, ..Draft::of(grammar) };

        let no_features = grammar.has_features().then(|| Draft::of(&grammar.without_features()));
        let fewer_trees = (0..trees.len()).map(move |k| with_trees(spliced(trees, k, [])));
        let fewer_entries = (0..entries.len()).map(move |k| with_entries(spliced(entries, k, [])));
        let simpler_trees = trees.iter().enumerate().flat_map(move |(k, tree)| {
            let roots = self.simpler(tree.root()).into_iter().chain(filled(tree, entries));
            let variants = roots
                .map(|root| Tree::new(tree.name(), root).with_weight(tree.weight()))
                .chain([tree.clone().with_weight(1.0)]);
            variants.map(move |variant| with_trees(spliced(trees, k, [variant])))
        });
        let simpler_entries = entries.iter().enumerate().flat_map(move |(k, entry)| {
            let variants = simpler_entries(entry).into_iter();
            variants.map(move |variant| with_entries(spliced(entries, k, [variant])))
        });
        let one_label = trees
            .iter()
            .map(|tree| Tree::new(tree.name(), relabelled(tree.root())).with_weight(tree.weight()))
            .collect();
        no_features
            .into_iter()
            .chain(fewer_trees)
            .chain(fewer_entries)
            .chain(simpler_trees)
            .chain(simpler_entries)
            .chain(simpler_forms_and_start(Draft::of(grammar)))
            .chain([with_trees(one_label)])
    }

    /// The subtrees that differ from `node` in one place. Some are ill-formed.
    fn simpler(&self, node: &Node) -> Vec<Node> {
        let with = |children: Vec<Node>| like(node, Node::inner(node.label(), children));
        let (children, word) = (node.children(), Node::word(&self.alphabet[0]));
        let mut simpler = Vec::new();
        if node.kind() == NodeKind::Inner {
            simpler.extend(children.iter().cloned());
            simpler.extend(
                (0..children.len())
                    .map(|k| with(spliced(children, k, children[k].children().iter().cloned()))),
            );
        }
        simpler.extend((node.kind() != NodeKind::Foot).then_some(word));
        if node.kind() != NodeKind::Foot || self.foot_adjunction {
            simpler.push(node.clone().with_constraint(Constraint::default()));
        }
        if self.null && node.kind().takes_adjunction() {
            simpler.push(node.clone().with_constraint(Constraint::null()));
        }
        for [top, bottom] in simpler_sides(node.top(), node.bottom()) {
            simpler.push(node.clone().with_features(top, bottom));
        }
        for (k, child) in children.iter().enumerate() {
            simpler.extend(
                self.simpler(child).into_iter().map(|child| with(spliced(children, k, [child]))),
            );
        }
        simpler
    }
}

/// `new` with the constraint, the name and the features of `old`.
fn like(old: &Node, new: Node) -> Node {
    let new = new.with_constraint(old.constraint().clone());
    let new = new.with_features(old.top().clone(), old.bottom().clone());
    match old.name() {
        Some(name) => new.with_name(name),
        None => new,
    }
}

/// The description without each of its demands.
fn weaker(features: &Features) -> impl Iterator<Item = Features> {
    (0..features.terms().len()).map(|dropped| {
        let (mut weaker, mut numbers) = (features.clone(), 0..);
        weaker.retain(|_, _| numbers.next() != Some(dropped));
        weaker
    })
}

fn simpler_sides(top: &Features, bottom: &Features) -> impl Iterator<Item = [Features; 2]> {
    let tops = weaker(top).map(|top| [top, bottom.clone()]);
    tops.chain(weaker(bottom).map(|bottom| [top.clone(), bottom]))
}

/// The entry with plain words for its lemmas, without each equation, and with each one weaker.
fn simpler_entries(entry: &Entry) -> Vec<Entry> {
    let (lexemes, equations) = (entry.lexemes(), entry.equations());
    let with = |lexemes: &[Lexeme], equations: Vec<Equation>| {
        let new =
            lexemes[1..].iter().cloned().fold(Entry::new(lexemes[0].clone()), Entry::with_lexeme);
        equations
            .into_iter()
            .fold(entry.trees().iter().fold(new, Entry::with_tree), Entry::with_equation)
    };
    let words: Vec<_> =
        lexemes.iter().map(|each| Lexeme::word(each.text().unwrap_or_default())).collect();
    let mut simpler = vec![with(&words, equations.to_vec())];
    for (k, equation) in equations.iter().enumerate() {
        simpler.push(with(lexemes, spliced(equations, k, [])));
        for [top, bottom] in simpler_sides(equation.top(), equation.bottom()) {
            let weaker = match equation.node() {
                Some(name) => Equation::new(name, top, bottom),
                None => Equation::of_anchor(top, bottom),
            };
            simpler.push(with(lexemes, spliced(equations, k, [weaker])));
        }
    }
    simpler
}

fn simpler_forms_and_start(draft: Draft) -> Vec<Draft> {
    let mut simpler = Vec::new();
    for (k, (form, analysis)) in draft.forms.iter().enumerate() {
        simpler.push(Draft { forms: spliced(&draft.forms, k, []), ..draft.clone() });
        for features in weaker(analysis.features()) {
            let weaker = (form.clone(), analysis.clone().with_features(features));
            simpler.push(Draft { forms: spliced(&draft.forms, k, [weaker]), ..draft.clone() });
        }
    }
    simpler.extend(weaker(&draft.start).map(|start| Draft { start, ..draft.clone() }));
    simpler
}

fn spliced<T: Clone>(all: &[T], k: usize, replacement: impl IntoIterator<Item = T>) -> Vec<T> {
    all[..k].iter().cloned().chain(replacement).chain(all[k + 1..].iter().cloned()).collect()
}

/// Rebuilds a subtree, with `change` choosing each node's label and each anchor's word.
fn rebuilt(node: &Node, change: &mut impl FnMut(&Node) -> (String, Option<String>)) -> Node {
    let (label, word) = change(node);
    let new = match (node.kind(), word) {
        (NodeKind::Anchor, Some(word)) => Node::inner(label, [Node::word(word)]),
        (NodeKind::Anchor, None) => Node::anchor(label),
        (NodeKind::Inner, _) => {
            Node::inner(label, node.children().iter().map(|child| rebuilt(child, change)))
        }
        (NodeKind::Foot, _) => Node::foot(label),
        (NodeKind::Substitution, _) => Node::substitution(label),
        _ => return node.clone(),
    };
    like(node, new)
}

fn relabelled(root: &Node) -> Node {
    rebuilt(root, &mut |_| ("S".into(), None))
}

/// The tree with the words of each of its entries in place of its anchors.
fn filled<'a>(tree: &'a Tree, entries: &'a [Entry]) -> impl Iterator<Item = Node> {
    entries.iter().filter(|entry| entry.trees() == [tree.name()]).map(|entry| {
        let mut words = entry.lexemes().iter().filter_map(|lexeme| lexeme.text().map(String::from));
        rebuilt(tree.root(), &mut |node| {
            (node.label().into(), (node.kind() == NodeKind::Anchor).then(|| words.next()).flatten())
        })
    })
}

/// What shrinking lowers, most important first. Every step lowers it, so shrinking ends.
fn complexity(grammar: &Grammar) -> [usize; 5] {
    let nodes = || grammar.trees().iter().flat_map(|tree| tree.root().preorder());
    let oddities = |node: &Node| {
        let constraint = node.constraint();
        let kind = usize::from(matches!(node.kind(), NodeKind::Substitution | NodeKind::Empty));
        kind + usize::from(!["S", "a"].contains(&node.label()))
            + constraint.trees().map_or(0, |trees| 1 + trees.len())
            + 2 * usize::from(constraint.is_obligatory())
    };
    let weighted = grammar.trees().iter().filter(|tree| tree.weight() != 1.0).count();
    [
        grammar.trees().len(),
        grammar.entries().len(),
        nodes().count(),
        features(grammar),
        weighted + nodes().map(oddities).sum::<usize>(),
    ]
}

/// The number of demands on features, and of the equations, lemmas and forms that carry them.
fn features(grammar: &Grammar) -> usize {
    let mut count = grammar.start_features().terms().len();
    for node in grammar.trees().iter().flat_map(|tree| tree.root().preorder()) {
        count += node.top().terms().len() + node.bottom().terms().len();
    }
    for entry in grammar.entries() {
        count += entry.lexemes().iter().filter_map(Lexeme::category).count();
        for equation in entry.equations() {
            count += 1 + equation.top().terms().len() + equation.bottom().terms().len();
        }
    }
    for analysis in grammar.morphology().flat_map(|(_, analyses)| analyses) {
        count += 1 + analysis.features().terms().len();
    }
    count
}
