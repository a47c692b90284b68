//! Weighing a finished parse anew.

use std::collections::BTreeMap;

use deduct_parsers::{Cyk, Derivation, Grammar, Lattice, Parse, Parser, WeightError};
use deduct_testing::{Grammars, Language};

use crate::packed::assert_packs_its_derivations;
use crate::{cases, grammar, parsers};

fn close(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() <= 1e-7 * (1.0 + b.abs())
}

/// Some weight below 0.9 for a tree on some tokens.
fn arbitrary(seed: u64, tree: &str, words: &[usize]) -> f64 {
    let parts = tree.bytes().map(u64::from).chain(words.iter().map(|&word| word as u64));
    let stirred =
        parts.fold(seed, |sum, part| (sum + part + 1).wrapping_mul(0x9e37_79b9) % 100_003);
    (1 + stirred % 89) as f64 / 100.0
}

/// Random grammars of all kinds, each with some of the sentences that its trees derive.
fn samples() -> impl Iterator<Item = (u64, Grammar, Vec<deduct_parsers::Input>)> {
    (0..cases(60)).map(|seed| {
        let kinds = [Grammars::any(), Grammars::wide_split_spine(), Grammars::context_free()];
        let grammar = kinds[seed as usize % 3].clone().with_features(seed % 2 == 1).generate(seed);
        let language = Language::new(&Parser::new(&grammar.without_features(), Cyk).unwrap());
        let sentences = language.samples(6, seed).take(3).map(Result::unwrap).collect();
        (seed, grammar, sentences)
    })
}

fn assert_same(ours: &Parse, theirs: &Parse, context: &str) {
    assert_eq!(ours.count(), theirs.count(), "{context}");
    let [best, expected] = [ours, theirs].map(|parse| {
        parse.best(5).map(|best| best.iter().map(Derivation::ln_weight).collect::<Vec<_>>())
    });
    assert_eq!(best.as_ref().map(Vec::len), expected.as_ref().map(Vec::len), "{context}");
    let pairs = best.into_iter().flatten().zip(expected.into_iter().flatten());
    assert!(pairs.into_iter().all(|(a, b)| close(a, b)), "{context}");

    let (total, expected) = (ours.ln_total_weight(), theirs.ln_total_weight());
    assert_eq!(total.err(), expected.err(), "{context}");
    assert!(close(total.unwrap_or(0.0), expected.unwrap_or(0.0)), "{context}");
    let [marginals, expected] = [ours, theirs].map(|parse| parse.marginals().unwrap_or_default());
    assert_eq!(marginals.len(), expected.len(), "{context}");
    for (a, b) in marginals.iter().zip(expected) {
        assert_eq!((a.tree(), a.words()), (b.tree(), b.words()), "{context}");
        assert!(close(a.expected_uses(), b.expected_uses()), "{context}");
    }
}

#[test]
fn weighing_anew_equals_rebuilding_and_reparsing() {
    let mut compared = 0;
    for (seed, grammar, sentences) in samples() {
        let mut builder = grammar.to_builder();
        for tree in builder.trees_mut() {
            *tree = tree.clone().with_weight(arbitrary(seed, tree.name(), &[]));
        }
        for (old, new) in parsers(&grammar).zip(parsers(&builder.build().unwrap())) {
            for sentence in &sentences {
                let (Ok(old), Ok(new)) = (old.parse(sentence), new.parse(sentence)) else {
                    continue;
                };
                // Only the last weights count.
                let weighed = old.weighed(|_| 7.0).unwrap();
                let weighed =
                    weighed.weighed(|own| arbitrary(seed, own.tree().name(), &[])).unwrap();
                assert_same(&weighed, &new, &format!("seed {seed}: {sentence}"));
                compared += usize::from(new.is_accepted());
            }
        }
    }
    assert!(compared > 500, "{compared}");
}

#[test]
fn a_weight_may_depend_on_all_tokens_of_a_tree() {
    let mut ambiguous = 0;
    for (seed, grammar, sentences) in samples() {
        for (parser, sentence) in parsers(&grammar).zip(sentences.iter().cycle()) {
            let Ok(parse) = parser.parse(sentence) else { continue };
            if parse.count().and_then(|count| count.to_u128()).is_none_or(|count| count > 100) {
                continue;
            }
            let context = format!("seed {seed}, {:?}: {sentence}", parser.schema());
            let weight = |derivation: &Derivation| -> f64 {
                derivation
                    .nodes()
                    .map(|own| arbitrary(seed, own.tree().name(), own.words()))
                    .product()
            };
            let all: Vec<_> = parse.derivations().collect();
            let total: f64 = all.iter().map(weight).sum();
            let mut shares = BTreeMap::<_, f64>::new();
            for derivation in &all {
                for node in derivation.nodes() {
                    *shares
                        .entry((node.tree().name().to_owned(), node.words().to_vec()))
                        .or_default() += weight(derivation) / total;
                }
            }

            let mut asked = Vec::new();
            let weighed = parse.weighed(|own| {
                asked.push((own.tree().name().to_owned(), own.words().to_vec()));
                arbitrary(seed, own.tree().name(), own.words())
            });
            let weighed = weighed.unwrap();
            asked.sort();
            assert!(asked.iter().eq(shares.keys()), "{context}");
            assert!(close(weighed.ln_total_weight().unwrap(), total.ln()), "{context}");
            for own in weighed.marginals().unwrap() {
                let key = (grammar.tree(own.tree()).name().to_owned(), own.words().to_vec());
                assert!(close(own.expected_uses(), shares[&key]), "{context}");
            }
            let best = weighed.best(101).unwrap();
            assert!(
                best.len() == all.len() && all.iter().all(|own| best.contains(own)),
                "{context}"
            );
            assert!(best.iter().all(|own| close(own.ln_weight(), weight(own).ln())), "{context}");
            assert!(best.is_sorted_by(|a, b| weight(a) >= weight(b) * (1.0 - 1e-9)), "{context}");
            ambiguous += usize::from(assert_packs_its_derivations(&weighed, &context));
        }
    }
    assert!(ambiguous > 50, "{ambiguous}");
}

const TWO_READINGS: &str = "tree x weight 9 = (S \"a\" \"b\")\ntree y = (S \"a\" \"b\")";

#[test]
fn samples_and_ties_follow_the_new_weights_and_the_old_parse_keeps_its_own() {
    for parser in parsers(&grammar(TWO_READINGS)) {
        let parse = parser.parse("a b").unwrap();
        let xs = |parse: &Parse| {
            parse
                .samples(0)
                .unwrap()
                .take(1000)
                .filter(|own| own.root().tree().name() == "x")
                .count()
        };
        let flipped =
            parse.weighed(|own| if own.tree().name() == "x" { 1.0 } else { 9.0 }).unwrap();
        assert!((60..140).contains(&xs(&flipped)) && (860..940).contains(&xs(&parse)));
        assert!(flipped.ranking(1).unwrap().ties().is_empty());
        let level = parse.ln_weighed(|_| -2000.0).unwrap();
        assert_eq!(level.ranking(1).unwrap().ties().len(), 1);
        assert!(close(level.ln_total_weight().unwrap(), 2f64.ln() - 2000.0));
    }
}

#[test]
fn a_lattice_keeps_the_weights_of_its_arcs() {
    let mut lattice = Lattice::builder(0);
    lattice.arc(0, 1, "a", 1.0).arc(0, 1, "a", 2.0).arc(1, 2, "b", 0.0).final_state(2, 0.5);
    let lattice = lattice.build().unwrap();
    for parser in parsers(&grammar(TWO_READINGS)) {
        let parse = parser.parse(&lattice).unwrap();
        let on_second_arc = |word: usize| parse.input().arc(word) == Some(1);
        let weighed = parse.ln_weighed(|own| if on_second_arc(own.words()[0]) { 3.0 } else { 0.0 });
        let best = weighed.unwrap().best(1).unwrap().remove(0);
        assert_eq!((best.path(), best.ln_weight()), (&[1, 2][..], 0.5));
    }
}

#[test]
fn what_is_no_weight_is_an_error() {
    let parse = Parser::new(&grammar(TWO_READINGS), Cyk).unwrap().parse("a b").unwrap();
    for weight in [-1.0, f64::NAN, f64::INFINITY] {
        assert_eq!(parse.weighed(|_| weight).err(), Some(WeightError::InvalidWeight));
    }
    assert_eq!(parse.weighed(|_| 0.0).unwrap().best(2).unwrap().len(), 2);
}
