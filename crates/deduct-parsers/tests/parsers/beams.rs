//! A wide beam gives the exact answers, and a narrow one only leaves derivations out.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use deduct_parsers::schema::{BeamScope, Deduction, Run, Selection};
use deduct_parsers::{
    Bidirectional, Cfg, Count, Cyk, GaveUp, Grammar, Input, Lattice, Parse, Parser, Plan,
    TagSchema, WeightError, schemata,
};
use deduct_testing::{Check, Grammars, Recognizer};

use crate::answers::is_near;
use crate::{cases, grammar};

/// A schema's rules, with a beam of another scope.
struct Scoped(&'static dyn TagSchema, BeamScope);

impl TagSchema for Scoped {
    fn name(&self) -> &str {
        "scoped"
    }

    fn beam_scope(&self) -> Option<BeamScope> {
        Some(self.1)
    }

    fn deduce(&self, trees: &Selection, run: Run<'_>) -> Deduction {
        self.0.deduce(trees, run)
    }
}

/// All derivations, unless there are many.
fn listed(parse: &Parse) -> Option<BTreeSet<String>> {
    parse.count()?.to_u128().filter(|&count| count <= 100)?;
    Some(parse.derivations().map(|derivation| derivation.to_string()).collect())
}

fn ln_best(parse: &Parse) -> Result<f64, WeightError> {
    Ok(parse.best(1)?.first().map_or(f64::NEG_INFINITY, |best| best.ln_weight()))
}

/// The forest within a beam, once the answers without a forest have been compared with it.
fn parse(parser: &Parser, input: &Input) -> Result<Parse, GaveUp> {
    let (verdict, count) = (parser.recognize(input), parser.count(input));
    let (best, total) = (parser.best(input), parser.ln_total_weight(input));
    let parse = match parser.parse(input) {
        Ok(parse) => parse,
        Err(gave_up) => {
            for other in [verdict.err(), count.err(), best.err(), total.err()] {
                assert_eq!(other.map(|other| other.is_lost()), Some(gave_up.is_lost()));
            }
            return Err(gave_up);
        }
    };
    assert!(parse.is_accepted() || parse.statistics().pruned() == 0);
    assert_eq!(verdict?.is_accepted(), parse.is_accepted());
    assert_eq!(count?.value().ok(), parse.count());
    assert!(is_near(total?.value().copied(), parse.ln_total_weight()));
    let best = best?.value().map(|best| best.as_ref().map_or(f64::NEG_INFINITY, |b| b.ln_weight()));
    assert!(is_near(best, ln_best(&parse)));
    Ok(parse)
}

/// How many narrow beams lost the sentence, and how many found it although they pruned.
type Tally = [AtomicUsize; 2];

/// The count within a wide beam, once all answers within three beams have been compared with the exact ones.
fn count(parser: &Parser, input: &Input, tally: &Tally) -> Option<Count> {
    let within = |width| parse(&parser.clone().with_beam(width).unwrap(), input);
    let exact = parser.parse(input).ok()?;
    let wide = match within(usize::MAX) {
        Err(gave_up) if gave_up.to_string().contains("beyond every bound") => return None,
        wide => wide.unwrap(),
    };
    assert_eq!((wide.statistics().pruned(), wide.count()), (0, exact.count()));
    assert!(is_near(ln_best(&wide), ln_best(&exact)));
    assert!(is_near(wide.ln_total_weight(), exact.ln_total_weight()));
    let all = listed(&exact);
    assert_eq!(listed(&wide), all);

    for width in [2, 8] {
        match within(width) {
            Ok(narrow) if narrow.statistics().pruned() == 0 => {
                assert_eq!(narrow.count(), exact.count());
            }
            Ok(narrow) => {
                assert!(exact.is_accepted());
                assert!(all.as_ref().is_none_or(|all| listed(&narrow).unwrap().is_subset(all)));
                tally[1].fetch_add(1, Ordering::Relaxed);
            }
            Err(gave_up) => {
                assert!(gave_up.is_lost() && gave_up.stop().is_none(), "{gave_up}");
                tally[0].fetch_add(1, Ordering::Relaxed);
            }
        }
    }
    wide.count().cloned()
}

fn check(schema: &'static dyn TagSchema, grammars: Grammars) {
    let tally = Arc::<Tally>::default();
    let on = |plan| {
        let tally = tally.clone();
        let count = move |grammar: &Grammar, input: &Input| {
            count(&Parser::new(grammar, schema).ok()?.with_plan(plan), input, &tally)
        };
        Recognizer::from_count_fn(format!("{schema:?} in a beam on {plan:?}"), count)
    };
    let check = Check::new()
        .with_cases((cases(200) / 25).max(8) as _)
        .with_max_length(4)
        .with_grammars(grammars);
    check.equivalent_to_reference(Recognizer::all([Plan::Agenda, Plan::Lanes].map(on))).unwrap();
    assert!(tally.iter().all(|count| count.load(Ordering::Relaxed) > 0), "{schema:?}: {tally:?}");
}

#[test]
fn a_beam_only_leaves_derivations_out() {
    for &schema in schemata().iter().filter(|schema| schema.beam_scope().is_some()) {
        let is_narrow = schema.name() == "split-spine";
        check(schema, if is_narrow { Grammars::split_spine() } else { Grammars::any() });
    }
    check(&Cfg, Grammars::context_free());
}

#[test]
fn a_schema_that_takes_no_beam_refuses_one() {
    let parser = Parser::new(&grammar(r#"tree s = (S "a")"#), Bidirectional).unwrap();
    let refusal = parser.with_beam(9).unwrap_err();
    assert_eq!(refusal.to_string(), "the schema `bidirectional` takes no beam");
}

#[test]
fn a_schema_that_claims_a_beam_wrongly_gives_up() {
    let grammar = grammar("tree a = (S \"a\")\ntree b = (S S* \"a\")");
    for scope in [BeamScope::Cell, BeamScope::Stage] {
        let parser = Parser::new(&grammar, Scoped(&Bidirectional, scope)).unwrap();
        let gave_up = parse(&parser.with_beam(usize::MAX).unwrap(), &"a a a".into()).unwrap_err();
        assert!(gave_up.to_string().contains("returned to a position"), "{gave_up}");
    }
}

/// By its weight alone, `a` is rather a `Rare`.
const PRIORS: &str = r#"
    tree common weight 0.99 = (S Common! (B "b"))
    tree rare weight 0.01 = (S Rare! (B "b"))
    tree common-a weight 0.1 = (Common "a")
    tree common-c weight 0.9 = (Common "c")
    tree rare-a = (Rare "a")
"#;

#[test]
fn cfg_ranks_symbols_by_their_priors() {
    let mut lattice = Lattice::builder(0);
    lattice.arc(0, 1, "a", 0.0).arc(1, 2, "b", 0.0).final_state(2, 0.0);
    let parser = Parser::new(&grammar(PRIORS), Cfg).unwrap();
    for input in [Input::from("a b"), lattice.build().unwrap().into()] {
        let parses =
            (1..9).filter_map(|width| parser.clone().with_beam(width).unwrap().parse(&input).ok());
        let narrowest = parses.into_iter().next().unwrap();
        assert_eq!(narrowest.count(), Some(&1.into()));
        assert!((narrowest.best(1).unwrap()[0].weight() - 0.099).abs() < 1e-12);
    }
}

#[test]
fn a_clash_after_pruning_is_a_loss() {
    let grammar = grammar(
        r#"
        tree of-noun = (S NP![num=sg] "sleeps")
        tree of-name = (S Name! "sleeps")
        tree noun weight 0.9 = (NP[num=pl] "sheep")
        tree name weight 0.1 = (Name "sheep")
        "#,
    );
    let parser = Parser::new(&grammar, Cyk).unwrap();
    let blind = Parser::new(&grammar.without_features(), Cyk).unwrap();
    let mut clashes = 0;
    for width in 1..20 {
        let within = |parser: &Parser| {
            parse(&parser.clone().with_beam(width).unwrap(), &"sheep sleeps".into())
        };
        match within(&parser) {
            Ok(parse) => assert!(parse.is_accepted()),
            Err(gave_up) => {
                assert!(gave_up.is_lost());
                clashes += usize::from(within(&blind).is_ok());
            }
        }
    }
    assert!(clashes > 0);
}

#[test]
fn a_path_without_words_outlives_the_beam() {
    let mut lattice = Lattice::builder(0);
    lattice.arc(0, 1, "a", 0.0).arc(1, 2, "b", 0.0).final_state(0, 0.0).final_state(2, 0.0);
    let parser = Parser::new(&grammar("tree a = (S \"a\" \"b\")\ntree e = (S \"\")"), Cyk).unwrap();
    let input = lattice.build().unwrap().into();
    assert_eq!(parser.parse(&input).unwrap().count(), Some(&2.into()));
    assert_eq!(parse(&parser.with_beam(0).unwrap(), &input).unwrap().count(), Some(&1.into()));
}

#[test]
fn a_cycle_that_gains_weight_is_no_rejection() {
    let grammar = grammar("tree a = (S \"a\")\ntree more weight 2 = (S S!)");
    let gave_up = parse(&Parser::new(&grammar, Cfg).unwrap().with_beam(9).unwrap(), &"a".into());
    assert!(gave_up.is_err_and(|gave_up| !gave_up.is_lost() && gave_up.stop().is_none()));
}
