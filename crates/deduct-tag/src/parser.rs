//! A grammar and a schema, ready for sentences.

use std::fmt;
use std::sync::Arc;

use deduct_core::{Engine, Forest, Inference, Limits, Order, Plan, Statistics, Stop, Trace};

use crate::cache::Cache;
use crate::features::FilterError;
use crate::schema::{Mode, Options, Outcome, Run, Selection, Step, Transitions, TransitionsError};
use crate::{Grammar, Input, Lattice, MAX_TOKENS, Parse, Refusal, TagSchema};

/// Parses sentences with one grammar and one schema.
///
/// It keeps nothing of a sentence, so threads may share it. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Parser {
    grammar: Grammar,
    schema: Arc<dyn TagSchema>,
    pub(crate) may_be_partial: bool,
    options: Options,
    has_all_trees: bool,
    /// What is made once for all sentences, without and with sharing.
    caches: Arc<[Cache; 2]>,
    order: Order,
    plan: Plan,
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
        let selecting = self.clone().with_selection(true);
        let Ok(trees) = selecting.select_within(empty, &Limits::none()) else { return };
        if self.has_all_trees {
            trees.prepare();
            Parse::prepare(&trees);
        }
        self.schema.prepare(&trees);
    }

    /// The limits for `input`, with its clock running.
    pub(crate) fn start(&self, input: &Input) -> Limits {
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
        let (selection, Outcome::Verdict(accepted, statistics)) =
            self.run(&input, Mode::Recognize, &limits)?
        else {
            unreachable!("a run answers in its own mode")
        };
        let accepted = accepted || self.empty_paths(&selection, &limits)?.root().is_some();
        Ok(Recognition { accepted, statistics })
    }

    /// Finds all derivations of `input`, and counts them.
    pub fn parse(&self, input: impl Into<Input>) -> Result<Parse, GaveUp> {
        let input = input.into();
        self.parse_within(&input, &self.start(&input))
    }

    pub(crate) fn parse_within(&self, input: &Input, limits: &Limits) -> Result<Parse, GaveUp> {
        let (selection, Outcome::Forest(forest, statistics)) =
            self.run(input, Mode::Prove, limits)?
        else {
            unreachable!("a run answers in its own mode")
        };
        let parse = Parse::new(self, selection, forest, statistics, limits)?;
        let empty_paths =
            self.empty_paths(parse.selection(), &limits.holding(parse.forest_bytes()))?;
        parse.with_empty_arcs(self, empty_paths, limits)
    }

    /// The proofs of the empty sentence, if the input is a lattice that has a path without words.
    fn empty_paths(&self, selection: &Selection, limits: &Limits) -> Result<Forest<Step>, GaveUp> {
        let limits = &limits.holding(selection.transitions().map_or(0, Transitions::bytes));
        let Some(selection) = selection.for_empty_paths() else { return Ok(Forest::default()) };
        let Outcome::Forest(forest, _) = self.deduce(&selection, Mode::Prove, limits)? else {
            unreachable!("a run answers in its own mode")
        };
        Ok(forest)
    }

    /// Writes down every item and step of the schema's run on `input`. Schemata know nothing of features,
    /// nor of a lattice's paths without words.
    pub fn trace(&self, input: impl Into<Input>) -> Result<Trace, GaveUp> {
        let input = input.into();
        let (_, Outcome::Trace(trace)) = self.run(&input, Mode::Trace, &self.start(&input))? else {
            unreachable!("a run answers in its own mode")
        };
        Ok(trace)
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
        let (_, Outcome::Rules(rules)) =
            self.run(&"".into(), Mode::Describe, &self.limits.start())?
        else {
            unreachable!("a run answers in its own mode")
        };
        Ok(rules)
    }

    /// The trees that the schema would be given for `input`.
    pub fn select(&self, input: impl Into<Input>) -> Result<Selection, GaveUp> {
        // This comes before the clock. The schema is not prepared, since it may select trees to that end.
        self.all_trees();
        self.select_within(&input.into(), &self.limits.start())
    }

    fn select_within(&self, input: &Input, limits: &Limits) -> Result<Selection, GaveUp> {
        let at_once = |reason| GaveUp { reason, statistics: Statistics::default() };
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

    pub(crate) fn run(
        &self,
        input: &Input,
        mode: Mode,
        limits: &Limits,
    ) -> Result<(Selection, Outcome), GaveUp> {
        let _span =
            tracing::debug_span!("parse", schema = self.schema.name(), tokens = input.len())
                .entered();
        let selection = self.select_within(input, limits)?;
        // Only a forest tells apart the paths that differ in their empty arcs alone.
        if let (Mode::Only(_), Some(lattice)) = (mode, selection.transitions())
            && (lattice.has_choices() || self.empty_paths(&selection, limits)?.root().is_some())
        {
            return Ok((selection, Outcome::Only(None)));
        }
        let outcome = self.deduce(&selection, mode, limits)?;
        Ok((selection, outcome))
    }

    fn deduce(&self, trees: &Selection, mode: Mode, limits: &Limits) -> Result<Outcome, GaveUp> {
        let limits = limits.holding(trees.bytes());
        let engine = Engine::new().with_order(self.order).with_plan(self.plan).with_limits(limits);
        self.schema.deduce(trees, Run { engine: &engine, mode, selection: trees }).0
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

/// The parser met a limit, or its schema [takes no lattices](TagSchema::admits_lattices). This says
/// nothing about whether the grammar derives the sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GaveUp {
    reason: Reason,
    statistics: Statistics,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Reason {
    Stopped(Stop),
    TooLong,
    TooLarge,
    NoLattices,
    Unbounded,
}

impl GaveUp {
    pub(crate) fn stopped(stop: Stop, statistics: &Statistics) -> Self {
        Self { reason: Reason::Stopped(stop), statistics: statistics.clone() }
    }

    pub(crate) fn filtering(error: FilterError, statistics: &Statistics) -> Self {
        let reason = if let FilterError::Stopped(stop) = error {
            Reason::Stopped(stop)
        } else {
            Reason::Unbounded
        };
        Self { reason, statistics: statistics.clone() }
    }

    /// Which of the parser's [`Limits`] was met, unless it was a fixed one such as [`MAX_TOKENS`].
    pub fn stop(&self) -> Option<Stop> {
        match self.reason {
            Reason::Stopped(stop) => Some(stop),
            _ => None,
        }
    }

    /// The work that the schema did until then.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }
}

impl fmt::Display for GaveUp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.reason {
            Reason::Stopped(stop) => stop.fmt(f),
            Reason::Unbounded => {
                f.write_str("trees without words let the feature structures grow without bound")
            }
            Reason::TooLong => write!(f, "the sentence has more than {MAX_TOKENS} tokens"),
            Reason::TooLarge => {
                write!(
                    f,
                    "the lattice has more than {MAX_TOKENS} arcs once its empty ones are removed"
                )
            }
            Reason::NoLattices => f.write_str("the schema parses sentences, but no lattices"),
        }
    }
}

impl std::error::Error for GaveUp {}
