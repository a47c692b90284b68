//! The deduction system for one sentence: its items, its costs and its heuristic.

mod dots;
mod rules;

use std::collections::HashMap;

use deduct_core::{Field, Item, Position};

pub(crate) use self::dots::Dot;
use self::dots::{Builder, DotData, Label, Place};
use crate::Sentence;
use crate::tree::Operation;

/// The span under a foot.
type Gap = Option<(Position, Position)>;

/// The token whose tree may take a finished one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Field)]
pub(crate) enum Head {
    Any,
    Root,
    Token(Position),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Item)]
pub(crate) enum Edge {
    Active(Dot, Position, Position, Gap),
    Passive(Dot, Position, Position, Gap),
    /// It has paid for its head, so trees of all tokens share it.
    Offer(Operation, Label, Head, Position, Position, Gap),
}

/// What a rule application does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Step {
    /// Scans the anchor that follows the dot.
    Tree(Dot),
    /// Picks a head at this cost.
    Head(f64),
    /// Attaches the last premise at the dot: as its next child, as a sister there, or at its node.
    Attach(Dot, Operation),
}

/// The deduction system for one sentence.
pub(crate) struct System {
    dots: Vec<DotData>,
    /// For each token, the heads that it may have, with their costs.
    heads: Vec<Vec<(Head, f64)>>,
    start: Option<Vec<Label>>,
    /// For each token, the least that its tree and its head can cost.
    least: Vec<(f64, f64)>,
    /// The sums of those costs before each position.
    sums: Vec<f64>,
    /// What the dots and the heads take.
    pub(crate) bytes: usize,
}

/// The `most` likeliest of `choices`, each with its cost.
fn likeliest<T>(choices: impl Iterator<Item = (T, f64)>, most: usize) -> Vec<(T, f64)> {
    let mut costs: Vec<_> = choices
        .filter(|choice| choice.1 > 0.0 && choice.1 <= 1.0)
        .map(|(choice, probability)| (choice, 0.0 - probability.ln()))
        .collect();
    costs.sort_by(|a, b| a.1.total_cmp(&b.1));
    costs.truncate(most);
    costs
}

impl System {
    pub(crate) fn new(
        sentence: &Sentence,
        start: &[String],
        most_trees: usize,
        most_heads: usize,
    ) -> Self {
        let mut system = Self {
            dots: Vec::new(),
            heads: Vec::new(),
            start: None,
            least: Vec::new(),
            sums: vec![0.0],
            bytes: 0,
        };
        let mut labels = HashMap::new();
        for (before, token) in Position::each(sentence.tokens()) {
            let trees = likeliest(token.trees().iter().map(|tree| tree.1).enumerate(), most_trees);
            for &tree in &trees {
                let supertag = &token.trees()[tree.0].0;
                let mut builder = Builder {
                    dots: &mut system.dots,
                    labels: &mut labels,
                    token: before,
                    tree,
                    nodes: 0,
                    past_anchor: false,
                };
                builder.add(&supertag.root, Some(supertag.operation));
            }
            let listed = token.heads().iter().filter(|head| head.0 <= sentence.tokens().len());
            let listed = listed.map(|&(head, probability)| {
                (
                    head.checked_sub(1)
                        .map_or(Head::Root, |token| Head::Token(Position::new(token))),
                    probability,
                )
            });
            let heads = if token.heads().is_empty() {
                vec![(Head::Any, 0.0), (Head::Root, 0.0)]
            } else {
                likeliest(listed, most_heads)
            };
            let least = (
                trees.first().map_or(0.0, |tree| tree.1),
                heads.first().map_or(0.0, |head| head.1),
            );
            system.sums.push(system.sums[before.index()] + least.0 + least.1);
            system.least.push(least);
            system.bytes += size_of_val(&*heads);
            system.heads.push(heads);
        }
        system.bytes += size_of_val(&*system.dots);
        system.start = (!start.is_empty()).then(|| {
            start.iter().filter_map(|label| labels.get(label.as_str()).copied()).collect()
        });
        system
    }

    #[inline(always)]
    fn at(&self, dot: Dot) -> &DotData {
        &self.dots[dot.index as usize]
    }

    fn end(&self) -> Position {
        Position::new(self.heads.len())
    }

    /// The token and the number of its tree, and the node and the slot of a dot.
    pub(crate) fn locate(&self, dot: Dot) -> (usize, usize, usize, usize) {
        let DotData { tree, node, slot, .. } = *self.at(dot);
        (dot.token.index(), tree, node, slot)
    }

    #[inline(always)]
    pub(crate) fn cost(&self, step: Step) -> f64 {
        match step {
            Step::Tree(dot) => self.at(dot).cost,
            Step::Head(cost) => cost,
            Step::Attach(..) => 0.0,
        }
    }

    /// The least that the rest of a parse with this item can cost.
    #[inline]
    pub(crate) fn heuristic(&self, edge: &Edge) -> f64 {
        let (dot, i, j, gap) = match *edge {
            Edge::Active(dot, i, j, gap) | Edge::Passive(dot, i, j, gap) => {
                (Some(self.at(dot)), i, j, gap)
            }
            Edge::Offer(.., i, j, gap) => (None, i, j, gap),
        };
        let between =
            |from: Position, to: Position| self.sums[to.index()] - self.sums[from.index()];
        let own = dot.map_or(0.0, |dot| {
            let (least_tree, least_head) = self.least[dot.token.index()];
            if dot.place == Place::Over { least_head } else { dot.cost - least_tree }
        });
        between(Position::START, i)
            + between(j, self.end())
            + gap.map_or(0.0, |(p, q)| between(p, q))
            + own
    }
}
