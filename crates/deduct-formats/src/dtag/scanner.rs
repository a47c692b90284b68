//! The tokens of `.dtag`.

use std::ops::{Deref, DerefMut};

use unicode_normalization::char::is_combining_mark;

use crate::cursor::{Cursor, Scanned, fault};

pub(super) const KEYWORDS: [&str; 10] = [
    "start",
    "start-features",
    "template",
    "tree",
    "family",
    "entry",
    "form",
    "unknown",
    "lowercase-first",
    "spell",
];

pub(super) fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || "_-'.".contains(c) || is_combining_mark(c)
}

pub(super) fn is_atom_char(c: char) -> bool {
    c == '+' || is_name_char(c)
}

/// Whether `text` begins with a keyword that is not the left side of a production.
pub(crate) fn begins_with_declaration(text: &str) -> bool {
    let mut scanner = Scanner(Cursor::new(text));
    scanner.space();
    let keyword = scanner.take_while(is_name_char);
    scanner.blanks();
    KEYWORDS.contains(&keyword)
        && !["->", "\\", "/", "^", "<", ">"].iter().any(|sign| scanner.rest().starts_with(sign))
}

#[derive(Clone, Copy)]
pub(super) struct Scanner<'a>(pub(super) Cursor<'a>);

impl<'a> Deref for Scanner<'a> {
    type Target = Cursor<'a>;

    fn deref(&self) -> &Cursor<'a> {
        &self.0
    }
}

impl DerefMut for Scanner<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl Scanner<'_> {
    /// Skips blanks and a comment, but not the end of the line.
    pub(super) fn blanks(&mut self) {
        self.take_while(|c| c != '\n' && (c.is_whitespace() || c == '\u{feff}'));
        if self.peek() == Some('#') {
            self.skip_line();
        }
    }

    /// Skips blanks, comments and line ends.
    pub(super) fn space(&mut self) {
        self.blanks();
        while self.eat("\n") {
            self.blanks();
        }
    }

    /// Skips the space within a declaration. It stays on its line if the next one opens another, so
    /// that what is missing is missed in the right place.
    pub(super) fn gap(&mut self) {
        self.blanks();
        let mut ahead = *self;
        ahead.space();
        if ahead.offset > self.offset && ahead.peek().is_some() && !ahead.at_keyword() {
            *self = ahead;
        }
    }

    pub(super) fn at_keyword(&self) -> bool {
        KEYWORDS.contains(&{ *self }.take_while(is_name_char))
    }

    /// Skips blanks, and says whether the line ends there.
    pub(super) fn line_ends(&mut self) -> bool {
        self.blanks();
        matches!(self.peek(), None | Some('\n'))
    }

    /// Passes the bare word `keyword` if it comes next.
    pub(super) fn eat_keyword(&mut self, keyword: &str) -> bool {
        let mut ahead = *self;
        let found = ahead.take_while(is_name_char) == keyword;
        if found {
            *self = ahead;
        }
        found
    }

    /// Whether the cursor is at the first word of a line, and that word opens a declaration.
    pub(super) fn at_declaration(&self) -> bool {
        let mut ahead = *self;
        KEYWORDS.contains(&ahead.take_while(is_name_char))
            && ahead.peek().is_none_or(char::is_whitespace)
            && self.begins_line()
    }

    /// A bare name, or any text in backquotes.
    pub(super) fn name(&mut self, what: &str) -> Scanned<String> {
        if self.peek() == Some('`') {
            return self.quoted('`');
        }
        match self.take_while(is_name_char) {
            "" => self.expected(what),
            name => Ok(name.into()),
        }
    }

    pub(super) fn word(&mut self) -> Scanned<String> {
        if self.peek() == Some('"') {
            self.quoted('"')
        } else {
            self.expected("a word in double quotes")
        }
    }

    fn quoted(&mut self, quote: char) -> Scanned<String> {
        let start = self.offset;
        self.bump();
        let mut text = String::new();
        loop {
            text += self.take_while(|c| c != quote && c != '\\' && c != '\n');
            match self.peek() {
                Some('\\') => {
                    let escape = self.offset;
                    self.bump();
                    match self.bump() {
                        Some(c) if c == quote || c == '\\' => text.push(c),
                        Some('n') => text.push('\n'),
                        Some('r') => text.push('\r'),
                        _ => {
                            return fault(
                                escape,
                                format!(
                                    "unknown escape; write \\{quote} for {quote} and \\\\ for \\"
                                ),
                            );
                        }
                    }
                }
                Some(c) if c == quote => break,
                _ => return fault(start, format!("this {quote} is not closed on its line")),
            }
        }
        self.bump();
        Ok(text)
    }
}
