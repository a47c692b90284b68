//! Keeping words and labels as text in each output language.

/// Whether some reader may end a word or a line at `c`. Python does so at some control characters.
pub(crate) fn is_blank(c: char) -> bool {
    c.is_whitespace() || c.is_control()
}

/// For XML and HTML, in text and in attributes.
pub fn escape_xml(text: &str) -> String {
    let escape = |c| match c {
        '&' => "&amp;".into(),
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '"' => "&quot;".into(),
        '\'' => "&#39;".into(),
        // XML has no way to write these.
        '\0'..='\x08' | '\x0b'..='\x1f' | '\u{fffe}' | '\u{ffff}' => "\u{fffd}".into(),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}

/// For a quoted string in Graphviz, which expands entities there too.
pub(crate) fn graphviz(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

/// The symbols of the papers' notations, as mathematics.
const MATH: [(char, &str); 30] = [
    ('⊤', "\\top"),
    ('⊥', "\\bot"),
    ('•', "\\bullet"),
    ('→', "\\rightarrow"),
    ('↓', "\\downarrow"),
    ('◇', "\\diamond"),
    ('⟨', "\\langle"),
    ('⟩', "\\rangle"),
    ('∈', "\\in"),
    ('⊢', "\\vdash"),
    ('…', "\\ldots"),
    ('′', "'"),
    ('ᴮ', "^B"),
    ('ᴹ', "^M"),
    ('ᵀ', "^T"),
    ('|', "|"),
    ('<', "<"),
    ('>', ">"),
    ('α', "\\alpha"),
    ('β', "\\beta"),
    ('γ', "\\gamma"),
    ('δ', "\\delta"),
    ('ε', "\\varepsilon"),
    ('λ', "\\lambda"),
    ('μ', "\\mu"),
    ('ν', "\\nu"),
    ('σ', "\\sigma"),
    ('τ', "\\tau"),
    ('ω', "\\omega"),
    ('\u{fffd}', "?"),
];

/// For LaTeX's text mode. Letters beyond Latin and these symbols need XeLaTeX or LuaLaTeX.
pub(crate) fn latex(text: &str) -> String {
    let escape = |c: char| match c {
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '"' => "\\texttt{\\char34}".into(),
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        // Braces keep these from forming ligatures or optional arguments.
        '-' | '[' | ']' | '`' | '\'' | '*' => format!("{{{c}}}"),
        _ if c.is_control() || c.is_whitespace() => " ".into(),
        _ => MATH
            .iter()
            .find(|symbol| symbol.0 == c)
            .map_or(c.to_string(), |symbol| format!("\\ensuremath{{{}}}", symbol.1)),
    };
    // Two commas would become a low quotation mark.
    text.chars().map(escape).collect::<String>().replace(",,", ",{},{}")
}
