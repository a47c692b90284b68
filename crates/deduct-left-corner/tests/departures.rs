//! The smallest case of each departure from the paper.

use deduct_earley::Earley;
use deduct_formats::dtag;
use deduct_left_corner::LeftCorner;
use deduct_tag::{Parser, TagSchema};

fn parser(trees: &str, schema: &'static dyn TagSchema) -> Parser {
    Parser::new(&dtag::parse(trees).unwrap(), schema).unwrap()
}

fn items(parser: &Parser, sentence: &str) -> Vec<String> {
    parser.trace(sentence).unwrap().items().iter().map(|item| item.notation().into()).collect()
}

#[test]
fn a_prediction_stops_at_bottom() {
    let parser = parser(r#"tree a = (S "a")  tree b = (S "b" S*@NA)"#, &LeftCorner);
    assert!(parser.recognize("b a").unwrap().is_accepted());
}

#[test]
fn a_start_tree_is_completed_once() {
    for (trees, sentence) in
        [(r#"tree a = (S@NA "a")"#, "a"), (r#"tree a = (S@NA "a")  tree b = (S S! "b")"#, "a b")]
    {
        let parse = parser(trees, &LeftCorner).parse(sentence).unwrap();
        assert_eq!(parse.count().unwrap().to_string(), "1");
    }
}

#[test]
fn a_shared_corner_climbs_only_to_the_parents_that_were_predicted() {
    let trees = r#"tree a = (S (E@NA "") "a" B!)  tree b = (B (E@NA "") "b")"#;
    let (ours, earleys) =
        (items(&parser(trees, &LeftCorner), "a b"), items(&parser(trees, &Earley), "a b"));
    let climbs: Vec<_> = ours.iter().filter(|item| item.contains("→ E •")).collect();
    assert_eq!(climbs, ["[S⟨a:0⟩ → E • 'a' B↓, 0, 0 | -, -]", "[B⟨b:0⟩ → E • 'b', 1, 1 | -, -]"]);
    assert!(ours.iter().all(|item| earleys.contains(item)));
}

#[test]
fn a_jump_passes_a_node_whose_trees_were_not_selected() {
    let parser = parser(r#"tree a = (S (N "a"))  tree b = (N "b" N*)"#, &LeftCorner);
    let stops = |parser: &Parser| items(parser, "a").iter().any(|item| item.contains("→ • N,"));
    assert_eq!([stops(&parser), stops(&parser.with_selection(false))], [false, true]);
}
