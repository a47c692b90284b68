//! The checks that a grammar must pass, and the warnings that it may earn.

use super::{
    Condition, Constraint, GrammarBuilder, GrammarError, MAX_DEPTH, Node, NodeKind, Place, Problem,
    Template, Tree, nearest,
};
use crate::support::{IndexMap, IndexSet};

/// Each suggestion compares one name with all others, so only this many problems get one.
const SUGGESTIONS: usize = 200;

/// The most labels that a message lists.
const LABELS_SHOWN: usize = 50;

/// Returns the warnings, or the errors if there are any.
pub(super) fn validate(grammar: &GrammarBuilder) -> Result<Vec<Problem>, GrammarError> {
    let trees = grammar
        .trees
        .iter()
        .map(|tree| (tree.name(), (tree, tree.is_auxiliary())))
        .collect::<IndexMap<_, _>>();
    let initial = trees
        .values()
        .filter(|(_, auxiliary)| !auxiliary)
        .map(|(tree, _)| tree.root().label())
        .collect();
    let mut checker = Checker { grammar, trees, initial, errors: Vec::new(), warnings: Vec::new() };
    if checker.trees.len() < grammar.trees.len() {
        checker.duplicates("tree", grammar.trees.iter().map(Tree::name), Place::Tree);
    }
    checker.duplicates(
        "family",
        grammar.families.iter().map(|family| family.0.as_str()),
        Place::Family,
    );
    grammar.trees.iter().enumerate().for_each(|(number, tree)| checker.tree(number, tree));
    checker.duplicates("template", grammar.templates.iter().map(Template::name), Place::Template);
    checker.lexicon();
    checker.words();
    checker.templates();
    checker.start();
    if checker.errors.is_empty() {
        Ok(checker.warnings)
    } else {
        Err(GrammarError { problems: checker.errors })
    }
}

struct Checker<'a> {
    grammar: &'a GrammarBuilder,
    /// Each tree by name, and whether it is auxiliary.
    trees: IndexMap<&'a str, (&'a Tree, bool)>,
    /// The labels of the initial trees.
    initial: IndexSet<&'a str>,
    errors: Vec<Problem>,
    warnings: Vec<Problem>,
}

fn problem(place: Place, message: String) -> Problem {
    Problem { place, message, name: None, cause: "ill-formed tree" }
}

fn named(cause: &'static str, place: Place, message: String, name: &str) -> Problem {
    Problem { place, message, name: Some(name.into()), cause }
}

impl<'a> Checker<'a> {
    /// A problem with `name`, with the nearest of `known` as a suggestion.
    fn misnamed(
        &self,
        cause: &'static str,
        place: Place,
        mut message: String,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Problem {
        if self.errors.len() + self.warnings.len() >= SUGGESTIONS {
            return named(cause, place, message, name);
        }
        let mut earlier = self.errors.iter().chain(&self.warnings);
        if let Some(same) = earlier.find(|other| (other.cause, other.name()) == (cause, Some(name)))
        {
            return Problem { place, ..same.clone() };
        }
        if let Some(near) = nearest(name, known) {
            message += &format!("; did you mean `{near}`?");
        }
        named(cause, place, message, name)
    }

    fn duplicates(
        &mut self,
        kind: &'static str,
        names: impl Iterator<Item = &'a str>,
        place: fn(usize) -> Place,
    ) {
        let mut seen = IndexSet::default();
        for (number, name) in names.enumerate().filter(|&(_, name)| !seen.insert(name)) {
            let message = format!(
                "{kind} `{name}` is defined again; this definition replaces the earlier one"
            );
            self.warnings.push(named(kind, place(number), message, name));
        }
    }

    fn tree_named(&mut self, place: Place, name: &str) -> Option<(&'a Tree, bool)> {
        let found = self.trees.get(name).copied();
        if found.is_none() {
            self.errors.push(self.misnamed(
                "missing tree",
                place,
                format!("no tree is named `{name}`"),
                name,
                self.trees.keys().copied(),
            ));
        }
        found
    }

    fn tree(&mut self, number: usize, tree: &Tree) {
        let (name, root) = (tree.name(), tree.root());
        let mut error =
            |place, message| self.errors.push(problem(place, format!("tree `{name}` {message}")));
        if !(tree.weight().is_finite() && tree.weight() >= 0.0) {
            error(
                Place::Tree(number),
                format!("has weight {}; a weight is finite and not negative", tree.weight()),
            );
        }
        if root.depth() > MAX_DEPTH {
            return error(Place::Tree(number), format!("is more than {MAX_DEPTH} levels deep"));
        }
        if matches!(root.kind(), NodeKind::Word | NodeKind::Empty) {
            error(Place::Tree(number), "has a word as its root; a root needs a label".into());
        }
        let mut feet = 0;
        for (index, node) in root.preorder().enumerate() {
            let (place, label) = (Place::Node(number, index), node.label());
            feet += usize::from(node.kind() == NodeKind::Foot);
            match node.kind() {
                NodeKind::Foot if feet > 1 => error(place, "has a second foot".into()),
                NodeKind::Foot if label != root.label() => {
                    error(
                        place,
                        format!(
                            "has the foot `{label}` but the root `{}`; they need the same label",
                            root.label()
                        ),
                    );
                }
                NodeKind::Inner if node.children().is_empty() => {
                    error(
                        place,
                        format!(
                            "has a node `{label}` without children; give it the empty word, or mark it for substitution"
                        ),
                    );
                }
                kind if !kind.takes_adjunction()
                    && ![Constraint::default(), Constraint::null()].contains(node.constraint()) =>
                {
                    error(
                        place,
                        format!("has a constraint on `{label}`, where nothing can adjoin"),
                    );
                }
                _ => {}
            }
        }
        for (index, node) in root.preorder().enumerate() {
            self.references(Place::Node(number, index), node);
        }
    }

    /// Checks the names and labels by which a node calls for other trees.
    fn references(&mut self, place: Place, node: &Node) {
        let label = node.label();
        for name in node.constraint().trees().unwrap_or_default() {
            if let Some((tree, auxiliary)) = self.tree_named(place, name)
                && (!auxiliary || tree.root().label() != label)
            {
                let message = format!(
                    "`{name}` can never adjoin here: it is not an auxiliary tree with the label `{label}`"
                );
                self.warnings.push(named("cannot adjoin", place, message, name));
            }
        }
        if node.kind() == NodeKind::Word {
            self.token(place, label);
        }
        if node.kind() != NodeKind::Substitution || self.initial.contains(label) {
            return;
        }
        self.warnings.push(if label.is_empty() {
            let message = "nothing can fill this substitution node, which has no label".into();
            Problem { place, message, name: None, cause: "site without label" }
        } else {
            let message = format!("nothing can fill `{label}`: no initial tree has that label");
            self.misnamed("unfilled site", place, message, label, self.initial.iter().copied())
        });
    }

    /// Checks that splitting a sentence at white space can give `word`.
    fn token(&mut self, place: Place, word: &str) {
        if word.is_empty() {
            let message = "no token can match an empty word in the lexicon".into();
            self.warnings.push(Problem { place, message, name: None, cause: "empty word" });
        } else if word.contains(char::is_whitespace) {
            let message = format!(
                "no token can match `{}`, since sentences are split at white space",
                word.replace(char::is_control, " ")
            );
            self.warnings.push(named("word with space", place, message, word));
        }
    }

    /// Checks that some token can match each word of the lexicon.
    fn words(&mut self) {
        let grammar = self.grammar;
        // A grammar that guesses can take a token for a lemma that has no form.
        let lemmas = grammar.unknown_category.is_none().then(|| {
            let analyses = grammar.morphology.values().flatten();
            analyses
                .map(|analysis| (analysis.lemma(), analysis.category()))
                .collect::<IndexSet<_>>()
        });
        for (number, entry) in grammar.entries.iter().enumerate() {
            let place = Place::Entry(number);
            for lexeme in entry.lexemes() {
                match (lexeme.text(), lexeme.category(), &lemmas) {
                    (Some(word), None, _) => self.token(place, word),
                    (Some(lemma), Some(category), Some(lemmas))
                        if !lemmas.contains(&(lemma, category)) =>
                    {
                        let message = format!(
                            "no token can match the lemma `{lemma}` of category `{category}`, since it has no form"
                        );
                        self.warnings.push(named("lemma without form", place, message, lemma));
                    }
                    _ => {}
                }
            }
        }
        for (number, form) in grammar.morphology.keys().enumerate() {
            self.token(Place::Form(number), form);
        }
    }

    fn lexicon(&mut self) {
        let grammar = self.grammar;
        for (number, (_, trees)) in grammar.families.iter().enumerate() {
            trees.iter().for_each(|name| _ = self.tree_named(Place::Family(number), name));
        }
        let families: IndexSet<_> =
            grammar.families.iter().map(|family| family.0.as_str()).collect();
        for (number, entry) in grammar.entries.iter().enumerate() {
            let place = Place::Entry(number);
            entry.trees().iter().for_each(|name| _ = self.tree_named(place, name));
            for name in entry.families().iter().filter(|name| !families.contains(name.as_str())) {
                self.errors.push(self.misnamed(
                    "missing family",
                    place,
                    format!("no family is named `{name}`"),
                    name,
                    families.iter().copied(),
                ));
            }
        }
    }

    fn templates(&mut self) {
        let grammar = self.grammar;
        let known: IndexSet<_> = grammar.templates.iter().map(Template::name).collect();
        let entries = grammar
            .entries
            .iter()
            .enumerate()
            .map(|(number, entry)| (Place::Entry(number), entry.templates()));
        let forms = grammar.morphology.values().enumerate().flat_map(|(number, form)| {
            form.iter().map(move |analysis| (Place::Form(number), analysis.templates()))
        });
        let conditions = grammar.templates.iter().enumerate().filter_map(|(number, template)| {
            match template.condition()? {
                Condition::Unless(other) => {
                    Some((Place::Template(number), std::slice::from_ref(other)))
                }
                _ => None,
            }
        });
        for (place, names) in entries.chain(forms).chain(conditions) {
            for name in names.iter().filter(|name| !known.contains(name.as_str())) {
                self.errors.push(self.misnamed(
                    "missing template",
                    place,
                    format!("no template is named `{name}`"),
                    name,
                    known.iter().copied(),
                ));
            }
        }
    }

    fn start(&mut self) {
        let start = &self.grammar.start;
        let missing: Vec<_> =
            start.iter().filter(|label| !self.initial.contains(label.as_str())).collect();
        for label in &missing {
            let existing = self.initial_labels();
            let message = format!("no initial tree has the start label `{label}` ({existing})");
            let known = self.initial.iter().copied();
            let problem = self.misnamed("start label", Place::Start, message, label, known);
            if missing.len() == start.len() { &mut self.errors } else { &mut self.warnings }
                .push(problem);
        }
    }

    /// Says which labels the initial trees have.
    fn initial_labels(&self) -> String {
        let mut labels: Vec<_> = self.initial.iter().collect();
        labels.sort_unstable();
        match labels.len() {
            0 => "there are no initial trees".into(),
            1..=LABELS_SHOWN => {
                let quoted: Vec<_> = labels.iter().map(|label| format!("`{label}`")).collect();
                format!("initial trees have {}", quoted.join(", "))
            }
            count => format!("initial trees have {count} other labels"),
        }
    }
}
