//! XMG's XML: trees, lemmas and morphs.

mod features;
mod lexicon;
mod trees;
mod xml;

use std::collections::BTreeMap;

use roxmltree::Node as Element;
use trees::Read;
use xml::{child, children};

use crate::cursor::{Scanned, fault, suggestion};
use crate::draft::{Draft, File};

/// The free-standing node that holds a tree's interface. XMG has no node with such a name.
const INTERFACE: &str = "-interface-";

type Families = BTreeMap<String, Vec<Read>>;

pub(crate) fn read(
    draft: &mut Draft,
    grammar: &File,
    lemmas: Option<&File>,
    morphs: Option<&File>,
) {
    let mut reader = Reader { draft, noticed: false };
    let mut entries = Vec::new();
    reader.each(grammar, "entry", |draft, entry| {
        if entry.parent().is_some_and(|parent| parent.has_tag_name("mcset")) {
            return fault(entry.range().start, "this entry is in an `mcset`; multi-component TAG is another formalism, which is not supported");
        }
        let family = child(entry, "family").and_then(|family| family.text()).unwrap_or_default().trim().to_owned();
        match child(entry, "tree").and_then(|tree| child(tree, "node")) {
            Some(root) => entries.push((family, entry.range().start, trees::read(entry, root)?)),
            None => draft.recurring("no tree", grammar.at(entry.range().start), entry.attribute("name").unwrap_or_default(), "this entry has no tree, and is skipped"),
        }
        Ok(())
    });

    let has_anchor = |read: &Read| {
        read.tree.root().preorder().any(|node| node.kind() == deduct_tag::NodeKind::Anchor)
    };
    let anchored = entries.iter().any(|(.., read)| has_anchor(read));
    let mut families = Families::new();
    // Where there are anchors, a tree without one is never selected.
    for (family, at, read) in entries.into_iter().filter(|(.., read)| !anchored || has_anchor(read))
    {
        reader.draft.tree(
            read.tree.clone(),
            grammar.at(at),
            read.offsets.iter().map(|&offset| grammar.at(offset)).collect(),
        );
        families.entry(family).or_default().push(read);
    }
    for (family, members) in &families {
        reader.draft.family(
            family.clone(),
            members.iter().map(|read| read.tree.name().into()).collect(),
            grammar.at(0),
        );
    }

    if anchored && (lemmas.is_none() || morphs.is_none()) {
        reader.draft.warning(
            grammar.at(0),
            "the trees have anchors, so nothing parses without both a lemma file and a morph file",
        );
    }
    if let Some(file) = lemmas {
        reader.lemmas(file, &families, anchored);
    }
    if let Some(file) = morphs {
        reader.each(file, "morph", lexicon::morph);
    }
}

struct Reader<'a> {
    draft: &'a mut Draft,
    /// Whether the notice about frames and semantics has been given.
    noticed: bool,
}

impl Reader<'_> {
    /// Reads each element of a file that has this name. There must be one.
    fn each(
        &mut self,
        file: &File,
        name: &'static str,
        mut read: impl FnMut(&mut Draft, Element<'_, '_>) -> Scanned<()>,
    ) {
        let document = match xml::parse(file.text()) {
            Ok(document) => document,
            Err(fault) => return self.draft.fault(file, fault),
        };
        let mut elements =
            document.descendants().filter(|element| element.has_tag_name(name)).peekable();
        if elements.peek().is_none() {
            self.draft.error(
                file.at(document.root_element().range().start),
                format!("this file has no `{name}` element; are the three files mixed up?"),
            );
        }
        for element in elements {
            read(self.draft, element).unwrap_or_else(|fault| self.draft.fault(file, fault));
        }
        let is_meaning = |element: &Element<'_, '_>| {
            ["frame", "semantics", "sem"].contains(&element.tag_name().name())
                && element.first_element_child().is_some()
        };
        if let Some(first) = document.descendants().find(is_meaning).filter(|_| !self.noticed) {
            self.draft.warning(
                file.at(first.range().start),
                "frames and semantics are skipped, here and elsewhere; only syntax is parsed",
            );
            self.noticed = true;
        }
    }

    fn lemmas(&mut self, file: &File, families: &Families, anchored: bool) {
        let mut unknown = BTreeMap::new();
        self.each(file, "lemma", |draft, lemma| {
            for anchor in children(lemma, "anchor") {
                let (family, spot) = (lexicon::family(anchor)?, file.at(anchor.range().start));
                if anchored && !families.contains_key(family) {
                    unknown.entry(family.to_owned()).or_insert(spot);
                }
                lexicon::entries(lemma, anchor, families)?
                    .into_iter()
                    .for_each(|entry| draft.entry(entry, spot));
            }
            Ok(())
        });
        for (family, spot) in unknown {
            let near = suggestion(&family, families.keys().map(String::as_str));
            self.draft.warning(
                spot,
                format!("no family is named `{family}`, so it selects nothing{near}"),
            );
        }
    }
}
