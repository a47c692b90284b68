//! What the input is made of.

use std::path::PathBuf;

use clap::ValueEnum;
use deduct_parsers::openfst::Lattices;
use deduct_parsers::{Diagnostic, Lattice, Line};

use crate::corpus::Bytes;
use crate::exit::tell;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum InputKind {
    /// One sentence a line
    Sentences,
    /// Acyclic acceptors in OpenFst's text form, with a blank line after each
    Lattice,
}

/// A part of the input that gets one answer.
pub enum Entry {
    Sentence(Line),
    /// With its first line.
    Lattice(usize, Lattice),
    /// Its first line, and what is wrong with it.
    Unreadable(usize, Diagnostic),
}

/// Entries with their first lines. None is an error, since an unreadable one keeps its place too.
type Entries = Box<dyn Iterator<Item = Result<(usize, Entry), Diagnostic>> + Send>;

pub fn sentences(
    lines: impl Iterator<Item = Result<Line, Diagnostic>> + Send + 'static,
) -> Entries {
    Box::new(lines.map(|line| {
        Ok(match line {
            Ok(line) => (line.number(), Entry::Sentence(line)),
            Err(error) => (error.line(), Entry::Unreadable(error.line(), error)),
        })
    }))
}

pub fn lattices(input: Bytes, path: PathBuf) -> Entries {
    let mut lattices = Lattices::new(input, path);
    Box::new(std::iter::from_fn(move || {
        let (lattice, line) = (lattices.next()?, lattices.line());
        lattices.take_warnings().into_iter().for_each(tell);
        let entry = match lattice {
            Ok(lattice) => Entry::Lattice(line, lattice),
            Err(error) => Entry::Unreadable(line, error),
        };
        Some(Ok((line, entry)))
    }))
}
