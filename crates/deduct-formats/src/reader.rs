//! Loading a grammar in whichever format it has.

use std::path::{Path, PathBuf};

use deduct_tag::Grammar;

use crate::draft::{Draft, File};
use crate::neighbours::{Kind, has_extension, identify};
use crate::nltk::{self, Notation};
use crate::{Diagnostic, ReadError, dtag, tulipac, xmg, xtag};

/// Loads grammars from files.
///
/// The path tells the format: a folder is an XTAG release, `.tag` is tulipac, `.xml` is XMG, `.cfg`
/// and `.pcfg` are NLTK's notation, and any other file is `.dtag`.
#[derive(Clone, Debug, Default)]
pub struct Reader {
    start: Vec<String>,
    lemmas: Option<PathBuf>,
    morphs: Option<PathBuf>,
    skeleton: bool,
}

impl Reader {
    /// A reader that takes everything from the grammar's own files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the start labels, in place of those that the grammar has.
    #[must_use]
    pub fn with_start(mut self, labels: impl IntoIterator<Item: Into<String>>) -> Self {
        self.start = labels.into_iter().map(Into::into).collect();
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

    /// Reads the grammar at `path`.
    ///
    /// # Errors
    /// All that is wrong with the files, each fault with its line and column.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Loaded, ReadError> {
        let path = path.as_ref();
        let mut kind = match path {
            _ if has_extension(path, "xml") => Kind::XmgTrees,
            _ if has_extension(path, "tag") => Kind::Tulipac,
            _ if has_extension(path, "cfg") => Kind::Nltk(Notation::Cfg),
            _ if has_extension(path, "pcfg") => Kind::Nltk(Notation::Pcfg),
            _ => Kind::Dtag,
        };
        let mut draft = Draft::default();
        let grammar = if path.is_dir() { None } else { draft.open(path) };
        // A `.dtag` grammar may have these names too.
        let is_dtag = |file: &File| dtag::begins_with_declaration(file.text());
        if matches!(kind, Kind::Nltk(_)) && grammar.as_ref().is_some_and(is_dtag) {
            kind = Kind::Dtag;
        }
        self.finish(draft, path, grammar, kind)
    }

    /// Reads a grammar from `text`, whose content tells the format. Diagnostics call it `<text>`.
    ///
    /// # Errors
    /// As for [`read`](Self::read).
    pub fn read_text(&self, text: &str) -> Result<Loaded, ReadError> {
        let mut draft = Draft::default();
        let file = draft.add_text(text);
        self.finish(draft, file.path(), Some(file.clone()), Kind::of(file.text()))
    }

    /// `grammar` is the file at `path`, unless that is a folder or could not be opened.
    fn finish(
        &self,
        mut draft: Draft,
        path: &Path,
        grammar: Option<File>,
        kind: Kind,
    ) -> Result<Loaded, ReadError> {
        let lexicon = self.lemmas.as_ref().or(self.morphs.as_ref());
        if let Some(lexicon) = lexicon.filter(|_| kind != Kind::XmgTrees && !draft.has_errors()) {
            let message =
                "lemma and morph files go with an XMG grammar only, whose name ends in `.xml`";
            let error = Diagnostic::of_file(lexicon, message).into();
            return Err(mistaken(&[(grammar, kind)]).unwrap_or(error));
        }
        let [lemmas, morphs] = [&self.lemmas, &self.morphs].map(|path| draft.open(path.as_ref()?));
        match (&grammar, kind) {
            (None, _) if path.is_dir() => xtag::read(&mut draft, path),
            (None, _) => {}
            (Some(file), Kind::Dtag) => dtag::read(&mut draft, file),
            (Some(file), Kind::Tulipac) => tulipac::read(&mut draft, file),
            (Some(file), Kind::Nltk(notation)) => nltk::read(&mut draft, file, notation),
            (Some(file), _) => xmg::read(&mut draft, file, lemmas.as_ref(), morphs.as_ref()),
        }
        if self.skeleton {
            draft.builder.clear_features();
        }
        let files = [(grammar, kind), (lemmas, Kind::XmgLemmas), (morphs, Kind::XmgMorphs)];
        draft.finish(&self.start).map_err(|error| mistaken(&files).unwrap_or(error))
    }
}

/// One error for each file that is not of the kind that it was given as. Its syntax errors would
/// not help.
fn mistaken(files: &[(Option<File>, Kind)]) -> Option<ReadError> {
    let error = |(file, kind): &(Option<File>, Kind)| {
        let file = file.as_ref()?;
        Some(Diagnostic::of_file(file.path(), identify(file.path(), file.text(), *kind)?))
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
