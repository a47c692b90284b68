//! `deduct test`.

use clap::Args;
use deduct_parsers::Line;

use crate::corpus::{Corpus, print};
use crate::exit::{Outcome, Status};
use crate::options::{GrammarOptions, ParserOptions, SchemaOption};
use crate::report::{Question, Report, Verdict};

/// Check a grammar against a list of sentences with their expected answers
#[derive(Args)]
#[command(after_help = "\
Each line is a sentence that must be accepted, or rejected if it begins with `*`. After a tab it may
have the expected answer: a count, `infinite`, `yes` or `no`. Lines that begin with `#` are comments.
The exit status is 4 if an answer is not the expected one.

Example:
  deduct test --grammar english.dtag suite.txt")]
pub struct Test {
    #[command(flatten)]
    grammar: GrammarOptions,

    #[command(flatten)]
    schema: SchemaOption,

    #[command(flatten)]
    parser: ParserOptions,

    #[command(flatten)]
    corpus: Corpus,
}

/// A sentence with its expected verdict, and its expected count if one is given.
struct Case<'a> {
    sentence: &'a str,
    accepted: bool,
    count: Option<&'a str>,
}

impl<'a> Case<'a> {
    fn new(line: &'a str) -> Result<Self, String> {
        let starred = line.trim_start().strip_prefix('*');
        let line = starred.unwrap_or(line);
        let is_answer = |text: &str| {
            ["yes", "no", "infinite"].contains(&text)
                || (!text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit()))
        };
        let mut columns = line.match_indices('\t').map(|(tab, _)| {
            (&line[..tab], line[tab + 1..].split('\t').next().unwrap_or_default().trim())
        });
        let (sentence, accepted, count) = match columns.find(|(_, answer)| is_answer(answer)) {
            None => (line, starred.is_none(), None),
            Some((sentence, verdict @ ("yes" | "no"))) => (sentence, verdict == "yes", None),
            Some((sentence, count)) => (
                sentence,
                count.contains(|c| c != '0'),
                Some(count.trim_start_matches('0')).filter(|count| !count.is_empty()),
            ),
        };
        if starred.is_some() && accepted {
            return Err("the line has a `*`, but expects the sentence to be accepted".into());
        }
        Ok(Self { sentence, accepted, count })
    }

    /// What is wrong with the answer, if anything is.
    fn fault(&self, report: &Report) -> Option<(Status, String)> {
        let expected = match (self.count, self.accepted) {
            (Some(count), _) => format!("the count {count}"),
            (None, true) => "acceptance".into(),
            (None, false) => "rejection".into(),
        };
        let found = report.count.as_ref().map(ToString::to_string);
        let status = match report.verdict {
            Verdict::Limit(_) => Status::Limit,
            _ if (report.verdict == Verdict::Accepted) != self.accepted
                || (self.count.is_some() && self.count != found.as_deref()) =>
            {
                Status::Mismatch
            }
            _ => return None,
        };
        let why = report
            .rejection
            .as_ref()
            .map(|rejection| format!("\n  {}", rejection.to_string().replace('\n', "\n  ")));
        Some((
            status,
            format!(
                "{}\n  expected {expected}, but: {}{}",
                report.input,
                report.summary(),
                why.unwrap_or_default()
            ),
        ))
    }
}

impl Test {
    pub fn run(self) -> Outcome {
        let parser = self.parser.parser(&self.grammar.load()?, self.schema.schema)?;
        let (tokenize, path) = (
            self.corpus.tokenizer(parser.grammar()),
            self.corpus.stream.path().map_or("<stdin>".into(), |path| path.display().to_string()),
        );
        // Nothing for a comment; otherwise the fault, if there is one.
        let check =
            move |line: &Line| {
                let fault = match Case::new(
                    Some(line.text()).filter(|text| !text.trim_start().starts_with('#'))?,
                ) {
                    Ok(case) => case.fault(&Report::new(
                        &parser,
                        line.number(),
                        tokenize(case.sentence),
                        Question { explain: case.accepted, ..Question::default() },
                    )),
                    Err(cause) => Some((Status::BadInput, format!("error: {cause}"))),
                };
                Some(fault.map(|(status, text)| {
                    (status, format!("{path}:{}:1: {text}\n", line.number()))
                }))
            };
        let (mut passed, mut failed) = (0, 0);
        let status = self.corpus.run(check, |result| {
            passed += usize::from(matches!(result, Some(None)));
            let Some((status, text)) = result.flatten() else { return Ok(Status::Done) };
            failed += 1;
            print(&text, status)
        })?;
        print(&format!("{passed} passed, {failed} failed\n"), status)
    }
}
