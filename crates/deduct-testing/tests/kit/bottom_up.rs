//! The manual's bottom-up schema, with one bug at a time that small cases do not show.

use deduct_core::{Item, Rule, Schema, axiom, binary, item, unary, variants};
use deduct_tag::NodeKind;
use deduct_tag::schema::{
    Deduction, Dot, Gap, Kind, Pos, Run, SelectedNode, Selection, Step, TagSchema,
};
use deduct_testing::{Check, Counterexample, Grammars};

use crate::counterexample;

/// Children are counted from 1, and the root has depth 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bug {
    None,
    LosesGapAtChild(usize),
    NoAdjunctionAtDepth(usize),
    NoAdjunctionEndingFrom(usize),
    PassesBeforeAdjunction,
    NoAdjunctionAtChild(usize),
    NoSubstitutionAtChild(usize),
    NoSubstitutionFrom(usize),
    NoFootAtDepth(usize),
    NoGapAsWideAs(usize),
    NoSpineAdjunctionAsWideAs(usize),
    IgnoresObligatoryFromDepth(usize),
    NoAdjunctionOfTreeFrom(usize),
    NoTreeWithAnchors(usize),
}

/// [N → δ • ν, i, j | p, q]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Dotted(Dot, Pos, Pos, Gap);

/// [N, i, j | p, q]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Done(SelectedNode, Pos, Pos, Gap);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Edge {
    Dotted(Dotted),
    Done(Done),
}
impl Item for Edge {}
variants!(Edge { Dotted, Done });

struct System<'a> {
    g: &'a Selection,
    bug: Bug,
}

impl System<'_> {
    fn depth(&self, n: SelectedNode) -> usize {
        self.g.origin(n).address().path().len()
    }

    fn child(&self, n: SelectedNode) -> usize {
        self.g.origin(n).address().path().last().copied().unwrap_or(0)
    }

    fn loses_gap(&self, m: SelectedNode) -> bool {
        matches!(self.bug, Bug::LosesGapAtChild(k) if self.g.kind(m) == Kind::Inner && self.child(m) == k)
    }

    fn may_skip(&self, n: SelectedNode) -> bool {
        self.g.is_optional(n)
            || matches!(self.bug, Bug::IgnoresObligatoryFromDepth(d) if self.depth(n) >= d)
    }

    fn misses_foot(&self, n: SelectedNode, p: Pos, q: Pos) -> bool {
        match self.bug {
            Bug::NoFootAtDepth(d) => self.depth(n) == d,
            Bug::NoGapAsWideAs(width) => q.index() - p.index() >= width,
            _ => false,
        }
    }

    fn misses_adjunction(&self, beta: SelectedNode, Done(n, i, j, gap): Done) -> bool {
        let root = || self.g.origin(beta);
        match self.bug {
            Bug::NoAdjunctionAtDepth(d) => self.depth(n) == d,
            Bug::NoAdjunctionEndingFrom(end) => j.index() >= end,
            Bug::NoAdjunctionAtChild(k) => self.child(n) == k,
            Bug::NoSpineAdjunctionAsWideAs(width) => {
                gap != Gap::NONE && j.index() - i.index() >= width
            }
            Bug::NoAdjunctionOfTreeFrom(number) => root().tree().index() >= number,
            Bug::NoTreeWithAnchors(least) => {
                root().preorder().filter(|node| node.kind() == NodeKind::Anchor).count() >= least
            }
            _ => false,
        }
    }

    fn misses_substitution(&self, n: SelectedNode, i: Pos) -> bool {
        match self.bug {
            Bug::NoSubstitutionAtChild(k) => self.child(n) == k,
            Bug::NoSubstitutionFrom(start) => i.index() >= start,
            _ => false,
        }
    }
}

impl Schema for System<'_> {
    type Item = Edge;
    type Label = Step;

    fn rules(&self) -> impl Rule<Edge, Step> {
        let g = self.g;
        let complete =
            move |&Dotted(dot, i, j, gap): &Dotted| Some(Done(g.completes(dot)?, i, j, gap));
        let tree = move |d: &Dotted| complete(d).filter(|done| g.kind(done.0) == Kind::Top);
        let node = move |d: &Dotted| complete(d).filter(|done| g.kind(done.0) != Kind::Top);
        // The node that is passed as soon as its children are complete, under that bug.
        let early = move |dot| {
            let passes = self.bug == Bug::PassesBeforeAdjunction;
            g.completes(dot).filter(|&n| passes && g.kind(n) == Kind::Inner)
        };
        let wanting = move |passes: bool| {
            item(move |&Dotted(dot, i, k, gap)| {
                let key = (g.wants(dot)?, k);
                (early(g.advance(dot)).is_some() == passes).then_some((key, (dot, i, gap)))
            })
        };
        let done = move || {
            item(move |&Done(m, k, j, gap)| {
                Some(((m, k), (j, if self.loses_gap(m) { Gap::NONE } else { gap })))
            })
        };
        let nil = move |passed: bool| {
            item(move |d: &Dotted| {
                node(d).filter(|done| self.may_skip(done.0) && early(d.0).is_some() == passed)
            })
        };
        (
            axiom("Init", move || {
                let dots = g.nodes().flat_map(|n| g.first_dots(n));
                dots.flat_map(|dot| g.positions().map(move |i| Dotted(dot, i, i, Gap::NONE)))
            }),
            axiom("Scan", move || {
                let leaves = g.nodes_of(Kind::Word).chain(g.nodes_of(Kind::Empty));
                leaves.flat_map(|v| {
                    g.matches(v).map(move |(step, i, j)| step.to(Done(v, i, j, Gap::NONE)))
                })
            }),
            axiom("Foot", move || {
                let feet =
                    g.nodes_of(Kind::Bottom).flat_map(|n| g.positions().map(move |p| (n, p)));
                feet.flat_map(move |(n, p)| {
                    let ends = p.through(g.end()).filter(move |&q| !self.misses_foot(n, p, q));
                    ends.map(move |q| Step::pass(n).to(Done(n, p, q, Gap::new(p, q))))
                })
            }),
            binary("Complete", wanting(false), done(), |_, (dot, i, gap), (j, below)| {
                Some(Dotted(g.advance(dot), i, j, gap.or(below)))
            }),
            binary("Complete", wanting(true), done(), move |_, (dot, i, gap), (j, below)| {
                Some(Step::pass(early(g.advance(dot))?).to(Dotted(
                    g.advance(dot),
                    i,
                    j,
                    gap.or(below),
                )))
            }),
            unary("Nil", nil(false), |done: Done| Some(Step::pass(done.0).to(done))),
            unary("Nil", nil(true), |done: Done| Some(done)),
            binary(
                "Adjoin",
                item(move |d| node(d).map(|Done(n, k, l, gap)| (Gap::new(k, l), (n, gap)))),
                item(move |d| tree(d).map(|Done(beta, i, j, gap)| (gap, (beta, i, j)))),
                move |_, (n, gap), (beta, i, j)| {
                    let done = Done(n, i, j, gap);
                    (g.takes(n, beta) && !self.misses_adjunction(beta, done))
                        .then(|| Step::attach(n).to(done))
                },
            ),
            unary(
                "Substitute",
                item(move |d| tree(d).filter(|alpha| alpha.3 == Gap::NONE)),
                move |Done(alpha, i, j, gap)| {
                    let sites =
                        g.sites(alpha).iter().filter(move |&&n| !self.misses_substitution(n, i));
                    sites.map(move |&n| Step::attach(n).to(Done(n, i, j, gap)))
                },
            ),
        )
    }

    fn is_goal(&self, edge: &Edge) -> bool {
        matches!(*edge, Edge::Dotted(Dotted(dot, Pos::START, j, _))
            if j == self.g.end() && self.g.completes(dot).is_some_and(|top| self.g.is_start(top)))
    }
}

impl TagSchema for Bug {
    fn name(&self) -> &str {
        "bottom-up"
    }

    fn deduce(&self, g: &Selection, run: Run<'_>) -> Deduction {
        run.schema(&System { g, bug: *self })
    }
}

#[test]
fn without_a_bug_it_passes() {
    let report = Check::new().equivalent_to_reference(Bug::None).unwrap();
    println!("{report}");
    let reached = report.reached();
    assert!(
        reached.trees() >= 16
            && reached.depth() >= 9
            && reached.branching() >= 11
            && reached.length() >= 40
    );
    assert!(report.with_clash() > 100 && report.with_features() > report.with_clash() + 100);
    assert_eq!((report.refused(), report.undecided()), (0, 0));
}

#[track_caller]
fn assert_caught(bug: Bug, seed: u64) -> Counterexample {
    let found = counterexample(Check::new().with_seed(seed).equivalent_to_reference(bug));
    println!("{bug:?}\n{found}\n");
    found
}

#[test]
fn bugs_just_past_small_cases_are_caught_from_any_seed() {
    use Bug::*;
    for bug in [
        LosesGapAtChild(4),
        NoAdjunctionAtDepth(3),
        NoAdjunctionEndingFrom(9),
        PassesBeforeAdjunction,
    ] {
        for seed in [0, 1_000, 20_001] {
            let found = assert_caught(bug, seed);
            assert!(found.grammar().trees().len() <= 3 && found.sentence().len() <= 10, "{found}");
            assert_eq!(found.grammar().has_features(), bug == PassesBeforeAdjunction, "{found}");
        }
    }
}

#[test]
fn bugs_in_wide_and_deep_trees_are_caught() {
    use Bug::*;
    for bug in [
        LosesGapAtChild(6),
        NoAdjunctionAtChild(6),
        NoSubstitutionAtChild(5),
        NoAdjunctionAtDepth(6),
        NoFootAtDepth(6),
        IgnoresObligatoryFromDepth(5),
        NoTreeWithAnchors(4),
    ] {
        assert_caught(bug, 0);
    }
}

#[test]
fn bugs_in_long_sentences_and_many_trees_are_caught() {
    use Bug::*;
    for bug in [
        NoAdjunctionEndingFrom(17),
        NoSubstitutionFrom(16),
        NoGapAsWideAs(13),
        NoSpineAdjunctionAsWideAs(17),
        NoAdjunctionOfTreeFrom(10),
    ] {
        assert_caught(bug, 0);
    }
}

#[test]
fn features_shrink_and_are_printed() {
    let found = assert_caught(Bug::PassesBeforeAdjunction, 0);
    let pasted = deduct_formats::dtag::parse(&found.to_string()).unwrap();
    let nodes = pasted.trees().iter().flat_map(|tree| tree.root().preorder());
    let demands: usize =
        nodes.map(|node| node.top().terms().len() + node.bottom().terms().len()).sum();
    assert!(pasted.has_features() && demands <= 2, "{found}");

    let plain = Check::new().with_cases(10).with_grammars(Grammars::any().with_features(false));
    assert_eq!(
        plain.equivalent_to_reference(Bug::PassesBeforeAdjunction).unwrap().with_features(),
        0
    );
}
