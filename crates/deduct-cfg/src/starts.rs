//! Where the end of a production may start, by the words before it.
//!
//! Most symbols of a binarised treebank grammar are such ends, and most of those follow a word class
//! that is not there.

use deduct_core::{Meter, Stop};
use deduct_tag::schema::Pos;

use crate::binarised::{Binarised, Symbol, Word};

/// A set of symbols.
#[derive(Clone)]
struct Set(Vec<u64>);

impl Set {
    fn new(grammar: &Binarised) -> Self {
        Self(vec![0; grammar.symbols().len().div_ceil(64)])
    }

    /// Adds `symbols` and all that they lead to. The set must have that for what it holds already.
    fn close<N: Iterator<Item = Symbol>>(
        &mut self,
        symbols: impl Iterator<Item = Symbol>,
        next: impl Fn(Symbol) -> N,
    ) {
        let mut stack: Vec<_> = symbols.filter(|&symbol| !self.has(symbol)).collect();
        while let Some(symbol) = stack.pop() {
            if self.insert(symbol) {
                stack.extend(next(symbol));
            }
        }
    }

    #[inline(always)]
    fn has(&self, symbol: Symbol) -> bool {
        has(&self.0, symbol)
    }

    #[inline(always)]
    fn insert(&mut self, symbol: Symbol) -> bool {
        insert(&mut self.0, symbol)
    }
}

#[inline(always)]
fn has(set: &[u64], symbol: Symbol) -> bool {
    set[symbol.index() / 64] >> (symbol.index() % 64) & 1 == 1
}

/// Says whether the symbol is new.
#[inline(always)]
fn insert(set: &mut [u64], symbol: Symbol) -> bool {
    let is_new = !has(set, symbol);
    set[symbol.index() / 64] |= 1 << (symbol.index() % 64);
    is_new
}

/// What that needs of the grammar alone.
pub struct Classes {
    /// The symbols that can span more than one token.
    wide: Set,
    /// For each symbol, the ends that can follow a wide symbol at its beginning.
    after_wide: Vec<Vec<Symbol>>,
    /// The symbols that may start after any word.
    anywhere: Set,
}

impl Classes {
    pub fn new(grammar: &Binarised) -> Self {
        let (mut wide, mut anywhere) = (Set::new(grammar), Set::new(grammar));
        let binary = grammar.symbols().flat_map(|first| grammar.binary(first));
        wide.close(binary.map(|rule| rule.0), |symbol| {
            grammar.unary(symbol).iter().map(|rule| rule.0)
        });
        let mut after_wide = vec![Vec::new(); grammar.symbols().len()];
        for first in grammar.symbols().filter(|&first| wide.has(first)) {
            grammar
                .binary(first)
                .iter()
                .for_each(|&(left, _, rest)| after_wide[left.index()].push(rest));
        }
        let whole = grammar.symbols().filter(|&symbol| !grammar.is_rest(symbol));
        anywhere.close(whole, |symbol| after_wide[symbol.index()].iter().copied());
        Self { wide, after_wide, anywhere }
    }
}

/// For each position, the symbols that may start there. With an empty word, nothing is ruled out.
pub struct Starts {
    /// The sets, one after another.
    words: Vec<u64>,
    stride: usize,
}

impl Starts {
    /// `words` has the words after each position.
    pub fn new(
        grammar: &Binarised,
        classes: &Classes,
        words: &[Vec<Word>],
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        if grammar.empty().is_some() {
            return Ok(Self { words: Vec::new(), stride: 0 });
        }
        let Classes { wide, after_wide, anywhere } = classes;
        let after_wide = |symbol: Symbol| after_wide[symbol.index()].iter().copied();
        let stride = anywhere.0.len();
        meter.hold(size_of_val(&*anywhere.0).saturating_mul(words.len() + 2))?;
        let mut starts = Self { words: Vec::with_capacity(stride * words.len()), stride };
        for _ in words {
            meter.tick(stride / 16, || 0)?;
            starts.words.extend_from_slice(&anywhere.0);
        }
        let (mut from_now_on, mut seen, mut stack) =
            (anywhere.clone(), Set::new(grammar), Vec::new());
        for (i, words) in words.iter().enumerate() {
            for words in words.chunk_by(|a, b| a.end == b.end) {
                let (i, j, mut work) = (i * stride, words[0].end.index() * stride, stride / 8);
                starts.words[j..].iter_mut().zip(&from_now_on.0).for_each(|(own, new)| *own |= new);
                seen.0.fill(0);
                stack.extend(words.iter().map(|word| word.symbol));
                while let Some(first) = stack.pop() {
                    if wide.has(first) || !seen.insert(first) {
                        continue;
                    }
                    work += grammar.unary(first).len() + grammar.binary(first).len();
                    stack.extend(grammar.unary(first).iter().map(|rule| rule.0));
                    for &(left, _, rest) in grammar.binary(first) {
                        if has(&starts.words[i..], left) && insert(&mut starts.words[j..], rest) {
                            from_now_on.close(after_wide(rest), after_wide);
                        }
                    }
                }
                meter.tick(work, || 0)?;
            }
        }
        Ok(starts)
    }

    #[inline(always)]
    pub fn allow(&self, symbol: Symbol, i: Pos) -> bool {
        let word = self.words.get(i.index() * self.stride + symbol.index() / 64);
        word.is_none_or(|word| word >> (symbol.index() % 64) & 1 == 1)
    }
}
