//! A grammar and a schema, ready for sentences.

mod answer;
mod gave_up;
mod plugin;
mod request;

use std::sync::Arc;

pub use answer::Answer;
use deduct_core::{Engine, Forest, Inference, Limits, Order, Plan, Statistics, Stop, Trace};
pub use gave_up::GaveUp;
use gave_up::Reason;
pub use plugin::{BeamScope, Refusal, TagSchema};
use request::Request;
pub use request::{Deduction, Run};

use crate::grammar::Grammar;
use crate::parse::Parse;
use crate::selection::{Options, Selection, Step, Transitions, TransitionsError};
use crate::support::Cache;
use crate::text::{Input, Lattice, MAX_TOKENS};
use crate::unify::Featured;

/// Parses sentences with one grammar and one schema.
///
/// It keeps nothing of a sentence, so threads may share it. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Parser {
    grammar: Grammar,
    schema: Arc<dyn TagSchema>,
    may_be_partial: bool,
    options: Options,
    has_all_trees: bool,
    /// What is made once for all sentences, without and with sharing.
    caches: Arc<[Cache; 2]>,
    order: Order,
    plan: Plan,
    beam: Option<(BeamScope, usize)>,
    limits: Limits,
}

impl Parser {
    /// A parser with tree selection, sharing and the default [`Limits`].
    ///
    /// # Errors
    /// If the schema does not admit the grammar.
    pub fn new(grammar: &Grammar, schema: impl TagSchema + 'static) -> Result<Self, Refusal> {
        schema.admit(grammar)?;
        let partial = schema.admit_whole_forest(grammar).err();
        if let Some(refusal) = partial.as_ref().filter(|_| grammar.has_features()) {
            return Err(refusal.clone().because("features need every derivation"));
        }
        let options = Options { select: true, share: schema.allows_sharing() };
        let has_anchors = || grammar.tables().trees.iter().any(|tree| !tree.anchors.is_empty());
        Ok(Self {
            has_all_trees: schema.takes_all_trees() && !has_anchors(),
            caches: Arc::default(),
            plan: Plan::default(),
            grammar: grammar.clone(),
            may_be_partial: partial.is_some(),
            schema: Arc::new(schema),
            options,
            order: Order::default(),
            beam: None,
            limits: Limits::default(),
        })
    }

    /// Whether to leave out the trees that a sentence cannot use. Answers are the same either way.
    #[must_use]
    pub fn with_selection(mut self, select: bool) -> Self {
        self.options.select = select;
        self
    }

    /// Whether to parse the parts that trees have in common only once, if the schema allows that.
    /// Answers are the same either way.
    #[must_use]
    pub fn with_sharing(mut self, share: bool) -> Self {
        self.options.share = share && self.schema.allows_sharing();
        self
    }

    /// Sets the agenda's order. Answers are the same in any.
    #[must_use]
    pub fn with_order(mut self, order: Order) -> Self {
        self.order = order;
        self
    }

    /// Sets how the engine joins premises. Answers are the same either way.
    #[must_use]
    pub fn with_plan(mut self, plan: Plan) -> Self {
        self.plan = plan;
        self
    }

    /// Keeps only the `width` most promising items of each [cell or stage](TagSchema::beam_scope), by the
    /// grammar's weights. Counts, weights and forests are then those of the derivations that are left.
    ///
    /// They are exact if [nothing was pruned](Statistics::pruned). If something was and no derivation
    /// is left, the sentence is [lost](GaveUp::is_lost), and never rejected. A [trace](Self::trace) is not pruned.
    ///
    /// # Errors
    /// If the schema takes no beam.
    pub fn with_beam(self, width: usize) -> Result<Self, Refusal> {
        let refusal = || Refusal::new(format!("the schema `{}` takes no beam", self.schema.name()));
        let scope = self.schema.beam_scope().ok_or_else(refusal)?;
        Ok(Self { beam: Some((scope, width)), ..self })
    }

    /// Sets the limits for each sentence.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// The grammar.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The schema.
    pub fn schema(&self) -> &dyn TagSchema {
        &*self.schema
    }

    /// The limits for each sentence.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Makes the tables that all sentences share, or all lattices if `input` is one, unless they are
    /// there. No [`Limits`] apply to that, so that an input gets the same answer whether it is first or not.
    ///
    /// Each method that parses does this before it starts the clock. Call it yourself before you
    /// [start](Limits::start) one, or time a sentence.
    pub fn prepare(&self, input: &Input) {
        struct ForSentences;
        struct ForLattices;
        if input.lattice().is_none() {
            self.cache().get(|| {
                self.prepare_for(&Input::default());
                ForSentences
            });
        } else {
            self.cache().get(|| {
                let mut empty = Lattice::builder(0);
                empty.final_state(0, 0.0);
                empty.build().into_iter().for_each(|empty| self.prepare_for(&empty.into()));
                ForLattices
            });
        }
    }

    fn prepare_for(&self, empty: &Input) {
        Featured::prepare(&self.grammar);
        let selecting = self.clone().with_selection(true);
        let Ok(trees) = selecting.select_within(empty, &Limits::none()) else { return };
        if self.has_all_trees {
            trees.prepare();
            Parse::prepare(&trees);
        }
        self.schema.prepare(&trees);
    }

    /// The limits for `input`, with its clock running.
    fn start(&self, input: &Input) -> Limits {
        self.prepare(input);
        self.limits.start()
    }

    fn cache(&self) -> &Cache {
        &self.caches[usize::from(self.options.share)]
    }

    /// Decides whether the grammar derives `input`. No forest is built, unless features need one.
    pub fn recognize(&self, input: impl Into<Input>) -> Result<Recognition, GaveUp> {
        if self.grammar.has_features() {
            return self.parse(input).map(|parse| Recognition {
                accepted: parse.is_accepted(),
                statistics: parse.statistics().clone(),
            });
        }
        let input = input.into();
        let limits = self.start(&input);
        let trees = self.select_within(&input, &limits)?;
        let (accepted, statistics) = self.ask_or_default(&trees, &limits, request::verdict)?;
        let accepted = accepted || self.empty_paths(&trees, &limits)?.root().is_some();
        GaveUp::if_lost(accepted, &statistics)?;
        Ok(Recognition { accepted, statistics })
    }

    /// Finds all derivations of `input`, and counts them.
    pub fn parse(&self, input: impl Into<Input>) -> Result<Parse, GaveUp> {
        let input = input.into();
        let limits = self.start(&input);
        self.parse_within(self.select_within(&input, &limits)?, &limits)
    }

    fn parse_within(&self, trees: Selection, limits: &Limits) -> Result<Parse, GaveUp> {
        let (forest, statistics) = self.ask_or_default(&trees, limits, request::forest)?;
        let gave_up = |error| GaveUp::new(error, &statistics);
        let parse = Parse::new(trees, forest, &statistics, self.may_be_partial, limits);
        let parse = parse.map_err(gave_up)?;
        let empty_paths =
            self.empty_paths(parse.selection(), &limits.holding(parse.forest_bytes()))?;
        let parse = parse.with_empty_arcs(empty_paths, self.may_be_partial, limits);
        let parse = parse.map_err(gave_up)?.with_limits(self.limits.clone());
        GaveUp::if_lost(parse.is_accepted(), &statistics)?;
        Ok(parse)
    }

    /// The proofs of the empty sentence, if the input is a lattice that has a path without words.
    fn empty_paths(&self, selection: &Selection, limits: &Limits) -> Result<Forest<Step>, GaveUp> {
        let limits = &limits.holding(selection.transitions().map_or(0, Transitions::bytes));
        let Some(selection) = selection.for_empty_paths() else { return Ok(Forest::default()) };
        Ok(self.ask(&selection, None, limits, request::forest)?.0)
    }

    /// Writes down every item and step of the schema's run on `input`, without a beam. Schemata know
    /// nothing of features, nor of a lattice's paths without words.
    pub fn trace(&self, input: impl Into<Input>) -> Result<Trace, GaveUp> {
        let input = input.into();
        let limits = self.start(&input);
        Ok(self.ask(&self.select_within(&input, &limits)?, None, &limits, request::trace)?.0)
    }

    /// What keeps items out of the [`trace`](Self::trace) of `input`, in a sentence for each filter. None
    /// of those items is on the way to a goal.
    pub fn filters(&self, input: impl Into<Input>) -> Result<Vec<String>, GaveUp> {
        let trees = self.select(input)?;
        let (left_out, all) = (trees.left_out(), self.grammar.trees().len());
        let selection = (left_out > 0).then(|| {
            format!("a filter leaves out {left_out} of the {all} trees, whose words the sentence cannot supply")
        });
        Ok(selection.into_iter().chain(self.schema.filter(&trees).map(String::from)).collect())
    }

    /// The schema's rules, each with its degree. None of them is run.
    pub fn inferences(&self) -> Result<Vec<Inference>, GaveUp> {
        let limits = self.limits.start();
        let trees = self.select_within(&Input::default(), &limits)?;
        Ok(self.ask(&trees, None, &limits, request::inferences)?.0)
    }

    /// The trees that the schema would be given for `input`.
    pub fn select(&self, input: impl Into<Input>) -> Result<Selection, GaveUp> {
        // This comes before the clock. The schema is not prepared, since it may select trees to that end.
        self.all_trees();
        self.select_within(&input.into(), &self.limits.start())
    }

    fn select_within(&self, input: &Input, limits: &Limits) -> Result<Selection, GaveUp> {
        let at_once = |reason| GaveUp::new(reason, &Statistics::default());
        let is_lattice = input.lattice().is_some();
        if is_lattice && !self.schema.admits_lattices() {
            return Err(at_once(Reason::NoLattices));
        } else if input.len() > MAX_TOKENS {
            return Err(at_once(if is_lattice { Reason::TooLarge } else { Reason::TooLong }));
        }
        let trees = self.trees_for(input, limits).map_err(|stop| at_once(Reason::Stopped(stop)))?;
        trees.with_transitions(limits).map_err(|error| match error {
            TransitionsError::Stopped(stop) => at_once(Reason::Stopped(stop)),
            TransitionsError::TooMany => at_once(Reason::TooLarge),
        })
    }

    /// The trees that every sentence gets, if the schema takes them all.
    fn all_trees(&self) -> Option<Arc<Selection>> {
        self.has_all_trees.then(|| {
            self.cache().get(|| {
                let options = Options { select: false, ..self.options };
                let all = Selection::new(&self.grammar, &"".into(), options, &Limits::none());
                all.unwrap_or_else(|_| unreachable!("there is no limit"))
            })
        })
    }

    fn trees_for(&self, input: &Input, limits: &Limits) -> Result<Selection, Stop> {
        match self.all_trees() {
            Some(all) => Ok(all.with_input(input)),
            None => Selection::new(&self.grammar, input, self.options, limits),
        }
    }

    /// Runs the schema on `trees`.
    fn ask<T: Send>(
        &self,
        trees: &Selection,
        beam: Option<(BeamScope, usize)>,
        limits: &Limits,
        request: Request<T>,
    ) -> Result<(T, Statistics), GaveUp> {
        let (schema, tokens) = (self.schema.name(), trees.input().len());
        let _span = tracing::debug_span!("parse", schema, tokens).entered();
        let limits = limits.holding(trees.bytes());
        let engine = Engine::new().with_order(self.order).with_plan(self.plan).with_limits(limits);
        request::ask(&*self.schema, &engine, trees, beam, request)
    }

    /// Runs the schema within the beam. If that loses every proof, the answer is the empty one: a lattice
    /// may still have a path without words, so only the caller can tell whether the input is lost.
    fn ask_or_default<T: Send + Default>(
        &self,
        trees: &Selection,
        limits: &Limits,
        request: Request<T>,
    ) -> Result<(T, Statistics), GaveUp> {
        match self.ask(trees, self.beam, limits, request) {
            Err(gave_up) if gave_up.is_lost() => Ok((T::default(), gave_up.statistics().clone())),
            reply => reply,
        }
    }
}

/// A verdict on a sentence.
#[derive(Clone, Debug)]
pub struct Recognition {
    accepted: bool,
    statistics: Statistics,
}

impl Recognition {
    /// Whether the grammar derives the sentence.
    pub fn is_accepted(&self) -> bool {
        self.accepted
    }

    /// The work that the schema did.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }
}
