//! Errors and warnings about files.

use std::fmt;
use std::path::{Path, PathBuf};

use unicode_width::UnicodeWidthStr;

/// How many characters of a long line are shown on either side of the fault.
const CONTEXT: usize = 60;

/// An error or a warning, at a place in a file.
///
/// It is written as `FILE:LINE:COLUMN: error: cause`, followed by the line itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub(crate) is_error: bool,
    path: PathBuf,
    line: usize,
    column: usize,
    message: String,
    /// The line, split at the column.
    excerpt: (String, String),
}

impl Diagnostic {
    /// An error at line `line`, between the line's parts `before` and `after`.
    pub(crate) fn error(
        path: &Path,
        line: usize,
        (before, after): (&str, &str),
        message: String,
    ) -> Self {
        let column = before.chars().count() + 1;
        let visible = |c: char| if c.is_control() { ' ' } else { c };
        let before = before.chars().skip(column.saturating_sub(CONTEXT + 1)).map(visible).collect();
        let after = after.chars().take(CONTEXT).map(visible).collect();
        Self { is_error: true, path: path.into(), line, column, message, excerpt: (before, after) }
    }

    /// An error about a file as a whole.
    pub(crate) fn of_file(path: &Path, message: impl Into<String>) -> Self {
        Self::error(path, 1, ("", ""), message.into())
    }

    pub(crate) fn into_warning(self) -> Self {
        Self { is_error: false, ..self }
    }

    /// Whether this is an error, and not a warning.
    pub fn is_error(&self) -> bool {
        self.is_error
    }

    /// The file.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column, counted in characters from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// The cause.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { path, line, column, message, excerpt: (before, after), .. } = self;
        write!(
            f,
            "{}:{line}:{column}: {}: {message}",
            path.display(),
            if self.is_error { "error" } else { "warning" }
        )?;
        if before.trim().is_empty() && after.trim().is_empty() {
            return Ok(());
        }
        write!(
            f,
            "\n  | {}\n  | {:indent$}^",
            format!("{before}{after}").trim_end(),
            "",
            indent = before.width()
        )
    }
}

/// A file could not be read, or is not well-formed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl ReadError {
    /// Every error that was found, in the order of the files. There is at least one. If no
    /// start tree is left, warnings about the entries that were skipped come with them.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl From<Diagnostic> for ReadError {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostics: vec![diagnostic] }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            &self.diagnostics.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n"),
        )
    }
}

impl std::error::Error for ReadError {}

impl std::error::Error for Diagnostic {}
