use deduct_testing::Check;
use proptest::collection::vec;
use proptest::sample::select;

use super::*;

/// The outermost pair, the length and the score.
type Stem = (usize, usize, usize, i64);

/// Every fold with its score.
fn folds(strand: &[&str]) -> Vec<(String, i64)> {
    let score = |i: usize, j: usize| {
        PAIRS
            .iter()
            .find(|pair| (pair.0, pair.1) == (strand[i], strand[j]))
            .map(|pair| pair.2 as i64)
    };
    let mut stems = Vec::new();
    for (i, j) in (0..strand.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
        let scores = (0..(j - i).div_ceil(2)).map_while(|k| score(i + k, j - k));
        let mut sum = 0;
        for (length, score) in (1..).zip(scores) {
            sum += score;
            stems.push((i, j, length, sum));
        }
    }
    let both = stems.iter().flat_map(|round| stems.iter().map(move |square| (*round, *square)));
    let crossing =
        both.filter(|&((i, j, n, _), (k, l, m, _))| i + n <= k && k + m + n <= j + 1 && j + m <= l);
    let draw = |((i, j, n, a), (k, l, m, b)): (Stem, Stem)| {
        let mut fold = vec!['.'; strand.len()];
        (0..n).for_each(|d| [fold[i + d], fold[j - d]] = ['(', ')']);
        (0..m).for_each(|d| [fold[k + d], fold[l - d]] = ['[', ']']);
        (String::from_iter(fold), a + b)
    };
    crossing.map(draw).collect()
}

#[test]
fn it_ranks_every_fold_once() {
    let parser = Parser::new(&grammar().unwrap(), default_schema()).unwrap();
    let found = |_: &_, strand: &[&str]| {
        let parse = parser.parse(Input::from_tokens(strand.to_vec())).unwrap();
        let mut found: Vec<_> = (parse.best(usize::MAX).unwrap().iter())
            .map(|derivation| (brackets(derivation), derivation.ln_weight().round() as i64))
            .collect();
        assert!(found.is_sorted_by_key(|fold| -fold.1));
        found.sort();
        found
    };
    let expected = |_: &_, strand: &[&str]| {
        let mut all = folds(strand);
        all.sort();
        all
    };
    // The grammar is fixed, so what is drawn is the strand.
    let strands = vec(select(&["A", "C", "G", "U"][..]), 0..11);
    let report = Check::new().with_cases(256).equivalent_on(
        strands,
        |strand| vec![strand.clone()],
        found,
        expected,
    );
    assert!(report.unwrap().accepted() > 25);
}

#[test]
fn it_runs() {
    main().unwrap();
}
