use std::collections::BTreeSet;

use deduct_testing::{Check, strings};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::*;

const LONGEST: usize = 5;

/// S has fan-out 1, and P has 2.
fn production() -> impl Strategy<Value = Production> {
    let symbol = || select(&['S', 'P'][..]);
    (symbol(), symbol(), symbol()).prop_flat_map(|(left, b, c)| {
        let variables =
            |child, symbol| (0..1 + usize::from(symbol == 'P')).map(move |k| (child, k));
        let all: Vec<_> = variables(0, b).chain(variables(1, c)).collect();
        (1..all.len(), Just(all).prop_shuffle()).prop_map(move |(cut, all)| {
            let components = if left == 'P' {
                vec![all[..cut].to_vec(), all[cut..].to_vec()]
            } else {
                vec![all]
            };
            Production::Binary(left, components, [b, c])
        })
    })
}

/// The tuples of strings that each symbol derives, with no reference to any input.
fn tuples(grammar: &[Production]) -> BTreeSet<(char, Vec<String>)> {
    let mut derived = BTreeSet::new();
    loop {
        let before = derived.clone();
        let of = |symbol| {
            before
                .iter()
                .filter(move |tuple: &&(char, Vec<String>)| tuple.0 == symbol)
                .map(|tuple| &tuple.1)
        };
        for production in grammar {
            match production {
                Production::Word(left, word) => _ = derived.insert((*left, vec![word.to_string()])),
                Production::Binary(left, components, [b, c]) => {
                    let pairs = of(*b).flat_map(|b| of(*c).map(move |c| [b, c]));
                    for children in pairs.filter(|children| {
                        children.iter().copied().flatten().map(String::len).sum::<usize>()
                            <= LONGEST
                    }) {
                        let join = |component: &Vec<Variable>| {
                            component.iter().map(|&(child, k)| &*children[child][k]).collect()
                        };
                        derived.insert((*left, components.iter().map(join).collect()));
                    }
                }
            }
        }
        if derived == before {
            return derived;
        }
    }
}

#[test]
fn it_accepts_the_language() {
    let words = vec(select(&['a', 'b'][..]).prop_map(|word| Production::Word('S', word)), 1..3);
    let grammars =
        (vec(production(), 2..6), words).prop_map(|(binary, words)| [binary, words].concat());
    let report = Check::new().with_cases(60).equivalent_on(
        grammars.prop_map(|grammar| (tuples(&grammar), grammar)),
        |_| strings(&['a', 'b'], LONGEST),
        |(_, grammar), input| {
            Engine::new().recognize(&Lcfrs { grammar, input }).unwrap().is_accepted()
        },
        |(derived, _), input| derived.contains(&('S', vec![String::from_iter(input)])),
    );
    assert!(report.unwrap().accepted() > 300);
}

#[test]
fn it_runs() {
    main().unwrap();
}
