//! A context-free grammar as plain productions.

use std::fmt;

use deduct_tag::{Grammar, NodeKind, Tree};

/// The productions of a grammar whose trees are initial and one level deep, as those of
/// [`Grammars::context_free`](crate::Grammars::context_free) are. Features are not shown.
///
/// ```
/// use deduct_testing::{ContextFree, Symbol};
///
/// let grammar = deduct_formats::dtag::parse(r#"tree more = (S "a" S!)  tree none = (S "")"#).unwrap();
/// let view = ContextFree::of(&grammar).unwrap();
/// assert_eq!(view.productions()[0].right(), [Symbol::Terminal("a"), Symbol::Nonterminal("S")]);
/// assert_eq!(view.to_string(), "S → \"a\" S\nS → ε\n");
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct ContextFree<'a> {
    start: &'a str,
    productions: Vec<Production<'a>>,
}

/// A production of a [`ContextFree`] grammar.
#[derive(Clone, Debug, PartialEq)]
pub struct Production<'a> {
    left: &'a str,
    right: Vec<Symbol<'a>>,
    weight: f64,
}

/// A symbol on the right of a [`Production`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol<'a> {
    /// A word.
    Terminal(&'a str),
    /// A label.
    Nonterminal(&'a str),
}

impl<'a> ContextFree<'a> {
    /// The view of `grammar`, unless it has several start labels or a tree that is not a production.
    pub fn of(grammar: &'a Grammar) -> Option<Self> {
        let [start] = grammar.start_labels() else { return None };
        let productions = grammar.trees().iter().map(Production::of).collect::<Option<_>>()?;
        Some(Self { start, productions })
    }

    /// The start symbol.
    pub fn start(&self) -> &'a str {
        self.start
    }

    /// One production for each tree, in the trees' order.
    pub fn productions(&self) -> &[Production<'a>] {
        &self.productions
    }
}

impl<'a> Production<'a> {
    fn of(tree: &'a Tree) -> Option<Self> {
        let root = tree.root();
        if root.kind() != NodeKind::Inner || root.constraint().is_obligatory() {
            return None;
        }
        let mut right = Vec::new();
        for child in root.children() {
            match child.kind() {
                NodeKind::Word => right.push(Symbol::Terminal(child.label())),
                NodeKind::Substitution => right.push(Symbol::Nonterminal(child.label())),
                NodeKind::Empty => {}
                _ => return None,
            }
        }
        Some(Self { left: root.label(), right, weight: tree.weight() })
    }

    /// The nonterminal on the left.
    pub fn left(&self) -> &'a str {
        self.left
    }

    /// The symbols on the right. An empty production has none.
    pub fn right(&self) -> &[Symbol<'a>] {
        &self.right
    }

    /// The weight.
    pub fn weight(&self) -> f64 {
        self.weight
    }
}

/// One production a line.
impl fmt::Display for ContextFree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.productions.iter().try_for_each(|production| writeln!(f, "{production}"))
    }
}

/// `S → "a" S`, or `S → ε`.
impl fmt::Display for Production<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} →{}", self.left, if self.right.is_empty() { " ε" } else { "" })?;
        self.right.iter().try_for_each(|symbol| match symbol {
            Symbol::Terminal(word) => write!(f, " {word:?}"),
            Symbol::Nonterminal(label) => write!(f, " {label}"),
        })
    }
}
