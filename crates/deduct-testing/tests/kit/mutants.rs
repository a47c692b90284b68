//! Earley with one fault at a time.

use deduct_core::{Rule, Schema, binary, item, unary};
use deduct_earley::rules::*;
use deduct_earley::{Adjoined, Dotted, EarleyItem};
use deduct_tag::schema::{Deduction, Gap, Kind, Run, Selection, Step, TagSchema};
use deduct_testing::{Check, Level};

use crate::counterexample;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    None,
    AdjoinsTwice,
    IgnoresObligatory,
    IgnoresSelective,
    MismatchesFoot,
    CountsSideCondition,
    LosesEmptyWords,
    AcceptsAnyLabel,
    AttachesFirstPremise,
    ScansTwice,
}

impl TagSchema for Fault {
    fn name(&self) -> &str {
        "mutant"
    }

    fn deduce(&self, trees: &Selection, run: Run<'_>) -> Deduction {
        run.schema(&Mutant(*self, trees))
    }
}

struct Mutant<'a>(Fault, &'a Selection);

impl Schema for Mutant<'_> {
    type Item = EarleyItem;
    type Label = Step;

    fn rules(&self) -> impl Rule<EarleyItem, Step> {
        let Self(fault, g) = *self;
        let has = move |other| fault == other;
        let optional = move |&m: &_| {
            g.is_optional(m) || (has(Fault::IgnoresObligatory) && g.kind(m) == Kind::Inner)
        };
        let is_auxiliary = move |&top: &_| g.kind(top) == Kind::Top && g.is_on_spine(top);
        let key = move |gap: Gap| {
            gap.ends().map(|(p, q)| (p, (!has(Fault::MismatchesFoot)).then_some(q)))
        };

        let scannable =
            move |&leaf: &_| !(has(Fault::LosesEmptyWords) && g.kind(leaf) == Kind::Empty);
        let scan = move |name, applies: bool| {
            unary(
                name,
                item(move |d: &Dotted| {
                    Some((
                        *d,
                        g.scan(g.wants(d.dot).filter(|leaf| applies && scannable(leaf))?, d.j)?,
                    ))
                }),
                move |(d, (step, j))| Some(step.to(Dotted { dot: g.advance(d.dot), j, ..d })),
            )
        };
        let sc = (scan("Sc", true), scan("Sc2", has(Fault::ScansTwice)));
        let wanted = move |d: &Dotted| Some((g.wants(d.dot).filter(optional)?, d.j));
        let predict = move |(m, j)| g.first_dots(m).map(move |dot| Dotted::predicted(dot, j));
        let pred = (
            unary(
                "Pred",
                deduct_core::side(move |d: &Dotted| {
                    wanted(d).filter(|_| !has(Fault::CountsSideCondition))
                }),
                predict,
            ),
            unary(
                "Pred",
                item(move |d: &Dotted| wanted(d).filter(|_| has(Fault::CountsSideCondition))),
                predict,
            ),
        );
        let comp = binary(
            "Comp",
            item(move |d: &Dotted| Some((wanted(d)?, *d))),
            item(|c: &Dotted| Some(((g.completes(c.dot)?, c.i), *c))),
            |_, d, c| Some(Dotted { dot: g.advance(d.dot), i: d.i, j: c.j, gap: d.gap.or(c.gap) }),
        );

        let auxiliary = move |b: &Dotted| {
            Some((key(b.gap), (g.completes(b.dot).filter(is_auxiliary)?, b.i, b.j)))
        };
        let site = move |d: &Dotted| {
            Some((
                key(Gap::new(d.i, d.j)),
                (g.completes(d.dot).filter(|&m| g.is_adjoinable(m))?, d.gap),
            ))
        };
        let adjoin = move |_, (node, gap), (beta, i, j)| {
            let allowed = g.takes(node, beta)
                || (has(Fault::IgnoresSelective) && g.label(node) == g.label(beta));
            allowed.then(|| Step::attach(node).to(Adjoined { node, i, j, gap }))
        };
        let again = move |a: &Adjoined| {
            has(Fault::AdjoinsTwice).then(|| (key(Gap::new(a.i, a.j)), (a.node, a.gap)))
        };
        let site_if = move |wanted: bool| {
            item(move |d: &Dotted| site(d).filter(|_| has(Fault::AttachesFirstPremise) == wanted))
        };
        let adj_comp = (
            binary("AdjComp1", site_if(false), item(auxiliary), adjoin),
            binary("AdjComp1", item(auxiliary), site_if(true), move |key, beta, site| {
                adjoin(key, site, beta)
            }),
            binary("AdjComp1", item(again), item(auxiliary), adjoin),
            binary(
                "AdjComp2",
                item(|d: &Dotted| Some(((g.wants(d.dot)?, d.j), *d))),
                item(|a: &Adjoined| Some(((a.node, a.i), *a))),
                |_, d, a| {
                    Some(Dotted { dot: g.advance(d.dot), i: d.i, j: a.j, gap: d.gap.or(a.gap) })
                },
            ),
        );
        let all_tops = deduct_core::axiom("Ini", move || {
            let tops = g.nodes_of(Kind::Top).filter(move |_| has(Fault::AcceptsAnyLabel));
            tops.flat_map(move |top| predict((top, deduct_tag::schema::Pos::START)))
        });
        (
            ini(g),
            all_tops,
            sc,
            pred,
            comp,
            subst_pred(g),
            subst_comp(g),
            adj_pred(g),
            foot_pred(g),
            foot_comp(g),
            adj_comp,
        )
    }

    fn is_goal(&self, item: &EarleyItem) -> bool {
        let Self(fault, g) = *self;
        let is_initial = |top| g.kind(top) == Kind::Top && !g.is_on_spine(top);
        let any_label = matches!(item, EarleyItem::Dotted(d) if g.completes(d.dot).is_some_and(is_initial) && item.span() == (0..g.end().index()));
        item.is_goal(g) || (fault == Fault::AcceptsAnyLabel && any_label)
    }

    fn notation(&self, item: &EarleyItem) -> String {
        item.notation(self.1)
    }
}

#[test]
fn without_a_fault_the_mutant_passes() {
    Check::new().equivalent_to_reference(Fault::None).unwrap();
}

#[test]
fn each_fault_is_caught_and_shrunk() {
    use Fault::*;
    for fault in [
        AdjoinsTwice,
        IgnoresObligatory,
        IgnoresSelective,
        MismatchesFoot,
        CountsSideCondition,
        LosesEmptyWords,
        AcceptsAnyLabel,
        AttachesFirstPremise,
    ] {
        let found = counterexample(Check::new().equivalent_to_reference(fault));
        println!("{fault:?}\n{found}\n");
        assert!(
            found.grammar().trees().len() <= 3 && found.sentence().len() <= 8,
            "{fault:?}:\n{found}"
        );
        let again = counterexample(
            Check::new().with_seed(found.seed()).with_cases(1).equivalent_to_reference(fault),
        );
        assert_eq!(again.to_string(), found.to_string());
    }
}

#[test]
fn a_rule_that_is_stated_twice_is_named() {
    let found = counterexample(Check::new().with_max_length(4).distinct_steps(Fault::ScansTwice));
    assert!(found.to_string().contains("by Sc and again by Sc2"), "{found}");
}

#[test]
fn each_level_sees_what_the_one_before_does_not() {
    let at = |level, fault| {
        Check::new().with_cases(40).with_level(level).equivalent_to_reference(fault).is_ok()
    };
    assert_eq!(
        [Level::Verdict, Level::Count].map(|level| at(level, Fault::CountsSideCondition)),
        [true, false]
    );
    assert_eq!(
        [Level::Count, Level::Derivations].map(|level| at(level, Fault::AttachesFirstPremise)),
        [true, false]
    );
}
