//! Best-first search where there are side conditions, and what debug builds check.

use deduct_core::{
    Engine, Rule, Schema, Stop, axiom, binary, item, join, labelled, side, ternary, unary,
};
use proptest::prelude::*;

use crate::forest::{GOAL, close};
use crate::horn::{ATOMS, Atom, Program, config};

/// A clause's head, its body with `true` for each side condition, and its cost.
type Clause = (u8, Vec<(u8, bool)>, f64);

#[derive(Debug)]
struct Guarded {
    clauses: Vec<Clause>,
    claims_sides: bool,
}

impl Schema for Guarded {
    type Item = Atom;
    type Label = usize;

    fn rules(&self) -> impl Rule<Atom, usize> {
        let heads = move |body: Vec<(u8, bool)>| {
            let matching = self.clauses.iter().enumerate().filter(move |(_, c)| c.1 == body);
            matching.map(|(number, clause)| labelled(Atom(clause.0), number))
        };
        let any = |atom: &Atom| Some(((), atom.0));
        let pair = |(), a, b| Some(((), (a, b)));
        let one = move |x| move |((), a)| heads(vec![(a, x)]);
        let two = move |x, y| move |(), a, b| heads(vec![(a, x), (b, y)]);
        let three = move |x, y, z| move |(), (a, b), c| heads(vec![(a, x), (b, y), (c, z)]);
        (
            axiom("Fact", move || heads(vec![])),
            unary("I", item(any), one(false)),
            unary("S", side(any), one(true)),
            binary("II", item(any), item(any), two(false, false)),
            binary("IS", item(any), side(any), two(false, true)),
            binary("SI", side(any), item(any), two(true, false)),
            ternary("ISI", join(item(any), side(any), pair), item(any), three(false, true, false)),
            ternary("SII", join(side(any), item(any), pair), item(any), three(true, false, false)),
            ternary("IIS", join(item(any), item(any), pair), side(any), three(false, false, true)),
        )
    }

    fn is_goal(&self, atom: &Atom) -> bool {
        atom.0 >= GOAL - 1
    }

    fn sides_are_in_proofs(&self) -> bool {
        self.claims_sides
    }
}

impl Guarded {
    fn cost(&self) -> impl Fn(usize) -> f64 {
        |clause| self.clauses[clause].2
    }

    /// The goal costs 5 as a fact, or 1 given an atom that costs 10.
    fn dear_side(claims_sides: bool) -> Self {
        let clauses = vec![(0, vec![], 10.0), (GOAL, vec![], 5.0), (GOAL, vec![(0, true)], 1.0)];
        Self { clauses, claims_sides }
    }
}

fn systems() -> impl Strategy<Value = Guarded> {
    let body = prop::collection::vec((0..ATOMS, prop::bool::weighted(0.4)), 0..4);
    let cost = prop_oneof![8 => (0..20u8).prop_map(f64::from), 1 => Just(f64::INFINITY)];
    prop::collection::vec((0..ATOMS, body, cost), 8..40)
        .prop_map(|clauses| Guarded { clauses, claims_sides: false })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 8 * config().cases, ..config() })]

    #[test]
    fn best_first_equals_ranked_with_side_conditions(system in systems()) {
        let forest = Engine::new().prove(&system).unwrap().forest();
        let best = forest.ranked(system.cost()).unwrap().next().map(|proof| proof.cost());
        let search = Engine::new().best_first(&system, system.cost()).unwrap();
        prop_assert_eq!(search.proof().map(|proof| proof.cost()), best.filter(|cost| cost.is_finite()));
        if let Some(proof) = search.proof() {
            prop_assert!(close(proof.labels().map(system.cost()).sum(), proof.cost()));
        }
    }
}

#[test]
fn a_side_condition_may_cost_more_than_the_goal() {
    let system = Guarded::dear_side(false);
    for rest in [0.0, f64::INFINITY] {
        let heuristic = |atom: &Atom| if atom.0 == 0 { rest } else { 0.0 };
        let search = Engine::new().a_star(&system, system.cost(), heuristic).unwrap();
        assert_eq!(search.proof().unwrap().cost(), 1.0);
    }
}

#[test]
fn a_licensed_premise_that_gets_cheaper_goes_on_again() {
    let clauses = vec![
        (0, vec![], 0.0),
        (1, vec![], 5.0),
        (2, vec![], 10.0),
        (1, vec![(2, true)], 1.0),
        (GOAL, vec![(1, false), (0, true), (0, false)], 0.0),
    ];
    let system = Guarded { clauses, claims_sides: false };
    assert_eq!(
        Engine::new().best_first(&system, system.cost()).unwrap().proof().unwrap().cost(),
        1.0
    );
}

#[test]
fn the_search_stops_at_its_first_goal_where_it_may() {
    let mut system = Guarded::dear_side(true);
    system.clauses.pop();
    assert_eq!(Engine::new().best_first(&system, system.cost()).unwrap().expanded(), 1);
    let plain = Program::of(&[(0, &[], 10.0), (GOAL, &[], 5.0)]);
    assert_eq!(Engine::new().best_first(&plain, |c| plain.0[c].weight).unwrap().expanded(), 1);
}

#[test]
fn a_negative_cost_is_an_error() {
    let failure = Engine::new().best_first(&Program::of(&[(GOAL, &[], 1.0)]), |_| -1.0);
    assert_eq!(failure.unwrap_err().stop(), Stop::InvalidCost);
}

#[test]
#[cfg(debug_assertions)]
#[should_panic = "not admissible: it gives 100 where 1 is enough"]
fn a_heuristic_that_hides_the_best_proof_is_caught() {
    let program = Program::of(&[(GOAL, &[], 5.0), (0, &[], 1.0), (GOAL, &[0], 1.0)]);
    let heuristic = |atom: &Atom| if atom.0 == 0 { 100.0 } else { 0.0 };
    _ = Engine::new().a_star(&program, |c| program.0[c].weight, heuristic);
}

#[test]
#[cfg(debug_assertions)]
#[should_panic = "`Schema::sides_are_in_proofs` is wrong"]
fn a_wrong_claim_about_side_conditions_is_caught() {
    let system = Guarded::dear_side(true);
    _ = Engine::new().best_first(&system, system.cost());
}
