//! Answers for people.

use deduct_parsers::{Derivation, Diagram};

use super::format::Format;
use crate::report::{Report, place};

pub fn render(report: &Report, format: Format) -> String {
    let Format { stats, features, columns, .. } = format;
    let mut lines = vec![report.summary()];
    lines.extend(report.remarks());
    if stats {
        let Report { statistics, seconds, .. } = report;
        lines.push(format!(
            "{} items, {} firings, {seconds:.4} s",
            statistics.items(),
            statistics.firings()
        ));
    }
    if let Some(total) = report.ln_total_weight {
        lines.extend([String::new(), format!("total weight {}", weight(total))]);
    }
    if let Some(marginals) = &report.marginals {
        let word = |&token: &usize| {
            format!(
                " {}:{}",
                place(&report.input, token),
                report.input.token(token).unwrap_or_default()
            )
        };
        lines.extend(marginals.iter().map(|share| {
            let words: String = share.tokens.iter().map(word).collect();
            format!("{:.6}  {}{words}", share.expected_uses, share.tree)
        }));
    }
    for (rank, derivation) in report.best.iter().flatten().enumerate() {
        lines.extend([
            String::new(),
            format!("#{} weight {}: {derivation}", rank + 1, weight(derivation.ln_weight())),
        ]);
        lines.extend(path(report, derivation));
        lines.push(String::new());
        let derived = derivation.derived();
        lines.extend(
            Diagram::from(&derived).to_text(columns.saturating_sub(2)).lines().map(String::from),
        );
        if features {
            let described = derived.nodes().filter(|node| !node.features().is_empty());
            lines.push(String::new());
            lines.extend(
                described.map(|node| {
                    format!("{} {}: {}", node.address(), node.label(), node.features())
                }),
            );
        }
    }
    let indented: String = lines
        .iter()
        .map(|line| if line.is_empty() { "\n".into() } else { format!("  {line}\n") })
        .collect();
    format!("{}: {}\n{indented}\n", report.line, report.title())
}

/// The lines that say what a derivation chose, if the input is a lattice.
pub fn path(report: &Report, derivation: &Derivation) -> Vec<String> {
    if !report.is_lattice() {
        return Vec::new();
    }
    let words: String = derivation.input().tokens().map(|word| format!(" {word}")).collect();
    let arcs: String = derivation.path().iter().map(|arc| format!(" {}", arc + 1)).collect();
    vec![format!("words:{words}"), format!("arcs:{arcs}")]
}

/// Six significant digits, from the logarithm, so that weights beyond an `f64` are shown too.
pub fn weight(ln: f64) -> String {
    let log = ln / std::f64::consts::LN_10;
    let rounded = |value: f64| format!("{value:.5e}").parse().unwrap_or(value);
    match ln.exp() {
        _ if log == f64::NEG_INFINITY => "0".into(),
        weight @ 1e-4..1e6 => rounded(weight).to_string(),
        weight if weight.is_normal() => format!("{:e}", rounded(weight)),
        _ => format!("{}e{}", rounded(10f64.powf(log - log.floor())), log.floor()),
    }
}
