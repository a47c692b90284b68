//! `deduct diff`.

use std::path::PathBuf;

use clap::Args;
use deduct_testing::Language;
use serde_json::json;

use crate::corpus::print;
use crate::exit::{Failure, Outcome, Status};
use crate::options::{Output, ParserOptions, ReadingOptions};

/// Find the shortest sentence that one grammar accepts and the other does not
#[derive(Args)]
#[command(after_help = "\
The exit status is 4 if the grammars differ.

Example:
  deduct diff old.dtag new.dtag --max-length 6")]
pub struct Diff {
    /// The first grammar
    a: PathBuf,

    /// The second grammar
    b: PathBuf,

    /// Compare the sentences of up to N words
    #[arg(long, value_name = "N", default_value_t = 6)]
    max_length: u16,

    /// The form of the answer
    #[arg(long, value_enum, default_value_t = Output::Text)]
    output: Output,

    #[command(flatten)]
    reading: ReadingOptions,

    #[command(flatten)]
    parser: ParserOptions,
}

impl Diff {
    pub fn run(self) -> Outcome {
        let is_xmg = |path: &PathBuf| {
            path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xml"))
        };
        let language = |path: &PathBuf| {
            Ok::<_, Failure>(Language::new(
                &self.parser.parser(&self.reading.load(path, is_xmg(path))?, None)?,
            ))
        };
        let difference =
            language(&self.a)?.difference(&language(&self.b)?, self.max_length.into())?;
        let found = difference.map(|difference| {
            let [accepts, rejects] =
                if difference.first_accepts() { [&self.a, &self.b] } else { [&self.b, &self.a] };
            (
                difference.sentence().to_string(),
                accepts.display().to_string(),
                rejects.display().to_string(),
            )
        });
        let line = match (self.output, &found) {
            (Output::Text, None) => {
                format!("the grammars agree on all sentences of up to {} words", self.max_length)
            }
            (Output::Text, Some((sentence, accepts, rejects))) => {
                format!(
                    "{}\n  accepted by {accepts}\n  rejected by {rejects}",
                    if sentence.is_empty() { "(the empty sentence)" } else { sentence }
                )
            }
            (Output::Jsonl, None) => json!({ "sentence": null }).to_string(),
            (Output::Jsonl, Some((sentence, accepts, rejects))) => {
                json!({ "sentence": sentence, "accepted_by": accepts, "rejected_by": rejects })
                    .to_string()
            }
        };
        print(&(line + "\n"), if found.is_some() { Status::Mismatch } else { Status::Done })
    }
}
