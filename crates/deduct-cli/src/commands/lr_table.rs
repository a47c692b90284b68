//! `deduct lr-table`.

use std::time::Instant;

use clap::Args;
use deduct_parsers::lr::{Automaton, Table, TooLarge, Verdict};
use deduct_parsers::{Grammar, Lr};

use crate::corpus::{Answer, Corpus, print, write};
use crate::exit::{Failure, Outcome, Status};
use crate::options::{GrammarOptions, ParserOptions};
use crate::report::{Question, Report};

/// Build a grammar's LR table, and print its size or draw it
#[derive(Args)]
#[command(after_help = "\
Examples:
  deduct lr-table --grammar english.dtag
  deduct lr-table --grammar small.dtag --dot | dot -Tsvg > table.svg
  deduct lr-table --grammar xtag-english --lazy corpus.txt
  echo 'a d b e c' | deduct lr-table --grammar small.dtag --run")]
pub struct LrTable {
    #[command(flatten)]
    grammar: GrammarOptions,

    /// Draw the table in Graphviz's language
    #[arg(long, group = "mode")]
    dot: bool,

    /// Build only the states that the sentences reach
    #[arg(long, group = "mode")]
    lazy: bool,

    /// Print the stack automaton's run on each sentence
    #[arg(long, group = "mode")]
    run: bool,

    /// Refuse a table with more states [default: 1000000, or 200 with --dot]
    #[arg(long, value_name = "N")]
    max_states: Option<usize>,

    /// With --run, give up after this many steps
    #[arg(long, value_name = "N", default_value_t = 1_000_000)]
    max_steps: usize,

    #[command(flatten)]
    parser: ParserOptions,

    #[command(flatten)]
    corpus: Corpus,
}

impl LrTable {
    pub fn run(self) -> Outcome {
        let grammar = self.grammar.load()?;
        if self.run {
            return self.automaton(&grammar);
        }
        let (began, parser) = (Instant::now(), self.parser.parser(&grammar, Some(&Lr))?);
        let table = Table::of(&grammar);
        let refuse = |error: TooLarge| {
            Failure::new(Status::Limit, format_args!("{error} (see --lazy and --max-states)"))
        };
        let mut status = Status::Done;
        let sizes = if self.dot {
            write(&table.to_graphviz(self.max_states.unwrap_or(200)).map_err(refuse)?)?;
            return Ok(status);
        } else if self.lazy {
            let (mut sentences, question) =
                (0, Question { recognize: true, ..Question::default() });
            let tokenize = self.corpus.tokenizer(&grammar);
            status = self.corpus.run(
                move |line| {
                    Report::new(&parser, line.number(), tokenize(line.text()), question).status()
                },
                |status| {
                    sentences += 1;
                    Ok(status)
                },
            )?;
            format!("sentences: {sentences}\nstates: {}\n", table.states())
        } else {
            let size = table
                .complete(self.max_states.unwrap_or(1_000_000), parser.limits())
                .map_err(refuse)?;
            let (gotos, feet, substitutions) =
                (size.gotos(), size.foot_gotos(), size.substitution_gotos());
            [
                format!("states: {}\n", size.states()),
                format!(
                    "goto entries: {} ({gotos} goto, {feet} goto⊥, {substitutions} substitution)\n",
                    gotos + feet + substitutions
                ),
                format!(
                    "stored entries: {}\nreductions: {}\n",
                    size.stored_entries(),
                    size.reductions()
                ),
                format!("states with conflicts: {}\n", size.conflicts()),
            ]
            .concat()
        };
        let (bytes, seconds) = (table.bytes(), began.elapsed().as_secs_f64());
        print(&format!("{sizes}bytes: {bytes}\nseconds: {seconds:.2}\n"), status)
    }

    fn automaton(&self, grammar: &Grammar) -> Outcome {
        let automaton = Automaton::new(grammar)
            .with_max_steps(self.max_steps)
            .with_selection(self.parser.selects());
        let tokenize = self.corpus.tokenizer(grammar);
        self.corpus.print(move |line| {
            let (text, status) = match automaton.run(tokenize(line.text())) {
                Ok(trace) if trace.verdict() == Verdict::Accepted => (format!("{trace}accepted"), Status::Done),
                Ok(trace) if trace.verdict() == Verdict::Rejected => (format!("{trace}rejected"), Status::Done),
                Ok(trace) => (format!("{trace}gave up: the limit on steps was met; `deduct parse --schema lr` always ends"), Status::Limit),
                Err(gave_up) => (format!("gave up: {gave_up}"), Status::Limit),
            };
            Answer { text: format!("{}: {}\n{text}\n\n", line.number(), line.text()), status }
        })
    }
}
