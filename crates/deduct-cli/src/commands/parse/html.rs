//! One sentence's section of the page.

use std::collections::HashMap;

use deduct_parsers::{Derivation, Diagram, Input, Parser, Rejection, Trace, escape_xml as escape};

use super::text::{path, weight};
use crate::report::{Question, Report, Verdict};

/// A chart is drawn for sentences up to this length, if tracing them takes no more firings than this.
const CHART_TOKENS: usize = 60;
const CHART_FIRINGS: u64 = 2_000_000;
const ITEMS_IN_TOOLTIP: usize = 8;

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
    let remarks = ranked.as_ref().unwrap_or(report).remarks();
    html += &paragraphs(&remarks);
    for (rank, derivation) in ranked.as_ref().unwrap_or(report).best.iter().flatten().enumerate() {
        html += &format!(
            "<h3>Derivation {}, weight {}</h3>\n{}{}",
            rank + 1,
            weight(derivation.ln_weight()),
            paragraphs(&path(report, derivation)),
            trees(derivation)
        );
    }
    if let Some(Rejection::FeatureClash(Some(clash))) = &report.rejection {
        html += &format!("<h3>The derivation with the clash</h3>\n{}", trees(clash.derivation()));
    }
    let tracer = parser.clone().with_limits(parser.limits().clone().with_firings(CHART_FIRINGS));
    let fits = report.input.len() <= CHART_TOKENS && !report.is_lattice();
    html += &match fits.then(|| tracer.trace(&report.input)) {
        _ if report.is_lattice() => {
            "<p class=\"legend\">The chart of a lattice is not drawn.</p>\n".into()
        }
        Some(Ok(trace)) => chart(&trace, &report.input, parser.schema().name()),
        _ => "<p class=\"legend\">The chart is too large to draw.</p>\n".into(),
    };
    html + "</section>\n"
}

fn paragraphs(lines: &[String]) -> String {
    lines.iter().map(|line| format!("<p>{}</p>\n", escape(line))).collect()
}

fn trees(derivation: &Derivation) -> String {
    let derived = derivation.derived();
    let figure = |caption, diagram: Diagram| {
        let (svg, width) = (diagram.to_svg(), diagram.svg_width());
        format!(
            "<figure style=\"--width: {width}px\"><figcaption>{caption}</figcaption>\n{svg}</figure>\n"
        )
    };
    let figures = figure("Derived tree", Diagram::from(&derived))
        + &figure("Derivation tree (dashed: adjunction)", Diagram::from(derivation));
    let row = |node: deduct_parsers::DerivedNode<'_>| {
        format!(
            "<tr><td>{}<td>{}<td>{}\n",
            node.address(),
            escape(node.label()),
            escape(&node.features().to_string())
        )
    };
    let rows: String =
        derived.nodes().filter(|node| !node.features().is_empty()).map(row).collect();
    let summary = "<summary>Features of the derived tree (or point at a node)</summary>";
    let features = (!rows.is_empty()).then(|| {
        format!("<details>{summary}\n<table class=\"features\">\n{rows}</table></details>\n")
    });
    format!("<div class=\"trees\">\n{figures}</div>\n{}", features.unwrap_or_default())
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
