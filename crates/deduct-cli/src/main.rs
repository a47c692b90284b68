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
    keep_freed_memory();
    exit::finish(Cli::parse().command.run())
}

/// A dense chart takes megabytes. glibc would give those back to the system after each sentence and
/// fault them in again for the next, which is a third of the time on a treebank grammar. But once it has
/// seen a block of up to 32 MiB freed, it keeps twice as much. The block is never touched, so it costs
/// no memory.
fn keep_freed_memory() {
    let mut block = Vec::<u8>::new();
    _ = block.try_reserve_exact(31 << 20);
    drop(std::hint::black_box(block));
}
