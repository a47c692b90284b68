//! Telling costs from the numbers of words, which `fstprint` writes in the same field.

use std::collections::{HashMap, HashSet};

use super::line::{EMPTY, fields};
use crate::Line;

pub(super) const NOTICE: &str = "each word has a whole number of its own here, which is read as \
    its cost; if these are a transducer's output labels, print it with `fstprint --acceptor`";

/// The first arc's fourth field, if those of all `arcs` could come from one symbol table.
pub(super) fn first_label(arcs: &[Line]) -> Option<&str> {
    let (mut numbers, mut taken) = (HashMap::new(), HashSet::new());
    for arc in arcs {
        let mut fields = fields(arc.text()).skip(2);
        let (word, number) = (fields.next()?, fields.next()?.parse::<u64>().ok()?);
        let fits = match numbers.insert(word, number) {
            Some(earlier) => earlier == number,
            None => taken.insert(number) && (number == 0) == (word == EMPTY),
        };
        if !fits {
            return None;
        }
    }
    fields(arcs.first()?.text()).nth(3).filter(|_| taken.iter().any(|&number| number > 0))
}
