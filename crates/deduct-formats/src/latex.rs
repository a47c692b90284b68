//! Whole LaTeX documents, with the fonts that their letters need.

use std::collections::BTreeSet;

use unicode_normalization::UnicodeNormalization;

/// Combining accents, and the commands that set them.
const ACCENTS: [(char, &str); 15] = [
    ('\u{300}', "`"),
    ('\u{301}', "'"),
    ('\u{302}', "^"),
    ('\u{303}', "~"),
    ('\u{304}', "="),
    ('\u{306}', "u"),
    ('\u{307}', "."),
    ('\u{308}', "\""),
    ('\u{30a}', "r"),
    ('\u{30b}', "H"),
    ('\u{30c}', "v"),
    ('\u{323}', "d"),
    ('\u{327}', "c"),
    ('\u{328}', "k"),
    ('\u{331}', "b"),
];

/// `preamble` has the class and the packages that `body` needs.
pub(crate) fn document(preamble: &str, body: &str) -> String {
    // pdfLaTeX knows the accented letters up to Latin Extended-A, and only some of the later ones.
    let later: BTreeSet<_> = body.chars().filter(|&c| c > '\u{17f}').collect();
    let declarations: String = later.into_iter().filter_map(declaration).collect();
    format!(
        "{preamble}\\usepackage{{iftex}}\n\\ifPDFTeX\n  \\usepackage[T1]{{fontenc}}\n  \
         \\IfFileExists{{lmodern.sty}}{{\\usepackage{{lmodern}}}}{{}}\n{declarations}\
         \\else\n  \\usepackage{{fontspec}}\n\\fi\n\\begin{{document}}\n{body}\\end{{document}}\n"
    )
}

/// Tells pdfLaTeX how to build `letter` from a plain one and accents, if it can be.
fn declaration(letter: char) -> Option<String> {
    let mut parts = letter.nfd();
    let mut built = parts.next().filter(char::is_ascii_alphabetic)?.to_string();
    for part in parts {
        let (_, command) = ACCENTS.iter().find(|accent| accent.0 == part)?;
        built = format!("\\{command}{{{built}}}");
    }
    Some(format!("  \\DeclareUnicodeCharacter{{{:04X}}}{{{built}}}\n", u32::from(letter)))
}
