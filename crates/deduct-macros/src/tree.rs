//! The orders in which a rule's premises can be joined.

use std::collections::BTreeMap;
use std::rc::Rc;

use syn::{Error, Result};

use crate::rule::{Kind, Rule};
use crate::variables::Set;

/// Four premises have 15 orders at most. Of more premises, those with the fewest variables are kept.
const MOST_ORDERS: usize = 15;
const MOST_GROUPS: usize = 100;

/// A set of premises, one bit each.
pub type Group = u64;

pub enum Tree {
    Premise(usize),
    Join(Rc<Tree>, Rc<Tree>),
}

impl Tree {
    pub fn premises(&self) -> Vec<usize> {
        match self {
            Self::Premise(premise) => vec![*premise],
            Self::Join(left, right) => [left.premises(), right.premises()].concat(),
        }
    }

    /// As in `1 (2 3)`.
    pub fn brackets(&self) -> String {
        let inner = |tree: &Self| match tree {
            Self::Premise(_) => tree.brackets(),
            Self::Join(..) => format!("({})", tree.brackets()),
        };
        match self {
            Self::Premise(premise) => (premise + 1).to_string(),
            Self::Join(left, right) => format!("{} {}", inner(left), inner(right)),
        }
    }

    /// One premise after another, with the side conditions last. That is right for any rule.
    pub fn plain(rule: &Rule) -> Option<Rc<Self>> {
        let mut premises: Vec<_> = (0..rule.premises.len()).collect();
        premises.sort_by_key(|&premise| rule.premises[premise].is_side);
        let leaves = premises.into_iter().map(|premise| Rc::new(Self::Premise(premise)));
        leaves.reduce(|left, right| Rc::new(Self::Join(left, right)))
    }
}

/// The variables that are bound once these premises are joined.
pub fn bound(rule: &Rule, group: Group) -> Set {
    let premises = rule.premises.iter().enumerate().filter(|(k, _)| group >> k & 1 == 1);
    let fields = premises.map(|(_, premise)| premise.pattern.variables()).collect();
    rule.closure(fields, |k, known| {
        let condition = &rule.conditions[k];
        condition.kind != Kind::Iteration
            || !condition.inputs().is_empty()
            || rule.relation(k).1.meets(known)
    })
}

/// The most variables in any of a tree's joins, and their sum.
type Size = (u32, u32);
type Orders = BTreeMap<Group, Vec<(Size, Rc<Tree>)>>;

/// The trees in which the two sides of each join share a variable. Of equals, the one that follows the
/// written order comes first.
pub fn trees(rule: &Rule) -> Result<Vec<Rc<Tree>>> {
    if let Some(premise) = rule.premises.get(Group::BITS as usize - 1) {
        return Err(Error::new(premise.span, "a rule may have 63 premises"));
    }
    let (count, constants) = (rule.premises.len(), bound(rule, 0));
    let all: Group = (1 << count) - 1;
    let concluded: Set =
        rule.conclusions.iter().map(|conclusion| conclusion.item.inputs()).collect();
    let passed_on = |group: Group| bound(rule, group) & (bound(rule, all & !group) | concluded);
    let is_free =
        |group: Group| group.is_power_of_two() && rule.premises[group.ilog2() as usize].is_free;
    let meet = |left, right| {
        (bound(rule, left) - constants).meets(bound(rule, right)) || is_free(left) || is_free(right)
    };

    let leaf = |premise: usize| (1 << premise, vec![((0, 0), Rc::new(Tree::Premise(premise)))]);
    let mut by_count: Vec<Orders> = vec![BTreeMap::new(), (0..count).map(leaf).collect()];
    for premises in 2..=count {
        let mut found = BTreeMap::<Group, Vec<_>>::new();
        for on_left in (1..premises).rev() {
            for (&left, lefts) in &by_count[on_left] {
                for (&right, rights) in &by_count[premises - on_left] {
                    if left & right != 0 || !goes_right(rule, right, left) || !meet(left, right) {
                        continue;
                    }
                    let own = (passed_on(left) | passed_on(right)).len();
                    let pairs =
                        lefts.iter().flat_map(|left| rights.iter().map(move |right| (left, right)));
                    found.entry(left | right).or_default().extend(pairs.map(
                        |((a, left), (b, right))| {
                            (
                                (own.max(a.0).max(b.0), own + a.1 + b.1),
                                Rc::new(Tree::Join(left.clone(), right.clone())),
                            )
                        },
                    ));
                }
            }
        }
        for trees in found.values_mut().filter(|trees| trees.len() > MOST_ORDERS) {
            trees.sort_by_key(|tree| tree.0);
            trees.truncate(MOST_ORDERS);
        }
        let mut groups = Vec::from_iter(found);
        groups.sort_by_key(|(_, trees)| trees.iter().map(|tree| tree.0).min());
        by_count.push(groups.into_iter().take(MOST_GROUPS).collect());
    }
    if let Some(trees) = by_count[count].remove(&all) {
        return Ok(trees.into_iter().map(|tree| tree.1).collect());
    }

    let mut joined: Group = 1;
    while let Some(next) =
        (0..count).map(|k| 1 << k).find(|&next| joined & next == 0 && meet(joined, next))
    {
        joined |= next;
    }
    match rule.premises.get(joined.trailing_ones() as usize) {
        None => Ok(Vec::new()),
        Some(apart) => {
            let message = format!(
                "this premise shares no variable with `{}`, so every pair of items would be tried; \
                 give both one name for what they share, or if that is meant, put `any` before it",
                rule.premises[0].text
            );
            Err(Error::new(apart.span, message))
        }
    }
}

/// The later premise goes on the right, so that a label finds the rule's last premise there.
fn goes_right(rule: &Rule, group: Group, other: Group) -> bool {
    let premises = rule.premises.iter().enumerate();
    let derivation: Group = premises.map(|(k, premise)| Group::from(!premise.is_side) << k).sum();
    match (group & derivation, other & derivation) {
        (0, _) | (_, 0) => group > other,
        (own, others) => own > others,
    }
}
