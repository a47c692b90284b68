//! A release of an XTAG grammar, as it was published.

mod english;
mod features;
mod lexicon;
mod manifest;
mod morphology;
mod oddity;
mod sexp;
mod templates;
mod trees;

use std::path::Path;

use manifest::Manifest;
use morphology::Mapping;
use oddity::Oddity;
use templates::Templates;

use crate::draft::{Draft, File, Spot};
use crate::inventory::Inventory;

/// The label of an empty leaf, and the word of an entry that has none.
const EPSILON: &str = "\u{6}";

/// A release that is being read.
struct Release<'a> {
    draft: &'a mut Draft,
    inventory: Inventory,
    /// Whether it calls itself the English grammar.
    is_english: bool,
}

impl Release<'_> {
    /// Warns of an oddity about `name`, unless the manual lists it as one of the English release.
    fn warn(&mut self, oddity: Oddity, spot: Spot, name: &str, message: impl Into<String>) {
        if !(self.is_english && english::is_known(oddity, name)) {
            self.draft.recurring(oddity.key(), spot, name, message);
        }
    }
}

pub(crate) fn read(draft: &mut Draft, folder: &Path) {
    let mut release = Release { draft, inventory: Inventory::default(), is_english: false };
    let Some(manifest) = Manifest::read(&mut release, folder) else { return };
    trees::read(&mut release, &manifest.trees, &manifest.families);
    // What a broken file would have defined is not worth a warning for each use.
    if release.draft.has_errors() {
        return;
    }
    let templates = Templates::read(&mut release, &manifest.templates);
    let mapping = Mapping::read(&mut release, manifest.mapping.as_ref());
    let mut words = morphology::read(&mut release, &manifest.morphology, &mapping, &templates);
    lexicon::read(&mut release, &manifest.entries, &templates, &mut words);
    for spelling in english::spellings(release.is_english, |word| words.contains(word)) {
        release.draft.builder.spelling(spelling);
    }
    release.draft.builder.unknown_category("N").lowercase_first(true);
}

/// The lines of a file that are not blank.
fn lines(file: &File) -> impl Iterator<Item = &str> {
    file.text().lines().filter(|line| !line.trim().is_empty())
}

/// A tree's name with its first byte spelled out.
fn tree_name(raw: &str) -> String {
    match raw.split_at_checked(1) {
        Some(("\u{2}", rest)) => ["alpha", rest].concat(),
        Some(("\u{3}", rest)) => ["beta", rest].concat(),
        _ => raw.into(),
    }
}

/// Two pairs of families differ only in case, so the usual copy of the release writes `_p` for `P`.
fn family_name(raw: &str) -> String {
    raw.replace("_p", "P")
}
