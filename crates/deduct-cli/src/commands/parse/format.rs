//! The forms that an answer can take.

use clap::ValueEnum;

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
    pub fn render(self, report: &Report) -> String {
        match self.output {
            Output::Text => text::render(report, self),
            Output::Jsonl => json::render(report, self),
            Output::Conllu => treebank::conllu(report, self.stats),
            Output::Brackets => treebank::brackets(report),
        }
    }
}
