//! Sentences as people type them. What is particular to a language comes from the grammar.

use crate::grammar::{Grammar, Placement, Spelling};
use crate::text::{Input, spellings};

/// No more pieces than this are split off either end of a word.
const MOST_PIECES: usize = 8;
/// The most characters in a mark, and in a clitic, that is split off without being declared.
const LONGEST_MARK: usize = 3;
const LONGEST_CLITIC: usize = 12;

const STOPS: [&str; 3] = [".", "?", "!"];
const APOSTROPHES: [char; 2] = ['\'', '’'];
/// What joins a clitic to its host.
const JOINERS: [char; 3] = ['\'', '’', '-'];

impl Grammar {
    /// Splits `text` at white space, applies the grammar's [`Spelling`]s, and splits the words that
    /// the grammar lacks.
    ///
    /// Such a word loses punctuation and clitics at both ends, as far as the grammar knows or spells
    /// those pieces, until it is a known word. A clitic is a known word that an apostrophe or a hyphen
    /// joins to its host, such as `'ll`, `n't`, `l'` or `-il`. Only an [infix](Placement::Infix)
    /// splits a word in the middle, so `buy-out` and `3.5` stay whole. A curly apostrophe or quote
    /// counts as a straight one if only that is known.
    pub fn tokenize(&self, text: &str) -> Input {
        let mut tokenizer = Tokenizer { grammar: self, tokens: Vec::new(), has_word: false };
        let mut chunks = text.split_whitespace().peekable();
        while let Some(chunk) = chunks.next() {
            tokenizer.chunk(chunk, chunks.peek().is_none());
        }
        Input::from_tokens(tokenizer.tokens)
    }

    /// The indexes of the tokens of `input` that the grammar does not know.
    pub fn unknown_tokens(&self, input: &Input) -> Vec<usize> {
        input
            .tokens()
            .enumerate()
            .filter(|&(index, token)| !self.knows_at(token, input.is_first(index)))
            .map(|(index, _)| index)
            .collect()
    }

    fn knows_at(&self, token: &str, is_first: bool) -> bool {
        spellings(self, token, is_first).any(|spelling| self.knows(&spelling))
    }

    /// The tokens of the last spelling of `typed` with this placement.
    fn spelled(&self, typed: &str, placement: Placement) -> Option<&[String]> {
        let numbers = self.tables().spellings.get(typed)?;
        let mut declared = numbers.iter().map(|&number| &self.spellings()[number]);
        declared.rfind(|spelling| spelling.placement() == placement).map(Spelling::tokens)
    }

    /// The tokens of a spelling of `typed` that is bound to neither end of a word.
    fn spelled_whole(&self, typed: &str) -> Option<&[String]> {
        self.spelled(typed, Placement::Word).or_else(|| self.spelled(typed, Placement::Infix))
    }
}

/// Punctuation or a clitic that can come off one end of a word.
struct Piece<'a> {
    typed: &'a str,
    tokens: Vec<String>,
    /// Whether it is in capitals, so that those of its host are to be ignored, as in `DON'T`.
    lowers_host: bool,
}

struct Tokenizer<'a> {
    grammar: &'a Grammar,
    tokens: Vec<String>,
    /// Whether anything but punctuation has been read.
    has_word: bool,
}

impl Tokenizer<'_> {
    /// Adds the tokens of text without white space.
    fn chunk(&mut self, mut chunk: &str, is_last: bool) {
        if let Some(tokens) = self.word(chunk, self.tokens.len()) {
            return self.push_word(chunk, tokens, is_last);
        }
        while let Some((start, infix)) = self.infix(chunk) {
            self.split(&chunk[..start], false);
            self.tokens.extend(infix.tokens);
            chunk = &chunk[start + infix.typed.len()..];
        }
        self.split(chunk, is_last);
    }

    /// Takes as few pieces off `text` as leave a known word, or else all that come off.
    fn split(&mut self, text: &str, is_last: bool) {
        if text.is_empty() {
            return;
        }
        let (prefixes, suffixes) = (self.prefixes(text), self.suffixes(text));
        let length = |pieces: &[Piece<'_>]| pieces.iter().map(|piece| piece.typed.len()).sum();
        let host = |(a, b): (usize, usize)| {
            let (start, cut): (usize, usize) = (length(&prefixes[..a]), length(&suffixes[..b]));
            text.get(start..text.len() - cut).unwrap_or_default()
        };
        let splits = (0..=prefixes.len())
            .flat_map(|a| (0..=suffixes.len()).map(move |b| (a, b)))
            .filter(|&split| !host(split).is_empty());
        let known = splits
            .clone()
            .filter_map(|(a, b)| {
                Some(((a, b), self.host(host((a, b)), &prefixes[..a], &suffixes[..b])?))
            })
            .min_by_key(|&((a, b), _)| a + b);
        let ((a, b), tokens) = known.unwrap_or_else(|| {
            let (mut a, mut b) = splits.max_by_key(|&(a, b)| a + b).unwrap_or_default();
            if self.grammar.unknown_category().is_some() {
                if a > 0 && belongs_to_number(prefixes[a - 1].typed, host((a, b))) {
                    a -= 1;
                }
                let ends_sentence = is_last && b == 1;
                if b > 0 && !ends_sentence && is_initials(host((a, b - 1))) {
                    b -= 1;
                }
            }
            ((a, b), vec![host((a, b)).into()])
        });
        self.tokens.extend(prefixes[..a].iter().flat_map(|piece| piece.tokens.clone()));
        self.push_word(host((a, b)), tokens, is_last && b == 0);
        self.tokens.extend(suffixes[..b].iter().rev().flat_map(|piece| piece.tokens.clone()));
    }

    fn push_word(&mut self, typed: &str, tokens: Vec<String>, is_last: bool) {
        // The stop of an abbreviation also ends the sentence, so a spelling must not swallow it.
        let lost_stop = is_last
            && typed.ends_with('.')
            && !is_punctuation(typed)
            && !tokens.last().is_some_and(|token| token.ends_with('.'));
        self.has_word |= !is_punctuation(typed);
        self.tokens.extend(tokens);
        if lost_stop && self.grammar.knows(".") {
            self.tokens.push(".".into());
        }
    }

    /// The tokens of a whole word at `index`, if the grammar knows or spells it.
    fn word(&self, typed: &str, index: usize) -> Option<Vec<String>> {
        let grammar = self.grammar;
        let as_written = |form: &str| match grammar.spelled_whole(form) {
            Some(tokens) => Some(tokens.to_vec()),
            None if grammar.knows_at(form, index == 0) => Some(vec![form.into()]),
            None => self.lone_affix(form).map(<[_]>::to_vec),
        };
        as_written(typed).or_else(|| as_written(&straight(typed))).or_else(|| {
            grammar.spelled(&straight(typed).to_lowercase(), Placement::Word).map(<[_]>::to_vec)
        })
    }

    /// An affix with space on both sides. A quote closes if the last of its kind opened.
    fn lone_affix(&self, typed: &str) -> Option<&[String]> {
        let opening = self.grammar.spelled(typed, Placement::Prefix);
        let closing = self.grammar.spelled(typed, Placement::Suffix);
        let (Some(opening), Some(closing)) = (opening, closing) else { return opening.or(closing) };
        let last = self.tokens.iter().rfind(|t| opening.contains(t) || closing.contains(t));
        Some(if last.is_some_and(|token| opening.contains(token)) { closing } else { opening })
    }

    /// The tokens of a word between these pieces, which decide whether its capitals are significant.
    fn host(&self, typed: &str, before: &[Piece<'_>], after: &[Piece<'_>]) -> Option<Vec<String>> {
        let preceding = || self.tokens.iter().chain(before.iter().flat_map(|piece| &piece.tokens));
        let index =
            self.tokens.len() + before.iter().map(|piece| piece.tokens.len()).sum::<usize>();
        if let Some(tokens) = self.word(typed, index) {
            return Some(tokens);
        }
        let mut forms = Vec::new();
        if !self.has_word
            || preceding().next_back().is_some_and(|token| self.precedes_capital(token))
        {
            forms.extend(spellings(self.grammar, &straight(typed), true).map(String::from));
        }
        if after.iter().any(|piece| piece.lowers_host) {
            forms.push(typed.to_lowercase());
        }
        forms.into_iter().find(|form| self.grammar.knows(form)).map(|form| vec![form])
    }

    /// Whether a sentence can begin after `token`: it ends one, or opens a quotation.
    fn precedes_capital(&self, token: &String) -> bool {
        STOPS.contains(&token.as_str())
            || self.grammar.spellings().iter().any(|spelling| {
                spelling.placement() == Placement::Prefix
                    && is_punctuation(spelling.typed())
                    && spelling.tokens().last() == Some(token)
            })
    }

    /// The first infix of `text`, and where it starts. Of several that start there, the longest.
    fn infix<'t>(&self, text: &'t str) -> Option<(usize, Piece<'t>)> {
        let spellings = self.grammar.spellings().iter();
        let infixes: Vec<_> = spellings
            .filter(|spelling| spelling.placement() == Placement::Infix)
            .filter(|spelling| !spelling.typed().is_empty())
            .collect();
        // Leading punctuation comes off as prefixes, so that a quote in it opens.
        text.char_indices().skip_while(|(_, c)| !c.is_alphanumeric()).find_map(|(start, _)| {
            let here = infixes.iter().filter(|infix| text[start..].starts_with(infix.typed()));
            let infix = here.max_by_key(|infix| infix.typed().len())?;
            let typed = &text[start..start + infix.typed().len()];
            Some((start, Piece { typed, tokens: infix.tokens().to_vec(), lowers_host: false }))
        })
    }

    /// The pieces that come off the beginning of `text`, outermost first.
    fn prefixes<'t>(&self, mut text: &'t str) -> Vec<Piece<'t>> {
        let mut pieces = Vec::new();
        while pieces.len() < MOST_PIECES {
            let index = self.tokens.len() + pieces.len();
            let ends = text.char_indices().skip(1).take(self.longest_piece());
            let found = ends.filter_map(|(end, _)| {
                let typed = &text[..end];
                self.declared(typed, Placement::Prefix)
                    .or_else(|| self.mark(typed))
                    .or_else(|| typed.ends_with(JOINERS).then(|| self.clitic(typed, index))?)
            });
            let Some(longest) = found.last() else { break };
            text = &text[longest.typed.len()..];
            pieces.push(longest);
        }
        pieces
    }

    /// The pieces that come off the end of `text`, outermost first.
    fn suffixes<'t>(&self, mut text: &'t str) -> Vec<Piece<'t>> {
        let mut pieces = Vec::new();
        while pieces.len() < MOST_PIECES
            && let Some(piece) = self.suffix(text)
        {
            text = &text[..text.len() - piece.typed.len()];
            pieces.push(piece);
        }
        pieces
    }

    fn suffix<'t>(&self, text: &'t str) -> Option<Piece<'t>> {
        let starts = text.char_indices().rev().take(self.longest_piece());
        let endings = starts.filter(|&(start, _)| start > 0).map(|(start, _)| &text[start..]);
        let plain = endings.clone().filter_map(|typed| {
            self.declared(typed, Placement::Suffix)
                .or_else(|| self.mark(typed))
                .or_else(|| typed.starts_with(JOINERS).then(|| self.clitic(typed, 1))?)
        });
        let leaves_known_host = |piece: &Piece<'_>| {
            let host = &text[..text.len() - piece.typed.len()];
            let host = host.trim_start_matches(|c: char| !c.is_alphanumeric());
            self.host(host, &[], std::slice::from_ref(piece)).is_some()
        };
        match plain.last() {
            Some(piece) if is_punctuation(piece.typed) || leaves_known_host(&piece) => Some(piece),
            // Nothing shows where a clitic such as `n't` begins, except that the rest is a word.
            plain => endings
                .filter(|typed| typed.contains(APOSTROPHES))
                .filter_map(|typed| self.clitic(typed, 1))
                .find(leaves_known_host)
                .or(plain),
        }
    }

    fn longest_piece(&self) -> usize {
        let declared = self.grammar.spellings().iter().map(|spelling| spelling.typed().len());
        declared.fold(LONGEST_CLITIC, usize::max)
    }

    /// `typed` as an affix that the grammar spells.
    fn declared<'t>(&self, typed: &'t str, side: Placement) -> Option<Piece<'t>> {
        let spelled = |form: &str| {
            let as_mark = || self.grammar.spelled_whole(form).filter(|_| is_punctuation(form));
            self.grammar.spelled(form, side).or_else(as_mark)
        };
        let tokens = spelled(typed).or_else(|| spelled(&straight(typed).to_lowercase()))?;
        Some(Piece { typed, tokens: tokens.to_vec(), lowers_host: !is_punctuation(typed) })
    }

    /// `typed` as punctuation that the grammar knows.
    fn mark<'t>(&self, typed: &'t str) -> Option<Piece<'t>> {
        if !is_punctuation(typed) || typed.chars().count() > LONGEST_MARK {
            return None;
        }
        let token = [typed.into(), straight(typed)].into_iter().find(|t| self.grammar.knows(t))?;
        Some(Piece { typed, tokens: vec![token], lowers_host: false })
    }

    /// `typed` as a clitic that the grammar knows at `index`.
    fn clitic<'t>(&self, typed: &'t str, index: usize) -> Option<Piece<'t>> {
        if is_punctuation(typed) {
            return None;
        }
        let forms = [typed.into(), straight(typed), straight(typed).to_lowercase()];
        let token = forms.into_iter().find(|form| self.grammar.knows_at(form, index == 0))?;
        let lowers_host = straight(&token) != straight(typed);
        Some(Piece { typed, tokens: vec![token], lowers_host })
    }
}

fn straight(text: &str) -> String {
    text.replace(['‘', '’'], "'").replace(['“', '”'], "\"")
}

fn is_punctuation(text: &str) -> bool {
    !text.contains(char::is_alphanumeric)
}

/// Whether `mark` is part of the number that follows it, as in `-5`, `.5` and `'90s`.
fn belongs_to_number(mark: &str, rest: &str) -> bool {
    let digits = rest.chars().take_while(char::is_ascii_digit).count();
    match mark {
        "-" | "." => digits > 0,
        "'" | "’" => digits == 2,
        _ => false,
    }
}

/// Whether `word` is like `J.`, `U.S.` or `Ph.D.`.
fn is_initials(word: &str) -> bool {
    let Some(letters) = word.strip_suffix('.') else { return false };
    let is_short =
        |part: &str| matches!(part.chars().count(), 1 | 2) && part.chars().all(char::is_alphabetic);
    if letters.contains('.') {
        letters.split('.').all(is_short)
    } else {
        letters.chars().count() == 1 && letters.chars().all(char::is_uppercase)
    }
}
