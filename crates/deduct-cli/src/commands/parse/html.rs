//! One sentence's section of the page.

use std::collections::HashMap;
use std::io::{self, Write};

use deduct_parsers::{Derivation, Diagram, Input, Parser, Rejection, Trace, escape_xml as escape};

use super::text::{path, weight};
use super::writer::Writer;
use crate::report::{Question, Report, Verdict};

/// A chart is drawn for sentences up to this length, if tracing them takes no more firings than this.
const CHART_TOKENS: usize = 60;
const CHART_FIRINGS: u64 = 2_000_000;
const ITEMS_IN_TOOLTIP: usize = 8;

/// `parser` has what is left of the sentence's limits. A picture that meets them is left out.
pub fn section(parser: &Parser, report: &Report, question: Question) -> String {
    let mut html =
        format!("<section>\n<h2><small>{}</small> {}</h2>\n", report.line, escape(&report.title()));
    html += &format!("<p class=\"{}\">{}</p>\n", report.verdict.name(), escape(&report.summary()));

    if let Verdict::Error(_) = report.verdict {
        return html + "</section>\n";
    }

    // The page has a tree even where the other output has none.
    let ranked = (report.best.is_none() && report.verdict == Verdict::Accepted).then(|| {
        Report::new(
            parser,
            report.line,
            report.input.clone(),
            Question { best: Some(1), ..question },
        )
    });
    let ranked = ranked.as_ref().unwrap_or(report);
    if report.verdict != ranked.verdict {
        html += &not_drawn(ranked.verdict.cause().unwrap_or_default());
    }
    html += &paragraphs(&ranked.remarks());
    let pictures = Writer::collect(parser.limits(), |out| pictures(out, ranked));
    html += &pictures.unwrap_or_else(|stop| not_drawn(&stop.to_string()));
    let limits = parser.limits().holding(html.len()).with_firings(CHART_FIRINGS);
    let tracer = parser.clone().with_limits(limits);
    let fits = report.input.len() <= CHART_TOKENS && !report.is_lattice();
    html += &match fits.then(|| tracer.trace(&report.input)) {
        _ if report.is_lattice() => {
            "<p class=\"legend\">The chart of a lattice is not drawn.</p>\n".into()
        }
        Some(Ok(trace)) if report.is_pruned() => {
            "<p class=\"legend\">The chart is that of a run without the beam.</p>\n".to_owned()
                + &chart(&trace, &report.input, parser.schema().name())
        }
        Some(Ok(trace)) => chart(&trace, &report.input, parser.schema().name()),
        _ => "<p class=\"legend\">The chart is too large to draw.</p>\n".into(),
    };
    html + "</section>\n"
}

fn paragraphs(lines: &[String]) -> String {
    lines.iter().map(|line| format!("<p>{}</p>\n", escape(line))).collect()
}

fn not_drawn(cause: &str) -> String {
    format!("<p class=\"legend\">The trees are not drawn: {}.</p>\n", escape(cause))
}

fn pictures(out: &mut Writer, report: &Report) -> io::Result<()> {
    for (derivation, rank) in report.best.iter().flatten().zip(1..) {
        writeln!(out, "<h3>Derivation {rank}, weight {}</h3>", weight(derivation.ln_weight()))?;
        out.put(&paragraphs(&path(report, derivation)))?;
        trees(out, derivation)?;
    }
    if let Some(Rejection::FeatureClash(Some(clash))) = &report.rejection {
        out.put("<h3>The derivation with the clash</h3>\n")?;
        trees(out, clash.derivation())?;
    }
    Ok(())
}

fn trees(out: &mut Writer, derivation: &Derivation) -> io::Result<()> {
    let derived = out.drawable(derivation, true)?;
    out.put("<div class=\"trees\">\n")?;
    figure(out, "Derived tree", &Diagram::from(&derived))?;
    figure(out, "Derivation tree (dashed: adjunction)", &Diagram::from(derivation))?;
    out.put("</div>\n")?;
    let mut described = derived.nodes().filter(|node| !node.features().is_empty()).peekable();
    if described.peek().is_none() {
        return Ok(());
    }
    let summary = "<summary>Features of the derived tree (or point at a node)</summary>";
    writeln!(out, "<details>{summary}\n<table class=\"features\">")?;
    for node in described {
        let (label, features) = (escape(node.label()), node.features().to_string());
        writeln!(out, "<tr><td>{}<td>{label}<td>{}", node.address(), escape(&features))?;
    }
    out.put("</table></details>\n")
}

fn figure(out: &mut Writer, caption: &str, diagram: &Diagram) -> io::Result<()> {
    let (svg, width) = (diagram.to_svg(), diagram.svg_width());
    writeln!(
        out,
        "<figure style=\"--width: {width}px\"><figcaption>{caption}</figcaption>\n{svg}</figure>"
    )
}

/// A triangle with a cell for each first and last word.
fn chart(trace: &Trace, input: &Input, schema: &str) -> String {
    let mut useful = vec![false; trace.items().len()];
    trace.useful().into_iter().for_each(|item| useful[item] = true);
    let mut cells = HashMap::<_, Vec<_>>::new();
    for (item, useful) in trace.items().iter().zip(useful) {
        item.span()
            .into_iter()
            .for_each(|span| cells.entry(span).or_default().push((!useful, item.notation())));
    }
    cells.values_mut().for_each(|items| items.sort_by_key(|item| item.0));
    let most = cells.values().map(Vec::len).max().unwrap_or(1) as f64;
    let cell = |span| {
        let Some(items) = cells.get(&span) else { return "<td>".to_owned() };
        let shade = 0.05 + 0.5 * (items.len() as f64 / most).sqrt();
        let tooltip: Vec<_> =
            items.iter().take(ITEMS_IN_TOOLTIP).map(|item| escape(item.1)).collect();
        let class = if items[0].0 { "" } else { " class=\"useful\"" };
        format!(
            "<td{class} style=\"background: rgba(56, 139, 253, {shade:.2})\" title=\"{}\">{}",
            tooltip.join("&#10;"),
            items.len()
        )
    };
    let heading = |word: &str| format!("<th>{}", escape(word));
    let row = |(i, word)| {
        format!(
            "<tr>{}{}\n",
            heading(word),
            (1..=input.len())
                .map(|j| if j > i { cell(i..j) } else { "<td>".into() })
                .collect::<String>()
        )
    };
    let (head, body): (String, String) =
        (input.tokens().map(heading).collect(), input.tokens().enumerate().map(row).collect());
    let legend = "From the word on the left to the word above. Bold cells are on the way to a goal, before features. Point at a cell for its items.";
    format!(
        "<details open><summary>Chart: {} items of {}, by span</summary>\n<p class=\"legend\">{legend}</p>\n\
         <table class=\"chart\">\n<thead><tr><th>{head}\n<tbody>\n{body}</table></details>\n",
        trace.items().len(),
        escape(schema),
    )
}
