use std::collections::BTreeSet;

use deduct_parsers::{ElementaryNode, Grammar, NodeKind, Unusable};
use deduct_testing::{Check, Failure, Grammars, Report, strings};
use proptest::strategy::Strategy;

use super::*;

#[test]
fn it_finds_the_references_derivations() {
    // Nothing else here takes long, so each half of the grammars has a thread.
    let cases = std::env::var("PROPTEST_CASES").map_or(200, |cases| cases.parse().unwrap());
    let half = usize::div_ceil(cases, 2);
    std::thread::scope(|scope| {
        for seed in [0, half as u64] {
            scope.spawn(move || {
                let check = Check::new().with_seed(seed).with_cases(half);
                let report = check.equivalent_to_reference(PrefixEarley).unwrap();
                assert_eq!((report.refused(), report.undecided(), report.partial()), (0, 0, 0));
            });
        }
    });
}

fn unselected(grammar: &Grammar, schema: &'static dyn TagSchema) -> Parser {
    Parser::new(grammar, schema).unwrap().with_selection(false)
}

#[test]
fn it_stops_at_the_first_error() {
    let grammar = dtag::parse(GRAMMAR).unwrap();
    let read = |schema| words_read(&unselected(&grammar, schema), SENTENCE).unwrap();
    assert!(read(&PrefixEarley) == 2 && read(&Earley) > 2);
    main().unwrap();
}

/// Paths of the automaton for a prefix, whose last state loops on any word: from i to j, with the
/// part under the foot left out.
type Paths = BTreeSet<(usize, usize, Option<(usize, usize)>)>;

/// The paths that `node` derives, given those of each tree.
fn paths(node: ElementaryNode<'_>, prefix: &[&str], trees: &[Paths]) -> Paths {
    let n = prefix.len();
    let attached = || node.attachable().flat_map(|tree| &trees[tree.index()]).copied();
    let mut below: Paths = (0..=n).map(|i| (i, i, None)).collect();
    match node.kind() {
        NodeKind::Empty => return below,
        NodeKind::Substitution => return attached().collect(),
        NodeKind::Word => {
            let reads = (0..n).filter(|&i| prefix[i] == node.label());
            return reads.map(|i| (i, i + 1, None)).chain([(n, n, None)]).collect();
        }
        NodeKind::Foot => {
            below = (0..=n).flat_map(|p| (p..=n).map(move |q| (p, q, Some((p, q))))).collect();
        }
        _ => {}
    }
    for child in node.children() {
        let mut longer = Paths::new();
        for (k, j, right) in paths(child, prefix, trees) {
            let lefts = below.iter().filter(|left| left.1 == k);
            longer.extend(lefts.map(|&(i, _, left)| (i, j, left.or(right))));
        }
        below = longer;
    }
    let mut above = if node.is_obligatory() { Paths::new() } else { below.clone() };
    for (i, j, foot) in attached() {
        let inside = below.iter().filter(|inside| Some((inside.0, inside.1)) == foot);
        above.extend(inside.map(|&(_, _, gap)| (i, j, gap)));
    }
    above
}

/// Whether some sentence of the grammar begins with `prefix`.
fn is_valid(grammar: &Grammar, prefix: &[&str]) -> bool {
    let mut trees = vec![Paths::new(); grammar.trees().len()];
    loop {
        let roots = grammar.tree_ids().map(|tree| grammar.root(tree));
        let grown: Vec<_> = roots.map(|root| paths(root, prefix, &trees)).collect();
        if grown == trees {
            let mut starts = grammar.tree_ids().filter(|&tree| grammar.is_start(tree));
            return starts.any(|tree| trees[tree.index()].contains(&(0, prefix.len(), None)));
        }
        trees = grown;
    }
}

fn can_finish_every_tree(grammar: &Grammar) -> bool {
    grammar.unusable_trees().iter().all(|(_, why)| matches!(why, Unusable::Unreachable))
}

/// Checks that `schema` reads all of a string if and only if that is a valid prefix.
fn reads_the_valid_prefixes(
    schema: &'static dyn TagSchema,
    share: bool,
) -> Result<Report, Failure> {
    let grammars = Grammars::any().with_lexicon(false).with_alphabet(["a", "b"]);
    let grammars = grammars.with_trees(4).with_depth(3).with_branching(3);
    Check::new().equivalent_on(
        grammars.prop_filter("every tree can be finished", can_finish_every_tree),
        |_| {
            strings(&["a", "b"], 4)
                .into_iter()
                .filter(|words| !words.is_empty())
                .collect::<Vec<_>>()
        },
        |grammar, words| {
            let parser = unselected(grammar, schema).with_sharing(share);
            words_read(&parser, words.join(" ").as_str()).unwrap() == words.len()
        },
        is_valid,
    )
}

#[test]
fn it_reads_exactly_the_valid_prefixes() {
    reads_the_valid_prefixes(&PrefixEarley, false).unwrap();
    reads_the_valid_prefixes(&PrefixEarley, true).unwrap();
}

#[test]
fn earley_reads_more() {
    assert!(matches!(reads_the_valid_prefixes(&Earley, false), Err(Failure::Disagreement(_))));
}

#[test]
fn it_reads_on_into_a_tree_that_cannot_be_finished() {
    let grammar = dtag::parse(r#"tree a = (S "a" N!)  tree b = (S "b")"#).unwrap();
    assert!(!can_finish_every_tree(&grammar) && !is_valid(&grammar, &["a"]));
    assert_eq!(words_read(&unselected(&grammar, &PrefixEarley), "a").unwrap(), 1);
}
