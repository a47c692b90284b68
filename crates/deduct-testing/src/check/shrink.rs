//! Making a counterexample small.

use deduct_tag::{Grammar, Input};
use indexmap::IndexSet;

use super::sentences::shortenings;
use super::{Attempt, Check, Counterexample, Property, Report, attempt};

/// Shrinking stops after trying sentences whose squared lengths add up to this. Long sentences are
/// slow, and a fault that needs one leaves little to gain.
const PATIENCE: usize = 1_000_000;

struct Shrinker<'a> {
    check: &'a Check,
    property: &'a Property<'a>,
    spent: usize,
}

impl Check {
    /// Takes any simpler grammar on which some sentence still fails, and any shorter sentence.
    pub(super) fn shrink(
        &self,
        mut smallest: Counterexample,
        property: &Property<'_>,
    ) -> Counterexample {
        let mut shrinker = Shrinker { check: self, property, spent: 0 };
        loop {
            // The cheap steps go first, so that the thorough one has less to try.
            while shrinker.simplify(&mut smallest, false) | shrinker.shorten(&mut smallest) {}
            if !shrinker.simplify(&mut smallest, true) {
                return smallest;
            }
        }
    }
}

impl Shrinker<'_> {
    fn fails(
        &mut self,
        grammar: &Grammar,
        sentences: Vec<Input>,
        seed: u64,
    ) -> Option<Counterexample> {
        if self.spent > PATIENCE {
            return None;
        }
        self.spent += sentences.iter().map(|sentence| sentence.len().pow(2)).sum::<usize>();
        match attempt(grammar, sentences, self.property, seed, &mut Report::default()) {
            Attempt::Failed(found) => Some(found),
            _ => None,
        }
    }

    /// Whether a shorter sentence fails on the same grammar.
    fn shorten(&mut self, smallest: &mut Counterexample) -> bool {
        let shorter = shorter(&smallest.sentence).into_iter().collect();
        let found = self.fails(&smallest.grammar, shorter, smallest.seed);
        found.map(|found| *smallest = found).is_some()
    }

    /// Goes once through the simpler grammars, and says whether one failed: on the same sentence, or
    /// if it is `thorough`, on any.
    fn simplify(&mut self, smallest: &mut Counterexample, thorough: bool) -> bool {
        let (check, seed) = (self.check, smallest.seed);
        let (mut passed, mut is_simpler) = (0, false);
        while self.spent <= PATIENCE {
            let found = check.grammars.simplifications(&smallest.grammar).skip(passed).find_map(
                |simpler| {
                    let mut sentences = IndexSet::from([smallest.sentence.clone()]);
                    if thorough && self.spent <= PATIENCE {
                        sentences.extend(shorter(&smallest.sentence));
                        sentences.extend(check.sentences(&simpler, seed));
                        sentences.retain(|sentence| sentence.len() <= smallest.sentence.len() + 8);
                        sentences.sort_by(|a, b| a.len().cmp(&b.len()));
                    }
                    let found = self.fails(&simpler, sentences.into_iter().collect(), seed);
                    passed += usize::from(found.is_none());
                    found
                },
            );
            let Some(found) = found else { break };
            (*smallest, is_simpler) = (found, true);
        }
        is_simpler
    }
}

fn shorter(sentence: &Input) -> IndexSet<Input> {
    let words: Vec<_> = sentence.tokens().collect();
    shortenings(&words).into_iter().map(Input::from_tokens).collect()
}
