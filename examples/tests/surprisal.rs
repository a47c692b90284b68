#[path = "pcfgs.rs"]
mod pcfgs;

use self::pcfgs::{check, is_near};
use super::*;

#[test]
fn each_distribution_sums_to_one_and_their_product_is_the_sentences_probability() {
    let derived = std::cell::Cell::new(0);
    check(|case| {
        let (g, system) = (&case.pcfg, earley(&case.pcfg));
        let mut run = Engine::new()
            .start_weighted(&system, |p| LogProbability::new(g.productions[p].weight))
            .unwrap();
        let beginning = run.mark();
        for sentence in &case.sentences {
            let (words, mut ln_total) = (sentence.iter().copied().map(Some).chain([None]), 0.0);
            for (word, next) in words.zip(distributions(g, &mut run, sentence).unwrap()) {
                let sum: f64 = next.iter().map(|next| next.1).sum();
                assert!(
                    is_near(sum, if ln_total == f64::NEG_INFINITY { 0.0 } else { 1.0 }),
                    "{sum}"
                );
                ln_total += next.iter().find(|next| next.0 == word).map_or(0.0, |next| next.1).ln();
            }
            assert!(is_near(ln_total, case.reference(sentence)[1]));
            derived.set(derived.get() + usize::from(ln_total.is_finite()));
            assert!(run.rewind(beginning));
        }
    });
    assert!(derived.get() > 30);
}

#[test]
fn left_recursion_and_a_unary_cycle_have_their_closed_forms() {
    // After any number of `a`s, another comes with the probability 0.3 / (1 - 0.2).
    let text = "S -> S 'a' [0.3] | T [0.2] | 'a' [0.5]\nT -> S [1.0]";
    let g = Pcfg::of(&deduct_parsers::nltk::parse_pcfg(text).unwrap()).unwrap();
    let (system, a) = (earley(&g), g.word("a").unwrap());
    let mut run = Engine::new()
        .start_weighted(&system, |p| LogProbability::new(g.productions[p].weight))
        .unwrap();
    let all = distributions(&g, &mut run, &[a; 1000]).unwrap();
    assert!(
        all[1..]
            .iter()
            .all(|next| next.iter().any(|&(word, p)| word == Some(a) && is_near(p, 0.375)))
    );
}

#[test]
fn it_runs_with_no_arguments_and_with_a_grammar_file() {
    run(std::iter::empty()).unwrap();
    let files = |sentences| ["stars.pcfg", sentences].map(String::from).into_iter();
    run(files("stars.txt")).unwrap();
    assert!(run(files("table-1.txt")).unwrap_err().to_string().contains("the grammar lacks"));
}
