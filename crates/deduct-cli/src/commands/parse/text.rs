//! Answers for people.

use std::io::{self, Write};

use deduct_parsers::{Derivation, Diagram};

use super::format::Format;
use super::writer::Writer;
use crate::report::{Report, place};

pub fn write(out: &mut Writer, report: &Report, format: Format) -> io::Result<()> {
    writeln!(out, "{}: {}\n  {}", report.line, report.title(), report.summary())?;
    indent(out, report.remarks())?;
    if format.stats {
        let Report { statistics, seconds, .. } = report;
        let (items, firings) = (statistics.items(), statistics.firings());
        writeln!(out, "  {items} items, {firings} firings, {seconds:.4} s")?;
    }
    if let Some(total) = report.ln_total_weight {
        writeln!(out, "\n  total weight {}", weight(total))?;
    }
    for share in report.marginals.iter().flatten() {
        write!(out, "  {:.6}  {}", share.expected_uses, share.tree)?;
        for &token in &share.tokens {
            let word = report.input.token(token).unwrap_or_default();
            write!(out, " {}:{word}", place(&report.input, token))?;
        }
        writeln!(out)?;
    }
    for (derivation, rank) in report.best.iter().flatten().zip(1..) {
        writeln!(out, "\n  #{rank} weight {}: {derivation}", weight(derivation.ln_weight()))?;
        indent(out, path(report, derivation))?;
        writeln!(out)?;
        let derived = out.drawable(derivation, format.features)?;
        indent(out, Diagram::from(&derived).to_text(format.columns.saturating_sub(2)).lines())?;
        if format.features {
            writeln!(out)?;
            for node in derived.nodes().filter(|node| !node.features().is_empty()) {
                writeln!(out, "  {} {}: {}", node.address(), node.label(), node.features())?;
            }
        }
    }
    writeln!(out)
}

fn indent(out: &mut Writer, lines: impl IntoIterator<Item: AsRef<str>>) -> io::Result<()> {
    lines.into_iter().try_for_each(|line| match line.as_ref() {
        "" => writeln!(out),
        line => writeln!(out, "  {line}"),
    })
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
