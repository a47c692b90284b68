//! XTAG's templates: `#name` for entries, and `@name` for the codes of the morphology.

use deduct_tag::{Condition, Equation, Features, Template, Term};
use foldhash::HashMap;

use super::features::{Equations, Right, next_item, reference, right_side, word};
use super::{Oddity, Release, lines};
use crate::cursor::{Scanned, fault, suggestion};
use crate::draft::{File, MAX_FEATURE_DEPTH};

/// The template for the default noun that stands in for `#N_definite+`.
pub(super) const DEFINITE_IF_CAPITALIZED: &str = "N_definite-if-capitalized";
/// An `@` template may include no more than this many others, directly or not.
const MOST_INCLUSIONS: usize = 200;

/// A template as it is written. Its name has its sign.
#[derive(Clone, Copy)]
struct Definition<'a> {
    file: &'a File,
    name: &'a str,
    body: &'a str,
}

#[derive(Default)]
pub(super) struct Templates<'a> {
    /// The last definition of each name.
    definitions: HashMap<&'a str, Definition<'a>>,
    /// The names of the `@` templates, by the code that they stand for.
    codes: HashMap<&'a str, &'a str>,
}

impl<'a> Templates<'a> {
    /// Adds the templates of all files. `#name` becomes `name`, and `@name` keeps its sign.
    pub(super) fn read(release: &mut Release<'_>, files: &'a [File]) -> Self {
        let all: Vec<_> = files.iter().flat_map(|file| definitions(release, file)).collect();
        let mut templates = Self::default();
        for &definition in &all {
            let Definition { file, name, .. } = definition;
            if templates.definitions.insert(name, definition).is_some() {
                let message = format!(
                    "template `{name}` is defined again; this definition replaces the earlier one"
                );
                release.warn(Oddity::RepeatedTemplate, file.spot(name), name, message);
            }
            templates.codes.extend(name.strip_prefix('@').map(|code| (code, name)));
        }
        for definition in all {
            if std::ptr::eq(templates.definitions[definition.name].name, definition.name) {
                templates.add(release, definition);
            }
        }
        templates
    }

    /// The template for a code of the morphology, whose case does not matter.
    pub(super) fn of_code(&self, code: &str) -> Option<&'a str> {
        self.codes.get(code).copied().or_else(|| {
            let alike = self.codes.iter().filter(|(other, _)| other.eq_ignore_ascii_case(code));
            alike.map(|(_, &name)| name).min()
        })
    }

    /// The grammar's name for a template that an entry names, with or without `#`.
    pub(super) fn of_entry<'n>(&self, name: &'n str) -> Option<&'n str> {
        let is_defined = self.definitions.contains_key(name)
            || self.definitions.contains_key(format!("#{name}").as_str());
        is_defined.then(|| name.trim_start_matches('#'))
    }

    fn add(&self, release: &mut Release<'_>, definition: Definition<'a>) {
        let Definition { file, name, body } = definition;
        let equations: Vec<_> = if name.starts_with('#') {
            let equations = Equations::read(release, file, body);
            for node in equations.nodes() {
                if !release.inventory.has_node(node) {
                    let message =
                        format!("no tree has a node `{node}`, so these features constrain none");
                    release.warn(Oddity::AbsentNode, file.spot(node), name, message);
                }
            }
            equations.rest().collect()
        } else {
            let mut features = Features::new();
            if let Err(fault) = self.expand(definition, &[], &mut features, &mut 0) {
                let message = format!("{}; the rest of `{name}` is skipped", fault.message);
                release.warn(Oddity::BadTemplate, file.at(fault.offset), name, message);
            }
            vec![Equation::of_anchor(Features::new(), features)]
        };
        let template = Template::new(name.trim_start_matches('#'), equations.clone());
        // Two repairs: "a book" and "a bigger book" would both be rejected.
        let template = match (name, self.of_code("COMP")) {
            ("#A_compar-", Some(comparative)) => {
                template.with_condition(Condition::Unless(comparative.into()))
            }
            _ => template,
        };
        release.draft.template(template, file.spot(name));
        if name == "#N_definite+" {
            let template = Template::new(DEFINITE_IF_CAPITALIZED, equations);
            let template = template.with_condition(Condition::Capitalized);
            release.draft.template(template, file.spot(name));
        }
    }

    /// Adds the items `<path> = atoms`, `@other` and `<path> = @other` of an `@` template, below
    /// `prefix`. A fault in another template is placed where this one includes it.
    fn expand(
        &self,
        definition: Definition<'a>,
        prefix: &[&'a str],
        features: &mut Features,
        inclusions: &mut usize,
    ) -> Scanned<()> {
        let mut cursor = definition.file.cursor(definition.body);
        while next_item(&mut cursor) {
            let start = cursor.offset;
            let (path, atoms) = if cursor.peek() == Some('@') {
                (prefix.to_vec(), vec![word(&mut cursor)])
            } else {
                let ("", _, path) = reference(&mut cursor)? else {
                    return fault(start, "an `@` template is for the anchor, and names no node");
                };
                let Right::Atoms(atoms) = right_side(&mut cursor)? else {
                    return fault(start, "an `@` template cannot equate two paths");
                };
                ([prefix, &path].concat(), atoms)
            };
            let includes = atoms.iter().any(|atom| atom.starts_with('@'));
            *inclusions += usize::from(includes);
            if *inclusions > MOST_INCLUSIONS || path.len() > MAX_FEATURE_DEPTH {
                return fault(start, "this template includes itself");
            }
            if !includes {
                features.push(path, Term::Atoms(atoms.into_iter().map(String::from).collect()));
                continue;
            }
            let [name] = atoms[..] else {
                return fault(start, "a template cannot be one of several values");
            };
            let Some(&other) = self.definitions.get(name) else {
                let near = suggestion(name, self.definitions.keys().copied());
                return fault(start, format!("no template is named `{name}`{near}"));
            };
            let expanded = self.expand(other, &path, features, inclusions);
            expanded.or_else(|inner| fault(start, inner.message))?;
        }
        Ok(())
    }
}

/// Finds each `name body!`. A body without its `!` ends before the next template or comment.
fn definitions<'a>(release: &mut Release<'_>, file: &'a File) -> Vec<Definition<'a>> {
    let mut definitions = Vec::new();
    let mut lines = lines(file).map(str::trim).peekable();
    let mut skip = |text: &str| {
        if !text.is_empty() && !text.starts_with(';') {
            let message = "expected a template `#name …!` or `@name …!`; this text is skipped";
            release.warn(Oddity::BadTemplate, file.spot(text), "", message);
        }
    };
    while let Some(first) = lines.next() {
        if !first.starts_with(['#', '@']) {
            skip(first);
            continue;
        }
        let mut last = first;
        while !last.contains('!')
            && let Some(next) = lines.next_if(|next| {
                !next.starts_with(['#', ';']) && (last.ends_with(',') || !next.starts_with('@'))
            })
        {
            last = next;
        }
        let whole = &file.text()[file.spot(first).offset..file.spot(last).offset + last.len()];
        let (text, after) = whole.split_once('!').unwrap_or((whole, ""));
        skip(after.trim());
        let (name, body) = text.split_at(text.find(char::is_whitespace).unwrap_or(text.len()));
        definitions.push(Definition { file, name, body });
    }
    definitions
}
