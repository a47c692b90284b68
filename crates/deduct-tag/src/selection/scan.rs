//! Matching the leaves of the selected trees with the input, which is a sentence or a lattice.

use std::sync::Arc;

use deduct_core::{Limits, Meter, Stop};

use super::transitions::{Transitions, TransitionsError};
use super::trees::Token;
use super::{Action, Kind, SelectedNode, Selection, Step, Transition};
use crate::support::HashMap;
use crate::text::Pos;

impl Selection {
    /// Each match of a word or the empty word at position `j`: the step, and the position after it. Only
    /// a lattice has more than one.
    #[inline(always)]
    pub fn scans(&self, leaf: SelectedNode, j: Pos) -> impl Iterator<Item = (Step, Pos)> {
        match self.lattice_for(leaf) {
            Some((lattice, token)) => moves(leaf, None, lattice.leaving(token, j)),
            None => moves(leaf, self.scan_sentence(leaf, j), &[]),
        }
    }

    /// Each match of a word or the empty word that ends at `i`: the step, and the position before it.
    #[inline(always)]
    pub fn scans_back(&self, leaf: SelectedNode, i: Pos) -> impl Iterator<Item = (Step, Pos)> {
        if let Some((lattice, token)) = self.lattice_for(leaf) {
            return moves(leaf, None, lattice.entering(token, i));
        }
        let start = if self.kind(leaf) == Kind::Empty { Some(i) } else { i.previous() };
        moves(leaf, start.and_then(|h| Some((self.scan_sentence(leaf, h)?.0, h))), &[])
    }

    /// The first of [`scans`](Self::scans), which is enough for a schema that takes no lattices.
    #[inline(always)]
    pub fn scan(&self, leaf: SelectedNode, j: Pos) -> Option<(Step, Pos)> {
        self.scans(leaf, j).next()
    }

    /// The first of [`scans_back`](Self::scans_back).
    #[inline(always)]
    pub fn scan_back(&self, leaf: SelectedNode, i: Pos) -> Option<(Step, Pos)> {
        self.scans_back(leaf, i).next()
    }

    /// Every match of a word or the empty word: the step, and the positions before and after it.
    #[inline]
    pub fn matches(&self, leaf: SelectedNode) -> impl Iterator<Item = (Step, Pos, Pos)> {
        let lattice = self.lattice_for(leaf);
        let nowhere = Pos::new(1).through(Pos::START);
        let (positions, tokens) = match self.shape(leaf).token {
            _ if lattice.is_some() => (nowhere, &[][..]),
            Token::At(position) => (position.through(position), &[][..]),
            Token::Spelled(word) => (nowhere, self.spellings.tokens(word, 0)),
            Token::None if self.kind(leaf) == Kind::Empty => {
                (Pos::START.through(self.end()), &[][..])
            }
            Token::None => (nowhere, &[][..]),
        };
        let mut positions = positions.chain(tokens.iter().map(|&(_, at)| at));
        let mut found = lattice.map_or(&[][..], |(lattice, token)| lattice.matching(token)).iter();
        std::iter::from_fn(move || match lattice {
            Some((lattice, _)) => found.next().map(|&transition| {
                let (i, j) = lattice.ends(transition);
                (Step::take(leaf, transition), i, j)
            }),
            None => positions.find_map(|i| self.scan_sentence(leaf, i).map(|(s, j)| (s, i, j))),
        })
    }

    /// Every match of a word that begins at `i`: the word, the step, and the position after it.
    pub fn words_at(&self, i: Pos) -> Vec<(SelectedNode, Step, Pos)> {
        self.words_at_within(i, &Limits::none())
            .unwrap_or_else(|_| unreachable!("there is no limit"))
    }

    /// Like [`words_at`](Self::words_at), unless the list meets one of `limits`. In a lattice it can have
    /// each of many leaves for each of many arcs.
    #[doc(hidden)]
    pub fn words_at_within(
        &self,
        i: Pos,
        limits: &Limits,
    ) -> Result<Vec<(SelectedNode, Step, Pos)>, Stop> {
        let (words, mut meter) = (self.leaves_by_token(), Meter::new(limits));
        let transitions = match &self.transitions {
            Some(lattice) => lattice.from(i),
            None => i.index()..self.end().index().min(i.index() + 1),
        };
        let mut found = Vec::new();
        for transition in transitions.map(Transition::new) {
            let lattice = self.transitions.as_ref();
            let j = lattice.map_or(Pos::new(i.index() + 1), |lattice| lattice.ends(transition).1);
            let tokens = Token::matching(self.token(transition), &self.spellings.of_token);
            let leaves = tokens.filter_map(|token| words.get(&token)).flatten();
            let before = found.len();
            found.extend(leaves.map(|&leaf| (leaf, Step::take(leaf, transition), j)));
            meter.tick(found.len() - before, || 2 * size_of_val(&*found))?;
        }
        Ok(found)
    }

    fn leaves_by_token(&self) -> Arc<HashMap<Token, Vec<SelectedNode>>> {
        self.cached(|| {
            let mut words = HashMap::<Token, Vec<SelectedNode>>::default();
            for word in self.nodes_of(Kind::Word) {
                words.entry(self.shape(word).token).or_default().push(word);
            }
            words
        })
    }

    /// Makes the tables that are otherwise made when they are first needed.
    pub(crate) fn prepare(&self) {
        self.leaves_by_token();
        _ = self.ln_weights();
    }

    /// The lattice, if there is one and `leaf` is a word.
    #[inline(always)]
    fn lattice_for(&self, leaf: SelectedNode) -> Option<(&Transitions, Token)> {
        let (lattice, token) = (self.transitions.as_deref()?, self.shape(leaf).token);
        (token != Token::None).then_some((lattice, token))
    }

    #[inline(always)]
    fn scan_sentence(&self, leaf: SelectedNode, j: Pos) -> Option<(Step, Pos)> {
        let shape = self.shape(leaf);
        let matches = match shape.token {
            Token::None => return (shape.kind == Kind::Empty).then(|| (Step::pass(leaf), j)),
            Token::At(position) => position == j,
            Token::Spelled(word) => self
                .spellings
                .of_token
                .get(j.index())
                .is_some_and(|token| token.contains(&Some(word))),
        };
        matches.then(|| (Step::scan(leaf, j), Pos::new(j.index() + 1)))
    }

    /// Lays out the positions of the input, if that is a lattice.
    pub(crate) fn with_transitions(self, limits: &Limits) -> Result<Self, TransitionsError> {
        let Some(lattice) = self.input.lattice() else { return Ok(self) };
        let transitions =
            Transitions::new(lattice, &self.spellings.of_token, &limits.holding(self.bytes()))?;
        Ok(Self { end: transitions.end(), transitions: Some(Arc::new(transitions)), ..self })
    }

    /// The same trees for a lattice's paths without a word, if it has any. Those end where they begin,
    /// and so need a run of their own.
    pub(crate) fn for_empty_paths(&self) -> Option<Self> {
        let lattice = self.transitions.as_ref().filter(|all| all.has_empty_path())?.lattice();
        let transitions = Some(Arc::new(Transitions::none(lattice)));
        Some(Self { end: Pos::START, transitions, ..self.clone() })
    }

    pub(crate) fn transitions(&self) -> Option<&Transitions> {
        self.transitions.as_deref()
    }

    /// The index of the token that a transition reads.
    #[inline]
    pub(crate) fn token(&self, transition: Transition) -> usize {
        self.transitions.as_ref().map_or(transition.index(), |lattice| lattice.token(transition))
    }

    /// The logarithm of what a lattice's arcs add to the weight of a step.
    #[inline]
    pub(crate) fn ln_arc_weight(&self, step: Step) -> f64 {
        match (&self.transitions, step.action) {
            (Some(lattice), Action::Scan) => lattice.ln_weight(step.at),
            (Some(lattice), Action::Skip) => {
                lattice.lattice().graph().skips[step.number()].ln_weight
            }
            _ => 0.0,
        }
    }
}

/// A sentence's `only` match, or a lattice's `many`.
#[inline(always)]
fn moves(
    leaf: SelectedNode,
    mut only: Option<(Step, Pos)>,
    many: &[(Transition, Pos)],
) -> impl Iterator<Item = (Step, Pos)> {
    let mut many = many.iter();
    std::iter::from_fn(move || {
        only.take().or_else(|| many.next().map(|&(at, next)| (Step::take(leaf, at), next)))
    })
}
