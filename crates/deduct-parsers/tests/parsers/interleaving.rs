//! `Step::interleave`, which is there for schemata of users' own.

use deduct_core::{Item, Rule, Schema, rules};
use deduct_parsers::schema::{Deduction, Dot, Gap, Kind, Pos, Run, SelectedNode, Selection, Step};
use deduct_parsers::{Grammar, Parser, Refusal, TagSchema};

use self::Edge::{Adjoined, Done, Dotted};
use crate::grammar;

/// Like `cyk` without substitution, but it may put a right tree at a node that has a tree already.
struct Interleaving;
struct Rules<'a>(&'a Selection);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Item)]
enum Edge {
    Dotted(Dot, Pos, Pos, Gap),
    Adjoined(SelectedNode, Pos, Pos),
    Done(SelectedNode, Pos, Pos, Gap),
}

impl TagSchema for Interleaving {
    fn name(&self) -> &str {
        "interleaving"
    }

    fn deduce(&self, trees: &Selection, run: Run<'_>) -> Deduction {
        run.schema(&Rules(trees))
    }

    fn admit_whole_forest(&self, _: &Grammar) -> Result<(), Refusal> {
        Err(Refusal::new("it interleaves"))
    }
}

impl Schema for Rules<'_> {
    type Item = Edge;
    type Label = Step;

    fn rules(&self) -> impl Rule<Edge, Step> {
        let g = self.0;
        rules! {
            Scan: v in g.nodes_of(Kind::Word), (step, i, j) in g.matches(v)
                => Done(v, i, j, Gap::NONE) @ step;
            Foot: v in g.nodes_of(Kind::Bottom), p in g.positions(), q in p.through(g.end())
                => Done(v, p, q, Gap::new(p, q)) @ Step::pass(v);
            First: Done(m, i, j, f), &d in g.first_occurrences(m) => Dotted(g.advance(d), i, j, f);
            Next: Dotted(d, i, k, f), m = g.wants(d)?, Done(m, k, j, h)
                => Dotted(g.advance(d), i, j, f.or(h));
            Nil: Dotted(d, i, j, f), n = g.completes(d)?, if g.is_optional(n) => Done(n, i, j, f);
            One: Dotted(d, p, q, Gap::NONE), n = g.completes(d)?, Dotted(e, i, j, Gap::new(p, q)),
                beta = g.completes(e)?, if g.is_auxiliary(beta) && g.takes(n, beta)
                => Adjoined(n, i, j) @ Step::attach(n), Done(n, i, j, Gap::NONE) @ Step::attach(n);
            Two: Adjoined(n, p, q), Dotted(e, p, j, Gap::new(p, q)),
                beta = g.completes(e)?, if g.is_auxiliary(beta) && g.takes(n, beta)
                => Done(n, p, j, Gap::NONE) @ Step::interleave(n);
        }
    }

    fn is_goal(&self, item: &Edge) -> bool {
        let g = self.0;
        matches!(*item, Dotted(dot, Pos::START, j, _)
            if j == g.end() && g.completes(dot).is_some_and(|top| g.is_start(top)))
    }
}

#[test]
fn an_interleaved_tree_goes_outermost_and_costs_the_count() {
    let trees = r#"tree c = (S "c")  tree l = (S "a" S*)  tree r = (S S* "b")"#;
    let parser = Parser::new(&grammar(trees), Interleaving).unwrap();
    assert_eq!(parser.parse("a c").unwrap().count(), Some(&1.into()));
    let parse = parser.parse("a c b").unwrap();
    assert_eq!(parse.count(), None);
    assert_eq!(parse.best(1).unwrap()[0].to_string(), "(c[2] (0 l[1] (0 r[3])))");
}
