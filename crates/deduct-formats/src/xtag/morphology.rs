//! XTAG's morphology, and the mapping from its tags to the lexicon's categories.

use deduct_tag::Analysis;
use foldhash::{HashMap, HashSet};

use super::templates::Templates;
use super::{Oddity, Release, lines};
use crate::draft::File;

/// Taken literally, the code `INF` would let a bare verb be indicative with any subject.
const READINGS_OF_INF: [&str; 3] = ["IND", "BASE", "SBJNCT"];

/// The categories of each tag.
#[derive(Default)]
pub(super) struct Mapping<'a>(HashMap<&'a str, Vec<&'a str>>);

impl<'a> Mapping<'a> {
    /// Reads lines `category -> tag …`.
    pub(super) fn read(release: &mut Release<'_>, file: Option<&'a File>) -> Self {
        let mut mapping = Self::default();
        let Some(file) = file else { return mapping };
        for line in lines(file).filter(|line| !line.starts_with(';')) {
            let Some((category, tags)) = line.split_once("->") else {
                let message = "expected `category -> tag …`; this line is skipped";
                release.warn(Oddity::BadMapping, file.spot(line), "", message);
                continue;
            };
            for tag in tags.split_whitespace() {
                mapping.0.entry(tag).or_default().push(category.trim());
            }
        }
        mapping
    }
}

/// Adds the analyses of all files, and returns the forms that have any.
pub(super) fn read<'a>(
    release: &mut Release<'_>,
    files: &'a [File],
    mapping: &Mapping<'_>,
    templates: &Templates<'_>,
) -> HashSet<&'a str> {
    let mut forms = HashSet::default();
    for file in files {
        let mut reader = Forms { release, file, mapping, templates };
        forms.extend(lines(file).filter_map(|line| reader.line(line)));
    }
    forms
}

struct Forms<'a, 'r> {
    release: &'a mut Release<'r>,
    file: &'a File,
    mapping: &'a Mapping<'a>,
    templates: &'a Templates<'a>,
}

impl Forms<'_, '_> {
    /// Reads `form  stem TAG code …#stem TAG code …`, and returns the form if it has an analysis.
    fn line<'l>(&mut self, line: &'l str) -> Option<&'l str> {
        let (form, analyses) = line
            .split_once("\t\t")
            .or_else(|| line.trim().split_once(char::is_whitespace))
            .unwrap_or((line, &line[line.len()..]));
        let mut has_any = false;
        for analysis in analyses.split('#') {
            has_any |= self.analysis(form.trim(), analysis.trim());
        }
        has_any.then_some(form.trim())
    }

    /// Says whether the analysis could be read.
    fn analysis(&mut self, form: &str, text: &str) -> bool {
        let (stem, rest) = text
            .split_once('\t')
            .or_else(|| text.split_once(char::is_whitespace))
            .unwrap_or((text, ""));
        // The Korean release has stems between backslashes.
        let stem = stem.trim();
        let stem = stem.strip_prefix('\\').and_then(|s| s.strip_suffix('\\')).unwrap_or(stem);
        let mut codes = rest.split_whitespace();
        let Some(tag) = codes.next() else {
            let message = format!("expected a stem and a tag for `{form}`; this one is skipped");
            self.release.warn(Oddity::BadForm, self.file.spot(text), form, message);
            return false;
        };
        let categories = match self.mapping.0.get(tag) {
            Some(categories) => categories.as_slice(),
            None if self.stands_for_itself(tag) => &[tag],
            None => return false,
        };
        let is_split = codes.clone().any(|code| code == "INF")
            && READINGS_OF_INF.iter().all(|reading| self.templates.of_code(reading).is_some());
        let readings: &[&str] = if is_split { &READINGS_OF_INF } else { &["INF"] };
        for (number, &reading) in readings.iter().enumerate() {
            for &category in categories {
                let mut analysis = Analysis::new(stem, category);
                for code in codes.clone() {
                    match self.templates.of_code(if code == "INF" { reading } else { code }) {
                        Some(template) => analysis = analysis.with_template(template),
                        None if (number, category) == (0, categories[0]) => self.unknown_code(code),
                        None => {}
                    }
                }
                self.release.draft.builder.analysis(form, analysis);
            }
        }
        true
    }

    /// Whether a tag that the mapping lacks is a category. Without a mapping, that is the rule.
    fn stands_for_itself(&mut self, tag: &str) -> bool {
        let spot = self.file.spot(tag);
        if !self.release.inventory.has_anchor_label(tag) {
            let message = format!(
                "the tag `{tag}` is not in syntax_morph.mapping and labels no anchor, so this analysis is skipped"
            );
            self.release.warn(Oddity::UnknownTag, spot, tag, message);
            return false;
        }
        if !self.mapping.0.is_empty() {
            let message =
                format!("the tag `{tag}` is not in syntax_morph.mapping, so it stands for itself");
            self.release.warn(Oddity::UnmappedTag, spot, tag, message);
        }
        true
    }

    fn unknown_code(&mut self, code: &str) {
        let message = format!("no template is named `@{code}`, so this code is skipped");
        self.release.warn(Oddity::UnknownCode, self.file.spot(code), code, message);
    }
}
