//! Partage's file format.

use std::io::Read;
use std::path::PathBuf;

use deduct_formats::{Diagnostic, Line, Lines};

use crate::{Sentence, Token};

/// A token's trees, and its heads if it has any, must have this much probability together.
const LEAST_TOTAL: f64 = 0.1;

/// Reads sentences as they arrive: a token on each line, and a blank line between sentences.
///
/// A line has, with tabs between them, a number, the word, the heads as `2:0.9|0:0.1`, and then each
/// tree as `(NP (N <>)):0.8`. A sentence with a malformed line is one error, and the sentences after
/// it are still read.
#[derive(Debug)]
pub struct Sentences<R> {
    lines: Lines<R>,
    warnings: Vec<Diagnostic>,
}

impl<R: Read> Sentences<R> {
    /// Reads from `input`. Diagnostics call it `path`.
    pub fn new(input: R, path: impl Into<PathBuf>) -> Self {
        Self { lines: Lines::new(input, path), warnings: Vec::new() }
    }

    /// Takes the warnings so far, which are about the file's encoding.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.warnings)
    }

    fn token(&self, line: &Line, length: usize) -> Result<Token, Diagnostic> {
        let text = line.text();
        let fault = |part: &str, cause: String| {
            self.lines.error(line, part.as_ptr() as usize - text.as_ptr() as usize, cause)
        };
        let weighted = |entry, what: &str| {
            let (value, number) = str::rsplit_once(entry, ':')
                .ok_or_else(|| fault(entry, format!("expected `{what}:probability`")))?;
            let probability =
                number.trim().parse().ok().filter(|probability| (0.0..=1.0).contains(probability));
            Ok::<(&str, f64), _>((
                value,
                probability.ok_or_else(|| {
                    fault(number, format!("expected a probability from 0 to 1, found `{number}`"))
                })?,
            ))
        };
        let fields: Vec<_> = text.split('\t').collect();
        let [_, word, heads, trees @ ..] = &fields[..] else {
            return Err(fault(
                &text[text.len()..],
                "expected a number, a word, heads and trees, with tabs between them".into(),
            ));
        };
        if let Some(cause) = neighbouring_format(&fields) {
            return Err(fault(heads, cause.into()));
        }
        let mut listed = Vec::new();
        for entry in heads.split('|').filter(|entry| !entry.trim().is_empty()) {
            let (head, probability) = weighted(entry, "head")?;
            let position = head.trim().parse().ok().filter(|&head| head <= length);
            let position = position.ok_or_else(|| {
                let sentence = "a blank line ends the sentence";
                fault(
                    head,
                    format!("expected a head from 0 to {length}, found `{head}`; {sentence}"),
                )
            })?;
            // Of two entries for one head, Partage keeps the last.
            listed.retain(|&(earlier, _)| earlier != position);
            listed.push((position, probability));
        }
        let mut token = Token::new(word.trim());
        for (head, probability) in listed {
            token = token.with_head(head, probability);
        }
        for entry in trees.iter().filter(|entry| !entry.trim().is_empty()) {
            let (tree, probability) = weighted(entry, "tree")?;
            token = token.with_tree(
                tree.parse().map_err(|error: crate::SupertagError| {
                    fault(&tree[error.offset..], error.to_string())
                })?,
                probability,
            );
        }
        let too_little = |what, total: f64| {
            format!(
                "the {what} have a probability of {total:.3} together, and need at least {LEAST_TOTAL}"
            )
        };
        match (
            token.heads().iter().fold(0.0, |sum, head| sum + head.1),
            token.trees().iter().fold(0.0, |sum, tree| sum + tree.1),
        ) {
            (total, _) if !token.heads().is_empty() && total < LEAST_TOTAL - 1e-12 => {
                Err(fault(heads, too_little("heads", total)))
            }
            (_, total) if total < LEAST_TOTAL - 1e-12 => {
                Err(fault(trees.first().unwrap_or(heads), too_little("trees", total)))
            }
            _ => Ok(token),
        }
    }
}

/// What a line is, if it has the fields of a format that is easily taken for this one.
fn neighbouring_format(fields: &[&str]) -> Option<&'static str> {
    let is_number = |field: &str| field.trim().parse::<usize>().is_ok();
    let is_tree = |field: &str| field.starts_with('(') && field.trim_end().ends_with(')');
    match *fields {
        [_, _, head, tree] if is_number(head) && is_tree(tree) => Some(
            "this line is a parser's output; input has `head:probability` and `tree:probability`, with `<>` for the word",
        ),
        [_, head, tree, ..] if is_number(head) && is_tree(tree) => Some(
            "this line has a word, a head and bare trees; put the token's number first, and `:probability` after the head and each tree",
        ),
        [_, _, _, tag, _, _, head, _, _, _]
            if !tag.contains("<>") && (is_number(head) || head == "_") =>
        {
            Some("this line is CoNLL, which has no supertags; run a supertagger on it first")
        }
        _ => None,
    }
}

/// Whether the first field of a line is `number`.
fn is_numbered(line: &Line, number: usize) -> bool {
    line.text().split('\t').next().is_some_and(|field| field.trim().parse() == Ok(number))
}

impl<R: Read> Iterator for Sentences<R> {
    type Item = Result<Sentence, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        let is_blank =
            |line: &Result<Line, _>| line.as_ref().is_ok_and(|line| line.text().trim().is_empty());
        let lines: Vec<_> =
            self.lines.by_ref().skip_while(is_blank).take_while(|line| !is_blank(line)).collect();
        let first = lines.first()?.as_ref().map_or(0, Line::number);
        self.warnings.extend(lines.iter().flatten().filter_map(|line| line.warning().cloned()));
        let tokens: Result<Vec<_>, _> = lines
            .iter()
            .map(|line| self.token(line.as_ref().map_err(Clone::clone)?, lines.len()))
            .collect();
        Some(tokens.map(Sentence::new).map(|mut sentence| {
            sentence.line = first;
            let mut numbered = lines.iter().flatten().zip(1..);
            sentence.misnumbered = numbered.position(|(line, number)| !is_numbered(line, number));
            sentence
        }))
    }
}
