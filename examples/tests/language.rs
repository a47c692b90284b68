//! Small context-free grammars over letters, and their languages. Not every example needs all of it.
#![allow(dead_code)]

use std::collections::BTreeSet;

use deduct_core::{Engine, Limits, Schema, Stop};
use deduct_testing::strings;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{RngSeed, TestRunner};

pub type Grammar = Vec<(char, Vec<char>)>;

pub fn grammars() -> impl Strategy<Value = Grammar> {
    vec((select(&['S', 'A'][..]), vec(select(&['S', 'A', 'a', 'b'][..]), 0..4)), 4..9)
}

/// The strings of up to `most` letters that S derives, as the least solution of the grammar's equations.
pub fn language(grammar: &[(char, Vec<char>)], most: usize) -> BTreeSet<String> {
    let mut derived = BTreeSet::from([('a', "a".to_owned()), ('b', "b".to_owned())]);
    loop {
        let before = derived.clone();
        for (left, right) in grammar {
            let strings = right.iter().fold(BTreeSet::from([String::new()]), |prefixes, symbol| {
                let parts = before.iter().filter(|part| part.0 == *symbol);
                parts
                    .flat_map(|part| prefixes.iter().map(|prefix| format!("{prefix}{}", part.1)))
                    .filter(|string| string.len() <= most)
                    .collect()
            });
            derived.extend(strings.into_iter().map(|string| (*left, string)));
        }
        if derived == before {
            return derived.into_iter().filter(|pair| pair.0 == 'S').map(|pair| pair.1).collect();
        }
    }
}

/// The productions of a first proof, last step first; or `Some(None)` for a rejection; or nothing at the limit.
pub fn first_proof(
    schema: &impl Schema<Label = usize>,
    items: usize,
) -> Option<Option<Vec<usize>>> {
    match Engine::new().with_limits(Limits::default().with_items(items)).first_proof(schema) {
        Ok(search) => Some(search.proof().map(|proof| proof.labels().collect())),
        Err(unfinished) => {
            assert_eq!((unfinished.stop(), unfinished.items().count()), (Stop::Items, items));
            None
        }
    }
}

/// What these productions derive from S, each applied to the first non-terminal or to the last.
pub fn derive(grammar: &Grammar, productions: &[usize], is_leftmost: bool) -> Vec<char> {
    productions.iter().fold(vec!['S'], |mut form, &production| {
        let mut places = (0..form.len()).filter(|&k| form[k].is_uppercase());
        let place = if is_leftmost { places.next() } else { places.next_back() }.unwrap();
        assert_eq!(form[place], grammar[production].0);
        form.splice(place..=place, grammar[production].1.clone());
        form
    })
}

/// Checks a parser that gives a derivation within so many items, or gives up, on random grammars.
pub fn check_derivations(
    is_leftmost: bool,
    parse: impl Fn(&Grammar, &[char], usize) -> Option<Option<Vec<usize>>>,
) {
    let config = ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    };
    let accepted = std::cell::Cell::new(0);
    let check = |grammar: Grammar| {
        let language = language(&grammar, 2);
        for input in strings(&['a', 'b'], 2) {
            if language.contains(&String::from_iter(&input)) {
                let productions = parse(&grammar, &input, 4_000_000).flatten();
                prop_assert_eq!(
                    productions.map(|them| derive(&grammar, &them, is_leftmost)),
                    Some(input)
                );
                accepted.set(accepted.get() + 1);
            } else {
                prop_assert_eq!(parse(&grammar, &input, 300).flatten(), None);
            }
        }
        Ok(())
    };
    // These systems are exponential, so the grammars are kept small.
    let small = vec((select(&['S', 'A'][..]), vec(select(&['S', 'A', 'a', 'b'][..]), 0..3)), 3..6);
    TestRunner::new(config).run(&small, check).unwrap();
    assert!(accepted.get() > 100);
}
