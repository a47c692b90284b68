//! Random consistent PCFGs, with left recursion, unary cycles and empty productions.

use deduct_parsers::{Cyk, Grammar, Input, Parser, nltk};
use proptest::collection::btree_set;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{RngSeed, TestRunner};

use crate::pcfg::{Pcfg, Symbol};

pub struct Case {
    pub pcfg: Pcfg,
    pub sentences: Vec<Vec<Symbol>>,
    grammar: Grammar,
}

impl Case {
    /// The logarithms of the best and of the total weight, by the TAG schema `cyk`.
    pub fn reference(&self, sentence: &[Symbol]) -> [f64; 2] {
        let input = Input::from_tokens(sentence.iter().map(|&word| self.pcfg.name(word)));
        let parse = Parser::new(&self.grammar, Cyk).unwrap().parse(input).unwrap();
        let best =
            parse.best(1).unwrap().first().map_or(f64::NEG_INFINITY, |best| best.ln_weight());
        [best, parse.ln_total_weight().unwrap()]
    }
}

pub fn is_near(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() < 1e-8
}

/// Each symbol gives a word 7 times in 10, and else three symbols at most, so a derivation is sure to end.
pub fn check(check: impl Fn(Case)) {
    let right = vec(select(&["S", "A", "B", "S", "A", "B", "'a'", "'b'"][..]), 0..4);
    let others =
        btree_set(right.prop_filter("a word", |right| !matches!(right[..], ["'a'" | "'b'"])), 3);
    let words = vec(vec(select(&["a", "b"][..]), 0..7), 3);
    let config = ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    };
    let mut runner = TestRunner::new(ProptestConfig { cases: config.cases / 4, ..config });
    let test = |(rights, sentences): (Vec<_>, Vec<Vec<_>>)| {
        let mut text = String::new();
        for ((left, word), rights) in [("S", 'a'), ("A", 'a'), ("B", 'b')].into_iter().zip(rights) {
            text += &format!("{left} -> '{word}' [0.7]");
            for (right, weight) in std::iter::zip(rights, [0.05, 0.1, 0.15]) {
                let right: Vec<&str> = right;
                text += &format!(" | {} [{weight}]", right.join(" "));
            }
            text += "\n";
        }
        let grammar = nltk::parse_pcfg(&text).unwrap();
        let pcfg = Pcfg::of(&grammar).unwrap();
        let known = |words: &Vec<&str>| words.iter().map(|word| pcfg.word(word).unwrap()).collect();
        check(Case { sentences: sentences.iter().map(known).collect(), pcfg, grammar });
        Ok(())
    };
    runner.run(&(vec(others, 3), words), test).unwrap();
}
