//! A grammar's definition, before it is checked and compiled.

use deduct_features::Features;

use super::compile::compile;
use super::validate::validate;
use super::{Analysis, Entry, Grammar, GrammarError, Spelling, Template, Tree};
use crate::support::{IndexMap, IndexSet};

/// Collects the parts of a [`Grammar`], in any order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct GrammarBuilder {
    pub(crate) start: Vec<String>,
    pub(crate) start_features: Features,
    pub(crate) templates: Vec<Template>,
    pub(crate) trees: Vec<Tree>,
    pub(crate) families: Vec<(String, Vec<String>)>,
    pub(crate) entries: Vec<Entry>,
    pub(crate) morphology: IndexMap<String, Vec<Analysis>>,
    pub(crate) unknown_category: Option<String>,
    pub(crate) lowercase_first: bool,
    pub(crate) spellings: Vec<Spelling>,
}

impl GrammarBuilder {
    /// Sets the start labels, in place of any set before. Without any, the start label is `S`.
    pub fn start(&mut self, labels: impl IntoIterator<Item: Into<String>>) -> &mut Self {
        self.start = labels.into_iter().map(Into::into).collect();
        self
    }

    /// Sets the features that the top of a derivation's root must unify with.
    pub fn start_features(&mut self, features: Features) -> &mut Self {
        self.start_features = features;
        self
    }

    /// Adds a template. It replaces an earlier one of the same name, with a warning.
    pub fn template(&mut self, template: Template) -> &mut Self {
        self.templates.push(template);
        self
    }

    /// Removes all features and templates given so far, which leaves the grammar's skeleton.
    pub fn clear_features(&mut self) -> &mut Self {
        (self.start_features, self.templates) = Default::default();
        self.trees.iter_mut().for_each(Tree::clear_features);
        self.entries
            .iter_mut()
            .for_each(|entry| (entry.equations, entry.templates) = Default::default());
        self.morphology
            .values_mut()
            .flatten()
            .for_each(|analysis| (analysis.features, analysis.templates) = Default::default());
        self
    }

    /// Adds a tree. One without anchors is always available; others wait for the lexicon.
    ///
    /// It replaces an earlier tree of the same name, with a warning.
    pub fn tree(&mut self, tree: Tree) -> &mut Self {
        self.trees.push(tree);
        self
    }

    /// The trees so far, to change.
    pub fn trees_mut(&mut self) -> &mut [Tree] {
        &mut self.trees
    }

    /// Adds a family: a name for several trees.
    ///
    /// It replaces an earlier family of the same name, with a warning.
    pub fn family(
        &mut self,
        name: impl Into<String>,
        trees: impl IntoIterator<Item: Into<String>>,
    ) -> &mut Self {
        self.families.push((name.into(), trees.into_iter().map(Into::into).collect()));
        self
    }

    /// Adds an entry to the lexicon.
    pub fn entry(&mut self, entry: Entry) -> &mut Self {
        self.entries.push(entry);
        self
    }

    /// Adds a reading of the word form `form` to the morphology.
    pub fn analysis(&mut self, form: impl Into<String>, analysis: Analysis) -> &mut Self {
        self.morphology.entry(form.into()).or_default().push(analysis);
        self
    }

    /// Takes a token that the grammar does not know as its own lemma, of this category.
    pub fn unknown_category(&mut self, category: impl Into<String>) -> &mut Self {
        self.unknown_category = Some(category.into());
        self
    }

    /// Whether the first token, if it begins with a capital, also counts with that letter in lower
    /// case.
    pub fn lowercase_first(&mut self, lowercase: bool) -> &mut Self {
        self.lowercase_first = lowercase;
        self
    }

    /// Adds a spelling for [`Grammar::tokenize`]. It overrides an earlier one of the same text and
    /// placement.
    pub fn spelling(&mut self, spelling: Spelling) -> &mut Self {
        self.spellings.push(spelling);
        self
    }

    /// Checks and compiles the grammar.
    ///
    /// # Errors
    /// Every problem that makes the grammar ill-formed, each with its place.
    pub fn build(mut self) -> Result<Grammar, GrammarError> {
        if self.start.is_empty() {
            self.start.push("S".into());
        }
        let warnings = validate(&self)?;
        self.trees = last_of_each(self.trees, Tree::name);
        self.families = last_of_each(self.families, |family| &family.0);
        self.templates = last_of_each(self.templates, Template::name);
        Ok(compile(self, warnings))
    }

    /// Every description of features in the grammar.
    pub(crate) fn descriptions(&self) -> impl Iterator<Item = &Features> {
        let nodes = self
            .trees
            .iter()
            .flat_map(|tree| tree.root().preorder())
            .flat_map(|node| [node.top(), node.bottom()]);
        let equations = (self.trees.iter().map(|tree| tree.equations()))
            .chain(self.entries.iter().map(|entry| entry.equations()))
            .chain(self.templates.iter().map(|template| template.equations()));
        let equations =
            equations.flatten().flat_map(|equation| [equation.top(), equation.bottom()]);
        nodes
            .chain(equations)
            .chain(self.morphology.values().flatten().map(|analysis| analysis.features()))
            .chain([&self.start_features])
    }
}

fn last_of_each<T>(all: Vec<T>, name: impl Fn(&T) -> &str) -> Vec<T> {
    if all.iter().map(&name).collect::<IndexSet<_>>().len() == all.len() {
        return all;
    }
    all.into_iter()
        .map(|each| (name(&each).to_owned(), each))
        .collect::<IndexMap<_, _>>()
        .into_values()
        .collect()
}
