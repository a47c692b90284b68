//! A schema's rules, for people.

use std::fmt;

use deduct_tag::Inference;

use crate::escape::latex;

/// Rules with their degrees, each as premises over conclusions. `Display` gives them as text.
#[derive(Clone, Copy, Debug)]
pub struct RuleTable<'a>(&'a [Inference]);

impl<'a> RuleTable<'a> {
    /// A table of `rules`, which come from `Inference::of` or from a parser's `inferences`.
    pub fn of(rules: &'a [Inference]) -> Self {
        Self(rules)
    }

    /// One paragraph of LaTeX for each rule. It needs no package.
    pub fn to_latex(&self) -> String {
        self.0.iter().map(paragraph).collect::<Vec<_>>().join("\n")
    }

    /// A whole LaTeX document that holds [`to_latex`](Self::to_latex).
    pub fn to_latex_document(&self) -> String {
        let preamble = "\\documentclass{article}\n\\usepackage[margin=20mm]{geometry}\n";
        crate::latex::document(preamble, &self.to_latex())
    }
}

impl fmt::Display for RuleTable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.0.iter().map(Inference::to_string).collect::<Vec<_>>().join("\n\n"))
    }
}

fn paragraph(rule: &Inference) -> String {
    let mut text = format!(
        "\\bigskip\\noindent\\begin{{minipage}}{{\\linewidth}}\\raggedright\n\\textbf{{{}}}",
        latex(rule.name())
    );
    text.extend(rule.degree().map(|degree| match degree {
        0 => "\\quad $O(1)$".into(),
        1 => "\\quad $O(n)$".into(),
        _ => format!("\\quad $O(n^{{{degree}}})$"),
    }));
    text.extend(rule.joins().map(|joins| format!(", joined as {joins}")));
    text.extend((!rule.comment().is_empty()).then(|| format!("\\quad {}", latex(rule.comment()))));
    let list = |parts: &[&str], separator| {
        parts.iter().map(|part| math(part)).collect::<Vec<_>>().join(separator)
    };
    if !rule.conclusions().is_empty() {
        let (above, below) =
            (list(rule.premises(), " \\qquad "), list(rule.conclusions(), " \\\\ "));
        text +=
            &format!("\n\\[ \\frac{{{above}}}{{\\begin{{array}}{{c}}{below}\\end{{array}}}} \\]");
    }
    if !rule.conditions().is_empty() {
        text += &format!("\nwhere ${}$", list(rule.conditions(), "$,\\enspace ${}"));
    }
    text + "\n\\end{minipage}\n"
}

/// Rust as mathematics: variables in italics, Greek ones as letters, and types upright.
fn math(code: &str) -> String {
    const GREEK: [&str; 8] = ["alpha", "beta", "gamma", "delta", "nu", "sigma", "tau", "omega"];
    const OPERATORS: [(&str, &str); 7] = [
        ("==", "="),
        ("!=", "\\ne"),
        ("<=", "\\le"),
        (">=", "\\ge"),
        ("&&", "\\wedge"),
        ("||", "\\vee"),
        ("::", "{::}"),
    ];
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let (mut pieces, mut rest) = (Vec::new(), code);
    while let Some(first) = rest.chars().next() {
        let word = &rest[..rest.find(|c| !is_letter(c)).unwrap_or(rest.len())];
        let (length, piece) = match OPERATORS.iter().find(|operator| rest.starts_with(operator.0)) {
            Some((operator, symbol)) => (operator.len(), (*symbol).to_owned()),
            None if word == "in" => (word.len(), "\\in".into()),
            None if GREEK.contains(&word) => (word.len(), format!("\\{word}")),
            None if word.len() == 1 && word != "_" => (1, word.into()),
            None if first.is_lowercase() => (word.len(), format!("\\textit{{{}}}", latex(word))),
            None if !word.is_empty() => (word.len(), format!("\\textrm{{{}}}", latex(word))),
            None if "()[],+-=<>|. ".contains(first) => (1, first.into()),
            None if first == '@' => (1, "\\;@\\;".into()),
            None => (first.len_utf8(), format!("\\textrm{{{}}}", latex(&first.to_string()))),
        };
        pieces.push(piece);
        rest = &rest[length..];
    }
    // The braces keep a leading bracket from being read as an optional argument.
    format!("{{}}{}", pieces.join(" "))
}
