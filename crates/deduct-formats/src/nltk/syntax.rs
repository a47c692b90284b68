//! The syntax of a line: a directive, or a left side with its alternatives.

use unicode_normalization::char::is_combining_mark;

use super::Notation;
use super::lines::{Line, is_space, join};
use super::production::{Production, Symbol};
use crate::Format;
use crate::cursor::{Cursor, Fault, Scanned, fault};
use crate::draft::{Draft, File, Spot};

pub(crate) const FEATURE_GRAMMAR: &str = "an NLTK feature grammar (`.fcfg`), which deduct does not \
    read; write its productions as trees with features in a `.dtag` file, or parse with NLTK";

/// The symbol of the last `%start`, and the productions.
pub(super) fn read<'a>(
    draft: &mut Draft,
    file: &File,
    lines: &'a [Line<'a>],
    notation: Notation,
) -> (Option<Symbol<'a>>, Vec<Production<'a>>) {
    let (mut start, mut productions) = (None, Vec::with_capacity(lines.len()));
    for line in lines {
        let mut scanner = Scanner { draft, file, line, cursor: Cursor::new(line.text()), notation };
        let scanned = match scanner.cursor.eat("%") {
            true => scanner.directive(&mut start),
            false => scanner.productions(&mut productions),
        };
        let Err(Fault { offset, message }) = scanned else { continue };
        // A file in another notation would have the same error on every line.
        let other = match notation_at(&line.text()[offset..]) {
            Some(Notation::Fcfg) => Some(format!("this is {FEATURE_GRAMMAR}")),
            Some(Notation::Pcfg) if notation == Notation::Cfg => {
                Some(format!("a probability needs a PCFG; {}", draft.choice.advice(Format::Pcfg)))
            }
            _ => None,
        };
        if let Some(message) = other {
            draft.error(file.at(line.locate(offset)), message);
            return (None, Vec::new());
        }
        draft.error(file.at(line.locate(offset)), message);
        draft.broken.insert(name(&mut Cursor::new(line.text())).into());
    }
    (start, productions)
}

/// The notation of a text that has a production. Its first probability or features tell which.
pub(crate) fn notation_of(text: &str) -> Option<Notation> {
    if !text.contains("->") {
        return None;
    }
    let is_production = |line: &Line<'_>| {
        let mut cursor = Cursor::new(line.text());
        let (left, rest) = (name(&mut cursor), cursor.rest().trim_start());
        let has_features = notation_at(rest) == Some(Notation::Fcfg) && rest.contains("->");
        !left.is_empty() && (rest.starts_with("->") || has_features)
    };
    let in_brackets = |line: &Line<'_>| {
        let mut cursor = Cursor::new(line.text());
        loop {
            cursor.take_while(|c| !"['\"".contains(c));
            if let Some(notation) = notation_at(cursor.rest()) {
                return Some(notation);
            } else if let quote @ ('\'' | '"') = cursor.bump()? {
                cursor.take_while(|c| c != quote);
                cursor.bump();
            }
        }
    };
    let (lines, _) = join(text);
    let first = lines.iter().position(is_production)?;
    Some(lines[first..].iter().find_map(in_brackets).unwrap_or(Notation::Cfg))
}

/// The notation that `text` shows, if it begins with a probability or with features.
fn notation_at(text: &str) -> Option<Notation> {
    let inside = text.strip_prefix('[')?.split(['[', ']']).next()?.trim();
    let is_switch =
        inside.strip_prefix(['+', '-']).is_some_and(|r| r.starts_with(char::is_alphabetic));
    if inside.contains('=') || is_switch {
        Some(Notation::Fcfg)
    } else {
        inside.parse::<f64>().is_ok().then_some(Notation::Pcfg)
    }
}

/// Python's `\w`, in both `re` and `regex`, since versions of NLTK use either.
fn is_word_char(c: char) -> bool {
    const CONNECTORS: &str = "\u{200c}\u{200d}‿⁀⁔︳︴﹍﹎﹏＿";
    match c.is_ascii() {
        true => c.is_ascii_alphanumeric() || c == '_',
        false => c.is_alphanumeric() || is_combining_mark(c) || CONNECTORS.contains(c),
    }
}

/// Passes the name of a non-terminal, which is empty if none comes next.
fn name<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    if !cursor.peek().is_some_and(|c| is_word_char(c) || c == '/') {
        return "";
    }
    cursor.take_while(|c| match c {
        'A'..='Z' | 'a'..='z' | '_' | '/' | '^' | '<' | '>' | '-' => true,
        _ => is_word_char(c),
    })
}

/// Reads one line. The offsets of its faults are in the line, and those of its symbols in the file.
struct Scanner<'a, 'd> {
    draft: &'d mut Draft,
    file: &'d File,
    line: &'a Line<'a>,
    cursor: Cursor<'a>,
    notation: Notation,
}

impl<'a> Scanner<'a, '_> {
    fn directive(&mut self, start: &mut Option<Symbol<'a>>) -> Scanned<()> {
        self.blanks();
        let offset = self.cursor.offset;
        if self.cursor.take_while(|c| !is_space(c)) != "start" {
            return fault(offset, "unknown directive; the only one is `%start`, as in `%start S`");
        }
        self.blanks();
        let symbol = self.non_terminal("the start symbol")?;
        if self.cursor.peek().is_some() {
            return self.expected("the end of the line after the one start symbol");
        }
        if let Some(earlier) = start.replace(symbol).filter(|&earlier| earlier != symbol) {
            let message = format!("this replaces the start symbol `{}`", earlier.text);
            self.draft.recurring("start again", self.file.at(symbol.offset), "", message);
        }
        Ok(())
    }

    fn productions(&mut self, productions: &mut Vec<Production<'a>>) -> Scanned<()> {
        if self.cursor.peek() == Some('|') {
            return fault(0, "this `|` continues nothing; end the line before it with `\\`");
        } else if self.cursor.peek() == Some(' ') {
            return fault(0, "this `\\` continues an empty line");
        }
        let left = self.non_terminal("a non-terminal")?;
        if !self.cursor.eat("->") {
            return match left.text.find("->") {
                Some(arrow) => fault(arrow, "`->` needs a space before it, or is part of the name"),
                None => self.expected("`->`"),
            };
        }
        productions.push(self.alternative(left)?);
        while self.cursor.eat("|") {
            productions.push(self.alternative(left)?);
        }
        Ok(())
    }

    fn alternative(&mut self, left: Symbol<'a>) -> Scanned<Production<'a>> {
        self.blanks();
        let (offset, mut right, mut probability) = (self.spot().offset, Vec::new(), None);
        loop {
            match self.cursor.peek() {
                None | Some('|') => return Ok(Production { left, right, probability, offset }),
                Some(quote @ ('\'' | '"')) => right.push(self.terminal(quote)?),
                Some('[') if self.notation == Notation::Pcfg => {
                    let spot = self.spot();
                    if probability.replace(self.probability()?).is_some() {
                        let message =
                            "this probability replaces the one before it; is a `|` missing?";
                        self.draft.recurring("probability again", spot, "", message);
                    }
                }
                Some(_) => right.push(self.non_terminal("a non-terminal or a quoted terminal")?),
            }
        }
    }

    fn non_terminal(&mut self, what: &str) -> Scanned<Symbol<'a>> {
        let offset = self.spot().offset;
        let text = name(&mut self.cursor);
        if text.is_empty() {
            return self.expected(what);
        }
        self.blanks();
        Ok(Symbol { text, is_terminal: false, offset })
    }

    fn terminal(&mut self, quote: char) -> Scanned<Symbol<'a>> {
        let (opening, offset) = (self.cursor.offset, self.spot().offset);
        self.cursor.bump();
        let text = self.cursor.take_while(|c| c != quote);
        if self.cursor.bump().is_none() {
            return fault(opening, format!("this {quote} is not closed on its line"));
        }
        self.blanks();
        Ok(Symbol { text, is_terminal: true, offset })
    }

    fn probability(&mut self) -> Scanned<f64> {
        let (opening, spot) = (self.cursor.offset, self.spot());
        self.cursor.bump();
        let text = self.cursor.take_while(|c| c.is_ascii_digit() || ".eE+-".contains(c));
        let number = text.parse::<f64>().ok().filter(|_| !text.starts_with(['+', '-']));
        let Some(probability) = number.filter(|_| self.cursor.eat("]")) else {
            return fault(opening, "expected a probability like `[0.25]`, with no sign or space");
        };
        if probability > 1.0 {
            return fault(opening, format!("the probability {text} is greater than 1"));
        }
        // NLTK prints small probabilities so.
        if text.contains(['e', 'E']) {
            let message = format!("`{text}` is read, though NLTK would refuse its exponent");
            self.draft.recurring("exponent", spot, "", message);
        }
        self.blanks();
        Ok(probability)
    }

    fn blanks(&mut self) {
        self.cursor.take_while(is_space);
    }

    fn spot(&self) -> Spot {
        self.file.at(self.line.locate(self.cursor.offset))
    }

    fn expected<T>(&self, what: &str) -> Scanned<T> {
        let message = match self.cursor.peek() {
            None => format!("expected {what}, found the end of the line"),
            Some('#') => "a comment needs a line of its own, which no `\\` continues".into(),
            Some('\\') => "a `\\` continues a line only at its end, and escapes nothing".into(),
            Some('-') if self.cursor.rest().starts_with("->") => {
                format!("expected {what}, found `->`")
            }
            Some(_) => return self.cursor.expected(what),
        };
        fault(self.cursor.offset, message)
    }
}
