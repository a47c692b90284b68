//! XTAG's syntactic lexicon.

use deduct_tag::{Analysis, Entry, Lexeme};
use foldhash::HashSet;

use super::templates::{DEFINITE_IF_CAPITALIZED, Templates};
use super::{EPSILON, Oddity, Release, family_name, lines, tree_name};
use crate::draft::File;

/// The index and word of a default entry.
const ANY: &str = "%s";

/// Adds the entries of all files. `forms` has those of the morphology, and gains the other words.
pub(super) fn read<'a>(
    release: &mut Release<'_>,
    files: &'a [File],
    templates: &Templates<'_>,
    forms: &mut HashSet<&'a str>,
) {
    // A word of an entry that the morphology lacks is its own lemma.
    let mut own_lemmas = HashSet::default();
    for file in files {
        for line in lines(file).filter(|line| !line.starts_with(';') || line.contains("<<")) {
            for word in (EntryReader { release, file, templates, line }).read() {
                let (stem, category) = (word.stem, word.category());
                if stem != ANY && !forms.contains(stem) && own_lemmas.insert((stem, category)) {
                    release.draft.builder.analysis(stem, Analysis::new(stem, category));
                }
            }
        }
    }
    forms.extend(own_lemmas.into_iter().map(|(stem, _)| stem));
}

/// A word of an entry, and its anchor: `V`, `N1` or `N_1`.
#[derive(Clone, Copy)]
struct Word<'a> {
    stem: &'a str,
    anchor: &'a str,
}

impl<'a> Word<'a> {
    /// The anchor's label and its subscript.
    fn parts(self) -> (&'a str, &'a str) {
        let label = self.anchor.trim_end_matches(|c: char| c.is_ascii_digit());
        self.anchor.split_once('_').unwrap_or_else(|| self.anchor.split_at(label.len()))
    }

    fn category(self) -> &'a str {
        self.parts().0
    }

    fn node(self) -> String {
        match self.parts() {
            (label, "") => label.into(),
            (label, subscript) => format!("{label}_{subscript}"),
        }
    }

    /// The lexeme, for whichever anchor the other words leave.
    fn unplaced(self) -> Lexeme {
        match self.stem {
            ANY => Lexeme::default_of(self.category()),
            stem => Lexeme::lemma(stem, self.category()),
        }
    }

    fn lexeme(self) -> Lexeme {
        self.unplaced().at(self.node())
    }
}

/// The fields of a line.
#[derive(Default)]
struct Fields<'a> {
    index: Option<&'a str>,
    stems: Vec<&'a str>,
    anchors: Vec<&'a str>,
    trees: Vec<&'a str>,
    families: Vec<&'a str>,
    templates: Vec<&'a str>,
}

struct EntryReader<'a, 'f, 'r> {
    release: &'a mut Release<'r>,
    file: &'f File,
    templates: &'a Templates<'a>,
    line: &'f str,
}

impl<'f> EntryReader<'_, 'f, '_> {
    fn warn(&mut self, oddity: Oddity, at: &str, name: &str, message: impl Into<String>) {
        self.release.warn(oddity, self.file.spot(at), name, message);
    }

    /// Reads `<<INDEX>>stem<<ENTRY>>word<<POS>>anchor…`, and returns all its words.
    fn read(mut self) -> Vec<Word<'f>> {
        let fields = self.fields();
        let is_whole = !fields.stems.is_empty() && fields.stems.len() == fields.anchors.len();
        let Some(index) = fields.index.filter(|_| is_whole && !self.line.starts_with(';')) else {
            let message = "expected `<<INDEX>>stem`, and `<<ENTRY>>word<<POS>>anchor` for each word; this line is skipped";
            self.warn(Oddity::BadEntry, self.line, "", message);
            return Vec::new();
        };
        let pairs = fields.stems.iter().zip(&fields.anchors);
        let mut words: Vec<_> = pairs.map(|(stem, anchor)| Word { stem, anchor }).collect();
        // An entry is found through its index, so one that has no such word is never found.
        let Some(first) = words.iter().position(|word| word.stem == index) else {
            let message = format!("the index `{index}` is no word of this entry, which is skipped");
            self.warn(Oddity::IndexNotAWord, index, index, message);
            return words;
        };
        words[..=first].rotate_right(1);
        if let Some(empty) = words.iter().find(|w| w.stem.is_empty() || w.stem.starts_with(EPSILON))
        {
            let message = "this entry selects nothing, since no token is the empty word";
            self.warn(Oddity::EmptyWord, empty.stem, index, message);
        }

        let templates = self.templates(index, &fields.templates);
        let (coanchored, plain): (Vec<_>, Vec<_>) =
            fields.trees.iter().flat_map(|list| tree_list(list)).partition(|t| t.contains('['));
        let mut coanchors = Vec::new();
        if coanchored.is_empty() || !plain.is_empty() || !fields.families.is_empty() {
            let entry = self.plain_entry(&words, &plain, &fields.families);
            self.add(entry, &templates, plain.is_empty() && fields.families.is_empty());
        }
        for text in coanchored {
            let entry = self.coanchored_entry(&words, text, &mut coanchors);
            self.add(entry, &templates, false);
        }
        words.extend(coanchors);
        words
    }

    fn fields(&mut self) -> Fields<'f> {
        let mut fields = Fields::default();
        let mut parts = self.line.split("<<");
        let lead = parts.next().unwrap_or_default().trim();
        if !lead.is_empty() && self.line.contains("<<") && !lead.starts_with(';') {
            self.warn(Oddity::UnknownField, lead, lead, "this text is in no field, and is skipped");
        }
        for part in parts {
            let (tag, value) = part.split_once(">>").unwrap_or((part, ""));
            let value = value.trim();
            match tag {
                "INDEX" if fields.index.is_none() => fields.index = Some(value),
                "ENTRY" => fields.stems.push(value),
                "POS" => fields.anchors.push(value),
                "TREES" => fields.trees.push(value),
                "FAMILY" => fields.families.extend(value.split_whitespace()),
                "FEATURES" => fields.templates.extend(value.split_whitespace()),
                "EXAMPLES" => {}
                _ => {
                    let message = format!("the field `{tag}` is not expected here, and is skipped");
                    self.warn(Oddity::UnknownField, tag, tag, message);
                }
            }
        }
        fields
    }

    fn templates(&mut self, index: &str, names: &[&'f str]) -> Vec<&'f str> {
        let mut templates = Vec::with_capacity(names.len());
        for &name in names {
            match self.templates.of_entry(name) {
                Some("N_definite+") if index == ANY => templates.push(DEFINITE_IF_CAPITALIZED),
                // A repair: "!" could only follow another "!", where "." and "?" follow no mark.
                Some(slip @ "Sf_term_excl") if index == "!" => {
                    templates.push(self.templates.of_entry("#Sf_term_none").unwrap_or(slip))
                }
                Some(template) => templates.push(template),
                None => {
                    let message = format!("no template is named `{name}`, so it is skipped");
                    self.warn(Oddity::UnknownTemplate, name, name, message);
                }
            }
        }
        templates
    }

    fn plain_entry(&mut self, words: &[Word<'_>], trees: &[&str], families: &[&str]) -> Entry {
        let mut entry = entry_of(words.iter().map(|word| word.lexeme()));
        for raw in trees {
            entry = self.trees_named(raw).into_iter().fold(entry, Entry::with_tree);
        }
        for &raw in families {
            let name = family_name(raw);
            if self.release.inventory.has_family(&name) {
                entry = entry.with_family(name);
            } else {
                let message = format!("no family is named `{raw}`, so it is skipped");
                self.warn(Oddity::UnknownFamily, raw, raw, message);
            }
        }
        entry
    }

    /// The entry for `tree[node = word, …]`, whose words are added to `coanchors`.
    fn coanchored_entry(
        &mut self,
        words: &[Word<'_>],
        text: &'f str,
        coanchors: &mut Vec<Word<'f>>,
    ) -> Entry {
        let (raw, list) = text.split_at(text.find('[').unwrap_or_default());
        let Some(others) = coanchor_list(list) else {
            let message = "expected co-anchors `[node = word, …]`; this tree is skipped";
            self.warn(Oddity::BadEntry, list, "", message);
            return entry_of(words.iter().map(|word| word.lexeme()));
        };
        let trees = self.trees_named(raw.trim());
        // The entry gives its own word a category, and the tree may add a subscript to that.
        let own = words.iter().map(|word| {
            let node = word.node();
            let is_free = trees.iter().any(|tree| self.release.inventory.has_anchor(tree, &node))
                && others.iter().all(|other| other.node() != node);
            if is_free { word.lexeme() } else { word.unplaced() }
        });
        let entry = entry_of(own.chain(others.iter().map(|word| word.lexeme())));
        coanchors.extend(others);
        trees.into_iter().fold(entry, Entry::with_tree)
    }

    /// The tree of this name, or else those whose names only add the byte for alpha or beta.
    fn trees_named(&mut self, raw: &str) -> Vec<String> {
        let name = tree_name(raw);
        if self.release.inventory.has_tree(&name) {
            return vec![name];
        }
        let mut trees = vec![format!("alpha{name}"), format!("beta{name}")];
        trees.retain(|tree| self.release.inventory.has_tree(tree));
        if trees.is_empty() {
            let message = format!("no tree is named `{name}`, so it is skipped");
            self.warn(Oddity::UnknownTree, raw, &name, message);
        } else {
            let read = trees.join("` and `");
            let message = format!("no tree is named `{name}`, so it is read as `{read}`");
            self.warn(Oddity::BareTreeName, raw, &name, message);
        }
        trees
    }

    /// An entry that selects nothing is kept too, or its word would get the default trees.
    fn add(&mut self, entry: Entry, templates: &[&str], names_nothing: bool) {
        let has_trees = !(entry.trees().is_empty() && entry.families().is_empty());
        if names_nothing || (has_trees && !self.release.inventory.anchors_any(&entry)) {
            let word = entry.lexemes()[0].text().unwrap_or(ANY);
            let message = format!(
                "the entry for `{word}` selects nothing: it names no tree with one anchor for each of its words"
            );
            self.warn(Oddity::NoTreeFits, self.line, word, message);
        }
        let entry = templates.iter().copied().fold(entry, Entry::with_template);
        self.release.draft.entry(entry, self.file.spot(self.line));
    }
}

fn entry_of(mut lexemes: impl Iterator<Item = Lexeme>) -> Entry {
    let first = lexemes.next().unwrap_or_else(|| unreachable!("an entry has its index as a word"));
    lexemes.fold(Entry::new(first), Entry::with_lexeme)
}

/// Splits at white space, but keeps each `[…]` with the name before it.
fn tree_list(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = text.trim();
    std::iter::from_fn(move || {
        let mut is_inside = false;
        let end = rest.char_indices().find(|&(at, c)| {
            is_inside = c == '[' || (is_inside && c != ']');
            !is_inside && c.is_whitespace() && !rest[at..].trim_start().starts_with('[')
        });
        let (name, others) = rest.split_at(end.map_or(rest.len(), |(at, _)| at));
        rest = others.trim_start();
        Some(name).filter(|name| !name.is_empty())
    })
}

/// Reads `[node = word, …]`. Blanks or more brackets may stand for the commas.
fn coanchor_list(text: &str) -> Option<Vec<Word<'_>>> {
    let separates = |c: char| c.is_whitespace() || "[],;".contains(c);
    let mut words = Vec::new();
    let mut rest = text.strip_suffix(']')?.trim_start_matches(separates);
    while !rest.is_empty() {
        let (anchor, after) = rest.split_once('=')?;
        let (anchor, after) = (anchor.trim(), after.trim_start());
        let (stem, after) = after.split_at(after.find(separates).unwrap_or(after.len()));
        if anchor.is_empty() || anchor.contains(separates) || stem.is_empty() {
            return None;
        }
        words.push(Word { stem, anchor });
        rest = after.trim_start_matches(separates);
    }
    Some(words)
}
