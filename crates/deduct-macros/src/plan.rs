//! One order of joins, worked out: where each condition runs, and what each join keeps.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::rule::{Kind, Rule};
use crate::tree::{self, Tree};
use crate::variables::Set;

pub struct Plan {
    pub root: Node,
    pub order: Vec<usize>,
    pub brackets: String,
    /// For each join, the variables that vary freely in it.
    pub joins: Vec<Set>,
    pub labels_last_premise: bool,
}

/// A premise or a join, and the conditions that run on its results.
pub struct Node {
    pub source: Source,
    pub steps: Vec<Step>,
    /// What it passes on.
    pub kept: Set,
    /// Whether the rule's label is given here, at an inner join.
    pub has_label: bool,
    bound: Set,
    /// The conditions that have run here or below.
    done: BTreeSet<usize>,
    /// The premises at or below it that are part of the derivation.
    derivation: tree::Group,
}

pub enum Source {
    Nothing,
    Premise(usize),
    /// `dropped` is the part of the key that nothing reads afterwards.
    Join {
        left: Box<Node>,
        right: Box<Node>,
        key: Set,
        dropped: Set,
    },
}

pub enum Step {
    Condition(usize),
    /// A relation of the grammar, looked up by the variables that are bound already.
    Table {
        conditions: Range<usize>,
        key: Set,
        row: Set,
    },
}

impl Step {
    pub fn is_loop(&self, rule: &Rule) -> bool {
        !matches!(self, Self::Condition(k) if rule.conditions[*k].kind != Kind::Iteration)
    }

    pub fn outputs(&self, rule: &Rule) -> Set {
        match self {
            Self::Condition(k) => rule.conditions[*k].outputs(),
            Self::Table { row, .. } => *row,
        }
    }

    /// What it reads or compares with, of the variables that are `bound` before it.
    pub fn needs(&self, rule: &Rule, bound: Set) -> Set {
        match self {
            Self::Condition(k) => {
                rule.conditions[*k].inputs() | (rule.conditions[*k].outputs() & bound)
            }
            Self::Table { key, .. } => *key,
        }
    }
}

/// Every plan that is worth comparing. There is at least one.
pub fn plans(rule: &Rule) -> syn::Result<Vec<Plan>> {
    let trees = tree::trees(rule)?;
    let plans = trees.iter().map(|tree| Plan::new(rule, Some(tree)));
    let mut plans: Vec<_> = plans.filter(|plan| plan.root.counts_rightly(rule, true)).collect();
    if plans.is_empty() {
        plans.push(Plan::new(rule, Tree::plain(rule).as_deref()));
    }
    Ok(plans)
}

impl Plan {
    fn new(rule: &Rule, tree: Option<&Tree>) -> Self {
        let mut scheduler = Scheduler { rule, iterated: BTreeSet::new() };
        let mut leaves: Vec<_> =
            (0..rule.premises.len()).map(|k| Some(scheduler.premise(k))).collect();
        let mut root = match tree {
            Some(tree) => scheduler.join(tree, &mut leaves),
            None => Node::new(Source::Nothing, Set::default(), 0),
        };
        scheduler.saturate(&mut root, true);

        let last = rule.premises.iter().rposition(|premise| !premise.is_side).map_or(0, |k| 1 << k);
        let label = match &rule.conclusions[..] {
            [only] => only.label.as_ref().map(|label| label.inputs()),
            _ => None,
        };
        let labelled = label.and_then(|label| root.place_label(last, label));
        let is_labelled = rule.conclusions.iter().any(|conclusion| conclusion.label.is_some());
        let labels_last_premise = !is_labelled || labelled.unwrap_or(root.has_as_tail(last));
        let labels = rule.conclusions.iter().flat_map(|c| &c.label).filter(|_| labelled.is_none());
        let items = rule.conclusions.iter().map(|conclusion| &conclusion.item);
        root.keep(
            rule,
            items.chain(labels).map(|e| e.inputs()).collect(),
            label.unwrap_or_default(),
        );

        let mut joins = Vec::new();
        root.note_free_variables(rule, true, &mut joins);
        let (order, brackets) =
            tree.map(|tree| (tree.premises(), tree.brackets())).unwrap_or_default();
        Self { root, order, brackets, joins, labels_last_premise }
    }
}

/// Gives each condition its place. A guard or a look-up runs wherever its inputs are first bound, on
/// either side of a join. An iteration multiplies what follows, so it runs in one place.
struct Scheduler<'a> {
    rule: &'a Rule,
    iterated: BTreeSet<usize>,
}

impl Scheduler<'_> {
    fn premise(&mut self, k: usize) -> Node {
        let premise = &self.rule.premises[k];
        let derivation = tree::Group::from(!premise.is_side) << k;
        let mut node = Node::new(Source::Premise(k), premise.pattern.variables(), derivation);
        self.saturate(&mut node, false);
        node
    }

    fn join(&mut self, tree: &Tree, leaves: &mut [Option<Node>]) -> Node {
        let (left, right) = match tree {
            Tree::Premise(k) => return leaves[*k].take().expect("a tree has each premise once"),
            Tree::Join(left, right) => (self.join(left, leaves), self.join(right, leaves)),
        };
        // What both sides compute alike from the key need not be in it.
        let alike = left.done.intersection(&right.done).map(|&k| &self.rule.conditions[k]);
        let shared = left.bound & right.bound;
        let key = alike.fold(shared, |key, condition| match condition.inputs().is_within(key) {
            true => key - condition.outputs(),
            false => key,
        });
        let (bound, derivation) = (left.bound | right.bound, left.derivation | right.derivation);
        let done = &left.done | &right.done;
        let source =
            Source::Join { left: left.into(), right: right.into(), key, dropped: Set::default() };
        let mut node = Node { done, ..Node::new(source, bound, derivation) };
        self.saturate(&mut node, false);
        node
    }

    fn saturate(&mut self, node: &mut Node, is_last: bool) {
        while let Some(step) = self.next(node, is_last) {
            let conditions = match &step {
                Step::Condition(k) => *k..k + 1,
                Step::Table { conditions, .. } => conditions.clone(),
            };
            self.iterated.extend(
                conditions.clone().filter(|&k| self.rule.conditions[k].kind == Kind::Iteration),
            );
            node.done.extend(conditions);
            node.bound |= step.outputs(self.rule);
            node.steps.push(step);
        }
    }

    fn next(&self, node: &Node, is_last: bool) -> Option<Step> {
        let Self { rule, iterated } = self;
        let open =
            (0..rule.conditions.len()).filter(|k| !node.done.contains(k) && !iterated.contains(k));
        let ready = open
            .filter(|&k| rule.conditions[k].inputs().is_within(node.bound) && !self.waits(k, node));
        if let Some(k) = ready.clone().find(|&k| rule.conditions[k].kind != Kind::Iteration) {
            return Some(Step::Condition(k));
        }
        let is_relation = |&k: &usize| rule.conditions[k].inputs().is_empty();
        let table = ready.clone().filter(is_relation).find_map(|k| {
            let (end, bound) = rule.relation(k);
            let is_whole = (k..end).all(|k| !iterated.contains(&k));
            let (key, row) = (bound & node.bound, bound - node.bound);
            (is_whole && !key.is_empty()).then_some(Step::Table { conditions: k..end, key, row })
        });
        let is_due = |&k: &usize| {
            let precedes_a_premise = rule.premises.iter().any(|premise| premise.place > k);
            is_last || (!is_relation(&k) && (precedes_a_premise || self.leads_to_a_key(k)))
        };
        table.or_else(|| ready.clone().find(is_due).map(Step::Condition))
    }

    /// Whether condition `k` may rely on an earlier test of its inputs that has yet to run, as `a - 1`
    /// relies on `if a > b`. What leads to a key cannot wait for the join.
    fn waits(&self, k: usize, node: &Node) -> bool {
        let Rule { conditions, premises, .. } = self.rule;
        let fields = premises.iter().map(|premise| premise.pattern.variables()).collect();
        let protects = |earlier: usize| {
            let test = &conditions[earlier];
            let is_in_order =
                || test.inputs().is_within(self.rule.closure(fields, |other, _| other < earlier));
            test.kind != Kind::Iteration
                && test.filters()
                && test.inputs().meets(conditions[k].inputs())
                && is_in_order()
        };
        (0..k).any(|earlier| !node.done.contains(&earlier) && protects(earlier))
            && !self.leads_to_a_key(k)
    }

    fn leads_to_a_key(&self, condition: usize) -> bool {
        let mut reached = self.rule.conditions[condition].outputs();
        for _ in &self.rule.conditions {
            let readers = self.rule.conditions.iter().filter(|other| other.inputs().meets(reached));
            reached |= readers.map(|reader| reader.outputs()).collect();
        }
        reached.meets(self.rule.shared())
    }
}

impl Node {
    fn new(source: Source, bound: Set, derivation: tree::Group) -> Self {
        let (steps, kept, done) = (Vec::new(), Set::default(), BTreeSet::new());
        Self { source, steps, kept, has_label: false, bound, done, derivation }
    }

    fn children(&self) -> Vec<&Self> {
        match &self.source {
            Source::Join { left, right, .. } => vec![left, right],
            _ => Vec::new(),
        }
    }

    /// Whether a forest has an edge for this join. With a side condition, the other side stands for it.
    fn has_edge(&self) -> bool {
        self.children().iter().filter(|child| child.derivation != 0).count() == 2
    }

    fn has_as_tail(&self, premise: tree::Group) -> bool {
        match self.children().into_iter().find(|child| child.derivation & premise != 0) {
            Some(child) => child.derivation == premise,
            None => true,
        }
    }

    /// Puts the label on the lowest inner join that has the premise `last` and binds the label's
    /// `inputs`, if there is one. Says whether `last` is a tail of that join's edge.
    fn place_label(&mut self, last: tree::Group, inputs: Set) -> Option<bool> {
        let Source::Join { left, right, .. } = &mut self.source else { return None };
        let child = [left, right].into_iter().find(|child| child.derivation & last != 0)?;
        child.place_label(last, inputs).or_else(|| {
            child.has_label = child.has_edge() && inputs.is_within(child.bound);
            child.has_label.then(|| child.has_as_tail(last))
        })
    }

    /// What is bound before the first step.
    pub fn given(&self, rule: &Rule) -> Set {
        match &self.source {
            Source::Premise(k) => rule.premises[*k].pattern.variables(),
            _ => self.children().iter().map(|child| child.bound).collect(),
        }
    }

    /// Works back from what is `needed` later, and drops the look-ups whose results are not.
    fn keep(&mut self, rule: &Rule, mut needed: Set, label: Set) {
        self.kept = needed;
        needed |= if self.has_label { label } else { Set::default() };
        let given = self.given(rule);
        for k in (0..self.steps.len()).rev() {
            let bound = given | self.steps[..k].iter().map(|step| step.outputs(rule)).collect();
            let (needs, outputs) = (self.steps[k].needs(rule, bound), self.steps[k].outputs(rule));
            match &mut self.steps[k] {
                Step::Condition(c)
                    if !rule.conditions[*c].filters() && !outputs.meets(needed | bound) =>
                {
                    self.steps.remove(k);
                    continue;
                }
                Step::Table { row, .. } => *row = *row & needed,
                Step::Condition(_) => {}
            }
            needed = (needed - outputs) | needs;
        }
        if let Source::Join { left, right, key, dropped } = &mut self.source {
            right.keep(rule, *key | (needed - left.bound), label);
            left.keep(rule, *key | (needed & left.bound), label);
            *dropped = (*key - needed) - (left.in_loops(rule) | right.in_loops(rule));
        }
    }

    /// An inner join merges equal results. If a side condition's variable were among them, one pair of
    /// premises could go on as two results, and be counted twice.
    fn counts_rightly(&self, rule: &Rule, is_root: bool) -> bool {
        let is_right =
            is_root || !self.has_edge() || self.kept.is_within(tree::bound(rule, self.derivation));
        is_right && self.children().iter().all(|child| child.counts_rightly(rule, false))
    }

    /// Notes what varies freely in each join, and returns what tells this node's results apart.
    fn note_free_variables(&self, rule: &Rule, is_root: bool, joins: &mut Vec<Set>) -> Set {
        let children = self.children();
        let apart: Vec<_> =
            children.iter().map(|child| child.note_free_variables(rule, false, joins)).collect();
        let looped =
            self.steps.iter().filter(|step| step.is_loop(rule)).map(|step| step.outputs(rule));
        let own: Set = match &self.source {
            Source::Premise(k) if rule.premises[*k].is_side => self.split(rule).1,
            Source::Premise(k) => rule.premises[*k].pattern.parts(),
            _ => apart.iter().copied().collect(),
        };
        let all = own | looped.collect();
        joins.extend((is_root || !children.is_empty()).then(|| self.free(rule, all)));
        match &self.source {
            Source::Premise(k) if !rule.premises[*k].is_side => all | self.kept,
            _ if self.has_edge() => self.kept,
            _ => {
                let licensed =
                    children.iter().zip(apart).filter(|(child, _)| child.derivation != 0);
                self.kept | licensed.map(|(_, apart)| apart).collect()
            }
        }
    }

    /// Those of `variables` that the others do not determine.
    fn free(&self, rule: &Rule, variables: Set) -> Set {
        let is_function =
            |k: usize, _| rule.conditions[k].kind == Kind::LookUp && self.done.contains(&k);
        let follows = |known: Set| {
            let patterns = rule.premises.iter().map(|premise| &premise.pattern);
            let wholes = patterns
                .filter(|pattern| pattern.parts().is_within(known))
                .map(|pattern| pattern.wholes);
            rule.closure(known | wholes.collect(), is_function)
        };
        variables.iter().fold(variables, |free, variable| {
            let others = free - variable.into();
            if variables.is_within(follows(others)) { others } else { free }
        })
    }

    /// Whether it is a premise with loops that can wait until the join has filed it. Those of a side
    /// condition cannot, since their results are sifted for repetitions.
    pub fn defers_loops(&self, rule: &Rule) -> bool {
        matches!(self.source, Source::Premise(k) if !rule.premises[k].is_side)
            && self.split(rule).0 < self.steps.len()
    }

    /// What the steps from such a first loop on read or bind.
    pub fn in_loops(&self, rule: &Rule) -> Set {
        let first = if self.defers_loops(rule) { self.split(rule).0 } else { self.steps.len() };
        let touched = |step: &Step| step.needs(rule, Set::default()) | step.outputs(rule);
        self.steps[first..].iter().map(touched).collect()
    }

    /// How many steps come before the first loop, and what they must pass on to the rest.
    pub fn split(&self, rule: &Rule) -> (usize, Set) {
        let first = self.steps.iter().position(|step| step.is_loop(rule));
        self.split_at(rule, first.unwrap_or(self.steps.len()))
    }

    /// `first`, and what the steps before it must pass on.
    pub fn split_at(&self, rule: &Rule, first: usize) -> (usize, Set) {
        let (before, after) = self.steps.split_at(first);
        let bound = self.given(rule) | before.iter().map(|step| step.outputs(rule)).collect();
        let needed: Set = after.iter().map(|step| step.needs(rule, bound)).collect();
        (first, (needed | self.kept) & bound)
    }
}
