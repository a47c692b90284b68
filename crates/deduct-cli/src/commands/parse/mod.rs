//! `deduct parse`.

mod entries;
mod format;
mod html;
mod json;
mod page;
mod text;
mod treebank;
mod writer;

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;
use deduct_parsers::{Diagnostic, Parser};

use self::entries::{Entry, InputKind, lattices, sentences};
use self::format::{Format, Output};
use self::page::Page;
use self::treebank::{Aside, Asides};
use crate::corpus::{Corpus, print};
use crate::exit::{Failure, Outcome, Status, tell};
use crate::files;
use crate::options::{GrammarOptions, ParserOptions, SchemaOption, columns};
use crate::report::{Only, Question, Report};

/// Decide sentences, count their derivations and show the best
#[derive(Args)]
#[command(after_help = "\
Examples:
  echo 'she saw the stars' | deduct parse --grammar english.dtag
  deduct parse --grammar xtag-english --best 3 --output jsonl corpus.txt
  deduct parse --grammar treebank.pcfg --only best corpus.txt
  deduct parse --grammar treebank.pcfg --only best --output brackets corpus.txt
  deduct parse --grammar treebank.pcfg --only best --beam 100 corpus.txt
  deduct parse --grammar english.dtag --input lattice lattices.txt
  deduct parse --grammar grammar.xml --lemmas lemma.xml --morphs morph.xml --start s --html page.html corpus.txt")]
pub struct Parse {
    #[command(flatten)]
    grammar: GrammarOptions,

    #[command(flatten)]
    schema: SchemaOption,

    /// Keep only the WIDTH most promising items of each span; derivations may be lost
    #[arg(long, value_name = "WIDTH")]
    beam: Option<NonZeroUsize>,

    /// What is parsed
    #[arg(long, value_enum, default_value_t = InputKind::Sentences)]
    input: InputKind,

    /// Give the verdict only
    #[arg(long, conflicts_with = "best")]
    recognize: bool,

    /// Give the verdict and this one answer, in much less time and memory
    #[arg(long, value_enum, value_name = "ANSWER", conflicts_with_all = ["recognize", "best", "marginals", "html"])]
    only: Option<Only>,

    /// Show the K derivations of the highest weight [default: 1, but none in JSON]
    #[arg(long, value_name = "K")]
    best: Option<usize>,

    /// Show the total weight, and the share of it that each anchored tree has
    #[arg(long, conflicts_with = "recognize")]
    marginals: bool,

    /// Show the features of the derived trees' nodes
    #[arg(long, conflicts_with = "recognize")]
    show_features: bool,

    /// In JSON, list the nodes of each derivation and derived tree too
    #[arg(long)]
    show_nodes: bool,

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

/// All that is written about one entry of the input.
struct Written {
    text: String,
    status: Status,
    error: Option<Diagnostic>,
    aside: Option<Aside>,
    section: Option<String>,
}

impl Parse {
    pub fn run(self) -> Outcome {
        self.check_flags()?;
        let mut parser = self.parser.parser(&self.grammar.load()?, self.schema.schema)?;
        if let Some(width) = self.beam {
            let refused = |refusal| Failure::new(Status::NotAdmitted, refusal);
            parser = parser.with_beam(width.get()).map_err(refused)?;
        }
        self.check_schema(&parser)?;
        files::reading(self.corpus.stream.path())?;
        let mut page = self.html.as_deref().map(Page::create).transpose()?;
        let mut asides = Asides::default();

        let read = |input, path| match self.input {
            InputKind::Sentences => sentences(self.corpus.reader()(input, path)),
            InputKind::Lattice => lattices(input, path),
        };
        let outcome = self.corpus.stream.run(read, self.work(parser), |written: Written| {
            let Written { text, status, error, aside, section } = written;
            error.into_iter().for_each(tell);
            aside.iter().for_each(|aside| asides.add(self.corpus.stream.name(), aside));
            if let Some((page, section)) = page.as_mut().zip(section) {
                page.add(&section).map_err(|failure| failure.after(status))?;
            }
            print(&text, status)
        });
        asides.finish();
        match page {
            Some(page) => page.finish(outcome),
            None => outcome,
        }
    }

    fn work(&self, parser: Parser) -> impl Fn(&Entry) -> Written + Send + Sync + use<> {
        let (question, format) = (self.question(), self.format());
        let (tokenize, wants_page) = (self.corpus.tokenizer(parser.grammar()), self.html.is_some());
        // In text and JSON each answer names its line, and a line that is no text gets none.
        let answers_errors = self.output.is_treebank() || self.input == InputKind::Lattice;
        move |entry| {
            let (mut report, error) = match entry {
                Entry::Sentence(line) => {
                    (Report::new(&parser, line.number(), tokenize(line.text()), question), None)
                }
                Entry::Lattice(line, lattice) => {
                    (Report::new(&parser, *line, lattice.into(), question), None)
                }
                Entry::Unreadable(line, error) => {
                    (Report::unreadable(*line, error, question), Some(error.clone()))
                }
            };
            let is_answered = error.is_none() || answers_errors;
            let text = if is_answered { format.render(&mut report) } else { String::new() };
            let section = (wants_page && is_answered).then(|| {
                let parser = parser.clone().with_limits(report.room().holding(text.len()));
                html::section(&parser, &report, question)
            });
            Written {
                text,
                status: report.status(),
                error,
                aside: (format.output == Output::Brackets).then(|| Aside::of(&report)),
                section,
            }
        }
    }

    fn question(&self) -> Question {
        let Self { recognize, only, marginals, output, .. } = *self;
        let shows_one = output != Output::Jsonl && !recognize && only.is_none();
        let best = self.best.or(shows_one.then_some(1));
        let explain = output != Output::Brackets || self.html.is_some();
        Question { recognize, only, best, explain, marginals }
    }

    fn format(&self) -> Format {
        let Self { output, stats, show_features: features, show_nodes: nodes, .. } = *self;
        Format { output, stats, features, nodes, columns: columns() }
    }

    /// Refuses a flag that the input or the output has no use for.
    fn check_flags(&self) -> Result<(), Failure> {
        let (is_treebank, is_brackets) =
            (self.output.is_treebank(), self.output == Output::Brackets);
        let unfit = [
            ("--recognize", is_treebank && self.recognize),
            ("--only count", is_treebank && self.only == Some(Only::Count)),
            ("--only weight", is_treebank && self.only == Some(Only::Weight)),
            ("--marginals", is_treebank && self.marginals),
            ("--show-features", is_treebank && self.show_features),
            ("--best 0", is_treebank && self.best == Some(0)),
            ("--best above 1", is_brackets && self.best > Some(1)),
            ("--stats", is_brackets && self.stats),
            ("--show-nodes", self.output != Output::Jsonl && self.show_nodes),
        ];
        let cause = match unfit.into_iter().find(|&(_, is_unfit)| is_unfit) {
            Some((flag, _)) => {
                format!("--output {} cannot show {flag}; --output jsonl can", self.output.name())
            }
            None if self.show_nodes && self.best.is_none() && self.only != Some(Only::Best) => {
                "--show-nodes needs a derivation to show; add --best K or --only best".into()
            }
            None if self.input == InputKind::Lattice && self.corpus.keep_blank => {
                "--keep-blank does not go with --input lattice, where a blank line ends a lattice"
                    .into()
            }
            None => return Ok(()),
        };
        Err(Failure::new(Status::BadInput, cause))
    }

    /// Refuses a schema that cannot give what is asked for.
    fn check_schema(&self, parser: &Parser) -> Result<(), Failure> {
        let weighs = self.best.is_some()
            || self.marginals
            || self.output.is_treebank()
            || matches!(self.only, Some(Only::Best | Only::Weight));
        let schema = parser.schema();
        let cause = match schema.admit_whole_forest(parser.grammar()) {
            Err(refusal) if weighs => {
                format!("cannot weigh the derivations of this grammar: {refusal}")
            }
            _ if self.input == InputKind::Lattice && !schema.admits_lattices() => {
                "parses no lattices".into()
            }
            _ => return Ok(()),
        };
        Err(Failure::new(
            Status::NotAdmitted,
            format_args!("the schema `{}` {cause}", schema.name()),
        ))
    }
}
