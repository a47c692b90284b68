//! `deduct generate`.

use clap::Args;
use deduct_parsers::{Input, Parser, compose, default_schema};
use deduct_testing::Language;

use crate::corpus::write;
use crate::exit::{Failure, Outcome, Status, tell};
use crate::options::{GrammarOptions, ParserOptions};

/// How many samples in a row may be left out before sampling gives up.
const MOST_MISSES: usize = 10_000;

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
        let parser = self.parser.parser(&self.grammar.load()?, default_schema())?;
        let language = Language::new(&parser);
        let max_length =
            self.max_length.unwrap_or(if self.sample.is_some() { 12 } else { 5 }).into();
        let mut printed = 0;
        if let Some(count) = self.sample {
            let mut samples = language.samples(max_length, self.seed.unwrap_or(0));
            let mut misses = 0;
            while printed < count {
                let Some(sentence) = samples.next().transpose()? else { break };
                if can_be_typed(&parser, &sentence)? {
                    write(&format!("{sentence}\n"))?;
                    (printed, misses) = (printed + 1, 0);
                } else if misses == MOST_MISSES {
                    let message = "gave up: sample after sample has a word that no token can match";
                    return Err(Failure::new(Status::Limit, message));
                } else {
                    misses += 1;
                }
            }
        } else {
            for length in 0..=max_length {
                let mut text = String::new();
                for sentence in language.sentences(length)? {
                    if can_be_typed(&parser, &sentence)? {
                        text += &format!("{sentence}\n");
                        printed += 1;
                    }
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

/// Whether `deduct parse` accepts the line that `sentence` is printed as.
fn can_be_typed(parser: &Parser, sentence: &Input) -> Result<bool, Failure> {
    if sentence.tokens().any(|token| token.is_empty() || token.contains(char::is_whitespace)) {
        return Ok(false);
    }
    let typed = parser.grammar().tokenize(&compose(sentence.to_string()));
    Ok(typed == *sentence || parser.recognize(&typed)?.is_accepted())
}
