//! Where a symbol may end, by the word after it: the FOLLOW sets of LR parsing.
//!
//! In a compiled grammar most chains of unary rules lead to symbols that the next word rules out.

use deduct_core::{Meter, Stop};
use deduct_tag::schema::Pos;

use crate::binarised::{Binarised, Symbol, Word};
use crate::closure::close;

/// A grammar whose sets would take more words than this does without them.
const MOST_WORDS: usize = 1 << 22;

/// A set of columns for each row.
struct Sets {
    words: Vec<u64>,
    stride: usize,
}

impl Sets {
    fn insert(&mut self, row: usize, column: usize) {
        self.words[row * self.stride + column / 64] |= 1 << (column % 64);
    }

    fn row(&self, row: usize) -> &[u64] {
        &self.words[row * self.stride..][..self.stride]
    }

    fn extend(&mut self, row: usize, other: &[u64]) {
        let own = self.words[row * self.stride..][..self.stride].iter_mut();
        own.zip(other).for_each(|(own, other)| *own |= other);
    }

    /// Lets each set grow until it holds those of the rows that lead to it.
    fn close(&mut self, edges: &[(usize, usize)], meter: &mut Meter) -> Result<(), Stop> {
        let mut set = Vec::new();
        close(self.words.len() / self.stride, edges, |from, to| {
            self.row(from).clone_into(&mut set);
            self.extend(to, &set);
            meter.tick(self.stride / 8, || 0)
        })
    }
}

/// For each symbol other than a word, the words that can come next.
pub struct Follow {
    /// For each symbol its row, or for a word its column. The end of the input is column 0.
    places: Vec<usize>,
    sets: Sets,
}

impl Follow {
    /// Nothing if the grammar has an empty word, or is too large. A lattice seldom has just one next word.
    pub fn new(grammar: &Binarised, meter: &mut Meter) -> Result<Option<Self>, Stop> {
        let (mut counts, mut places) = ([0usize, 1], Vec::new());
        for symbol in grammar.symbols() {
            let count = &mut counts[usize::from(grammar.is_word(symbol))];
            places.push(std::mem::replace(count, *count + 1));
        }
        let (place, stride) = (|symbol: Symbol| places[symbol.index()], counts[1].div_ceil(64));
        if grammar.empty().is_some() || grammar.is_for_lattices() || counts[0] * stride > MOST_WORDS
        {
            return Ok(None);
        }
        let bytes = counts[0] * stride * size_of::<u64>();
        meter.hold(2 * bytes)?;
        let [mut first, mut follow] =
            [(); 2].map(|()| Sets { words: vec![0; counts[0] * stride], stride });

        let (mut upwards, mut downwards) = (Vec::new(), Vec::new());
        for b in grammar.symbols() {
            let (unary, binary) = (grammar.unary(b), grammar.binary(b));
            let parents = unary.iter().map(|rule| rule.0).chain(binary.iter().map(|rule| rule.0));
            downwards.extend(binary.iter().map(|&(a, _, c)| (place(a), place(c))));
            if grammar.is_word(b) {
                parents.for_each(|a| first.insert(place(a), place(b)));
            } else {
                upwards.extend(parents.map(|a| (place(b), place(a))));
                downwards.extend(unary.iter().map(|&(a, _)| (place(a), place(b))));
            }
        }
        first.close(&upwards, meter)?;
        for b in grammar.symbols().filter(|&b| !grammar.is_word(b)) {
            for &(_, _, c) in grammar.binary(b) {
                meter.tick(stride / 8, || 0)?;
                follow.extend(place(b), first.row(place(c)));
            }
            if grammar.is_start(b) {
                follow.insert(place(b), 0);
            }
        }
        follow.close(&downwards, meter)?;
        meter.release(bytes);
        Ok(Some(Self { places, sets: follow }))
    }
}

/// For each position, the symbols that may end there.
pub struct Ends<'a> {
    follow: Option<&'a Follow>,
    /// The column of what comes next, unless the token there is several words.
    columns: Vec<Option<usize>>,
}

impl<'a> Ends<'a> {
    /// `words` has the words after each position.
    pub fn new(
        follow: Option<&'a Follow>,
        words: &[Vec<Word>],
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        meter.hold(words.len() * size_of::<Option<usize>>())?;
        let column = |words: &Vec<Word>| match words[..] {
            [word] => Some(follow?.places[word.symbol.index()]),
            [] => Some(0),
            _ => None,
        };
        Ok(Self { follow, columns: words.iter().map(column).collect() })
    }

    /// `symbol` must not be a word.
    #[inline(always)]
    pub fn allow(&self, symbol: Symbol, j: Pos) -> bool {
        let (Some(Follow { places, sets }), Some(column)) = (self.follow, self.columns[j.index()])
        else {
            return true;
        };
        sets.words[places[symbol.index()] * sets.stride + column / 64] >> (column % 64) & 1 == 1
    }
}
