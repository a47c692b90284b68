#[path = "pcfgs.rs"]
mod pcfgs;

use self::pcfgs::{check, is_near};
use super::*;

fn likelihood(g: &Pcfg, sentences: &[Vec<Symbol>]) -> f64 {
    expect(g, sentences).unwrap().1.into_iter().filter(|total| total.is_finite()).sum()
}

#[test]
fn the_counts_are_the_gradient_of_the_likelihood() {
    let used = std::cell::Cell::new(0);
    check(|case| {
        let g = case.pcfg.binarised();
        let (counts, totals) = expect(&g, &case.sentences).unwrap();
        assert!(
            case.sentences
                .iter()
                .zip(totals)
                .all(|(words, total)| is_near(total, case.reference(words)[1]))
        );
        for (p, count) in counts.into_iter().enumerate() {
            let [above, below] = [1e-5f64, -1e-5].map(|step| {
                let mut other = g.clone();
                other.productions[p].weight *= step.exp();
                likelihood(&other, &case.sentences)
            });
            assert!(((above - below) / 2e-5 - count).abs() < 1e-5, "{p}: {count}");
            used.set(used.get() + usize::from(count > 0.0));
        }
    });
    assert!(used.get() > 200);
}

#[test]
fn the_likelihood_never_falls() {
    let rises = std::cell::Cell::new(0);
    check(|case| {
        let mut g = case.pcfg.binarised();
        for _ in 0..5 {
            let (before, (counts, _)) =
                (likelihood(&g, &case.sentences), expect(&g, &case.sentences).unwrap());
            maximise(&mut g, &counts);
            let after = likelihood(&g, &case.sentences);
            assert!(after >= before - 1e-9, "{before} {after}");
            rises.set(rises.get() + usize::from(after > before + 1e-3));
        }
    });
    assert!(rises.get() > 50);
}

#[test]
fn it_runs_with_no_arguments_and_with_a_grammar_file() {
    run(std::iter::empty()).unwrap();
    let files = |sentences| ["stars.pcfg", sentences].map(String::from).into_iter();
    run(files("stars.txt")).unwrap();
    assert!(run(files("table-1.txt")).unwrap_err().to_string().contains("the grammar lacks"));
}
