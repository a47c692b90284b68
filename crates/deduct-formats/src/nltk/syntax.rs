//! The syntax of a line: a directive, or a left side with its alternatives.

use unicode_normalization::char::is_combining_mark;

use super::escapes::unescape;
use super::lines::{Line, is_space, join};
use super::printed::{ADVICE, Heading, Printed};
use super::production::{Production, Symbol};
use super::{EMPTY, Notation};
use crate::Format;
use crate::cursor::{Cursor, Fault, Scanned, fault};
use crate::draft::{Draft, File, Spot};
use crate::epsilon::is_epsilon;

pub(crate) const FEATURE_GRAMMAR: &str = "an NLTK feature grammar (`.fcfg`), which deduct does not \
    read; write its productions as trees with features in a `.dtag` file, or parse with NLTK";

/// The symbol of the last `%start` or heading, and the productions.
pub(super) fn read<'a>(
    draft: &mut Draft,
    file: &File,
    lines: &'a [Line<'a>],
    notation: Notation,
    printed: &Printed<'_>,
) -> (Option<Symbol<'a>>, Vec<Production<'a>>) {
    let (mut start, mut productions) = (None, Vec::with_capacity(lines.len()));
    let mut announced = None;
    for line in lines {
        let cursor = Cursor::new(line.text());
        let mut scanner = Scanner { draft, file, line, cursor, notation, printed };
        if let Some(heading) = Heading::read(line.text()) {
            announced = Some((heading.productions, scanner.spot()));
            scanner
                .set_start(&mut start, Symbol::label(heading.start, line.locate(heading.offset)));
            continue;
        }
        let scanned = match !printed.defines_label(line.text()) && scanner.cursor.eat("%") {
            true => scanner.directive(&mut start),
            false => scanner.productions(&mut productions),
        };
        let Err(Fault { offset, mut message }) = scanned else { continue };
        if !printed.is_shown()
            && line.text()[..offset].contains("\\'")
            && !message.ends_with(ADVICE)
        {
            message += &format!("; a terminal has no escapes; {ADVICE}");
        }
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
        let left = printed.label(line.text());
        draft.broken.insert(left.unwrap_or_else(|| name(&mut Cursor::new(line.text()))).into());
    }
    if let Some((count, spot)) = announced.filter(|&(count, _)| count != productions.len()) {
        let found = productions.len();
        draft
            .warning(spot, format!("this announces {count} productions, but the file has {found}"));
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
        Heading::read(line.text()).is_some()
            || (!left.is_empty() && (rest.starts_with("->") || has_features))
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
    let (lines, _) = join(text, &Printed::of(text));
    let first = lines.iter().position(is_production)?;
    Some(lines[first..].iter().find_map(in_brackets).unwrap_or(Notation::Cfg))
}

/// The notation that `text` shows, if it begins with a probability or with features.
pub(super) fn notation_at(text: &str) -> Option<Notation> {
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
pub(super) fn is_word_char(c: char) -> bool {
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

pub(super) fn is_name(text: &str) -> bool {
    name(&mut Cursor::new(text)).len() == text.len()
}

/// Reads one line. The offsets of its faults are in the line, and those of its symbols in the file.
struct Scanner<'a, 'd> {
    draft: &'d mut Draft,
    file: &'d File,
    line: &'a Line<'a>,
    cursor: Cursor<'a>,
    notation: Notation,
    printed: &'d Printed<'d>,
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
        self.set_start(start, symbol);
        Ok(())
    }

    fn set_start(&mut self, start: &mut Option<Symbol<'a>>, symbol: Symbol<'a>) {
        if let Some(earlier) = start.replace(symbol).filter(|&earlier| earlier != symbol) {
            let message = format!("this replaces the start symbol `{}`", earlier.text);
            self.draft.recurring("start again", self.file.at(symbol.offset), "", message);
        }
    }

    fn productions(&mut self, productions: &mut Vec<Production<'a>>) -> Scanned<()> {
        if self.cursor.peek() == Some('|') && !self.printed.defines_label(self.line.text()) {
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
            if let Some(label) = self.printed_label() {
                right.push(label);
                continue;
            }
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
        if let Some(label) = self.printed_label() {
            return Ok(label);
        }
        let offset = self.spot().offset;
        let text = name(&mut self.cursor);
        if text.is_empty() {
            return self.expected(what).map_err(|fault| self.with_advice(fault));
        }
        self.blanks();
        Ok(Symbol::label(text, offset))
    }

    /// Adds what may have been meant by the symbol that comes next.
    fn with_advice(&self, mut fault: Fault) -> Fault {
        let field =
            self.cursor.rest().split(|c| is_space(c) || c == '|').next().unwrap_or_default();
        if is_epsilon(field) {
            fault.message += &format!("; {EMPTY}");
        } else if field.starts_with(|c| "$,.:;`+@*=(<-".contains(c))
            && !field.starts_with("->")
            && !self.printed.has_heading
        {
            fault.message += &format!("; {ADVICE}");
        }
        fault
    }

    /// Passes a label that only a printed grammar has, if one comes next.
    fn printed_label(&mut self) -> Option<Symbol<'a>> {
        // Such a label stands between spaces. To look elsewhere would take quadratic time.
        let before = &self.line.text()[..self.cursor.offset];
        let text = (before.is_empty() || before.ends_with(is_space)).then(|| self.cursor.rest());
        let (text, spot) = (self.printed.label(text?)?, self.spot());
        if !self.printed.has_heading && self.cursor.offset == 0 {
            let message = format!(
                "NLTK would refuse the label `{text}`, so the file is read as NLTK prints productions"
            );
            self.draft.recurring("printed label", spot, text, message);
        }
        self.cursor.eat(text);
        self.blanks();
        Some(Symbol::label(text, spot.offset))
    }

    fn terminal(&mut self, quote: char) -> Scanned<Symbol<'a>> {
        let (opening, offset) = (self.cursor.offset, self.spot().offset);
        self.cursor.bump();
        let is_printed = self.printed.is_shown();
        loop {
            self.cursor.take_while(|c| c != quote && !(is_printed && c == '\\'));
            match self.cursor.bump() {
                None => return fault(opening, format!("this {quote} is not closed on its line")),
                Some('\\') => _ = self.cursor.bump(),
                Some(_) => break,
            }
        }
        let text = &self.line.text()[opening + 1..self.cursor.offset - 1];
        match text.contains('\\').then(|| unescape(text)) {
            Some(Err(at)) if is_printed => {
                let message =
                    "in a printed grammar a `\\` begins an escape; write `\\\\` for itself";
                return fault(opening + 1 + at, message);
            }
            Some(Ok(_)) if !is_printed => {
                let message = format!(
                    "`{text}` is read with every backslash, since a terminal has no escapes; {ADVICE}"
                );
                self.draft.recurring("escape", self.file.at(offset), text, message);
            }
            _ => {}
        }
        self.blanks();
        Ok(Symbol { text, is_terminal: true, is_escaped: is_printed, offset })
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
        if text.contains(['e', 'E']) && !self.printed.is_shown() {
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
