//! Running the schema on a sentence.

use std::fmt;

use deduct_core::{Count, Engine, ForestError, Interrupted, Limits, Statistics, Stop};

use crate::schema::System;
use crate::{Analysis, MAX_TOKENS, Sentence};

/// How the best parse is searched for. All find one of the same cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// A* search.
    #[default]
    AStar,
    /// The cheapest item first, without a heuristic.
    BestFirst,
    /// Every item, and then Viterbi on the forest.
    Exhaustive,
}

/// Finds the cheapest parse of supertagged sentences.
#[derive(Clone, Debug)]
pub struct Parser {
    start: Vec<String>,
    trees: usize,
    heads: usize,
    strategy: Strategy,
    limits: Limits,
}

impl Default for Parser {
    fn default() -> Self {
        Self {
            start: Vec::new(),
            trees: usize::MAX,
            heads: usize::MAX,
            strategy: Strategy::default(),
            limits: Limits::default(),
        }
    }
}

impl Parser {
    /// A parser that uses A* and every candidate, and takes a root of any label.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the labels that the root may have. Without any, it may have every label. One string may
    /// hold several, with spaces between them.
    #[must_use]
    pub fn with_start(mut self, labels: impl IntoIterator<Item: Into<String>>) -> Self {
        let labels: Vec<String> = labels.into_iter().map(Into::into).collect();
        self.start = labels
            .iter()
            .flat_map(|text| text.split(char::is_whitespace))
            .map(String::from)
            .collect();
        self
    }

    /// Keeps only the `most` likeliest trees of each token. The best parse may be lost.
    #[must_use]
    pub fn with_top_trees(mut self, most: usize) -> Self {
        self.trees = most;
        self
    }

    /// Keeps only the `most` likeliest heads of each token that lists any. The best parse may be lost.
    #[must_use]
    pub fn with_top_heads(mut self, most: usize) -> Self {
        self.heads = most;
        self
    }

    /// Sets the strategy.
    #[must_use]
    pub fn with_strategy(mut self, strategy: Strategy) -> Self {
        self.strategy = strategy;
        self
    }

    /// Sets the limits for each sentence.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Finds a cheapest parse, or that there is none.
    pub fn parse(&self, sentence: &Sentence) -> Result<Outcome, GaveUp> {
        if sentence.tokens().len() > MAX_TOKENS {
            return Err(GaveUp { stop: None, statistics: Statistics::default() });
        }
        let (limits, system) =
            (self.limits.start(), System::new(sentence, &self.start, self.trees, self.heads));
        let (engine, cost) = (Engine::new().with_limits(limits.clone()), |step| system.cost(step));
        let (proof, statistics) = if self.strategy == Strategy::Exhaustive {
            let proofs = engine.prove(&system)?;
            let statistics = proofs.chart().statistics().clone();
            let stopped = |stop| GaveUp { stop: Some(stop), statistics: statistics.clone() };
            let limits = limits.holding(system.bytes);
            let forest = proofs.forest_within(&limits).map_err(stopped)?;
            drop(proofs);
            let mut ranked = forest.ranked_within(&limits, cost).map_err(|error| match error {
                ForestError::Stopped(stop) => stopped(stop),
                _ => unreachable!("no cost is negative"),
            })?;
            let best = ranked.next();
            (ranked.stop().map_or(Ok(best), |stop| Err(stopped(stop)))?, statistics)
        } else {
            let informed = self.strategy == Strategy::AStar;
            let search = engine.a_star(&system, cost, |edge| {
                if informed { system.heuristic(edge) } else { 0.0 }
            })?;
            (search.proof().cloned(), search.statistics().clone())
        };
        Ok(Outcome {
            analysis: proof.map(|proof| Analysis::new(sentence, &system, &proof)),
            statistics,
        })
    }

    /// The parser's rules, each with its degree. None of them is run.
    pub fn inferences(&self) -> Vec<deduct_core::Inference> {
        deduct_core::Inference::of(&System::new(&Sentence::new([]), &[], 0, 0))
    }

    /// How many parses of `sentence`, with `analysis` among them, give each token a tree and a head
    /// as likely as `analysis` does. All have its cost, so more than 1 is a tie. Parses that reach
    /// that cost with other probabilities are not counted.
    pub fn count_ties(&self, sentence: &Sentence, analysis: &Analysis) -> Result<Count, GaveUp> {
        if sentence.tokens().len() > MAX_TOKENS {
            return Err(GaveUp { stop: None, statistics: Statistics::default() });
        }
        let chosen = sentence.tokens().iter().zip(analysis.choices());
        let narrowed = Sentence::new(chosen.map(|(token, choice)| token.as_likely_as(choice)));
        let system = System::new(&narrowed, &self.start, usize::MAX, usize::MAX);
        let limits = self.limits.start();
        let proofs = Engine::new().with_limits(limits.clone()).prove(&system)?;
        let (statistics, limits) =
            (proofs.chart().statistics().clone(), limits.holding(system.bytes));
        let stopped = |stop| GaveUp { stop: Some(stop), statistics: statistics.clone() };
        let forest = proofs.forest_within(&limits).map_err(stopped)?;
        drop(proofs);
        forest.count_within(&limits).map_err(|error| match error {
            ForestError::Stopped(stop) => stopped(stop),
            _ => unreachable!("a count cannot diverge"),
        })
    }
}

/// A sentence was decided.
#[derive(Clone, Debug)]
pub struct Outcome {
    analysis: Option<Analysis>,
    statistics: Statistics,
}

impl Outcome {
    /// A cheapest parse, unless there is no parse.
    pub fn analysis(&self) -> Option<&Analysis> {
        self.analysis.as_ref()
    }

    /// The work that the search did.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }
}

/// The parser met a limit. This says nothing about whether the sentence has a parse.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GaveUp {
    stop: Option<Stop>,
    statistics: Statistics,
}

impl GaveUp {
    /// Which of the parser's limits was met, unless it was [`MAX_TOKENS`].
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }

    /// The work done until then.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }
}

impl From<Interrupted> for GaveUp {
    fn from(interrupted: Interrupted) -> Self {
        Self { stop: Some(interrupted.stop()), statistics: interrupted.statistics().clone() }
    }
}

impl fmt::Display for GaveUp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.stop {
            Some(stop) => stop.fmt(f),
            None => write!(f, "the sentence has more than {MAX_TOKENS} tokens"),
        }
    }
}

impl std::error::Error for GaveUp {}
