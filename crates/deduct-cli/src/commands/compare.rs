//! `deduct compare`.

use clap::Args;
use deduct_parsers::Parser;
use serde_json::{Value, json};

use crate::corpus::{Corpus, print};
use crate::exit::{Outcome, Status, tell};
use crate::options::{GrammarOptions, Output, ParserOptions, Schema, schema_parser, schemata_for};
use crate::report::{Question, Report, Verdict};

/// Run sentences through several schemata, and tabulate their answers and their work
#[derive(Args)]
#[command(after_help = "\
The exit status is 4 if two schemata disagree.

Example:
  deduct compare --grammar english.dtag --schema earley --schema left-corner corpus.txt")]
pub struct Compare {
    #[command(flatten)]
    grammar: GrammarOptions,

    /// A schema to run; repeat it for several [default: all that admit the grammar]
    #[arg(long, value_name = "NAME", value_parser = schema_parser())]
    schema: Vec<Schema>,

    /// Compare verdicts only
    #[arg(long)]
    recognize: bool,

    /// The form of the answers
    #[arg(long, value_enum, default_value_t = Output::Text)]
    output: Output,

    #[command(flatten)]
    parser: ParserOptions,

    #[command(flatten)]
    corpus: Corpus,
}

/// The work of one schema.
#[derive(Clone, Copy, Default)]
struct Work {
    items: u64,
    firings: u64,
    seconds: f64,
}

impl Compare {
    pub fn run(self) -> Outcome {
        let grammar = self.grammar.load()?;
        let admitted = |schema: &Schema| {
            Parser::new(&grammar, *schema)
                .map_err(|refusal| tell(format_args!("{schema:?} is left out: {refusal}")))
                .is_ok()
        };
        let chosen: Vec<_> = if self.schema.is_empty() {
            schemata_for(&grammar).filter(admitted).collect()
        } else {
            self.schema
        };
        let parsers = chosen
            .iter()
            .map(|&schema| self.parser.parser(&grammar, Some(schema)))
            .collect::<Result<Vec<_>, _>>()?;
        let tokenize = self.corpus.tokenizer(&grammar);
        let question = Question { recognize: self.recognize, ..Question::default() };

        let (mut totals, mut disagreements) = (vec![Work::default(); chosen.len()], 0);
        let work = move |line: &deduct_parsers::Line| {
            parsers
                .iter()
                .map(|parser| Report::new(parser, line.number(), tokenize(line.text()), question))
                .collect::<Vec<_>>()
        };
        let status = self.corpus.run(work, |reports| {
            let agree = agree(&reports);
            disagreements += usize::from(!agree);
            for (total, Work { items, firings, seconds }) in
                totals.iter_mut().zip(reports.iter().map(Work::of))
            {
                *total = Work {
                    items: total.items + items,
                    firings: total.firings + firings,
                    seconds: total.seconds + seconds,
                };
            }
            let verdict = if agree { Status::Done } else { Status::Mismatch };
            let render = if self.output == Output::Text { table } else { record };
            let status = reports.iter().map(Report::status).fold(verdict, Status::max);
            print(&render(&chosen, &reports, agree), status)
        })?;
        if self.output == Output::Text {
            let rows: String = chosen
                .iter()
                .zip(totals)
                .map(|(schema, work)| row(schema.name(), "", work))
                .collect();
            let head = heading("");
            print(
                &format!("total\n{head}{rows}sentences with a disagreement: {disagreements}\n"),
                status,
            )?;
        }
        Ok(status)
    }
}

impl Work {
    fn of(report: &Report) -> Self {
        Self {
            items: report.statistics.items(),
            firings: report.statistics.firings(),
            seconds: report.seconds,
        }
    }
}

/// A schema that gave up, or has no count, disagrees with nothing on that.
fn agree(reports: &[Report]) -> bool {
    let has = |verdict: Verdict| reports.iter().any(|report| report.verdict == verdict);
    let counts: Vec<_> = reports.iter().filter_map(|report| report.count.as_ref()).collect();
    !(has(Verdict::Accepted) && has(Verdict::Rejected))
        && counts.windows(2).all(|pair| pair[0] == pair[1])
}

fn heading(verdict: &str) -> String {
    format!("  {:14} {:>10} {:>12} {:>9}  {verdict}", "schema", "items", "firings", "seconds")
        .trim_end()
        .to_owned()
        + "\n"
}

fn row(schema: &str, verdict: &str, Work { items, firings, seconds }: Work) -> String {
    format!("  {schema:14} {items:>10} {firings:>12} {seconds:>9.4}  {verdict}")
        .trim_end()
        .to_owned()
        + "\n"
}

fn table(schemata: &[Schema], reports: &[Report], agree: bool) -> String {
    let rows: String = schemata
        .iter()
        .zip(reports)
        .map(|(schema, report)| row(schema.name(), &report.summary(), Work::of(report)))
        .collect();
    let warning = if agree { "" } else { "  THE SCHEMATA DISAGREE\n" };
    format!("{}: {}\n{}{rows}{warning}\n", reports[0].line, reports[0].input, heading("verdict"))
}

fn record(schemata: &[Schema], reports: &[Report], agree: bool) -> String {
    let answer = |(schema, report): (&Schema, &Report)| {
        let (Work { items, firings, seconds }, count) = (Work::of(report), &report.count);
        json!({ "schema": schema.name(), "status": report.verdict.name(), "derivations": count, "items": items, "firings": firings, "seconds": seconds })
    };
    let answers: Value = schemata.iter().zip(reports).map(answer).collect();
    format!(
        "{}\n",
        json!({ "line": reports[0].line, "sentence": reports[0].input.to_string(), "agree": agree, "schemata": answers })
    )
}

#[cfg(test)]
mod tests {
    use deduct_parsers::{Cyk, dtag};

    use super::*;

    #[test]
    fn verdicts_and_counts_must_agree() {
        let report = |trees| {
            Report::new(
                &Parser::new(&dtag::parse(trees).unwrap(), Cyk).unwrap(),
                1,
                "a".into(),
                Question::default(),
            )
        };
        let [one, two, none] =
            [r#"tree a = (S "a")"#, r#"tree a = (S "a") tree b = (S "a")"#, r#"tree b = (S "b")"#];
        assert_eq!(
            [one, two, none].map(|other| agree(&[report(one), report(other)])),
            [true, false, false]
        );
    }
}
