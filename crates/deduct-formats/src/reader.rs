//! Loading a grammar in whichever format it has.

use std::path::{Path, PathBuf};

use deduct_tag::Grammar;

use crate::draft::{Draft, File, Typos};
use crate::format::{Choice, Format};
use crate::neighbours::{Kind, identify};
use crate::{Diagnostic, ReadError, compose, dtag, nltk};

/// Loads grammars from files.
///
/// The path tells the format: a folder is an XTAG release, `.tag` is tulipac, `.xml` is XMG, `.cfg`
/// and `.pcfg` are NLTK's notation, and any other file is `.dtag`. [`with_format`](Self::with_format)
/// overrules that.
#[derive(Clone, Debug, Default)]
pub struct Reader {
    format: Option<Format>,
    start: Vec<String>,
    lemmas: Option<PathBuf>,
    morphs: Option<PathBuf>,
    skeleton: bool,
    seeks_typos: bool,
}

impl Reader {
    /// A reader that takes everything from the grammar's own files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the format, whatever the file's name or the text shows.
    #[must_use]
    pub fn with_format(mut self, format: Format) -> Self {
        self.format = Some(format);
        self
    }

    /// Sets the start labels, in place of those that the grammar has. Their accents are composed, as
    /// the grammar's are.
    #[must_use]
    pub fn with_start(mut self, labels: impl IntoIterator<Item: Into<String>>) -> Self {
        self.start = labels.into_iter().map(compose).collect();
        self
    }

    /// Sets the lemma file of an XMG grammar.
    #[must_use]
    pub fn with_lemmas(mut self, path: impl Into<PathBuf>) -> Self {
        self.lemmas = Some(path.into());
        self
    }

    /// Sets the morph file of an XMG grammar.
    #[must_use]
    pub fn with_morphs(mut self, path: impl Into<PathBuf>) -> Self {
        self.morphs = Some(path.into());
        self
    }

    /// Whether to keep the grammar's features. By default they are kept.
    #[must_use]
    pub fn with_features(mut self, features: bool) -> Self {
        self.skeleton = !features;
        self
    }

    /// Whether to warn of features and variables that occur only once, as `deduct check` does. A sound
    /// grammar may have them, so by default they get no warning.
    #[must_use]
    pub fn with_typo_warnings(mut self, warn: bool) -> Self {
        self.seeks_typos = warn;
        self
    }

    /// Reads the grammar at `path`.
    ///
    /// # Errors
    /// All that is wrong with the files, each fault with its line and column.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Loaded, ReadError> {
        let path = path.as_ref();
        let mut draft = Draft::default();
        let grammar = if self.is_release(path) { None } else { draft.open(path) };
        let mut kind = Kind::from(self.format.unwrap_or_else(|| Format::of(path)));
        if self.format.is_none() {
            draft.choice = Choice::ByExtension;
            // A `.dtag` grammar may have these names too.
            let is_dtag = |file: &File| dtag::begins_with_declaration(file.text());
            if matches!(kind, Kind::Nltk(_)) && grammar.as_ref().is_some_and(is_dtag) {
                kind = Kind::Dtag;
            }
        }
        self.finish(draft, path, grammar, kind)
    }

    /// Reads a grammar from `text`, whose content tells the format unless that is set. Diagnostics call it
    /// `<text>`.
    ///
    /// # Errors
    /// As for [`read`](Self::read).
    pub fn read_text(&self, text: &str) -> Result<Loaded, ReadError> {
        let mut draft = Draft::default();
        let file = draft.add_text(text);
        let kind = self.format.map_or_else(|| Kind::of(file.text()), Kind::from);
        self.finish(draft, file.path(), Some(file.clone()), kind)
    }

    fn is_release(&self, path: &Path) -> bool {
        self.format.is_none() && path.is_dir()
    }

    /// `grammar` is the file at `path`, unless that is a folder or could not be opened.
    fn finish(
        &self,
        mut draft: Draft,
        path: &Path,
        grammar: Option<File>,
        kind: Kind,
    ) -> Result<Loaded, ReadError> {
        let choice = draft.choice;
        draft.typos = match kind {
            _ if !self.seeks_typos => Typos::Ignored,
            // Their variables are made up by a compiler, or by the reader.
            _ if kind == Kind::XmgTrees || self.is_release(path) => Typos::Features,
            _ => Typos::FeaturesAndVariables,
        };
        let lexicon = self.lemmas.as_ref().or(self.morphs.as_ref());
        if let Some(lexicon) = lexicon.filter(|_| kind != Kind::XmgTrees && !draft.has_errors()) {
            let message = match choice {
                Choice::ByExtension => {
                    "lemma and morph files go with an XMG grammar only, whose name ends in `.xml`"
                }
                Choice::ByArgument => "lemma and morph files go with an XMG grammar only",
            };
            let error = Diagnostic::of_file(lexicon, message).into();
            return Err(mistaken(&[(grammar, kind)], choice).unwrap_or(error));
        }
        let [lemmas, morphs] = [&self.lemmas, &self.morphs].map(|path| draft.open(path.as_ref()?));
        match (&grammar, kind) {
            #[cfg(feature = "xtag")]
            (None, _) if self.is_release(path) => crate::xtag::read(&mut draft, path),
            (None, _) if !self.is_release(path) => {}
            (Some(file), Kind::Dtag) => dtag::read(&mut draft, file),
            (Some(file), Kind::Nltk(notation)) => nltk::read(&mut draft, file, notation),
            #[cfg(feature = "tulipac")]
            (Some(file), Kind::Tulipac) => crate::tulipac::read(&mut draft, file),
            #[cfg(feature = "xmg")]
            (Some(file), kind) if kind != Kind::Tulipac => {
                crate::xmg::read(&mut draft, file, lemmas.as_ref(), morphs.as_ref())
            }
            (None, _) => return Err(left_out(path, "xtag")),
            #[cfg(not(feature = "tulipac"))]
            (Some(_), Kind::Tulipac) => return Err(left_out(path, "tulipac")),
            (Some(_), _) => return Err(left_out(path, "xmg")),
        }
        if self.skeleton {
            draft.builder.clear_features();
        }
        let files = [(grammar, kind), (lemmas, Kind::XmgLemmas), (morphs, Kind::XmgMorphs)];
        draft.finish(&self.start).map_err(|error| mistaken(&files, choice).unwrap_or(error))
    }
}

/// The error for a format whose reader is not compiled.
fn left_out(path: &Path, feature: &str) -> ReadError {
    let message = format!(
        "this program cannot read this format: it was built without the Cargo feature `{feature}`"
    );
    Diagnostic::of_file(path, message).into()
}

/// One error for each file that is not of the kind that it was given as. Its syntax errors would
/// not help.
fn mistaken(files: &[(Option<File>, Kind)], choice: Choice) -> Option<ReadError> {
    let error = |(file, kind): &(Option<File>, Kind)| {
        let file = file.as_ref()?;
        Some(Diagnostic::of_file(file.path(), identify(file.path(), file.text(), *kind, choice)?))
    };
    let diagnostics: Vec<_> = files.iter().filter_map(error).collect();
    (!diagnostics.is_empty()).then_some(ReadError { diagnostics })
}

/// A grammar that was read, and what looked odd in its files.
#[derive(Clone, Debug)]
pub struct Loaded {
    pub(crate) grammar: Grammar,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) files: Vec<PathBuf>,
}

impl Loaded {
    /// The grammar.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The grammar, without the warnings.
    pub fn into_grammar(self) -> Grammar {
        self.grammar
    }

    /// The warnings, in the order of the files.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Every file that was read, with those that the grammar includes.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }
}
