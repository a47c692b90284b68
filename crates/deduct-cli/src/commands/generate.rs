//! `deduct generate`.

use clap::Args;
use deduct_testing::Language;

use crate::corpus::write;
use crate::exit::{Outcome, Status, tell};
use crate::options::{GrammarOptions, ParserOptions};

/// List the sentences of a grammar, or sample them
#[derive(Args)]
#[command(after_help = "\
Examples:
  deduct generate --grammar english.dtag --max-length 3
  deduct generate --grammar english.dtag --max-length 12 --sample 100 --seed 7")]
pub struct Generate {
    #[command(flatten)]
    grammar: GrammarOptions,

    /// The most words in a sentence [default: 5, or 12 with --sample]
    #[arg(long, value_name = "N")]
    max_length: Option<u16>,

    /// Print N random sentences, in place of all
    #[arg(long, value_name = "N")]
    sample: Option<usize>,

    /// The same seed gives the same sample [default: 0]
    #[arg(long, value_name = "N", requires = "sample")]
    seed: Option<u64>,

    #[command(flatten)]
    parser: ParserOptions,
}

impl Generate {
    pub fn run(self) -> Outcome {
        let parser = self.parser.parser(&self.grammar.load()?, None)?;
        let language = Language::new(&parser);
        let max_length =
            self.max_length.unwrap_or(if self.sample.is_some() { 12 } else { 5 }).into();
        let mut printed = 0;
        if let Some(count) = self.sample {
            for sentence in language.samples(max_length, self.seed.unwrap_or(0)).take(count) {
                write(&format!("{}\n", sentence?))?;
                printed += 1;
            }
        } else {
            for length in 0..=max_length {
                let mut text = String::new();
                for sentence in language.sentences(length)? {
                    text += &format!("{sentence}\n");
                    printed += 1;
                }
                write(&text)?;
            }
        }
        if printed == 0 && self.sample != Some(0) {
            tell(format_args!("the grammar has no sentence of up to {max_length} words"));
        }
        Ok(Status::Done)
    }
}
