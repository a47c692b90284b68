//! Proofs that add the trees of a stack one at a time mean what `cyk`'s do.

use deduct_parsers::split_spine::narrow;
use deduct_parsers::{Cyk, Grammar, Input, Parse, Parser, SplitSpine, TagSchema, dtag};
use deduct_testing::{Degree, Grammars, Growth, strings};

use crate::grammar;
use crate::packed::assert_packs_its_derivations;

/// `so` is unfolded both above and below the wrapping node of `says`, with stacks at its root and foot.
const UNFOLDED: &str = r#"
    tree it = (S[][n=?n] (V[n=?n] "a"))
    tree says weight 0.3 = (S@NA (V[n=x] (S (V[][n=y] "a" S*@NA))))
    tree so weight 0.5 = (V[][n=x] "b" V*@SA{left,right}[n=?n][n=?n] "a")
    tree left weight 0.7 = (V@SA{left,right}[][n=?n] "a" V*@NA[n=?n])
    tree right weight 0.2 = (V@SA{left,right}[][n=x] V*@NA[n=y] "b")"#;

fn assert_close(ours: f64, theirs: f64, context: &str) {
    assert!(ours == theirs || (ours - theirs).abs() < 1e-7 * (1.0 + theirs.abs()), "{context}");
}

/// Compares counts, derivations, weights and marginals, and says whether there were any.
fn assert_same(ours: &Parse, theirs: &Parse, context: &str) -> bool {
    assert_eq!(ours.count(), theirs.count(), "{context}");
    if theirs.count().unwrap().to_u128().is_some_and(|count| count < 200) {
        let [ours, theirs] = [ours, theirs].map(|parse| {
            let mut all: Vec<_> = parse.derivations().map(|found| found.to_string()).collect();
            all.sort();
            all
        });
        assert_eq!(ours, theirs, "{context}");
    }
    assert_packs_its_derivations(ours, context);
    let Ok(expected) = theirs.marginals() else { return false };
    let marginals = ours.marginals().unwrap_or_else(|error| panic!("{error}\n{context}"));
    assert_eq!(marginals.len(), expected.len(), "{context}");
    for (ours, theirs) in marginals.iter().zip(&expected) {
        assert_eq!((ours.tree(), ours.words()), (theirs.tree(), theirs.words()), "{context}");
        assert_close(ours.expected_uses(), theirs.expected_uses(), context);
    }
    assert_close(ours.ln_total_weight().unwrap(), theirs.ln_total_weight().unwrap(), context);
    for (ours, theirs) in ours.best(3).unwrap().iter().zip(theirs.best(3).unwrap()) {
        assert_close(ours.ln_weight(), theirs.ln_weight(), context);
    }
    !expected.is_empty()
}

/// The number of sentences with marginals, of those with up to `length` words.
fn compare(grammar: &Grammar, length: usize) -> usize {
    let ours = Parser::new(grammar, SplitSpine).unwrap();
    let (theirs, text) = (Parser::new(grammar, Cyk).unwrap(), dtag::write(grammar));
    let mut compared = 0;
    for (k, words) in strings(&["a", "b"], length).into_iter().enumerate() {
        let (input, ours) = (Input::from_tokens(words), ours.clone().with_sharing(k % 3 > 0));
        let (ours, theirs) = (ours.parse(&input).unwrap(), theirs.parse(&input).unwrap());
        compared += usize::from(assert_same(&ours, &theirs, &format!("{input}\n{text}")));
    }
    compared
}

#[test]
fn split_spine_weighs_narrowed_grammars_as_cyk_does() {
    let cases = std::env::var("PROPTEST_CASES").map_or(200, |cases| cases.parse().unwrap());
    let grammars = (0..cases).map(|seed| narrow(&Grammars::any().generate(seed)).grammar().clone());
    let whole = grammars.filter(|grammar| SplitSpine.admit_whole_forest(grammar).is_ok());
    assert!(whole.map(|grammar| compare(&grammar, 4)).sum::<usize>() > cases as usize);
}

#[test]
fn unfolded_trees_have_their_own_words_weights_and_features() {
    let grammar = grammar(UNFOLDED);
    let (with, without) = (compare(&grammar, 8), compare(&grammar.without_features(), 8));
    assert!(20 < with && with < without, "{with} {without}");
}

#[test]
fn a_stack_of_trees_without_words_has_its_marginals() {
    let trees = r#"
        tree it = (S "a" (S "b"))
        tree left weight 0.4 = (S "" S*@NA)
        tree right weight 0.3 = (S S*@NA "b")"#;
    assert_eq!(compare(&grammar(trees), 4), 3);
}

#[test]
fn unfolding_stays_at_degree_five() {
    let dense = grammar(
        r#"tree a = (S "a")  tree pair = (S@NA S! S!)  tree so = (V S! V*@NA S!)
           tree says = (S@NA (V (S (V S*@NA "a"))))"#,
    );
    let parser = Parser::new(&dense, SplitSpine).unwrap();
    let run = |n| parser.recognize(Input::from_tokens(vec!["a"; n]));
    let growth = Growth::measure(8..18, |n| run(n).map(|verdict| verdict.statistics().clone()));
    assert_eq!(growth.unwrap().degree(), Degree::Exact(5));
}
