#[path = "language.rs"]
mod language;

use deduct_testing::{Check, ContextFree, Grammars, Recognizer, Symbol, properties, strings};

use self::language::{grammars, language};
use super::*;

#[test]
fn it_accepts_the_language() {
    let accepts = |grammar: &Vec<_>, input: &[char]| {
        let schema = Earley { grammar, input };
        properties::order_independent(&schema).unwrap();
        properties::replays(&schema).unwrap();
        properties::distinct_steps(&schema).unwrap();
        Engine::new().recognize(&schema).unwrap().is_accepted()
    };
    let derives = |grammar: &Vec<_>, input: &[char]| {
        language(grammar, input.len()).contains(&String::from_iter(input))
    };
    let report = Check::new().with_cases(40).equivalent_on(
        grammars(),
        |_| strings(&['a', 'b'], 4),
        accepts,
        derives,
    );
    assert!(report.unwrap().accepted() > 100);
}

#[test]
fn it_counts_the_references_derivations() {
    let letter = |text: &str| text.chars().next().unwrap();
    let count = Recognizer::from_count_fn("earley", move |grammar, input| {
        let mut productions = Vec::new();
        for production in ContextFree::of(grammar)?.productions() {
            let right = production.right().iter();
            let right =
                right.map(|(Symbol::Terminal(text) | Symbol::Nonterminal(text))| letter(text));
            productions.push((letter(production.left()), right.collect()));
        }
        let input: Vec<_> = input.tokens().map(letter).collect();
        Some(
            Engine::new()
                .prove(&Earley { grammar: &productions, input: &input })
                .ok()?
                .forest()
                .count(),
        )
    });
    let report =
        Check::new().with_grammars(Grammars::context_free()).equivalent_to_reference(count);
    assert_eq!(report.unwrap().undecided(), 0);
}

#[test]
fn it_runs() {
    main().unwrap();
}
