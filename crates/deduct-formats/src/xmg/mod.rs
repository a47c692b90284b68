//! XMG's XML: trees, lemmas and morphs.

mod entries;
mod features;
mod labels;
mod lemmas;
mod markup;
mod morphs;
mod sketch;
mod trees;
mod xml;

use roxmltree::{Document, Node as Element};

use crate::draft::{Draft, File};

/// The free-standing node that holds a tree's interface. XMG has no node with such a name.
const INTERFACE: &str = "-interface-";

pub(crate) fn read(
    draft: &mut Draft,
    grammar: &File,
    lemma_file: Option<&File>,
    morph_file: Option<&File>,
) {
    let [trees, lemmas, morphs] =
        [Some(grammar), lemma_file, morph_file].map(|file| parse(draft, file?));
    let trees = elements(draft, trees.as_ref(), "entry");
    let lemmas = elements(draft, lemmas.as_ref(), "lemma");
    let morphs = elements(draft, morphs.as_ref(), "morph");

    let families = entries::read(draft, grammar, &trees, &lemmas::categories(&lemmas));
    let is_anchored = entries::are_anchored(&trees);
    if is_anchored && (lemma_file.is_none() || morph_file.is_none()) {
        draft.warning(
            grammar.at(0),
            "the trees have anchors, so nothing parses without both a lemma file and a morph file",
        );
    }
    match lemma_file {
        Some(file) if is_anchored => lemmas::read(draft, file, &lemmas, &families),
        Some(file) => draft.warning(file.at(0), "no tree has an anchor, so the lemmas are unused"),
        None => {}
    }
    if let Some(file) = morph_file {
        morphs::read(draft, file, &morphs, &lemmas);
    }
}

fn parse<'a>(draft: &mut Draft, file: &'a File) -> Option<(&'a File, Document<'a>)> {
    let document = xml::parse(file.text()).map_err(|fault| draft.fault(file, fault)).ok()?;
    markup::audit(draft, file, document.root_element());
    Some((file, document))
}

/// The elements of a file that have this name. There must be one.
fn elements<'a>(
    draft: &mut Draft,
    parsed: Option<&'a (&File, Document<'a>)>,
    name: &str,
) -> Vec<Element<'a, 'a>> {
    let Some((file, document)) = parsed else { return Vec::new() };
    let found: Vec<_> = document.descendants().filter(|part| part.has_tag_name(name)).collect();
    if found.is_empty() {
        let spot = file.at(document.root_element().range().start);
        draft.error(
            spot,
            format!("this file has no `{name}` element, so it is not what XMG writes"),
        );
    }
    found
}
