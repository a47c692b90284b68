//! Random grammars as a proptest strategy.

use deduct_tag::Grammar;
use proptest::prelude::Rng;
use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use super::Grammars;

impl Strategy for Grammars {
    type Tree = ShrinkingGrammar;
    type Value = Grammar;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let grammar = self.generate(runner.rng().next_u64());
        Ok(ShrinkingGrammar {
            settings: self.clone(),
            failing: grammar.clone(),
            current: grammar,
            untried: None,
        })
    }
}

/// A grammar of the strategy [`Grammars`] while proptest shrinks it.
#[derive(Clone, Debug)]
pub struct ShrinkingGrammar {
    settings: Grammars,
    current: Grammar,
    /// The smallest grammar known to fail, and those of its simplifications that are left.
    failing: Grammar,
    untried: Option<std::vec::IntoIter<Grammar>>,
}

impl ValueTree for ShrinkingGrammar {
    type Value = Grammar;

    fn current(&self) -> Grammar {
        self.current.clone()
    }

    fn simplify(&mut self) -> bool {
        self.failing = self.current.clone();
        self.untried =
            Some(self.settings.simplifications(&self.failing).collect::<Vec<_>>().into_iter());
        self.complicate()
    }

    fn complicate(&mut self) -> bool {
        let next = self.untried.as_mut().and_then(Iterator::next);
        let moved = next.is_some();
        self.current = next.unwrap_or_else(|| self.failing.clone());
        moved
    }
}
