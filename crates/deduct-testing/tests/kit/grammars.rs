//! The strategies keep their promises.

use deduct_tag::{Constraint, Grammar, Node, NodeKind};
use deduct_testing::Grammars;
use proptest::test_runner::{Config, RngSeed, TestCaseError, TestError, TestRunner};

fn has_node(grammar: &Grammar, wanted: impl Fn(&Node) -> bool) -> bool {
    grammar.trees().iter().flat_map(|tree| tree.root().preorder()).any(wanted)
}

#[test]
fn each_switch_turns_off_what_is_otherwise_there() {
    type Switch = (fn(Grammars, bool) -> Grammars, fn(&Grammar) -> bool);
    let switches: [Switch; 10] = [
        (Grammars::with_adjunction, |g| has_node(g, |node| node.kind() == NodeKind::Foot)),
        (Grammars::with_substitution, |g| {
            has_node(g, |node| node.kind() == NodeKind::Substitution)
        }),
        (Grammars::with_empty_words, |g| has_node(g, |node| node.kind() == NodeKind::Empty)),
        (Grammars::with_lexicon, |g| has_node(g, |node| node.kind() == NodeKind::Anchor)),
        (Grammars::with_obligatory_constraints, |g| {
            has_node(g, |node| node.constraint().is_obligatory())
        }),
        (Grammars::with_selective_constraints, |g| {
            has_node(g, |node| node.constraint().trees().is_some_and(|trees| !trees.is_empty()))
        }),
        (Grammars::with_null_constraints, |g| {
            has_node(g, |node| {
                node.kind() != NodeKind::Foot && *node.constraint() == Constraint::null()
            })
        }),
        (Grammars::with_foot_adjunction, |g| {
            g.nodes().any(|node| node.kind() == NodeKind::Foot && node.is_adjoinable())
        }),
        (Grammars::with_weights, |g| g.trees().iter().any(|tree| tree.weight() != 1.0)),
        (Grammars::with_wordless_trees, |g| {
            g.trees().iter().any(|tree| {
                tree.root()
                    .preorder()
                    .all(|node| !matches!(node.kind(), NodeKind::Word | NodeKind::Anchor))
            })
        }),
    ];
    for (number, (switch, has)) in switches.into_iter().enumerate() {
        let count =
            |on| (0..100).filter(|&seed| has(&switch(Grammars::any(), on).generate(seed))).count();
        assert!(
            count(false) == 0 && count(true) >= 10,
            "switch {number}: {} off, {} on",
            count(false),
            count(true)
        );
    }
}

#[test]
fn sizes_and_alphabets_are_respected() {
    let grammars = Grammars::any()
        .with_trees(3)
        .with_depth(1)
        .with_branching(2)
        .with_labels(1)
        .with_alphabet(["x"]);
    for grammar in (0..100).map(|seed| grammars.generate(seed)) {
        assert!(grammar.trees().len() <= 3 && grammar.vocabulary().all(|word| word == "x"));
        assert!(grammar.nodes().all(|node| node.address().path().len() <= 1
            && node.children().count() <= 2
            && ["S", "x", ""].contains(&node.label())));
    }
}

#[test]
fn every_class_and_shape_keeps_to_bounds_that_are_set() {
    for class in [
        Grammars::any,
        Grammars::tree_insertion,
        Grammars::split_spine,
        Grammars::wide_split_spine,
        Grammars::context_free,
    ] {
        for (trees, depth, branching) in [(1, 1, 2), (2, 5, 2), (4, 1, 6), (9, 2, 4)] {
            let grammars = class().with_trees(trees).with_depth(depth).with_branching(branching);
            let bare = grammars.clone().with_substitution(false).with_wordless_trees(false);
            for seed in 0..18 {
                for grammar in
                    [bare.generate(seed), grammars.clone().with_features(true).generate(seed)]
                {
                    assert!(grammar.trees().len() <= trees);
                    assert!(grammar.nodes().all(|node| node.address().path().len() <= depth
                        && node.children().count() <= branching));
                }
            }
        }
    }
}

#[test]
fn tree_insertion_grammars_never_wrap() {
    for grammar in (0..200).map(|seed| Grammars::tree_insertion().generate(seed)) {
        let side = |tree| {
            let leaves: Vec<_> = grammar
                .root(tree)
                .preorder()
                .filter(|node| node.children().next().is_none())
                .map(|leaf| leaf.kind())
                .collect();
            [leaves[0] == NodeKind::Foot, leaves[leaves.len() - 1] == NodeKind::Foot]
        };
        for node in grammar.nodes().filter(|node| node.is_on_spine()) {
            assert_ne!(side(node.tree())[0], side(node.tree())[1]);
            assert!(node.attachable().all(|tree| side(tree) == side(node.tree())));
        }
    }
}

#[test]
fn proptest_shrinks_a_grammar() {
    let mut runner = TestRunner::new(Config {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    });
    let result = runner.run(&Grammars::lexicalized(), |grammar| {
        if has_node(&grammar, |node| node.kind() == NodeKind::Foot) {
            Err(TestCaseError::fail("a foot"))
        } else {
            Ok(())
        }
    });
    let Err(TestError::Fail(_, grammar)) = result else { panic!("{result:?}") };
    assert_eq!((grammar.trees().len(), grammar.nodes().len()), (2, 5));
}
