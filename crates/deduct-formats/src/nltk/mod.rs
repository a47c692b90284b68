//! Context-free grammars in NLTK's notation, as in `.cfg` and `.pcfg` files.
//!
//! Each production becomes an initial tree that is one level deep, and is that tree's name. What
//! NLTK's `print(grammar)` writes is read too.
//!
//! ```
//! let grammar = deduct_formats::nltk::parse_pcfg("S -> 'a' S 'b' [0.25] | [0.75]")?;
//! let [nested, empty] = grammar.trees() else { panic!() };
//! assert_eq!((nested.name(), nested.weight()), ("S -> 'a' S 'b'", 0.25));
//! assert_eq!((empty.name(), empty.weight()), ("S ->", 0.75));
//! # Ok::<(), deduct_formats::ReadError>(())
//! ```

mod checks;
mod escapes;
mod lines;
mod printed;
mod production;
mod syntax;

use deduct_tag::Grammar;
use foldhash::{HashMap, HashMapExt};
use printed::Printed;
use production::Production;
pub(crate) use syntax::{FEATURE_GRAMMAR, notation_of};

use crate::ReadError;
use crate::draft::{Draft, File};
use crate::oddity::Oddity;

const EMPTY: &str = "for the empty string write nothing, as in `A -> 'a' |`";

/// Reads a grammar without probabilities from text, as NLTK's `CFG.fromstring` does.
/// [`Reader`](crate::Reader) reads files, and gives their warnings.
pub fn parse_cfg(text: &str) -> Result<Grammar, ReadError> {
    Draft::parse(text, |draft, file| read(draft, file, Notation::Cfg))
}

/// Reads a grammar with probabilities from text, as NLTK's `PCFG.fromstring` does.
/// [`Reader`](crate::Reader) reads files, and gives their warnings.
pub fn parse_pcfg(text: &str) -> Result<Grammar, ReadError> {
    Draft::parse(text, |draft, file| read(draft, file, Notation::Pcfg))
}

/// NLTK's notations, by their extensions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Notation {
    Cfg,
    Pcfg,
    /// Feature grammars, which are only ever refused.
    Fcfg,
}

pub(crate) fn read(draft: &mut Draft, file: &File, notation: Notation) {
    let printed = Printed::of(file.text());
    let (lines, dangling) = lines::join(file.text(), &printed);
    if let Some(backslash) = dangling {
        let message = "nothing follows this `\\`; the line is read, though NLTK would drop it";
        draft.warning(file.at(backslash), message);
    }
    if lines.iter().all(|line| line.text().is_ascii()) {
        draft.forget_encoding();
    }
    let (start, productions) = syntax::read(draft, file, &lines, notation, &printed);
    if notation == Notation::Pcfg {
        checks::probabilities(draft, file, &productions);
    }
    if draft.has_errors() {
        return;
    }
    let Some(first) = productions.first() else {
        return draft.error(file.at(0), "there is no production, such as `S -> NP 'sleeps'`");
    };
    let start = start.unwrap_or(first.left);
    draft.builder.start([start.text]);
    draft.start = file.at(start.offset);
    checks::definitions(draft, file, &productions);
    checks::quoted_epsilon(draft, file, &productions);
    add_trees(draft, file, &productions, notation);
}

fn add_trees(draft: &mut Draft, file: &File, productions: &[Production<'_>], notation: Notation) {
    let mut copies = HashMap::<_, usize>::with_capacity(productions.len());
    for production in productions {
        let (mut name, spot) = (production.name(), file.at(production.offset));
        // As a word of a tree it would be the empty word, and so accept more than NLTK does.
        if let Some(empty) = production.right.iter().find(|symbol| symbol.text.is_empty()) {
            let message = format!("no token can match an empty terminal; {EMPTY}");
            let oddity = Oddity { cause: "empty terminal", offset: empty.offset, message };
            draft.skip(file, "production", &name, oddity);
            continue;
        }
        let copy = copies.entry((production.left, &production.right)).or_default();
        *copy += 1;
        // NLTK's chart parsers find each tree once, but its probabilistic ones use every copy.
        if *copy > 1 && notation == Notation::Cfg {
            draft.recurring("copy", spot, &name, format!("`{name}` is repeated, and counts once"));
            continue;
        } else if *copy > 1 {
            let message = format!("`{name}` is repeated; each copy counts, with its probability");
            draft.recurring("copy", spot, &name, message);
            name = format!("{name} ({copy})");
        }
        let weight = match notation {
            Notation::Pcfg => production.probability.unwrap_or(0.0),
            _ => 1.0,
        };
        let symbols = [&production.left].into_iter().chain(&production.right);
        let nodes = symbols.map(|symbol| file.at(symbol.offset)).collect();
        draft.tree(production.to_tree(name).with_weight(weight), spot, nodes);
    }
}
