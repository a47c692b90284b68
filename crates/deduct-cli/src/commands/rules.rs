//! `deduct rules`.

use clap::builder::PossibleValuesParser;
use clap::{Args, ValueEnum};
use deduct_parsers::{Parser, RuleTable, default_schema, dtag, schema_named, supertag};

use crate::corpus::print;
use crate::exit::{Failure, Outcome, Status};
use crate::options::schema_names;

/// The parser of `deduct supertags`, which is no TAG schema.
const SUPERTAG: &str = "supertag";

/// Print a schema's inference rules, each with its degree
#[derive(Args)]
#[command(after_help = "\
Side conditions are in braces, and a label follows `@`.

Examples:
  deduct rules --schema earley
  deduct rules --schema left-corner --output latex > rules.tex")]
pub struct Rules {
    /// The parsing algorithm
    #[arg(long, value_name = "NAME", value_parser = names(), default_value = default_schema().name())]
    schema: String,

    /// The form of the rules
    #[arg(long, value_enum, default_value_t = Output::Text)]
    output: Output,
}

#[derive(Clone, Copy, ValueEnum)]
enum Output {
    /// For the terminal
    Text,
    /// A whole LaTeX document
    Latex,
}

fn names() -> PossibleValuesParser {
    PossibleValuesParser::new(schema_names().chain([SUPERTAG]))
}

impl Rules {
    pub fn run(self) -> Outcome {
        let rules = match schema_named(&self.schema) {
            // The rules are the same for every grammar, and every schema admits this one.
            Some(schema) => Parser::new(&dtag::parse(r#"tree t = (S "a")"#)?, schema)
                .map_err(|refusal| Failure::new(Status::NotAdmitted, refusal))?
                .inferences()?,
            None => supertag::Parser::new().inferences(),
        };
        let text = match self.output {
            Output::Text => RuleTable::of(&rules).to_string(),
            Output::Latex => RuleTable::of(&rules).to_latex_document(),
        };
        print(&text, Status::Done)
    }
}
