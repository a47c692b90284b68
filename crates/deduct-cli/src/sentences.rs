//! Lines of sentences, told apart from the files that are taken for them.

use std::io::Read;
use std::path::PathBuf;

use deduct_parsers::{Diagnostic, Line, Lines};

use crate::exit::tell;

const CONLL: &str = "this is CoNLL-U or another CoNLL format, with one token a line; \
    give one sentence a line, which `sed -n 's/^# text = //p'` makes of CoNLL-U";
const SUPERTAGS: &str = "this is a supertagger's output, which `deduct supertags` parses";

/// The lines of a corpus, with their warnings told. A file of tokens ends at an error that names it.
pub fn sentences(
    input: impl Read,
    path: PathBuf,
) -> impl Iterator<Item = Result<Line, Diagnostic>> {
    let is_conllu = path.to_string_lossy().trim_end_matches(".gz").ends_with(".conllu");
    let mut lines = Some(Lines::new(input, &path));
    let mut is_first = true;
    std::iter::from_fn(move || {
        let line = match lines.as_mut()?.next()? {
            Ok(line) => line,
            error => return Some(error),
        };
        line.warning().into_iter().for_each(tell);
        let text = line.text();
        if is_conllu && text.starts_with('#') {
            return Some(Err(lines.take()?.error(&line, 0, CONLL)));
        }
        if is_first && !is_blank(&line) && !text.starts_with('#') {
            is_first = false;
            if let Some(cause) = token_format(text) {
                return Some(Err(lines.take()?.error(&line, 0, cause)));
            }
            let place = format_args!("{}:{}:1", path.display(), line.number());
            if let Some(format) = markup(text.trim()) {
                let advice = "each line is parsed as a sentence, so take the text out first";
                tell(format_args!("{place}: warning: this looks like {format}; {advice}"));
            } else if is_arc(text) {
                let advice = "`deduct parse --input lattice` reads those";
                tell(format_args!("{place}: warning: this looks like a lattice; {advice}"));
            }
        }
        Some(Ok(line))
    })
}

pub fn is_blank(line: &Line) -> bool {
    line.text().trim().is_empty()
}

/// What to say if `line` is the first token of a sentence in columns.
fn token_format(line: &str) -> Option<&'static str> {
    let columns: Vec<_> = line.split('\t').collect();
    let is_first_token = columns[0] == "1" || columns[0].starts_with("1-");
    let is_head = |column: &str| column == "_" || column.parse::<usize>().is_ok();
    match columns[..] {
        _ if !is_first_token => None,
        [_, _, _, .., last] if last.starts_with('(') && last.contains("<>") => Some(SUPERTAGS),
        [_, _, _, _, _, _, head, _, _, _] if is_head(head) => Some(CONLL),
        _ => None,
    }
}

/// A grammar could have such sentences, so these are only warned of.
fn markup(line: &str) -> Option<&'static str> {
    let labels_open =
        line.split_whitespace().filter(|word| word.len() > 1 && word.starts_with('('));
    if line.starts_with("<?xml") || line.starts_with("<!DOCTYPE") {
        Some("XML or HTML")
    } else if line.starts_with("{\"") && line.contains("\":") {
        Some("JSON")
    } else if line.starts_with('(') && line.ends_with("))") && labels_open.count() > 1 {
        Some("a treebank's brackets")
    } else {
        None
    }
}

/// Whether `line` is like `0 1 word 0.5`. A grammar of digits or sums has no such word.
fn is_arc(line: &str) -> bool {
    let fields: Vec<_> = line.split_whitespace().take(5).collect();
    let [from, to, word, cost @ ..] = &fields[..] else { return false };
    [from, to].iter().all(|state| state.parse::<u64>().is_ok())
        && word.contains(char::is_alphabetic)
        && cost.len() <= 1
        && cost.iter().all(|cost| cost.parse::<f64>().is_ok())
}
