//! What the input is made of.

use deduct_parsers::{Diagnostic, Line};

/// A part of the input that gets one answer.
pub enum Entry {
    Sentence(Line),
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
