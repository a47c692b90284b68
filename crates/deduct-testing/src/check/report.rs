//! What a check covered, and how it failed.

use std::fmt;

use deduct_tag::{Grammar, Input};

use super::{Disagreement, Level};
use crate::ReferenceAnswer;

/// The size of grammars and sentences. For another formalism than TAG only the length is known, and
/// the rest is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bounds {
    pub(super) trees: usize,
    pub(super) depth: usize,
    pub(super) branching: usize,
    pub(super) length: usize,
}

impl Bounds {
    /// The most trees in a grammar.
    pub fn trees(&self) -> usize {
        self.trees
    }

    /// The most levels of labels in a tree.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The most children of a node.
    pub fn branching(&self) -> usize {
        self.branching
    }

    /// The most words in a sentence.
    pub fn length(&self) -> usize {
        self.length
    }
}

impl fmt::Display for Bounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { trees, depth, branching, length } = self;
        if *trees > 0 {
            write!(f, "{trees} trees, depth {depth}, {branching} children, ")?;
        }
        write!(f, "{length} words")
    }
}

/// What a [`Check`](crate::Check) covered. A case is a grammar with a sentence.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    pub(super) grammars: usize,
    pub(super) refused: usize,
    pub(super) cases: usize,
    pub(super) undecided: usize,
    pub(super) accepted: usize,
    pub(super) partial: usize,
    pub(super) adjunction: usize,
    pub(super) spine_adjunction: usize,
    pub(super) features: usize,
    pub(super) clashes: usize,
    pub(super) features_refused: usize,
    pub(super) skipped: usize,
    pub(super) level: Option<Level>,
    // Boxed, so that a `Failure` is small enough to return.
    pub(super) bounds: Box<Bounds>,
    pub(super) reached: Box<Bounds>,
}

impl Report {
    /// Counts a case that passed.
    pub(super) fn pass(&mut self, grammar: &Grammar, sentence: &Input, answer: &ReferenceAnswer) {
        let derivations = answer.derivations();
        self.cases += 1;
        self.adjunction += usize::from(derivations.iter().any(|each| each.adjoins));
        self.spine_adjunction += usize::from(derivations.iter().any(|each| each.adjoins_on_spine));
        self.features += usize::from(grammar.has_features());
        self.clashes += usize::from(answer.clashes);
        let reached = &mut self.reached;
        if answer.is_accepted() {
            self.accepted += 1;
            reached.trees = reached.trees.max(grammar.trees().len());
            reached.length = reached.length.max(sentence.len());
        }
        for derivation in derivations {
            reached.depth = reached.depth.max(derivation.depth);
            reached.branching = reached.branching.max(derivation.branching);
        }
    }

    /// The level at which the recognizers were compared: the check's, or less if one of them is a
    /// function. There is none for a property other than equivalence.
    pub fn level(&self) -> Option<Level> {
        self.level
    }

    /// The bounds within which grammars and sentences were drawn. Nothing beyond them was tried.
    pub fn bounds(&self) -> Bounds {
        *self.bounds
    }

    /// The largest grammar and sentence among the accepted cases, and the deepest and the widest tree
    /// that a derivation used.
    pub fn reached(&self) -> Bounds {
        *self.reached
    }

    /// The grammars that were drawn.
    pub fn grammars(&self) -> usize {
        self.grammars
    }

    /// The grammars that a recognizer refused. They count for nothing else.
    pub fn refused(&self) -> usize {
        self.refused
    }

    /// The cases that passed.
    pub fn cases(&self) -> usize {
        self.cases
    }

    /// The cases on which a schema met a limit, or a function had no verdict. They are not among those that passed.
    pub fn undecided(&self) -> usize {
        self.undecided
    }

    /// The cases whose grammar derives the sentence.
    pub fn accepted(&self) -> usize {
        self.accepted
    }

    /// The cases in which a schema had only part of the forest, and no count.
    pub fn partial(&self) -> usize {
        self.partial
    }

    /// The cases with a derivation that adjoins.
    pub fn with_adjunction(&self) -> usize {
        self.adjunction
    }

    /// The cases with a derivation that adjoins on the spine of an auxiliary tree.
    pub fn with_spine_adjunction(&self) -> usize {
        self.spine_adjunction
    }

    /// The cases whose grammar has features.
    pub fn with_features(&self) -> usize {
        self.features
    }

    /// The cases in which features rule out a derivation.
    pub fn with_clash(&self) -> usize {
        self.clashes
    }

    /// The grammars that a recognizer took without their features only.
    pub fn features_refused(&self) -> usize {
        self.features_refused
    }

    /// The cases that were drawn and not tried, because they were too much work.
    pub fn skipped(&self) -> usize {
        self.skipped
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { grammars, refused, cases, undecided, accepted, bounds, reached, .. } = self;
        write!(f, "{grammars} grammars ({refused} refused), ")?;
        write!(f, "{cases} cases passed ({undecided} more undecided): {accepted} accepted")?;
        if bounds.trees > 0 {
            write!(f, ", {} with adjunction", self.adjunction)?;
            write!(f, ", {} with adjunction on a spine", self.spine_adjunction)?;
            write!(f, ", {} with features", self.features)?;
        }
        for (number, what) in [
            (self.clashes, "with a clash"),
            (self.partial, "with part of the forest"),
            (self.features_refused, "grammars refused for their features"),
            (self.skipped, "cases skipped as too much work"),
        ] {
            if number > 0 {
                write!(f, ", {number} {what}")?;
            }
        }
        if let Some(level) = self.level {
            write!(f, "; compared by {level}")?;
        }
        write!(f, "; bounds: {bounds}; reached: {reached}")
    }
}

/// Why a [`Check`](crate::Check) did not pass.
#[derive(Clone)]
#[non_exhaustive]
pub enum Failure {
    /// The property does not hold.
    Counterexample(Counterexample),
    /// Nothing failed, but no case was accepted, or adjoined, or adjoined on a spine, or had the features
    /// that were asked for.
    Vacuous(Report),
    /// Two recognizers for another formalism than TAG disagree.
    Disagreement(Disagreement),
}

/// A small grammar and a sentence on which a property does not hold.
#[derive(Clone, Debug)]
pub struct Counterexample {
    pub(super) grammar: Grammar,
    pub(super) sentence: Input,
    pub(super) findings: Vec<String>,
    pub(super) seed: u64,
}

impl Counterexample {
    /// The grammar, shrunk.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The sentence, shrunk.
    pub fn sentence(&self) -> &Input {
        &self.sentence
    }

    /// With this seed, the same check fails on its first grammar.
    pub fn seed(&self) -> u64 {
        self.seed
    }
}

/// A `.dtag` file, with the sentence, the answers and the seed in comments.
impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", deduct_formats::dtag::write(&self.grammar))?;
        writeln!(
            f,
            "# sentence: {}",
            if self.sentence.is_empty() { "(empty)".into() } else { self.sentence.to_string() }
        )?;
        self.findings
            .iter()
            .flat_map(|finding| finding.lines())
            .try_for_each(|line| writeln!(f, "# {line}"))?;
        write!(f, "# seed: {}", self.seed)
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Counterexample(counterexample) => write!(f, "counterexample:\n{counterexample}"),
            Self::Disagreement(disagreement) => write!(f, "counterexample:\n{disagreement}"),
            Self::Vacuous(report) => write!(f, "the check was vacuous: {report}"),
        }
    }
}

/// The same as `Display`, so that `unwrap` and `?` in a test print something readable.
impl fmt::Debug for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Failure {}
