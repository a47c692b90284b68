//! One line of a test suite.

/// A sentence with its expected verdict, and its expected count if one is given.
pub struct Case<'a> {
    pub sentence: &'a str,
    pub accepted: bool,
    pub count: Option<String>,
    /// Whether the answer is written out, and not only shown by a star or its absence.
    pub is_explicit: bool,
}

/// What is wrong with a line, and at which character, counted from 1.
pub struct Malformed {
    pub column: usize,
    pub cause: String,
}

impl<'a> Case<'a> {
    /// The case on a line, unless it is a comment.
    pub fn read(line: &'a str) -> Option<Result<Self, Malformed>> {
        if line.trim_start().starts_with('#') {
            return None;
        }
        let starred = line.trim_start().strip_prefix('*');
        let text = starred.unwrap_or(line);
        let malformed = |offset: usize, cause| {
            let column = line[..line.len() - text.len() + offset].chars().count() + 1;
            Some(Err(Malformed { column, cause }))
        };

        let mut case =
            Self { sentence: text, accepted: starred.is_none(), count: None, is_explicit: false };
        let mut stray = None;
        for (tab, _) in text.match_indices('\t') {
            let column = text[tab + 1..].split('\t').next().unwrap_or_default().trim();
            let sentence = &text[..tab];
            let uncommented = column.split_once(" #").map_or(column, |(answer, _)| answer.trim());
            if let Some((accepted, count)) = answer(uncommented) {
                if starred.is_some() && accepted {
                    let cause = "the line has a `*`, but expects the sentence to be accepted";
                    return malformed(tab + 1, cause.into());
                }
                case = Self { sentence, accepted, count, is_explicit: true };
                break;
            } else if column.starts_with('#') {
                case.sentence = sentence;
                break;
            } else if !column.is_empty() && !sentence.trim().is_empty() {
                stray.get_or_insert((tab + 1, column));
            }
        }
        // Tabs may part words, but stray text would make any sentence ungrammatical.
        if let Some((offset, column)) = stray.filter(|_| !case.accepted) {
            let answers = "a count, `infinite`, `yes` or `no`";
            let cause = format!("`{column}` after a tab is neither {answers}, nor a `#` comment");
            return malformed(offset, cause);
        }
        Some(Ok(case))
    }
}

/// The verdict and the count that `text` stands for.
fn answer(text: &str) -> Option<(bool, Option<String>)> {
    let text = text.to_ascii_lowercase();
    match text.trim_start_matches('0') {
        _ if text == "infinite" => Some((true, Some(text))),
        _ if text == "yes" || text == "no" => Some((text == "yes", None)),
        "" if !text.is_empty() => Some((false, None)),
        "" => None,
        count => {
            count.bytes().all(|byte| byte.is_ascii_digit()).then(|| (true, Some(count.into())))
        }
    }
}
