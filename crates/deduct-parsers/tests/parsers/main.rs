//! Grammars, schemata and forests together, through the interface that applications use.

mod answers;
mod beams;
mod context_free;
mod derivations;
mod equivalence;
mod features;
mod grammars;
mod growth;
mod interleaving;
mod lattices;
mod lexicon;
mod limits;
mod packed;
mod rejections;
mod stacks;
mod table_1;
mod traces;
mod unification;
mod weighing;
mod weights;

use deduct_parsers::{Cfg, Grammar, Parser, TagSchema, dtag, schemata};

fn grammar(text: &str) -> Grammar {
    dtag::parse(text).unwrap_or_else(|error| panic!("{error}"))
}

/// How many grammars a property test draws: `usual`, or as many as `PROPTEST_CASES` says.
fn cases(usual: u64) -> u64 {
    std::env::var("PROPTEST_CASES").map_or(usual, |cases| cases.parse().unwrap())
}

/// A parser for each schema that admits the grammar, with selection and sharing on and off.
fn parsers(grammar: &Grammar) -> impl Iterator<Item = Parser> {
    let admitted = schemata()
        .iter()
        .copied()
        .chain([&Cfg as &dyn TagSchema])
        .filter_map(move |schema| Parser::new(grammar, schema).ok());
    admitted.flat_map(|parser| {
        [true, false].map(|on| parser.clone().with_selection(on).with_sharing(on))
    })
}

/// Checks each sentence's number of derivations with every parser.
#[track_caller]
fn assert_counts(text: &str, cases: &[(&str, &str)]) {
    for parser in parsers(&grammar(text)) {
        for &(sentence, expected) in cases {
            let (parse, context) = (
                parser.parse(sentence).unwrap(),
                format!("{} on `{sentence}`", parser.schema().name()),
            );
            match parse.count() {
                Some(count) => assert_eq!(count.to_string(), expected, "{context}"),
                None => {
                    let is_whole = parser.schema().admit_whole_forest(parser.grammar()).is_ok();
                    assert!(parser.schema().name() == "split-spine" && !is_whole, "{context}");
                }
            }
            assert_eq!(parse.is_accepted(), expected != "0", "{context}");
            assert_eq!(
                parser.recognize(sentence).unwrap().is_accepted(),
                expected != "0",
                "{context}"
            );
        }
    }
}
