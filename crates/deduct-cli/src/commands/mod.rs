//! The subcommands.

mod check;
mod compare;
mod completions;
mod convert;
mod diff;
mod generate;
mod lr_table;
mod parse;
mod rules;
mod show;
mod supertags;
mod test;
mod trace;

use clap::Subcommand;

use crate::exit::Outcome;

#[derive(Subcommand)]
pub enum Command {
    Parse(parse::Parse),
    Check(check::Check),
    Test(test::Test),
    Convert(convert::Convert),
    Compare(compare::Compare),
    Diff(diff::Diff),
    Generate(generate::Generate),
    Show(show::Show),
    Trace(trace::Trace),
    Rules(rules::Rules),
    LrTable(lr_table::LrTable),
    Supertags(supertags::Supertags),
    Completions(completions::Completions),
}

impl Command {
    pub fn run(self) -> Outcome {
        match self {
            Self::Parse(command) => command.run(),
            Self::Check(command) => command.run(),
            Self::Compare(command) => command.run(),
            Self::LrTable(command) => command.run(),
            Self::Test(command) => command.run(),
            Self::Convert(command) => command.run(),
            Self::Supertags(command) => command.run(),
            Self::Show(command) => command.run(),
            Self::Trace(command) => command.run(),
            Self::Rules(command) => command.run(),
            Self::Diff(command) => command.run(),
            Self::Generate(command) => command.run(),
            Self::Completions(command) => command.run(),
        }
    }
}
