//! Random grammars.

mod class;
mod features;
mod generate;
mod productions;
mod shape;
mod shrink;
#[cfg(feature = "proptest")]
mod strategy;

use class::Class;
use shape::Limit;
pub(crate) use shape::Shape;
#[cfg(feature = "proptest")]
pub use strategy::ShrinkingGrammar;

/// Random well-formed grammars. Start from a class, and adjust it with the `with_` methods.
///
/// Half of the grammars are small. The others have wide trees, deep trees, many trees, or few
/// enough places to adjoin that long sentences stay cheap.
///
/// It is a [proptest](https://docs.rs/proptest) strategy, whose grammars stay in their class as they
/// shrink.
///
/// ```
/// use deduct_testing::Grammars;
/// use proptest::prelude::*;
///
/// proptest!(|(grammar in Grammars::lexicalized().with_trees(3))| {
///     prop_assert!(grammar.trees().len() <= 3);
/// });
/// ```
#[derive(Clone, Debug)]
pub struct Grammars {
    class: Class,
    pub(crate) trees: Limit,
    pub(crate) depth: Limit,
    pub(crate) branching: Limit,
    pub(crate) alphabet: Vec<String>,
    labels: usize,
    adjunction: bool,
    substitution: bool,
    empty_words: bool,
    wordless_trees: bool,
    null: bool,
    obligatory: bool,
    selective: bool,
    foot_adjunction: bool,
    weights: bool,
    lexicon: bool,
    /// Unless this is set, a check decides.
    pub(crate) features: Option<bool>,
}

macro_rules! switches {
    ($($(#[$doc:meta])* $method:ident: $field:ident,)+) => {$(
        $(#[$doc])*
        #[must_use]
        pub fn $method(mut self, allowed: bool) -> Self {
            self.$field = allowed;
            self
        }
    )+};
}

impl Grammars {
    /// Any TAG over the words `a` and `b` and 2 labels, with everything that the `with_` methods can
    /// turn off. A small one has up to 6 trees, 3 levels of labels and 3 children a node, and the others
    /// up to 24 trees, 10 levels and 12 children.
    pub fn any() -> Self {
        Self {
            class: Class::Any,
            trees: Limit { usual: 6, most: 24 },
            depth: Limit { usual: 3, most: 10 },
            branching: Limit { usual: 3, most: 12 },
            alphabet: vec!["a".into(), "b".into()],
            labels: 2,
            adjunction: true,
            substitution: true,
            empty_words: true,
            wordless_trees: true,
            null: true,
            obligatory: true,
            selective: true,
            foot_adjunction: true,
            weights: true,
            lexicon: true,
            features: None,
        }
    }

    /// Grammars in which every tree has a word.
    pub fn lexicalized() -> Self {
        Self::any().with_wordless_trees(false)
    }

    /// Tree insertion grammars (Schabes & Waters 1995), written as TAGs: each auxiliary tree has
    /// leaves on one side of its foot only, and its spine takes only trees of that side.
    pub fn tree_insertion() -> Self {
        Self { class: Class::TreeInsertion, ..Self::any() }
    }

    /// Grammars on which the O(n⁵) algorithm of Satta & Schuler (1998) is exact:
    ///
    /// 1. each wrapping tree has at most one spine node that takes wrapping trees;
    /// 2. the spine of a left or right tree takes no wrapping tree, and its root takes every left and
    ///    right tree of its label;
    /// 3. every node takes all or none of the left and right trees of its label, and no adjunction
    ///    is obligatory.
    pub fn split_spine() -> Self {
        Self { class: Class::SplitSpine, ..Self::any() }
    }

    /// Grammars whose whole forest can be found in O(n⁵), with any kind of constraint:
    ///
    /// 1. the feet of left and right trees take no adjunction;
    /// 2. each wrapping tree has at most one spine node that can get, directly or at the root of
    ///    another tree, a tree whose spine can get wrapping trees below its root.
    pub fn wide_split_spine() -> Self {
        Self { class: Class::WideSplitSpine, ..Self::any() }
    }

    /// Context-free grammars over 4 labels, with empty and unary productions, cycles and useless
    /// symbols. Each production is an initial tree of one level, and no two are the same.
    /// [`ContextFree`](crate::ContextFree) shows them as productions.
    ///
    /// They have no adjunction and no lexicon, whatever is set, and features only on request.
    pub fn context_free() -> Self {
        Self {
            class: Class::ContextFree,
            trees: Limit { usual: 9, most: 24 },
            depth: Limit::exactly(1),
            labels: 4,
            features: Some(false),
            ..Self::any()
        }
    }

    /// Sets the most trees that a grammar has.
    #[must_use]
    pub fn with_trees(mut self, most: usize) -> Self {
        self.trees = Limit::exactly(most.max(1));
        self
    }

    /// Sets the most levels of labels in a tree, up to 20.
    #[must_use]
    pub fn with_depth(mut self, most: usize) -> Self {
        self.depth = Limit::exactly(most.clamp(1, 20));
        self
    }

    /// Sets the most children that a node has. It is at least 2, for a foot and a word.
    #[must_use]
    pub fn with_branching(mut self, most: usize) -> Self {
        self.branching = Limit::exactly(most.max(2));
        self
    }

    /// Sets the words. An empty list changes nothing.
    #[must_use]
    pub fn with_alphabet(mut self, words: impl IntoIterator<Item: Into<String>>) -> Self {
        let words: Vec<String> =
            words.into_iter().map(Into::into).filter(|word| !word.is_empty()).collect();
        if !words.is_empty() {
            self.alphabet = words;
        }
        self
    }

    /// Sets the number of labels, up to 8. They are `S`, `T`, `U` and so on.
    #[must_use]
    pub fn with_labels(mut self, labels: usize) -> Self {
        self.labels = labels.clamp(1, 8);
        self
    }

    /// Whether there are features: atoms, alternatives, variables and nested paths, on tops and
    /// bottoms, in the lexicon and for the start.
    ///
    /// If this is not set, there are none, except that a [`Check`](crate::Check) adds them when it
    /// compares the derivations of schemata.
    #[must_use]
    pub fn with_features(mut self, allowed: bool) -> Self {
        self.features = Some(allowed);
        self
    }

    /// Whether there are auxiliary trees.
    pub(crate) fn adjoin(&self) -> bool {
        self.adjunction && self.class != Class::ContextFree
    }

    switches! {
        /// Whether there are auxiliary trees.
        with_adjunction: adjunction,
        /// Whether there are substitution nodes.
        with_substitution: substitution,
        /// Whether there are empty words.
        with_empty_words: empty_words,
        /// Whether there are trees without a word, which can make counts infinite.
        with_wordless_trees: wordless_trees,
        /// Whether there are null constraints, other than those that the class or the feet need.
        with_null_constraints: null,
        /// Whether there are obligatory constraints.
        with_obligatory_constraints: obligatory,
        /// Whether there are selective constraints, other than those that the class needs.
        with_selective_constraints: selective,
        /// Whether feet may take adjunction.
        with_foot_adjunction: foot_adjunction,
        /// Whether trees have weights other than 1. None is above 1.
        with_weights: weights,
        /// Whether some trees have anchors, and get their words from a lexicon.
        with_lexicon: lexicon,
    }
}

impl Default for Grammars {
    fn default() -> Self {
        Self::any()
    }
}
