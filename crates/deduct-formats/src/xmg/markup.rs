//! Which elements and attributes XMG's files have, and warnings about all that is not read.

use roxmltree::Node as Element;

use super::features::is_value;
use super::xml::child;
use crate::draft::{Draft, File};

/// An element's name, its attributes, the children of which one is read, and its other children.
type Markup = (&'static str, Names, Names, Names);
type Names = &'static [&'static str];

const TOP_LEVEL: Names = &["entry", "mcset", "lemmas", "lemma", "morphs", "morph"];

const MARKUP: [Markup; 25] = [
    ("grammar", &[], &[], TOP_LEVEL),
    ("mcgrammar", &[], &[], TOP_LEVEL),
    ("mcset", &["id"], &[], &["entry"]),
    ("entry", &["name"], &["family", "tree", "interface"], &["trace"]),
    ("family", &[], &[], &[]),
    ("tree", &["id"], &["node"], &[]),
    ("node", &["type", "name"], &["narg"], &["node"]),
    ("narg", &[], &["fs"], &[]),
    ("interface", &[], &["fs"], &[]),
    ("fs", &["coref"], &[], &["f"]),
    ("f", &["name"], &[], &["sym", "vAlt", "fs"]),
    ("sym", &["value", "varname", "coref"], &[], &[]),
    ("vAlt", &["coref", "varname"], &[], &["sym"]),
    ("lemmas", &[], &[], &["lemma"]),
    ("lemma", &["name", "cat"], &[], &["anchor"]),
    ("anchor", &["tree_id"], &[], &["filter", "equation", "coanchor", "sem"]),
    ("filter", &[], &["fs"], &[]),
    ("equation", &["type", "node_id"], &["fs"], &[]),
    ("coanchor", &["node_id", "cat"], &[], &["lex"]),
    ("sem", &[], &[], &["semclass"]),
    ("semclass", &["name"], &[], &["args"]),
    ("args", &[], &[], &["f"]),
    ("morphs", &[], &[], &["morph"]),
    ("morph", &["lex"], &[], &["lemmaref"]),
    ("lemmaref", &["name", "cat"], &["fs"], &[]),
];

/// Elements that hold meaning, and no syntax.
const MEANING: Names = &["frame", "semantics", "semclass", "literal", "ctype"];

/// Warns of whatever the reader passes over in `element`.
pub(super) fn audit(draft: &mut Draft, file: &File, element: Element<'_, '_>) {
    let name = element.tag_name().name();
    let Some(&(_, attributes, single, repeated)) = MARKUP.iter().find(|markup| markup.0 == name)
    else {
        // The root may have any name.
        let known = |part: &Element<'_, '_>| part.is_element() && name != "trace";
        return element.children().filter(known).for_each(|part| audit(draft, file, part));
    };
    let spot = file.at(element.range().start);
    for attribute in element.attributes().map(|attribute| attribute.name()) {
        if !attributes.contains(&attribute) {
            let message =
                format!("`{name}` has the unknown attribute `{attribute}`; it is ignored");
            draft.recurring("unknown attribute", spot, attribute, message);
        }
    }
    if lacks_value(element) {
        let message = format!("this `{name}` has no value, so it demands nothing");
        draft.recurring("no value", spot, "", message);
    }
    for part in element.children() {
        let (inner, spot) = (part.tag_name().name(), file.at(part.range().start));
        if part.is_text() && name != "family" && !part.text().unwrap_or("").trim().is_empty() {
            draft.recurring("stray text", spot, "", format!("text in `{name}` is ignored"));
        }
        if !part.is_element() {
            continue;
        }
        let is_meaning = MEANING.contains(&inner);
        if inner == "semclass" || (is_meaning && part.first_element_child().is_some()) {
            let message = "frames and semantics are skipped; only syntax is parsed";
            draft.recurring("meaning", spot, "", message);
        }
        if let Some(single) = single.iter().find(|&&single| single == inner) {
            if child(element, single) == Some(part) {
                audit(draft, file, part);
            } else {
                let message = format!("only the first `{inner}` in this `{name}` is read");
                let cause = if inner == "tree" { "second tree" } else { "second element" };
                draft.recurring(cause, spot, inner, message);
            }
        } else if repeated.contains(&inner) {
            audit(draft, file, part);
        } else if !is_meaning {
            let message =
                format!("the element `{inner}` has no meaning in `{name}`; it is ignored");
            draft.recurring("unknown element", spot, inner, message);
        }
    }
}

fn lacks_value(element: Element<'_, '_>) -> bool {
    match element.tag_name().name() {
        "f" | "vAlt" => !element.children().any(|child| is_value(&child)),
        "sym" => element.attributes().len() == 0,
        _ => false,
    }
}
