//! Steps that have the same conclusion, label and premises.

use std::collections::HashSet;
use std::fmt;

use deduct_core::{Trace, TracedStep};

/// Two applications of rules with the same conclusion, label and premises, side conditions aside.
/// The engine [counts them](deduct_core::Proofs#steps) once or twice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Twins {
    item: String,
    rules: [&'static str; 2],
    premises: Vec<String>,
    side_conditions: [Vec<String>; 2],
    is_merged: bool,
    is_harmless: bool,
}

impl Twins {
    /// Each step of a run that is the same as an earlier one. For a TAG schema, the trace comes from
    /// [`Parser::trace`](deduct_tag::Parser::trace).
    pub fn of(trace: &Trace) -> Vec<Self> {
        let notations = |items: &mut dyn Iterator<Item = usize>| -> Vec<String> {
            items.map(|item| trace.items()[item].notation().into()).collect()
        };
        let mut all = Vec::new();
        for item in trace.items() {
            // Each step's first twin, or its own place, with its side conditions.
            let mut licences = HashSet::new();
            for (place, step) in item.steps().iter().enumerate() {
                let sides: Vec<_> = step.side_conditions().collect();
                let is_new_licence = licences.insert((step.same_as().unwrap_or(place), sides));
                let Some(first) = step.same_as().map(|first| &item.steps()[first]) else {
                    continue;
                };
                all.push(Self {
                    item: item.notation().into(),
                    rules: [first.rule(), step.rule()],
                    premises: notations(&mut step.premises()),
                    side_conditions: [first, step]
                        .map(|each| notations(&mut each.side_conditions())),
                    is_merged: step.is_merged(),
                    is_harmless: step.is_merged() && is_one_step(first, step, is_new_licence),
                });
            }
        }
        all
    }

    /// The conclusion, in the schema's notation.
    pub fn item(&self) -> &str {
        &self.item
    }

    /// The names of the two rules, which may be the same.
    pub fn rules(&self) -> [&'static str; 2] {
        self.rules
    }

    /// The premises that both have.
    pub fn premises(&self) -> &[String] {
        &self.premises
    }

    /// Whether the two count as one step. If not, counts and totals have the same thing twice.
    pub fn is_merged(&self) -> bool {
        self.is_merged
    }

    /// Whether they are merged, and plainly one step: a prediction that is made for several reasons,
    /// or a step under several side conditions that has no label or is one rule's.
    pub fn is_harmless(&self) -> bool {
        self.is_harmless
    }
}

impl fmt::Display for Twins {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} follows", self.item)?;
        if !self.premises.is_empty() {
            write!(f, " from {}", self.premises.join(" and "))?;
        }
        for (k, (rule, sides)) in self.rules.iter().zip(&self.side_conditions).enumerate() {
            write!(f, "{} by {rule}", if k == 0 { "" } else { " and again" })?;
            if !sides.is_empty() {
                write!(f, " (given {})", sides.join(" and "))?;
            }
        }
        let counted = if self.is_merged { "once" } else { "twice" };
        write!(f, "; no label tells the two apart, and they count {counted}")
    }
}

fn is_one_step(first: &TracedStep, second: &TracedStep, is_new_licence: bool) -> bool {
    match (second.premises().next(), second.is_labelled()) {
        (None, false) => true,
        // Two rules that label their steps alike may well mean two things.
        (Some(_), true) => is_new_licence && first.rule() == second.rule(),
        _ => is_new_licence,
    }
}
