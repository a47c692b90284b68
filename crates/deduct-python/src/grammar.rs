//! Reading grammars, and showing their trees.

use std::hash::{Hash, Hasher};
use std::path::PathBuf;
use std::ptr;

use deduct_parsers::{Diagram, Format, Input, Loaded, Node, NodeKind, Reader, Tree, compose, dtag};
use deduct_testing::{ContextFree, Symbol};
use pyo3::exceptions::{PyKeyError, PyValueError};
use pyo3::prelude::*;

use crate::crew::{run, run_on_nodes};
use crate::errors::{self, ReadError, Remark};

/// The start labels, the lemma and morph files, and whether to keep features.
type Options = (Vec<String>, Option<PathBuf>, Option<PathBuf>, bool);

/// The name, the left side, the right side with a flag for each terminal, and the weight.
type Production = (String, String, Vec<(String, bool)>, f64);

/// The label, the kind, whether adjunction is obligatory, the trees that may adjoin, and the number
/// of children.
type NodeRow<'a> = (&'a str, &'static str, bool, Option<&'a [String]>, usize);

/// Handles are equal if they hold the very same grammar.
#[pyclass(frozen, eq, hash, module = "deduct._native")]
pub struct Grammar(pub deduct_parsers::Grammar);

#[pymethods]
impl Grammar {
    #[staticmethod]
    fn load(py: Python<'_>, path: PathBuf, options: Options) -> PyResult<(Self, Vec<Remark>)> {
        run(py, |_| reader(options).read(path))?.map(with_warnings).map_err(errors::read)
    }

    #[staticmethod]
    fn from_text(
        py: Python<'_>,
        text: String,
        format: Option<&str>,
        options: Options,
    ) -> PyResult<(Self, Vec<Remark>)> {
        let mut reader = reader(options);
        if let Some(name) = format {
            reader = reader.with_format(format_named(name)?);
        }
        run(py, move |_| reader.read_text(&text))?.map(with_warnings).map_err(errors::read)
    }

    /// The caller has composed all accents, since it must tell which productions are repeats.
    #[staticmethod]
    fn from_productions(
        py: Python<'_>,
        start: String,
        productions: Vec<Production>,
    ) -> PyResult<(Self, Vec<String>)> {
        let built = run(py, |_| {
            let mut builder = deduct_parsers::Grammar::builder();
            builder.start([start]);
            for production in productions {
                builder.tree(tree_of(production));
            }
            builder.build()
        })?;
        let grammar = built.map_err(|error| ReadError::new_err(error.to_string()))?;
        let warnings = grammar.warnings().iter().map(ToString::to_string).collect();
        Ok((Self(grammar), warnings))
    }

    fn start(&self) -> &[String] {
        self.0.start_labels()
    }

    fn unknown_category(&self) -> Option<&str> {
        self.0.unknown_category()
    }

    /// Nothing unless the grammar is context-free, with one start label and no features.
    fn productions(&self) -> Option<Vec<Production>> {
        let view = ContextFree::of(&self.0).filter(|_| !self.0.has_features())?;
        let symbol = |symbol: &Symbol<'_>| match *symbol {
            Symbol::Terminal(word) => (word.into(), true),
            Symbol::Nonterminal(label) => (label.into(), false),
        };
        let rows = self.0.trees().iter().zip(view.productions()).map(|(tree, production)| {
            let right = production.right().iter().map(symbol).collect();
            (tree.name().into(), production.left().into(), right, tree.weight())
        });
        Some(rows.collect())
    }

    fn tree_names(&self) -> Vec<&str> {
        self.0.trees().iter().map(Tree::name).collect()
    }

    fn tree_weight(&self, name: &str) -> PyResult<f64> {
        Ok(self.tree(name)?.weight())
    }

    /// In preorder.
    fn tree_nodes(&self, name: &str) -> PyResult<Vec<NodeRow<'_>>> {
        Ok(self.tree(name)?.root().preorder().map(node_row).collect())
    }

    fn tree_svg(&self, name: &str) -> PyResult<String> {
        Ok(Diagram::from(self.tree(name)?).to_svg())
    }

    fn tokenize(&self, py: Python<'_>, text: String) -> PyResult<Vec<String>> {
        let grammar = self.0.clone();
        run_on_nodes(py, text.len(), move || {
            grammar.tokenize(&compose(text)).tokens().map(String::from).collect()
        })
    }

    fn to_dtag(&self, py: Python<'_>) -> PyResult<String> {
        let grammar = self.0.clone();
        run(py, move |_| dtag::write(&grammar))
    }
}

impl Grammar {
    fn tree(&self, name: &str) -> PyResult<&Tree> {
        let id = self.0.tree_named(name).ok_or_else(|| PyKeyError::new_err(name.to_owned()))?;
        Ok(self.0.tree(id))
    }
}

impl PartialEq for Grammar {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self.0.trees(), other.0.trees())
    }
}

impl Hash for Grammar {
    fn hash<H: Hasher>(&self, state: &mut H) {
        ptr::hash(self.0.trees(), state);
    }
}

/// Composes accents as the readers do. Python's own tables may be of another version of Unicode.
#[pyfunction]
pub fn composed(text: String) -> String {
    compose(text)
}

/// The indexes of the tokens that `grammar` does not know, if it guesses a category for them.
pub fn guessed(grammar: &deduct_parsers::Grammar, input: &Input) -> Vec<usize> {
    grammar.unknown_category().map(|_| grammar.unknown_tokens(input)).unwrap_or_default()
}

fn reader((start, lemmas, morphs, features): Options) -> Reader {
    let mut reader =
        Reader::new().with_start(start.into_iter().map(compose)).with_features(features);
    if let Some(lemmas) = lemmas {
        reader = reader.with_lemmas(lemmas);
    }
    if let Some(morphs) = morphs {
        reader = reader.with_morphs(morphs);
    }
    reader
}

fn format_named(name: &str) -> PyResult<Format> {
    match name {
        "dtag" => Ok(Format::Dtag),
        "cfg" => Ok(Format::Cfg),
        "pcfg" => Ok(Format::Pcfg),
        "tulipac" => Ok(Format::Tulipac),
        "xmg" => Ok(Format::Xmg),
        _ => {
            let names = "'dtag', 'cfg', 'pcfg', 'tulipac' or 'xmg'";
            Err(PyValueError::new_err(format!("format must be {names}, not '{name}'")))
        }
    }
}

fn with_warnings(loaded: Loaded) -> (Grammar, Vec<Remark>) {
    let warnings = loaded.warnings().iter().map(errors::remark).collect();
    (Grammar(loaded.into_grammar()), warnings)
}

fn tree_of((name, left, mut right, weight): Production) -> Tree {
    if right.is_empty() {
        right.push((String::new(), true));
    }
    let leaf = |(text, is_word)| match is_word {
        true => Node::word(text),
        false => Node::substitution(text),
    };
    Tree::new(name, Node::inner(left, right.into_iter().map(leaf))).with_weight(weight)
}

fn node_row(node: &Node) -> NodeRow<'_> {
    let kind = match node.kind() {
        NodeKind::Anchor => "anchor",
        NodeKind::Foot => "foot",
        NodeKind::Substitution => "substitution",
        NodeKind::Word => "word",
        NodeKind::Empty => "empty",
        _ => "inner",
    };
    let constraint = node.constraint();
    (node.label(), kind, constraint.is_obligatory(), constraint.trees(), node.children().len())
}
