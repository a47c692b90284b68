//! `deduct test`.

mod case;

use clap::Args;
use deduct_parsers::{Input, Line, Parser};

use self::case::{Case, Malformed};
use crate::corpus::{Corpus, print};
use crate::exit::{Outcome, Status, tell};
use crate::options::{GrammarOptions, ParserOptions, SchemaOption};
use crate::report::{Question, Report, Verdict};

/// Check a grammar against a list of sentences with their expected answers
#[derive(Args)]
#[command(after_help = "\
Each line is a sentence that must be accepted, or rejected if it begins with `*`. After a tab it may
have the expected answer: a count, `infinite`, `yes` or `no`. A `#` at the start of a line or after a
tab begins a comment. A starred line with an unknown word fails, unless it has the answer `no` too.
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

/// What came of one case.
enum Finding {
    Passed,
    /// Passed, with a warning.
    Doubtful(String),
    Failed(Status, String),
    Malformed(Malformed),
}

impl Finding {
    fn of(case: &Case<'_>, parser: &Parser, line: usize, input: Input) -> Self {
        let question = Question { explain: case.accepted, ..Question::default() };
        let report = Report::new(parser, line, input, question);
        let is_right = (report.verdict == Verdict::Accepted) == case.accepted
            && (case.count.is_none() || case.count == report.count);
        match report.verdict {
            Verdict::Limit(_) => Self::Failed(Status::Limit, mismatch(case, &report)),
            _ if !is_right => Self::Failed(Status::Mismatch, mismatch(case, &report)),
            _ => Self::of_right_answer(case, parser, &report.input),
        }
    }

    /// With a misspelt word, a sentence is rejected whatever the grammar makes of the one meant.
    fn of_right_answer(case: &Case<'_>, parser: &Parser, input: &Input) -> Self {
        let unknown = parser.grammar().unknown_tokens(input);
        let words = unknown.iter().filter_map(|&index| input.token(index));
        let words = words.map(|word| format!("`{word}`")).collect::<Vec<_>>().join(", ");
        if unknown.is_empty() {
            Self::Passed
        } else if case.accepted || case.is_explicit {
            Self::Doubtful(format!("this passes, but the grammar lacks {words}"))
        } else {
            let advice = "if that is meant, add a tab and `no`";
            let why =
                format!("rejected, but perhaps only because the grammar lacks {words}; {advice}");
            Self::Failed(Status::Mismatch, format!("{input}\n  {why}"))
        }
    }
}

fn mismatch(case: &Case<'_>, report: &Report) -> String {
    let expected = match (&case.count, case.accepted) {
        (Some(count), _) => format!("the count {count}"),
        (None, true) => "acceptance".into(),
        (None, false) => "rejection".into(),
    };
    let why = report.rejection.as_ref().map(|rejection| format!("\n{rejection}"));
    let why = why.unwrap_or_default().replace('\n', "\n  ");
    format!("{}\n  expected {expected}, but: {}{why}", report.input, report.summary())
}

impl Test {
    pub fn run(self) -> Outcome {
        let parser = self.parser.parser(&self.grammar.load()?, self.schema.schema)?;
        let tokenize = self.corpus.tokenizer(parser.grammar());
        let check = move |line: &Line| {
            let finding = match Case::read(line.text())? {
                Ok(case) => Finding::of(&case, &parser, line.number(), tokenize(case.sentence)),
                Err(malformed) => Finding::Malformed(malformed),
            };
            Some((line.number(), finding))
        };
        let path = self.corpus.stream.name().display();
        let (mut cases, mut failed) = (0, 0);
        let status = self.corpus.run(check, |found| {
            let Some((line, finding)) = found else { return Ok(Status::Done) };
            cases += 1;
            let (status, column, text) = match finding {
                Finding::Passed => return Ok(Status::Done),
                Finding::Doubtful(doubt) => {
                    tell(format_args!("{path}:{line}:1: warning: {doubt}"));
                    return Ok(Status::Done);
                }
                Finding::Failed(status, text) => (status, 1, text),
                Finding::Malformed(Malformed { column, cause }) => {
                    (Status::BadInput, column, format!("error: {cause}"))
                }
            };
            failed += 1;
            print(&format!("{path}:{line}:{column}: {text}\n"), status)
        })?;
        if cases == 0 {
            tell(format_args!("{path}:1:1: warning: there is no sentence to test"));
        }
        print(&format!("{} passed, {failed} failed\n", cases - failed), status)
    }
}
