//! XMG's feature structures.

use deduct_tag::{Features, Term};
use roxmltree::Node;

use super::xml::{attribute, children};
use crate::compose;
use crate::draft::MAX_FEATURE_DEPTH;
use crate::oddity::{Usable, odd};

/// The features of an `fs`, or none without one. Variables get `prefix`, to keep files apart.
pub(super) fn read(fs: Option<Node<'_, '_>>, prefix: &str) -> Usable<Features> {
    let mut features = Features::new();
    fs.into_iter().try_for_each(|fs| value(fs, prefix, &mut Vec::new(), &mut features))?;
    Ok(features)
}

/// Adds what an `f` element says.
pub(super) fn feature(
    f: Node<'_, '_>,
    prefix: &str,
    path: &mut Vec<String>,
    features: &mut Features,
) -> Usable<()> {
    if path.len() >= MAX_FEATURE_DEPTH {
        let message = format!("the features are nested more than {MAX_FEATURE_DEPTH} deep");
        return odd("deep features", f.range().start, message);
    }
    path.push(attribute(f, "name")?);
    f.children().filter(is_value).try_for_each(|element| value(element, prefix, path, features))?;
    path.pop();
    Ok(())
}

pub(super) fn is_value(element: &Node<'_, '_>) -> bool {
    ["fs", "sym", "vAlt"].contains(&element.tag_name().name())
}

/// The names that an element gives to its value.
pub(super) fn variables<'a>(element: Node<'a, '_>) -> impl Iterator<Item = &'a str> {
    let names = [element.attribute("coref"), element.attribute("varname")];
    names.into_iter().flatten().map(|name| name.trim_start_matches('@')).filter(|n| !n.is_empty())
}

fn value(
    element: Node<'_, '_>,
    prefix: &str,
    path: &mut Vec<String>,
    features: &mut Features,
) -> Usable<()> {
    for name in variables(element) {
        features.push(path.iter(), Term::Variable(format!("{prefix}{name}")));
    }
    let atoms = match element.tag_name().name() {
        "sym" => element.attribute("value").map(compose).into_iter().collect(),
        "vAlt" => {
            children(element, "sym").map(|sym| attribute(sym, "value")).collect::<Usable<_>>()?
        }
        _ => return children(element, "f").try_for_each(|f| feature(f, prefix, path, features)),
    };
    if !Vec::is_empty(&atoms) {
        features.push(path.iter(), Term::Atoms(atoms));
    }
    Ok(())
}
