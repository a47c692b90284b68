//! The meaning of the operations, the reader, and A* against exhaustive search.

use deduct_supertag::{Analysis, Parser, Sentence, Sentences, Strategy as Search, Supertag, Token};
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};

/// Tokens are separated by `;`, and their word, heads and trees by `,`.
fn sentence(text: &str) -> Sentence {
    let file: String =
        text.split(';').map(|token| format!("0\t{}\n", token.replace(',', "\t"))).collect();
    Sentences::new(file.as_bytes(), "test").next().unwrap().unwrap()
}

fn best(parser: &Parser, text: &str) -> Option<(String, Vec<usize>)> {
    let heads =
        |analysis: &Analysis| analysis.choices().iter().map(|choice| choice.head()).collect();
    parser
        .parse(&sentence(text))
        .unwrap()
        .analysis()
        .map(|analysis| (analysis.derived(), heads(analysis)))
}

#[track_caller]
fn assert_parse(text: &str, expected: Option<(&str, &[usize])>) {
    assert_eq!(
        best(&Parser::new(), text),
        expected.map(|(derived, heads)| (derived.into(), heads.into()))
    );
}

#[test]
fn sisters_go_anywhere_among_the_children_but_not_into_a_sisters_root() {
    let (noun, verb) = ("n,,(N <>):1", "v,,(S (N) <>):1");
    assert_parse(
        &format!("a,,(S* <>):1;{noun};b,,(S* (B <>)):1;{verb};c,,(S* <>):1"),
        Some(("(S a (N n) (B b) v c)", &[4, 4, 4, 0, 4])),
    );
    assert_parse(&format!("{noun};{verb};a,2:1,(S* <>):1;b,3:1,(S* <>):1"), None);
    assert_parse(&format!("a,,(N* <>):1;{verb}"), None);
}

#[test]
fn auxiliary_trees_stack_on_the_node_and_not_on_each_other() {
    let stacked =
        |head| format!("a,{head}:1,(N <> (N*)):1;b,3:1,(N <> (N* ) -NONE-):1;n,0:1,(N <>):1");
    assert_parse(&stacked(3), Some(("(N a (N b (N n) -NONE-))", &[3, 3, 0])));
    assert_parse(&stacked(2), None);
}

#[test]
fn an_empty_node_may_end_the_sentence_and_the_top_token_needs_the_root_as_head() {
    assert_parse("v,,(S <> (X (-NONE-))):1", Some(("(S v (X -NONE-))", &[0])));
    assert_parse("v,1:1,(S <>):1", None);
}

#[test]
fn any_space_in_a_tree_is_a_plain_one() {
    let tree: Supertag = "(S\u{a0}(V\u{a0}<>))".parse().unwrap();
    assert_eq!(Ok(tree), "(S (V <>))".parse());
}

#[test]
fn a_label_ends_at_space_a_star_or_a_closing_bracket() {
    for (text, expected) in [
        ("(S* ($( <>))", "(S* ($( w))"),
        ("($(* ($( )(( <>))", "($(* ($() (( w))"),
        ("(S*<>)", "(S* w)"),
        ("(S (S* )<>-NONE-(-NONE- ))", "(S (S*) w -NONE- -NONE-)"),
        ("(S(NP)(VP(V <>)))", "(S (NP) (VP (V w)))"),
    ] {
        assert_eq!(text.parse::<Supertag>().unwrap().anchored("w"), expected);
    }
    assert_parse("(,,($( <>):1", Some(("($-LRB- -LRB-)", &[0])));
}

#[test]
fn the_last_entry_for_a_head_holds() {
    assert_eq!(sentence("v,0:0.9|0:0.5,(S <>):1").tokens()[0].heads(), [(0, 0.5)]);
}

#[test]
fn a_number_out_of_sequence_is_noted() {
    let file = "1\ta\t\t(S <>):1\n\n1\ta\t\t(S <>):1\n1\tb\t\t(S <>):1\n";
    let read = Sentences::new(file.as_bytes(), "test").map(|each| each.unwrap().misnumbered());
    assert_eq!(read.collect::<Vec<_>>(), [None, Some(1)]);
}

#[test]
fn one_string_may_hold_several_start_labels() {
    let parses = |start| best(&Parser::new().with_start([start]), "v,,(S <>):1").is_some();
    assert_eq!(["FRAG S", " S  FRAG", "FRAG T", ""].map(parses), [true, true, false, false]);
}

#[test]
fn parses_of_equal_probabilities_are_counted_as_ties() {
    for (text, expected) in [
        ("v,,(S <>):0.5,(T <>):0.4", 1),
        ("v,,(S <>):0.5,(S  <>):0.5", 1),
        ("v,,(S <>):0.4,(T <>):0.4,(U <>):0.2", 2),
        ("v,0:1,(S (S (S <>))):1;a,1:1,(S* <>):1", 3),
    ] {
        let (parser, sentence) = (Parser::new(), sentence(text));
        let outcome = parser.parse(&sentence).unwrap();
        assert_eq!(parser.count_ties(&sentence, outcome.analysis().unwrap()).unwrap(), expected);
    }
}

#[test]
fn options_narrow_the_candidates() {
    let text = "n,0:0.6|2:0.4,(X <>):0.7,(N <>):0.3;v,,(S (N) <>):1";
    assert!(
        (Parser::new().parse(&sentence(text)).unwrap().analysis().unwrap().cost()
            + (0.3f64 * 0.4).ln())
        .abs()
            < 1e-12
    );
    let narrowed = [
        Parser::new().with_top_trees(1),
        Parser::new().with_top_heads(1),
        Parser::new().with_start(["X"]),
    ];
    assert!(narrowed.iter().all(|parser| best(parser, text).is_none()));
}

#[test]
fn a_malformed_line_has_its_place_and_loses_no_other_sentence() {
    for (line, expected) in [
        ("1 a", "3:4: expected a number, a word, heads and trees, with tabs between them"),
        (
            "1\ta\t2:1\t(S <>):1",
            "3:5: expected a head from 0 to 1, found `2`; a blank line ends the sentence",
        ),
        ("1\ta\t\t(S <>):0,5", "3:13: expected a probability from 0 to 1, found `0,5`"),
        ("1\ta\t\t(S <>)", "3:6: expected `tree:probability`"),
        (
            "1\ta\t\t(S <> dog):1",
            "3:12: `dog` is a word; a tree holds only the anchor `<>` and the empty word `-NONE-`",
        ),
        (
            "1\ta\t\t(S (K#WRAP# <>)):1",
            "3:11: `#WRAP#` marks a node of a tree wrapping grammar, which is not a TAG; parse this file with partage-twg",
        ),
        (
            "1\ta\t\t(S*x <>):1",
            "3:9: `x` is a word; a tree holds only the anchor `<>` and the empty word `-NONE-`",
        ),
        ("1\ta\t\t( (S <>)):1", "3:8: expected a label"),
        (
            "1\ta\ta\tDET\t_\t_\t0\troot\t_\t_",
            "3:5: this line is CoNLL, which has no supertags; run a supertagger on it first",
        ),
        (
            "1\ta\t0\t(S a)",
            "3:5: this line is a parser's output; input has `head:probability` and `tree:probability`, with `<>` for the word",
        ),
        ("1\ta\t\t(S (N <>):1", "3:15: expected `)`"),
        ("1\ta\t\t(S (N)):1", "3:6: a tree needs exactly one anchor `<>`, and this has 0"),
        ("1\ta\t\t(S (N* <>)):1", "3:13: only the root and the foot can have a star"),
        (
            "1\ta\t\t(S <>):4e-05",
            "3:6: the trees have a probability of 0.000 together, and need at least 0.1",
        ),
    ] {
        let file = format!("1\tx\t\t(S <>):1\n\n{line}\n \n\n1\ty\t\t(: <>):1\t");
        let read: Vec<_> = Sentences::new(file.as_bytes(), "test").collect();
        let error = read[1].as_ref().unwrap_err();
        assert_eq!(format!("{}:{}: {}", error.line(), error.column(), error.message()), expected);
        assert_eq!((read.len(), read[2].as_ref().unwrap().line()), (3, 6));
    }
}

fn sentences() -> impl Strategy<Value = Sentence> {
    let trees = vec![
        "(S <>)",
        "(S (S) <>)",
        "(S <> (T))",
        "(T (S <>) -NONE-)",
        "(S (T -NONE-) (S <>) (T -NONE-))",
        "(S* <>)",
        "(T* (S <>) (S))",
        "(S <> (S*))",
        "(S (S*) (T <>))",
        "(T (S) (S (T*) <>))",
        "(S (T (S*)) <> (S -NONE-))",
    ];
    let trees = prop::collection::vec((prop::sample::select(trees), 0.01..1.0), 1..5);
    let token =
        (trees, prop_oneof![Just(Vec::new()), prop::collection::vec((0..7usize, 0.01..1.0), 2..7)])
            .prop_map(|(trees, heads)| {
                let token =
                    trees.into_iter().fold(Token::new("w"), |token, (tree, probability)| {
                        token.with_tree(tree.parse().unwrap(), probability)
                    });
                heads
                    .into_iter()
                    .fold(token, |token, (head, probability)| token.with_head(head, probability))
            });
    prop::collection::vec(token, 1..7).prop_map(Sentence::new)
}

/// The cost of an analysis, from its choices alone.
fn cost_of(sentence: &Sentence, analysis: &Analysis) -> f64 {
    let chosen = sentence.tokens().iter().zip(analysis.choices()).map(|(token, choice)| {
        let tree = token
            .trees()
            .iter()
            .filter(|tree| tree.0 == *choice.tree())
            .map(|tree| tree.1)
            .fold(0.0, f64::max);
        let head = token
            .heads()
            .iter()
            .filter(|head| head.0 == choice.head())
            .map(|head| head.1)
            .fold(0.0, f64::max);
        tree * if token.heads().is_empty() { 1.0 } else { head }
    });
    -chosen.product::<f64>().ln()
}

#[test]
fn a_star_equals_exhaustive_viterbi_with_feet_and_empty_words() {
    let with_both = std::cell::Cell::new(0);
    let config = ProptestConfig {
        cases: 4 * ProptestConfig::default().cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    };
    let property = |sentence: Sentence| {
        let outcomes = [Search::Exhaustive, Search::AStar, Search::BestFirst]
            .map(|strategy| Parser::new().with_strategy(strategy).parse(&sentence).unwrap());
        prop_assert!(outcomes[1].statistics().items() <= outcomes[0].statistics().items());
        for outcome in &outcomes {
            prop_assert_eq!(outcome.analysis().is_some(), outcomes[0].analysis().is_some());
            let Some((analysis, expected)) = outcome.analysis().zip(outcomes[0].analysis()) else {
                continue;
            };
            prop_assert!(
                (analysis.cost() - expected.cost()).abs() < 1e-9
                    && (analysis.cost() - cost_of(&sentence, analysis)).abs() < 1e-9
            );
            prop_assert_eq!(analysis.derived().matches('w').count(), sentence.tokens().len());
            let has = |part| {
                analysis.choices().iter().any(|choice| choice.tree().to_string().contains(part))
            };
            with_both.set(with_both.get() + usize::from(has("*)") && has("-NONE-")));
        }
        Ok(())
    };
    TestRunner::new(config).run(&sentences(), property).unwrap();
    assert!(with_both.get() > 60, "{with_both:?}");
}
