//! The work that the schema does, in items and states.

use deduct_formats::dtag;
use deduct_lr::{Lr, Table};
use deduct_tag::{Count, Limits, Parser};

/// The derivations of `sentence`, its items, and the states that it reaches.
fn work(trees: &str, sentence: &str, share: bool) -> (Count, u64, usize) {
    let grammar = dtag::parse(trees).unwrap();
    let parser = Parser::new(&grammar, Lr).unwrap().with_sharing(share);
    let parse = parser.with_limits(Limits::default().with_items(100_000)).parse(sentence).unwrap();
    (parse.count().unwrap().clone(), parse.statistics().items(), Table::of(&grammar).states())
}

#[test]
fn items_are_linear_in_the_empty_words_of_a_tree() {
    let trees = |empties| {
        let tree = format!(r#"tree t = (S "a" {})"#, r#"(A "") "#.repeat(empties));
        tree + r#"  tree b = (A@NA "b" A*@NA)  tree c = (A@NA A*@NA "")"#
    };
    for share in [true, false] {
        for empties in [1, 10, 20, 40] {
            let (count, items, states) = work(&trees(empties), "a", share);
            assert_eq!(
                (count, items, states),
                (Count::from(1 << empties), 4 * empties as u64 + 8, 2)
            );
        }
    }
}

#[test]
fn trees_that_share_some_of_their_empty_nodes_do_not_multiply_states() {
    // Tree k has B in place k. A state for each set of trees that agree so far would make 2²⁴.
    let size = 24;
    let mut trees = String::from(r#"tree a = (A@NA "b" A*@NA)  tree b = (B@NA "b" B*@NA)"#);
    for k in 0..size {
        let [before, after] = [k, size - 1 - k].map(|count| r#"(A "") "#.repeat(count));
        trees += &format!(r#"  tree t{k} = (S "a" {before} (B "") {after})"#);
    }
    for share in [true, false] {
        let (count, _, states) = work(&trees, "a b b b", share);
        assert_eq!(count, 24 * (24 * 23 * 22 / 6));
        assert!(states < 2 * size * size, "{states}");
    }
}

#[test]
fn empty_trees_do_not_multiply_states() {
    // Ukkonen's grammar, in which the labels pushed so far are a state for each set of them. Here all
    // may be empty, so each set could be pushed before the first token.
    let size = 16;
    let mut trees = String::new();
    for i in 0..size {
        trees +=
            &format!(r#"tree s{i} = (S T{i}!)  tree t{i} = (T{i} "a")  tree e{i} = (E{i} "")  "#);
        for j in (0..size).filter(|&j| j != i) {
            trees += &format!("tree t{i}x{j} = (T{i} E{j}! T{i}!)  ");
        }
    }
    let grammar = dtag::parse(&trees).unwrap();
    let parser =
        Parser::new(&grammar, Lr).unwrap().with_limits(Limits::default().with_items(10_000));
    assert!(parser.recognize("a").unwrap().is_accepted());
    // The initial state, the one after `a`, and one after each T for either row of the initial state.
    assert_eq!(Table::of(&grammar).states(), 2 + 2 * size);
}

#[test]
fn the_closure_passes_all_that_may_be_empty() {
    // An empty tree is substituted, and one must adjoin round an empty subtree.
    let trees = r#"
        tree s = (S E! (A@OA E! "") "a" E!)
        tree e = (E "")
        tree empty = (A@NA E! A*@NA)
        tree left = (A@NA "b" A*@NA "")
        tree right = (A@NA A*@NA "b")"#;
    for share in [true, false] {
        let counts = ["a", "b a", "a b"].map(|sentence| work(trees, sentence, share).0);
        assert_eq!(counts, [1, 2, 0]);
    }
}

#[test]
fn trees_that_share_nodes_are_popped_together() {
    let trees = |count| {
        let verbs = (0..count).map(|k| format!(r#"tree v{k} = (S NP! (VP (V "v") NP!))  "#));
        verbs.collect::<String>() + r#"tree n = (NP "n")  tree adverb = (VP VP* "r")"#
    };
    let items = |count: usize, share| {
        let (derivations, items, _) = work(&trees(count), "n v n r r", share);
        assert_eq!(derivations, 2 * count as u64);
        items
    };
    assert_eq!(items(20, true), items(1, true));
    assert!(items(20, false) > 5 * items(1, false));
}

#[test]
fn the_schemas_states_leave_the_papers_table_as_it_is() {
    let trees = r#"tree t = (S "a" (A "") (A ""))  tree b = (A@NA "b" A*@NA)"#;
    let size = |sentences: &[&str]| {
        let grammar = dtag::parse(trees).unwrap();
        let parser = Parser::new(&grammar, Lr).unwrap();
        sentences
            .iter()
            .for_each(|&sentence| assert!(parser.recognize(sentence).unwrap().is_accepted()));
        let size = Table::of(&grammar).complete(100, &Limits::default()).unwrap();
        (size.states(), size.stored_entries(), size.reductions())
    };
    assert_eq!(size(&["a", "a b b"]), size(&[]));
}
