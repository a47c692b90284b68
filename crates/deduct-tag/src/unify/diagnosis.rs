//! What is wrong with one derivation, under each analysis of the word on which that depends.

use std::cmp::Reverse;

use deduct_core::Limits;

use super::choices::{Choices, Chooser};
use super::states::States;
use super::walk::{Fault, Occasion, Walk};
use super::{FeatureClash, Featured};
use crate::derivation::{Derivation, DerivationNode};
use crate::grammar::NodeKind;
use crate::support::IndexSet;

/// Faults are counted for no more features than this.
const FEATURES: usize = 5;
/// How many trees near a fault have their lexical choices tried.
const TREES: usize = 8;
/// The most choices that are tried for each.
const CHOICES: usize = 24;

/// How serious a clash is. One deep in a structure is about a detail, such as number. And a tree that
/// only refuses an argument is likelier to be the right one than a tree that fits nowhere.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Gravity {
    depth: Reverse<usize>,
    occasion: u8,
}

/// A derivation's faults under one analysis of a word, or under all.
pub(super) struct Diagnosis {
    pub(super) faults: Vec<Fault>,
    /// The tokens of the word's tree, and the analysis in words.
    analysis: Option<(Vec<usize>, String)>,
}

pub(super) struct Examiner<'a> {
    pub(super) featured: Featured<'a>,
    pub(super) limits: &'a Limits,
    pub(super) states: &'a mut States,
    pub(super) chooser: Chooser<'a>,
}

impl<'a> Examiner<'a> {
    pub(super) fn may_go_on(&self) -> bool {
        self.limits.check(0, self.states.bytes()).is_ok()
    }

    /// The outermost feature on the way to a clash.
    pub(super) fn feature(&self, fault: &Fault) -> Option<&'a str> {
        fault.clash.path(&self.featured.unification.names).first().copied()
    }

    pub(super) fn gravity(&self, fault: &Fault) -> Gravity {
        let is_argument = self.featured.grammar.node(fault.node).kind() == NodeKind::Substitution;
        let occasion = match fault.occasion {
            Occasion::Attached(_) if is_argument => 0,
            Occasion::Attached(_) => 1,
            Occasion::Bottom => 2,
            Occasion::Start => 3,
            Occasion::Entry => 4,
        };
        Gravity {
            depth: Reverse(fault.clash.path(&self.featured.unification.names).len()),
            occasion,
        }
    }

    fn distance(&self, diagnosis: &Diagnosis) -> (usize, Option<Gravity>) {
        (diagnosis.faults.len(), diagnosis.faults.first().map(|fault| self.gravity(fault)))
    }

    /// The faults of a derivation, until they are more than `most`. One fault hides others at its
    /// node and above, so each faulty feature in turn is noted and then ignored.
    pub(super) fn faults(
        &mut self,
        derivation: &Derivation,
        choices: &[Choices<'_>],
        most: usize,
    ) -> Vec<Fault> {
        let (mut faults, mut ignored) = (Vec::new(), Vec::<String>::new());
        while faults.len() <= most && ignored.len() < FEATURES {
            let walk =
                Walk::new(self.featured.ignoring(&ignored), derivation, choices, self.states);
            let Some(feature) = walk.faults.first().map(|fault| self.feature(fault)) else { break };
            faults.extend(walk.faults.into_iter().filter(|fault| self.feature(fault) == feature));
            match feature.map(String::from) {
                Some(feature) if !ignored.contains(&feature) => ignored.push(feature),
                _ => break,
            }
            ignored.sort_unstable();
        }
        faults
    }

    /// A diagnosis for each analysis of the word on which the first of `faults` depends, the closest
    /// first, or just one if there is no such word.
    pub(super) fn diagnose(
        &mut self,
        derivation: &Derivation,
        faults: Vec<Fault>,
    ) -> Vec<Diagnosis> {
        let mut decisive = Vec::new();
        if let Some(first) = faults.first() {
            let mut choices = self.chooser.choices_in(derivation);
            let mut ambiguous: Vec<_> =
                derivation.nodes().filter(|user| choices[user.index()].len() > 1).collect();
            ambiguous.sort_by_key(|user| user.index().abs_diff(first.user));
            for user in ambiguous.into_iter().take(TREES) {
                let diagnoses = self.by_analysis(derivation, &mut choices, user);
                if diagnoses.len() > 1 && diagnoses.iter().any(|each| !each.faults.contains(first))
                {
                    decisive.push(diagnoses);
                }
            }
        }
        // If a word is not the cause, its other analyses only add faults. So the second best breaks ties.
        let two_closest = |diagnoses: &Vec<Diagnosis>| [0, 1].map(|k| self.distance(&diagnoses[k]));
        let best = decisive.into_iter().min_by_key(two_closest);
        best.unwrap_or_else(|| vec![Diagnosis { faults, analysis: None }])
    }

    /// A diagnosis for each analysis of the words of `user`, the closest first.
    fn by_analysis(
        &mut self,
        derivation: &Derivation,
        choices: &mut [Choices<'a>],
        user: DerivationNode<'_>,
    ) -> Vec<Diagnosis> {
        let all = std::mem::take(&mut choices[user.index()]);
        let tried = &all[..all.len().min(CHOICES)];
        let mut diagnoses = Vec::new();
        for choice in tried {
            if !self.may_go_on() {
                break;
            }
            choices[user.index()] = [choice.clone()].into();
            diagnoses.push(Diagnosis {
                faults: self.faults(derivation, choices, usize::MAX),
                analysis: Some((user.words().into(), self.featured.describe(choice, tried))),
            });
        }
        choices[user.index()] = all;
        // Of the entries for one analysis, keep the one that comes closest to unifying.
        diagnoses.sort_by_cached_key(|diagnosis| self.distance(diagnosis));
        let mut seen = IndexSet::default();
        diagnoses.retain(|diagnosis| seen.insert(diagnosis.analysis.clone()));
        diagnoses
    }

    /// Reports each analysis with a fault that sets it apart from the others, if it has one.
    pub(super) fn report(
        &mut self,
        derivation: &Derivation,
        diagnoses: &[Diagnosis],
    ) -> Option<FeatureClash> {
        let is_own = |fault: &&Fault| diagnoses.iter().any(|other| !other.faults.contains(fault));
        let mut clashes = diagnoses.iter().filter_map(|diagnosis| {
            let fault = diagnosis.faults.iter().find(is_own).or(diagnosis.faults.first())?;
            let mut clash = FeatureClash::new(self.featured, derivation, fault, self.states);
            clash.analysis.clone_from(&diagnosis.analysis);
            Some(clash)
        });
        let mut clash = clashes.next()?;
        clash.others = clashes.collect();
        Some(clash)
    }
}
