//! Derivations and derived trees, for serde.
//!
//! A tree is a flat list of nodes. Nesting would overflow the stack of whoever writes or reads a deep one.

use std::fmt::Display;

use deduct_features::{Features, Term};
use serde::ser::SerializeSeq;
use serde::{Serialize, Serializer};

use super::{DerivedNode, DerivedTree};
use crate::derivation::{Derivation, DerivationNode, Operation};

/// A choice of what to serialise of a [`Derivation`]. It needs the feature `serde`.
///
/// It always has `weight`, `ln_weight`, and the strings `derivation` and `derived`.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct DerivationRecord<'a> {
    derivation: &'a Derivation,
    derived: Option<&'a DerivedTree>,
    path: bool,
    features: bool,
    nodes: bool,
}

impl Derivation {
    /// The weight and both trees as strings, to be serialised. It needs the feature `serde`.
    pub fn record(&self) -> DerivationRecord<'_> {
        DerivationRecord {
            derivation: self,
            derived: None,
            path: !self.path().is_empty(),
            features: false,
            nodes: false,
        }
    }
}

impl<'a> DerivationRecord<'a> {
    /// Gives the derivation's derived tree, such as one that was made [within limits](Derivation::derived_within).
    /// All else is written as it is worked out.
    #[doc(hidden)]
    pub fn with_derived(self, derived: &'a DerivedTree) -> Self {
        Self { derived: Some(derived), ..self }
    }

    /// Whether to add `sentence`, the chosen words joined by spaces, and the `arcs` of the
    /// [path](Derivation::path), counted from 1. They are there by default if the path has an arc.
    pub fn with_path(self, path: bool) -> Self {
        Self { path, ..self }
    }

    /// Whether to add `features`: the `address`, `label` and `values` of each node of the derived tree
    /// that has any.
    pub fn with_features(self, features: bool) -> Self {
        Self { features, ..self }
    }

    /// Whether to add `nodes` and `derived_nodes`, which list each [`DerivationNode`] and each
    /// [`DerivedNode`] in preorder.
    pub fn with_nodes(self, nodes: bool) -> Self {
        Self { nodes, ..self }
    }
}

impl Serialize for DerivationRecord<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        #[serde(rename = "Derivation")]
        struct Fields<'a> {
            weight: f64,
            ln_weight: f64,
            #[serde(skip_serializing_if = "Option::is_none")]
            sentence: Option<String>,
            #[serde(skip_serializing_if = "Option::is_none")]
            arcs: Option<Vec<usize>>,
            derivation: Text<&'a Derivation>,
            derived: Text<&'a DerivedTree>,
            #[serde(skip_serializing_if = "Option::is_none")]
            features: Option<AllFeatures<'a>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            nodes: Option<Vec<DerivationNode<'a>>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            derived_nodes: Option<&'a DerivedTree>,
        }

        let Self { derivation, derived, path, features, nodes } = *self;
        let derived = match derived {
            Some(derived) => derived,
            None => &derivation.derived_freely(features || nodes),
        };
        let fields = Fields {
            weight: derivation.weight(),
            ln_weight: derivation.ln_weight(),
            sentence: path.then(|| derivation.input().to_string()),
            arcs: path.then(|| from_one(derivation.path())),
            derivation: Text(derivation),
            derived: Text(derived),
            features: features.then_some(AllFeatures(derived)),
            nodes: nodes.then(|| derivation.nodes().collect()),
            derived_nodes: nodes.then_some(derived),
        };
        fields.serialize(serializer)
    }
}

/// Its [`record`](Derivation::record), [with the nodes](DerivationRecord::with_nodes).
impl Serialize for Derivation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.record().with_nodes(true).serialize(serializer)
    }
}

/// The `tree`'s name, the tokens of its `anchors` and `fixed_words` counted from 1, the
/// [`index`](DerivationNode::index) of its `parent`, its `operation` and its `address`.
impl Serialize for DerivationNode<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        #[serde(rename = "DerivationNode")]
        struct Fields<'a> {
            tree: &'a str,
            anchors: Vec<usize>,
            fixed_words: Vec<usize>,
            parent: Option<usize>,
            operation: Option<Operation>,
            address: Option<String>,
        }

        let fields = Fields {
            tree: self.tree().name(),
            anchors: from_one(&self.anchors()),
            fixed_words: from_one(&self.fixed_words()),
            parent: self.parent().map(Self::index),
            operation: self.operation(),
            address: self.address().map(|address| address.to_string()),
        };
        fields.serialize(serializer)
    }
}

/// `substitution` or `adjunction`.
impl Serialize for Operation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(match self {
            Self::Substitution => "substitution",
            Self::Adjunction => "adjunction",
        })
    }
}

/// The list of its [`nodes`](DerivedTree::nodes).
impl Serialize for DerivedTree {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.nodes())
    }
}

/// A `word`, or else a `label`, the [`index`](DerivedNode::index) of each of its `children`, and the
/// values of its `features` if it has any.
impl Serialize for DerivedNode<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        #[serde(untagged)]
        enum Fields<'a> {
            Word {
                word: &'a str,
            },
            Inner {
                label: &'a str,
                children: Vec<usize>,
                #[serde(skip_serializing_if = "Option::is_none")]
                features: Option<Values<'a>>,
            },
        }

        let fields = if self.is_word() {
            Fields::Word { word: self.label() }
        } else {
            let children = self.children().map(Self::index).collect();
            Fields::Inner { label: self.label(), children, features: Values::of(*self) }
        };
        fields.serialize(serializer)
    }
}

/// A string that is written as it is made.
struct Text<T>(T);

impl<T: Display> Serialize for Text<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

/// The nodes that have features. In a deep tree their addresses together are far larger than the tree.
struct AllFeatures<'a>(&'a DerivedTree);

impl Serialize for AllFeatures<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list =
            serializer.serialize_seq(Some(self.0.nodes().filter_map(Values::of).count()))?;
        for node in self.0.nodes().filter_map(NodeFeatures::of) {
            list.serialize_element(&node)?;
        }
        list.end()
    }
}

#[derive(Serialize)]
struct NodeFeatures<'a> {
    address: String,
    label: &'a str,
    values: Values<'a>,
}

impl<'a> NodeFeatures<'a> {
    fn of(node: DerivedNode<'a>) -> Option<Self> {
        let values = Values::of(node)?;
        Some(Self { address: node.address().to_string(), label: node.label(), values })
    }
}

/// A map from each path, such as `agr.num`, to its atoms.
struct Values<'a>(&'a Features);

impl<'a> Values<'a> {
    fn of(node: DerivedNode<'a>) -> Option<Self> {
        (!node.features().is_empty()).then(|| Self(node.features()))
    }
}

impl Serialize for Values<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let values = self.0.terms().filter_map(|(path, term)| match term {
            Term::Atoms(atoms) => Some((path.join("."), atoms)),
            _ => None,
        });
        // Binary formats need the length first.
        serializer.collect_map(values.collect::<Vec<_>>())
    }
}

fn from_one(indexes: &[usize]) -> Vec<usize> {
    indexes.iter().map(|index| index + 1).collect()
}
