//! `deduct supertags`.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::{Args, ValueEnum};
use deduct_parsers::Count;
use deduct_parsers::supertag::{Analysis, GaveUp, Outcome as Parsed, Parser, Sentence, Sentences};
use serde_json::{Value, json};

use crate::corpus::{Answer, Stream};
use crate::exit::{Outcome, Status, tell};
use crate::options::{LimitOptions, columns, composed};

/// Find the best parse of a supertagger's output, in Partage's format
#[derive(Args)]
#[command(after_help = "\
Examples:
  deduct supertags --start ROOT tagged.tsv
  deduct supertags --start ROOT --top-trees 5 --output columns tagged.tsv")]
pub struct Supertags {
    /// The label that the root must have; for several, repeat it or write 'S FRAG' [default: any]
    #[arg(long, value_name = "LABEL", value_parser = composed())]
    start: Vec<String>,

    /// Keep only the K likeliest trees of each token
    #[arg(long, value_name = "K")]
    top_trees: Option<NonZeroUsize>,

    /// Keep only the K likeliest heads of each token
    #[arg(long, value_name = "K")]
    top_heads: Option<NonZeroUsize>,

    /// The form of the answers
    #[arg(long, value_enum, default_value_t = Output::Text)]
    output: Output,

    /// Add each sentence's items, firings and time
    #[arg(long)]
    stats: bool,

    #[command(flatten)]
    limits: LimitOptions,

    #[command(flatten)]
    stream: Stream,
}

#[derive(Clone, Copy, ValueEnum)]
enum Output {
    /// The cost and the derived tree
    Text,
    /// One JSON object a sentence
    Jsonl,
    /// Number, word, head and tree of each token, with `<>` as the anchor
    Columns,
    /// The same as Partage writes it, with the word as the anchor
    Partage,
}

struct Report<'a> {
    sentence: &'a Sentence,
    result: Result<Parsed, GaveUp>,
    /// The time, if statistics are wanted.
    seconds: Option<f64>,
    /// At least so many parses have the best cost, if that is more than one.
    tied: Option<Count>,
    /// If only the start labels stand in the way of a parse, the label at the root of the best.
    root: Option<String>,
    /// What a reader of the answer should know.
    notes: Vec<String>,
}

impl Supertags {
    pub fn run(self) -> Outcome {
        let most = |option: Option<NonZeroUsize>| option.map_or(usize::MAX, NonZeroUsize::get);
        let (start, trees, heads) = (self.start, most(self.top_trees), most(self.top_heads));
        let parser = Parser::new().with_start(&start).with_top_trees(trees).with_top_heads(heads);
        let (limits, output, stats, columns) =
            (self.limits.limits(), self.output, self.stats, columns());
        let read = |input, path: PathBuf| {
            let mut sentences = Sentences::new(input, &path);
            std::iter::from_fn(move || {
                let next = sentences.next();
                sentences.take_warnings().into_iter().for_each(tell);
                next.iter().flatten().filter_map(|each| misnumbering(&path, each)).for_each(tell);
                next.map(|sentence| sentence.map(|sentence| (sentence.line(), sentence)))
            })
        };
        let work = move |sentence: &Sentence| {
            let began = Instant::now();
            // One clock for the search and for what is said about its result.
            let parser = parser.clone().with_limits(limits.start());
            let mut report = Report {
                sentence,
                result: parser.parse(sentence),
                seconds: stats.then(|| began.elapsed().as_secs_f64()),
                tied: None,
                root: None,
                notes: Vec::new(),
            };
            if let Output::Text | Output::Jsonl = output {
                report.look_for_ties(&parser);
                report.explain_rejection(parser, !start.is_empty(), (trees, heads));
            }
            let text = match output {
                Output::Text => report.text(columns),
                Output::Jsonl => report.json(),
                Output::Columns => report.columns(),
                Output::Partage => report.partage(),
            };
            Answer {
                text,
                status: if report.result.is_ok() { Status::Done } else { Status::Limit },
            }
        };
        self.stream.run(read, work, |answer| answer.print())
    }
}

/// A warning, if the file's numbers are not those that heads go by.
fn misnumbering(path: &Path, sentence: &Sentence) -> Option<String> {
    let index = sentence.misnumbered()?;
    Some(format!(
        "{}:{}:1: warning: expected the number {}; heads count the lines of a sentence from 1, and only a blank line ends one",
        path.display(),
        sentence.line() + index,
        index + 1
    ))
}

impl Report<'_> {
    fn look_for_ties(&mut self, parser: &Parser) {
        match self.analysis().map(|analysis| parser.count_ties(self.sentence, analysis)) {
            Some(Ok(count)) => self.tied = Some(count).filter(|count| *count != 1),
            Some(Err(gave_up)) => self.notes.push(format!("{gave_up} while looking for ties")),
            None => {}
        }
    }

    /// Says which options may be why there is no parse.
    fn explain_rejection(
        &mut self,
        parser: Parser,
        has_start: bool,
        (trees, heads): (usize, usize),
    ) {
        if self.result.is_err() || self.analysis().is_some() {
            return;
        }
        if has_start {
            match parser.with_start(Vec::<String>::new()).parse(self.sentence) {
                Ok(free) => self.root = free.analysis().map(|analysis| analysis.label().into()),
                Err(gave_up) => {
                    self.notes.push(format!("{gave_up} while trying other start labels"))
                }
            }
        }
        let tokens = self.sentence.tokens();
        if tokens.iter().any(|token| token.trees().len() > trees) {
            self.notes.push("--top-trees left out trees that may give a parse".into());
        }
        if tokens.iter().any(|token| token.heads().len() > heads) {
            self.notes.push("--top-heads left out heads that may give a parse".into());
        }
    }

    fn analysis(&self) -> Option<&Analysis> {
        self.result.as_ref().ok()?.analysis()
    }

    fn words(&self) -> String {
        self.sentence.tokens().iter().map(|token| token.word()).collect::<Vec<_>>().join(" ")
    }

    /// Items, firings and seconds.
    fn work(&self) -> Option<(u64, u64, f64)> {
        let statistics = self.result.as_ref().map_or_else(GaveUp::statistics, Parsed::statistics);
        Some((statistics.items(), statistics.firings(), self.seconds?))
    }

    fn text(&self, columns: usize) -> String {
        let verdict = match (&self.result, self.analysis()) {
            (Err(gave_up), _) => format!("gave up: {gave_up}"),
            (_, Some(analysis)) => format!("accepted, cost {:.6}", analysis.cost()),
            _ => "rejected".into(),
        };
        let mut text = format!("{}: {}\n  {verdict}\n", self.sentence.line(), self.words());
        if let Some(root) = &self.root {
            text += &format!("  no parse has a start label at its root; the best has `{root}`\n");
        }
        if let Some(count) = &self.tied {
            text += &format!(
                "  note: this is an arbitrary choice among {count} or more parses that are tied for the best cost\n"
            );
        }
        text.extend(self.notes.iter().map(|note| format!("  note: {note}\n")));
        text.extend(self.work().map(|(items, firings, seconds)| {
            format!("  {items} items, {firings} firings, {seconds:.4} s\n")
        }));
        if let Some(analysis) = self.analysis() {
            text += &format!("\n  {}\n\n", analysis.derived());
            text.extend(
                analysis
                    .diagram()
                    .to_text(columns.saturating_sub(2))
                    .lines()
                    .map(|line| format!("  {line}\n")),
            );
        }
        text + "\n"
    }

    fn json(&self) -> String {
        let status = if self.result.is_err() {
            "limit"
        } else if self.analysis().is_some() {
            "accepted"
        } else {
            "rejected"
        };
        let mut record = json!({ "line": self.sentence.line(), "sentence": self.words(), "status": status, "cost": self.analysis().map(Analysis::cost) });
        if let Err(gave_up) = &self.result {
            record["limit"] = json!(gave_up.to_string());
        }
        if let Some(analysis) = self.analysis() {
            record["derived"] = json!(analysis.derived());
            record["heads"] = analysis.choices().iter().map(|choice| choice.head()).collect();
            record["trees"] = analysis
                .choices()
                .iter()
                .map(|choice| choice.tree().to_string())
                .collect::<Value>();
        }
        if let Some(count) = &self.tied {
            record["tied"] = json!(count.to_string());
        }
        if let Some(root) = &self.root {
            record["reason"] = json!({ "kind": "start-label", "label": root });
        }
        if !self.notes.is_empty() {
            record["notes"] = json!(self.notes);
        }
        if let Some((items, firings, seconds)) = self.work() {
            (record["items"], record["firings"], record["seconds"]) =
                (json!(items), json!(firings), json!(seconds));
        }
        format!("{record}\n")
    }

    /// Partage never gives up, so the line for that is not its own.
    fn partage(&self) -> String {
        let Some(analysis) = self.analysis() else {
            let verdict = if self.result.is_ok() { "NO PARSE FOR" } else { "GAVE UP ON" };
            return format!("# {verdict}: {}\n\n", self.words());
        };
        let mut text = String::new();
        for ((number, token), choice) in (1..).zip(self.sentence.tokens()).zip(analysis.choices()) {
            let (word, head) = (token.word(), choice.head());
            text += &format!("{number}\t{word}\t{head}\t{}\n", choice.tree().anchored(word));
        }
        text + "\n"
    }

    /// A sentence without a parse has `_` for heads and trees, and one that was given up has `?`.
    fn columns(&self) -> String {
        let row = |(index, token): (usize, &deduct_parsers::supertag::Token)| match self
            .analysis()
            .map(|analysis| &analysis.choices()[index])
        {
            Some(choice) => {
                format!("{}\t{}\t{}\t{}\n", index + 1, token.word(), choice.head(), choice.tree())
            }
            None => format!(
                "{}\t{}\t{blank}\t{blank}\n",
                index + 1,
                token.word(),
                blank = if self.result.is_ok() { '_' } else { '?' }
            ),
        };
        self.sentence.tokens().iter().enumerate().map(row).collect::<String>() + "\n"
    }
}
