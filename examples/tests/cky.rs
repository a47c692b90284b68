use deduct_testing::{Check, Degree, Growth, properties, strings};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::*;

/// The number of parse trees, by the definition.
fn trees(grammar: &[(char, Vec<char>)], symbol: char, input: &[char]) -> u128 {
    let by = |right: &[char]| match *right {
        [b, c] => (1..input.len())
            .map(|k| trees(grammar, b, &input[..k]) * trees(grammar, c, &input[k..]))
            .sum(),
        _ => u128::from(right == input),
    };
    grammar
        .iter()
        .filter(|production| production.0 == symbol)
        .map(|production| by(&production.1))
        .sum()
}

#[test]
fn it_counts_the_parse_trees() {
    let (symbol, word) = (|| select(&['S', 'A'][..]), || select(&['a', 'b'][..]));
    let grammar = vec((symbol(), prop_oneof![vec(symbol(), 2), vec(word(), 1)]), 4..10);
    let sentences = |_: &_| strings(&['a', 'b'], 5).split_off(1);
    let count = |grammar: &Vec<_>, input: &[char]| {
        let schema = cky(grammar, input);
        properties::order_independent(&schema).unwrap();
        Engine::new().prove(&schema).unwrap().forest().count().to_u128().unwrap()
    };
    let report =
        Check::new()
            .with_cases(100)
            .equivalent_on(grammar, sentences, count, |grammar, input| trees(grammar, 'S', input));
    assert!(report.unwrap().accepted() > 300);
}

#[test]
fn it_is_cubic() {
    let grammar = [('S', vec!['S', 'S']), ('S', vec!['a'])];
    let growth = Growth::measure(4..12, |n| {
        Engine::new()
            .recognize(&cky(&grammar, &vec!['a'; n]))
            .map(|chart| chart.statistics().clone())
    });
    assert_eq!(growth.unwrap().degree(), Degree::Exact(3));
}

#[test]
fn it_runs() {
    main().unwrap();
}
