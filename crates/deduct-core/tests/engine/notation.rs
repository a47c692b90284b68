//! What each part of the notation means.

use std::collections::BTreeSet;

use deduct_core::{
    BoxedRule, Engine, Inference, Item, Position, Rule, Schema, axiom, boxed, rules,
};

/// A schema whose rules are what an expression gives.
macro_rules! schema {
    ($item:ty, $label:ty, $goal:pat, $rules:expr) => {{
        struct System;
        impl deduct_core::Schema for System {
            type Item = $item;
            type Label = $label;

            fn rules(&self) -> impl deduct_core::Rule<$item, $label> {
                $rules
            }

            fn is_goal(&self, item: &$item) -> bool {
                matches!(item, $goal)
            }
        }
        System
    }};
}
pub(crate) use schema;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Item)]
enum Fact {
    Pair(u32, u32),
    Named { left: u32, right: u32 },
    Out(u32),
}
use Fact::{Named, Out, Pair};

const PAIRS: [(u32, u32); 4] = [(1, 1), (1, 2), (2, 3), (3, 5)];

/// Each `Out`, with every step checked.
fn outs(rules: BoxedRule<'_, Fact>) -> Vec<u32> {
    let schema = deduct_core::schema(rules, |_| false);
    let trace = Engine::new().trace(&schema).unwrap();
    assert!(trace.items().iter().flat_map(|item| item.steps()).all(|step| step.replays()));
    let chart = Engine::new().recognize(&schema).unwrap();
    let outs = chart.items().filter_map(|fact| if let Out(n) = fact { Some(*n) } else { None });
    outs.collect::<BTreeSet<_>>().into_iter().collect()
}

fn given() -> impl Rule<Fact> {
    rules!(Given: (a, b) in PAIRS => Pair(a, b), Named { left: a, right: b })
}

macro_rules! outs {
    ($($rule:tt)*) => {
        outs(boxed((boxed(given()), rules!(Tried: $($rule)*))))
    };
}

#[test]
fn a_variable_has_one_value() {
    assert_eq!(outs!(Pair(a, a) => Out(a)), [1]);
    assert_eq!(outs!(Pair(a, b), Pair(b, c) => Out(100 * a + 10 * b + c)), [111, 112, 123, 235]);
    assert_eq!(outs!(Pair(a, b), b = a + 1 => Out(a)), [1, 2]);
    assert_eq!(
        outs!(Pair(a, _), k = a * 2, Pair(_, b), k = b + 1 => Out(10 * a + b)),
        [11, 23, 35]
    );
    assert_eq!(outs!(Named { left, right: left } => Out(left)), [1]);
    assert_eq!(outs!(Named { right: left, left } => Out(left)), [1]);
}

#[test]
fn a_field_may_be_a_pattern_or_an_expression() {
    assert_eq!(outs!(Pair(2 | 3, b) => Out(b)), [3, 5]);
    assert_eq!(outs!(Pair(a, 3..) => Out(a)), [2, 3]);
    assert_eq!(outs!(Pair(a, b), Pair(b + 1, _) => Out(10 * a + b)), [11, 12]);
    assert_eq!(outs!(Pair(a, PAIRS[3].1) => Out(a)), [3]);
    assert_eq!(
        outs!(whole @ Named { left: 3, .. } => Out(format!("{:?}", whole).len() as u32)),
        [27]
    );
    assert_eq!(outs!(Pair(a, 5) | Named { right: a, left: 2 } => Out(a)), [3]);
}

#[test]
fn conditions_filter_and_multiply() {
    assert_eq!(outs!(Pair(a, b), if a < b, c = b.checked_sub(3)? => Out(c)), [0, 2]);
    assert_eq!(outs!(Pair(_, b), Some(c) = b.checked_sub(3) => Out(c)), [0, 2]);
    assert_eq!(
        outs!(Pair(a, b), c in a..b, d in 0..c => Out(10 * c + d)),
        [10, 20, 21, 30, 31, 32, 40, 41, 42, 43]
    );
    assert_eq!(outs!(if b > 4, Pair(a, b) => Out(a)), [3]);
    assert_eq!(outs!(Pair(a, _), c = Some(a).filter(|&c| c > 2)? => Out(c)), [3]);
    assert_eq!(outs!(Pair(a, b) => Out(a.checked_sub(3)?), Out(b)), [0, 1, 2, 3, 5]);
    assert_eq!(outs!(Pair(a, 5), all = vec![a, 7], &c in all.iter() => Out(c)), [3, 7]);
    assert_eq!(outs!(Pair(a, 5), any Pair(1, b) => Out(10 * a + b)), [31, 32]);
}

#[test]
fn what_an_author_types_means_what_it_says() {
    // The look-up would underflow if it did not wait for the guard.
    assert_eq!(outs!(Pair(a, k), Pair(k, b), if a + b > 4, d = a - 2 => Out(d)), [0]);
    assert_eq!(outs!(Pair(a, k), Pair(l, b), if k == l => Out(10 * a + b)), [11, 12, 13, 25]);
    assert_eq!(outs!(Pair(a, 5), n = format!("{a}{a:02}").parse().ok()? => Out(n)), [303]);
    assert_eq!(outs!(Pair(a, 5), all = vec![a, 7], [3, rest @ ..] = &all[..] => Out(rest[0])), [7]);
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Item)]
enum Stack {
    Symbols(&'static [u8], Position),
    Movers(Vec<(u8, Position)>),
}

#[test]
fn positions_in_a_vec_give_no_degree() {
    let schema = schema!(
        Stack,
        (),
        Stack::Symbols([], _),
        rules! {
            Given: => Stack::Symbols(&[1, 2], Position::START), Stack::Movers(Vec::new());
            Pop: Stack::Symbols([_, rest @ ..], i) => Stack::Symbols(rest, i + 1);
        }
    );
    assert!(Engine::new().recognize(&schema).unwrap().is_accepted());
    assert_eq!(Inference::of(&schema)[1].degree(), None);
}

#[test]
fn a_relation_of_the_grammar_is_indexed() {
    let schema = schema!(
        Fact,
        (),
        Out(_),
        rules! {
            Given: n in 0..50 => Pair(n, 0), Named { left: n, right: 0 };
            Tried: Pair(b, k), Named { left: c, right: k }, (a, b) in PAIRS, c = a + b => Out(a + c);
        }
    );
    let statistics = Engine::new().recognize(&schema).unwrap().statistics().clone();
    assert_eq!(statistics.rule("Tried").unwrap().attempts(), 4);
    assert_eq!(outs(boxed(schema.rules())), [3, 4, 7, 11]);
}

#[test]
fn a_side_condition_fires_once_for_what_is_read_of_it() {
    let schema = schema!(
        Fact,
        (),
        Out(0),
        rules! {
            Given: (a, b) in PAIRS => Pair(a, b);
            Tried: {Pair(a, _)}, odd = a % 2, c in 0..=odd => Out(c);
        }
    );
    let proofs = Engine::new().prove(&schema).unwrap();
    assert_eq!(proofs.chart().statistics().rule("Tried").unwrap().firings(), 3);
    assert_eq!(proofs.forest().count(), 1);
}

fn step(by: u32) -> impl Rule<Fact> {
    rules!((if by == 1 { "One" } else { "More" }): Out(n), if n + by < 4 => Out(n + by))
}

#[test]
fn rules_are_values() {
    fn zero() -> impl Rule<Fact> {
        axiom("Zero", || [Out(0)])
    }
    assert_eq!(outs(boxed((zero(), Some(step(2)), false.then(|| step(1))))), [0, 2]);
    assert_eq!(outs(boxed(([step(3), step(2)], zero()))), [0, 2, 3]);
    let schema = schema!(Fact, (), Out(3), {
        let twice = rules!(Twice: Out(n), Out(n), Out(n), if n == 1 => Out(3));
        vec![boxed(zero()), boxed(Vec::from_iter((1..3).map(step))), boxed(twice)]
    });
    let names = Inference::of(&schema).iter().map(Inference::name).collect::<Vec<_>>();
    assert_eq!(names, ["Zero", "One", "More", "Twice"]);
    assert_eq!(Engine::new().prove(&schema).unwrap().forest().count(), 4);
    assert_eq!(outs(boxed(schema.rules())), [0, 1, 2, 3]);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Item)]
struct Span {
    symbol: char,
    i: Position,
    j: Position,
}

#[test]
fn a_rule_is_written_out_with_its_degree() {
    let schema = schema!(
        Span,
        u8,
        Span { symbol: 'S', .. },
        rules! {
            Scan: (i, word) in Position::each("aaa".chars()) => Span[word, i, i + 1];
            /// Two neighbours.
            "Complete′": Span[b, i, k], {Span { i: k, j, .. }},
                a = "Sa".chars().find(|&a| a == b)?, if i < j
                => Span['S', i, j] @ a as u8;
        }
    );
    let [scan, complete] = &Inference::of(&schema)[..] else { panic!("not two rules") };
    assert_eq!(scan.degree(), Some(1));
    let text = "\
Complete′   O(n³)
    Two neighbours.
    Span[b, i, k]   {Span { i: k, j, .. }}
    ──────────────────────────────────────
    Span['S', i, j] @ a as u8
    where a = \"Sa\".chars().find(|&a| a == b)?, i < j";
    assert_eq!(complete.to_string(), text);
    assert!(Engine::new().recognize(&schema).unwrap().is_accepted());
    let numbers = schema!(Fact, (), Out(_), step(1));
    assert_eq!(Inference::of(&numbers)[0].degree(), None);
}
