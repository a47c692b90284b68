//! Working through a corpus on several threads, with the answers in order.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex, PoisonError, mpsc};
use std::thread;

use clap::Args;
use deduct_parsers::{Diagnostic, Grammar, Input, Line, Lines};

use crate::exit::{Failure, Outcome, Status, tell};
use crate::files;
use crate::progress::{Progress, make_way};
use crate::sentences::{is_blank, sentences};

/// How far each thread may run ahead of a slow sentence. It bounds the memory for waiting answers.
const WINDOW: usize = 256;
const MOST_JOBS: usize = 1024;

pub type Bytes = Box<dyn Read + Send>;
type Sentences = Box<dyn Iterator<Item = Result<Line, Diagnostic>> + Send>;

/// What is printed for one sentence.
pub struct Answer {
    pub text: String,
    pub status: Status,
}

impl Answer {
    pub fn print(&self) -> Outcome {
        print(&self.text, self.status)
    }
}

/// Sentences, one a line.
#[derive(Args)]
#[command(next_help_heading = None)]
pub struct Corpus {
    /// Split at white space only, and never split punctuation off a word
    #[arg(long)]
    pretokenized: bool,

    /// Take a blank line as the empty sentence, and do not skip it
    #[arg(long)]
    pub keep_blank: bool,

    #[command(flatten)]
    pub stream: Stream,
}

impl Corpus {
    /// How to make a sentence of some text.
    pub fn tokenizer(&self, grammar: &Grammar) -> impl Fn(&str) -> Input + Send + Sync + use<> {
        let grammar = Some(grammar.clone()).filter(|_| !self.pretokenized);
        move |text| grammar.as_ref().map_or_else(|| text.into(), |grammar| grammar.tokenize(text))
    }

    /// How to find the sentences of a file.
    pub fn reader(&self) -> impl FnOnce(Bytes, PathBuf) -> Sentences + use<> {
        let keep_blank = self.keep_blank;
        let is_wanted =
            move |line: &Result<Line, _>| keep_blank || !line.as_ref().is_ok_and(is_blank);
        move |input, path| Box::new(sentences(input, path).filter(is_wanted))
    }

    /// Prints the answer to each sentence.
    pub fn print(&self, work: impl Fn(&Line) -> Answer + Send + Sync + 'static) -> Outcome {
        self.run(work, |answer: Answer| answer.print())
    }

    /// Does `work` on each sentence, and gives the results to `receive` in order.
    pub fn run<T: Send + 'static>(
        &self,
        work: impl Fn(&Line) -> T + Send + Sync + 'static,
        receive: impl FnMut(T) -> Outcome,
    ) -> Outcome {
        let read = |input, path| {
            self.reader()(input, path).map(|line| line.map(|line| (line.number(), line)))
        };
        self.stream.run(read, work, receive)
    }
}

/// A file or standard input, and the threads that work on it.
#[derive(Args)]
#[command(next_help_heading = None)]
pub struct Stream {
    /// How many sentences to work on at once [default: the number of cores]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,

    /// The sentences [default: standard input]
    file: Option<PathBuf>,
}

impl Stream {
    /// The file, unless the input is standard input.
    pub fn path(&self) -> Option<&Path> {
        self.file.as_deref().filter(|&path| path != Path::new("-"))
    }

    /// What messages call the input.
    pub fn name(&self) -> &Path {
        self.path().unwrap_or(Path::new("<stdin>"))
    }

    /// Does `work` on each sentence that `read` finds, with its line, and gives the results to
    /// `receive` in order.
    ///
    /// The threads are not joined, so that a failure ends the command while one waits for input.
    pub fn run<
        S,
        T: Send + 'static,
        I: Iterator<Item = Result<(usize, S), Diagnostic>> + Send + 'static,
    >(
        &self,
        read: impl FnOnce(Bytes, PathBuf) -> I,
        work: impl Fn(&S) -> T + Send + Sync + 'static,
        mut receive: impl FnMut(T) -> Outcome,
    ) -> Outcome {
        let jobs = self
            .jobs
            .or(thread::available_parallelism().ok())
            .map_or(1, NonZeroUsize::get)
            .min(MOST_JOBS);
        let (sentences, progress) =
            (read(self.open()?, self.name().into()).fuse(), self.progress());
        let (places, in_order) = mpsc::sync_channel(WINDOW * jobs);
        for shared in std::iter::repeat_n(Arc::new((Mutex::new((sentences, places)), work)), jobs) {
            let worker = thread::Builder::new().spawn(move || {
                let (input, work) = &*shared;
                // A sentence takes its place in the output while the input is still locked.
                let next = || {
                    let (sentences, places) =
                        &mut *input.lock().unwrap_or_else(PoisonError::into_inner);
                    let (sentence, (result, place)) = (sentences.next()?, mpsc::sync_channel(1));
                    places.send(place).ok().map(|()| (sentence, result))
                };
                while let Some((sentence, result)) = next() {
                    _ = result.send(sentence.map(|(line, sentence)| (line, work(&sentence))));
                }
            });
            worker.map_err(|error| {
                Failure::new(Status::BadInput, format_args!("cannot start {jobs} jobs: {error}"))
            })?;
        }

        let mut status = Status::Done;
        for place in in_order {
            let result = place.recv().map_err(|_| {
                Failure::new(Status::BadInput, "a sentence was lost to an internal fault")
            })?;
            let delivered = match result {
                Ok((line, answer)) => {
                    progress.iter().for_each(|progress| progress.reach(line));
                    receive(answer)
                }
                Err(error) => {
                    tell(error);
                    Ok(Status::BadInput)
                }
            };
            status = status.max(delivered.map_err(|failure| failure.after(status))?);
        }
        Ok(status)
    }

    fn open(&self) -> Result<Bytes, Failure> {
        files::reading(self.path())?;
        let Some(path) = self.path() else { return Ok(Box::new(io::stdin())) };
        let file = File::open(path).map_err(|error| {
            Failure::new(Status::BadInput, format_args!("cannot read {}: {error}", path.display()))
        })?;
        Ok(Box::new(file))
    }

    /// A bar on a terminal, unless someone is typing the sentences there. It clears itself.
    fn progress(&self) -> Option<Progress> {
        if !io::stderr().is_terminal() || (self.path().is_none() && io::stdin().is_terminal()) {
            return None;
        }
        let lines = self
            .path()
            .filter(|path| path.is_file())
            .and_then(|path| Some(Lines::new(self.open().ok()?, path).count()));
        Some(Progress::show(lines))
    }
}

/// Writes to standard output at once.
pub fn write(text: &str) -> Result<(), Failure> {
    static IS_TERMINAL: LazyLock<bool> = LazyLock::new(|| io::stdout().is_terminal());
    let write = || {
        let mut out = io::stdout().lock();
        out.write_all(text.as_bytes()).and_then(|()| out.flush())
    };
    Ok(if *IS_TERMINAL { make_way(write) } else { write() }?)
}

/// Writes an answer that earned `status`, which stands even if nobody reads the answer.
pub fn print(text: &str, status: Status) -> Outcome {
    write(text).map(|()| status).map_err(|failure| failure.after(status))
}
