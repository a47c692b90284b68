//! A rule's source, and the choice among the ways to split it into joins.
//!
//! The choice is made at compile time, so that the other plans take no code.

use std::marker::PhantomData;

use super::variable::Counts;

/// A set of a rule's variables, one bit each.
pub type Variables = u128;

/// What the macro read.
#[derive(Debug)]
pub struct Statement {
    /// The doc comment.
    pub comment: &'static str,
    /// As they are written.
    pub premises: &'static [&'static str],
    /// As they are written.
    pub conditions: &'static [&'static str],
    /// As they are written.
    pub conclusions: &'static [&'static str],
    /// Variables that the rule joins by `or`, the papers' ∪. Only one of them has positions at a time.
    pub unions: &'static [Variables],
    /// For each `..` in a pattern: the variable that stands for it, and the pattern's named variables.
    /// It has the positions of the whole item, less theirs.
    pub rests: &'static [(usize, Variables)],
    /// Of plans that cost the same, the first is best.
    pub plans: &'static [Plan],
}

/// One way to split a rule into joins. It has nothing to do with [`crate::Plan`], which chooses lanes.
#[derive(Debug)]
pub struct Plan {
    /// The premises from left to right, by their places in the rule.
    pub order: &'static [u8],
    /// The same with the joins in brackets, counted from 1.
    pub brackets: &'static str,
    /// For each join, the variables that vary freely in it.
    pub joins: &'static [Variables],
    /// Whether the label, if any, is on the join that takes in the rule's last premise. Among plans of
    /// one degree, such a plan is preferred.
    pub labels_last_premise: bool,
}

/// The type that the macro makes for each rule.
pub trait Source {
    /// The rule.
    const STATEMENT: &'static Statement;
}

/// A rule's cheapest plan.
#[derive(Clone, Copy, Debug)]
pub struct Chosen {
    pub(crate) statement: &'static Statement,
    pub(crate) plan: usize,
    pub(crate) degree: u32,
}

/// A type that stands for a [`Chosen`].
pub trait Choice: Copy {
    /// The plan.
    const CHOSEN: Chosen;
}

/// The choice for a rule whose variables have these `counts` of positions.
pub fn choose<S: Source, C: Counts>(_source: S, _counts: C) -> impl Choice {
    PhantomData::<fn(S, C)>
}

impl<S: Source, C: Counts> Choice for PhantomData<fn(S, C)> {
    const CHOSEN: Chosen = S::STATEMENT.choose(C::POSITIONS);
}

/// How many positions each variable has.
pub type Positions = [u32; Variables::BITS as usize];

/// The sum and the greatest of the positions of some variables.
const fn total(mut variables: Variables, positions: &Positions) -> (u32, u32) {
    let (mut sum, mut most) = (0, 0);
    while variables != 0 {
        let own = positions[variables.trailing_zeros() as usize];
        (sum, most) = (sum + own, if own > most { own } else { most });
        variables &= variables - 1;
    }
    (sum, most)
}

impl Statement {
    pub(crate) const UNKNOWN: Self = Self {
        comment: "",
        premises: &[],
        conditions: &[],
        conclusions: &[],
        unions: &[],
        rests: &[],
        plans: &[],
    };

    const fn choose(&'static self, mut positions: Positions) -> Chosen {
        let mut rests = self.rests;
        while let [(rest, named), others @ ..] = rests {
            positions[*rest] = positions[*rest].saturating_sub(total(*named, &positions).0);
            rests = others;
        }
        let (mut best, mut least, mut plan) =
            (Chosen { statement: self, plan: 0, degree: 0 }, u128::MAX, 0);
        while plan < self.plans.len() {
            let (degree, work) = self.cost(self.plans[plan].joins, &positions);
            let misplaces_label = !self.plans[plan].labels_last_premise;
            // Compares by degree, then by the label's place, then by work.
            let cost = (degree as u128) << 65 | (misplaces_label as u128) << 64 | work as u128;
            if cost < least {
                (best, least) = (Chosen { statement: self, plan, degree }, cost);
            }
            plan += 1;
        }
        best
    }

    /// The highest degree d of the joins, and the sum of 16ᵈ over them, which breaks ties.
    const fn cost(&self, mut joins: &[Variables], positions: &Positions) -> (u32, u64) {
        let (mut highest, mut work) = (0, 0u64);
        while let [free, others @ ..] = joins {
            let degree = self.degree(*free, positions);
            highest = if degree > highest { degree } else { highest };
            (work, joins) = (work.saturating_add(16u64.saturating_pow(degree)), others);
        }
        (highest, work)
    }

    const fn degree(&self, mut free: Variables, positions: &Positions) -> u32 {
        let (mut united, mut unions) = (0, self.unions);
        while let [union, others @ ..] = unions {
            united += total(free & *union, positions).1;
            (free, unions) = (free & !*union, others);
        }
        united + total(free, positions).0
    }
}
