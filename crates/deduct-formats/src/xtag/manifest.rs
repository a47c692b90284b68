//! The `.gram` file, which lists the other files of a release.

use std::path::{Path, PathBuf};

use super::features::Equations;
use super::sexp::{self, Sexp};
use super::{Oddity, Release};
use crate::Diagnostic;
use crate::draft::File;

/// A section that lists files, with their usual folder and extension.
struct Section {
    key: &'static str,
    folder: &'static str,
    extension: &'static str,
}

const TREES: Section = Section { key: ":tree-files", folder: "grammar", extension: "trees" };
const FAMILIES: Section = Section { key: ":family-files", folder: "grammar", extension: "trees" };
const LEXICON: Section = Section { key: ":lexicon-files", folder: "syntax", extension: "flat" };
const DEFAULTS: Section = Section { key: ":syntax-default", folder: "syntax", extension: "dat" };
const TEMPLATES: Section = Section { key: ":templates-files", folder: "syntax", extension: "lex" };
const MORPHOLOGY: Section =
    Section { key: ":morphology-files", folder: "morphology", extension: "flat" };

/// The sections that list no part of the grammar.
const OTHER_SECTIONS: [&str; 5] =
    [":default-pathname", ":start-feature", ":pretty-name", ":corpus-data-files", ":example-files"];

/// The files of a release.
pub(super) struct Manifest {
    pub(super) trees: Vec<File>,
    pub(super) families: Vec<File>,
    pub(super) entries: Vec<File>,
    pub(super) morphology: Vec<File>,
    pub(super) templates: Vec<File>,
    pub(super) mapping: Option<File>,
}

impl Manifest {
    /// Opens the files and sets the start features. After an error there is no manifest.
    pub(super) fn read(release: &mut Release<'_>, folder: &Path) -> Option<Self> {
        let gram = open_gram(release, folder)?;
        let forms = sexp::parse(gram.text()).map_err(|f| release.draft.fault(&gram, f)).ok()?;
        let name = forms.iter().find_map(|form| form.property("defgrammar"));
        release.is_english = name.is_some_and(|name| name.text().eq_ignore_ascii_case("english"));
        let sections = forms.iter().flat_map(Sexp::elements).collect();
        let gram = Gram { file: &gram, folder, sections };
        gram.check_sections(release);
        gram.read_start_features(release);
        let mapping = folder.join("syntax_morph.mapping");
        let manifest = Self {
            trees: gram.open(release, &TREES),
            families: gram.open(release, &FAMILIES),
            entries: [gram.open(release, &LEXICON), gram.open(release, &DEFAULTS)].concat(),
            morphology: gram.open(release, &MORPHOLOGY),
            templates: gram.open(release, &TEMPLATES),
            mapping: if mapping.exists() { release.draft.open(&mapping) } else { None },
        };
        (!release.draft.has_errors()).then_some(manifest)
    }
}

fn open_gram(release: &mut Release<'_>, folder: &Path) -> Option<File> {
    let mut grams = listing(folder);
    grams.retain(|path| path.extension().is_some_and(|extension| extension == "gram"));
    let Some(path) = grams.iter().find(|path| path.ends_with("english.gram")).or(grams.first())
    else {
        let cause = "this folder is not an XTAG release: it has no `english.gram`";
        release.draft.report(Diagnostic::of_file(folder, cause));
        return None;
    };
    let gram = release.draft.open(path)?;
    for other in grams.iter().filter(|&other| other != path) {
        let name = other.file_name().unwrap_or_default().to_string_lossy();
        let message = format!("this file is read, and `{name}` beside it is not");
        release.warn(Oddity::SeveralManifests, gram.at(0), &name, message);
    }
    Some(gram)
}

struct Gram<'a> {
    file: &'a File,
    folder: &'a Path,
    sections: Vec<&'a Sexp<'a>>,
}

impl Gram<'_> {
    fn check_sections(&self, release: &mut Release<'_>) {
        let listed = [TREES, FAMILIES, LEXICON, DEFAULTS, TEMPLATES, MORPHOLOGY].map(|s| s.key);
        for key in self.sections.iter().filter_map(|section| section.elements().first()) {
            let key = key.text();
            if !listed.iter().chain(&OTHER_SECTIONS).any(|known| known.eq_ignore_ascii_case(key)) {
                let message = format!("the section `{key}` is unknown, and is skipped");
                release.warn(Oddity::UnknownSection, self.file.spot(key), key, message);
            }
        }
    }

    fn read_start_features(&self, release: &mut Release<'_>) {
        let values = self.sections.iter().filter_map(|section| section.property(":start-feature"));
        for (number, value) in values.filter(|value| !value.is_nil()).enumerate() {
            let spot = self.file.spot(value.text());
            if number > 0 {
                let message = "only the first `:start-feature` is read";
                release.warn(Oddity::UnknownSection, spot, ":start-feature", message);
                continue;
            }
            let mut equations = Equations::read(release, self.file, value.text());
            let [top, bottom] = equations.take("");
            if !bottom.is_empty() || equations.nodes().next().is_some() {
                let message = "a start feature is a bare `<path>`; those on a node are skipped";
                release.warn(Oddity::StartFeatureOnNode, spot, "", message);
            }
            release.draft.builder.start_features(top);
        }
    }

    /// Opens the files of every section of this kind, each once.
    fn open(&self, release: &mut Release<'_>, kind: &Section) -> Vec<File> {
        let mut files: Vec<File> = Vec::new();
        for section in self.sections.iter().filter(|section| section.property(kind.key).is_some()) {
            let option = |key| section.elements().iter().find_map(|list| list.property(key));
            let declared = option(":default-pathname").and_then(last_string).map(Path::new);
            // An absolute path is one of the machine that the release was made on.
            let folders = declared.filter(|path| path.is_relative()).into_iter();
            let present: Vec<_> = folders
                .chain([Path::new(kind.folder)])
                .map(|subfolder| listing(&self.folder.join(subfolder)))
                .collect();
            // A database is shipped as text.
            let declared = option(":type").map(Sexp::text).filter(|&extension| extension != "db");
            let extensions = [declared.unwrap_or(kind.extension), kind.extension];

            let is_name = |name: &&Sexp<'_>| match name {
                Sexp::String(_) => true,
                Sexp::Symbol(symbol) => !symbol.starts_with(':') && !name.is_nil(),
                Sexp::List(..) => false,
            };
            for name in section.elements().iter().filter(is_name).map(Sexp::text) {
                let [declared, usual] = extensions.map(|extension| format!("{name}.{extension}"));
                let wanted = [&declared, &usual, name];
                let found =
                    present.iter().find_map(|paths| wanted.iter().find_map(|n| find(paths, n)));
                match found {
                    Some(path) if files.iter().any(|file| file.path() == path) => {}
                    Some(path) => files.extend(release.draft.open(path)),
                    None => self.missing(release, kind, name),
                }
            }
        }
        files
    }

    /// A grammar is of use without one of its families, but not without another kind of file.
    fn missing(&self, release: &mut Release<'_>, kind: &Section, name: &str) {
        let Section { key, folder, extension } = *kind;
        let message = format!("the release has no file `{folder}/{name}.{extension}`");
        let spot = self.file.spot(name);
        if key == FAMILIES.key {
            let message = format!("{message}, so this family is skipped");
            release.warn(Oddity::MissingFamilyFile, spot, name, message);
        } else {
            release.draft.error(spot, message);
        }
    }
}

/// The folder in `"grammar"`, or in `(concatenate 'string *directory* "grammar")`.
fn last_string<'a>(form: &Sexp<'a>) -> Option<&'a str> {
    match form {
        Sexp::String(text) => Some(text),
        _ => form.elements().last().and_then(last_string),
    }
}

/// The files of a folder, sorted so that every run reads them alike.
fn listing(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

/// The file with this name, or else one whose name differs only in case.
fn find<'a>(paths: &'a [PathBuf], name: &str) -> Option<&'a PathBuf> {
    let named = |exactly: bool| {
        paths.iter().find(|path| {
            path.file_name().is_some_and(|own| {
                if exactly { own == name } else { own.eq_ignore_ascii_case(name) }
            })
        })
    };
    named(true).or_else(|| named(false))
}
