//! The forms that an answer can take.

use std::io;

use clap::ValueEnum;

use super::writer::Writer;
use super::{json, text, treebank};
use crate::report::Report;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Output {
    /// For people
    Text,
    /// One JSON object a line
    Jsonl,
    /// The best derivation as dependencies, in CoNLL-U
    Conllu,
    /// The best derived tree on one line, as in the Penn Treebank
    Brackets,
}

impl Output {
    /// Whether it has nothing to show but trees.
    pub fn is_treebank(self) -> bool {
        matches!(self, Self::Conllu | Self::Brackets)
    }

    pub fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().into()).unwrap_or_default()
    }
}

#[derive(Clone, Copy)]
pub struct Format {
    pub output: Output,
    pub stats: bool,
    pub features: bool,
    pub nodes: bool,
    pub columns: usize,
}

impl Format {
    /// The answer. If its derivations do not fit into the limits, the report loses them and says so.
    pub fn render(self, report: &mut Report) -> String {
        if report.has_derivations() {
            match Writer::collect(&report.room(), |out| self.write(out, report)) {
                Ok(text) => return text,
                Err(stop) => report.give_up_writing(stop),
            }
        }
        Writer::collect_freely(|out| self.write(out, report))
    }

    fn write(self, out: &mut Writer, report: &Report) -> io::Result<()> {
        match self.output {
            Output::Text => text::write(out, report, self),
            Output::Jsonl => json::write(out, report, self),
            Output::Conllu => treebank::conllu(out, report, self.stats),
            Output::Brackets => treebank::brackets(out, report),
        }
    }
}
