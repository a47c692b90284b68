//! `deduct parse`.

mod html;
mod json;
mod page;
mod text;

use std::path::PathBuf;

use clap::Args;
use deduct_parsers::Line;

use self::page::Page;
use crate::corpus::{Corpus, print};
use crate::exit::{Failure, Outcome, Status};
use crate::files;
use crate::options::{GrammarOptions, Output, ParserOptions, SchemaOption, columns};
use crate::report::{Only, Question, Report};

/// Decide sentences, count their derivations and show the best
#[derive(Args)]
#[command(after_help = "\
Examples:
  echo 'she saw the stars' | deduct parse --grammar english.dtag
  deduct parse --grammar xtag-english --best 3 --output jsonl corpus.txt
  deduct parse --grammar treebank.pcfg --only best corpus.txt
  deduct parse --grammar grammar.xml --lemmas lemma.xml --morphs morph.xml --start s --html page.html corpus.txt")]
pub struct Parse {
    #[command(flatten)]
    grammar: GrammarOptions,

    #[command(flatten)]
    schema: SchemaOption,

    /// Give the verdict only
    #[arg(long, conflicts_with = "best")]
    recognize: bool,

    /// Give the verdict and this one answer, in much less time and memory
    #[arg(long, value_enum, value_name = "ANSWER", conflicts_with_all = ["recognize", "best", "marginals", "html"])]
    only: Option<Only>,

    /// Show the K derivations of the highest weight [default: 1 in text, none in JSON]
    #[arg(long, value_name = "K")]
    best: Option<usize>,

    /// Show the total weight, and the share of it that each anchored tree has
    #[arg(long, conflicts_with = "recognize")]
    marginals: bool,

    /// Show the features of the derived trees' nodes
    #[arg(long, conflicts_with = "recognize")]
    show_features: bool,

    /// The form of the answers
    #[arg(long, value_enum, default_value_t = Output::Text)]
    output: Output,

    /// Also write a self-contained page with trees, features and the chart
    #[arg(long, value_name = "FILE", conflicts_with = "recognize")]
    html: Option<PathBuf>,

    /// Add each sentence's items, firings and time
    #[arg(long)]
    stats: bool,

    #[command(flatten)]
    parser: ParserOptions,

    #[command(flatten)]
    corpus: Corpus,
}

impl Parse {
    pub fn run(self) -> Outcome {
        let Self { recognize, only, output, stats, .. } = self;
        let parser = self.parser.parser(&self.grammar.load()?, self.schema.schema)?;
        if let (true, Err(refusal)) = (
            self.best.is_some()
                || self.marginals
                || matches!(only, Some(Only::Best | Only::Weight)),
            parser.schema().admit_whole_forest(parser.grammar()),
        ) {
            let cause = format_args!(
                "the schema `{}` cannot weigh the derivations of this grammar: {refusal}",
                parser.schema().name()
            );
            return Err(Failure::new(Status::NotAdmitted, cause));
        }
        let best =
            self.best.or((output == Output::Text && !recognize && only.is_none()).then_some(1));
        let (question, columns) = (
            Question { recognize, only, best, explain: true, marginals: self.marginals },
            columns(),
        );
        let (tokenize, features) = (self.corpus.tokenizer(parser.grammar()), self.show_features);
        files::reading(self.corpus.stream.path())?;
        let mut page = self.html.as_deref().map(Page::create).transpose()?;
        let wants_page = page.is_some();
        let work = move |line: &Line| {
            let report = Report::new(&parser, line.number(), tokenize(line.text()), question);
            let text = match output {
                Output::Text => text::render(&report, stats, features, columns),
                Output::Jsonl => json::render(&report, stats, features),
            };
            (text, wants_page.then(|| html::section(&parser, &report, question)), report.status())
        };
        let outcome = self.corpus.run(work, |(text, section, status)| {
            if let Some((page, section)) = page.as_mut().zip(section) {
                page.add(&section).map_err(|failure| failure.after(status))?;
            }
            print(&text, status)
        });
        match page {
            Some(page) => page.finish(outcome),
            None => outcome,
        }
    }
}
