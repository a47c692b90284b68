//! The class, narrowing, and the fault in the paper's Step 3.

use deduct_core::rules;
use deduct_formats::dtag;
use deduct_tag::Parser;
use deduct_testing::{Check, Failure, Grammars, Reference};

use super::*;

const BOTH_SIDES: &str = r#"tree c = (S "c")  tree l = (S "a" S*)  tree r = (S S* "b")"#;

fn parser(trees: &str) -> Result<Parser, Refusal> {
    Parser::new(&dtag::parse(trees).unwrap(), SplitSpine)
}

#[test]
fn a_refusal_names_tree_node_and_condition() {
    let cases = [
        (
            r#"tree e = (S "e")  tree w = (S@NA "a" (S "b" (S S*@NA "c")))"#,
            "node 2.2 (`S`) of tree `w`",
            "condition 1",
        ),
        (
            r#"tree e = (S "e")  tree w = (S@NA "a" S*@NA "b")  tree l = (S "a" S*@NA)"#,
            "node 0 (`S`) of tree `l`",
            "condition 2",
        ),
        (
            r#"tree c = (S@SA{l} "c")  tree l = (S "a" S*)  tree r = (S S* "b")"#,
            "node 0 (`S`) of tree `c`: it must take `r`",
            "condition 3",
        ),
        (
            r#"tree c = (S "c")  tree l = (S@SA{r} "a" S*@NA)  tree r = (S@SA{l} S*@NA "b")"#,
            "node 0 (`S`) of tree `l`",
            "condition 3",
        ),
        (
            r#"tree c = (S "c")  tree l = (T@NA "a" T*@NA)  tree r = (T@NA T*@NA "b")  tree w = (S (T S*@NA))"#,
            "node 1 (`T`) of tree `w`",
            "condition 4",
        ),
    ];
    for (trees, node, condition) in cases {
        let message = parser(trees).unwrap_err().to_string();
        assert!(message.starts_with(node) && message.contains(condition), "{message}");
    }
}

#[test]
fn the_count_is_exact_or_absent() {
    let parser = parser(BOTH_SIDES).unwrap();
    assert_eq!(parser.parse("a a c").unwrap().count(), Some(&2.into()));
    let parse = parser.parse("a c b").unwrap();
    assert_eq!(parse.count(), None);
    assert_eq!(parse.best(1).unwrap()[0].to_string(), "(c[2] (0 l[1] (0 r[3])))");
    assert_eq!(parse.best(2), Err(deduct_tag::WeightError::Partial));
}

#[test]
fn the_foot_may_cover_no_word() {
    let parser =
        parser(r#"tree e = (S "")  tree wrap = (S@NA "a" (S "b" S*@NA "c") "d")"#).unwrap();
    assert_eq!(parser.parse("a a b b c c d d").unwrap().count(), Some(&1.into()));
}

#[test]
fn narrowing_gives_an_admitted_grammar_with_no_new_derivations() {
    let mut changed = 0;
    for original in (0..300).map(|seed| Grammars::any().generate(seed)) {
        let narrowed = narrow(&original);
        let parser = Parser::new(narrowed.grammar(), SplitSpine)
            .unwrap_or_else(|refusal| panic!("{refusal}\n{}", dtag::write(&original)));
        let lost = |grammar: &Grammar| {
            original
                .nodes()
                .zip(grammar.nodes())
                .map(|(old, new)| old.attachable().count() - new.attachable().count())
                .sum::<usize>()
        };
        assert_eq!(
            narrowed.forbidden().iter().map(|node| node.trees().len()).sum::<usize>(),
            lost(narrowed.grammar())
        );
        assert_eq!(narrowed.forbidden().is_empty(), SplitSpine.admit(&original).is_ok());
        changed += usize::from(!narrowed.forbidden().is_empty());
        let (before, after) = (Reference::new(&original), Reference::new(narrowed.grammar()));
        for sentence in ["a b", "b a a", "a b b a"] {
            let accepted = parser.recognize(sentence).unwrap().is_accepted();
            assert_eq!(accepted, after.answer(sentence).is_accepted());
            assert!(!accepted || before.answer(sentence).is_accepted());
        }
    }
    assert!(changed > 50, "{changed}");
}

/// The schema with the paper's Step 3, which lets a right tree adjoin on the spine of a left tree.
struct AsPrinted;
struct Printed<'a>(Trees<'a>);

impl TagSchema for AsPrinted {
    fn name(&self) -> &str {
        "split-spine as printed"
    }

    fn deduce(&self, trees: &Selection, run: Run<'_>) -> Deduction {
        run.schema(&Printed(Trees::new(trees, &classes(trees.grammar()))))
    }

    fn allows_sharing(&self) -> bool {
        false
    }
}

impl Schema for Printed<'_> {
    type Item = SpineItem;
    type Label = Step;

    fn rules(&self) -> impl Rule<SpineItem, Step> {
        let (trees, g) = (&self.0, self.0.g);
        let right_on_left = rules! {
            Right: SpineItem::Part(n, Half::Left, Level::Bottom, i, k),
                if direction(g.grammar(), g.origin(n).tree()) == Some(Direction::Left),
                SpineItem::Part(r, Half::Right, x, k, j), beta = trees.root(r, x, Some(Direction::Right))?,
                if g.takes(n, beta)
                => SpineItem::Part(n, Half::Left, Level::Top, i, j) @ Step::attach(n);
        };
        (trees.rules(), right_on_left)
    }

    fn is_goal(&self, item: &SpineItem) -> bool {
        self.0.is_goal(item)
    }
}

#[test]
fn the_kit_catches_a_right_tree_on_a_left_spine() {
    let check = Check::new()
        .with_grammars(Grammars::split_spine())
        .with_level(deduct_testing::Level::Verdict);
    let Err(Failure::Counterexample(found)) = check.equivalent_to_reference(AsPrinted) else {
        panic!("not caught")
    };
    assert!(
        found.grammar().trees().len() <= 3 && found.to_string().contains("# reference: rejected"),
        "{found}"
    );

    let grammar = dtag::parse(BOTH_SIDES).unwrap();
    let accepts = |schema: &'static dyn TagSchema| {
        Parser::new(&grammar, schema).unwrap().recognize("a b c").unwrap().is_accepted()
    };
    assert_eq!([accepts(&AsPrinted), accepts(&SplitSpine)], [true, false]);
}
