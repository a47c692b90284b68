//! `deduct trace`.

use std::io::{self, BufWriter, Write};
use std::ops::Range;

use clap::{Args, ValueEnum};
use deduct_parsers::{Trace as Run, TraceTable};

use crate::corpus::write;
use crate::exit::{Failure, Outcome, Status, tell};
use crate::options::{GrammarOptions, ParserOptions, SchemaOption, SentenceOptions};

/// What a row of LaTeX takes beside its item, and how often the document is copied while it is made.
const LATEX_ROW: usize = 64;
const LATEX_COPIES: usize = 6;

/// Show what a schema does on a sentence: its items, each with rule and premises
#[derive(Args)]
#[command(after_help = "\
Side conditions are in braces, and goals have a star. Features play no part in a trace.

Examples:
  deduct trace --grammar small.dtag --schema earley --no-sharing --useful 'a b c'
  deduct trace --grammar small.dtag --why 17 'a b c'
  deduct trace --grammar small.dtag --span 1..3 'a b c'")]
pub struct Trace {
    #[command(flatten)]
    grammar: GrammarOptions,

    #[command(flatten)]
    schema: SchemaOption,

    /// Show only the items on the way to a goal
    #[arg(long, conflicts_with_all = ["why", "span"])]
    useful: bool,

    /// Show the proof of an item, given by its number or by part of its notation
    #[arg(long, value_name = "ITEM", allow_hyphen_values = true)]
    #[arg(value_parser = crate::options::composed())]
    why: Option<String>,

    /// Show what the chart holds between two positions; with --why, only if that item is missing
    #[arg(long, value_name = "I..J", value_parser = span)]
    span: Option<Range<usize>>,

    /// Show only the items, firings and duplicates of each rule
    #[arg(long, conflicts_with_all = ["useful", "why", "span", "output"])]
    rules: bool,

    /// The form of the table
    #[arg(long, value_enum, default_value_t = Output::Text)]
    output: Output,

    #[command(flatten)]
    parser: ParserOptions,

    #[command(flatten)]
    sentence: SentenceOptions,
}

#[derive(Clone, Copy, ValueEnum)]
enum Output {
    /// For people, with the counts of each rule at the end
    Text,
    /// One JSON object an item
    #[value(alias = "json")]
    Jsonl,
    /// A whole LaTeX document
    Latex,
}

fn span(text: &str) -> Result<Range<usize>, &'static str> {
    let ends = text
        .split_once("..")
        .and_then(|(i, j)| Some(i.trim().parse().ok()?..j.trim().parse().ok()?));
    ends.filter(|span| span.start <= span.end)
        .ok_or("expected two positions, such as 0..2 for the first two words")
}

impl Trace {
    pub fn run(self) -> Outcome {
        let grammar = self.grammar.load()?;
        let (parser, input) = (
            self.parser.parser(&grammar.without_features(), self.schema.schema)?,
            self.sentence.input(&grammar)?,
        );
        if self.rules {
            return write(&format!("{}\n", parser.recognize(input)?.statistics()))
                .map(|()| Status::Done);
        }
        parser.prepare(&input);
        let limits = parser.limits().start();
        let parser = parser.with_limits(limits.clone());
        let filters = parser.filters(&input)?;
        let trace = parser.trace(input)?;
        let items = self.items(&trace, &filters)?;
        if let Output::Latex = self.output {
            let rows = items.iter().map(|&item| LATEX_ROW + trace.items()[item].notation().len());
            limits.check(0, LATEX_COPIES * rows.sum::<usize>()).map_err(|stop| {
                Failure::new(Status::Limit, format_args!("gave up: {stop} while writing the table"))
            })?;
        }
        self.print(&trace, items)?;
        Ok(Status::Done)
    }

    /// Text and JSON are written row by row, since they can be far larger than the trace.
    fn print(&self, trace: &Run, items: Vec<usize>) -> io::Result<()> {
        let mut out = BufWriter::new(io::stdout().lock());
        match self.output {
            Output::Text => {
                write!(out, "{}", TraceTable::of(trace, items))?;
                if self.why.is_none() && self.span.is_none() {
                    let verdict = if trace.is_accepted() { "accepted" } else { "rejected" };
                    writeln!(out, "\n{}\n\n{verdict}", trace.statistics())?;
                }
            }
            Output::Jsonl => items.into_iter().try_for_each(|item| {
                out.write_all(TraceTable::of(trace, [item]).to_json_lines().as_bytes())
            })?,
            Output::Latex => {
                out.write_all(TraceTable::of(trace, items).to_latex_document().as_bytes())?;
            }
        }
        out.flush()
    }

    /// The indexes of the items to show. Where a reader may miss one, it tells of the `filters`.
    fn items(&self, trace: &Run, filters: &[String]) -> Result<Vec<usize>, Failure> {
        let tell_filters =
            || filters.iter().for_each(|filter| tell(format_args!("note: {filter}")));
        let Some(wanted) = &self.why else {
            if !self.useful {
                tell_filters();
            }
            let all =
                || if self.useful { trace.useful() } else { (0..trace.items().len()).collect() };
            return Ok(self.span.clone().map_or_else(all, |span| trace.over(span)));
        };
        let found = match wanted.parse::<usize>() {
            Ok(number) => number.checked_sub(1).filter(|&index| index < trace.items().len()),
            Err(_) => trace.items().iter().position(|item| item.notation().contains(wanted)),
        };
        if found.is_none() {
            tell_filters();
        }
        match (found, self.span.clone().or_else(|| written_span(wanted))) {
            (Some(index), _) => Ok(trace.proof(index)),
            (None, Some(span)) => {
                tell(format_args!(
                    "`{wanted}` is not in the chart; over {span:?} it has {} items",
                    trace.over(span.clone()).len()
                ));
                Ok(trace.over(span))
            }
            (None, None) => Err(Failure::new(
                Status::BadInput,
                format_args!("`{wanted}` is not in the chart; --span shows what is there"),
            )),
        }
    }
}

/// The span in an item's notation: the last positions before a `|`, or before the end.
fn written_span(item: &str) -> Option<Range<usize>> {
    let mut positions = item
        .split('|')
        .next()?
        .rsplit([',', '('])
        .map_while(|field| field.trim_matches(|c| " ])⟩".contains(c)).parse().ok());
    let end = positions.next()?;
    Some(positions.last().unwrap_or(end)..end)
}
