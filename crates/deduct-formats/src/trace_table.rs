//! A schema's run as the numbered table that papers print.

use std::fmt;

use deduct_tag::{Trace, TracedItem, TracedStep};
use serde_json::json;
use unicode_width::UnicodeWidthStr;

use crate::escape::latex;

/// Items of a [`Trace`], each with its number from 1, the rule that first derived it, and that step's
/// premises. Side conditions are in braces, and goals have a star. `Display` gives it as text.
#[derive(Clone, Debug)]
pub struct TraceTable<'a> {
    rows: Vec<(usize, &'a TracedItem)>,
}

fn premises(step: &TracedStep) -> String {
    let numbers = step.premises().map(|premise| (premise + 1).to_string());
    numbers
        .chain(step.side_conditions().map(|side| format!("{{{}}}", side + 1)))
        .collect::<Vec<_>>()
        .join(", ")
}

impl<'a> TraceTable<'a> {
    /// All items.
    pub fn new(trace: &'a Trace) -> Self {
        Self::of(trace, 0..trace.items().len())
    }

    /// The items with these indexes, such as those of [`Trace::useful`], [`Trace::proof`] or [`Trace::over`].
    pub fn of(trace: &'a Trace, items: impl IntoIterator<Item = usize>) -> Self {
        Self {
            rows: items
                .into_iter()
                .filter_map(|index| Some((index + 1, trace.items().get(index)?)))
                .collect(),
        }
    }

    /// One JSON object for each item, on a line of its own, with all of the item's steps.
    pub fn to_json_lines(&self) -> String {
        let step = |step: &TracedStep| {
            let (premises, sides): (Vec<_>, Vec<_>) = (
                step.premises().map(|item| item + 1).collect(),
                step.side_conditions().map(|item| item + 1).collect(),
            );
            json!({ "rule": step.rule(), "premises": premises, "side_conditions": sides })
        };
        let line = |&(number, item): &(usize, &TracedItem)| {
            let (span, steps): (_, Vec<_>) = (
                item.span().map(|span| [span.start, span.end]),
                item.steps().iter().map(step).collect(),
            );
            format!(
                "{}\n",
                json!({ "number": number, "item": item.notation(), "span": span, "goal": item.is_goal(), "steps": steps })
            )
        };
        self.rows.iter().map(line).collect()
    }

    /// An environment of the LaTeX package `longtable`, which aligns its columns on the second run.
    pub fn to_latex(&self) -> String {
        let rows: String = self
            .cells()
            .map(|cells| cells.map(|cell| latex(&cell)).join(" & ") + " \\\\\n")
            .collect();
        format!(
            "\\begin{{longtable}}{{rlll}}\n & item & rule & premises \\\\ \\hline \\endhead\n{rows}\\end{{longtable}}\n"
        )
    }

    /// A whole LaTeX document that holds [`to_latex`](Self::to_latex).
    pub fn to_latex_document(&self) -> String {
        let preamble = "\\documentclass{article}\n\\usepackage[landscape, margin=15mm]{geometry}\n\
                        \\usepackage{longtable}\n";
        crate::latex::document(preamble, &self.to_latex())
    }

    fn cells(&self) -> impl Iterator<Item = [String; 4]> {
        self.rows.iter().map(|&(number, item)| {
            let first = &item.steps()[0];
            [
                format!("{}{number}", if item.is_goal() { "*" } else { "" }),
                item.notation().into(),
                first.rule().into(),
                premises(first),
            ]
        })
    }
}

impl fmt::Display for TraceTable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let widths = self.cells().fold([0; 4], |widths, cells| {
            std::array::from_fn(|k| widths[k].max(cells[k].width().min(200)))
        });
        for cells in self.cells() {
            let pad = |k: usize| " ".repeat(widths[k].saturating_sub(cells[k].width()));
            let [number, item, rule, premises] = &cells;
            writeln!(
                f,
                "{}",
                format!("{}{number}  {item}{}  {rule}{}  {premises}", pad(0), pad(1), pad(2))
                    .trim_end()
            )?;
        }
        Ok(())
    }
}
