//! Answers as a treebank: CoNLL-U or brackets.

use std::io;
use std::path::Path;

use deduct_parsers::conllu::{self, comment};
use deduct_parsers::{Derivation, Unparsed, brackets};

use super::writer::Writer;
use crate::exit::tell;
use crate::report::{Report, Verdict};

/// A sentence for each derivation, or one that keeps the place.
pub fn conllu(out: &mut Writer, report: &Report, stats: bool) -> io::Result<()> {
    let mut comments = String::new();
    comments.extend(report.count.as_ref().map(|count| comment("derivations", count)));
    comments.extend(report.is_pruned().then(|| comment("pruned", true)));
    comments.extend(report.verdict.cause().map(|cause| comment(report.verdict.name(), cause)));
    if let Some(rejection) = &report.rejection {
        comments += &comment("reason", rejection.to_string().replace('\n', "; "));
    }
    // Readers keep only one comment with each key.
    let notes = report.all_notes();
    comments.extend((!notes.is_empty()).then(|| comment("notes", notes.join("; "))));
    if stats {
        comments += &comment("items", report.statistics.items());
        comments += &comment("firings", report.statistics.firings());
        comments += &comment("seconds", report.seconds);
    }

    let line = report.line;
    let best = match best(report) {
        Ok(best) => best,
        Err(why) => {
            let unparsed = conllu::write_unparsed(&report.input, why);
            return out.put(&(comment("sent_id", line) + &comments + &unparsed));
        }
    };
    best.iter().zip(1..).try_for_each(|(derivation, rank)| {
        let id = if rank == 1 { line.to_string() } else { format!("{line}-{rank}") };
        out.put(&(comment("sent_id", id) + &comments + &conllu::write(derivation)))
    })
}

pub fn brackets(out: &mut Writer, report: &Report) -> io::Result<()> {
    out.put(&match best(report) {
        Ok(best) => brackets::write(&out.derived(&best[0], false)?),
        Err(why) => brackets::write_unparsed(&report.input, why),
    })
}

/// At least one derivation, or why there is none.
fn best(report: &Report) -> Result<&[Derivation], Unparsed> {
    match (&report.verdict, report.best.as_deref()) {
        (Verdict::Accepted, Some(best @ [_, ..])) => Ok(best),
        (Verdict::Accepted, _) => Err(Unparsed::Accepted),
        (Verdict::Rejected, _) => Err(Unparsed::Rejected),
        (Verdict::Limit(_), _) => Err(Unparsed::Limit),
        (Verdict::Lost, _) => Err(Unparsed::Lost),
        (Verdict::Error(_), _) => Err(Unparsed::Error),
    }
}

/// What a line of brackets has no room for, and so goes to standard error.
pub struct Aside {
    line: usize,
    notes: Vec<String>,
    is_tied: bool,
    has_guess: bool,
    is_pruned: bool,
}

impl Aside {
    pub fn of(report: &Report) -> Self {
        let gave_up =
            matches!(report.verdict, Verdict::Limit(_) | Verdict::Lost).then(|| report.summary());
        Self {
            line: report.line,
            notes: gave_up.into_iter().chain(report.notes.iter().cloned()).collect(),
            is_tied: !report.ties.is_empty(),
            has_guess: !report.guessed.is_empty(),
            is_pruned: report.is_pruned(),
        }
    }
}

/// Tells asides. Ties, guesses and pruning are so common that it only counts them.
#[derive(Default)]
pub struct Asides {
    tied: usize,
    guessed: usize,
    pruned: usize,
}

impl Asides {
    pub fn add(&mut self, path: &Path, aside: &Aside) {
        for note in &aside.notes {
            tell(format_args!("{}:{}:1: note: {note}", path.display(), aside.line));
        }
        self.tied += usize::from(aside.is_tied);
        self.guessed += usize::from(aside.has_guess);
        self.pruned += usize::from(aside.is_pruned);
    }

    pub fn finish(self) {
        let counts = [
            (self.tied, "the best weight is tied"),
            (self.guessed, "unknown words were guessed"),
            (self.pruned, "the beam pruned items"),
        ];
        for (count, what) in counts.into_iter().filter(|&(count, _)| count > 0) {
            tell(format_args!(
                "note: {what} in {count} of the answers; `--output conllu` says in which"
            ));
        }
    }
}
