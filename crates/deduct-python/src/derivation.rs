//! Derivations, with their trees as flat lists, so that no depth can overflow a stack.

use std::hash::{Hash, Hasher};
use std::ptr;
use std::sync::Arc;

use deduct_parsers::{DerivationNode, DerivedNode, Diagram, Operation, Term, conllu};
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::crew::run_on_nodes;
use crate::grammar::{Grammar, guessed};

/// The tree's name, its words, and its parent, address and operation.
type NodeRow = (String, Vec<usize>, Option<usize>, Option<Vec<usize>>, Option<&'static str>);

/// The label, the number of children unless it is a word, and the values of its features.
type DerivedRow = (String, Option<usize>, Vec<(String, Vec<String>)>);

#[pyclass(frozen, eq, hash, module = "deduct._native")]
pub struct Derivation(Arc<deduct_parsers::Derivation>);

#[pymethods]
impl Derivation {
    fn weight(&self) -> f64 {
        self.0.weight()
    }

    fn ln_weight(&self) -> f64 {
        self.0.ln_weight()
    }

    fn tokens(&self) -> Vec<&str> {
        self.0.input().tokens().collect()
    }

    fn guessed(&self, grammar: &Grammar) -> Vec<usize> {
        guessed(&grammar.0, self.0.input())
    }

    fn path(&self) -> &[usize] {
        self.0.path()
    }

    /// A [`NodeRow`] for each node, in preorder.
    fn nodes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        list(py, self.0.nodes().map(node_row))
    }

    /// A [`DerivedRow`] for each node of the derived tree, in preorder.
    fn derived<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        list(py, self.make(py, deduct_parsers::Derivation::derived)?.nodes().map(derived_row))
    }

    fn to_text(&self, py: Python<'_>) -> PyResult<String> {
        self.make(py, ToString::to_string)
    }

    fn to_svg(&self, py: Python<'_>) -> PyResult<String> {
        self.make(py, |derivation| Diagram::from(derivation).to_svg())
    }

    fn to_conllu(&self, py: Python<'_>) -> PyResult<String> {
        self.make(py, conllu::write)
    }
}

impl Derivation {
    pub fn bytes(&self) -> usize {
        self.0.bytes()
    }

    fn make<T: Send + 'static>(
        &self,
        py: Python<'_>,
        make: fn(&deduct_parsers::Derivation) -> T,
    ) -> PyResult<T> {
        let derivation = self.0.clone();
        run_on_nodes(py, self.0.nodes().len(), move || make(&derivation))
    }
}

impl From<deduct_parsers::Derivation> for Derivation {
    fn from(derivation: deduct_parsers::Derivation) -> Self {
        Self(Arc::new(derivation))
    }
}

/// The library compares derivations of one sentence by one grammar, and Python compares any.
impl PartialEq for Derivation {
    fn eq(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.0, &other.0);
        ptr::eq(ours.root().tree(), theirs.root().tree())
            && ours.input() == theirs.input()
            && ours == theirs
    }
}

impl Hash for Derivation {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

/// The SVG of a tree, given each node's label and children. The root is the first.
#[pyfunction]
pub fn draw(py: Python<'_>, nodes: Vec<(String, Vec<usize>)>) -> PyResult<String> {
    run_on_nodes(py, nodes.len(), move || Diagram::from_fn(0, |node| nodes[node].clone()).to_svg())
}

/// A list that may be so long that making it must heed signals.
fn list<'py>(
    py: Python<'py>,
    items: impl IntoIterator<Item: IntoPyObject<'py>>,
) -> PyResult<Bound<'py, PyList>> {
    let list = PyList::empty(py);
    for item in items {
        py.check_signals()?;
        list.append(item)?;
    }
    Ok(list)
}

fn node_row(node: DerivationNode<'_>) -> NodeRow {
    let operation = node.operation().map(|operation| match operation {
        Operation::Substitution => "substitution",
        _ => "adjunction",
    });
    (
        node.tree().name().into(),
        node.words().into(),
        node.parent().map(DerivationNode::index),
        node.address().map(|address| address.path().into()),
        operation,
    )
}

fn derived_row(node: DerivedNode<'_>) -> DerivedRow {
    let values = node.features().terms().filter_map(|(path, term)| match term {
        Term::Atoms(atoms) => Some((path.join("."), atoms.clone())),
        _ => None,
    });
    let children = (!node.is_word()).then(|| node.children().len());
    (node.label().into(), children, values.collect())
}
