//! CKY (Kasami 1965; Younger 1967) for context-free grammars.
//!
//! It takes every grammar without an auxiliary tree, in O(n³) firings and O(n²) items: productions of
//! any length, empty and unary ones, and initial trees of any depth.
//!
//! # Items
//!
//! \[X, i, j\] says that the symbol X spans i…j. The goal is \[S, 0, n\] for a start label S.
//!
//! | a symbol | stands for |
//! | --- | --- |
//! | `NP` | the trees with that root |
//! | `'saw'`, `ε` | a word |
//! | `VP⟨saw:2⟩` | an inner node of a deeper tree; `VP⟨#7⟩` if several trees share it |
//! | `… N↓ PP↓` | these children, at the end of a production |
//! | `… N↓ PP↓ #2` | the same, for productions that cannot share the first such symbol |
//!
//! # Rules
//!
//! `g` is the binarised grammar. Each rule of it has the `child` of the user's production that its
//! first symbol stands for, so derivations show those productions.
//!
//! ```text
#![doc = include_str!("rules.txt")]
//! ```
//!
//! # Departures from the textbook
//!
//! - The grammar is only binarised, and not put into Chomsky normal form. Unary and empty productions
//!   stay, so that each derivation has one proof. The engine solves their cycles.
//! - The end of a production is not built where the word before rules out its beginning, and a unary
//!   rule does not apply where the word after rules out its left side. A trace says when
//!   these filters are on.
//!
//! In a beam, the items of one span compete by their best weight times their symbol's prior probability
//! (Goodman 1997).
//!
//! A grammar without anchors is binarised once for each parser. With a lexicon, the trees that a
//! sentence selects are binarised for that sentence.

mod binarised;
mod closure;
mod follow;
mod priors;
mod starts;

use std::sync::{Arc, OnceLock};

use deduct_core::{Item, Limits, Meter, Rule, Schema, Stop, rules};
use deduct_tag::schema::{BeamScope, Deduction, Kind, Pos, Run, Selection, Step, TagSchema};
use deduct_tag::{Grammar, Refusal};

use self::binarised::{Binarised, Symbol, Word};
use self::follow::{Ends, Follow};
use self::starts::{Classes, Starts};

/// The CKY schema for context-free grammars.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cfg;

impl TagSchema for Cfg {
    fn name(&self) -> &str {
        "cfg"
    }

    fn admit(&self, grammar: &Grammar) -> Result<(), Refusal> {
        match grammar.tree_ids().find_map(|tree| grammar.foot(tree)) {
            Some(foot) => Err(Refusal::at(foot, "a context-free grammar has no auxiliary tree")),
            None => Ok(()),
        }
    }

    fn takes_all_trees(&self) -> bool {
        true
    }

    fn beam_scope(&self) -> Option<BeamScope> {
        Some(BeamScope::Cell)
    }

    fn admits_lattices(&self) -> bool {
        true
    }

    fn prepare(&self, trees: &Selection) {
        _ = Cells::of(trees).tables(trees, &mut Meter::new(&Limits::none()));
    }

    fn filter(&self, trees: &Selection) -> Option<&str> {
        trees.nodes_of(Kind::Empty).next().is_none().then_some(
            "a filter keeps out some items that the word before or after them rules out; `cyk` has none",
        )
    }

    fn deduce(&self, trees: &Selection, run: Run<'_>) -> Deduction {
        let cells = Cells::of(trees);
        run.build(|meter| {
            let Tables { grammar, classes, follow, ln_priors } = cells.tables(trees, meter)?;
            let words = trees.positions().map(|i| grammar.words_at(trees, i, meter));
            let words = words.collect::<Result<Vec<_>, _>>()?;
            let starts = Starts::new(grammar, classes, &words, meter)?;
            let ends = Ends::new(follow.as_ref(), &words, meter)?;
            Ok(System { trees, grammar, words, starts, ends, ln_priors })
        })
    }
}

/// What is made once for all sentences, and once for all lattices.
struct Tables {
    grammar: Binarised,
    classes: Classes,
    follow: Option<Follow>,
    /// Made when a beam first asks.
    ln_priors: OnceLock<Vec<f64>>,
}

/// The tables for sentences, and those for lattices.
#[derive(Default)]
struct Cells([OnceLock<Tables>; 2]);

impl Cells {
    fn of(trees: &Selection) -> Arc<Self> {
        trees.cached(Self::default)
    }

    /// Tables that were not prepared are those of one sentence's trees, and count towards its limits.
    fn tables(&self, trees: &Selection, meter: &mut Meter) -> Result<&Tables, Stop> {
        let cell = &self.0[usize::from(trees.input().lattice().is_some())];
        if let Some(tables) = cell.get() {
            return Ok(tables);
        }
        let grammar = Binarised::new(trees, meter)?;
        let (classes, follow) = (Classes::new(&grammar), Follow::new(&grammar, meter)?);
        Ok(cell.get_or_init(|| Tables { grammar, classes, follow, ln_priors: OnceLock::new() }))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Item)]
struct Span(Symbol, Pos, Pos);

struct System<'a> {
    trees: &'a Selection,
    grammar: &'a Binarised,
    /// For each position, the words that begin there.
    words: Vec<Vec<Word>>,
    starts: Starts,
    ends: Ends<'a>,
    ln_priors: &'a OnceLock<Vec<f64>>,
}

impl Schema for System<'_> {
    type Item = Span;
    type Label = Step;

    fn rules(&self) -> impl Rule<Span, Step> {
        let Self { trees, grammar: g, ref words, ref starts, ref ends, .. } = *self;
        rules! {
            Scan: i in trees.positions(), w in &words[i.index()] => Span(w.symbol, i, w.end) @ w.step;

            Empty: e = g.empty()?, i in trees.positions() => Span(e, i, i);

            Unary: Span(b, i, j), &(a, child) in g.unary(b), if starts.allow(a, i) && ends.allow(a, j)
                => Span(a, i, j) @ child.step(i);

            Binary: Span(c, k, j), if g.is_rest(c), Span(b, i, k), if !g.is_rest(b),
                &(a, child, c) in g.binary(b)
                => starts.allow(a, i).then_some(Span(a, i, j))? @ child.step(i);
        }
    }

    fn is_goal(&self, &Span(symbol, i, j): &Span) -> bool {
        i == Pos::START && j == self.trees.end() && self.grammar.is_start(symbol)
    }

    fn ln_merit(&self, &Span(symbol, ..): &Span) -> f64 {
        self.ln_priors.get_or_init(|| priors::ln_priors(self.grammar, self.trees))[symbol.index()]
    }

    fn notation(&self, &Span(symbol, i, j): &Span) -> String {
        format!("[{}, {i}, {j}]", self.grammar.notation(self.trees, symbol))
    }
}
