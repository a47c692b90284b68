//! Options that several commands share.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::{PossibleValuesParser, StringValueParser, TypedValueParser};
use clap::{Args, ValueEnum};
use deduct_parsers::split_spine::{Forbidden, narrow};
use deduct_parsers::{
    Cfg, Grammar, Input, Limits, Parser, ReadError, Reader, TagSchema, compose, schema_for,
    schema_named, schemata,
};

use crate::exit::{Failure, Status, tell};
use crate::files;
use crate::sentences::{is_blank, sentences};

/// More warnings than this would bury the answers.
const WARNINGS_SHOWN: usize = 5;

pub type Schema = &'static dyn TagSchema;

#[derive(Args)]
pub struct GrammarOptions {
    /// A .dtag file, an NLTK .cfg or .pcfg file, a tulipac .tag file, an XMG .xml file, or the folder of an XTAG release
    #[arg(long, short, value_name = "PATH")]
    grammar: PathBuf,

    #[command(flatten)]
    reading: ReadingOptions,
}

#[derive(Args)]
pub struct ReadingOptions {
    /// The lemma file of an XMG grammar
    #[arg(long, value_name = "FILE", requires = "morphs")]
    lemmas: Option<PathBuf>,

    /// The morph file of an XMG grammar
    #[arg(long, value_name = "FILE", requires = "lemmas")]
    morphs: Option<PathBuf>,

    /// The start label, in place of the grammar's own; repeat it for several
    #[arg(long, value_name = "LABEL")]
    start: Vec<String>,

    /// Ignore feature structures
    #[arg(long)]
    no_features: bool,

    /// Forbid adjunctions until the split-spine schema admits the grammar
    #[arg(long)]
    narrow: bool,
}

impl ReadingOptions {
    /// Reads a grammar, and shows its first warnings. If `verbose`, it shows all, and seeks typos.
    fn read(
        &self,
        path: &Path,
        lexicon: bool,
        verbose: bool,
    ) -> Result<(Grammar, Vec<Forbidden>), Failure> {
        let shown = if verbose { usize::MAX } else { WARNINGS_SHOWN };
        let mut reader = Reader::new()
            .with_start(&self.start)
            .with_features(!self.no_features)
            .with_typo_warnings(verbose);
        if let Some((lemmas, morphs)) =
            self.lemmas.as_ref().zip(self.morphs.as_ref()).filter(|_| lexicon)
        {
            reader = reader.with_lemmas(lemmas).with_morphs(morphs);
        }
        // First, because a shell may have emptied the grammar to make it the output.
        files::reading(Some(path))?;
        let loaded = reader.read(path)?;
        loaded.files().iter().try_for_each(|file| files::reading(Some(file)))?;
        loaded.warnings().iter().take(shown).for_each(tell);
        if let more @ 1.. = loaded.warnings().len().saturating_sub(shown) {
            tell(format_args!("and {more} more warnings, which `deduct check` lists"));
        }
        let narrowed = self.narrow.then(|| narrow(loaded.grammar()));
        Ok(narrowed.map_or((loaded.into_grammar(), Vec::new()), |narrowed| {
            (narrowed.grammar().clone(), narrowed.forbidden().to_vec())
        }))
    }

    /// `lexicon` says whether the lemma and morph files are meant for this grammar.
    pub fn load(&self, path: &Path, lexicon: bool) -> Result<Grammar, Failure> {
        let (grammar, forbidden) = self.read(path, lexicon, false)?;
        if !forbidden.is_empty() {
            tell(format_args!(
                "note: narrowing forbade trees at {} nodes, which `deduct check --narrow` lists",
                forbidden.len()
            ));
        }
        // The process ends when the grammar is no longer needed, and freeing a large one takes a while.
        std::mem::forget(grammar.clone());
        Ok(grammar)
    }
}

impl GrammarOptions {
    pub fn load(&self) -> Result<Grammar, Failure> {
        self.reading.load(&self.grammar, true)
    }

    /// Shows all warnings, and returns what narrowing forbade.
    pub fn load_verbosely(&self) -> Result<(Grammar, Vec<Forbidden>), Failure> {
        self.reading.read(&self.grammar, true, true)
    }
}

/// Accepts text that is compared with a file's, and so needs its accents composed too.
pub fn composed() -> impl TypedValueParser<Value = String> {
    StringValueParser::new().map(compose)
}

/// The names that `--schema` takes.
pub fn schema_names() -> impl Iterator<Item = &'static str> {
    schemata().iter().map(|&schema: &Schema| schema.name()).chain([Cfg.name()])
}

/// The schemata that it makes sense to try on `grammar`.
pub fn schemata_for(grammar: &Grammar) -> impl Iterator<Item = Schema> + use<> {
    schemata().iter().copied().chain(Cfg.admit(grammar).is_ok().then_some(&Cfg as Schema))
}

/// Accepts the name of a schema.
pub fn schema_parser() -> impl TypedValueParser<Value = Schema> {
    PossibleValuesParser::new(schema_names())
        .try_map(|name| schema_named(&name).ok_or("unknown schema"))
}

#[derive(Args)]
pub struct SchemaOption {
    /// The parsing algorithm [default: cfg if the grammar has no auxiliary tree, else cyk]
    #[arg(long, value_name = "NAME", value_parser = schema_parser())]
    pub schema: Option<Schema>,
}

#[derive(Args)]
pub struct ParserOptions {
    /// Use all trees, not only those that the sentence's words select
    #[arg(long)]
    no_selection: bool,

    /// Parse each tree on its own, even the parts that trees have in common
    #[arg(long)]
    no_sharing: bool,

    #[command(flatten)]
    limits: LimitOptions,
}

impl ParserOptions {
    pub fn selects(&self) -> bool {
        !self.no_selection
    }

    /// Without a schema, it takes the fastest.
    pub fn parser(&self, grammar: &Grammar, schema: Option<Schema>) -> Result<Parser, Failure> {
        let schema = schema.unwrap_or_else(|| schema_for(grammar));
        let parser = Parser::new(grammar, schema).map_err(|refusal| {
            Failure::new(
                Status::NotAdmitted,
                format_args!(
                    "the schema `{}` does not admit this grammar: {refusal}",
                    schema.name()
                ),
            )
        })?;
        Ok(parser
            .with_selection(!self.no_selection)
            .with_sharing(!self.no_sharing)
            .with_limits(self.limits.limits()))
    }
}

#[derive(Args)]
#[command(next_help_heading = "Limits for each sentence")]
pub struct LimitOptions {
    /// Give up at this many items
    #[arg(long, value_name = "N")]
    max_items: Option<usize>,

    /// Give up after this many rule applications [default: 2000000000]
    #[arg(long, value_name = "N")]
    max_firings: Option<u64>,

    /// Give up at this much memory [default: 4096]
    #[arg(long, value_name = "MIB")]
    max_memory: Option<usize>,

    /// Give up after this time
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
}

impl LimitOptions {
    pub fn limits(&self) -> Limits {
        let limits = self.max_items.into_iter().fold(Limits::default(), Limits::with_items);
        let limits = self.max_firings.into_iter().fold(limits, Limits::with_firings);
        let limits = self
            .max_memory
            .map(|mib| mib.saturating_mul(1 << 20))
            .into_iter()
            .fold(limits, Limits::with_memory);
        self.timeout.into_iter().fold(limits, Limits::with_time)
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds, such as 2.5")
}

/// One sentence.
#[derive(Args)]
#[command(next_help_heading = None)]
pub struct SentenceOptions {
    /// Split at white space only, and never split punctuation off a word
    #[arg(long)]
    pretokenized: bool,

    /// The sentence [default: the first on standard input]
    #[arg(value_parser = composed())]
    words: Vec<String>,
}

impl SentenceOptions {
    pub fn input(&self, grammar: &Grammar) -> Result<Input, Failure> {
        if self.words.is_empty() {
            files::reading(None)?;
        }
        let mut lines = sentences(std::io::stdin(), "<stdin>".into())
            .filter(|line| !line.as_ref().is_ok_and(is_blank));
        let text = match self.words.is_empty().then(|| lines.next()) {
            None => self.words.join(" "),
            Some(Some(line)) => line.map_err(ReadError::from)?.text().into(),
            Some(None) => return Err(Failure::new(Status::BadInput, "there is no sentence")),
        };
        Ok(if self.pretokenized { Input::from(&text) } else { grammar.tokenize(&text) })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Output {
    /// For people
    Text,
    /// One JSON object a line
    Jsonl,
}

/// The room for pictures: the terminal's width, or a fixed one so that files are the same anywhere.
pub fn columns() -> usize {
    terminal_size::terminal_size_of(std::io::stdout()).map_or(120, |(width, _)| width.0.into())
}
