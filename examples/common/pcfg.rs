//! A probabilistic context-free grammar and its sentences, from the command line. Not every example needs
//! all of it.
#![allow(dead_code)]

use std::collections::HashMap;
use std::error::Error;

use deduct_core::Field;
use deduct_parsers::{Grammar, Reader, nltk};
use deduct_testing::ContextFree;

/// A word or a non-terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Field)]
pub struct Symbol(pub u32);

pub type Sentence = Vec<Symbol>;

#[derive(Clone, Debug)]
pub struct Production {
    pub left: Symbol,
    pub right: Vec<Symbol>,
    pub weight: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Pcfg {
    pub productions: Vec<Production>,
    /// For each symbol, its name and whether it is a word.
    symbols: Vec<(String, bool)>,
    numbers: HashMap<(String, bool), Symbol>,
}

const SENTENCES: &str = "\
she saw the comet with a telescope
she saw stars
she saw stars with the comet with a telescope";

/// The grammar and the sentences, one a line, in the files that the arguments name. Without the second
/// they come from standard input, and without either they are small examples.
pub fn load(
    mut arguments: impl Iterator<Item = String>,
) -> Result<(Pcfg, Vec<Sentence>), Box<dyn Error>> {
    let (grammar, text) = match (arguments.next(), arguments.next()) {
        (None, _) => (nltk::parse_pcfg(include_str!("../stars.pcfg"))?, SENTENCES.into()),
        (Some(path), sentences) => {
            let grammar = Reader::new().read(path)?.into_grammar();
            let text = match sentences {
                Some(path) => {
                    std::fs::read_to_string(&path).map_err(|error| format!("{path}: {error}"))?
                }
                None => std::io::read_to_string(std::io::stdin())?,
            };
            (grammar, text)
        }
    };
    let pcfg =
        Pcfg::of(&grammar).ok_or("the grammar is not context-free, with one start symbol")?;
    let mut sentences = Vec::new();
    for (number, line) in (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()) {
        let word =
            |word| pcfg.word(word).ok_or(format!("line {number}: the grammar lacks `{word}`"));
        sentences.push(line.split_whitespace().map(word).collect::<Result<_, _>>()?);
    }
    Ok((pcfg, sentences))
}

impl Pcfg {
    pub const START: Symbol = Symbol(0);

    pub fn of(grammar: &Grammar) -> Option<Self> {
        use deduct_testing::Symbol::{Nonterminal, Terminal};
        let (view, mut pcfg) = (ContextFree::of(grammar)?, Self::default());
        pcfg.symbol(view.start(), false);
        for production in view.productions() {
            let left = pcfg.symbol(production.left(), false);
            let right = production.right().iter().map(|&symbol| match symbol {
                Terminal(word) => pcfg.symbol(word, true),
                Nonterminal(label) => pcfg.symbol(label, false),
            });
            let right = right.collect();
            pcfg.productions.push(Production { left, right, weight: production.weight() });
        }
        Some(pcfg)
    }

    fn symbol(&mut self, name: &str, is_word: bool) -> Symbol {
        *self.numbers.entry((name.into(), is_word)).or_insert_with(|| {
            self.symbols.push((name.into(), is_word));
            Symbol(self.symbols.len() as u32 - 1)
        })
    }

    pub fn symbol_count(&self) -> usize {
        self.symbols.len()
    }

    pub fn word(&self, word: &str) -> Option<Symbol> {
        self.numbers.get(&(word.into(), true)).copied()
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        &self.symbols[symbol.0 as usize].0
    }

    pub fn is_word(&self, symbol: Symbol) -> bool {
        self.symbols[symbol.0 as usize].1
    }

    /// Each production's number, left side and right side.
    pub fn numbered(&self) -> impl Iterator<Item = (usize, Symbol, &[Symbol])> {
        self.productions.iter().enumerate().map(|(number, own)| (number, own.left, &own.right[..]))
    }

    /// The same with two symbols at most on the right. The productions keep their numbers, and those
    /// for the ends of long ones follow.
    pub fn binarised(&self) -> Self {
        let (mut pcfg, mut number) = (self.clone(), 0);
        while let Some(production) = pcfg.productions.get_mut(number) {
            if production.right.len() > 2 {
                let right = production.right.split_off(1);
                let count = pcfg.symbol_count();
                let left = pcfg.symbol(&format!("{right:?}"), false);
                pcfg.productions[number].right.push(left);
                let is_new = pcfg.symbol_count() > count;
                pcfg.productions.extend(is_new.then_some(Production { left, right, weight: 1.0 }));
            }
            number += 1;
        }
        pcfg
    }
}
