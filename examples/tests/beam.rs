#[path = "pcfgs.rs"]
mod pcfgs;

use deduct_core::semiring::LogProbability;
use deduct_core::{BeamOutcome, Plan};

use self::pcfgs::{check, is_near};
use super::*;

/// The logarithms of the best and of the total weight within a beam, and whether anything was pruned.
fn within(g: &Pcfg, sentence: &[Symbol], beam: &Beam<'_, Span>, plan: Plan) -> ([f64; 2], bool) {
    let (engine, system) = (Engine::new().with_plan(plan), cky(g, sentence));
    let best = engine.best_in_beam(&system, |p| -g.productions[p].weight.ln(), beam).unwrap();
    let total = engine
        .total_in_beam(&system, |p| LogProbability::new(g.productions[p].weight), beam)
        .unwrap();
    fn ln<T>(run: &deduct_core::Pruned<T>, ln: impl Fn(&T) -> f64) -> f64 {
        match (run.outcome(), run.pruned()) {
            (BeamOutcome::Found(found), _) => ln(found),
            (BeamOutcome::Rejected, 0) | (BeamOutcome::Lost, 1..) => f64::NEG_INFINITY,
            _ => panic!("a failure is a rejection just where nothing was pruned"),
        }
    }
    (
        [ln(&best, |proof| -proof.cost()), ln(&total, |total| total.ln())],
        best.pruned() + total.pruned() > 0,
    )
}

#[test]
fn an_infinite_beam_is_exact_and_a_narrow_one_is_never_better() {
    let (lost, worse) = (std::cell::Cell::new(0), std::cell::Cell::new(0));
    check(|case| {
        let (g, is_same) = (case.pcfg.binarised(), |a: [f64; 2], b: [f64; 2]| {
            is_near(a[0], b[0]) && is_near(a[1], b[1])
        });
        // No two symbols have the same merit, so that rounding decides no tie.
        let merit = |span: &Span| f64::from(span.0.0).sin();
        for sentence in &case.sentences {
            let exact = case.reference(sentence);
            for (beam, plan) in [
                (Beam::per_cell(), Plan::Agenda),
                (Beam::per_cell(), Plan::Lanes),
                (Beam::per_stage(), Plan::Auto),
            ] {
                let (found, is_pruned) = within(&g, sentence, &beam.with_ln_merit(merit), plan);
                assert!(is_same(found, exact) && !is_pruned);
            }
            for beam in [
                Beam::per_cell().with_width(2),
                Beam::per_cell().with_threshold(0.05),
                Beam::per_stage().with_width(6),
            ] {
                let beam = beam.with_ln_merit(merit);
                let (found, is_pruned) = within(&g, sentence, &beam, Plan::Agenda);
                assert!(found[0] <= exact[0] + 1e-9 && found[1] <= exact[1] + 1e-9);
                assert!(is_pruned || is_same(found, exact));
                assert!(is_same(found, within(&g, sentence, &beam, Plan::Lanes).0));
                lost.set(lost.get() + usize::from(exact[0].is_finite() && found[0].is_infinite()));
                worse
                    .set(worse.get() + usize::from(found[1].is_finite() && !is_same(found, exact)));
            }
        }
    });
    assert!(lost.get() > 5 && worse.get() > 5, "{lost:?} {worse:?}");
}

#[test]
fn the_merit_decides_what_stays() {
    let text =
        "S -> A 'c' [0.5] | B 'c' [0.5]\nA -> 'a' [0.9] | 'c' [0.1]\nB -> 'a' [0.4] | 'c' [0.6]";
    let g = Pcfg::of(&deduct_parsers::nltk::parse_pcfg(text).unwrap()).unwrap();
    let total = |merit_of_b: f64| {
        let merit = |span: &Span| match g.name(span.0) {
            "B" => merit_of_b.ln(),
            "c" => 9.0,
            "a" => -9.0,
            _ => 0.0,
        };
        let beam = Beam::per_cell().with_width(1).with_ln_merit(merit);
        within(&g, &["a", "c"].map(|word| g.word(word).unwrap()), &beam, Plan::Auto).0[1].exp()
    };
    assert!(is_near(total(2.0), 0.45) && is_near(total(3.0), 0.2));
}

#[test]
fn it_runs_with_no_arguments_and_with_a_grammar_file() {
    run(std::iter::empty()).unwrap();
    let files = |sentences| ["stars.pcfg", sentences].map(String::from).into_iter();
    run(files("stars.txt")).unwrap();
    assert!(run(files("table-1.txt")).unwrap_err().to_string().contains("the grammar lacks"));
}
