//! Listing, sampling and comparing the sentences of grammars.

use deduct_cyk::Cyk;
use deduct_tag::{Grammar, Input, Limits, Parser};
use deduct_testing::{Grammars, Language, LanguageError, Reference};

fn language(grammar: &Grammar) -> Language {
    Language::new(&Parser::new(grammar, Cyk).unwrap())
}

#[test]
fn the_sentences_are_the_strings_that_the_reference_accepts() {
    for grammar in (0..100).map(|seed| Grammars::any().generate(seed)) {
        let (language, reference) = (language(&grammar), Reference::new(&grammar));
        for length in 0..=5 {
            let strings = (0..1 << length).map(|bits| {
                Input::from_tokens((0..length).rev().map(|k| ["a", "b"][bits >> k & 1]))
            });
            let accepted: Vec<_> =
                strings.filter(|string| reference.answer(string).is_accepted()).collect();
            assert_eq!(
                language.sentences(length).unwrap(),
                accepted,
                "{}",
                deduct_formats::dtag::write(&grammar)
            );
        }
        let samples: Vec<_> = language.samples(5, 7).take(10).map(Result::unwrap).collect();
        assert!(
            samples.iter().all(|sample| language.sentences(sample.len()).unwrap().contains(sample)
                && sample.len() <= 5)
        );
        assert_eq!(
            samples.is_empty(),
            (0..=5).all(|length| language.sentences(length).unwrap().is_empty())
        );
    }
}

#[test]
fn a_guessed_word_is_no_difference() {
    let parse = |text| language(&deduct_formats::dtag::parse(text).unwrap());
    let guessing = parse("unknown N\ntree n = (S N+)\nentry */N = n\nform \"cats\" = \"cat\"/N");
    let difference =
        parse(r#"tree a = (S "cats")  tree b = (S "dogs")  tree c = (S "big" "dogs")"#)
            .difference(&guessing, 3)
            .unwrap()
            .unwrap();
    assert_eq!(
        (difference.sentence().to_string(), difference.first_accepts()),
        ("big dogs".into(), true)
    );
    assert_eq!(guessing.difference(&guessing, 3), Ok(None));
}

#[test]
fn a_word_that_no_token_can_match_is_in_no_sentence() {
    let parse = |text| language(&deduct_formats::dtag::parse(text).unwrap());
    let spaced = parse(r#"tree a = (S "a")  tree b = (S "b c")"#);
    assert_eq!(spaced.sentences(1).unwrap(), [Input::from("a")]);
    assert!(spaced.samples(3, 0).take(20).all(|sample| sample == Ok("a".into())));
    assert_eq!(spaced.difference(&parse(r#"tree a = (S "a")"#), 3), Ok(None));
}

#[test]
fn too_many_sentences_are_an_error() {
    let grammar =
        deduct_formats::dtag::parse(r#"tree a = (S "a")  tree b = (S "b")  tree pair = (S S! S!)"#)
            .unwrap();
    let parser =
        Parser::new(&grammar, Cyk).unwrap().with_limits(Limits::default().with_memory(1 << 20));
    assert!(matches!(
        Language::new(&parser).sentences(30),
        Err(LanguageError::TooMany { length: 30, .. })
    ));
}
