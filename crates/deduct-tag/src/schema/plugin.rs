//! The trait through which a schema plugs in.

use std::fmt::{self, Debug};
use std::sync::Arc;

use deduct_core::{Engine, Forest, Inference, Interrupted, Meter, Schema, Statistics, Stop, Trace};

use super::{Selection, Step};
use crate::answer::{Question, Value};
use crate::{Address, Answer, ElementaryNode, GaveUp, Grammar};

/// A parsing algorithm for TAG. See the [module's documentation](super) for how to write one.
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

#[derive(Clone, Copy, Debug)]
pub(crate) enum Mode {
    Recognize,
    Prove,
    Trace,
    Describe,
    Only(Question),
}

/// A parser's request to a [`TagSchema`]: the engine, and what to keep of the run.
#[derive(Debug)]
pub struct Run<'a> {
    pub(crate) engine: &'a Engine,
    pub(crate) mode: Mode,
    pub(crate) selection: &'a Selection,
}

/// What became of a [`Run`].
#[derive(Debug)]
pub struct Deduction(pub(crate) Result<Outcome, GaveUp>);

#[derive(Debug)]
pub(crate) enum Outcome {
    Verdict(bool, Statistics),
    Forest(Forest<Step>, Statistics),
    Trace(Trace),
    Rules(Vec<Inference>),
    /// Nothing if the question needs a forest after all.
    Only(Option<Answer<Value>>),
}

impl Deduction {
    /// Takes the outcome back, for a schema whose rules left out conclusions once they met a limit.
    #[must_use]
    pub fn cut_short(self, stop: Stop) -> Self {
        let statistics = match &self.0 {
            Ok(Outcome::Verdict(_, statistics) | Outcome::Forest(_, statistics)) => statistics,
            Ok(Outcome::Trace(trace)) => trace.statistics(),
            Ok(Outcome::Only(Some(answer))) => answer.statistics(),
            Ok(Outcome::Only(None) | Outcome::Rules(_)) => &Statistics::default(),
            Err(gave_up) => gave_up.statistics(),
        };
        Self(Err(GaveUp::stopped(stop, statistics)))
    }
}

impl Run<'_> {
    /// Runs the schema that `build` makes within the sentence's limits. What `build` leaves
    /// [held](Meter::hold), such as its tables, counts towards the limit on memory throughout the run.
    pub fn build<S: Schema<Item: Debug, Label = Step>>(
        self,
        build: impl FnOnce(&mut Meter) -> Result<S, Stop>,
    ) -> Deduction {
        let mut meter = Meter::new(self.engine.limits());
        match build(&mut meter) {
            Ok(schema) => {
                let engine = &self.engine.clone().with_limits(meter.limits());
                Run { engine, ..self }.schema(&schema)
            }
            Err(stop) => Deduction(Err(GaveUp::stopped(stop, &Statistics::default()))),
        }
    }

    /// Runs `schema`.
    pub fn schema<S: Schema<Item: Debug, Label = Step>>(self, schema: &S) -> Deduction {
        let gave_up = |interrupted: Interrupted| {
            GaveUp::stopped(interrupted.stop(), interrupted.statistics())
        };
        Deduction(match self.mode {
            Mode::Recognize => self
                .engine
                .recognize(schema)
                .map(|chart| Outcome::Verdict(chart.is_accepted(), chart.statistics().clone()))
                .map_err(gave_up),
            Mode::Prove => self.engine.prove(schema).map_err(gave_up).and_then(|proofs| {
                let statistics = proofs.chart().statistics();
                let forest = proofs
                    .forest_within(self.engine.limits())
                    .map_err(|stop| GaveUp::stopped(stop, statistics))?;
                Ok(Outcome::Forest(forest, statistics.clone()))
            }),
            Mode::Only(question) => {
                question.answer(self.engine, self.selection, schema).map(Outcome::Only)
            }
            Mode::Describe => Ok(Outcome::Rules(Inference::of(schema))),
            Mode::Trace => self.engine.trace(schema).map(Outcome::Trace).map_err(gave_up),
        })
    }
}

/// A schema does not admit a grammar.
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

    pub(crate) fn because(self, need: &str) -> Self {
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
