//! Word lattices in OpenFst's text form, as `fstprint --acceptor` writes them.
//!
//! An arc is `FROM TO WORD [COST]`, a final state is `STATE [COST]`, and the first line's first state is
//! the start. A cost is −ln of a weight, 0 if it is missing. `<eps>` is no word. A blank line ends a lattice.
//!
//! ```
//! let lattice = deduct_formats::openfst::parse("0 1 she\n1 2 sleeps 0.1\n1 2 slips 2.3\n2")?;
//! assert_eq!(lattice.arcs().len(), 3);
//! # Ok::<(), deduct_formats::ReadError>(())
//! ```

mod draft;
mod foreign;
mod labels;
mod line;

use std::io::Read;
use std::path::{Path, PathBuf};

use deduct_tag::Lattice;

use self::draft::{Draft, error};
use crate::{Diagnostic, Line, Lines, ReadError};

/// What diagnostics call a string.
const TEXT: &str = "<text>";

/// Reads the one lattice of `text`.
pub fn parse(text: &str) -> Result<Lattice, ReadError> {
    parse_with_warnings(text).map(|(lattice, _)| lattice)
}

/// Like [`parse`], with the warnings, such as that output labels are being read as costs.
pub fn parse_with_warnings(text: &str) -> Result<(Lattice, Vec<Diagnostic>), ReadError> {
    let mut lattices = Lattices::new(text.as_bytes(), TEXT);
    let missing = || Diagnostic::of_file(Path::new(TEXT), "there is no lattice");
    let lattice = lattices.next().ok_or_else(missing)??;
    if lattices.next().is_some() {
        let cause = "a blank line ends a lattice, and this is a second one";
        return Err(
            Diagnostic::error(Path::new(TEXT), lattices.line, ("", ""), cause.into()).into()
        );
    }
    Ok((lattice, lattices.warnings))
}

/// Reads lattices as they arrive, in any encoding that [`Lines`] reads.
///
/// A lattice that is not well-formed is one error, and the lattices after it are still read.
#[derive(Debug)]
pub struct Lattices<R> {
    lines: Lines<R>,
    line: usize,
    warnings: Vec<Diagnostic>,
    /// The causes that have had their warning.
    told: Vec<&'static str>,
}

impl<R: Read> Lattices<R> {
    /// Reads from `input`. Diagnostics call it `path`.
    pub fn new(input: R, path: impl Into<PathBuf>) -> Self {
        Self { lines: Lines::new(input, path), line: 0, warnings: Vec::new(), told: Vec::new() }
    }

    /// The first line of the lattice that was read last, whether or not it was well-formed.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Takes the warnings so far, which are about the file's encoding, and about numbers that may be
    /// no costs or no states. Each cause gets one.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.warnings)
    }

    /// The next line, which is `None` if it is blank.
    fn next_line(&mut self) -> Option<Option<Result<Line, Diagnostic>>> {
        let line = self.lines.next()?;
        self.warnings.extend(line.iter().filter_map(Line::warning).cloned());
        let is_blank = line.as_ref().is_ok_and(|line| line::fields(line.text()).next().is_none());
        Some((!is_blank).then_some(line))
    }

    /// The error that names the format, if `line` begins a lattice in another.
    fn foreign(&self, line: &Line) -> Option<Diagnostic> {
        Some(error(line, &self.lines, foreign::identify(line.text())?))
    }
}

impl<R: Read> Iterator for Lattices<R> {
    type Item = Result<Lattice, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        let first = std::iter::from_fn(|| self.next_line()).flatten().next()?;
        self.line = first.as_ref().map_or_else(Diagnostic::line, Line::number);
        let is_comment = |line: &Line| line.text().trim_start().starts_with('#');
        let mut in_comments = first.as_ref().is_ok_and(is_comment);
        let mut draft = first.and_then(|line| match self.foreign(&line) {
            Some(error) if !in_comments => Err(error),
            _ => Draft::new(line, &self.lines),
        });
        // After an error, the rest of the lattice is passed over.
        while let Some(Some(line)) = self.next_line() {
            // A comment is an error, but the line after it may tell more.
            if let Some(line) = line.as_ref().ok().filter(|line| in_comments && !is_comment(line)) {
                in_comments = false;
                draft = self.foreign(line).map_or(draft, Err);
            }
            draft = draft.and_then(|draft| draft.with(line?, &self.lines));
        }
        for (cause, doubt) in draft.iter().flat_map(|draft| draft.doubts(&self.lines)) {
            if !self.told.contains(&cause) {
                self.told.push(cause);
                self.warnings.push(doubt);
            }
        }
        Some(draft.and_then(|draft| draft.finish(&self.lines)))
    }
}
