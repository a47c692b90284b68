//! A grammar that is being read, with the place in the files of each of its parts.

use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::rc::Rc;

use deduct_tag::{Analysis, Entry, Grammar, GrammarBuilder, Place, Problem, Template, Tree};

use crate::cursor::{Cursor, Fault, suggestion};
use crate::format::Choice;
use crate::oddity::Oddity;
use crate::source::{LEGACY_NOTICE, Source};
use crate::tally::Tally;
use crate::typos::{self, Owner, Single};
use crate::{Diagnostic, Loaded, ReadError};

/// Past this many errors a file is not what it was taken for, and more would not help.
const MOST_ERRORS: usize = 200;

/// How deep the features in a file may be nested.
pub(crate) const MAX_FEATURE_DEPTH: usize = 100;

/// A byte of one of a draft's sources.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Spot {
    pub(crate) file: usize,
    pub(crate) offset: usize,
}

/// One of a draft's sources.
#[derive(Clone)]
pub(crate) struct File {
    number: usize,
    source: Rc<Source>,
}

impl File {
    pub(crate) fn text(&self) -> &str {
        &self.source.text
    }

    pub(crate) fn path(&self) -> &Path {
        &self.source.path
    }

    /// A cursor on `part`, a slice of the text.
    pub(crate) fn cursor(&self, part: &str) -> Cursor<'_> {
        let start = self.source.offset(part);
        Cursor::within(self.text(), start..start + part.len())
    }

    pub(crate) fn at(&self, offset: usize) -> Spot {
        Spot { file: self.number, offset }
    }

    /// Where `part`, a slice of the text, begins.
    pub(crate) fn spot(&self, part: &str) -> Spot {
        self.at(self.source.offset(part))
    }
}

/// Which names get a warning if they occur only once.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Typos {
    #[default]
    Ignored,
    Features,
    FeaturesAndVariables,
}

#[derive(Default)]
pub(crate) struct Draft {
    /// Parts that problems can point at are added through the draft's own methods.
    pub(crate) builder: GrammarBuilder,
    pub(crate) start: Spot,
    pub(crate) start_features: Option<Spot>,
    pub(crate) choice: Choice,
    pub(crate) typos: Typos,
    /// The names of declarations with a syntax error, whose uses need no error of their own.
    pub(crate) broken: HashSet<String>,
    sources: Vec<Rc<Source>>,
    /// For each tree, its name and its nodes in preorder.
    trees: Vec<(Spot, Vec<Spot>)>,
    families: Vec<Spot>,
    entries: Vec<Spot>,
    templates: Vec<Spot>,
    /// Where the last tree and the last template of each name are, if typos are sought.
    named: [HashMap<String, Spot>; 2],
    /// For each word form that was added through `analysis`: its number, and where it first occurs.
    forms: HashMap<String, (usize, Spot)>,
    errors: Vec<(Spot, Diagnostic)>,
    warnings: Vec<(Spot, Diagnostic)>,
    tally: Tally,
    /// The entries that were left out.
    skipped: Tally,
    /// The causes of the grammar's warnings that the reader gives in its own words.
    muted: Vec<&'static str>,
}

impl Draft {
    /// The grammar that `read` finds in `text`.
    pub(crate) fn parse(
        text: &str,
        read: impl FnOnce(&mut Self, &File),
    ) -> Result<Grammar, ReadError> {
        let mut draft = Self::default();
        let file = draft.add_text(text);
        read(&mut draft, &file);
        draft.finish(&[]).map(Loaded::into_grammar)
    }

    pub(crate) fn add_text(&mut self, text: &str) -> File {
        self.add_source(Source::from_text(Path::new("<text>"), text))
    }

    pub(crate) fn add_source(&mut self, mut source: Source) -> File {
        let number = self.sources.len();
        self.warnings
            .extend(source.notice.take().map(|notice| (Spot { file: number, offset: 0 }, notice)));
        let source = Rc::new(source);
        self.sources.push(source.clone());
        File { number, source }
    }

    /// Takes back the warning that the encoding was a guess, where nothing depends on the guess.
    pub(crate) fn forget_encoding(&mut self) {
        self.warnings.retain(|(_, warning)| warning.message() != LEGACY_NOTICE);
    }

    /// Leaves out the grammar's warnings of this [cause](Problem::cause).
    pub(crate) fn mute(&mut self, cause: &'static str) {
        self.muted.push(cause);
    }

    /// Reads a file, or notes why that failed.
    pub(crate) fn open(&mut self, path: &Path) -> Option<File> {
        Source::read(path)
            .map(|source| self.add_source(source))
            .map_err(|error| self.report(error))
            .ok()
    }

    /// Notes an error that lies in none of the sources.
    pub(crate) fn report(&mut self, error: Diagnostic) {
        self.errors.push((Spot { file: self.sources.len(), offset: 0 }, error));
    }

    pub(crate) fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    pub(crate) fn error(&mut self, spot: Spot, message: impl Into<String>) {
        if self.errors.len() < MOST_ERRORS {
            self.errors.push((spot, self.sources[spot.file].error(spot.offset, message)));
        }
    }

    pub(crate) fn fault(&mut self, file: &File, Fault { offset, message }: Fault) {
        self.error(file.at(offset), message);
    }

    pub(crate) fn warning(&mut self, spot: Spot, message: impl Into<String>) {
        if self.warnings.len() < MOST_ERRORS {
            self.warnings
                .push((spot, self.sources[spot.file].error(spot.offset, message).into_warning()));
        }
    }

    /// A warning that may recur. All that have the same `cause`, a key that is never shown, become
    /// one: the `message` of the first in the files, with a count and the `name`s of the next few.
    /// `name` is the tree, word or mark at fault, or is empty.
    pub(crate) fn recurring(
        &mut self,
        cause: &'static str,
        spot: Spot,
        name: &str,
        message: impl Into<String>,
    ) {
        self.tally.add(cause, spot, name, message.into());
    }

    /// Notes that an entry is left out: `what` is its kind, such as "tree".
    pub(crate) fn skip(&mut self, file: &File, what: &str, name: &str, oddity: Oddity) {
        let message = format!("{what} `{name}` is skipped: {}", oddity.message);
        self.skipped.add(oddity.cause, file.at(oddity.offset), name, message);
    }

    pub(crate) fn tree(&mut self, tree: Tree, name: Spot, nodes: Vec<Spot>) {
        if self.typos != Typos::Ignored {
            self.named[0].insert(tree.name().into(), name);
        }
        self.builder.tree(tree);
        self.trees.push((name, nodes));
    }

    pub(crate) fn family(&mut self, name: String, trees: Vec<String>, spot: Spot) {
        self.builder.family(name, trees);
        self.families.push(spot);
    }

    pub(crate) fn entry(&mut self, entry: Entry, spot: Spot) {
        self.builder.entry(entry);
        self.entries.push(spot);
    }

    pub(crate) fn template(&mut self, template: Template, spot: Spot) {
        if self.typos != Typos::Ignored {
            self.named[1].insert(template.name().into(), spot);
        }
        self.builder.template(template);
        self.templates.push(spot);
    }

    /// Adds an analysis, such that a problem with it or its form can be located.
    pub(crate) fn analysis(&mut self, form: String, analysis: Analysis, spot: Spot) {
        let number = self.forms.len();
        self.forms.entry(form.clone()).or_insert((number, spot));
        self.builder.analysis(form, analysis);
    }

    /// Builds the grammar. `start`, if it has labels, overrides those of the files.
    pub(crate) fn finish(mut self, start: &[String]) -> Result<Loaded, ReadError> {
        if !start.is_empty() {
            self.builder.start(start);
        }
        let built = std::mem::take(&mut self.builder).build();
        let skipped: Vec<_> = std::mem::take(&mut self.skipped).into_messages().collect();
        match &built {
            _ if self.sources.is_empty() => {}
            Ok(grammar) => {
                self.tally_problems(grammar.warnings());
                self.tally_typos(grammar);
            }
            Err(error) => self.report_problems(error.problems(), &skipped),
        }
        for (spot, message) in self.tally.into_messages().chain(skipped) {
            let warning = self.sources[spot.file].error(spot.offset, message).into_warning();
            self.warnings.push((spot, warning));
        }
        let in_order = |mut diagnostics: Vec<(Spot, Diagnostic)>| {
            diagnostics.sort_by_key(|&(spot, _)| spot);
            diagnostics.dedup();
            diagnostics.into_iter().map(|(_, diagnostic)| diagnostic).collect()
        };
        match built {
            Ok(grammar) if self.errors.is_empty() => {
                let files = self.sources.iter().map(|source| source.path.clone()).collect();
                Ok(Loaded { grammar, warnings: in_order(self.warnings), files })
            }
            _ => Err(ReadError { diagnostics: in_order(self.errors) }),
        }
    }

    fn tally_problems(&mut self, problems: &[Problem]) {
        // Only the first of each cause is shown, so only that needs to be found.
        let mut firsts = HashMap::new();
        for problem in problems.iter().filter(|problem| !self.muted.contains(&problem.cause())) {
            let spot = *firsts.entry(problem.cause()).or_insert_with(|| self.locate(problem));
            let name = problem.name().unwrap_or_default();
            self.tally.add(problem.cause(), spot, name, problem.to_string());
        }
    }

    fn tally_typos(&mut self, grammar: &Grammar) {
        if self.typos >= Typos::Features {
            let (singles, others) = typos::features(grammar);
            self.tally_singles("single feature", "", &singles, |name| {
                let near = suggestion(name, others);
                format!("the feature `{name}` occurs only once in the grammar, so it has nothing to agree with{near}")
            });
        }
        if self.typos >= Typos::FeaturesAndVariables {
            self.tally_singles("single variable", "?", &typos::variables(grammar), |name| {
                format!("the variable `?{name}` occurs only once in its scope, so it links nothing; if that is meant, write `?_{name}`")
            });
        }
    }

    /// `sign` is written before each name. Only the first is located, and `describe`d.
    fn tally_singles(
        &mut self,
        cause: &'static str,
        sign: &str,
        singles: &[Single<'_>],
        describe: impl FnOnce(&str) -> String,
    ) {
        let Some(first) = singles.first() else { return };
        let owner = match first.owner {
            Owner::Start => self.start_features,
            Owner::Tree(name) => self.named[0].get(name).copied(),
            Owner::Template(name) => self.named[1].get(name).copied(),
            Owner::Entry(entry) => self.entries.get(entry).copied(),
            Owner::Form(form) => self.forms.get(form).map(|&(_, spot)| spot),
        };
        let (owner, written) = (owner.unwrap_or(self.start), format!("{sign}{}", first.name));
        let spot = self.find(&written, owner, usize::MAX).unwrap_or(owner);
        let mut message = describe(first.name);
        for Single { name, .. } in singles {
            self.tally.add(cause, spot, &format!("{sign}{name}"), std::mem::take(&mut message));
        }
    }

    /// `skipped` may be why there is no start tree.
    fn report_problems(&mut self, problems: &[Problem], skipped: &[(Spot, String)]) {
        let lacks_start = problems.iter().any(|problem| problem.place() == Place::Start);
        let mut incomplete = self.has_errors();
        for (spot, message) in skipped.iter().filter(|_| lacks_start) {
            let diagnostic = self.sources[spot.file].error(spot.offset, message);
            let is_error = self.trees.is_empty();
            self.errors
                .push((*spot, if is_error { diagnostic } else { diagnostic.into_warning() }));
            incomplete |= is_error;
        }
        // A name that is missing is one error, however often it is used.
        let mut uses = HashMap::<_, usize>::new();
        for problem in problems {
            *uses.entry((problem.cause(), problem.name())).or_default() += 1;
        }
        for problem in problems {
            let follows = problem.name().is_some_and(|name| self.broken.contains(name));
            if follows || (incomplete && problem.place() == Place::Start) {
                continue;
            }
            let count =
                problem.name().map_or(Some(1), |name| uses.remove(&(problem.cause(), Some(name))));
            match count {
                None => {}
                Some(1) => self.error(self.locate(problem), problem.to_string()),
                Some(count) => {
                    self.error(self.locate(problem), format!("{problem} (the first of {count})"));
                }
            }
        }
    }

    /// Where a word form is, by its number or else by its text.
    fn locate_form(&self, form: usize, text: Option<&str>) -> Option<Spot> {
        if let Some(first) = self.forms.values().find(|first| first.0 == form) {
            return Some(first.1);
        }
        let text = text?;
        let mut sources = self.sources.iter().enumerate();
        sources.find_map(|(file, source)| Some(Spot { file, offset: source.text.find(text)? }))
    }

    fn locate(&self, problem: &Problem) -> Spot {
        let spot = match problem.place() {
            Place::Tree(tree) => self.trees[tree].0,
            Place::Node(tree, node) => {
                self.trees[tree].1.get(node).copied().unwrap_or(self.trees[tree].0)
            }
            Place::Family(family) => self.families[family],
            Place::Entry(entry) => self.entries[entry],
            Place::Template(template) => self.templates[template],
            Place::Form(form) => self.locate_form(form, problem.name()).unwrap_or(self.start),
            _ => self.start,
        };
        // The name at fault is the first whole word like it in the declaration.
        let Some(name) =
            problem.name().filter(|_| spot != Spot::default() || problem.place() != Place::Start)
        else {
            return spot;
        };
        self.find(name, spot, 1000).unwrap_or(spot)
    }

    /// The first whole word like `name` within `reach` bytes after `spot`.
    fn find(&self, name: &str, spot: Spot, reach: usize) -> Option<Spot> {
        let text = &self.sources[spot.file].text;
        let near = &text[spot.offset..text.floor_char_boundary(spot.offset.saturating_add(reach))];
        let is_letter = |c: char| c.is_alphanumeric() || c == '_';
        let whole = |&(at, _): &(usize, &str)| {
            !near[..at].ends_with(is_letter) && !near[at + name.len()..].starts_with(is_letter)
        };
        let (at, _) = near.match_indices(name).find(whole)?;
        Some(Spot { offset: spot.offset + at, ..spot })
    }
}
