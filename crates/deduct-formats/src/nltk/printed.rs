//! Grammars as NLTK prints them, with labels that its own notation cannot hold.

use foldhash::{HashMap, HashSet};

use super::lines::is_space;
use super::syntax::{is_name, is_word_char, notation_at};

/// The next step for a file that may be printed, but does not show it.
pub(super) const ADVICE: &str = "if NLTK printed this, keep the line `Grammar with …` that \
    `print(grammar)` begins with, or use `Grammar.from_nltk` in Python";

/// The line `Grammar with 3 productions (start state = S)`.
pub(super) struct Heading<'a> {
    pub(super) productions: usize,
    pub(super) start: &'a str,
    /// Where the start symbol is in the line.
    pub(super) offset: usize,
}

impl<'a> Heading<'a> {
    pub(super) fn read(line: &'a str) -> Option<Self> {
        let rest = line.strip_prefix("Grammar with ")?;
        let (count, rest) = rest.split_once(" productions (start state = ")?;
        let start = rest.strip_suffix(')').filter(|start| !start.is_empty())?;
        Some(Self { productions: count.parse().ok()?, start, offset: line.len() - rest.len() })
    }
}

/// What shows that a text was printed. No text that NLTK reads shows any of it.
pub(super) struct Printed<'a> {
    pub(super) has_heading: bool,
    /// The left sides that are no names in NLTK's notation, such as `PRP$`, `''` and `#`.
    labels: HashSet<&'a str>,
}

impl<'a> Printed<'a> {
    pub(super) fn of(text: &'a str) -> Self {
        let lines = || text.split('\n').map(|line| line.trim_matches(is_space));
        let has_heading = lines().any(|line| Heading::read(line).is_some());
        let mut printed = Self { has_heading, labels: HashSet::default() };
        // `# -> '#'` is a comment, until a production uses that label.
        let mut comments = HashMap::<_, Vec<_>>::default();
        for (label, line) in lines().filter_map(|line| Some((odd_left_side(line)?, line))) {
            match label.starts_with('#') {
                true => comments.entry(label).or_default().push(line),
                false => _ = printed.labels.insert(label),
            }
        }
        if comments.is_empty() {
            return printed;
        }
        let mut open: Vec<_> = lines().filter(|line| !line.starts_with('#')).collect();
        while let Some(line) = open.pop() {
            // In NLTK's own notation, a `#` after a quote may be part of a terminal.
            let end = line.find(['\'', '"']).filter(|_| !printed.is_shown()).unwrap_or(line.len());
            for field in line[..end].split(is_space) {
                if let Some(productions) = comments.remove(field) {
                    printed.labels.insert(field);
                    open.extend(productions);
                }
            }
        }
        printed
    }

    pub(super) fn is_shown(&self) -> bool {
        self.has_heading || !self.labels.is_empty()
    }

    /// Whether `line` is a production, though it may begin like a comment or a directive.
    pub(super) fn defines_label(&self, line: &str) -> bool {
        odd_left_side(line).is_some_and(|label| self.labels.contains(label))
    }

    /// The label that `text` begins with, if only a printed grammar has such a one.
    pub(super) fn label<'t>(&self, text: &'t str) -> Option<&'t str> {
        let field = text.split(is_space).next().filter(|_| self.is_shown())?;
        let is_syntax = field.starts_with(['\'', '"', '[', '|']) || field.starts_with("->");
        let is_undefined = self.has_heading && !is_syntax && is_odd(field);
        (self.labels.contains(field) || is_undefined).then_some(field)
    }
}

fn odd_left_side(line: &str) -> Option<&str> {
    let (left, rest) = line.split_once(is_space)?;
    (is_odd(left) && rest.trim_start_matches(is_space).starts_with("->")).then_some(left)
}

/// Whether `field` is no name, but can be a label: it is visible, and no terminal, and has neither
/// features nor a probability.
fn is_odd(field: &str) -> bool {
    let is_visible =
        |c: char| c.is_ascii_graphic() || is_word_char(c) || c.escape_debug().len() == 1;
    let is_quoted = |quote| {
        let inside = field.strip_prefix(quote).and_then(|rest| rest.strip_suffix(quote));
        inside.is_some_and(|inside| !inside.is_empty() && !inside.contains(quote))
    };
    // `$[` is a tag of German treebanks.
    let opens_notation =
        |at: usize| !field[..at].ends_with('$') && notation_at(&field[at..]).is_some();
    !field.is_empty()
        && !is_name(field)
        && field.chars().all(is_visible)
        && !['\'', '"'].into_iter().any(is_quoted)
        && !field.match_indices('[').any(|(at, _)| opens_notation(at))
}
