//! The escapes of Python's `repr`, with which NLTK prints terminals.

use crate::compose;

/// The string that `repr` writes as `text`, or else the offset of a backslash that begins no escape.
pub(super) fn unescape(text: &str) -> Result<String, usize> {
    let (mut word, mut rest) = (String::new(), text);
    while let Some((plain, escaped)) = rest.split_once('\\') {
        let (letter, length) = escape(escaped).ok_or(text.len() - escaped.len() - 1)?;
        word.push_str(plain);
        word.push(letter);
        rest = &escaped[length..];
    }
    Ok(compose(word + rest))
}

/// The character that `text` begins to describe after a backslash, and the bytes that this takes.
fn escape(text: &str) -> Option<(char, usize)> {
    let digits = match text.chars().next()? {
        same @ ('\\' | '\'' | '"') => return Some((same, 1)),
        'n' => return Some(('\n', 1)),
        'r' => return Some(('\r', 1)),
        't' => return Some(('\t', 1)),
        'x' => 2,
        'u' => 4,
        'U' => 8,
        _ => return None,
    };
    let code = text.get(1..=digits).filter(|code| !code.starts_with('+'))?;
    Some((char::from_u32(u32::from_str_radix(code, 16).ok()?)?, 1 + digits))
}
