//! The sentences on which a grammar is tried. Random strings are nearly all rejected, and prove little.

use deduct_tag::{Grammar, Input};
use indexmap::IndexSet;

use super::Check;
use crate::grammars::Shape;
use crate::language::{EAGERNESS, Skeleton};
use crate::random::Random;

/// Strings are listed up to the length at which there would be more than this many.
const SHORT_STRINGS: usize = 40;
/// A small grammar is tried on so many sentences of up to `SHORT` words.
const SAMPLES: usize = 8;
const SHORT: usize = 8;

/// Every string of up to `max_length` words from `alphabet`, shortest first.
///
/// ```
/// assert_eq!(deduct_testing::strings(&['a', 'b'], 1), [vec![], vec!['a'], vec!['b']]);
/// ```
pub fn strings<T: Clone>(alphabet: &[T], max_length: usize) -> Vec<Vec<T>> {
    let mut all = vec![Vec::new()];
    let mut next = 0;
    while let Some(string) = all.get(next).filter(|string| string.len() < max_length).cloned() {
        all.extend(alphabet.iter().map(|word| [&string[..], std::slice::from_ref(word)].concat()));
        next += 1;
    }
    all
}

/// All strings up to some length: 4 for two words and a small grammar.
fn short_strings(alphabet: &[String], shape: Shape) -> impl Iterator<Item = Input> {
    let most = if shape == Shape::Small { SHORT_STRINGS } else { SHORT_STRINGS / 4 };
    let count = |length: u32| {
        (0..=length).fold(0, |sum: usize, k| sum.saturating_add(alphabet.len().saturating_pow(k)))
    };
    let length = (2..=6).take_while(|&length| count(length) <= most).last().unwrap_or(1);
    strings(alphabet, length as usize).into_iter().map(Input::from_tokens)
}

impl Check {
    /// All short strings, sentences sampled from the grammar, and near misses of those; shortest first.
    pub(super) fn sentences(&self, grammar: &Grammar, seed: u64) -> Vec<Input> {
        let (alphabet, max_length) = (&self.grammars.alphabet, self.max_length());
        let (skeleton, shape, mut random) =
            (Skeleton::new(grammar), Shape::of(seed), Random(!seed));
        let mut all: IndexSet<_> = short_strings(alphabet, shape).collect();

        let wanted = all.len() + if shape == Shape::Small { 2 * SAMPLES } else { SAMPLES / 2 };
        for _ in 0..4 * SAMPLES {
            let sample = skeleton.sample(&mut random, max_length.min(SHORT), EAGERNESS);
            if let Some(sentence) = sample.filter(|new| all.len() < wanted && !all.contains(new)) {
                let miss = near_miss(&sentence, alphabet, &mut random);
                all.extend([sentence, miss]);
            }
        }

        for length in shape.lengths(max_length) {
            // Eager derivations stack trees at the first nodes. Others get to the later and deeper ones.
            let samples =
                [10, 25, 50, 90].map(|eagerness| skeleton.sample(&mut random, length, eagerness));
            let mut new: Vec<_> =
                samples.into_iter().flatten().filter(|new| !all.contains(new)).collect();
            let longest = new.iter().map(Input::len).max().unwrap_or(0);
            new.retain(|sentence| 4 * sentence.len() >= 3 * longest);
            let Some(sentence) = new.into_iter().next() else { continue };
            if random.percent(30) {
                all.insert(near_miss(&sentence, alphabet, &mut random));
            }
            all.insert(sentence);
        }

        let mut all: Vec<_> =
            all.into_iter().filter(|sentence| sentence.len() <= max_length).collect();
        all.sort_by_key(Input::len);
        all
    }
}

fn near_miss(sentence: &Input, alphabet: &[String], random: &mut Random) -> Input {
    let mut words: Vec<_> = sentence.tokens().collect();
    let (at, other, word) = (
        random.below(words.len()),
        random.below(words.len()),
        &alphabet[random.below(alphabet.len())],
    );
    match random.below(4) {
        0 if !words.is_empty() => _ = words.remove(at),
        1 if !words.is_empty() => words[at] = word,
        2 if !words.is_empty() => words.swap(at, other),
        _ => words.insert(at, word),
    }
    Input::from_tokens(words)
}

/// The sentence without a run of its words, and if it is short, without any two; shortest first.
pub(super) fn shortenings<T: Clone>(words: &[T]) -> Vec<Vec<T>> {
    let mut all = Vec::new();
    for run in [16, 8, 4, 3, 2, 1].into_iter().filter(|&run| run <= words.len()) {
        for first in 0..=words.len() - run {
            all.push([&words[..first], &words[first + run..]].concat());
        }
    }
    for second in (0..words.len()).filter(|_| words.len() <= SHORT) {
        for first in 0..second.saturating_sub(1) {
            all.push([&words[..first], &words[first + 1..second], &words[second + 1..]].concat());
        }
    }
    all.sort_by_key(Vec::len);
    all
}
