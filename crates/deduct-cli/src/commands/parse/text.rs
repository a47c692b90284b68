//! Answers for people.

use deduct_parsers::Diagram;

use super::format::Format;
use crate::report::Report;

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
        lines.extend(marginals.iter().map(|(tree, marginal)| {
            let words: Vec<_> = marginal
                .words()
                .iter()
                .map(|&word| {
                    format!("{}:{}", word + 1, report.input.token(word).unwrap_or_default())
                })
                .collect();
            format!("{:.6}  {tree} {}", marginal.expected_uses(), words.join(" "))
                .trim_end()
                .to_owned()
        }));
    }
    for (rank, derivation) in report.best.iter().flatten().enumerate() {
        lines.extend([
            String::new(),
            format!("#{} weight {}: {derivation}", rank + 1, weight(derivation.ln_weight())),
            String::new(),
        ]);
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
    format!("{}: {}\n{indented}\n", report.line, report.input)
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
