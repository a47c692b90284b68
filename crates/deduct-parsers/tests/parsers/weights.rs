//! Ranking, total weights, marginals and samples, against enumeration.

use std::collections::BTreeMap;

use deduct_parsers::{Cyk, Derivation, Parser};
use deduct_testing::{Grammars, Language};

use crate::{grammar, parsers};

fn close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-9 * a.abs().max(b.abs())
}

#[test]
fn weights_agree_with_enumeration() {
    let (mut ambiguous, mut with_ties) = (0, 0);
    for seed in 0..std::env::var("PROPTEST_CASES").map_or(100, |cases| cases.parse().unwrap()) {
        let grammar = Grammars::any().generate(seed);
        for sentence in Language::new(&Parser::new(&grammar, Cyk).unwrap())
            .samples(6, seed)
            .take(3)
            .map(Result::unwrap)
        {
            for parse in parsers(&grammar).map(|parser| parser.parse(&sentence).unwrap()) {
                if parse.count().and_then(|count| count.to_u128()).is_none_or(|count| count > 100) {
                    continue;
                }
                let all: Vec<_> = parse.derivations().collect();
                let mut weights: Vec<_> = all.iter().map(Derivation::weight).collect();
                weights.sort_by(|a, b| b.total_cmp(a));
                let best = parse.best(101).unwrap();
                assert!(
                    best.len() == all.len()
                        && all.iter().all(|derivation| best.contains(derivation)),
                    "seed {seed}: {sentence}"
                );
                assert!(
                    best.iter()
                        .zip(&weights)
                        .all(|(derivation, &weight)| close(derivation.weight(), weight)),
                    "seed {seed}: {sentence}"
                );

                let tied =
                    weights.iter().filter(|&&weight| close(weight, weights[0])).count() as u64;
                let ranking = parse.ranking(1).unwrap();
                assert_eq!(
                    ranking.ties().first().map(|tie| tie.count().cloned()),
                    (tied > 1).then(|| Some(tied.into())),
                    "seed {seed}: {sentence}"
                );
                with_ties += usize::from(tied > 1 && tied < all.len() as u64);

                let total: f64 = weights.iter().sum();
                assert!(
                    close(parse.ln_total_weight().unwrap().exp(), total),
                    "seed {seed}: {sentence}"
                );
                let mut shares = BTreeMap::<_, f64>::new();
                for (derivation, node) in all
                    .iter()
                    .flat_map(|derivation| derivation.nodes().map(move |node| (derivation, node)))
                {
                    *shares.entry((node.words(), node.tree().name())).or_default() +=
                        derivation.weight() / total;
                }
                let marginals = parse.marginals().unwrap();
                assert_eq!(marginals.len(), shares.len(), "seed {seed}: {sentence}");
                for marginal in &marginals {
                    assert!(
                        close(
                            marginal.expected_uses(),
                            shares[&(marginal.words(), grammar.tree(marginal.tree()).name())]
                        ),
                        "seed {seed}: {sentence}"
                    );
                }
                assert!(parse.samples(seed).unwrap().take(3).all(|sample| all.contains(&sample)));
                ambiguous += usize::from(all.len() > 2);
            }
        }
    }
    assert!(ambiguous > 200 && with_ties > 10, "{ambiguous}, {with_ties}");
}

#[test]
fn infinitely_many_derivations_can_have_a_total() {
    for parser in parsers(&grammar("tree a = (S \"a\" \"b\")\ntree loop weight 0.75 = (S S!)")) {
        let parse = parser.parse("a b").unwrap();
        assert!(close(parse.ln_total_weight().unwrap().exp(), 4.0));
        let uses: Vec<_> =
            parse.marginals().unwrap().iter().map(|marginal| marginal.expected_uses()).collect();
        assert!(uses.len() == 2 && close(uses[0], 3.0) && close(uses[1], 1.0), "{uses:?}");
    }
}

#[test]
fn ranking_comes_after_features() {
    let trees = "start-features [f=y]\ntree x weight 0.9 = (S[f=x] \"a\")\ntree y weight 0.2 = (S[f=y] \"a\")\ntree z weight 0.3 = (S \"a\")";
    for parser in parsers(&grammar(trees)) {
        assert_eq!(
            parser
                .parse("a")
                .unwrap()
                .best(3)
                .unwrap()
                .iter()
                .map(Derivation::weight)
                .collect::<Vec<_>>(),
            [0.3, 0.2]
        );
    }
}

/// The ties among the `k` best derivations of `a`, by one tree for each weight and by `more`.
fn ties(weights: &[&str], more: &str, k: usize) -> Vec<String> {
    let tree = |(number, weight)| format!("tree t{number} weight {weight} = (S \"a\")\n");
    let text = weights.iter().enumerate().map(tree).collect::<String>() + more;
    let parse = Parser::new(&grammar(&text), Cyk).unwrap().parse("a").unwrap();
    let ranking = parse.ranking(k).unwrap();
    assert_eq!(ranking.derivations(), parse.best(k).unwrap());
    ranking.ties().iter().map(ToString::to_string).collect()
}

#[test]
fn a_ranking_tells_of_a_tie_at_its_top_and_at_its_end() {
    let weights = ["3", "3", "2", "2", "1"];
    let (one, both) = (
        "#1 is an arbitrary choice among 2 derivations that are tied for the best weight",
        "#1 and #2 are tied for the best weight",
    );
    let cut = "#3 is an arbitrary choice among 2 or more derivations that are tied in weight";
    for (k, expected) in
        [(0, &[][..]), (1, &[one]), (2, &[both]), (3, &[both, cut]), (4, &[both]), (9, &[both])]
    {
        assert_eq!(ties(&weights, "", k), expected, "{k}");
    }
    assert!(ties(&["0.5", "0.5000001"], "", 1).is_empty());
}

#[test]
fn ties_are_found_despite_rounding_and_cycles() {
    // The logarithms of 0.1 and 0.7 do not add up to that of 0.07 exactly.
    let product = "tree x weight 0.1 = (S X!)\ntree y weight 0.7 = (X \"a\")";
    assert!(ties(&["0.07", "0.01"], product, 1)[0].contains("among 2 derivations"));
    let cycle = "tree loop = (S S!)";
    assert!(ties(&["1"], cycle, 2)[0].contains("among infinitely many derivations"));
    assert!(ties(&["0.5"], cycle, 2)[0].contains("among 3 or more derivations"));
    assert!(ties(&["1"], "tree loop weight 0.5 = (S S!)", 1).is_empty());
}
