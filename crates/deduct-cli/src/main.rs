//! The `deduct` command.

mod commands;
mod corpus;
mod exit;
mod files;
mod options;
mod progress;
mod report;
mod sentences;

use std::process::ExitCode;

use clap::Parser;

/// Parses sentences with Tree Adjoining Grammars and context-free grammars.
#[derive(Parser)]
#[command(name = "deduct", version, after_help = exit::HELP)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    exit::finish(Cli::parse().command.run())
}
