//! One application of a rule, or of one of its joins.

use crate::model::NONE;

/// What a premise is to the application of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The rule has no such premise.
    Absent,
    /// It is part of the derivation.
    Derivation,
    /// It is a side condition.
    Side,
    /// The partial result of joining a premise of the derivation with a side condition, which is said
    /// to *license* that premise. See [`Firing::licensed`].
    Licensed,
    /// A whole row of premises on lanes. Both of the firing's `premises` are then not ids, but the
    /// index of the pair of rows in `Lanes::found`.
    Bundle,
}

impl Role {
    #[inline(always)]
    const fn is_derivation(self) -> bool {
        matches!(self, Self::Derivation | Self::Licensed | Self::Bundle)
    }

    /// The role of the partial result of two premises.
    pub(super) const fn and(self, other: Self) -> Self {
        match (self.is_derivation(), other.is_derivation()) {
            (true, true) => Self::Derivation,
            (false, false) => Self::Side,
            _ => Self::Licensed,
        }
    }
}

/// The premises of one application of a rule.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Firing<D> {
    pub(crate) rule: usize,
    pub(crate) premises: [D; 2],
    pub(crate) roles: [Role; 2],
}

impl<D> Firing<D> {
    /// The same firing with another kind of id.
    #[inline(always)]
    pub(crate) fn map<E>(self, convert: impl Fn(D) -> E) -> Firing<E> {
        Firing { rule: self.rule, premises: self.premises.map(convert), roles: self.roles }
    }
}

impl Firing<u32> {
    #[inline(always)]
    pub(crate) fn is_bundle(&self) -> bool {
        self.roles[0] == Role::Bundle
    }

    /// The premises that are part of the derivation, in order, padded with `NONE`.
    #[inline(always)]
    pub(crate) fn tails(&self) -> [u32; 2] {
        match self.roles.map(Role::is_derivation) {
            [true, true] => self.premises,
            [true, false] => [self.premises[0], NONE],
            [false, true] => [self.premises[1], NONE],
            [false, false] => [NONE; 2],
        }
    }

    /// Whether another firing may stand for the same step of a derivation: true of axioms, and wherever
    /// a side condition might have been met in another way. Meaningless for a `Bundle`.
    #[inline(always)]
    pub(crate) fn may_repeat(&self) -> bool {
        self.roles[0] != Role::Derivation || matches!(self.roles[1], Role::Side | Role::Licensed)
    }

    /// For an inner join with a side condition: its other premise, or `NONE` if both are side
    /// conditions. `None` for a join without one. That premise takes the place of the result in proofs.
    /// With a node of its own, a step would count once for each item that meets the condition.
    #[inline(always)]
    pub(crate) fn licensed(&self) -> Option<u32> {
        (self.roles[0].and(self.roles[1]) != Role::Derivation).then(|| self.tails()[0])
    }
}
