//! The trait through which a schema plugs in.

use std::fmt::{self, Debug};
use std::sync::Arc;

use super::request::{Deduction, Run};
use crate::grammar::{Address, ElementaryNode, Grammar};
use crate::selection::Selection;

/// A parsing algorithm for TAG. See the [module's documentation](crate::schema) for how to write one.
pub trait TagSchema: Send + Sync {
    /// A short name, such as `earley`.
    fn name(&self) -> &str;

    /// States the deduction system for the trees of one sentence, and hands it to `run`.
    fn deduce(&self, trees: &Selection, run: Run<'_>) -> Deduction;

    /// Whether the schema is exact on `grammar`. By default it takes every grammar.
    fn admit(&self, grammar: &Grammar) -> Result<(), Refusal> {
        let _ = grammar;
        Ok(())
    }

    /// Whether the schema finds all derivations of every sentence of `grammar`, and not only some.
    /// By default it does. Features and ranking need all of them.
    fn admit_whole_forest(&self, grammar: &Grammar) -> Result<(), Refusal> {
        let _ = grammar;
        Ok(())
    }

    /// Whether the schema is exact on lattices. By default it is given none.
    ///
    /// It is exact if it reads words only by [`scans`](Selection::scans), [`scans_back`](Selection::scans_back),
    /// [`matches`](Selection::matches) or [`words_at`](Selection::words_at), and keeps their steps. In a
    /// lattice a word leads to some later position, not to the next one, and a position is no token's index.
    fn admits_lattices(&self) -> bool {
        false
    }

    /// Which items compete in a [beam](crate::Parser::with_beam), if the rules allow one. By default they
    /// do not. Items are ranked by their best proof's weight, times their
    /// [merit](deduct_core::Schema::ln_merit).
    fn beam_scope(&self) -> Option<BeamScope> {
        None
    }

    /// Whether the trees of a [`Selection`] may share nodes. By default they may.
    fn allows_sharing(&self) -> bool {
        true
    }

    /// Whether, for a grammar without anchors, each sentence is to get all trees. What the schema makes
    /// of them is then [made once](Selection::cached) for each parser. By default trees are selected.
    fn takes_all_trees(&self) -> bool {
        false
    }

    /// Makes the tables that all sentences share, before [the first one's clock](crate::Parser::prepare)
    /// starts. `trees` are those for the empty sentence, or for an empty lattice.
    fn prepare(&self, trees: &Selection) {
        let _ = trees;
    }

    /// For the reader of a [trace](crate::Parser::filters): which items of the published algorithm a
    /// filter keeps out of the chart, if one does on these trees.
    fn filter(&self, trees: &Selection) -> Option<&str> {
        let _ = trees;
        None
    }
}

macro_rules! forward {
    ($($pointer:ty),+) => {$(
        impl<S: TagSchema + ?Sized> TagSchema for $pointer {
            fn name(&self) -> &str {
                (**self).name()
            }

            fn deduce(&self, trees: &Selection, run: Run<'_>) -> Deduction {
                (**self).deduce(trees, run)
            }

            fn admit(&self, grammar: &Grammar) -> Result<(), Refusal> {
                (**self).admit(grammar)
            }

            fn admit_whole_forest(&self, grammar: &Grammar) -> Result<(), Refusal> {
                (**self).admit_whole_forest(grammar)
            }

            fn admits_lattices(&self) -> bool {
                (**self).admits_lattices()
            }

            fn beam_scope(&self) -> Option<BeamScope> {
                (**self).beam_scope()
            }

            fn allows_sharing(&self) -> bool {
                (**self).allows_sharing()
            }

            fn takes_all_trees(&self) -> bool {
                (**self).takes_all_trees()
            }

            fn prepare(&self, trees: &Selection) {
                (**self).prepare(trees);
            }

            fn filter(&self, trees: &Selection) -> Option<&str> {
                (**self).filter(trees)
            }
        }
    )+};
}

forward!(&S, Box<S>, Arc<S>);

impl Debug for dyn TagSchema + '_ {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// Which items compete for the places in a [beam](crate::Parser::with_beam).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BeamScope {
    /// Those with one span. Conclusions must span their premises, as in bottom-up rules. Predictions
    /// are allowed if they only add new items, as Earley's do.
    Cell,
    /// Those of one [stage](deduct_core::Item::stage), which is where they end. No conclusion may have a
    /// lower stage than a premise or a side condition.
    Stage,
}

/// A schema does not admit a grammar, or takes no beam.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    place: Option<(String, Address)>,
    message: String,
}

impl Refusal {
    /// A refusal of the grammar as a whole.
    pub fn new(reason: impl Into<String>) -> Self {
        Self { place: None, message: reason.into() }
    }

    /// A refusal because of one node.
    pub fn at(node: ElementaryNode<'_>, reason: impl fmt::Display) -> Self {
        Self {
            place: Some((node.tree_name().into(), node.address())),
            message: format!("{node}: {reason}"),
        }
    }

    pub(super) fn because(self, need: &str) -> Self {
        Self { message: format!("{need}, but at {}", self.message), ..self }
    }

    /// The name of the tree at fault, and the address of the node.
    pub fn place(&self) -> Option<(&str, &Address)> {
        self.place.as_ref().map(|(tree, address)| (tree.as_str(), address))
    }
}

/// The tree, the node and the reason.
impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Refusal {}
