//! Grammars: their definition, validation and compiled form.

mod builder;
mod compile;
mod equation;
mod lexicon;
mod node;
mod problem;
mod spelling;
mod tree;
mod usability;
mod validate;

use std::fmt;
use std::sync::Arc;

pub use builder::GrammarBuilder;
pub(crate) use compile::{NodeData, Pool, PoolSet, Symbol, Tables};
use deduct_features::Features;
pub use equation::{Condition, Equation, Template};
pub use lexicon::{Analysis, Entry, Lexeme};
pub use node::ElementaryNode;
pub use problem::{GrammarError, Place, Problem, nearest};
pub use spelling::{Placement, Spelling};
pub use tree::{Address, Constraint, MAX_DEPTH, Node, NodeKind, Tree};
pub use usability::Unusable;

use crate::support::{Cache, id};

id! {
    /// An elementary tree of a [`Grammar`].
    pub TreeId
}
id! {
    /// A node of an elementary tree of a [`Grammar`].
    pub NodeId
}

/// A checked and compiled Tree Adjoining Grammar.
///
/// It never changes and holds nothing of any sentence. Clones are cheap and share everything, also
/// between threads. Methods that take a [`TreeId`] or a [`NodeId`] may panic on another grammar's.
#[derive(Clone)]
pub struct Grammar(Arc<Compiled>);

struct Compiled {
    definition: GrammarBuilder,
    warnings: Vec<Problem>,
    tables: Tables,
    has_features: bool,
    cache: Cache,
}

impl Grammar {
    /// An empty definition.
    pub fn builder() -> GrammarBuilder {
        GrammarBuilder::default()
    }

    /// This grammar's definition, to change and build anew.
    pub fn to_builder(&self) -> GrammarBuilder {
        self.0.definition.clone()
    }

    /// What looks like a mistake, though the grammar is well-formed.
    pub fn warnings(&self) -> &[Problem] {
        &self.0.warnings
    }

    /// The labels that the root of a derivation may have.
    pub fn start_labels(&self) -> &[String] {
        &self.0.definition.start
    }

    /// The features that the top of a derivation's root must unify with.
    pub fn start_features(&self) -> &Features {
        &self.0.definition.start_features
    }

    /// The templates.
    pub fn templates(&self) -> &[Template] {
        &self.0.definition.templates
    }

    /// Whether anything in the grammar has features.
    pub fn has_features(&self) -> bool {
        self.0.has_features
    }

    /// The grammar's skeleton: the same trees and lexicon, without any feature.
    #[must_use]
    pub fn without_features(&self) -> Self {
        let mut definition = self.to_builder();
        definition.clear_features();
        compile::compile(definition, self.0.warnings.clone())
    }

    pub(crate) fn definition(&self) -> &GrammarBuilder {
        &self.0.definition
    }

    /// The elementary trees, in the order of their ids.
    pub fn trees(&self) -> &[Tree] {
        &self.0.definition.trees
    }

    /// The ids of all trees.
    pub fn tree_ids(
        &self,
    ) -> impl DoubleEndedIterator<Item = TreeId> + ExactSizeIterator + Clone + use<> {
        (0..self.trees().len()).map(TreeId::new)
    }

    /// The tree with this id.
    pub fn tree(&self, id: TreeId) -> &Tree {
        &self.trees()[id.index()]
    }

    /// The id of the tree with this name.
    pub fn tree_named(&self, name: &str) -> Option<TreeId> {
        self.tables().tree_names.get(name).copied()
    }

    /// Whether `tree` is an initial tree with a start label.
    pub fn is_start(&self, tree: TreeId) -> bool {
        self.tables().trees[tree.index()].is_start
    }

    /// The root of `tree`.
    pub fn root(&self, tree: TreeId) -> ElementaryNode<'_> {
        self.node(NodeId(self.tables().trees[tree.index()].nodes.start))
    }

    /// The foot of `tree`, if it is auxiliary.
    pub fn foot(&self, tree: TreeId) -> Option<ElementaryNode<'_>> {
        self.tables().trees[tree.index()].foot.map(|foot| self.node(foot))
    }

    /// The node with this id.
    #[inline]
    pub fn node(&self, id: NodeId) -> ElementaryNode<'_> {
        ElementaryNode { grammar: self, id }
    }

    /// The nodes of all trees, in the order of their ids: tree by tree, each in preorder.
    pub fn nodes(
        &self,
    ) -> impl DoubleEndedIterator<Item = ElementaryNode<'_>> + ExactSizeIterator + Clone {
        (0..self.tables().nodes.len()).map(|index| self.node(NodeId::new(index)))
    }

    /// Each family's name, with the names of its trees.
    pub fn families(&self) -> impl ExactSizeIterator<Item = (&str, &[String])> {
        self.0.definition.families.iter().map(|(name, trees)| (name.as_str(), trees.as_slice()))
    }

    /// The entries of the lexicon.
    pub fn entries(&self) -> &[Entry] {
        &self.0.definition.entries
    }

    /// Each word form of the morphology, with its readings.
    pub fn morphology(&self) -> impl ExactSizeIterator<Item = (&str, &[Analysis])> {
        self.0
            .definition
            .morphology
            .iter()
            .map(|(form, analyses)| (form.as_str(), analyses.as_slice()))
    }

    /// The readings of a word form.
    pub fn analyses(&self, form: &str) -> &[Analysis] {
        self.0.definition.morphology.get(form).map_or(&[], Vec::as_slice)
    }

    /// The category that is guessed for unknown words, if any is.
    pub fn unknown_category(&self) -> Option<&str> {
        self.0.definition.unknown_category.as_deref()
    }

    /// Whether the first token also counts with its first letter in lower case.
    pub fn lowercases_first(&self) -> bool {
        self.0.definition.lowercase_first
    }

    /// How the grammar spells what people type.
    pub fn spellings(&self) -> &[Spelling] {
        &self.0.definition.spellings
    }

    /// Whether `word` is in a tree, in an entry or in the morphology.
    pub fn knows(&self, word: &str) -> bool {
        self.tables().words.contains(word) || self.0.definition.morphology.contains_key(word)
    }

    /// Every word that the grammar [`knows`](Self::knows), each once.
    pub fn vocabulary(&self) -> impl Iterator<Item = &str> {
        let words = &self.tables().words;
        words
            .iter()
            .chain(self.0.definition.morphology.keys().filter(|form| !words.contains(*form)))
            .map(String::as_str)
    }

    /// A value that depends on the grammar alone, such as a schema's table.
    ///
    /// The grammar keeps one value of each type `T`. The first call makes it with `make`; later
    /// calls, from any thread, get the same one. It should not hold a clone of the grammar, or
    /// neither is ever freed.
    pub fn cached<T: Send + Sync + 'static>(&self, make: impl FnOnce() -> T) -> Arc<T> {
        self.0.cache.get(make)
    }

    #[inline]
    pub(crate) fn tables(&self) -> &Tables {
        &self.0.tables
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut grammar = f.debug_struct("Grammar");
        grammar
            .field("start", &self.start_labels())
            .field("trees", &self.trees().len())
            .field("entries", &self.entries().len());
        grammar.finish_non_exhaustive()
    }
}
