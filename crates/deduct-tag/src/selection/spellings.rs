//! The tokens of an input as words of the grammar.

use crate::grammar::{Grammar, Symbol};
use crate::text::{Input, Pos, spellings};

#[derive(Clone)]
pub(super) struct Spellings {
    /// The spellings of each token, as far as the grammar has them.
    pub(super) of_token: Vec<[Option<Symbol>; 2]>,
    /// Each spelling with its token, in ascending order.
    places: Vec<(Symbol, Pos)>,
}

impl Spellings {
    /// What a token takes here.
    pub(super) const BYTES: usize = size_of::<[Option<Symbol>; 2]>() + size_of::<(Symbol, Pos)>();

    pub(super) fn new(grammar: &Grammar, input: &Input) -> Self {
        let mut places = Vec::with_capacity(input.len());
        let spell = |(index, token)| {
            let mut symbols = spellings(grammar, token, input.is_first(index))
                .map(|spelling| grammar.tables().symbol(&spelling));
            let symbols = [symbols.next().flatten(), symbols.next().flatten()];
            places.extend(symbols.into_iter().flatten().map(|word| (word, Pos::new(index))));
            symbols
        };
        let of_token = input.tokens().enumerate().map(spell).collect();
        places.sort_unstable();
        Self { of_token, places }
    }

    /// The tokens from the index `first` on that are spelled `word`.
    #[inline]
    pub(super) fn tokens(&self, word: Symbol, first: usize) -> &[(Symbol, Pos)] {
        let start = self.places.partition_point(|&(other, at)| (other, at.index()) < (word, first));
        let rest = &self.places[start..];
        &rest[..rest.partition_point(|&(other, _)| other == word)]
    }
}
